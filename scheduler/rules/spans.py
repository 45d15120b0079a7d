"""The relations between two meetings' places that solvers are given. Each field is an array."""

from dataclasses import dataclass
from typing import Any

from scheduler.primitives import Span


def _outside(value: Any, least: int, most: int | None) -> Any:
    return (value < least) if most is None else (value < least) | (value > most)


@dataclass(frozen=True)
class DayDistance:
    least: int
    most: int | None

    def broken_by(self, one: Span, other: Span) -> Any:
        return _outside(abs(one.day - other.day), self.least, self.most)


@dataclass(frozen=True)
class PeriodDistance:
    least: int
    most: int | None

    def broken_by(self, one: Span, other: Span) -> Any:
        return (one.day == other.day) & self._not_before(one, other) & self._not_before(other, one)

    def _not_before(self, earlier: Span, later: Span) -> Any:
        between = later.first - earlier.last - 1  # -1 when both touch one period
        return (earlier.end > later.start) | _outside(between * (between > 0), self.least, self.most)


@dataclass(frozen=True)
class EqualStart:
    on_any_day: bool

    def broken_by(self, one: Span, other: Span) -> Any:
        return (one.start != other.start) | ((one.day != other.day) & (not self.on_any_day))


@dataclass(frozen=True)
class Precedence:
    within_a_day: bool

    def broken_by(self, one: Span, other: Span) -> Any:
        too_late = (one.day == other.day) & (one.end > other.start)
        return too_late | ((one.day > other.day) & (not self.within_a_day))


@dataclass(frozen=True)
class Reach:
    most: int

    def broken_by(self, one: Span, other: Span) -> Any:
        far = (other.last - one.first >= self.most) | (one.last - other.first >= self.most)
        return (one.day == other.day) & far


@dataclass(frozen=True)
class Night:
    rise: int  # the morning's first period, less the evening's last, is at least this
    last_day: int | None  # the day that the week's first follows, if any

    def broken_by(self, one: Span, other: Span) -> Any:
        return self._short(one, other) | self._short(other, one)

    def _short(self, evening: Span, morning: Span) -> Any:
        follows = morning.day == evening.day + 1
        if self.last_day:
            follows = follows | ((evening.day == self.last_day) & (morning.day == 0))
        return follows & (morning.first - evening.last < self.rise)


@dataclass(frozen=True)
class Edge:
    """Nothing of `other` starts beyond `one` on its day. With `mutual`, nor the other way round."""

    last: bool
    mutual: bool

    def broken_by(self, one: Span, other: Span) -> Any:
        after, before = other.start >= one.end, other.end <= one.start
        beyond = (after | before) if self.mutual else after if self.last else before
        return (one.day == other.day) & beyond
