import re
from datetime import time

import pytest
from playwright.sync_api import expect

from apps.availability.models import Round
from apps.catalog.week_editor.changing import change_week
from scheduler.week import DayBells, Period
from tests.availability.terms import DAYS, SITI, WEEK, fresh

MONDAY = {"Monday": [1, 2, 3, 4]}


@pytest.fixture
def open_link(live_server, transactional_db, link, new_page):
    def open_page(**options):
        page = new_page(**options)
        page.goto(live_server.url + link)
        return page

    return open_page


def period(page, words):
    return page.get_by_role("button", name=words)


def centre(cell):
    box = cell.bounding_box()
    return {"x": box["x"] + box["width"] / 2, "y": box["y"] + box["height"] / 2}


def save(page):
    page.get_by_role("button", name="Save my answer").click()
    expect(page.get_by_text("Your answer is saved.")).to_be_visible()


def marks(lecturer):
    stored = fresh(lecturer)
    return stored.unavailable, stored.avoided, stored.preferred


def test_the_painted_week_outlives_a_switch_of_language_and_a_lost_signal(open_link, siti, console_errors):
    page = open_link(phone=True)
    page.get_by_role("button", name="All of Monday").tap()
    page.get_by_label("One day of the week free").check()
    page.get_by_role("link", name="Bahasa Indonesia").tap()
    expect(page.get_by_role("button", name="Senin 08")).to_have_accessible_name(re.compile("Tidak tersedia"))
    page.get_by_role("link", name="English").tap()
    expect(page.get_by_text("is not saved yet")).to_be_visible()
    expect(page.locator("#review")).to_contain_text("7 periods left")

    page.context.set_offline(True)
    page.get_by_role("button", name="Save my answer").tap()
    expect(page.get_by_text("Not saved: there is no connection.")).to_be_in_viewport()
    console_errors.remove("Failed to load resource: net::ERR_INTERNET_DISCONNECTED")
    page.context.set_offline(False)
    save(page)

    assert (marks(siti), fresh(siti).wants_free_day) == ((MONDAY, {}, {}), True)
    expect(page.get_by_text("is not saved yet")).to_be_hidden()
    assert page.evaluate("localStorage.length") == 0


def test_on_a_phone_by_touch(open_link, link, siti, assert_accessible):
    page = open_link(phone=True)
    referers = []
    page.on("request", lambda request: referers.append(request.headers.get("referer", "")))
    expect(page.get_by_role("heading", level=1)).to_have_text(SITI)

    page.get_by_role("button", name="All of Monday").tap()
    page.get_by_role("button", name="All of Tuesday").tap()
    expect(page.get_by_text("Too little time is left: 3 periods for 4 periods")).to_be_in_viewport()
    assert_accessible(page)
    page.get_by_role("button", name="All of Tuesday").tap()
    expect(page.get_by_text("Too little time")).to_have_count(0)

    page.get_by_role("button", name="Preferred", exact=True).tap()
    page.get_by_role("grid").evaluate("grid => grid.scrollIntoView({block: 'center'})")
    finger = page.context.new_cdp_session(page)
    for kind, hour in [("touchStart", "08"), ("touchMove", "10"), ("touchMove", "09"), ("touchEnd", None)]:
        points = [centre(period(page, f"Tuesday {hour}:00"))] if hour else []
        finger.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})
    page.get_by_role("button", name="Rather not", exact=True).tap()
    period(page, "Wednesday 10:00").tap()

    expect(period(page, "Tuesday 09:00–09:50: Preferred")).to_have_text("★")
    assert page.evaluate("document.documentElement.scrollWidth") == 390
    save(page)
    assert marks(siti) == (MONDAY, {"Wednesday": [3]}, {"Tuesday": [1, 2]})
    assert referers and not any("jdw_" in referer for referer in referers)


def test_by_keyboard_and_by_mouse(open_link, siti, assert_accessible):
    page = open_link(color_scheme="dark")
    page.get_by_role("button", name="Preferred", exact=True).focus()

    keys = "Tab Space 2 ArrowRight Shift+ArrowDown 4 ArrowDown ArrowDown Home Enter ArrowRight Space Tab"
    for key in keys.split():
        page.keyboard.press(key)
    expect(page.get_by_label("Reason for the unavailable periods")).to_be_focused()
    page.get_by_role("button", name="Unavailable", exact=True).click()
    period(page, "Wednesday 08:00").hover()
    page.mouse.down()
    page.mouse.move(**centre(period(page, "Wednesday 10:00")))
    page.mouse.up()
    period(page, "Wednesday 09:00").click()

    assert_accessible(page)
    save(page)
    assert marks(siti) == ({"Monday": [1], "Wednesday": [1, 3]}, {"Tuesday": [1, 2]}, {"Tuesday": [4]})


def test_on_a_phone_without_javascript(open_link, siti):
    page = open_link(phone=True, java_script_enabled=False)

    page.get_by_label("All of Monday").select_option("unavailable")
    page.get_by_label("11:00–11:50 on every day").select_option("avoided")
    page.get_by_label("Tuesday 08:00").select_option("preferred")
    expect(page.get_by_role("button")).to_have_text(["Save my answer"])
    save(page)

    assert marks(siti) == (MONDAY, {"Tuesday": [4]}, {"Tuesday": [1]})


def test_the_office_runs_a_round(office_page, siti, overview, assert_accessible, console_errors):
    page = office_page
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    page.goto(overview)
    assert_accessible(page)
    page.get_by_label("Most unavailable periods").fill("2")
    page.get_by_role("button", name="Open the round").click()

    page.get_by_role("link", name=SITI).click()
    page.get_by_role("button", name="All of Monday").click()
    expect(page.get_by_text("This is above the cap")).to_be_visible()
    assert_accessible(page)
    page.get_by_role("button", name="Save on their behalf").click()

    page.get_by_role("row", name=SITI).get_by_role("button", name="Copy").click()
    expect(page.get_by_role("button", name="Copied")).to_be_visible()
    copied = page.evaluate("navigator.clipboard.readText()")
    assert_accessible(page)
    page.get_by_role("button", name="Close it now").click()
    page.get_by_role("link", name="Reopen the round").click()
    assert_accessible(page)

    page.goto(copied)
    expect(page.get_by_text("Unavailable on Monday")).to_be_visible()
    assert_accessible(page)
    Round.objects.all().delete()
    page.reload()
    assert_accessible(page)
    assert "404" in console_errors.pop()


def test_a_day_with_its_own_bells_is_drawn_and_painted_by_the_clock(open_link, term, siti, assert_accessible):
    own = DayBells(days=(DAYS[1],), periods=(Period(time(9), time(10, 50)), Period(time(11), time(11, 50))))
    change_week(term, "Office", DAYS, WEEK.periods, day_bells=[own])
    page = open_link(phone=True)
    page.get_by_role("grid").evaluate("grid => grid.scrollIntoView({block: 'center'})")
    nine, ten, long = (
        period(page, words) for words in ("Monday 09:00", "Monday 10:00", "Tuesday 09:00–10:50")
    )
    top, bottom, both = (cell.bounding_box() for cell in (nine, ten, long))
    assert both["y"] == pytest.approx(top["y"], abs=1)
    assert both["y"] + both["height"] == pytest.approx(bottom["y"] + bottom["height"], abs=1)
    assert_accessible(page)

    page.get_by_role("button", name="11:00–11:50 on every day").tap()
    page.get_by_role("button", name="Preferred", exact=True).tap()
    ten.focus()
    page.keyboard.press("Shift+ArrowRight")
    expect(long).to_be_focused()
    save(page)
    assert marks(siti) == ({"Monday": [4], "Tuesday": [2]}, {}, {"Monday": [3], "Tuesday": [1]})
