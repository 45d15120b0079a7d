"""The least change to a rule, or to what it points to, that lets a given timetable keep it."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from scheduler import rules
from scheduler.diagnosis import Change, Target, changed
from scheduler.fields import Holds, parameters_of
from scheduler.language import gettext
from scheduler.problem import Problem
from scheduler.records import Group, Lecturer, Room
from scheduler.rules import Rule
from scheduler.timetable import Meeting, Timetable
from scheduler.validation import faults_of, rule_mistakes
from scheduler.week import Slot, Week, minute_of, time_at

_WISH_WEIGHT = 1000
# The way in which each of these parameters gives.
_STEPS = {"limit": 1, "most": 1, "least": -1, "days": -1}
_MINUTE_STEPS: dict[type[Rule], int] = {rules.Waiting: 10, rules.MinutesPerDay: 10, rules.LunchBreak: -5}
_TARGETS: dict[type, Target] = {Lecturer: "lecturer", Group: "group", Room: "room"}
_WIDENED = (
    rules.ClosedPeriods,
    rules.UnavailableTimes,
    rules.UnavailableRooms,
    rules.TeachingLoads,
    rules.AllowedDays,
    rules.AllowedStarts,
    rules.AllowedTimes,
    rules.AvoidTimes,
    rules.WithinHours,
    rules.AvoidHours,
)


def can_give(rule: Rule) -> bool:
    """Nobody can be in two places, and no room holds two classes."""
    return rule.kind in rules.KINDS and not isinstance(rule, rules.NoClashes | rules.NoRoomClashes)


def gives_by_degrees(rule: Rule, problem: Problem) -> bool:
    """Otherwise it can only become a wish, however little a timetable misses it."""
    return isinstance(rule, _WIDENED) or any(looser_numbers(rule, problem))


def _steps_of(rule: Rule) -> dict[str, int]:
    return {"minutes": _MINUTE_STEPS[type(rule)]} if type(rule) in _MINUTE_STEPS else _STEPS


def looser_numbers(rule: Rule, problem: Problem) -> Iterator[dict[str, Any]]:
    """New values for one number of the rule, the smallest steps first."""
    steps = _steps_of(rule)
    numbers = [
        one for one in parameters_of(type(rule)) if one.name in steps and one.holds is Holds.WHOLE_NUMBER
    ]
    for distance in range(1, 50):
        for field in numbers:
            if (value := getattr(rule, field.name)) is not None:
                value += distance * steps[field.name]
                in_range = (
                    (field.minimum or 0) <= value <= (value if field.maximum is None else field.maximum)
                )
                if in_range and not rule_mistakes(replace(rule, **{field.name: value}), problem):
                    yield {field.name: value}


def steps_towards(rule: Rule, values: dict[str, Any]) -> list[dict[str, Any]]:
    """For a change of one number: each lesser change, the smallest first."""
    (name, value), *others = values.items()
    if others or name not in _steps_of(rule) or not isinstance(value, int):
        return []
    step = _steps_of(rule)[name]
    return [{name: lesser} for lesser in range(getattr(rule, name) + step, value, step)]


def rule_change(position: int, values: dict[str, Any], problem: Problem) -> Change:
    def say() -> str:
        if "weight" in values:
            sentence = gettext("Make this a wish instead of a required rule: “%(rule)s”")
        elif "enabled" in values:
            sentence = gettext("Switch off this rule: “%(rule)s”")
        else:
            sentence = gettext("Change a rule to read: “%(rule)s”")
        return sentence % {"rule": replace(problem.rules[position - 1], **values).sentence(problem)}

    return Change(say, "rule", position, values)


def loosened(position: int, timetable: Timetable) -> list[Change]:
    """Nothing, if the timetable keeps the rule."""
    problem = timetable.problem
    rule, week = problem.rules[position - 1], problem.week
    if not (violations := list(rule.violations(timetable))):
        return []
    guilty = [meeting for violation in violations for meeting in violation.meetings]
    subjects = list(dict.fromkeys(violation.subject for violation in violations))
    if isinstance(rule, rules.ClosedPeriods):
        used = week.closed & _slots(guilty)

        def say() -> str:
            return gettext("Open the week %(times)s.") % {"times": week.describe(used)}

        return [Change(say, "week", None, {"closed": week.closed - used})]
    if isinstance(rule, rules.UnavailableTimes) or (
        isinstance(rule, rules.UnavailableRooms) and not rule.times
    ):
        # A group takes on the marks of the groups around it.
        lines = (problem.lineage[one.name] if isinstance(one, Group) else [one] for one in subjects)
        owners = dict.fromkeys(
            owner for line in lines for owner in line if isinstance(owner, Lecturer | Group | Room)
        )
        return [change for owner in owners for change in _freed(owner, guilty, timetable)]
    if isinstance(rule, rules.TeachingLoads):
        return [_load_change(rule, one, timetable) for one in subjects if isinstance(one, Lecturer)]
    for values in (
        *_wider_times(rule, guilty),
        *_wider_hours(rule, guilty, week),
        *looser_numbers(rule, problem),
    ):
        wider, emptied = replace(rule, **values), any(value in ((), frozenset()) for value in values.values())
        if not (emptied or rule_mistakes(wider, problem) or any(wider.violations(timetable))):
            return [rule_change(position, values, problem)]
    if not rule.weighable:
        return [rule_change(position, {"enabled": False}, problem)]
    wish = rule_change(position, {"weight": _WISH_WEIGHT}, problem)
    if isinstance(rule, rules.HeldAt) and any(faults_of(changed(problem, [wish]))):
        # A wish cannot name a time that is no usual start, so the meeting is fixed at another.
        day, start, _ = next(week.interval(m) for m in guilty if rule.minutes in (None, m.minutes))
        return [rule_change(position, {"day": day, "time": time_at(start)}, problem)]
    return [wish]


def _slots(meetings: list[Meeting]) -> frozenset[Slot]:
    return frozenset(slot for meeting in meetings for slot in meeting.slots)


def _freed(owner: Lecturer | Group | Room, guilty: list[Meeting], timetable: Timetable) -> Iterator[Change]:
    marked = owner.unavailable if isinstance(owner, Room) else owner.availability.unavailable
    used = marked & _slots([meeting for meeting in timetable.meetings_of(owner) if meeting in guilty])

    def say() -> str:
        words = {"who": owner.label, "times": timetable.problem.week.describe(used)}
        if isinstance(owner, Lecturer):
            return gettext("Ask %(who)s to be available %(times)s.") % words
        return gettext("Make %(who)s available %(times)s.") % words

    if used:
        yield Change(say, _TARGETS[type(owner)], owner.name, {"unavailable": marked - used})


def _load_change(rule: rules.TeachingLoads, lecturer: Lecturer, timetable: Timetable) -> Change:
    load = float(rule.taught_by(lecturer, timetable))
    values: dict[str, Any] = {"min_load" if load < (lecturer.min_load or 0) else "max_load": load}

    def say() -> str:
        sentence = rule.load_sentence(replace(lecturer, **values))
        return gettext("Change a load to read: “%(load)s”") % {"load": sentence}

    return Change(say, "lecturer", lecturer.name, values)


def _wider_times(rule: Rule, guilty: list[Meeting]) -> Iterator[dict[str, Any]]:
    match rule:
        case rules.AllowedDays():
            yield {"days": tuple(sorted({*rule.days, *(meeting.day for meeting in guilty)}))}
        case rules.AllowedStarts():
            yield {"periods": tuple(sorted({*rule.periods, *(meeting.period for meeting in guilty)}))}
        case rules.AllowedTimes():
            yield {
                "times": rule.times
                | ({meeting.start for meeting in guilty} if rule.start_only else _slots(guilty))
            }
        case rules.AvoidTimes() | rules.UnavailableRooms():
            yield {"times": rule.times - _slots(guilty)}


def _wider_hours(rule: Rule, guilty: list[Meeting], week: Week) -> Iterator[dict[str, Any]]:
    """The least change first."""
    if not isinstance(rule, rules.WithinHours | rules.AvoidHours):
        return
    intervals = [week.interval(meeting) for meeting in guilty]
    first, last = time_at(min(i.start for i in intervals)), time_at(max(i.end for i in intervals))
    if isinstance(rule, rules.WithinHours):
        earlier = {"earliest": first} if rule.earliest is not None and first < rule.earliest else {}
        yield earlier | ({"latest": last} if rule.latest is not None and last > rule.latest else {})
        return
    # What is left of the hours is their longest stretch that no meeting uses.
    starts = {rule.start, *(time_at(interval.end) for interval in intervals)}
    ends = {rule.end, *(time_at(interval.start) for interval in intervals)}
    stretches = [(start, end) for start in starts for end in ends if rule.start <= start < end <= rule.end]
    for start, end in sorted(stretches, key=lambda hours: (minute_of(hours[0]) - minute_of(hours[1]), hours)):
        if changes := {
            name: new for name, new in (("start", start), ("end", end)) if new != getattr(rule, name)
        }:
            yield changes
    used = {interval.day for interval in intervals}
    yield {"days": tuple(day for day in rule.days or week.days if day not in used)}
