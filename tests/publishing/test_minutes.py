"""A release of meetings in minutes, of a joint class and of a section that needs no time."""

import io
import json
from dataclasses import replace

import pytest
from icalendar import Calendar
from openpyxl import load_workbook
from pypdf import PdfReader

from apps.publishing.exports import export
from apps.publishing.reading import find_clashes
from scheduler import Timetable, read_timetable
from tests.planning.clock_term import CLOCKED, MONDAY, ON_THE_CLOCK, meet_at
from tests.publishing.terms import release_of, release_with, told

ALG, GEO, LAB = ON_THE_CLOCK.meetings
ROOT = "/timetables/mathematics/by-the-clock/"
JOINT, TITLES = "ALG A\xa0/ MAT B", "Algebra\xa0/ Matrices"


@pytest.fixture
def release(department):
    return release_of(department, CLOCKED, ON_THE_CLOCK.meetings)


def test_every_file_has_the_real_times_and_each_name(release):
    csv = export(release, "csv").content
    assert csv.decode("utf-8-sig").splitlines()[1:] == [
        "ALG,A,Ani,Monday,07:30,09:10,R1",
        "MAT,B,Ani,Monday,07:30,09:10,R1",
        "GEO,A,Ani,Monday,09:11,11:41,R1",
        "LAB,A,Budi,Friday,08:15,09:00,R2",
        "THE,A,,,,,",
    ]
    content = export(release, "json").content
    data = json.loads(content)
    assert [row["course_name"] for row in data["meetings"][:2]] == ["Algebra", "Matrices"]
    assert (data["unplaced"], data["untimed"]) == ([], [{"course": "THE", "section": "A"}])
    assert read_timetable(CLOCKED, csv) == read_timetable(CLOCKED, content) == ON_THE_CLOCK
    events = Calendar.from_ical(export(release, "ics").content).events
    assert [f"{event['summary']} {event.start:%a %H:%M}-{event.end:%H:%M}" for event in events] == [
        f"{JOINT} {TITLES} Mon 07:30-09:10",
        "GEO A Mon 09:11-11:41",
        "LAB A Fri 08:15-09:00",
    ]


def test_a_workbook_draws_to_the_clock(release):
    book = load_workbook(io.BytesIO(export(release, "xlsx", pages="week").content))
    assert [row[0].value for row in book["Classes"]] == ["course", "ALG", "MAT", "GEO", "LAB", "THE"]
    week = book["Whole week"]
    assert week["A2"].value.endswith("No time needed: THE A")
    rows = {
        (cell.column_letter, cell.value.split("\n")[0]): cell.row
        for row in week
        for cell in row
        if cell.value
    }
    assert rows["A", "07:00"] < rows["B", "07:30–09:10"] == rows["C", "07:30"] < rows["A", "08:00"]
    assert rows["A", "08:00"] < rows["D", "08:15–09:00"] < rows["A", "09:00"] < rows["B", "09:11–11:41"]


def test_a_pdf_draws_to_scale(release):
    [page] = PdfReader(io.BytesIO(export(release, "pdf", pages="week").content)).pages
    heights = {}

    def note(text, matrix, text_matrix, font, size):
        heights.setdefault(text.strip(), matrix[5] + text_matrix[5] * matrix[3])

    text = page.extract_text(visitor_text=note)
    minute = (heights["07:00"] - heights["11:00"]) / 240
    starts = [
        (heights["07:00"] - heights[hours]) / minute
        for hours in ("07:30–09:10", "08:15–09:00", "09:11–11:41")
    ]
    assert starts == pytest.approx([30, 75, 130], abs=2)
    assert "MAT B" in text and "No time needed: THE A" in text


def test_a_joint_class_is_found_under_each_name(release, client):
    for page in ("course/alg/", "course/mat/", "mine/?section=mat-b", "mine/?section=mat-b&section=alg-a"):
        text = client.get(ROOT + page).text
        assert (text.count(f'"meeting-section">{JOINT}<'), text.count('class="meeting"')) == (1, 1)
    assert f'href="{ROOT}course/mat/"' in client.get(ROOT + "search/?q=matrices").text
    rows = json.loads(export(release, "json", {"course": "MAT"}).content)["meetings"]
    assert {row["uid"] for row in rows} == {release.snapshot.uids[ALG]}


def test_a_section_that_needs_no_time_is_never_unplaced(release, client, office_client):
    pages = [client.get(ROOT + page).text for page in ("", "group/1a/", "course/the/", "mine/?section=the-a")]
    for text in [*pages, office_client.get(release.draft.get_absolute_url()).text]:
        assert "No time needed: <bdi>THE A Thesis</bdi>" in text
        assert "No time yet" not in text and "data-place" not in text
    assert "No time needed" not in client.get(ROOT + "room/r1/").text


def test_a_move_within_a_period_is_a_change(release):
    later = release_with(release.term, [meet_at("ALG A", MONDAY, "07:25", 100, "Ani", room="R1"), GEO, LAB])
    assert told(later.listed_changes) == [
        (JOINT, ["moved"], "Monday 07:30–09:10 · R1 · Ani", "Monday 07:25–09:05 · R1 · Ani")
    ]
    assert list(later.snapshot.uids.values()) == list(release.snapshot.uids.values())


def test_a_student_is_told_of_clashes_by_the_clock():
    assert find_clashes(ON_THE_CLOCK) == []
    early = replace(GEO, starts_at=GEO.starts_at.replace(minute=9))
    assert [clash.sentence for clash in find_clashes(Timetable(CLOCKED, (ALG, early)))] == [
        f"{JOINT} and GEO A clash on Monday at 09:09."
    ]
