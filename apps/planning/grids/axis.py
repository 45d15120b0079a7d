"""The rows of a grid: its term's periods, or else five minutes of the clock each."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from scheduler.problem import Problem
from scheduler.timetable import Meeting
from scheduler.week import Period, Week, minute_of

MINUTES_IN_A_ROW = 5


class Rows(NamedTuple):
    first: int  # counted from 1
    length: int

    @property
    def last(self) -> int:
        return self.first + self.length - 1


@dataclass(frozen=True)
class Axis:
    rows: int
    first_minute: int | None = None  # where its first row begins. None: each row is a period.

    @property
    def by_clock(self) -> bool:
        return self.first_minute is not None

    def of_meeting(self, meeting: Meeting, week: Week) -> Rows:
        if not self.by_clock:
            return Rows(meeting.period, meeting.length)
        interval = week.interval(meeting)
        return self._between(interval.start, interval.end)

    def of_period(self, number: int, period: Period) -> Rows:
        if not self.by_clock:
            return Rows(number, 1)
        return self._between(minute_of(period.start), minute_of(period.end))

    def _between(self, start: int, end: int) -> Rows:
        """Both ends go to the nearest line, so what follows on the clock follows in the grid."""
        top, bottom = (
            round((minute - (self.first_minute or 0)) / MINUTES_IN_A_ROW) for minute in (start, end)
        )
        return Rows(top + 1, max(1, bottom - top))


def goes_by_clock(problem: Problem) -> bool:
    """One list of periods cannot say when its meetings are."""
    return bool(problem.week.day_bells) or problem.in_minutes


def axis_of(problem: Problem, meetings: Iterable[Meeting], *, editable: bool = False) -> Axis:
    """It holds every bell and meeting and, in a grid that can be edited, every start that may be offered."""
    week = problem.week
    if not goes_by_clock(problem):
        return Axis(len(week.periods))
    periods = {*week.periods, *(period for day in week.days for period in week.periods_on(day))}
    spans = [(minute_of(period.start), minute_of(period.end)) for period in periods]
    spans += [(interval.start, interval.end) for interval in map(week.interval, meetings)]
    if editable:
        offered = {
            id(starts): starts for starts in map(problem.starts_of, problem.timetabled)
        }  # most share theirs
        minutes = {start.first_minute for starts in offered.values() for start in starts if start.minutes}
        spans += [(minute, minute) for minute in minutes]
    first = min(start for start, _end in spans) // MINUTES_IN_A_ROW * MINUTES_IN_A_ROW
    endless = Axis(0, first)
    return Axis(max(endless._between(*span).last for span in spans), first)
