import pytest

from scheduler import Status, rules, solve
from scheduler.records import Availability, Lecturer
from scheduler.selections import Attendees
from tests.scheduler.building import MON, TUE, section, slots, term, week
from tests.scheduler.rules.judging import ALG, judge


def judge_ani(rule, **marks):
    """Ani has periods 2, 3 and 6 of Monday and period 2 of Tuesday. Budi has 1 and 2 of Monday."""
    problem = term(
        section("ALG A", 1, 1, by="Ani"),
        section("BIO A", 1, 1, by="Ani"),
        section("CHE A", 1, 1, by="Budi"),
        lecturers=[
            Lecturer(name="Ani", availability=Availability(unavailable=marks.pop("away", frozenset())))
        ],
        week=week(3, 6, **marks),
        rules=[rule],
    )
    ani = ("ALG A", MON, 2), ("ALG A", MON, 3), ("BIO A", MON, 6), ("BIO A", TUE, 2)
    return judge(problem, *ani, ("CHE A", MON, 1), ("CHE A", MON, 2))


def test_periods_per_day():
    assert judge_ani(rules.PeriodsPerDay(least=2, most=2, weight=3)) == (
        "Each lecturer has exactly 2 periods on a day with any.",
        [
            ("Ani has 3 periods on Monday, and the limit is 2.", 1),
            ("Ani has 1 period on Tuesday, short of 2.", 1),
        ],
        6,
    )
    daily = rules.PeriodsPerDay(
        who=Attendees(lecturers=("Ani",)), sections=ALG, least=1, every_day=True, weight=1
    )
    assert judge_ani(daily)[::2] == ("Ani has at least 1 period of classes of ALG every day.", 2)


def test_periods_in_a_row():
    assert judge_ani(rules.PeriodsInARow(sections=ALG, limit=1, weight=3)) == (
        "Each lecturer has at most 1 period of classes of ALG in a row.",
        [("Ani has 2 periods of classes of ALG in a row from Monday at 09:00, and the limit is 1.", 1)],
        3,
    )


def test_days_per_week():
    assert judge_ani(rules.DaysPerWeek(least=2, most=3, weight=3)) == (
        "Each lecturer has classes on between 2 and 3 days a week.",
        [("Budi has classes on 1 day, short of 2.", 1)],
        3,
    )
    assert judge_ani(rules.DaysPerWeek(most=0, times=slots(MON, 5, 6), weight=3))[1] == [
        ("Ani has classes on Monday at 12:00–14:00 on 1 day, and the limit is 0.", 1)
    ]


def test_gaps():
    rule = rules.Gaps(weight=3)
    assert judge_ani(rule) == (
        "Each lecturer has no gaps between classes.",
        [("Ani waits for 2 periods on Monday, and the limit is 0.", 2)],
        6,
    )
    assert judge_ani(rule, closed=slots(MON, 4), away=slots(MON, 5))[1] == []


def test_early_starts():
    assert judge_ani(rules.EarlyStarts(limit=1, each="week", weight=3)) == (
        "Each lecturer starts at most 1 period late over the whole week.",
        [("Ani starts 2 periods late on Monday and Tuesday, and the limit is 1.", 1)],
        3,
    )
    assert judge_ani(rules.EarlyStarts(limit=1, weight=3))[1] == []


def test_no_lone_classes():
    assert judge_ani(rules.NoLoneClasses(weight=2)) == (
        "Each lecturer has another class right before or after each class.",
        [
            ("Ani has no class right before or after BIO A on Monday at 13:00.", 1),
            ("Ani has no class right before or after BIO A on Tuesday at 09:00.", 1),
        ],
        4,
    )


@pytest.mark.parametrize("rule", [rules.PeriodsPerDay(least=1, every_day=True), rules.DaysPerWeek(least=2)])
def test_a_minimum_is_excused_as_far_as_a_missing_section_could_have_met_it(rule):
    nowhere = rules.AtOnce(sections=ALG, limit=0)
    result = solve(term(section("ALG A", by="Ani"), section("BIO A", by="Ani"), rules=[rule, nowhere]))
    assert (result.status, result.fewest_unplaced) == (Status.IMPOSSIBLE, True)
    assert [one.label for one in result.unplaced] == ["ALG A"]
    assert [violation.shortfall for violation in result.report.broken] == [True]
