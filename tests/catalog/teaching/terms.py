"""Terms to type into, and what they hold afterwards."""

from dataclasses import replace
from datetime import time

from apps.catalog.editing import save_record
from apps.catalog.teaching.sheet import Sheet
from scheduler.fields import SectionKey
from scheduler.problem import Problem
from scheduler.records import Course, Group, Lecturer, Programme, Room, Section
from scheduler.rules import USUAL_RULES, StartsAt
from scheduler.timetable import Meeting, Timetable
from scheduler.week import Period, Week, Weekday
from tests.catalog.full_term import SITI

WEEK = Week(
    days=tuple(Weekday)[:5], periods=tuple(Period(time(hour), time(hour, 50)) for hour in range(8, 14))
)
EMPTY = Problem(name="Empty", week=WEEK)
SMALL = Problem(
    name="Small",
    week=WEEK,
    programmes=(Programme(name="Pure"),),
    groups=(
        Group(name="Year 1"),
        Group(name="Lab; A", parent="Year 1", size=20),
        Group(name="Lab B", parent="Year 1", size=15),
    ),
    lecturers=(Lecturer(name="Budi", max_load=6), Lecturer(name="José", min_load=4), Lecturer(name=SITI)),
    rooms=(Room(name="L1", type="lab"),),
    courses=(
        Course(code="MA10", name="Topology"),
        Course(code="MA2", name="Algebra", programme="Pure", year=1),
    ),
    sections=(
        Section(course="MA10", name="A", credits=2, pool=("Budi", SITI), room_type="studio"),
        Section(course="MA2", name="A", credits=3, lecturers=("Budi",), groups=("Year 1",)),
        Section(course="MA2", name="B", credits=3, lecturers=(SITI,), groups=("Lab; A",)),
        Section(course="MA2", name="C", credits=4, groups=("Lab B",), size=9),
    ),
    rules=(*USUAL_RULES, StartsAt(section=SectionKey("MA2", "A"), day=Weekday.MONDAY, period=1, length=1)),
)


def large(sections, rules=0):
    """One lecturer for every two sections, and one course for every four."""
    made = tuple(
        Section(
            course=f"C{n // 4}",
            name="ABCD"[n % 4],
            credits=3,
            lecturers=(f"L{n // 2}",),
            groups=(f"G{n // 10}",),
        )
        for n in range(sections)
    )
    fixed = (
        StartsAt(section=made[n % sections].key, day=WEEK.days[n % 5], period=1 + n % 3) for n in range(rules)
    )
    return replace(
        EMPTY,
        name="Large",
        groups=tuple(Group(name=name, size=30) for name in {one.groups[0]: None for one in made}),
        lecturers=tuple(
            Lecturer(name=name, max_load=12) for name in {one.lecturers[0]: None for one in made}
        ),
        courses=tuple(
            Course(code=code, name=f"Course {code}") for code in {one.course: None for one in made}
        ),
        sections=made,
        rules=(*USUAL_RULES, *fixed),
    )


def large_timetable(sections, rules=0, moved=0):
    """A valid timetable for `large`, with rooms and fixed times. Up to ten are `moved` to a spare room."""
    week = replace(WEEK, periods=tuple(Period(time(hour), time(hour, 50)) for hour in range(7, 17)))
    plain = large(sections)
    rooms = tuple(Room(name=f"R{n}", seats=40) for n in range(len(plain.groups) + 1))
    meetings = [
        Meeting(
            section=section.key,
            day=week.days[(n + 2 * part) % 5],
            period=1 + 2 * (n % 10 // 5) + 5 * part,
            length=length,
            lecturers=section.lecturers,
            room=rooms[-1 if n < moved else n // 10].name,
        )
        for part, length in enumerate((2, 1))
        for n, section in enumerate(plain.sections)
    ]
    fixed = (StartsAt(section=one.section, day=one.day, period=one.period) for one in meetings[:rules])
    sections = tuple(replace(one, pattern=(2, 1)) for one in plain.sections)
    problem = replace(plain, week=week, rooms=rooms, sections=sections, rules=(*USUAL_RULES, *fixed))
    return Timetable(problem, tuple(meetings))


def rename(records, old, new):
    field = "code" if records.model._meta.model_name == "course" else "name"
    record = records.get(**{field: old})
    setattr(record, field, new)
    save_record(record, "Dewi")


def rows_of(term):
    return {str(row): row for row in Sheet(term).rows.values()}


def column_of(term, column):
    return {name: row.cells[column] for name, row in rows_of(term).items()}
