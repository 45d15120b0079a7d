"""Takes the screenshots in docs/images/ from a real demo. Run it as `python -m docs.make_images`."""

import tempfile
from pathlib import Path

from playwright.sync_api import Browser, Page, sync_playwright

from scheduler.examples import WORKBOOK_NAME, example_workbook
from tests.browsers import DESKTOP, PHONE, find_chromium
from tests.journeys.office import fill, follow, press, solve
from tests.scheduler.formats.spreadsheets.files import xlsx
from tests.servers import Server

IMAGES = Path(__file__).parent / "images"
WIDTH = 1200

# The names are made up.
WORKBOOK = """
    PEMBAGIAN TUGAS MENGAJAR SEMESTER GANJIL
    Kode  | Mata Kuliah    | Kelas | SKS | Dosen
    MA101 | Kalkulus       | A     | 4   | Dr. Ani Lestari, M.Si.
          |                | B     | 4   | Budi Santoso
    MA102 | Logika         | A     | 2   | DR ANI LESTARI, MSI
    MA201 | Aljabar Linear | A     | 3   | Budi Santoso dan Citra Dewi
    MA202 | Geometri       | A     | 3   | Budi Santosa
    MA301 | Statistika     | A     | 3   | Citra Dewi
          | Jumlah         |       | 19
"""
ANSWERS = {"Budi Santoso": ["All of Friday"], "Citra Dewi": ["All of Friday", "Monday 08:00", "Monday 09:00"]}


def shoot(page: Page, name: str, height: int, width: int = WIDTH) -> None:
    page.set_viewport_size({"width": width, "height": height})
    page.mouse.move(0, 0)
    page.wait_for_load_state("networkidle")
    page.screenshot(path=IMAGES / f"{name}.png", animations="disabled")


def show_department(office: Page) -> None:
    for link in ("Teknik Mesin", "Solve"):
        follow(office, link)
    press(office, "Solve")
    office.locator(".meeting").first.wait_for(timeout=180_000)
    follow(office, "By year")
    shoot(office, "department", 1180, DESKTOP["width"])


def preview(office: Page, workbook: Path, content: bytes) -> None:
    workbook.write_bytes(content)
    follow(office, "Import")
    office.get_by_label("Spreadsheet", exact=True).set_input_files(workbook)
    press(office, "Preview")


def show_import(office: Page, folder: Path) -> None:
    for link in ("Terms", "New term"):
        follow(office, link)
    fill(office, {"Name": "Odd semester 2027", "First day": "2027-08-30", "Last day": "2027-12-17"})
    press(office, "Create term")
    preview(office, folder / WORKBOOK_NAME, example_workbook())
    shoot(office, "import", 900, DESKTOP["width"])
    preview(office, folder / "tugas-mengajar.xlsx", xlsx(WORKBOOK, ["A3:A4", "B3:B4"]))
    office.get_by_role("group", name="Budi Santosa").get_by_label("Budi Santoso").check()
    office.get_by_role("row", name="Lecturers 3 0 0").wait_for()
    press(office, "Import")


def show_setting_up(office: Page) -> None:
    follow(office, "Overview")
    shoot(office, "checklist", 870)
    follow(office, "Teaching")
    shoot(office, "teaching", 675)
    follow(office, "Rules")
    shoot(office, "rules", 687)


def show_round(office: Page, phone: Page) -> None:
    follow(office, "Availability")
    press(office, "Open the round")
    for name, unavailable in ANSWERS.items():
        phone.goto(office.get_by_role("textbox", name=f"Link for {name}").input_value())
        for words in unavailable:
            phone.get_by_role("button", name=words).tap()
        for brush, words in [("Preferred", "All of Tuesday"), ("Rather not", "Thursday 16:00")]:
            phone.get_by_role("button", name=brush, exact=True).tap()
            phone.get_by_role("button", name=words).tap()
        phone.get_by_label("Reason for").fill("Research day")
        phone.evaluate("document.activeElement.blur(); scrollTo(0, 0)")
        shoot(phone, "lecturer", 900, PHONE["width"])
        press(phone, "Save my answer")
    office.reload()
    shoot(office, "availability", 930)


def show_itb(office: Page) -> None:
    for link in ("Terms", "ITB Mathematics", "Solve"):
        follow(office, link)
    solve(office)
    shoot(office, "timetable", 966, DESKTOP["width"])


def take_all(browser: Browser, server: Server, folder: Path) -> None:
    office = browser.new_page(viewport=DESKTOP, locale="en-GB")
    office.goto(server.links["Head office"])
    show_department(office)
    show_import(office, folder)
    show_setting_up(office)
    show_round(office, browser.new_page(viewport=PHONE, has_touch=True, is_mobile=True))
    show_itb(office)


def main() -> None:
    with tempfile.TemporaryDirectory() as name, sync_playwright() as playwright:
        folder = Path(name)
        server = Server(folder / "data", folder / "serve.log", "--demo")
        try:
            server.wait_until_ready()
            # Text without coloured fringes makes smaller files.
            flags = ["--disable-gpu", "--disable-lcd-text"]
            take_all(playwright.chromium.launch(executable_path=find_chromium(), args=flags), server, folder)
        finally:
            server.stop()


if __name__ == "__main__":
    main()
