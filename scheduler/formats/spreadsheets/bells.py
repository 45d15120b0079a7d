"""Bells that explain the hours of an existing timetable, and the periods that given hours take."""

from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import pairwise

from scheduler.formats.spreadsheets.times import Hours, minutes_of, time_of
from scheduler.week import MOST_PERIODS, Period

# A period's length and the break after it, in minutes, the commonest first.
_RHYTHMS = ((50, 0), (60, 0), (50, 10), (45, 0), (40, 0), (55, 5), (50, 5), (45, 5), (55, 0), (45, 15))
_MOST_SPANS = 400

Span = tuple[int, int]


class Bells:
    def __init__(self, periods: Sequence[Period]) -> None:
        self.periods = tuple(periods)
        self.starts = {minutes_of(period.start): number for number, period in enumerate(periods, 1)}
        self.ends = {minutes_of(period.end): number for number, period in enumerate(periods, 1)}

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

    def count_fitting(self, hours: Counter[Hours]) -> int:
        return sum(count for one, count in hours.items() if self.fit(one))

    def _spans(self) -> Iterable[Span]:
        return zip(self.starts, self.ends, strict=True)


def regular_bells(hours: Counter[Hours]) -> Bells | None:
    """Periods of one usual length where that is possible, chosen to fit the most meetings."""
    common = sorted((one for one in hours if not one.numbered), key=lambda one: (-hours[one], one))[
        :_MOST_SPANS
    ]
    best, best_score = None, (0, 0)
    for length, pause in _RHYTHMS:
        spans: list[Span] = []
        even = [one for one in common if (one.end - one.start + pause) % (length + pause) == 0]
        for one in even:
            _add(spans, [(at, at + length) for at in range(one.start, one.end, length + pause)])
        for one in sorted(common, key=lambda one: one.end - one.start):
            _add_remainder(spans, one, length + pause)
        _fill_gaps(spans, length, pause)
        if 0 < len(spans) <= MOST_PERIODS:
            bells = _bells(spans)
            score = bells.count_fitting(hours), sum(hours[one] for one in even)
            if score > best_score:
                best, best_score = bells, score
    return best


def exact_bells(hours: Counter[Hours]) -> Bells | None:
    """A bell at every start and every end. All meetings fit, and the periods may be very uneven."""
    timed = [one for one in hours if not one.numbered]
    moments = sorted({moment for one in timed for moment in (one.start, one.end)})
    if len(moments) > 2 * MOST_PERIODS:
        return None
    spans = [(a, b) for a, b in pairwise(moments) if any(one.start <= a and b <= one.end for one in timed)]
    return _bells(spans) if 0 < len(spans) <= MOST_PERIODS else None


def _bells(spans: Iterable[Span]) -> Bells:
    return Bells([Period(time_of(start), time_of(end)) for start, end in sorted(spans)])


def _add(spans: list[Span], new: list[Span]) -> None:
    new = [span for span in new if span not in spans]
    if not any(start < b and a < end for start, end in new for a, b in spans):
        spans += new


def _add_remainder(spans: list[Span], hours: Hours, step: int) -> None:
    """Makes periods of whatever part of these hours has none yet, unless an end falls inside a period."""
    if any(a < moment < b for a, b in spans for moment in (hours.start, hours.end)):
        return
    inside = sorted(span for span in spans if hours.start <= span[0] < hours.end)
    edges = [hours.start, *(moment for span in inside for moment in span), hours.end]
    new: list[Span] = []
    for start, end in zip(edges[::2], edges[1::2], strict=True):
        at_an_end = start == hours.start or end == hours.end
        if 2 * (end - start) >= step:
            count = max(1, round((end - start) / step - 0.01))
            cuts = [start + (end - start) * n // count // 5 * 5 for n in range(count)]
            new += pairwise([*cuts, end])
        elif start < end and at_an_end:
            if inside:
                return  # a sliver of a period would count as a whole one
            new.append((start, end))
    spans += new


def _fill_gaps(spans: list[Span], length: int, pause: int) -> None:
    """Hours that nobody happened to use are periods too, where they are longer than a meal."""
    for (_, end), (start, _) in pairwise(sorted(spans)):
        if start - end >= 2 * (length + pause):
            steps = range(end + pause, start - length + 1, length + pause)
            spans += [(at, at + length) for at in steps if at + length <= 12 * 60 or at >= 13 * 60]
