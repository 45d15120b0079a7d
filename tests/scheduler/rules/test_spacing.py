from scheduler import rules
from scheduler.selections import Sections
from tests.scheduler.building import MON, TUE, WED, section, term, week
from tests.scheduler.rules.judging import ALG, judge


def judge_week(rule):
    """ALG fills periods 1, 2 and 4 of Monday, and BIO period 1 of Tuesday and Wednesday."""
    problem = term(
        section("ALG A", 2, 1, by="Ani", groups="Year"),
        section("BIO A", 1, 1, by="Ani", groups="Year"),
        week=week(3),
        rules=[rule],
    )
    return judge(
        problem, ("ALG A", MON, 1), ("ALG A", MON, 4, {"length": 1}), ("BIO A", TUE, 1), ("BIO A", WED, 1)
    )


ALG_PAIR = "ALG A on Monday at 08:00 and ALG A on Monday at 11:00"


def test_days_apart():
    assert judge_week(rules.DaysApart(least=1, weight=2)) == (
        "Classes are at least 1 day apart, within each section.",
        [(f"{ALG_PAIR} are too few days apart.", 1)],
        2,
    )
    assert judge_week(rules.DaysApart(most=0, per="together", weight=2))[::2] == (
        "Classes are on the same day.",
        10,
    )


def test_periods_apart():
    assert judge_week(rules.PeriodsApart(most=0, weight=2)) == (
        "Classes are back to back when on the same day, within each section.",
        [(f"{ALG_PAIR} are too far apart.", 1)],
        2,
    )
    assert [judge_week(rules.PeriodsApart(least=least, weight=2))[2] for least in (1, 2)] == [0, 2]


def test_same_start():
    assert judge_week(rules.SameStart(weight=2)) == (
        "Classes start at the same time of day, within each section.",
        [(f"{ALG_PAIR} start at different times.", 1)],
        2,
    )
    assert judge_week(rules.SameStart(same_day=True, weight=2))[2] == 4


def test_day_span():
    assert judge_week(rules.DaySpan(limit=3, weight=2)) == (
        "Classes span at most 3 periods of a day, within each student group.",
        [(f"{ALG_PAIR} make the day too long.", 1)],
        2,
    )
    assert [judge_week(rules.DaySpan(limit=limit, weight=2))[2] for limit in (1, 4)] == [4, 0]


def test_rest_overnight():
    assert judge_week(rules.RestOvernight(least=2, weight=2)) == (
        "Classes leave at least 2 periods free from one day to the next, for each lecturer.",
        [("ALG A on Monday at 11:00 and BIO A on Tuesday at 08:00 leave too little rest.", 1)],
        2,
    )
    assert [
        judge_week(rules.RestOvernight(least=4, round_the_week=on, weight=1))[2] for on in (False, True)
    ] == [3, 4]


def test_in_order():
    bio = Sections(courses=("BIO",))
    assert judge_week(rules.InOrder(earlier=ALG, later=bio, weight=2)) == (
        "Classes of ALG end before classes of BIO start in the week.",
        [],
        0,
    )
    _, violations, cost = judge_week(rules.InOrder(earlier=bio, later=ALG, weight=2))
    assert (violations[0], cost) == (
        ("BIO A on Tuesday at 08:00 does not end before ALG A on Monday at 08:00.", 1),
        8,
    )
    assert judge_week(rules.InOrder(earlier=bio, later=ALG, same_day_only=True, weight=2))[2] == 0


def test_edge_of_day():
    assert judge_week(rules.EdgeOfDay(weight=2)) == (
        "Classes end their students' day.",
        [("ALG A on Monday at 08:00 is followed by ALG A on Monday at 11:00.", 1)],
        2,
    )
    assert judge_week(rules.EdgeOfDay(edge="first", role="lecturers", weight=2))[1] == [
        ("ALG A on Monday at 11:00 comes after ALG A on Monday at 08:00.", 1)
    ]
