"""Cuts a rule down to the people, rooms and sections that some moves can affect.

The narrowed rule runs its own direct check. Whatever it leaves out is the same before and after the moves.
A kind that is not named here is checked whole, which is right and merely slower.
"""

from collections import defaultdict
from collections.abc import Callable, Collection, Sequence
from copy import copy
from typing import Any, NamedTuple

from scheduler import rules
from scheduler.moves import Move
from scheduler.problem import Problem
from scheduler.records import Attendee, Section
from scheduler.rules import Rule
from scheduler.selections import divide
from scheduler.timetable import Meeting, Timetable
from scheduler.week import Slot, Week

BY_ATTENDEE = (
    rules.ClassesPerDay,
    rules.DaysPerWeek,
    rules.EarlyStarts,
    rules.FewDays,
    rules.FreeDays,
    rules.Gaps,
    rules.LunchBreak,
    rules.MinutesPerDay,
    rules.NoAdjacentClasses,
    rules.NoClashes,
    rules.NoLoneClasses,
    rules.PeriodsInARow,
    rules.PeriodsPerDay,
    rules.RequestedDailyLimit,
    rules.RequestedFreeDay,
    rules.TeachingLoads,
    rules.UnavailableTimes,
    rules.UnwantedPeriods,
    rules.Waiting,
)
BY_ROOM = (rules.NoRoomClashes, rules.UnavailableRooms)
ROOM_CHOICES = (rules.AllowedRooms, rules.RoomOwners, rules.RoomSeats, rules.RoomTypes)
BY_SECTION = (
    *ROOM_CHOICES,
    rules.AllowedDays,
    rules.AllowedStarts,
    rules.AllowedTimes,
    rules.AvoidHours,
    rules.AvoidTimes,
    rules.ClosedPeriods,
    rules.NotAcrossBreaks,
    rules.SpreadOverDays,
    rules.TimePreferences,
    rules.WithinHours,
)
BY_SET = (
    rules.DaysApart,
    rules.DaySpan,
    rules.DifferentDays,
    rules.FewRooms,
    rules.InStep,
    rules.OneBlock,
    rules.PeriodsApart,
    rules.RestOvernight,
    rules.SameStart,
)


class Narrowed(NamedTuple):
    rule: Rule
    was_kept: bool = False  # known to have had no violation and no cost before the moves


# It gives None for moves that cannot affect the rule.
Narrower = Callable[[Sequence[Move]], Narrowed | None]


class _Chosen:
    """Stands for a selection that is already resolved, and is still described as it was."""

    def __init__(self, selection: object, chosen: Sequence[object]) -> None:
        self._selection, self._chosen = selection, chosen

    def resolve(self, problem: Problem) -> Sequence[object]:
        return self._chosen

    def __getattr__(self, name: str) -> object:
        return getattr(self._selection, name)

    def __eq__(self, other: object) -> bool:
        return self._selection == other

    def __hash__(self) -> int:
        return hash(self._selection)


def _with(rule: Rule, times: frozenset[Slot] | None = None, **chosen: Sequence[object]) -> Rule:
    """A copy, because `replace` would tidy every parameter again, for each slot of the week."""
    narrowed = copy(rule)
    vars(narrowed).update({name: _Chosen(getattr(rule, name), some) for name, some in chosen.items()})
    if times:
        vars(narrowed)["times"] = times
    return narrowed


def narrower(rule: Rule, timetable: Timetable, held: Collection[Section]) -> Narrower | None:
    """None when no change to the held sections can affect the rule."""
    problem = timetable.problem
    if isinstance(rule, BY_ROOM):
        return _by_room(rule, problem)
    if isinstance(rule, rules.AtOnce):
        return _by_time(rule, timetable, held)
    narrowed = _narrowed(rule, problem, held)
    return (lambda moves: Narrowed(narrowed)) if narrowed else None


def _narrowed(rule: Rule, problem: Problem, held: Collection[Section]) -> Rule | None:
    keys = {section.key for section in held}
    if isinstance(rule, rules.MayOverlap):
        return None  # it judges nothing: the rules against clashes ask it
    if isinstance(rule, (rules.StartsAt, rules.HeldAt, rules.MeetingRoom)):
        return rule if rule.section in keys else None
    if isinstance(rule, rules.BackToBack):
        return rule if keys & {rule.first, rule.second} else None
    if isinstance(rule, rules.InOrder):
        sides = (rule.earlier, rule.later)
        return rule if any(side.includes(one, problem) for side in sides for one in held) else None
    if isinstance(rule, rules.PeriodsUsed):
        return rule if any(rule.sections.includes(one, problem) for one in held) else None
    if isinstance(rule, BY_ATTENDEE):
        return _by_attendee(rule, problem, held)
    if isinstance(rule, BY_SECTION):
        sections = [one for one in held if rule.sections.includes(one, problem)]
    elif isinstance(rule, BY_SET):
        sections = _sets_around(rule, problem, held)
    elif isinstance(rule, rules.EdgeOfDay):
        near = keys | {one.key for person in _attendees(problem, held) for one in problem.sections_of(person)}
        sections = [one for one in rule.sections.resolve(problem) if one.key in near]
    else:
        return rule
    return _with(rule, sections=sections) if sections else None


def _attendees(problem: Problem, held: Collection[Section]) -> list[Attendee]:
    lecturers = [problem.lecturer_named[name] for one in held for name in one.lecturers + one.pool]
    return [*lecturers, *(cohort for one in held for cohort in problem.cohorts_of(one))]


def _by_attendee(rule: Any, problem: Problem, held: Collection[Section]) -> Rule | None:
    concerned = {(type(one), one.name) for one in _attendees(problem, held)}
    who = [one for one in rule.who.resolve(problem) if (type(one), one.name) in concerned]
    if not who:
        return None
    if not hasattr(rule, "sections"):
        return _with(rule, who=who)
    return _with(rule, who=who, sections=rule.sections.resolve(problem))


def _sets_around(rule: Any, problem: Problem, held: Collection[Section]) -> list[Section]:
    """Every set that has a held section, whole and in the term's order."""
    if not any(rule.sections.includes(one, problem) for one in held):
        return []
    keys, selected = {section.key for section in held}, rule.sections.resolve(problem)
    if rule.per == "section":
        return [one for one in selected if one.key in keys]
    sets = ({one.key for one in sections} for _, sections in divide(selected, rule.per, problem))
    near = set().union(*(found for found in sets if found & keys))
    return [one for one in selected if one.key in near]


def _by_room(rule: Any, problem: Problem) -> Narrower:
    rooms = {room.name: room for room in rule.rooms.resolve(problem)}

    def narrow(moves: Sequence[Move]) -> Narrowed | None:
        names = dict.fromkeys(one.room for move in moves for one in move if one)
        used = [rooms[name] for name in names if name in rooms]
        return Narrowed(_with(rule, rooms=used)) if used else None

    return narrow


def _counted_in(meeting: Meeting, week: Week) -> tuple[Slot, ...]:
    """One that starts in a break also counts in the period before."""
    if not meeting.minutes:
        return meeting.slots
    return (week.slot_at(meeting.day, meeting.time.first_minute), *meeting.slots)


def _by_time(rule: rules.AtOnce, timetable: Timetable, held: Collection[Section]) -> Narrower | None:
    """Its sets can be the whole term, so it is also cut down to the periods that can change."""
    if not (sections := _sets_around(rule, timetable.problem, held)):
        return None
    position = {section.key: place for place, section in enumerate(sections)}
    week, present = timetable.problem.week, defaultdict(list)
    for meeting in timetable.meetings_in(sections):
        for slot in _counted_in(meeting, week):
            present[slot].append(meeting)
    breaches = _with(rule, sections=sections).violations(timetable)
    crowded = {slot for breach in breaches for one in breach.meetings for slot in _counted_in(one, week)}

    def narrow(moves: Sequence[Move]) -> Narrowed | None:
        left = [one for one, _ in moves if one and one.section in position]
        come = [one for _, one in moves if one and one.section in position]
        # Leaving a period changes nothing unless it was crowded.
        slots = {slot for one in come for slot in _counted_in(one, week)}
        slots.update(slot for one in left for slot in _counted_in(one, week) if slot in crowded)
        if not (times := rule.times & slots if rule.times else frozenset(slots)):
            return None
        counted = come + [one for slot in times for one in present.get(slot, ())]
        near = [sections[place] for place in sorted({position[one.section] for one in counted})]
        return Narrowed(_with(rule, times, sections=near), was_kept=crowded.isdisjoint(times))

    return narrow
