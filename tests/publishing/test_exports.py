import io
import json
import unicodedata
from dataclasses import replace

import pytest
from openpyxl import load_workbook
from pypdf import PdfReader
from typst import Fonts

from apps.publishing.exports import export, export_warnings, fonts
from scheduler import InputError, check, load_example, read_timetable
from scheduler.records import Course, Lecturer, Room, Section
from tests.planning.terms import meet
from tests.publishing.terms import (
    ALG_02,
    ALG_MON,
    ALG_WED,
    GEO,
    MON,
    SPRING,
    release_itb,
    release_of,
    release_with,
)


def one_class(department, *, course="ALG", name="", section="01", lecturers=("Ani",), room="R1"):
    problem = replace(
        SPRING,
        groups=(),
        lecturers=tuple(Lecturer(name=one) for one in lecturers),
        rooms=(Room(name=room),),
        courses=(Course(code=course, name=name),),
        sections=(Section(course=course, name=section, credits=1, lecturers=lecturers),),
    )
    meeting = replace(meet("C S", MON, 1, 1, *sorted(lecturers), room=room), section=problem.sections[0].key)
    return release_of(department, problem, [meeting])


def pages_of(file):
    return [page.extract_text() for page in PdfReader(io.BytesIO(file.content)).pages]


def test_itb_is_exported_whole(department):
    release, itb = release_itb(department), load_example("itb")
    for format in ("csv", "json"):
        report = check(read_timetable(itb, export(release, format).content))
        assert (report.valid, report.timetable.meetings) == (True, release.timetable.meetings)
    [week] = pages_of(export(release, "pdf", pages="week"))
    assert {one.label: week.count(one.label) for one in itb.sections} == {
        one.label: len(one.pattern) for one in itb.sections
    }


@pytest.mark.parametrize(
    ("filters", "meetings"),
    [
        ({"day": "Monday"}, [ALG_MON, ALG_02]),
        ({"year": "2"}, [GEO]),
        ({"group": "First"}, [ALG_MON, ALG_WED, ALG_02]),
        ({"lecturer": "ani-nunez"}, [ALG_MON, ALG_WED]),
        ({"room": "R1", "day": ["tuesday", "wednesday"]}, [ALG_WED, GEO]),
        ({"course": "geo", "room": "R2"}, []),
        ({"section": ["ALG 02", "geo-01"]}, [ALG_02, GEO]),
    ],
)
def test_filters_take_names_or_slugs(release, filters, meetings):
    rows = json.loads(export(release, "json", filters).content)["meetings"]
    assert [row["uid"] for row in rows] == [release.snapshot.uids[one] for one in meetings]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"format": "doc"}, "format: must be pdf, xlsx, ics, csv or json"),
        ({"pages": "all"}, "pages: must be week, day, year, group, lecturer, room or course"),
        ({"filters": {"teacher": "x"}}, "teacher: is not a filter"),
        ({"filters": {"lecturer": "citr"}}, 'lecturer: this timetable has no "citr". Did you mean "citra"?'),
    ],
)
def test_a_wrong_argument_is_named(release, arguments, message):
    with pytest.raises(InputError) as error:
        export(release, **{"format": "csv"} | arguments)
    assert str(error.value) == message


def test_formulas_stay_text_and_still_pass_the_check(department):
    release = one_class(department, course="=1+1", name="<r>x</r>", lecturers=("+Ani", "-Budi"), room="@A1")
    csv = export(release, "csv")
    assert csv.content.decode("utf-8-sig").splitlines()[1] == "'=1+1,01,'+Ani; -Budi,Monday,07:00,07:50,'@A1"
    assert read_timetable(release.snapshot.problem, csv.content) == release.timetable
    book = load_workbook(io.BytesIO(export(release, "xlsx").content))
    assert [cell.value for cell in book["Classes"][2]] == [
        *("=1+1", "01", "+Ani; -Budi", "Monday", "07:00", "07:50", "@A1", "<r>x</r>", None)
    ]
    cells = [cell for sheet in book for row in sheet for cell in row if cell.value is not None]
    assert {(cell.data_type, cell.number_format) for cell in cells} == {("s", "@")}


def test_a_workbook_has_grids_with_a_tall_cell_for_a_long_class(release):
    book = load_workbook(io.BytesIO(export(release, "xlsx").content))
    assert book.sheetnames == ["Classes", "Whole week", "By year", "By group", "By lecturer", "By room"]
    week = book["Whole week"]
    assert sorted(map(str, week.merged_cells.ranges)) == ["B3:C3", "B4:B5", "C5:C6", "E4:E5"]
    assert [week[cell].value for cell in ("A4", "B3", "B4")] == [
        "07:00–07:50",
        "Monday",
        "ALG 01\nAlgebra\nAni Núñez · R1 · 1A",
    ]


def test_a_pdf_has_a_page_for_each_group_lecturer_or_room(release):
    def titles(filters=None, **options):
        return [
            page.partition("Spring")[0].strip()
            for page in pages_of(export(release, "pdf", filters, **options))
        ]

    lecturers = ['<b>Budi & "Co"</b>', "Ani Núñez", "Citra"]
    assert titles() == ["Whole week", "Year 1", "Year 2", "First", "1A", "1B", *lecturers, "R1", "R2"]
    assert titles({"year": "1"}, pages="lecturer") == lecturers[:2]
    assert titles({"room": "r2"}) == ["R2"]
    assert export(release, "pdf", {"room": "r2"}).filename == "spring-r2.pdf"


def test_accented_and_arabic_names_need_no_font_of_the_machine(department):
    name = '#panic("x") *$_ Nguyễn Đức Şükrü'
    release = one_class(department, name=name, lecturers=("محمد",))
    file = export(release, "pdf", pages="week")
    [page] = PdfReader(io.BytesIO(file.content)).pages
    text = unicodedata.normalize("NFKC", " ".join(page.extract_text().split()))
    assert name in text and set("محمد") <= set(text)
    used = {
        font.get_object()["/BaseFont"].split("+")[1].split("-")[0]
        for font in page["/Resources"]["/Font"].values()
    }
    assert (used, fonts.font_warnings(release.timetable)) == ({"NotoSans", "NotoSansArabic"}, [])
    assert Fonts(**fonts.fonts_for(name + "محمد")).families() == ["Noto Sans", "Noto Sans Arabic"]


def test_a_glyph_that_no_font_has_gets_a_warning_that_the_office_sees(department, office_client):
    release = one_class(department, lecturers=("Ani \u0378",))  # Unicode has not assigned it
    [warning] = export_warnings(release.timetable)
    assert warning.startswith("The PDF shows a box for \u0378 (U+0378) in “Ani \u0378”")
    assert warning in office_client.get(release.get_absolute_url()).text


@pytest.mark.parametrize("team", [1, 12])
def test_the_longest_names_stay_whole_and_on_the_page(department, team):
    lecturers = tuple(f"{number:02}" + "Q" * 198 for number in range(team))
    release = one_class(department, name="Z" * 200, lecturers=lecturers)
    [page] = PdfReader(io.BytesIO(export(release, "pdf", pages="week").content)).pages
    lines = [line.replace("\u200b", "") for line in page.extract_text().splitlines()]
    assert (sum(line.count("Z") for line in lines), sum(line.count("Q") for line in lines)) == (
        200,
        198 * team,
    )
    assert max(line.count("Z") for line in lines) < 60


def test_every_file_names_the_sections_that_have_no_time(term):
    release = release_with(term, [ALG_MON, ALG_WED, ALG_02], allow_unplaced=True)

    def notes(filters=None, **options):
        pages = pages_of(export(release, "pdf", filters, **options))
        return ["No time yet: GEO 01" in page for page in pages]

    assert notes(pages="week") == [True]
    assert notes({"section": ["alg-01", "geo-01"]}) == [True]
    assert notes({"course": "alg"}) == [False]
    assert notes(pages="room") == [False, False, True]  # no room's page can name it
    csv, workbook = (export(release, format).content for format in ("csv", "xlsx"))
    assert csv.decode().splitlines()[-1] == "GEO,01,,,,,"
    book = load_workbook(io.BytesIO(workbook))
    assert [cell.value for cell in book["Classes"][5]][:4] == ["GEO", "01", None, None]
    assert book["Whole week"]["A2"].value.endswith("No time yet: GEO 01")
    assert read_timetable(release.snapshot.problem, csv) == release.timetable
