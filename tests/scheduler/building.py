"""Short ways to write small terms and timetables."""

from dataclasses import replace
from datetime import time

from scheduler import Meeting, Problem, Timetable
from scheduler.fields import SectionKey
from scheduler.records import Course, Group, Lecturer, Section
from scheduler.week import Period, Slot, Week, Weekday

MON, TUE, WED, THU, FRI = list(Weekday)[:5]


def week(days=2, periods=4, **marks):
    """One-hour periods from 08:00."""
    bells = tuple(Period(time(8 + n), time(9 + n)) for n in range(periods))
    return Week(days=tuple(Weekday(n) for n in range(days)), periods=bells, **marks)


def slots(day, *periods):
    return frozenset(Slot(day, period) for period in periods)


def key(label):
    return SectionKey(*label.split())


def section(label, *pattern, by="", pool="", groups="", **more):
    course, name = label.split()
    return Section(
        course=course,
        name=name,
        credits=more.pop("credits", sum(pattern) or 1),
        pattern=pattern or (1,),
        lecturers=tuple(by.split()),
        pool=tuple(pool.split()),
        groups=tuple(groups.split()),
        **more,
    )


def timed(label, *minutes, **more):
    return replace(section(label, **more), pattern=(), minutes=minutes)


def term(*sections, rules=(), lecturers=(), groups=(), courses=(), **more):
    """Courses, lecturers and groups that the sections name are added where they are not given."""

    def completed(given, names, make, attribute="name"):
        known = [getattr(record, attribute) for record in given]
        return (*given, *(make(**{attribute: name}) for name in dict.fromkeys(names) if name not in known))

    return Problem(
        name="Test",
        week=more.pop("week", week()),
        sections=sections,
        courses=completed(courses, [s.course for s in sections], Course, "code"),
        lecturers=completed(lecturers, [n for s in sections for n in s.lecturers + s.pool], Lecturer),
        groups=completed(groups, [n for s in sections for n in s.groups], Group),
        rules=tuple(rules),
        **more,
    )


def timetable(problem, *places):
    """Each place is (section, day, period), then optionally a dict of length, room or lecturers.

    A meeting in minutes has a time such as "07:30" for its period.
    """
    meetings = []
    for label, day, period, *more in places:
        record = problem.section_keyed[key(label)]
        if isinstance(period, str):
            when = {"starts_at": time.fromisoformat(period), "minutes": record.minutes[0]}
        else:
            when = {"period": period, "length": record.pattern[0]}
        details = {**when, "lecturers": record.lecturers, **(more[0] if more else {})}
        meetings.append(Meeting(section=record.key, day=day, **details))
    return Timetable(problem, tuple(meetings))
