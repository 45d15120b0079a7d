from playwright.sync_api import expect

from tests.journeys.office import fill, follow, press, read_grid, solve, start_first_term, take_next_step

ANI, BUDI = '<b>Ani & "Co"</b>', "Budi Santoso"
TEACHING = [
    ("MA101", "Calculus", "4", ANI, "Year 1"),
    ("MA102", "Logic", "2", ANI, "Year 1"),
    ("MA103", "Geometry", "2", BUDI, "Year 2"),
]


def add_section(page, code, name, credits, lecturer, group):
    form = page.get_by_role("form", name="Add sections")
    form.get_by_role("combobox", name="Course").focus()
    for text in (code, name, "A", credits, lecturer):
        page.keyboard.type(text)
        page.keyboard.press("Tab")
    page.keyboard.type(f"{group}\n\n")
    expect(page.locator("#messages")).to_contain_text(f"Added {code} A.")
    expect(form.get_by_role("combobox", name="Course")).to_be_focused()


def test_the_timetable_obeys_what_a_lecturer_marked_on_a_phone(serve, new_page, assert_accessible):
    office, phone = new_page(timezone_id="Asia/Jakarta"), new_page(phone=True)
    start_first_term(office, serve())
    follow(office, "Term settings")
    expect(office.get_by_role("combobox", name="Time zone")).to_have_value("Asia/Jakarta")

    take_next_step(office, "Teaching")
    for section in TEACHING:
        add_section(office, *section)
    follow(office, "Rooms")
    follow(office, "Add a room")
    fill(office, {"Name": "Hall", "Seats": "60"})
    press(office, "Save")

    # The students would like Monday, so only the lecturer's mark keeps her classes off it.
    for group in ("Year 1", "Year 2"):
        follow(office, "Groups")
        follow(office, group)
        office.get_by_role("button", name="Preferred", exact=True).click()
        office.get_by_role("button", name="All of Monday").click()
        press(office, "Save")

    take_next_step(office, "Availability")
    press(office, "Open the round")
    phone.goto(office.get_by_role("textbox", name=f"Link for {ANI}").input_value())
    expect(phone.get_by_role("heading", level=1)).to_have_text(ANI)
    phone.get_by_role("button", name="All of Monday").tap()
    phone.get_by_role("button", name="Preferred", exact=True).tap()
    for hour in ("08", "09", "10", "11"):
        phone.get_by_role("button", name=f"Tuesday {hour}:00").tap()
    phone.get_by_role("button", name="Save my answer").tap()
    expect(phone.get_by_text("Your answer is saved.")).to_be_visible()

    office.reload()
    expect(office.get_by_role("link", name="Answered (1)")).to_be_visible()
    press(office, "Close it now")
    take_next_step(office, "Solve")
    solve(office)
    assert_accessible(office)

    cards = read_grid(office)
    days = {who: [card["day"] for card in cards if who in card["details"]] for who in (ANI, BUDI)}
    assert days[BUDI] == ["Monday"]
    assert len(days[ANI]) == 3
    assert "Monday" not in days[ANI]
    assert [card["hours"] for card in cards if card["day"] == "Tuesday"] == ["08:00–09:50", "10:00–11:50"]
    assert all("Hall" in card["details"] for card in cards)
