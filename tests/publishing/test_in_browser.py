import io
from dataclasses import replace
from datetime import date

import pytest
from playwright.sync_api import expect
from pypdf import PdfReader

from apps.catalog.problems import create_term
from apps.publishing.notices import drop_notices
from apps.publishing.releases import publish
from scheduler import check, load_example, read_timetable
from scheduler.records import Holiday
from tests.planning.test_in_browser import assert_drawn, follow
from tests.publishing.terms import MOVED, ROOT, SPRING, draft_with, edit, release_with


def printed(page):
    return PdfReader(io.BytesIO(page.pdf(format="A4", landscape=True))).pages


def test_a_student_reads_the_demo_at_a_desk_and_on_a_phone(serve, new_page, assert_accessible):
    server, itb = serve("--demo"), load_example("itb")
    page = new_page()
    page.goto(server.url)
    follow(page, "ITB Mathematics")
    assert page.url == server.links["Students"]
    page.get_by_text("Export", exact=True).click()
    page.wait_for_load_state()  # a download would cut the loading short
    with page.expect_download() as download:
        page.get_by_role("link", name="CSV").click()
    timetable = read_timetable(itb, download.value.path().read_bytes())
    assert (check(timetable).valid, check(timetable).cost) == (True, 266_710)
    assert_drawn(page, timetable.meetings, itb.week)
    assert len(printed(page)) == 1

    page.get_by_role("searchbox", name="Search the timetable").fill("l62")
    page.keyboard.press("Enter")
    follow(page, "L62")
    assert_drawn(page, [one for one in timetable.meetings if "L62" in one.lecturers], itb.week)
    assert_accessible(page)
    assert page.context.cookies() == []

    # It is Monday evening for the phone, and already Tuesday in Jakarta.
    phone = new_page(phone=True, timezone_id="America/New_York")
    phone.clock.set_fixed_time("2027-02-08T23:30:00Z")
    phone.goto(server.links["Students"])
    expect(phone.locator(".day-name:visible")).to_have_text(["TuesdayToday"])
    assert phone.evaluate("document.documentElement.scrollWidth") == 390
    phone.get_by_role("button", name="Friday").tap()
    expect(phone.locator(".day-name:visible")).to_have_text(["Friday"])
    [paper] = printed(phone)
    assert paper.extract_text().count("MA1201") == sum(
        m.section.course == "MA1201" for m in timetable.meetings
    )


@pytest.mark.parametrize("phone", [False, True])
def test_my_timetable_shows_a_clash_and_lasts_as_a_link(
    live_server, transactional_db, department, new_page, assert_accessible, phone
):
    holiday = Holiday(name="Founders’ Day", starts_on=date(2027, 3, 6), ends_on=date(2027, 3, 6))
    term = create_term(department, replace(SPRING, holidays=(holiday,)))
    release_with(term)
    page = new_page(phone=phone, base_url=live_server.url, color_scheme="dark" if phone else "light")
    page.clock.set_fixed_time("2027-03-06T12:00:00Z")  # a Saturday, so the phone shows Monday
    page.goto(ROOT)
    expect(page.get_by_text("no classes today, which is a holiday. Founders’ Day")).to_be_visible()
    follow(page, "My timetable")
    page.get_by_role("searchbox").fill("algebra")
    expect(page.get_by_role("checkbox")).to_have_count(2)
    page.get_by_role("checkbox", name="ALG 01").check()
    expect(page.locator("#clashes")).to_have_text("None of your sections clash.")
    page.get_by_role("checkbox", name="ALG 02").press("Space")
    expect(page.locator("#clashes")).to_have_text("ALG 01 and ALG 02 clash on Monday at 08:00.")
    expect(page.locator(".meeting .badge:visible")).to_have_text(["Clash", "Clash"])
    expect(page.get_by_role("button", name="Link to my timetable")).to_be_visible()
    assert page.get_by_role("textbox", name="Link to my timetable").input_value() == page.url
    assert_accessible(page)

    release_with(term, MOVED)
    page.reload()
    expect(page.locator("#clashes")).to_have_text("None of your sections clash.")
    expect(page.locator(".meeting .badge")).to_have_text(["Moved"])
    assert len(printed(page)) == 1
    follow(page, "Changes")
    expect(page.locator(".changes dd").last).to_have_text("Thursday 07:00–08:50 · R1 · Ani Núñez")
    assert_accessible(page)


def test_the_office_publishes_tells_withdraws_and_restores(
    office_page, term, release, settings, mailoutbox, assert_accessible
):
    def press(name):
        assert_accessible(page)
        with page.expect_navigation():
            page.get_by_role("button", name=name).click()

    settings.MAIL_IS_SET_UP = True
    drop_notices(release)
    page = office_page
    page.goto(draft_with(term, MOVED).get_absolute_url())
    page.get_by_role("main").get_by_role("link", name="Publish").click()
    expect(page.locator(".changes .badge")).to_have_text(["Moved"])
    page.get_by_label("Note").fill("Exams take Monday.")
    press("Publish as release 2")
    follow(page, "Tell 1 lecturer")
    previewed = page.locator(".letter-body").text_content()
    press("Send 1 notice")
    assert [(mail.body, mail.reply_to) for mail in mailoutbox] == [(previewed, ["siti@example.org"])]

    follow(page, "Releases")
    follow(page, "Withdraw")
    press("Withdraw")
    assert page.request.get(ROOT).status == 404
    assert_accessible(page)
    follow(page, "Restore release 1")
    press("Publish as release 3")
    assert_accessible(page)
    follow(page, "Open the students’ page")
    expect(page.locator(".lead")).to_contain_text("Release 3")


def test_a_phone_opens_on_a_day_with_classes_and_a_search_needs_no_apostrophe(
    live_server, transactional_db, department, new_page
):
    term = create_term(department, SPRING)
    draft = draft_with(term)
    edit(term, term.lecturers.filter(name="Citra"), name="O'Brien")
    publish(draft, None)
    phone = new_page(phone=True, base_url=live_server.url)
    phone.clock.set_fixed_time("2027-03-03T12:00:00Z")  # a Wednesday
    for words in ("obrien", "o’brien"):
        phone.goto(f"{ROOT}search/?q={words}")
        follow(phone, "O'Brien")
        expect(phone.locator(".day-name:visible")).to_have_text(["Tuesday"])
    follow(phone, "My timetable")
    phone.get_by_role("searchbox").fill("o’bri")
    expect(phone.get_by_role("checkbox")).to_have_count(1)
