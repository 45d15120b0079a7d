"""Making a day's bells, and putting teaching days in order."""

from collections.abc import Collection, Mapping, Sequence
from datetime import time

from django.utils.translation import gettext

from scheduler.errors import InputError
from scheduler.week import Period, Week, Weekday, minute_of

WEEK_STARTS = (Weekday.MONDAY, Weekday.SUNDAY, Weekday.SATURDAY)
MINUTES_A_DAY = 24 * 60


def minutes_shared(one: Period, other: Period) -> int:
    """Below zero for two that lie apart."""
    return minute_of(min(one.end, other.end)) - minute_of(max(one.start, other.start))


def nearest_period(period: Period, among: Sequence[Period]) -> int | None:
    """The number of the one with which it shares the most minutes, if it shares any."""
    shared = [minutes_shared(period, other) for other in among]
    return shared.index(max(shared)) + 1 if max(shared, default=0) > 0 else None


def same_bells(one: Week, other: Week) -> bool:
    """Whether a mark on a day and a period means the same time in both."""
    return (one.days, one.periods, one.day_bells) == (other.days, other.periods, other.day_bells)


def generate_bells(
    start: time, length: int, count: int, *, gap: int = 0, breaks: Mapping[int, int] | None = None
) -> tuple[Period, ...]:
    """`breaks` gives the minutes that follow a period, by its number, in the place of the usual `gap`."""
    bells, begins = [], minute_of(start)
    for number in range(1, count + 1):
        if begins + length >= MINUTES_A_DAY:
            cause = gettext("Period %(period)d would not end before midnight.")
            raise InputError.at("count", cause % {"period": number})
        bells.append(Period(time(*divmod(begins, 60)), time(*divmod(begins + length, 60))))
        begins += length + (breaks or {}).get(number, gap)
    return tuple(bells)


def order_days(days: Collection[Weekday], first: Weekday) -> tuple[Weekday, ...]:
    return tuple(sorted(days, key=lambda day: (day - first) % 7))


def week_start_of(days: Sequence[Weekday]) -> Weekday:
    fitting = [first for first in WEEK_STARTS if order_days(days, first) == tuple(days)]
    return fitting[0] if fitting else Weekday.MONDAY
