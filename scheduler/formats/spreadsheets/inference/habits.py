"""A teaching list with no times follows the habits of the department's last timetable."""

from scheduler.formats.spreadsheets.reading import Reading
from scheduler.problem import Problem
from scheduler.timetable import Timetable
from scheduler.week import Week

FOLLOW = "habits"  # the key of the inference that says whether they are followed


def week_of_habits(term: Problem, reading: Reading, previous: Timetable | None) -> Week:
    return term.week


def follow_habits(problem: Problem, reading: Reading, previous: Timetable | None) -> Problem:
    return problem
