"""The periods that given hours take."""

from collections.abc import Iterable, Sequence
from functools import lru_cache

from scheduler.formats.spreadsheets.times import Hours
from scheduler.week import Period, Week, Weekday, minute_of

Span = tuple[int, int]


class Bells:
    def __init__(self, periods: Sequence[Period]) -> None:
        self.periods = tuple(periods)
        self.starts = {minute_of(period.start): number for number, period in enumerate(periods, 1)}
        self.ends = {minute_of(period.end): number for number, period in enumerate(periods, 1)}

    def fit(self, hours: Hours) -> range | None:
        """The numbers of the periods that begin and end exactly with these hours."""
        if hours.numbered:
            return range(hours.start, hours.end + 1) if hours.end <= len(self.periods) else None
        first = self.starts.get(hours.start)
        last = self.ends.get(hours.end) or self.ends.get(hours.end - 1)  # a bell at 08:59 was read as 09:00
        return range(first, last + 1) if first and last and first <= last else None

    def touching(self, hours: Hours) -> list[int]:
        if hours.numbered:
            return list(range(hours.start, min(hours.end, len(self.periods)) + 1))
        return [
            n for n, (start, end) in enumerate(self._spans(), 1) if start < hours.end and end > hours.start
        ]

    def within(self, hours: Hours) -> list[int]:
        if hours.numbered:
            return self.touching(hours)
        return [
            n for n, (start, end) in enumerate(self._spans(), 1) if start >= hours.start and end <= hours.end
        ]

    def _spans(self) -> Iterable[Span]:
        return zip(self.starts, self.ends, strict=True)


def bells_on(week: Week, day: Weekday) -> Bells:
    return _bells(week.periods_on(day))


def periods_of(week: Week, day: Weekday, hours: Hours) -> range | None:
    return bells_on(week, day).fit(hours)


_bells = lru_cache(maxsize=32)(Bells)
