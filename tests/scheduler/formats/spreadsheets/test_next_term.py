"""A teaching list with no times, after the invented department's timetable or after none."""

import io
from dataclasses import replace
from datetime import time
from functools import cache

import openpyxl
import pytest

from apps.config.cli import main
from scheduler import Options, Timetable, check, solve, write_term
from scheduler.examples import example_workbook, load_example
from scheduler.formats.spreadsheets import Choices
from scheduler.formats.spreadsheets.importing import import_spreadsheet, new_term
from scheduler.records import Listing
from scheduler.rules import AllowedDays, AvoidHours, ClassesPerDay, HeldAt, NoRoomClashes, WithinHours
from scheduler.selections import Attendees, Sections
from scheduler.week import Weekday, minute_of
from tests.importing.terms import HEADER, NEXT, SHIFTS
from tests.scheduler import building
from tests.scheduler.formats.spreadsheets.files import as_text, xlsx


def imported(table, previous=None, term=None, **answers):
    content = table if isinstance(table, bytes) else as_text(table).encode()
    choices = Choices({key.replace("_", "-"): value for key, value in answers.items()})
    result = import_spreadsheet(content, "list", term=term, previous=previous, choices=choices)
    assert result.findings.errors == []
    return result


@cache
def last_term():
    return imported(example_workbook())


def blanked():
    book = openpyxl.load_workbook(io.BytesIO(example_workbook()))
    for cells in list(book.active.merged_cells.ranges):
        book.active.unmerge_cells(str(cells))
    for row in book.active.iter_rows(min_row=5):
        row[0].value = row[1].value = row[9].value = None
    book.save(saved := io.BytesIO())
    return saved.getvalue()


def each(problem, field):
    return {section.label: getattr(section, field) for section in problem.sections}


def first_valid(problem):
    found = []
    options = Options(
        time_limit=120,
        on_progress=lambda progress: found.append(bool(progress.best and progress.best.valid)),
        should_stop=lambda: any(found),
    )
    return solve(problem, options).timetable


def test_a_timetable_without_its_times_is_solved_as_the_department_works():
    last = last_term().problem
    following = imported(blanked(), last)

    meetings = first_valid(following.problem).meetings

    report = check(Timetable(last, meetings))
    assert (following.timetable, report.broken, report.unplaced) == (None, (), ())
    assert sorted((m.section, m.minutes) for m in meetings) == sorted(
        (m.section, m.minutes) for m in last_term().timetable.meetings
    )


def test_the_same_list_again_changes_nothing():
    for table in (blanked(), NEXT):
        first = imported(table, last_term().problem).problem
        assert imported(table, last_term().problem, first).problem == first


def test_known_courses_keep_their_labs_and_new_ones_follow_the_credits():
    last = last_term().problem
    problem = imported(NEXT, last).problem

    assert (problem.week, problem.credit_minutes) == (last.week, 50)
    assert {s.label: (s.minutes, s.room_type, s.groups) for s in problem.timetabled} == {
        "TM1104 A": ((150,), "Studio Gambar", ("1A",)),
        "TM1104 C": ((150,), "Studio Gambar", ("1C",)),
        "TM9106 A": ((150,), "Lab. Komputer", ("3A",)),
        "TM2201 A": ((100, 100), "classroom", ("3A",)),
        "TM2202 A": ((100,), "classroom", ("3A",)),
        "TM3107 A": ((100,), "classroom", ("5A", "5B")),
    }
    assert each(problem, "also_listed_as")["TM3107 A"] == (Listing("TM3107", "B"),)
    assert [rule for rule in problem.rules if isinstance(rule, AvoidHours | HeldAt)] == [
        rule for rule in last.rules if isinstance(rule, AvoidHours)
    ]


def test_the_second_code_of_a_joint_class_needs_no_credits_of_its_own():
    joint = replace(building.section("ALG A", 3, by="Ani"), also_listed_as=(Listing("OPT", "A"),))
    following = imported("Kode | Kelas | SKS | Dosen\nALG | A | 3 | Ani\nOPT | A | |", building.term(joint))
    assert not following.findings.questions["credits"].blocks
    assert following.problem.sections == (joint,)


def test_a_class_larger_than_any_before_raises_only_an_estimate():
    last = last_term().problem
    counted = replace(last, rooms=tuple(replace(room, tags=()) for room in last.rooms))

    def seats(previous, **answers):
        return imported(NEXT, previous, **answers).problem.room_named["R.101"].seats

    assert (seats(last), seats(last, habit_seats="no"), seats(counted)) == (75, 64, 64)


def test_each_habit_can_be_corrected():
    last, own = last_term().problem, new_term("list")
    keys = imported(NEXT, last).findings.inferences

    def corrected(stem, value="no"):
        (key,) = (key for key in keys if key.startswith(stem))
        value = next((key for key, label in keys[key].options.items() if label == value), value)
        return imported(NEXT, last, **{key: value}).problem

    assert corrected("habits").rooms == corrected("habit-rooms").rooms == ()
    assert corrected("habit-week").week == own.week
    assert each(corrected("habit-credit", "45"), "minutes")["TM1104 A"] == (135,)
    assert each(corrected("habit-labs"), "room_type")["TM1104 C"] == "classroom"
    assert each(corrected("habit-lab-", "Lab. Fisika"), "room_type")["TM2202 A"] == "Lab. Fisika"
    assert each(corrected("habit-untaught"), "minutes")["TM4198 A"] == (100,)
    assert each(corrected("joint-"), "groups")["TM3107 B"] == ("5B",)
    assert not any(isinstance(rule, AvoidHours) for rule in corrected("habit-pauses").rules)


def test_a_class_moves_up_a_semester_and_keeps_its_shift():
    last = imported(SHIFTS).problem
    rows = (f"{course} | {name} | 2 | {credits} | 9 | Ani" for name in ("Pagi", "Malam")
            for course, credits in (("N1 | Geometri", 2), ("M3 | Agama", 3)))  # fmt: skip
    problem = imported(HEADER + "\n".join(rows), last).problem

    hours = {str(m.section): (m.starts_at >= time(18), m.minutes) for m in first_valid(problem).meetings}

    assert hours == {
        "N1 Pagi": (False, 100),
        "M3 Pagi": (False, 120),
        "N1 Malam": (True, 100),
        "M3 Malam": (True, 120),
    }
    assert [rule.rooms.excluding for rule in problem.rules if isinstance(rule, NoRoomClashes)] == [
        ("Gedung B",)
    ]


def test_a_time_in_the_list_comes_before_the_habits():
    header, *rows = NEXT.split("\n")
    table = "\n".join([f"{header} | Hari | Jam", f"{rows[0]} | Jumat | 11.00-13.00", *rows[1:]])
    problem = imported(table, last_term().problem).problem

    timetable = first_valid(problem)

    (meeting,) = timetable.meetings_of(problem.sections[0])
    assert check(timetable).valid
    assert problem.week.interval(meeting) == (Weekday.FRIDAY, minute_of(time(11)), minute_of(time(13)))


def test_a_whole_timetable_takes_nothing_from_the_last():
    assert imported(SHIFTS, last_term().problem).problem == imported(SHIFTS).problem


def test_another_departments_timetable_is_followed_only_on_request():
    itb = load_example("itb")
    assert imported(NEXT, itb).problem == imported(NEXT).problem
    assert imported(NEXT, itb, habits="yes").problem.week == itb.week


def test_a_term_in_periods_hands_on_its_patterns_and_no_rule_grows_wider():
    about_ani = ClassesPerDay(who=Attendees(lecturers=("Ani",)), limit=1)
    gone = [
        ClassesPerDay(who=Attendees(lecturers=("Budi",)), limit=2),
        AllowedDays(sections=Sections(courses=("OLD",)), days=(Weekday.MONDAY,)),
    ]
    sections = building.section("ALG A", 1, 1, 1, by="Ani"), building.section("OLD A", 2, by="Budi")
    last = building.term(*sections, rules=(about_ani, *gone))

    problem = imported("Kode | Kelas | SKS | Dosen\nALG | B | 3 | Ani\nNEW | A | 3 | Ani", last).problem

    assert (problem.week, each(problem, "pattern")) == (last.week, {"ALG B": (1, 1, 1), "NEW A": (2, 1)})
    assert [rule for rule in problem.rules if isinstance(rule, ClassesPerDay | AllowedDays)] == [about_ani]


def test_with_no_last_timetable_an_sks_is_fifty_minutes_and_friday_has_prayers():
    problem = imported(NEXT).problem
    assert [section.minutes for section in problem.sections[2:]] == [(150,), (100, 100), *[(100,)] * 3, ()]
    assert [(rule.days, rule.start) for rule in problem.rules if isinstance(rule, AvoidHours)] == [
        ((Weekday.FRIDAY,), time(11, 30))
    ]
    assert any(isinstance(rule, WithinHours) for rule in problem.rules)
    for periods in (imported(NEXT.replace("SKS", "Credits")), imported(NEXT, habit_credit="periods")):
        assert periods.problem.sections[0].minutes == ()


@pytest.mark.parametrize("name", ["last.xlsx", "last.json"])
def test_the_command_line_takes_the_last_term_from_a_workbook_or_a_term_file(name, tmp_path, capsys):
    last, listed, output = tmp_path / name, tmp_path / "next.xlsx", tmp_path / "next.csv"
    last.write_bytes(example_workbook() if name == "last.xlsx" else write_term(last_term().problem).encode())
    listed.write_bytes(xlsx(HEADER + "TM1104 | Menggambar Teknik | C | 1 | 3 | 40 | Siti"))

    assert main(["solve", str(listed), "--after", str(last), "--output", str(output)]) == 0

    assert "Studio Gambar" in output.read_text()
    assert "inferred: Menggambar Teknik" in capsys.readouterr().err


def test_the_command_line_refuses_a_last_term_with_no_times(tmp_path, capsys):
    (listed := tmp_path / "next.xlsx").write_bytes(xlsx(NEXT))
    assert main(["solve", str(listed), "--after", str(listed)]) == 2
    assert "next.xlsx: has no days and times" in capsys.readouterr().err
