"""Small terms and drafts for the tests of planning."""

import random
from datetime import time
from itertools import combinations

from apps.planning.models import Run, State
from apps.planning.runs import claim_run, end_run, start_run
from scheduler import Meeting, Problem, Timetable, check
from scheduler.fields import SectionKey
from scheduler.formats.timetable_file import timetable_to_rows
from scheduler.records import Availability, Course, Group, Lecturer, Room, Section
from scheduler.rules import NoClashes
from scheduler.week import Period, Slot, Week, Weekday

MONDAY, TUESDAY = Weekday.MONDAY, Weekday.TUESDAY
PERIODS = tuple(Period(time(hour), time(hour, 50)) for hour in range(7, 12))

SMALL = Problem(
    name="Small term",
    week=Week(days=(MONDAY, TUESDAY), periods=PERIODS, closed=frozenset({Slot(TUESDAY, 5)})),
    groups=(Group(name="First", year=1), Group(name="1A", parent="First"), Group(name="1B", parent="First")),
    lecturers=(
        Lecturer(
            name="Ani",
            availability=Availability(
                preferred=frozenset({Slot(MONDAY, 1)}), avoided=frozenset({Slot(MONDAY, 2)})
            ),
            wants_free_day=True,
        ),
        Lecturer(name="Budi <b>&", daily_limit=1),
    ),
    rooms=(Room(name="R10"), Room(name="R2")),
    courses=(Course(code="ALG", name="Algebra"), Course(code="GEO", year=2)),
    sections=(
        Section(course="ALG", name="A", credits=2, lecturers=("Ani",), groups=("1A",)),
        Section(course="ALG", name="B", credits=2, lecturers=("Budi <b>&",), groups=("1B",)),
        Section(course="GEO", name="A", credits=1, lecturers=("Ani",)),
    ),
)


def meet(label, day, period, length, *lecturers, room=None):
    key = SectionKey(*label.split())
    return Meeting(section=key, day=day, period=period, length=length, lecturers=lecturers, room=room)


# It costs 231: Ani's preferred and avoided periods 1 and 100, three others 10 each, her free day 100.
PLACED = Timetable(
    SMALL,
    (
        meet("ALG A", MONDAY, 1, 2, "Ani", room="R2"),
        meet("ALG B", MONDAY, 2, 2, "Budi <b>&", room="R10"),
        meet("GEO A", TUESDAY, 1, 1, "Ani", room="R2"),
    ),
)


def endless_problem():
    """Colouring a dense random graph with too few colours: any answer is complete, and proof is hopeless."""
    chance = random.Random(1)
    pairs = [pair for pair in combinations(range(60), 2) if chance.random() < 0.4]
    return Problem(
        name="Endless",
        week=Week(days=(MONDAY,), periods=PERIODS[:4]),
        lecturers=tuple(Lecturer(name=f"L{a}-{b}") for a, b in pairs),
        courses=(Course(code="C"),),
        sections=tuple(
            Section(
                course="C",
                name=str(n),
                credits=1,
                lecturers=tuple(f"L{a}-{b}" for a, b in pairs if n in (a, b)),
            )
            for n in range(60)
        ),
        rules=(NoClashes(weight=1),),
    )


def running(term, timetable=None, **fields):
    """A run as a worker leaves it between two heartbeats."""
    run = claim_run(start_run(term).pk)
    if timetable:
        rows, cost = timetable_to_rows(timetable), check(timetable).cost
        fields |= {"meetings": rows, "cost": cost, "unplaced": len(timetable.unplaced)}
    Run.objects.filter(pk=run.pk).update(**fields)
    run.refresh_from_db()
    return run


def draft_of(term, timetable, proof=None, state=State.FINISHED, **fields):
    run = running(term, timetable, **fields)
    end_run(run, state, proof=proof)
    return run.draft
