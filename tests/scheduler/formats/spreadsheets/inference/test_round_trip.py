"""Any valid timetable, written as a workbook, imports as it is and can be solved with the same meetings."""

from random import Random

import pytest

from scheduler import check
from scheduler.formats.spreadsheets.export import write_workbook
from scheduler.formats.term_file import term_from_data, term_to_data
from scheduler.formats.timetable_file import listed_rows, read_timetable
from scheduler.week import Interval, Weekday
from tests.scheduler.formats.spreadsheets.files import as_text, imported, xlsx
from tests.scheduler.formats.spreadsheets.inference.helpers import first_valid

ROOMS = ("R1", "R2", "R3", "Lab 1", "Studio 2", "Gedung C")
LECTURERS = ("Ani", "Budi", "Citra", "Dodi", "Eka", "Fajar")


def hand_made(seed, most):
    """The rows of a timetable with no clash, for a department with random habits."""
    rng = Random(seed)
    days = rng.sample(list(Weekday), rng.randint(2, 7))
    step = rng.choice((5, 10, 30))
    starts = [rng.randrange(7 * 60, rng.choice((13, 17, 20)) * 60, step) for _ in range(rng.randint(2, 9))]
    lengths = rng.sample((45, 50, 75, 90, 100, 120, 150, 170), rng.randint(1, 3)) + [330] * (seed % 7 == 0)
    repeats, busy, rows = rng.random() < 0.4, {}, []
    for number in range(rng.randint(2, most)):
        semester = rng.choice((1, 3, 5))
        for letter in "ABC"[: rng.randint(1, 3)]:
            team, size, at = rng.sample(LECTURERS, rng.randint(1, 2)), rng.randint(5, 60), rng.choice(starts)
            meetings = []
            for day in rng.sample(days, rng.randint(1, min(3, len(days)))):
                start = at if repeats else rng.choice(starts)
                end = min(start + rng.choice(lengths), 23 * 60)
                meetings.append((Interval(day, start, end), rng.choice(ROOMS)))
            uses = [(who, one) for one, room in meetings for who in (*team, room, (semester, letter))]
            if any(one.overlaps(other) for who, one in uses for other in busy.get(who, ())):
                continue
            for who, one in uses:
                busy.setdefault(who, []).append(one)
            rows += (
                [
                    f"C{number}",
                    letter,
                    semester,
                    f"{semester}{letter}",
                    2,
                    size,
                    "; ".join(team),
                    *when(one),
                    room,
                ]
                for one, room in meetings
            )
    header = [
        "Code",
        "Section",
        "Semester",
        "Groups",
        "Credits",
        "Enrolled",
        "Lecturers",
        "Day",
        "Start",
        "End",
        "Room",
    ]
    dropped = {name for name in ("Semester", "Groups", "Credits", "Enrolled") if rng.random() < 0.4}
    table = [
        [str(cell) for name, cell in zip(header, row, strict=True) if name not in dropped]
        for row in (header, *rows)
    ]
    return table, sorted((row[0], row[1], *row[-4:]) for row in rows)


def when(interval):
    return interval.day.english, *interval.hours.split("–")


def meetings(timetable):
    columns = ("course", "section", "day", "start", "end", "room")
    return sorted(tuple(row[column] for column in columns) for row in listed_rows(timetable))


def lengths(rows):
    def minute(text):
        return 60 * int(text[:2]) + int(text[3:])

    return sorted(
        (course, section, minute(end) - minute(start)) for course, section, _, start, end, _ in rows
    )


@pytest.mark.parametrize("seed", range(60))
def test_the_imported_draft_is_the_timetable_and_is_valid(seed):
    table, expected = hand_made(seed, most=25)
    result = imported(table)
    problem, by_hand = result.problem, result.timetable
    assert (result.findings.errors, meetings(by_hand)) == ([], expected)
    assert [violation.sentence for violation in check(by_hand).broken] == []
    assert all(meeting.time in problem.starts_of(by_hand.section_of(meeting)) for meeting in by_hand.meetings)
    assert term_from_data(term_to_data(problem)) == problem
    assert imported(table, problem).problem == problem
    assert read_timetable(problem, as_text(table).encode()) == by_hand


@pytest.mark.parametrize("seed", range(100, 107))
def test_a_solve_keeps_every_sections_meetings_and_minutes(seed):
    table, expected = hand_made(seed, most=8)
    problem = imported(xlsx(table)).problem
    assert lengths(meetings(first_valid(problem))) == lengths(expected)


@pytest.mark.parametrize("seed", range(8))
def test_every_correction_gives_a_sound_term_with_the_same_lengths(seed):
    table, expected = hand_made(seed, most=12)
    for key, inference in imported(table).findings.inferences.items():
        for value in inference.options.keys() - {inference.assumed}:
            result = imported(table, **{key: value})
            assert (result.findings.errors, result.findings.inferences[key].value) == ([], value)
            assert lengths(meetings(result.timetable)) == lengths(expected)


def test_the_terms_export_reads_back_whole():
    problem = imported(hand_made(1, most=12)[0]).problem
    assert imported(write_workbook(problem), problem).problem == problem
