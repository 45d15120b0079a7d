"""A teaching list with no times follows the habits of the department's last timetable, or usual ones.

The habits are read from that term as it now stands, so the office's corrections are among them. They shape
only the sections that the list adds, and whatever the file itself says of one comes first.
"""

from dataclasses import replace

from scheduler.formats.spreadsheets.inference.habits import defaults, rooms, rules, sections
from scheduler.formats.spreadsheets.inference.habits.precedents import (
    FOLLOW,
    NextTerm,
    added_keys,
    follows,
    resembles,
)
from scheduler.formats.spreadsheets.inference.habits.week import keep_credit, keep_marks, next_week
from scheduler.formats.spreadsheets.reading import Reading
from scheduler.problem import Problem
from scheduler.week import Week

__all__ = ["FOLLOW", "follow_habits", "resembles", "week_of_habits"]


def week_of_habits(term: Problem, reading: Reading, previous: Problem | None) -> Week:
    if previous and follows(term, reading.reader, previous) and not term.sections:
        return next_week(term, reading.reader, previous)
    return term.week


def follow_habits(term: Problem, merged: Problem, reading: Reading, previous: Problem | None) -> Problem:
    """`merged` is the term with the file's records."""
    reader = reading.reader
    if not added_keys(term, reader):
        return merged
    followed = previous if previous and follows(term, reader, previous) else None
    coming = NextTerm(term, reader, followed or replace(term, sections=()), merged)
    if followed:
        keep_credit(coming)
        keep_marks(coming)
        sections.keep_lengths(coming)
        sections.copy_usual_lengths(coming)
        sections.keep_attendance(coming)
        sections.keep_tags(coming)
    else:
        defaults.assume_indonesian_week(coming)
    defaults.assume_no_meetings(coming)
    rooms.keep_rooms(coming, [table.kind for table in reading.tables])
    if followed:
        rules.keep_rules(coming)
    rooms.make_seats(coming)
    return coming.problem
