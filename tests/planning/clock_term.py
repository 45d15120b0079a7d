"""A small term in minutes, with a joint class, a thesis, a class in periods and a day with its own bells."""

from datetime import date, time

from scheduler import Meeting, Problem, Timetable
from scheduler.fields import SectionKey
from scheduler.records import Course, Group, Lecturer, Listing, Room, Section
from scheduler.rules import USUAL_RULES
from scheduler.week import DayBells, Period, Slot, UsualStarts, Week, Weekday, read_clock
from tests.planning.terms import meet

MONDAY, FRIDAY = Weekday.MONDAY, Weekday.FRIDAY


def bells(*spans):
    return tuple(Period(*map(read_clock, span.split("-"))) for span in spans)


CLOCKED = Problem(
    name="By the clock",
    starts_on=date(2027, 3, 1),
    ends_on=date(2027, 3, 7),
    week=Week(
        days=(MONDAY, FRIDAY),
        periods=bells("07:00-08:00", "08:00-09:00", "09:00-10:00", "10:00-11:00", "11:00-12:00"),
        day_bells=(DayBells(days=(FRIDAY,), periods=bells("07:30-08:15", "08:15-09:00", "10:15-11:00")),),
        usual_starts=(UsualStarts(times=(time(7, 30), time(9, 20))),),
        closed=frozenset({Slot(FRIDAY, 3)}),
    ),
    groups=(Group(name="1A", year=1),),
    lecturers=(Lecturer(name="Ani"), Lecturer(name="Budi")),
    rooms=(Room(name="R1"), Room(name="R2")),
    courses=(
        Course(code="ALG", name="Algebra"),
        Course(code="GEO"),
        Course(code="LAB"),
        Course(code="THE", name="Thesis"),
    ),
    sections=(
        Section(
            course="ALG",
            name="A",
            credits=2,
            minutes=(100,),
            lecturers=("Ani",),
            groups=("1A",),
            also_listed_as=(Listing("MAT", "B", "Matrices"),),
        ),
        Section(course="GEO", name="A", credits=3, minutes=(150,), lecturers=("Ani",), groups=("1A",)),
        Section(course="LAB", name="A", credits=1, pattern=(1,), lecturers=("Budi",)),
        Section(course="THE", name="A", credits=6, needs_time=False, groups=("1A",)),
    ),
    rules=USUAL_RULES,
)


def meet_at(label, day, start, minutes, *lecturers, room=None):
    key, starts_at = SectionKey(*label.split()), read_clock(start)
    return Meeting(section=key, day=day, starts_at=starts_at, minutes=minutes, lecturers=lecturers, room=room)


# The first two share the period from 09:00, and do not overlap.
ON_THE_CLOCK = Timetable(
    CLOCKED,
    (
        meet_at("ALG A", MONDAY, "07:30", 100, "Ani", room="R1"),
        meet_at("GEO A", MONDAY, "09:11", 150, "Ani", room="R1"),
        meet("LAB A", FRIDAY, 2, 1, "Budi", room="R2"),
    ),
)


def hours_in(timetable):
    intervals = map(timetable.problem.week.interval, timetable.meetings)
    return [f"{interval.day.english} {interval.hours}" for interval in intervals]
