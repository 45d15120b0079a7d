from playwright.sync_api import expect

from tests.importing.terms import CLASHING
from tests.scheduler.formats.spreadsheets.files import xlsx


def test_from_a_workbook_to_the_clashes_in_it(office_page, term, assert_accessible, tmp_path):
    page, book = office_page, tmp_path / "jadwal.xlsx"
    book.write_bytes(xlsx(CLASHING.replace("SKS", "Umfang"), ["A3:A4"]))
    page.goto(f"/terms/{term.pk}/teaching/")
    page.get_by_role("link", name="Import a spreadsheet").first.click()
    assert_accessible(page)
    chooser, outsize = page.get_by_label("Spreadsheet", exact=True), tmp_path / "outsize.csv"
    outsize.write_bytes(bytes(20 << 20))
    chooser.set_input_files(outsize)
    expect(chooser).to_have_js_property("validationMessage", "This file is larger than 10 MB.")
    chooser.set_input_files(book)
    page.get_by_role("button", name="Preview").click()

    expect(page.get_by_text("The file does not show how long a credit is").first).to_be_visible()
    page.get_by_text("Skipped rows and sheets").click()
    page.get_by_label("Umfang").select_option("Credits")
    expect(page.get_by_text("A credit is 50 minutes").first).to_be_visible()
    expect(page.get_by_role("row", name="Lecturers 4 0 0")).to_be_visible()
    expect(page.get_by_role("row", name="Sections 4 0 0")).to_be_visible()
    same = page.get_by_role("group", name="Budi Santosa").get_by_label("Budi Santoso")
    same.check()
    expect(page.get_by_role("row", name="Lecturers 3 0 0")).to_be_visible()
    expect(same).to_be_focused()
    expect(page.get_by_text("A total.")).to_be_visible()
    page.get_by_text("A credit is 50 minutes").first.click()
    expect(page.get_by_role("list", name="What shows it").first).to_contain_text("Kalkulus A")
    page.get_by_label("45 minutes a credit").check()
    expect(page.get_by_text("Corrected")).to_be_visible()
    page.get_by_text("Leave a row out").click()
    page.get_by_role("searchbox", name="Find a row").fill("aljabar")
    page.keyboard.press("Enter")
    expect(page.get_by_role("button", name="Leave out")).to_have_count(1)
    page.get_by_role("button", name="Leave out").click()
    expect(page.get_by_role("button", name="Put back")).to_be_focused()
    expect(page.get_by_role("row", name="Sections 3 0 0")).to_be_visible()
    assert_accessible(page)

    page.get_by_role("button", name="Import").click()
    repairs = page.get_by_role("region", name="1 thing to repair")
    expect(repairs).to_contain_text("Dr. Ani Lestari, M.Si.")
    expect(repairs).to_contain_text("08:20–10:00) overlap on Monday")
    expect(page.get_by_text("Conflict", exact=True)).to_have_count(2)
    assert_accessible(page)
    term.refresh_from_db()
    assert (term.credit_minutes, term.sections.count()) == (45, 3)
