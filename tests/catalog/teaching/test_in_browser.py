from django.urls import reverse
from playwright.sync_api import expect

from apps.catalog.problems import create_term
from tests.catalog.full_term import FULL_TERM, SITI
from tests.catalog.teaching.terms import EMPTY, column_of, rename, rows_of


def open_table(page, term):
    page.goto(reverse("catalog:teaching", args=[term.pk]))


def cell(page, term, section, column):
    return page.locator(f'[data-section="{rows_of(term)[section].pk}"] > [data-column="{column}"]')


def press(page, *keys):
    for key in keys:
        page.keyboard.press(key)


def saved(page, status="Saved."):
    expect(page.locator("#sheet-status")).to_have_text(status)


def paste(page, text):
    page.evaluate(
        """text => {
            const clipboardData = new DataTransfer();
            clipboardData.setData("text/plain", text);
            document.activeElement.dispatchEvent(new ClipboardEvent("paste", {clipboardData, bubbles: true}));
        }""",
        text,
    )


def test_an_empty_term_is_filled_by_keyboard(office_page, department, assert_accessible):
    page, term = office_page, create_term(department, EMPTY)
    open_table(page, term)
    assert_accessible(page)
    page.get_by_role("combobox", name="Course").focus()
    for text in ("MA1", "Calculus", "A-C", "three", SITI):
        page.keyboard.type(text)
        press(page, "Tab")
    page.keyboard.type("Year 1\n\n")
    credits = page.get_by_label("Credits")
    expect(credits).to_have_accessible_description("Enter a number.")
    expect(credits).to_be_focused()
    expect(credits).to_have_value("three")
    credits.fill("3")
    press(page, "Enter")
    expect(page.locator("#messages")).to_have_text(
        f"Added MA1 A, B and C. New in this term: MA1, {SITI} and Year 1."
    )
    expect(page.get_by_role("combobox", name="Course")).to_be_focused()
    expect(page.locator("#loads li")).to_have_text([f"{SITI}9"])

    cell(page, term, "MA1 A", "credits").click()
    page.keyboard.type("4\n2")
    press(page, "Tab")
    page.keyboard.type("1+1")
    press(page, "Tab")
    page.keyboard.type("Dewi;siti\n")
    press(page, "Delete")
    saved(page)
    assert column_of(term, "credits") == {"MA1 A": "4", "MA1 B": "2", "MA1 C": "3"}
    assert column_of(term, "pattern") == {"MA1 A": "", "MA1 B": "1+1", "MA1 C": ""}
    assert column_of(term, "lecturers") == {"MA1 A": SITI, "MA1 B": f"{SITI}; Dewi", "MA1 C": ""}
    expect(page.locator("#loads li")).to_have_text([f"{SITI}6", "Dewi2"])
    expect(cell(page, term, "MA1 A", "lecturers")).to_have_text(f"{SITI} 6")
    expect(cell(page, term, "MA1 A", "pattern")).to_have_text("2+2")

    press(page, "Control+z")
    saved(page, "Undone.")
    assert column_of(term, "lecturers")["MA1 C"] == SITI
    press(page, "Enter")
    expect(page.get_by_role("listbox").get_by_role("option")).to_have_text(["Dewi2"])
    assert_accessible(page)
    assert page.locator("main b").count() == 0
    page.keyboard.type("wi")
    expect(page.get_by_role("listbox").get_by_role("option", selected=True)).to_have_text("Add “wi”")
    press(page, "Escape", "Escape", "Tab")
    expect(page.locator("#loads a").first).to_be_focused()


def test_mistakes_stay_in_their_cells(office_page, term, assert_accessible, console_errors):
    page = office_page
    open_table(page, term)
    size, credits = cell(page, term, "MA2 C", "size"), cell(page, term, "MA2 A", "credits")
    credits.click()
    page.keyboard.type("4\n")
    expect(credits.get_by_role("alert")).to_contain_text("MA2 A has no meeting of 1 period")
    term.sections.filter(name="C").update(size=11)
    size.dblclick()
    page.keyboard.type("12\n")
    expect(size.get_by_role("alert")).to_contain_text("It is now “11”.")
    assert_accessible(page)

    page.get_by_label("Search").fill("algebra")
    expect(page.locator("tbody tr")).to_have_count(3)
    size.get_by_role("button", name="Keep mine").click()
    expect(size).to_have_attribute("data-value", "12")
    saved(page, "The marked cells are not saved.")
    credits.press("Enter")
    expect(page.get_by_label("Credits of MA2 A")).to_have_value("4")
    press(page, "Escape", "Escape")
    expect(credits).to_have_text("3")

    page.context.set_offline(True)
    size.press("7")
    press(page, "Enter")
    expect(size.get_by_role("alert")).to_contain_text("could not be saved")
    page.context.set_offline(False)
    size.get_by_role("button", name="Try again").click()
    saved(page)
    assert column_of(term, "size")["MA2 C"] == "7"
    console_errors.remove("Failed to load resource: net::ERR_INTERNET_DISCONNECTED")


def test_blocks_and_ticked_rows(office_page, term, assert_accessible):
    page = office_page
    open_table(page, term)
    cell(page, term, "MA2 A", "size").click()
    paste(page, '30\tlab\t"say ""hi"""\r\n31\tNo room\t\r\n')
    press(page, "ArrowRight", "ArrowRight", "Shift+ArrowDown", "Shift+ArrowDown", "Control+d")
    saved(page)
    assert column_of(term, "room") == {"MA2 A": "lab", "MA2 B": "No room", "MA2 C": "", "MA10 A": "studio"}
    assert list(column_of(term, "tags").values()) == ["", *['say "hi"'] * 3]
    paste(page, "a\tb")
    expect(page.get_by_text("Nothing was pasted")).to_be_visible()

    press(page, "Space")
    expect(page.locator("[data-ticked]")).to_have_text("3")
    page.get_by_role("button", name="Change…").click()
    page.get_by_role("combobox", name="Lecturers").press_sequentially("jose\n")
    assert_accessible(page)
    page.get_by_role("button", name="Change them").click()
    expect(page.locator("#loads li", has_text="José")).to_have_text("José10")

    page.get_by_role("combobox", name="Taught by").press_sequentially("bud\n")
    expect(page.locator("tbody tr")).to_have_count(1)
    page.get_by_role("link", name="Edit: MA10 A").click()
    assert_accessible(page)
    page.get_by_role("link", name="Delete…").click()
    assert_accessible(page)
    page.get_by_role("button", name="Delete").click()
    expect(page.get_by_text("No section matches")).to_be_visible()
    assert list(rows_of(term)) == ["MA2 A", "MA2 B", "MA2 C"]


def test_without_javascript(office_page, new_page, live_server, term):
    page = new_page(phone=True, java_script_enabled=False, base_url=live_server.url)
    page.context.add_cookies(office_page.context.cookies())
    open_table(page, term)
    page.get_by_label("Attended by").select_option("Lab B")
    page.get_by_role("button", name="Apply").click()
    page.get_by_role("link", name="Edit: MA2 C").click()
    page.get_by_label("Lecturers").fill("Budi; José")
    page.get_by_role("button", name="Save").click()
    expect(page.locator("tbody tr")).to_have_count(2)
    assert column_of(term, "lecturers")["MA2 C"] == "Budi; José"


def test_a_cell_and_a_form_are_saved_after_signing_in_again_elsewhere(office_page, department, live_server):
    page, term = office_page, create_term(department, FULL_TERM)
    open_table(page, term)
    page.context.add_cookies([{"name": "csrftoken", "value": "n" * 32, "url": live_server.url}])
    name = next(iter(rows_of(term)))

    cell(page, term, name, "size").click()
    page.keyboard.type("77\n")
    saved(page)
    page.get_by_role("combobox", name="Course").first.focus()
    for text in ("NEW1", "New", "A"):
        page.keyboard.type(text)
        press(page, "Tab")
    page.keyboard.type("2\n")

    expect(page.locator("#messages")).to_contain_text("Added NEW1 A.")
    assert column_of(term, "size")[name] == "77"


def test_a_new_code_stays_as_typed_and_half_a_name_is_not_guessed(office_page, term, assert_accessible):
    page = office_page
    open_table(page, term)
    page.get_by_role("combobox", name="Course").focus()
    for text in ("MA1", "", "", "2"):
        page.keyboard.type(text)
        press(page, "Tab")
    page.keyboard.type("Bud")
    page.get_by_role("button", name="Add", exact=True).click()
    expect(page.get_by_role("alert").filter(visible=True)).to_contain_text("“Bud” is typed but not chosen.")
    assert_accessible(page)
    assert term.sections.count() == 4

    press(page, "ArrowDown", "Tab")
    page.get_by_role("combobox", name="Groups").press_sequentially("Year")
    page.get_by_role("option", name="Add “Year”").click()
    page.get_by_role("button", name="Add", exact=True).click()
    expect(page.locator("#messages")).to_have_text("Added MA1 A. New in this term: MA1 and Year.")
    assert column_of(term, "lecturers")["MA1 A"] == "Budi"


def test_a_page_left_open_follows_a_rename(office_page, term):
    page = office_page
    open_table(page, term)
    rename(term.lecturers, "Budi", "Pak Budi")
    cell(page, term, "MA2 C", "size").click()
    page.keyboard.type("7\n")  # its answer brings the new names, which the other rows still lack
    saved(page)
    cell(page, term, "MA2 A", "lecturers").click()
    page.keyboard.type("\njos\n")
    expect(cell(page, term, "MA2 A", "lecturers")).to_have_attribute("data-value", "José; Pak Budi")
    assert term.lecturers.count() == 3
