from django.urls import reverse
from playwright.sync_api import expect

from apps.catalog.problems import create_term
from apps.catalog.rules import rule_of
from scheduler.rules import AvoidTimes, ClassesPerDay
from scheduler.selections import Attendees, Sections
from scheduler.week import Weekday
from tests.catalog.full_term import SITI, slots
from tests.catalog.teaching.terms import SMALL, large


def test_a_rule_is_written_read_back_switched_off_and_deleted(office_page, department, assert_accessible):
    page, term = office_page, create_term(department, SMALL)
    page.goto(reverse("catalog:rules", args=[term.pk]))
    page.get_by_role("link", name="Add a rule").click()
    assert_accessible(page)
    page.get_by_role("link", name="At most so many classes a day").click()
    expect(page.get_by_role("combobox", name="Student groups")).to_be_hidden()
    expect(page.get_by_role("combobox", name="Tags")).to_be_hidden()
    page.get_by_label("Most classes a day").fill("2")
    expect(page.locator("#sentence")).to_contain_text("It applies to 3 lecturers.")
    page.get_by_role("combobox", name="Lecturers").press_sequentially("siti\n")
    page.get_by_label("An exact weight").check()
    page.get_by_label("Weight", exact=True).fill("7")
    rule = ClassesPerDay(who=Attendees(lecturers=(SITI,)), limit=2, weight=7)
    sentence = rule.sentence(SMALL)
    expect(page.locator("#sentence")).to_have_text(f"{sentence} Weight 7 It applies to 1 lecturer.")
    assert_accessible(page)
    page.get_by_role("button", name="Add the rule").click()

    page.get_by_label("Search").fill("siti")
    expect(page.get_by_role("switch")).to_have_count(1)
    assert rule_of(term.rules.last()) == rule
    page.get_by_role("switch", name=sentence).press("Space")
    expect(page.get_by_role("switch")).not_to_be_checked()
    expect(page.get_by_role("switch")).to_be_focused()
    assert (term.rules.last().enabled, page.locator("main b").count()) == (False, 0)
    assert_accessible(page)
    page.get_by_role("link", name=sentence).click()
    page.get_by_role("link", name="Delete…").click()
    assert_accessible(page)
    page.get_by_role("button", name="Delete").click()
    expect(page.get_by_text("No rule matches")).to_be_visible()


def test_picking_among_hundreds_by_keyboard(office_page, department, assert_accessible):
    page, term = office_page, create_term(department, large(500))
    page.goto(reverse("catalog:add-rule", args=[term.pk, "avoid_times"]))
    picker, options = (
        page.get_by_role("combobox", name="Sections"),
        page.get_by_role("listbox").get_by_role("option"),
    )
    picker.press("ArrowDown")
    expect(options).to_have_count(50)
    assert_accessible(page)
    picker.press_sequentially("c124")
    expect(options).to_have_count(4)
    picker.press("ArrowDown")
    picker.press_sequentially("\nc7 d\nc8 a\nnothing\n")
    expect(page.get_by_text("Nothing matches.").first).to_be_visible()
    for key in ("Escape", "ArrowLeft", "ArrowLeft", "Delete"):
        page.keyboard.press(key)
    page.locator("week-painter tbody td").first.click()
    expect(page.locator("#sentence")).to_contain_text("It applies to 2 sections.")
    page.get_by_role("button", name="Add the rule").click()
    expect(page.locator("#messages")).to_contain_text("Added")
    chosen = Sections(sections=(("C124", "B"), ("C8", "A")))
    assert rule_of(term.rules.last()) == AvoidTimes(sections=chosen, times=slots(Weekday.MONDAY, 1))


def test_a_name_that_is_typed_and_not_chosen_holds_the_rule_back(office_page, department):
    page, term = office_page, create_term(department, SMALL)
    page.goto(reverse("catalog:add-rule", args=[term.pk, "classes_per_day"]))
    picker, add = (
        page.get_by_role("combobox", name="Lecturers"),
        page.get_by_role("button", name="Add the rule"),
    )
    picker.press_sequentially("Bud")
    page.get_by_label("Note").click()
    page.get_by_label("Most classes a day").fill("2")
    add.click()
    expect(page.get_by_text("“Bud” is typed but not chosen.")).to_be_visible()
    expect(picker).to_be_focused()
    assert term.rules.count() == len(SMALL.rules)

    picker.fill("budi")
    add.click()
    expect(page.locator("#messages")).to_contain_text("Added")
    assert rule_of(term.rules.last()) == ClassesPerDay(who=Attendees(lecturers=("Budi",)), limit=2)
