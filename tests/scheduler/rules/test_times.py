from dataclasses import replace
from datetime import time

import pytest

from scheduler import rules
from scheduler.records import Availability, Group, Lecturer
from scheduler.week import Period
from tests.scheduler.building import MON, TUE, key, section, slots, term, week
from tests.scheduler.rules.judging import ALG, judge


def test_closed_periods():
    problem = term(
        section("ALG A", 3),
        section("BIO A"),
        week=week(closed=slots(MON, 2, 3)),
        rules=[rules.ClosedPeriods(weight=4)],
    )
    assert judge(problem, ("ALG A", MON, 1), ("BIO A", TUE, 2)) == (
        "No classes are held in closed periods.",
        [("ALG A on Monday at 08:00 uses a closed period.", 2)],
        8,
    )


def test_unavailable_times():
    problem = term(
        section("ALG A", 2, by="Ani Budi"),
        lecturers=[Lecturer(name="Ani", availability=Availability(unavailable=slots(MON, 2, 3)))],
        rules=[rules.UnavailableTimes(weight=3)],
    )
    assert judge(problem, ("ALG A", MON, 1)) == (
        "Each lecturer has no class at a time marked unavailable.",
        [("Ani is unavailable for ALG A on Monday at 09:00.", 1)],
        3,
    )


@pytest.mark.parametrize(
    ("per", "cost"),
    [
        ("lecturer", (1 + 10) + (40 + 10) * 3 * 2 * 5),
        ("section", 1 + 40 * 3 * 2 * 5),
    ],
)
def test_time_preferences(per, cost):
    rule = rules.TimePreferences(
        weight=10,
        per=per,
        lecturer_prefers=0.1,
        lecturer_avoids=4,
        students_avoid=3,
        discouraged=2,
        extra_factor=5,
        extra_times=slots(MON, 2),
    )
    problem = term(
        section("ALG A", 2, by="Ani Budi", groups="1A"),
        lecturers=[
            Lecturer(name="Ani", availability=Availability(preferred=slots(MON, 1), avoided=slots(MON, 2)))
        ],
        groups=[Group(name="1A", availability=Availability(avoided=slots(MON, 2)))],
        week=week(discouraged=slots(MON, 2)),
        rules=[rule],
    )
    assert judge(problem, ("ALG A", MON, 1))[1:] == (
        [
            ("Ani would rather not have ALG A on Monday at 08:00.", 1),
            ("1A would rather not have ALG A on Monday at 08:00.", 1),
            ("ALG A on Monday at 08:00 uses a discouraged period.", 1),
        ],
        cost,
    )


def test_avoid_times():
    rule = rules.AvoidTimes(sections=ALG, times=slots(MON, 1, 2, 4), weight=99)
    problem = term(section("ALG A", 2), section("BIO A"), rules=[rule])
    assert judge(problem, ("ALG A", MON, 2), ("BIO A", MON, 1)) == (
        "No classes of ALG are held on Monday at 08:00–10:00 and 11:00–12:00.",
        [("ALG A on Monday at 09:00 uses a time that it should keep out of.", 1)],
        99,
    )


def test_allowed_days():
    problem = term(
        section("ALG A", 2), section("BIO A"), rules=[rules.AllowedDays(sections=ALG, days=(TUE,), weight=2)]
    )
    assert judge(problem, ("ALG A", MON, 1), ("BIO A", MON, 1)) == (
        "Classes of ALG are held only on Tuesday.",
        [("ALG A is on Monday at 08:00, which is not one of its days.", 1)],
        2,
    )


def test_allowed_starts():
    problem = term(section("ALG A", 2, 1), rules=[rules.AllowedStarts(periods=(1, 3), length=2, weight=6)])
    assert judge(problem, ("ALG A", MON, 2), ("ALG A", TUE, 2, {"length": 1})) == (
        "2-period classes start only at 08:00 or 10:00.",
        [("ALG A starts on Monday at 09:00, which is not an allowed start.", 1)],
        6,
    )


def test_not_across_breaks():
    bells = (Period(time(8), time(9)), Period(time(9, 30), time(10)), Period(time(10, 31), time(11)))
    problem = term(
        section("ALG A", 2),
        section("BIO A", 2),
        week=replace(week(), periods=bells),
        rules=[rules.NotAcrossBreaks(minutes=30, weight=3)],
    )
    assert judge(problem, ("ALG A", MON, 2), ("BIO A", MON, 1)) == (
        "No classes run across a break of more than 30 minutes.",
        [("ALG A on Monday at 09:30 runs across a long break.", 1)],
        3,
    )


def test_starts_at():
    problem = term(
        section("ALG A", 2, 1),
        rules=[rules.StartsAt(section=key("ALG A"), day=MON, period=1, length=2, weight=9)],
    )
    assert judge(problem, ("ALG A", TUE, 1), ("ALG A", MON, 1, {"length": 1})) == (
        "ALG A meets on Monday at 08:00 for 2 periods.",
        [("ALG A does not meet on Monday at 08:00 for 2 periods.", 1)],
        9,
    )
    assert judge(problem, ("ALG A", MON, 1), ("ALG A", TUE, 1, {"length": 1}))[1] == []
    assert judge(problem)[1] == []


def test_allowed_times():
    rule = rules.AllowedTimes(sections=ALG, times=slots(MON, 1, 2), weight=2)
    sections = section("ALG A", 2), section("ALG B", 2), section("BIO A")
    places = ("ALG A", MON, 1), ("ALG B", MON, 2), ("BIO A", TUE, 1)
    assert judge(term(*sections, rules=[rule]), *places) == (
        "Classes of ALG are held only on Monday at 08:00–10:00.",
        [("ALG B on Monday at 09:00 is not at one of its times.", 1)],
        2,
    )
    assert judge(term(*sections, rules=[replace(rule, start_only=True)]), *places)[1] == []


@pytest.mark.parametrize(
    ("least", "most", "violation"),
    [
        (None, 1, ("Classes of ALG use 2 periods of those times, and the limit is 1.", 1)),
        (4, 4, ("Classes of ALG use 2 periods of those times, short of 4.", 2)),
    ],
)
def test_periods_used(least, most, violation):
    rule = rules.PeriodsUsed(sections=ALG, times=slots(MON, 1, 2, 3, 4), least=least, most=most, weight=1)
    problem = term(section("ALG A", 2), section("ALG B"), section("BIO A"), rules=[rule])
    assert judge(problem, ("ALG A", MON, 1), ("ALG B", MON, 2), ("BIO A", MON, 4))[1] == [violation]
