import re
from itertools import combinations

from playwright.sync_api import expect

from apps.planning.models import Run, State
from apps.planning.runs import Proof, end_run
from scheduler import Timetable, check, load_example, read_timetable
from scheduler.week import clock
from tests.planning.terms import PLACED, SMALL, draft_of, running

READ_CARDS = """cards => cards.map(card => {
    const day = card.closest(".day"), box = card.getBoundingClientRect();
    const rows = [...day.querySelectorAll(".cell")].map(cell => cell.getBoundingClientRect());
    return {
        section: card.querySelector(".meeting-section").textContent,
        day: day.dataset.day,
        hours: card.querySelector(".meeting-hours").textContent,
        periods: rows.flatMap((row, at) => row.top < box.bottom && box.top < row.bottom ? [at + 1] : []),
        box: box.toJSON(),
        clipped: card.scrollWidth > card.clientWidth || card.scrollHeight > card.clientHeight,
    };
})"""


def assert_drawn(page, meetings, week):
    """Each meeting covers exactly its own periods, hides no other, and is wide enough to read."""
    page.wait_for_load_state()
    cards = page.locator(".meeting").evaluate_all(READ_CARDS)
    assert sorted((c["section"], c["day"], c["hours"][:5], c["periods"]) for c in cards) == sorted(
        (str(m.section), m.day.english, clock(week.period(m.period).start), [s.period for s in m.slots])
        for m in meetings
    )
    assert [card for card in cards if card["clipped"] or card["box"]["width"] < 72] == []
    for a, b in combinations((card["box"] for card in cards), 2):
        beside = a["right"] <= b["left"] or b["right"] <= a["left"]
        assert beside or a["bottom"] <= b["top"] or b["bottom"] <= a["top"]


def follow(page, name):
    with page.expect_navigation():
        page.get_by_role("link", name=name, exact=True).first.click()


def test_the_demo_solves_itb_and_shows_it_in_every_grid(serve, new_page, assert_accessible):
    server = serve("--demo")
    page = new_page()
    page.goto(server.links["Head office"])
    follow(page, "ITB Mathematics")
    follow(page, "Solve")
    assert_accessible(page)
    page.get_by_role("button", name="Solve").click()

    expect(page.get_by_role("heading", name="Proved best possible")).to_be_visible(timeout=90_000)
    expect(page.locator(".verdict details dd").first).to_have_text("266,710")
    draft_url = page.url
    page.wait_for_load_state()  # a download would cut the loading short
    with page.expect_download() as download:
        page.get_by_role("link", name="Download CSV").click()
    itb = load_example("itb")
    timetable = read_timetable(itb, download.value.path().read_bytes())
    assert (check(timetable).valid, check(timetable).cost) == (True, 266_710)

    def shows(wanted):
        assert_drawn(page, [meeting for meeting in timetable.meetings if wanted(meeting)], itb.week)

    shows(lambda meeting: True)
    assert_accessible(page)
    assert len(re.findall(rb"/Type\s*/Page\b", page.pdf(format="A4", landscape=True))) == 1

    follow(page, "By day")
    for day in itb.week.days:
        follow(page, day.english)
        shows(lambda meeting, day=day: meeting.day == day)
    follow(page, "By year")
    for year in range(1, 7):
        follow(page, f"Year {year}")
        shows(lambda meeting, year=year: itb.course_coded[meeting.section.course].year == year)
    follow(page, "By course")
    shows(lambda meeting: meeting.section.course == min(itb.course_coded))

    follow(page, "By lecturer")
    page.locator(".picker summary").click()
    expect(page.get_by_role("searchbox")).to_be_focused()
    page.keyboard.type("l62")
    expect(page.locator(".picker-choices a:visible")).to_have_text(["L62"])
    with page.expect_navigation():
        page.keyboard.press("Enter")
    shows(lambda meeting: "L62" in meeting.lecturers)
    assert_accessible(page)

    follow(page, "Rules and wishes")
    expect(page.get_by_text("A fixed or wanted time: 26 of 26 met.")).to_be_visible()
    assert_accessible(page)

    phone = new_page(phone=True, color_scheme="dark", storage_state=page.context.storage_state())
    phone.goto(f"{draft_url}?by=day&of=monday")
    boxes = [card["box"] for card in phone.locator(".meeting").evaluate_all(READ_CARDS)]
    assert len({box["left"] for box in boxes}) == 1
    assert phone.evaluate("document.documentElement.scrollWidth") == 390
    assert_accessible(phone)


def test_progress_is_announced_and_stop_leads_to_the_draft(office_page, term, assert_accessible):
    run = running(term, PLACED, bound=40)
    office_page.goto(f"/terms/{term.pk}/solve/")
    announcement = office_page.locator("#progress-announcement")
    expect(announcement).to_contain_text("Solving. Every section is placed, at a cost of 231.")
    assert_accessible(office_page)

    office_page.get_by_role("button", name="Stop").press("Enter")
    expect(announcement).to_have_text("Stopping. The best timetable so far is being saved.")
    expect(office_page.get_by_role("button", name="Stop")).to_be_focused()
    assert Run.objects.get().stop_requested
    end_run(run, State.STOPPED)
    expect(office_page.get_by_text("stopped early. A better timetable may exist")).to_be_visible()


def test_a_partial_draft_has_grids_by_group_and_room(office_page, term, assert_accessible):
    draft = draft_of(term, Timetable(SMALL, PLACED.meetings[:2]), Proof("impossible", True, ["Too few."]))
    office_page.goto(draft.get_absolute_url())
    follow(office_page, "By group")
    assert_drawn(office_page, PLACED.meetings[:2], SMALL.week)
    follow(office_page, "By room")
    assert_drawn(office_page, PLACED.meetings[:1], SMALL.week)
    assert_accessible(office_page)
    follow(office_page, "Timetables")
    assert_accessible(office_page)
