"""A spreadsheet imported into a term, in the same way for the browser, the API and the command line."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from scheduler.errors import InputError
from scheduler.formats.spreadsheets.findings import Choices, Findings
from scheduler.formats.spreadsheets.inference.habits import follow_habits, week_of_habits
from scheduler.formats.spreadsheets.merging import merge_into
from scheduler.formats.spreadsheets.placing import choose_week, wants_timetable
from scheduler.formats.spreadsheets.reading import Reading, read_spreadsheet
from scheduler.problem import Problem
from scheduler.timetable import Timetable
from scheduler.week import Week, Weekday, even_periods


@dataclass(frozen=True)
class Imported:
    reading: Reading
    before: Problem  # the term, carried over to the new week if there is one
    problem: Problem
    timetable: Timetable | None  # the file's own, if it has one and it is wanted

    @property
    def findings(self) -> Findings:
        return self.reading.findings


def new_term(name: str) -> Problem:
    return Problem(name=name, week=Week(days=tuple(Weekday)[:5], periods=even_periods(9)))


def import_spreadsheet(
    content: bytes,
    name: str = "",
    *,
    term: Problem | None = None,
    choices: Choices | None = None,
    previous: Timetable | None = None,
    change_week: Callable[[Week], Problem] | None = None,
) -> Imported:
    """Raises InputError only for a file that cannot be opened. Any other fault is among the findings.

    `previous` is the department's last timetable, whose habits a list with no times follows.
    `change_week` returns the term with its marks and rules carried over to another week.
    """
    term = term or new_term(name or "-")
    reading = read_spreadsheet(content, name, term=term, choices=choices)
    is_list = bool(reading.contents.sections) and not wants_timetable(reading.reader)
    week = week_of_habits(term, reading, previous) if is_list else choose_week(term, reading)
    if week != term.week:
        try:
            term = change_week(week) if change_week else replace(term, week=week)
        except InputError as error:
            reading.findings.errors += error.faults
    merged = merge_into(term, reading)
    problem = follow_habits(merged.problem, reading, previous) if is_list else merged.problem
    return Imported(reading, term, problem, merged.timetable)
