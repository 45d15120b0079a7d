"""Days, periods and the clock: when a meeting can be."""

import re
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import time
from enum import IntEnum
from functools import cache, cached_property, lru_cache
from itertools import pairwise
from typing import Annotated, Any, NamedTuple, Protocol

from annotated_types import Ge, Le
from pydantic import (
    BeforeValidator,
    ConfigDict,
    Field,
    PlainValidator,
    Strict,
    StringConstraints,
    TypeAdapter,
)

from scheduler.language import all_of, gettext, gettext_noop

MOST_PERIODS = 48
LAST_MINUTE = 24 * 60 - 1  # no meeting ends later

_DAY_NAMES = (
    gettext_noop("Monday"),
    gettext_noop("Tuesday"),
    gettext_noop("Wednesday"),
    gettext_noop("Thursday"),
    gettext_noop("Friday"),
    gettext_noop("Saturday"),
    gettext_noop("Sunday"),
)


class Weekday(IntEnum):
    """Numbered as `datetime.date.weekday` numbers them."""

    MONDAY = 0
    TUESDAY = 1
    WEDNESDAY = 2
    THURSDAY = 3
    FRIDAY = 4
    SATURDAY = 5
    SUNDAY = 6

    @property
    def english(self) -> str:
        """The name that files use, whatever the reader's language."""
        return _DAY_NAMES[self]

    @property
    def label(self) -> str:
        return gettext(self.english)


class Slot(NamedTuple):
    """One period of one day. Periods are numbered from 1."""

    day: Weekday
    period: int

    def run(self, length: int) -> tuple["Slot", ...]:
        """The slots that a meeting of this length fills when it starts here."""
        return _run(self, length)


@cache
def _run(first: Slot, length: int) -> tuple[Slot, ...]:
    return tuple(Slot(first.day, first.period + step) for step in range(length))


def minute_of(moment: time) -> int:
    """Minutes after midnight."""
    return moment.hour * 60 + moment.minute


def time_at(minute: int) -> time:
    return time(*divmod(minute, 60))


class Interval(NamedTuple):
    """A stretch of one day, in minutes after midnight. Two that only touch do not overlap."""

    day: Weekday
    start: int
    end: int

    @property
    def minutes(self) -> int:
        return self.end - self.start

    @property
    def hours(self) -> str:
        """'07:30-09:10'."""
        return f"{clock(time_at(self.start))}\N{EN DASH}{clock(time_at(self.end))}"

    def overlaps(self, other: "Interval") -> bool:
        return self.day == other.day and self.start < other.end and other.start < self.end


class Start(NamedTuple):
    """One way to place a meeting in the week.

    With `minutes`, it goes by the clock, and `length` and `slot` only say which periods it touches.
    """

    length: int
    slot: Slot
    first_minute: int = 0
    minutes: int = 0

    @property
    def slots(self) -> tuple[Slot, ...]:
        return _run(self.slot, self.length)

    @property
    def duration(self) -> int:
        """In its section's unit: minutes, or else periods."""
        return self.minutes or self.length


class Timed(Protocol):
    """A meeting."""

    @property
    def time(self) -> Start: ...


def read_weekday(value: object) -> Weekday:
    if isinstance(value, Weekday):
        return value
    if isinstance(value, str) and value.strip().upper() in Weekday.__members__:
        return Weekday[value.strip().upper()]
    raise ValueError(gettext('"%(value)s" is not a day. Write Monday to Sunday') % {"value": value})


def read_clock(value: object) -> time:
    if isinstance(value, time):
        return value
    found = re.fullmatch(r"([01]?[0-9]|2[0-3])[:.]([0-5][0-9])(?::00)?", str(value).strip())
    if not found or not isinstance(value, str):
        raise ValueError(gettext('"%(value)s" is not a time such as 07:30') % {"value": value})
    return time(int(found[1]), int(found[2]))


@lru_cache(maxsize=256)
def clock(moment: time) -> str:
    return f"{moment.hour:02}:{moment.minute:02}"


Day = Annotated[Weekday, BeforeValidator(read_weekday)]
Clock = Annotated[time, BeforeValidator(read_clock)]
Minutes = Annotated[int, Strict(), Ge(1), Le(LAST_MINUTE)]
PeriodNumber = Annotated[int, Field(strict=True, ge=1, le=MOST_PERIODS)]
_PERIODS_BY_DAY: TypeAdapter[dict[Weekday, list[int]]] = TypeAdapter(dict[Day, list[PeriodNumber]])


def _read_slots(value: Any) -> frozenset[Slot]:
    by_day = _PERIODS_BY_DAY.validate_python(value)
    if len(by_day) < len(value):
        raise ValueError(gettext("names one day twice"))
    return frozenset(Slot(day, period) for day, periods in by_day.items() for period in periods)


# Files write a set of slots as {"Monday": [1, 2]}.
Slots = Annotated[frozenset[Slot], PlainValidator(_read_slots)]


def periods_by_day(slots: Iterable[Slot]) -> dict[Weekday, list[int]]:
    by_day = defaultdict(list)
    for day, period in sorted(slots):
        by_day[day].append(period)
    return dict(by_day)


@dataclass(frozen=True)
class Period:
    __pydantic_config__ = ConfigDict(extra="forbid")

    start: Clock
    end: Clock


def even_periods(count: int) -> tuple[Period, ...]:
    """Bells for a file that gives none: from 08:00, and shorter than an hour if the day needs it."""
    minutes = next(length for length in (60, 45, 30, 15) if count * length <= 15 * 60)
    bells = [time(*divmod(8 * 60 + minutes * step, 60)) for step in range(count + 1)]
    return tuple(Period(start, end) for start, end in pairwise(bells))


Bells = Annotated[tuple[Period, ...], Field(min_length=1, max_length=MOST_PERIODS)]
_Tag = Annotated[str, StringConstraints(strip_whitespace=True, min_length=1, max_length=200)]


@dataclass(frozen=True, kw_only=True)
class DayBells:
    """The periods of days that have their own: as many as other days, or fewer."""

    __pydantic_config__ = ConfigDict(extra="forbid")

    days: Annotated[tuple[Day, ...], Field(min_length=1)]
    periods: Bells


@dataclass(frozen=True, kw_only=True)
class UsualStarts:
    """Where meetings in minutes may start: all of them, or those of one length or one tag."""

    __pydantic_config__ = ConfigDict(extra="forbid")

    times: Annotated[tuple[Clock, ...], Field(min_length=1, max_length=288)]
    minutes: Minutes | None = None
    days: tuple[Day, ...] = ()  # empty: every teaching day
    tag: _Tag | None = None


@dataclass(frozen=True, kw_only=True)
class Week:
    """The teaching days, in the order that people read them, and the bells of each day.

    Periods are also the rows that people mark. A meeting in minutes takes on the marks of those it touches.
    """

    __pydantic_config__ = ConfigDict(extra="forbid")

    days: Annotated[tuple[Day, ...], Field(min_length=1)]
    periods: Bells
    day_bells: Annotated[tuple[DayBells, ...], Field(max_length=7)] = ()
    usual_starts: Annotated[tuple[UsualStarts, ...], Field(max_length=1000)] = ()
    closed: Slots = frozenset()
    discouraged: Slots = frozenset()

    @cached_property
    def slots(self) -> tuple[Slot, ...]:
        return self.starts(1)

    def starts(self, length: int) -> tuple[Slot, ...]:
        """Every slot from which a meeting of this many periods ends on the same day."""
        return tuple(
            Slot(day, period)
            for day in self.days
            for period in range(1, len(self.periods_on(day)) - length + 2)
        )

    def periods_on(self, day: Weekday | None) -> tuple[Period, ...]:
        return self._own_periods.get(day, self.periods)

    @cached_property
    def _own_periods(self) -> dict[Weekday | None, tuple[Period, ...]]:
        return {day: bells.periods for bells in self.day_bells for day in bells.days}

    def period(self, number: int, day: Weekday | None = None) -> Period:
        return self.periods_on(day)[number - 1]

    @cached_property
    def _intervals(self) -> dict[Weekday, tuple[Interval, ...]]:
        return {
            day: tuple(Interval(day, minute_of(p.start), minute_of(p.end)) for p in self.periods_on(day))
            for day in Weekday
        }

    def intervals_on(self, day: Weekday) -> tuple[Interval, ...]:
        """The day's periods by the clock."""
        return self._intervals[day]

    def interval(self, when: Timed | Start | Slot) -> Interval:
        """The clock times of a meeting, a start or one period."""
        if isinstance(when, Slot):
            return self._intervals[when.day][when.period - 1]
        length, (day, period), first, minutes = when if isinstance(when, Start) else when.time
        if minutes:
            return Interval(day, first, first + minutes)
        periods = self._intervals[day]
        return Interval(day, periods[period - 1].start, periods[period + length - 2].end)

    def slot_at(self, day: Weekday, minute: int) -> Slot:
        """The period that began last. A moment before the first belongs to that one."""
        return Slot(day, max(1, bisect_right(self._intervals[day], minute, key=lambda period: period.start)))

    def start_at(self, day: Weekday, first_minute: int, minutes: int) -> Start:
        """A meeting that touches no period counts as being in the nearest."""
        periods, end = self._intervals[day], first_minute + minutes
        distances = [max(period.start - end, first_minute - period.end) for period in periods]
        touched = [number for number, distance in enumerate(distances, 1) if distance < 0]
        first = touched[0] if touched else distances.index(min(distances)) + 1
        return Start(len(touched) or 1, Slot(day, first), first_minute, minutes)

    def starts_listed_for(self, minutes: int, tags: Iterable[str] = ()) -> list[UsualStarts]:
        """The most specific usual starts that apply."""
        known = {None, *tags}
        fitting = [one for one in self.usual_starts if one.minutes in (None, minutes) and one.tag in known]
        closest = max(((bool(one.tag), bool(one.minutes)) for one in fitting), default=None)
        return [one for one in fitting if (bool(one.tag), bool(one.minutes)) == closest]

    def starts_in_minutes(self, minutes: int, tags: Iterable[str] = ()) -> tuple[Start, ...]:
        """Its usual starts. With none, the bells from which it ends in time."""
        if listed := self.starts_listed_for(minutes, tags):
            moments = {
                (day, minute_of(moment))
                for one in listed
                for day in one.days or self.days
                for moment in one.times
                if day in self.days and minute_of(moment) + minutes <= LAST_MINUTE
            }
        else:
            moments = {
                (day, period.start)
                for day in self.days
                for period in self._intervals[day]
                if period.start + minutes <= self._intervals[day][-1].end
            }
        return tuple(self.start_at(day, minute, minutes) for day, minute in sorted(moments))

    def minutes_after(self, number: int, day: Weekday | None = None) -> int:
        """The length of the break between this period and the next."""
        return minute_of(self.period(number + 1, day).start) - minute_of(self.period(number, day).end)

    def when(self, when: Timed | Start | Slot | Interval) -> str:
        """'Monday at 09:00'."""
        day, start, _ = when if isinstance(when, Interval) else self.interval(when)
        return gettext("%(day)s at %(time)s") % {"day": day.label, "time": clock(time_at(start))}

    def span(self, first: int, last: int, day: Weekday | None = None) -> str:
        """'09:00-11:00'."""
        return f"{clock(self.period(first, day).start)}\N{EN DASH}{clock(self.period(last, day).end)}"

    def describe(self, slots: Iterable[Slot]) -> str:
        """'on Monday and Friday 07:00-09:00', with days that are alike said together."""
        by_day = periods_by_day(slots)
        alike = defaultdict(list)
        for day in self.days:
            if day in by_day:
                alike[self._hours(day, by_day[day])].append(day)
        return "; ".join(self._describe_days(days, hours) for hours, days in alike.items())

    def _hours(self, day: Weekday, periods: list[int]) -> str:
        """Empty for the whole day."""
        if len(periods) == len(self.periods_on(day)):
            return ""
        firsts = [period for period in periods if period - 1 not in periods]
        lasts = [period for period in periods if period + 1 not in periods]
        return all_of(self.span(*run, day) for run in zip(firsts, lasts, strict=True))

    def _describe_days(self, days: list[Weekday], hours: str) -> str:
        words = {"days": all_of(day.label for day in days), "hours": hours}
        if not hours:
            return gettext("on %(days)s") % words
        if len(days) == len(self.days):
            return gettext("at %(hours)s") % words
        return gettext("on %(days)s at %(hours)s") % words
