"""Counting by the clock: how much teaching, and how many meetings, a set of starts can hold."""

from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from typing import NamedTuple

from scheduler.day_shape import busy_minutes
from scheduler.language import gettext, minutes
from scheduler.week import Interval, Slot, Start, Week


class Demand(NamedTuple):
    """One meeting to be placed."""

    minutes: int  # at the least: periods can differ in length
    starts: frozenset[Start]


class TooLong(NamedTuple):
    needed: int
    available: int

    @property
    def sentence(self) -> str:
        sentence = gettext("They last %(needed)s, and the starts that are open to them cover %(available)s.")
        return sentence % {"needed": minutes(self.needed), "available": minutes(self.available)}


class TooMany(NamedTuple):
    meetings: int
    shortest: int  # only meetings of at least this many minutes were counted
    room_for: int

    @property
    def sentence(self) -> str:
        return gettext(
            "%(count)d of them last %(length)s or more, and the starts that are open to those "
            "leave room for only %(room)d."
        ) % {"count": self.meetings, "length": minutes(self.shortest), "room": self.room_for}


def minutes_covered(intervals: Collection[Interval]) -> int:
    days = {interval.day for interval in intervals}
    return sum(busy_minutes(interval for interval in intervals if interval.day == day) for day in days)


def most_apart(intervals: Iterable[Interval]) -> int:
    """The most that do not overlap. Always taking the one that ends first finds it."""
    count, free_from = 0, (-1, 0)
    for day, start, end in sorted(intervals, key=lambda interval: (interval.day, interval.end)):
        if (day, start) >= free_from:
            count, free_from = count + 1, (day, end)
    return count


def starts_in(demands: Iterable[Demand]) -> frozenset[Start]:
    return frozenset[Start]().union(*{demand.starts for demand in demands})


def overflow(
    demands: Sequence[Demand], lanes: Counter[frozenset[Slot]], week: Week
) -> TooLong | TooMany | None:
    """A lane holds one meeting at a time, outside its closed slots. `lanes` counts those that are alike."""

    def open_in(closed: frozenset[Slot], starts: frozenset[Start]) -> list[Interval]:
        return [week.interval(start) for start in starts if not closed or closed.isdisjoint(start.slots)]

    if not demands or (not any(lanes) and len(demands) <= lanes.total()):
        return None
    needed, starts = sum(demand.minutes for demand in demands), starts_in(demands)
    available = sum(count * minutes_covered(open_in(closed, starts)) for closed, count in lanes.items())
    if needed > available:
        return TooLong(needed, available)
    for shortest in sorted({demand.minutes for demand in demands}):
        longer = [demand for demand in demands if demand.minutes >= shortest]
        starts = starts_in(longer)
        room_for = sum(count * most_apart(open_in(closed, starts)) for closed, count in lanes.items())
        if len(longer) > room_for:
            return TooMany(len(longer), shortest, room_for)
    return None


def common_stretch(intervals: Collection[Interval]) -> Interval | None:
    """What a meeting fills whichever of these it takes."""
    start, end = max(interval.start for interval in intervals), min(interval.end for interval in intervals)
    day, *other_days = {interval.day for interval in intervals}
    return Interval(day, start, end) if start < end and not other_days else None
