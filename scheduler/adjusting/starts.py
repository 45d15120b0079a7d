"""Where a meeting of a given length would be if it began at a given time."""

from scheduler.timetable import Meeting
from scheduler.week import LAST_MINUTE, Slot, Start, Week, Weekday


def start_from(week: Week, day: Weekday, minute: int, duration: int, *, in_minutes: bool) -> Start | None:
    """None if it would not end on that day or, for a meeting in periods, if no bell rings then."""
    if in_minutes:
        return week.start_at(day, minute, duration) if minute + duration <= LAST_MINUTE else None
    bells = [period.start for period in week.intervals_on(day)]
    if minute not in bells or bells.index(minute) + duration > len(bells):
        return None
    return Start(duration, Slot(day, bells.index(minute) + 1))


def start_with(meeting: Meeting, other: Start, week: Week) -> Start | None:
    """The meeting keeps its own length, and begins when the other does."""
    hours = week.interval(other)
    return start_from(week, hours.day, hours.start, meeting.duration, in_minutes=bool(meeting.minutes))


def within_the_day(start: Start, week: Week) -> bool:
    """Between its day's first bell and its last."""
    hours, periods = week.interval(start), week.intervals_on(start.slot.day)
    return periods[0].start <= hours.start and hours.end <= periods[-1].end
