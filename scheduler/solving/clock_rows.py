"""Rows for the primitives that judge a day by its real starts and ends."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from scheduler.primitives import Adjacency, FreeWindow, MinuteLimit, Part, WaitLimit, each_day
from scheduler.solving.program import Terms, plus, scaled, total
from scheduler.solving.variables import Variables
from scheduler.week import Slot, Start


class Choice(NamedTuple):
    """One start of one part, with its minutes of the day."""

    part: Part
    start: Start
    first: int
    end: int
    variable: int


def _days(variables: Variables, parts: Sequence[Part]) -> Iterator[tuple[frozenset[Slot], list[Choice]]]:
    week, by_day = variables.problem.week, defaultdict(list)
    for part in parts:
        for start, variable in variables.starts[part].items():
            day, first, end = week.interval(start)
            by_day[day].append(Choice(part, start, first, end, variable))
    days = zip(week.days, each_day(week), strict=True)
    return ((slots, by_day[day]) for day, slots in days if day in by_day)


def _rivals(simultaneous: Iterable[Choice], *, apart: bool) -> list[list[int]]:
    """Starts that share a moment, in sets of which at most one is taken."""
    sets = defaultdict(list)
    for choice in simultaneous:
        sets[None if apart else choice.part].append(choice.variable)
    return list(sets.values())


def _stretches(choices: list[Choice]) -> Iterator[tuple[int, list[Choice]]]:
    """The day, cut at every start and end: the minutes of each piece, and the starts that cover it."""
    for first, end in pairwise(sorted({minute for one in choices for minute in (one.first, one.end)})):
        if covering := [choice for choice in choices if choice.first <= first < choice.end]:
            yield end - first, covering


def _summed_minutes(choices: list[Choice]) -> Terms:
    return plus(*({choice.variable: choice.end - choice.first} for choice in choices))


def limit_minutes(variables: Variables, limit: MinuteLimit) -> None:
    apart = variables.apart(limit.parts)
    for _, choices in _days(variables, limit.parts):
        if _most_minutes(variables, choices) <= limit.most:
            continue
        if apart:
            busy = _summed_minutes(choices)
        else:
            pieces = _stretches(choices)
            busy = plus(*(scaled(variables.any_of(_rivals(some, apart=False)), n) for n, some in pieces))
        variables.limit(busy, limit.most, limit.weight, limit.step)


def _most_minutes(variables: Variables, choices: list[Choice]) -> int:
    longest: dict[Part, int] = defaultdict(int)
    for choice in choices:
        longest[choice.part] = max(longest[choice.part], choice.end - choice.first)
    keyed = variables.problem.section_keyed
    return sum(minutes * len(keyed[part.section].durations) for part, minutes in longest.items())


def limit_waiting(variables: Variables, limit: WaitLimit) -> None:
    """The reach of the last end and of the first start, each from the far side of the day, give its span."""
    program, apart = variables.program, variables.apart(limit.parts)
    for slots, choices in _days(variables, limit.parts):
        opening, closing = min(one.first for one in choices), max(one.end for one in choices)
        by_variable = {choice.variable: choice for choice in choices}
        to_last_end, to_first_start = program.variable(closing - opening), program.variable(closing - opening)
        for rivals in variables.exclusive_sets(limit.parts, slots):
            program.at_most({one: by_variable[one].end - opening for one in rivals} | {to_last_end: -1}, 0)
            program.at_most(
                {one: closing - by_variable[one].first for one in rivals} | {to_first_start: -1}, 0
            )
        busy = _summed_minutes(choices) if apart else _least_busy(variables, choices)
        span = {to_last_end: 1, to_first_start: 1, program.one: opening - closing}
        variables.limit(plus(span, scaled(busy, -1)), limit.most, limit.weight, limit.step)


def _least_busy(variables: Variables, choices: list[Choice]) -> Terms:
    """An expression that can reach the minutes with any meeting, and no more."""
    busy: Terms = {}
    for minutes, covering in _stretches(choices):
        flag = variables.program.variable()
        variables.program.at_most(total((choice.variable for choice in covering), -1) | {flag: 1}, 0)
        busy[flag] = minutes
    return busy


def keep_window_free(variables: Variables, window: FreeWindow) -> None:
    """A free window can be moved back until it begins as early as it may, or as a meeting ends."""
    program, apart = variables.program, variables.apart(window.parts)
    for _, choices in _days(variables, window.parts):
        ends = {one.end for one in choices if window.earliest < one.end <= window.latest - window.minutes}
        in_the_way = {
            opens: [one for one in choices if one.first < opens + window.minutes and opens < one.end]
            for opens in sorted({window.earliest, *ends})
        }
        if not all(in_the_way.values()):
            continue
        missing = {program.one: 1}
        for opens, blocking in in_the_way.items():
            free = program.variable()
            missing[free] = -1
            for moment in sorted({max(opens, choice.first) for choice in blocking}):
                for rivals in _rivals(
                    (one for one in blocking if one.first <= moment < one.end), apart=apart
                ):
                    program.at_most(total(rivals) | {free: 1}, 1)
        variables.limit(missing, 0, window.weight)


def limit_adjacency(variables: Variables, adjacency: Adjacency) -> None:
    apart = variables.apart(adjacency.parts)
    for _, choices in _days(variables, adjacency.parts):
        starting: dict[int, dict[int, list[Choice]]] = defaultdict(lambda: defaultdict(list))
        for choice in choices:
            starting[choice.start.slot.period][choice.first].append(choice)
        for period, by_minute in starting.items():
            near = [choice for choice in choices if choice.start.slots[-1].period >= period - 1]
            pairs = []
            for minute, after in by_minute.items():
                before = [choice for choice in near if choice.end <= minute]
                ending = [
                    rivals
                    for end in sorted({choice.end for choice in before})
                    for rivals in _rivals((choice for choice in before if choice.end == end), apart=apart)
                ]
                if ending:
                    pairs.append(
                        plus(variables.any_of(ending), variables.any_of(_rivals(after, apart=apart)))
                    )
            if pairs:
                variables.limit_peak(pairs, 1, adjacency.weight)
