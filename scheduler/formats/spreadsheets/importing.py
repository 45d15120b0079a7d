"""A spreadsheet imported into a term, in the same way for the browser, the API and the command line."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from datetime import time

from scheduler.errors import InputError
from scheduler.formats.spreadsheets.findings import Choices, Findings
from scheduler.formats.spreadsheets.inference.habits import follow_habits, week_of_habits
from scheduler.formats.spreadsheets.inference.learning import Learnt, learn
from scheduler.formats.spreadsheets.inference.rulebook import (
    adapt_rules,
    is_untouched,
    sections_named,
    with_learnt,
)
from scheduler.formats.spreadsheets.merging import merge_into
from scheduler.formats.spreadsheets.reading import Reading, read_spreadsheets
from scheduler.problem import Problem
from scheduler.rules import Rule, starting_rules
from scheduler.timetable import Timetable
from scheduler.validation import faults_of
from scheduler.week import Period, Week, Weekday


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
    """With the week that the browser offers first."""
    bells = tuple(Period(time(hour), time(hour, 50)) for hour in (8, 9, 10, 11, 13, 14, 15, 16))
    week = Week(days=tuple(Weekday)[:5], periods=bells)
    return Problem(name=name, week=week, rules=starting_rules(week))


def import_spreadsheet(
    content: bytes,
    name: str = "",
    *,
    term: Problem | None = None,
    choices: Choices | None = None,
    previous: Problem | None = None,
    change_week: Callable[[Week], Problem] | None = None,
) -> Imported:
    """Raises InputError only for a file that cannot be opened. Any other fault is among the findings.

    `previous` is the term of the department's last timetable, whose habits a list with no times follows.
    `change_week` returns the term with its marks and rules carried over to another week.
    """
    files = [(content, name)]
    return import_spreadsheets(files, term=term, choices=choices, previous=previous, change_week=change_week)


def import_spreadsheets(
    files: Sequence[tuple[bytes, str]],
    *,
    term: Problem | None = None,
    choices: Choices | None = None,
    previous: Problem | None = None,
    change_week: Callable[[Week], Problem] | None = None,
) -> Imported:
    """Several files, each with its name, are the programmes of one term."""
    term = before = term or new_term(files[0][1][-200:].strip() or "-")
    reading = read_spreadsheets(files, term=term, choices=choices, previous=previous)
    findings = reading.findings
    learnt = learn(term, reading.reader, previous)
    is_list = bool(reading.contents.sections) and not learnt.is_timetable
    week = week_of_habits(replace(term, week=learnt.week), reading, previous) if is_list else learnt.week
    if week != term.week:
        try:
            before = change_week(week) if change_week else replace(term, week=week)
        except InputError as error:
            findings.errors += error.faults
            return Imported(reading, term, term, None)
    settings = replace(before, credit_minutes=learnt.credit_minutes, longest_meeting=learnt.longest_meeting)
    problem = merge_into(settings, reading)
    problem = replace(problem, rules=_rules(problem, learnt, reading, fresh=is_untouched(term)))
    if is_list:
        problem = follow_habits(before, problem, reading, previous)
    findings.sort_inferences()
    if faults := list(faults_of(problem)):
        old = set(faults_of(before))
        for fault in faults:
            if fault not in old:
                findings.error(fault.place, fault.cause)
    return Imported(reading, before, problem, _timetable(problem, learnt))


def _rules(problem: Problem, learnt: Learnt, reading: Reading, *, fresh: bool) -> tuple[Rule, ...]:
    rules, listed = problem.rules, reading.contents.first_rows
    # A section that lacks credits is not in the term, and a question already speaks of that.
    found = [rule for rule in learnt.rules if not _names_strangers(rule, problem)]
    if not learnt.by_clock:
        return with_learnt(rules, found, (), whole=False)
    rules = tuple(adapt_rules(starting_rules(problem.week) if fresh else rules, learnt.adaptations))
    return with_learnt(rules, found, listed, whole=all(key in listed for key in problem.section_keyed))


def _names_strangers(rule: Rule, problem: Problem) -> bool:
    return not all(key in problem.section_keyed for key in sections_named(rule))


def _timetable(problem: Problem, learnt: Learnt) -> Timetable | None:
    meetings = [
        replace(meeting, lecturers=section.lecturers)
        for meeting in learnt.meetings
        if (section := problem.section_keyed.get(meeting.section)) and meeting.day in problem.week.days
    ]
    return Timetable(problem, tuple(meetings)) if meetings else None
