"""Invented timetables in the manner of offices in the Americas and South Asia."""

from dataclasses import replace

import pytest

from scheduler import check
from scheduler.formats.spreadsheets.importing import import_spreadsheet
from scheduler.formats.spreadsheets.values import read_year
from scheduler.week import Weekday
from tests.scheduler.formats.spreadsheets.files import as_text, imported
from tests.scheduler.formats.spreadsheets.inference.helpers import breaches, groups, moved, named

DAYS = ("Mon", "Tue", "Wed", "Thu")


def rows(text):
    return [line.strip().split(",") for line in text.strip().splitlines()]


def rehoused(timetable, old, new):
    meetings = (replace(one, room=new) if one.room == old else one for one in timetable.meetings)
    return replace(timetable, meetings=tuple(meetings))


@pytest.mark.parametrize("practical", ["Wed,08:00-11:00", "Wed,08:00-09:30", "Mon,13:00-14:30"])
def test_a_lecture_and_its_practical_keep_their_own_rooms(practical):
    table = rows(f"""Code,Section,Day,Time,Room
        BIO,A,Mon,08:00-09:30,R1
        BIO,A,{practical},Lab 1""")
    draft = imported(table).timetable
    assert breaches(draft) == []
    assert breaches(rehoused(draft, "Lab 1", "R1")) == [("BIO A", "BIO A")]
    assert breaches(rehoused(draft, "R1", "Lab 1")) == [("BIO A", "BIO A")]
    assert breaches(rehoused(imported(table, meeting_rooms="no").timetable, "Lab 1", "R1")) == []


LABS = rows("""Code,Section,Type,Day,Time,Room
    BIO 101,01,LEC,Mon,08:00-09:15,204
    BIO 101,L01,LAB,Tue,14:00-16:50,310
    BIO 201,L01,LAB,Wed,14:00-16:50,310
    BIO 301,L01,LAB,Thu,14:00-16:50,310""")


def test_a_room_that_holds_only_lab_work_is_a_lab():
    problem = imported(LABS).problem
    assert {room.name: room.type for room in problem.rooms} == {"204": "classroom", "310": "310"}
    assert problem.groups == ()


def test_a_lecture_stays_apart_from_the_labs_of_its_course():
    draft = imported([[cell.replace("BIO ", "BIO") for cell in row] for row in LABS]).timetable
    assert not check(moved(draft, "BIO101 01", Weekday.TUESDAY, "14:00")).valid
    assert check(moved(draft, "BIO101 01", Weekday.WEDNESDAY, "14:00")).valid


def test_a_night_class_with_a_saturday_morning_stays_out_of_the_working_day():
    table = [["Code", "Section", "Day", "Time"]]
    table += [[f"DAY{number}", "A", day, "08:00-09:30"] for number, day in enumerate(DAYS)]
    table += [["LAW", "N", "Mon", "19:00-20:30"], ["LAW", "N", "Sat", "08:00-09:30"]]
    draft = imported(table).timetable
    assert breaches(draft) == []
    assert breaches(moved(draft, "LAW N", Weekday.TUESDAY, "19:00")) == []
    assert breaches(moved(draft, "LAW N", Weekday.TUESDAY, "08:00")) == [("LAW N", "LAW N")]
    day_starts = draft.problem.starts_of(named(draft.problem, "DAY0 A"))
    assert Weekday.SATURDAY not in {start.slot.day for start in day_starts}


def classes(names, *, overlapping=False):
    """Four courses for each (start of the code, class), with no semester."""
    return [["Code", "Section", "Day", "Time"]] + [
        [f"{stem}0{number}", name, "Mon" if overlapping else day, "08:00-09:30"]
        for stem, name in names
        for number, day in enumerate(DAYS)
    ]


def test_a_number_is_a_class_if_the_office_kept_its_courses_apart():
    names = [("M1", "101"), ("M1", "102"), ("M3", "301")]
    assert groups(imported(classes(names)).problem)["M102 102"] == "102"
    assert imported(classes(names, overlapping=True)).problem.groups == ()


def test_with_no_semester_the_codes_tell_which_class_a_letter_is():
    names = [("M1", "A"), ("M1", "B"), ("M3", "A"), ("M3", "B")]
    found = groups(imported(classes(names)).problem)
    assert (found["M102 B"], found["M302 B"]) == ("M1 B", "M3 B")
    assert imported(classes(names, overlapping=True)).problem.groups == ()


@pytest.mark.parametrize(
    "cell", ["Tercer semestre", "Terceiro", "third", "3er", "3ro.", "3.º semestre", "3ª"]
)
def test_a_semester_may_be_an_ordinal(cell):
    assert read_year(cell) == 3


def test_nivel_is_a_semester():
    table = rows("Sigla,Nivel,Sección,Créditos\nA1,1,M,3\nA2,1,M,3\nB1,3,M,3\nB2,3,M,3")
    assert list(groups(imported(table).problem).values()) == ["1M", "1M", "3M", "3M"]


def test_a_class_that_the_office_crowded_gets_no_smaller_room():
    table = rows("""Code,Section,Students,Day,Time,Room
        BIG,A,65,Mon,08:00-09:30,C1 (50)
        FEW,A,20,Tue,08:00-09:30,C2 (30)""")
    draft = imported(table).timetable
    assert breaches(draft) == []
    assert breaches(rehoused(draft, "C1", "C2")) == [("BIG A", "BIG A")]
    assert breaches(imported(table, crowded="no").timetable) == [("BIG A", "BIG A")]


def test_a_friday_that_repeats_other_days_shows_no_prayers():
    table = [["Code", "Section", "Days", "Time"]]
    table += [[f"A{hour}", "1", "MWF", f"{hour}:00-{hour}:50"] for hour in (10, 11)]
    table += [["B", "1", "Tue, Thu", "12:30-13:45"], ["C", "1", "Tue, Thu", "14:00-15:15"]]
    assert "prayers" not in imported(table).findings.inferences


def test_a_list_with_no_credits_follows_a_timetable_that_had_none():
    table = [
        ["Subject", "Class", "Teacher", "Day", "Time"],
        ["Optics Lab", "BS 2A", "Ali", "Fri", "08:30-11:20"],
    ]
    for title, hours in (("Optics", "08:30-09:50"), ("Logic", "10:00-11:20"), ("Ethics", "11:30-12:50")):
        table += [[title, "BS 2A", "Sana", day, hours] for day in ("Mon", "Wed")]
    last = imported(table).problem
    listed = as_text(rows("Subject,Class,Teacher\nOptics Lab,BS 3A,Ali\nLogic,BS 3A,Sana\nWaves,BS 3A,Sana"))
    result = import_spreadsheet(listed.encode(), previous=last)
    assert {section.course: section.minutes for section in result.problem.sections} == {
        "Optics Lab": (170,),
        "Logic": (80, 80),
        "Waves": (80, 80),
    }
    strangers = import_spreadsheet(b"Subject,Class,Teacher\nWaves,BS 3A,Omar", previous=last)
    assert strangers.findings.questions["credits"].assumed is None
