"""A calendar's VTIMEZONE, in the form that Outlook reads.

Outlook keeps one yearly change to summer time and one back. It takes each from an RRULE, or else from a
DTSTART, and ignores the RDATE lists that icalendar writes (MS-OXCICAL 2.1.3.1.1.19).
"""

from bisect import bisect_left
from calendar import monthrange
from collections.abc import Iterator
from datetime import UTC, date, datetime, time, timedelta
from functools import lru_cache
from typing import Any, NamedTuple
from zoneinfo import ZoneInfo

DAY, YEAR = timedelta(days=1), timedelta(days=366)
WEEKDAYS = ("MO", "TU", "WE", "TH", "FR", "SA", "SU")


class Transition(NamedTuple):
    moment: datetime  # in UTC
    before: timedelta
    after: timedelta

    @property
    def onset(self) -> datetime:
        """By the clocks as they stood until then."""
        return (self.moment + self.before).replace(tzinfo=None)


Observance = tuple[Transition, dict[str, Any] | None]  # with its yearly rule


@lru_cache(16)
def write_time_zone(name: str, first: date, last: date) -> bytes:
    """Its offsets are right from `first` to `last`."""
    from icalendar import Timezone, TimezoneDaylight, TimezoneStandard

    zone, component = ZoneInfo(name), Timezone()
    component.add("tzid", name)
    start, end = (datetime.combine(day, time(), UTC) for day in (first - DAY, last + 2 * DAY))
    for transition, rule in _observances(zone, start, end):
        part = TimezoneDaylight() if transition.after > transition.before else TimezoneStandard()
        part.add("dtstart", transition.onset)
        part.add("tzname", transition.moment.astimezone(zone).tzname())
        part.add("tzoffsetfrom", transition.before)
        part.add("tzoffsetto", transition.after)
        if rule:
            part.add("rrule", rule)
        component.add_component(part)
    return bytes(component.to_ical())


def _observances(zone: ZoneInfo, start: datetime, end: datetime) -> list[Observance]:
    around = list(_transitions(zone, start - YEAR, end + YEAR))
    if len(around) >= 4 and around[0].moment < start and around[-1].moment > end:
        rules = _yearly_rule(around[::2]), _yearly_rule(around[1::2])
        if all(rules):
            return list(zip(around, rules, strict=False))
    # With no yearly rule, any change outside the term would only mislead Outlook.
    within = [change for change in around if start < change.moment < end]
    earlier = [change for change in around if change.moment <= start and within]
    opening = earlier[-1] if earlier else Transition(start, _offset(zone, start), _offset(zone, start))
    return [(change, None) for change in (opening, *within)]


def _yearly_rule(changes: list[Transition]) -> dict[str, Any] | None:
    """Such as the last Sunday of March, if that gives every one of them."""
    onset = changes[0].onset
    shapes = {
        (
            change.onset.year - years,
            change.onset.month,
            change.onset.weekday(),
            change.onset.time(),
            change[1:],
        )
        for years, change in enumerate(changes)
    }
    weeks = set.intersection(*(_weeks_of_month(change.onset) for change in changes))
    if len(shapes) > 1 or not weeks:
        return None
    return {"freq": "yearly", "bymonth": onset.month, "byday": f"{min(weeks)}{WEEKDAYS[onset.weekday()]}"}


def _weeks_of_month(day: datetime) -> set[int]:
    """Which of its month's such weekdays it is. The last is also -1."""
    is_last = day.day + 7 > monthrange(day.year, day.month)[1]
    return {(day.day + 6) // 7} | ({-1} if is_last else set())


def _transitions(zone: ZoneInfo, start: datetime, end: datetime) -> Iterator[Transition]:
    for day in (start + DAY * days for days in range((end - start).days)):
        if (before := _offset(zone, day)) != (after := _offset(zone, day + DAY)):
            minutes = [day + timedelta(minutes=minute) for minute in range(24 * 60 + 1)]
            changed = bisect_left(minutes, True, key=lambda moment: _offset(zone, moment) == after)
            yield Transition(minutes[changed], before, after)


def _offset(zone: ZoneInfo, moment: datetime) -> timedelta:
    return moment.astimezone(zone).utcoffset() or timedelta()
