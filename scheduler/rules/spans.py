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
        one_first = _outside(other.first - one.last - 1, self.least, self.most)
        other_first = _outside(one.first - other.last - 1, self.least, self.most)
        return (one.day == other.day) & one_first & other_first


@dataclass(frozen=True)
class EqualStart:
    on_any_day: bool

    def broken_by(self, one: Span, other: Span) -> Any:
        return (one.first != other.first) | ((one.day != other.day) & (not self.on_any_day))


@dataclass(frozen=True)
class Precedence:
    within_a_day: bool

    def broken_by(self, one: Span, other: Span) -> Any:
        too_late = (one.day == other.day) & (one.last >= other.first)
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
        after, before = other.first > one.last, other.last < one.first
        beyond = (after | before) if self.mutual else after if self.last else before
        return (one.day == other.day) & beyond
