"""A small term with something private in it, and ways to change and publish it."""

from dataclasses import replace
from datetime import date
from pathlib import Path

from apps.catalog.changes import touch_term
from apps.catalog.problems import create_term, problem_of
from apps.publishing.releases import publish
from scheduler import Timetable, load_example, read_timetable
from scheduler.records import Availability, Course, Group, Lecturer, Room, Section
from scheduler.week import Slot, Week, Weekday
from tests.planning.terms import PERIODS, SMALL, draft_of, meet

MON, TUE, WED, THU, FRI = tuple(Weekday)[:5]
BUDI = '<b>Budi & "Co"</b>'
ROOT = "/timetables/mathematics/spring/"

SPRING = replace(
    SMALL,
    name="Spring",
    description="Ask the dean in private",
    starts_on=date(2027, 3, 1),
    ends_on=date(2027, 4, 13),
    time_zone="Europe/London",
    week=Week(days=(MON, TUE, WED, THU, FRI), periods=PERIODS, closed=frozenset({Slot(FRI, 5)})),
    groups=(Group(name="First", year=1), Group(name="1A", parent="First"), Group(name="1B", parent="First")),
    lecturers=(
        Lecturer(
            name="Ani Núñez",
            email="ani@example.org",
            reason="Hospital on Fridays",
            availability=Availability(
                unavailable=frozenset({Slot(FRI, 1)}), avoided=frozenset({Slot(MON, 1)})
            ),
        ),
        Lecturer(name=BUDI, email="budi@example.org"),
        Lecturer(name="Citra", email="citra@example.org"),
    ),
    rooms=(Room(name="R1"), Room(name="R2", unavailable=frozenset({Slot(FRI, 2)}))),
    courses=(Course(code="ALG", name="Algebra"), Course(code="GEO", year=2)),
    sections=(
        Section(course="ALG", name="01", credits=4, lecturers=("Ani Núñez",), groups=("1A",)),
        Section(course="ALG", name="02", credits=2, lecturers=(BUDI,), groups=("1B",)),
        Section(course="GEO", name="01", credits=1, pool=(BUDI, "Citra")),
    ),
)
MEETINGS = ALG_MON, ALG_WED, ALG_02, GEO = (
    meet("ALG 01", MON, 1, 2, "Ani Núñez", room="R1"),
    meet("ALG 01", WED, 1, 2, "Ani Núñez", room="R1"),
    meet("ALG 02", MON, 2, 2, BUDI, room="R2"),
    meet("GEO 01", TUE, 3, 1, "Citra", room="R1"),
)
# The Monday class has moved past the Wednesday one.
MOVED = (replace(ALG_MON, day=THU), ALG_WED, ALG_02, GEO)


def draft_with(term, meetings=MEETINGS):
    return draft_of(term, Timetable(problem_of(term), tuple(meetings)))


def release_with(term, meetings=MEETINGS, **options):
    return publish(draft_with(term, meetings), None, **options).release


def release_of(department, problem, meetings=MEETINGS):
    return release_with(create_term(department, problem), meetings)


def release_itb(department):
    itb = load_example("itb")
    rows = (Path(__file__).parents[1] / "scheduler/data/itb-published.csv").read_bytes()
    return release_of(department, itb, read_timetable(itb, rows).meetings)


def edit(term, rows, **values):
    touch_term(term)
    assert rows.update(**values)


def told(changes):
    return [
        (
            change.section,
            change.kinds,
            change.before and str(change.before),
            change.after and str(change.after),
        )
        for change in changes
    ]
