from dataclasses import replace

import pytest
from playwright.sync_api import expect

from apps.catalog.problems import create_term
from apps.planning.editor.edits import edit_draft
from apps.planning.editor.finding import Order
from apps.planning.models import Draft
from scheduler import Timetable
from tests.conftest import PHONE
from tests.planning.clock_term import CLOCKED, ON_THE_CLOCK
from tests.planning.terms import MONDAY, PLACED, SMALL, TUESDAY, draft_of

ALG_A, ALG_B, GEO = PLACED.meetings


def meetings_of(draft):
    return Draft.objects.get(pk=draft.pk).timetable.meetings


def centre(locator):
    box = locator.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def drag(page, handle, day, period):
    """It leaves the mouse button down."""
    page.locator(".timetable").evaluate("grid => grid.scrollIntoView({block: 'center'})")
    page.mouse.move(*centre(handle))
    page.mouse.down()
    page.mouse.move(*centre(page.locator(f'[data-day="{day}"] .cell[data-row="{period:03}"]')), steps=3)


def test_dragging(office_page, term, assert_accessible):
    page, draft = office_page, draft_of(term, Timetable(SMALL, (ALG_A, GEO)))
    page.goto(draft.get_absolute_url())
    news, geo = page.locator(".editor-news"), page.get_by_role("button", name="GEO A,")

    drag(page, page.get_by_role("button", name="Place ALG B"), "Monday", 2)
    expect(news).to_contain_text("ALG B would be in R10.")
    page.mouse.up()
    expect(news).to_contain_text("ALG B is placed on Monday at 08:00.")
    assert meetings_of(draft) == PLACED.meetings

    drag(page, geo, "Monday", 1)
    expect(page.locator(".slot")).to_have_text(
        ["Forbidden"] * 2 + ["Cheaper \N{MINUS SIGN}100"] * 3 + ["As it is"] + ["Free"] * 3 + ["Forbidden"]
    )
    expect(news).to_contain_text("Ani has 2 classes on Monday at 07:00: ALG A Algebra and GEO A.")
    page.mouse.up()
    expect(page.get_by_role("button", name="Swap with ALG A")).to_be_visible()
    assert_accessible(page)
    page.get_by_role("button", name="Do it anyway").click()
    expect(page.locator(".meeting:has(.badge.error) .meeting-section")).to_have_text(["ALG A", "GEO A"])
    expect(page.locator("#verdict")).to_have_text("Breaks a required rule")

    page.get_by_role("button", name="Undo").click()
    expect(news).to_contain_text("Undone: GEO A moves from Tuesday at 07:00 to Monday at 07:00.")
    expect(page.locator(".meeting .badge.error")).to_have_count(0)
    assert meetings_of(draft) == PLACED.meetings


def test_a_card_lands_by_its_top_edge_and_a_slip_moves_nothing(office_page, term):
    page, draft = office_page, draft_of(term, PLACED)
    page.goto(draft.get_absolute_url())
    news, card = page.locator(".editor-news"), page.get_by_role("button", name="ALG B,")

    def carry_by_its_corner(across, down):
        page.locator(".timetable").evaluate("grid => grid.scrollIntoView({block: 'center'})")
        box = card.bounding_box()
        x, y = box["x"] + box["width"] - 2, box["y"] + box["height"] - 4
        page.mouse.move(x, y)
        page.mouse.down()
        page.mouse.move(x + across, y + down, steps=2)
        page.mouse.up()

    carry_by_its_corner(8, 8)
    expect(news).to_have_text("Nothing was changed.")
    carry_by_its_corner(0, card.bounding_box()["height"] / 2)
    expect(news).to_contain_text("ALG B moves from Monday at 08:00 to Monday at 09:00.")


def test_the_keyboard_the_menu_and_a_stale_page(
    office_page, term, office_user, assert_accessible, console_errors
):
    page, draft = office_page, draft_of(term, PLACED)
    page.goto(draft.get_absolute_url())
    news, geo = page.locator(".editor-news"), page.get_by_role("button", name="GEO A,")

    def press(*keys):
        for key in keys:
            page.keyboard.press(key)

    page.locator(".timetable").focus()
    press("Tab", "ArrowDown", "ArrowDown", "Space", "ArrowLeft")
    expect(news).to_contain_text("GEO A · Monday at 07:00 · Forbidden")
    press("Escape")
    expect(news).to_have_text("Nothing was changed.")
    press("Space", "ArrowLeft", "ArrowDown", "ArrowDown", "ArrowDown", "Enter")
    expect(news).to_contain_text("GEO A moves from Tuesday at 07:00 to Monday at 10:00.")
    expect(geo).to_be_focused()
    assert meetings_of(draft)[2] == replace(GEO, day=MONDAY, period=4)
    press("Control+z")
    expect(news).to_contain_text("Undone:")
    expect(geo).to_be_focused()

    page.set_viewport_size(PHONE)
    press("Enter")
    page.get_by_label("Time", exact=True).select_option(label="Tuesday at 09:00 · Free")
    assert_accessible(page)
    page.get_by_role("button", name="Move", exact=True).click()
    expect(news).to_contain_text("to Tuesday at 09:00.")
    geo.click()
    page.get_by_role("button", name="Swap with…").click()
    page.get_by_role("button", name="ALG B,").click()
    expect(page.get_by_role("heading", name="This would break a required rule.")).to_be_visible()
    page.get_by_role("dialog").get_by_role("button", name="Cancel").click()

    geo.click()
    pin = page.get_by_role("button", name="Pin", exact=True)
    expect(pin).to_be_visible()
    edit_draft(Draft.objects.get(), office_user, Order(version=4, action="pin", meeting=0))
    pin.click()
    expect(news).to_contain_text("Siti Rahma has changed this draft since you opened it: ALG A on Monday")
    expect(page.locator(".meeting:has(.pinned) .meeting-section")).to_have_text(["ALG A"])
    assert meetings_of(draft) == (ALG_A, ALG_B, replace(GEO, day=TUESDAY, period=3))
    assert "409" in console_errors.pop()


def test_a_meeting_in_minutes_is_drawn_and_moved_by_the_clock(office_page, department, assert_accessible):
    page, draft = office_page, draft_of(create_term(department, CLOCKED), ON_THE_CLOCK)
    page.goto(draft.get_absolute_url())
    news, geo = page.locator(".editor-news"), page.get_by_role("button", name="GEO A,")
    page.locator(".timetable").evaluate("grid => grid.scrollIntoView({block: 'center'})")

    ten, card = page.locator('[data-day="Monday"] .cell').nth(3).bounding_box(), geo.bounding_box()
    minute = ten["height"] / 60
    assert [(card["y"] - ten["y"]) / minute, card["height"] / minute] == pytest.approx([-50, 150], abs=2)
    x, y = centre(geo)
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(centre(page.locator('[data-day="Friday"]'))[0], y - 90 * minute, steps=3)
    expect(news).to_contain_text("GEO A · Friday at 07:30 · Free")
    page.mouse.up()
    expect(news).to_contain_text("GEO A moves from Monday at 09:11 to Friday at 07:30.")

    for key in ("Space", "ArrowLeft", "ArrowDown"):
        page.keyboard.press(key)
    expect(news).to_contain_text("GEO A · Monday at 09:20 · Free")
    page.keyboard.press("Escape")

    geo.click()
    page.get_by_text("Type another time").click()
    page.get_by_label("Day", exact=True).select_option("Monday")
    page.get_by_label("Start", exact=True).fill("09:25")
    assert_accessible(page)
    page.get_by_role("button", name="Put it there").click()
    expect(page.get_by_role("button", name="GEO A, Monday 09:25–11:55")).to_be_focused()
