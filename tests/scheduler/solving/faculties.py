"""Seeded faculties with the rules of curriculum timetabling, too hard for HiGHS's glance."""

import random

from scheduler.formats.itc import read_ctt
from scheduler.records import Room
from scheduler.rules import starting_rules
from scheduler.week import UsualStarts, time_at
from tests.scheduler.building import term, timed, week


def instance(courses, rooms, curricula, days, periods):
    """Courses are (teacher, lectures, least days, students), rooms are seats, curricula list courses."""
    lines = [
        "Name: Generated",
        f"Courses: {len(courses)}",
        f"Rooms: {len(rooms)}",
        f"Days: {days}",
        f"Periods_per_day: {periods}",
        f"Curricula: {len(curricula)}",
        "Constraints: 0",
        "COURSES:",
        *(
            f"c{n} t{teacher} {lectures} {least} {size}"
            for n, (teacher, lectures, least, size) in enumerate(courses)
        ),
        "ROOMS:",
        *(f"r{n} {seats}" for n, seats in enumerate(rooms)),
        "CURRICULA:",
        *(f"q{n} {len(some)} {' '.join(f'c{c}' for c in some)}" for n, some in enumerate(curricula)),
        "UNAVAILABILITY_CONSTRAINTS:",
        "END.",
    ]
    return read_ctt("\n".join(lines).encode())


def faculty(courses=60, curricula=25):
    rng = random.Random(1)
    return instance(
        [(rng.randrange(courses * 2 // 3), 3, 3, rng.randrange(20, 100)) for _ in range(courses)],
        [60, 80, 100, 100, 100] * (courses // 30),
        [rng.sample(range(courses), 4) for _ in range(curricula)],
        days=5,
        periods=5,
    )


def department(classes=6, courses=7):
    """Classes of students with courses of 100 and 150 minutes, and a start every 20 minutes."""
    starts = UsualStarts(times=tuple(map(time_at, range(8 * 60, 16 * 60, 20))))
    days = week(days=5, periods=10, usual_starts=(starts,))
    sections = [
        timed(
            f"C{n} {group}",
            100 + n % 2 * 50,
            by=f"L{n}-{group // 2}",
            groups=f"G{group}",
            size=20 + 5 * group,
        )
        for group in range(classes)
        for n in range(courses)
    ]
    rooms = tuple(Room(name=f"R{n}", seats=25 + 10 * n) for n in range(classes))
    return term(*sections, week=days, rooms=rooms, credit_minutes=50, rules=starting_rules(days))
