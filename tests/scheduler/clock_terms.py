"""Short ways to write small terms and timetables in minutes."""

from scheduler import Meeting, Timetable
from scheduler.week import UsualStarts, read_clock
from tests.scheduler.building import key, week


def starting_at(times, days=2, periods=10, **marks):
    """A week of one-hour periods from 08:00, whose classes may start at these times."""
    starts = UsualStarts(times=tuple(map(read_clock, times.split())))
    return week(days, periods, usual_starts=(starts,), **marks)


def by_clock(problem, *places):
    """Each place is (section, day, time), then optionally a room."""
    meetings = []
    for label, day, time, *room in places:
        record = problem.section_keyed[key(label)]
        meetings.append(
            Meeting(
                section=record.key,
                day=day,
                starts_at=read_clock(time),
                minutes=record.minutes[0],
                lecturers=record.lecturers,
                room=room[0] if room else None,
            )
        )
    return Timetable(problem, tuple(meetings))
