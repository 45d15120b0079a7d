import pytest

from scheduler import rules
from scheduler.records import Lecturer
from scheduler.selections import Lecturers
from tests.scheduler.building import MON, TUE, section, term
from tests.scheduler.rules.judging import judge


def busy_term(rule, **wishes):
    """Ani has two classes on Monday, one straight after the other, and one on Tuesday."""
    problem = term(
        section("ALG A", 2, by="Ani"),
        section("BIO A", 1, 1, by="Ani", credits=1.5),
        section("CHE A", by="Budi"),
        lecturers=[Lecturer(name="Ani", **wishes)],
        rules=[rule],
    )
    return judge(problem, ("ALG A", MON, 1), ("BIO A", MON, 3), ("BIO A", TUE, 1), ("CHE A", MON, 4))


def test_classes_per_day():
    assert busy_term(rules.ClassesPerDay(limit=1, weight=60)) == (
        "Each lecturer has at most 1 class a day.",
        [("Ani has 2 classes on Monday, and the limit is 1.", 1)],
        60,
    )


def test_no_adjacent_classes():
    assert busy_term(rules.NoAdjacentClasses(weight=40)) == (
        "Each lecturer has no two classes in adjacent periods.",
        [("Ani goes straight from ALG A to BIO A on Monday at 10:00.", 1)],
        40,
    )


def test_free_days():
    assert busy_term(rules.FreeDays(weight=5)) == (
        "Each lecturer has at least 1 free day a week.",
        [("Ani has no free day.", 1)],
        5,
    )


def test_requested_free_day():
    assert busy_term(rules.RequestedFreeDay(weight=5), wants_free_day=True)[1:] == (
        [("Ani has no free day.", 1)],
        5,
    )
    assert busy_term(rules.RequestedFreeDay(weight=5))[1:] == ([], 0)


def test_requested_daily_limit():
    rule = rules.RequestedDailyLimit(who=Lecturers(lecturers=("Ani", "Budi")), weight=5)
    assert busy_term(rule, daily_limit=1) == (
        "Each of Ani and Budi has no more classes a day than they asked for.",
        [("Ani has 2 classes on Monday, and the limit is 1.", 1)],
        5,
    )
    assert busy_term(rule)[1:] == ([], 0)


@pytest.mark.parametrize(
    ("measure", "loads", "violation"),
    [
        ("credits", {"max_load": 2}, ("Ani has a load of 3.5, over 2 credits.", 2)),
        ("periods", {"max_load": 3}, ("Ani has a load of 4, over 3 periods.", 1)),
        ("sections", {"min_load": 5}, ("Ani has a load of 2, short of 5 sections.", 3)),
    ],
)
def test_teaching_loads(measure, loads, violation):
    assert busy_term(rules.TeachingLoads(measure=measure, weight=2), **loads)[1:] == (
        [violation],
        2 * violation[1],
    )
