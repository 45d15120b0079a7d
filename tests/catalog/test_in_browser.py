from playwright.sync_api import expect

from apps.catalog.editing import save_record
from apps.catalog.problems import problem_of
from scheduler.week import Weekday, clock
from tests.catalog.full_term import SITI
from tests.conftest import PHONE


def test_a_secretary_sets_up_a_term(department, office_page, assert_accessible):
    page = office_page

    def press(name, role="button"):
        page.get_by_role(role, name=name, exact=True).first.click()

    page.goto("/terms/")
    press("New term", "link")
    page.get_by_label("Name").fill(SITI)
    page.get_by_label("Sunday to Thursday").check()
    assert_accessible(page)
    press("Create term")
    expect(page.locator("[aria-current=step]")).to_contain_text("Teaching")
    expect(page.get_by_role("heading", level=1)).to_have_text(SITI)
    term = department.terms.get()

    press("Add rooms", "link")
    assert_accessible(page)
    press("Add a room", "link")
    page.get_by_label("Name").fill("Hall")
    press("Save")
    press("Hall", "link")
    page.get_by_label("Seats").fill("50")
    hall = term.rooms.get()
    hall.seats, hall.unavailable = 40, {"Sunday": [1]}
    save_record(hall, "Budi")
    press("Save")
    expect(page.get_by_role("row", name="Seats 40 50")).to_be_visible()
    expect(page.get_by_label("Seats")).to_have_value("50")
    assert_accessible(page)

    press("Week", "link")
    press("Change days and bells", "link")
    page.get_by_label("Thursday").uncheck()
    page.get_by_text("Generate the bells").click()
    page.get_by_label("First period starts at").fill("09:00")
    press("Generate")
    expect(page.get_by_label("Start of period 1", exact=True)).to_have_value("09:00")
    expect(page.get_by_text("The new bells are below.")).to_be_visible()
    page.get_by_label("End of period 8").fill("18:00")
    assert_accessible(page)
    press("Save days and bells")
    expect(page.get_by_role("row", name="Unavailable Hall")).to_contain_text("Dropped")
    assert_accessible(page)
    press("Keep marks by period number instead")
    expect(page.get_by_role("row", name="Unavailable Hall")).to_contain_text("on Sunday at 09:00–09:50")
    press("Save with these changes")
    expect(page.get_by_text("The days and bells were saved.")).to_be_visible()
    week = problem_of(term).week
    assert (week.days[-1], clock(week.periods[-1].end)) == (Weekday.WEDNESDAY, "18:00")
    assert term.rooms.get().unavailable == {"Sunday": [1]}


def test_every_page_is_accessible_and_fits_a_phone(term, office_page, assert_accessible):
    page, siti = office_page, term.lecturers.get(name=SITI)
    siti.max_load = 9
    save_record(siti, siti)
    kinds = ["courses", "lecturers", "groups", "programmes", "rooms", "holidays"]
    paths = [
        "../copy/",
        "",
        "settings/",
        "delete/",
        "week/",
        "week/bells/",
        "week/starts/",
        "log/",
        f"lecturers/{siti.pk}/delete/",
    ]
    paths += [f"{kind}/" for kind in kinds] + [f"{kind}/{getattr(term, kind).last().pk}/" for kind in kinds]
    page.set_viewport_size(PHONE)
    for path in paths:
        assert page.goto(f"/terms/{term.pk}/{path}").ok
        assert_accessible(page)
        assert page.evaluate("document.documentElement.scrollWidth") == PHONE["width"], path
