"""The moments at which solvers look for overlap."""

from bisect import bisect_left
from collections.abc import Iterable
from typing import NamedTuple

from scheduler.week import Slot, Start, Week, Weekday


class Moment(NamedTuple):
    day: Weekday
    period: int  # the one that began last
    minute: int


Cut = Slot | Moment


def slot_of(cut: Cut) -> Slot:
    return Slot(cut.day, cut.period)


class Cuts:
    """Each day is cut at its bells and its possible starts. Two meetings overlap when they share a cut.

    With no start in minutes, the cuts are the slots.
    """

    def __init__(self, week: Week, starts: Iterable[Start]) -> None:
        self._week = week
        moments = {(start.slot.day, start.first_minute) for start in starts if start.minutes}
        self.by_clock = bool(moments)
        moments.update(week.interval(slot)[:2] for slot in week.slots)
        self._moments = sorted(moments)
        self._known: dict[Start, tuple[Cut, ...]] = {}

    def of(self, start: Start) -> tuple[Cut, ...]:
        """The first is at its start."""
        if not self.by_clock:
            return start.slots
        if start not in self._known:
            day, first, end = self._week.interval(start)
            inside = self._moments[
                bisect_left(self._moments, (day, first)) : bisect_left(self._moments, (day, end))
            ]
            self._known[start] = tuple(Moment(*self._week.slot_at(*moment), moment[1]) for moment in inside)
        return self._known[start]
