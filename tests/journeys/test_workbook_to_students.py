from playwright.sync_api import expect

from tests.journeys.office import follow, press, read_grid, solve, start_first_term, take_next_step
from tests.scheduler.formats.spreadsheets.files import xlsx

TEACHING = """
    PEMBAGIAN TUGAS MENGAJAR
    Kode  | Mata Kuliah | Kelas | SKS | Dosen
    MA101 | Kalkulus    | A     | 3   | Dr. Ani Lestari, M.Si.
          |             | B     | 3   | Budi Santoso
    MA102 | Logika      | A     | 2   | DR ANI LESTARI, MSI
    MA201 | Aljabar     | A     | 2   | Budi Santoso dan Citra Dewi
"""


def times_of(cards):
    return sorted((card["section"], card["day"], card["hours"]) for card in cards)


def test_a_student_reads_the_timetable_made_from_a_workbook(serve, new_page, assert_accessible, tmp_path):
    server, office, student = serve(), new_page(), new_page(phone=True)
    workbook = tmp_path / "tugas.xlsx"
    workbook.write_bytes(xlsx(TEACHING, ["A3:A4", "B3:B4"]))
    start_first_term(office, server)

    follow(office, "Import a spreadsheet")
    office.get_by_label("Spreadsheet", exact=True).set_input_files(workbook)
    press(office, "Preview")
    expect(office.get_by_role("row", name="Sections 4 0 0")).to_be_visible()
    expect(office.get_by_role("row", name="Lecturers 3 0 0")).to_be_visible()
    press(office, "Import")

    follow(office, "Make a timetable")
    solve(office)
    drafted = read_grid(office)
    sections = ["MA101 A", "MA101 A", "MA101 B", "MA101 B", "MA102 A", "MA201 A"]
    assert sorted(card["section"] for card in drafted) == sections
    student.goto(server.url)
    expect(student.get_by_role("heading", name="Sign in")).to_be_visible()

    take_next_step(office, "Publish")
    press(office, "Publish as release 1")

    student.goto(server.url)
    follow(student, "Odd semester")
    assert times_of(read_grid(student)) == times_of(drafted)
    student.get_by_role("searchbox", name="Search the timetable").fill("lestari")
    student.keyboard.press("Enter")
    follow(student, "Dr. Ani Lestari, M.Si.")
    hers = [card for card in drafted if card["section"] in ("MA101 A", "MA102 A")]
    assert times_of(read_grid(student)) == times_of(hers)
    student.get_by_role("button", name=hers[0]["day"]).tap()
    expect(student.locator(".meeting:visible").first).to_contain_text(hers[0]["hours"])
    assert_accessible(student)
