"""A rule as it applies to only some of its subjects. Narrowed to all of them, it is the same rule."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from scheduler.language import gettext
from scheduler.problem import Problem
from scheduler.records import Group, Lecturer, Room, Section, Subject
from scheduler.rules import (
    ClosedPeriods,
    NoRoomClashes,
    PeriodsUsed,
    Rule,
    TeachingLoads,
    UnavailableRooms,
    UnavailableTimes,
)
from scheduler.rules.base import SectionsRule
from scheduler.selections import Attendees, Lecturers, Rooms, Sections, divide

# The subjects that a rule judges as one: a person, a room, a section, or the sections of one course.
Share = tuple[Subject, ...]

_OVERLAPPING_OR_WHOLE = ("together", "group", "lecturer")


def shares_of(rule: Rule, problem: Problem) -> list[Share]:
    """Empty for a rule that cannot be divided."""
    if rule.permits:
        return []  # a permission is for its sections together
    if isinstance(who := getattr(rule, "who", None), Attendees | Lecturers):
        return [(attendee,) for attendee in who.resolve(problem)]
    if isinstance(rule, NoRoomClashes | UnavailableRooms):
        return [(room,) for room in rule.rooms.resolve(problem)]
    per: Any = getattr(rule, "per", "section")
    if not isinstance(rule, SectionsRule) or isinstance(rule, PeriodsUsed) or per in _OVERLAPPING_OR_WHOLE:
        return []
    if rule.sections.tags and getattr(rule, "count", "") == "tags":
        return []  # its selection also says what is counted
    return [tuple(sections) for _, sections in divide(rule.sections.resolve(problem), per, problem)]


def narrowed(rule: Rule, shares: Sequence[Share]) -> Rule:
    """`shares` must not be empty, since an empty selection is everything."""
    subjects = [subject for share in shares for subject in share]
    names = tuple(subject.label for subject in subjects)
    fields: dict[str, Any]
    match subjects[0]:
        case Room():
            fields = {"rooms": Rooms(rooms=names)}
        case Group():
            fields = {"who": Attendees(role="groups", groups=names)}
        case Lecturer():
            fields = {"who": type(getattr(rule, "who", None) or Attendees())(lecturers=names)}
        case _:
            fields = {"sections": Sections(sections=tuple(s.key for s in subjects if isinstance(s, Section)))}
    return replace(rule, **fields)


def touches(share: Share, sections: set[Section], problem: Problem) -> bool:
    first = share[0]
    if isinstance(first, Lecturer | Group):
        return not sections.isdisjoint(problem.sections_of(first))
    return isinstance(first, Room) or not sections.isdisjoint(share)


def sentence_for(rule: Rule, subjects: Sequence[Subject], problem: Problem) -> str:
    """The rule's sentence, or where the rule only points to something that was entered, that thing."""
    subject, describe = subjects[0] if len(subjects) == 1 else None, problem.week.describe
    if isinstance(rule, ClosedPeriods) and problem.week.closed:
        return gettext("The week is closed %(times)s.") % {"times": describe(problem.week.closed)}
    if isinstance(rule, UnavailableTimes) and isinstance(subject, Lecturer | Group):
        times = problem.availability_of(subject).unavailable
    elif isinstance(rule, UnavailableRooms) and isinstance(subject, Room):
        times = rule.times or subject.unavailable
    elif isinstance(rule, TeachingLoads) and isinstance(subject, Lecturer):
        return rule.load_sentence(subject)
    else:
        return rule.sentence(problem)
    return gettext("%(who)s is unavailable %(times)s.") % {"who": subject.label, "times": describe(times)}
