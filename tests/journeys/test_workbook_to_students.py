from datetime import datetime

from playwright.sync_api import expect

from scheduler.examples import WORKBOOK_NAME, example_workbook
from tests.journeys.office import (
    follow,
    press,
    read_grid,
    solve_until_complete,
    start_first_term,
    take_next_step,
)


def times_of(cards):
    return sorted((card["section"], card["day"], card["hours"]) for card in cards)


def lengths_of(cards):
    def minutes(hours):
        start, end = (datetime.fromisoformat(f"2027-01-01 {time}") for time in hours.split("–"))
        return (end - start).seconds // 60

    return sorted((card["section"], minutes(card["hours"])) for card in cards)


def test_a_student_reads_the_timetable_made_from_a_workbook(serve, new_page, assert_accessible, tmp_path):
    server, office, student = serve(), new_page(), new_page(phone=True)
    workbook = tmp_path / WORKBOOK_NAME
    workbook.write_bytes(example_workbook())
    start_first_term(office, server)

    follow(office, "Import a spreadsheet")
    office.get_by_label("Spreadsheet", exact=True).set_input_files(workbook)
    press(office, "Preview")
    expect(office.get_by_role("row", name="Sections 53 0 0")).to_be_visible()
    expect(office.get_by_role("row", name="Lecturers 20 0 0")).to_be_visible()
    expect(office.get_by_role("heading", name="Questions")).to_have_count(0)
    press(office, "Import")
    expect(office.get_by_role("region", name="3 things to repair")).to_be_visible()
    by_hand = read_grid(office)

    follow(office, "Solve")
    solve_until_complete(office)
    drafted = read_grid(office)
    assert (len(drafted), lengths_of(drafted)) == (52, lengths_of(by_hand))
    student.goto(server.url)
    expect(student.get_by_role("heading", name="Sign in")).to_be_visible()

    take_next_step(office, "Publish")
    press(office, "Publish as release 1")

    student.goto(server.url)
    follow(student, "Odd semester")
    student.get_by_role("searchbox", name="Search the timetable").fill("3A")
    student.keyboard.press("Enter")
    follow(student, "3A")
    theirs = [
        card for card in drafted if card["section"].startswith("TM2") and card["section"].endswith(" A")
    ]
    assert (len(theirs), times_of(read_grid(student))) == (7, times_of(theirs))
    student.get_by_role("button", name=theirs[0]["day"]).tap()
    expect(student.locator(".meeting:visible").first).to_contain_text(theirs[0]["hours"])
    assert_accessible(student)
