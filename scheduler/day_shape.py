"""Measures of someone's day, from the clock times of its meetings. They may overlap."""

from collections.abc import Iterable, Iterator

from scheduler.week import Interval


def _pauses(intervals: Iterable[Interval]) -> Iterator[tuple[int, int]]:
    """The start and end of each free stretch, from midnight to midnight."""
    free_from = 0
    for interval in sorted(intervals):
        if interval.start > free_from:
            yield free_from, interval.start
        free_from = max(free_from, interval.end)
    yield free_from, 24 * 60


def busy_minutes(intervals: Iterable[Interval]) -> int:
    return 24 * 60 - sum(end - start for start, end in _pauses(intervals))


def waiting_minutes(intervals: Iterable[Interval]) -> int:
    """Between the first start and the last end."""
    return sum(end - start for start, end in _pauses(intervals) if start > 0 and end < 24 * 60)


def has_break(intervals: Iterable[Interval], earliest: int, latest: int, minutes: int) -> bool:
    """Whether that many minutes in a row are free, between two times."""
    return any(min(end, latest) - max(start, earliest) >= minutes for start, end in _pauses(intervals))
