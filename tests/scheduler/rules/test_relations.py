from dataclasses import replace

import pytest

from scheduler import rules
from tests.scheduler.building import MON, TUE, WED, key, section, slots, term, week
from tests.scheduler.rules.judging import judge


def test_different_days():
    problem = term(section("ALG A", 1, 1, 1), section("ALG B"), rules=[rules.DifferentDays(weight=4)])
    assert judge(problem, ("ALG A", MON, 1), ("ALG A", MON, 3), ("ALG A", TUE, 1), ("ALG B", MON, 2)) == (
        "Each section meets at most once a day.",
        [("ALG A meets 2 times on Monday.", 1)],
        4,
    )


def test_in_step():
    problem = term(
        section("ALG A", 1, 1), section("ALG B", 1, 1), section("BIO A"), rules=[rules.InStep(weight=3)]
    )
    places = [("ALG A", MON, 1), ("ALG A", TUE, 1), ("ALG B", MON, 1), ("ALG B", TUE, 2), ("BIO A", MON, 4)]
    assert judge(problem, *places) == (
        "Sections meet at the same times, within each course.",
        [("ALG A and ALG B do not meet at the same times.", 1)],
        3,
    )


def test_back_to_back():
    rule = rules.BackToBack(first=key("ALG A"), second=key("ALG B"), weight=2)
    either = term(section("ALG A", 2), section("ALG B"), rules=[rule])
    ordered = replace(either, rules=(replace(rule, ordered=True),))
    assert judge(either, ("ALG A", MON, 2), ("ALG B", MON, 1))[1] == []
    assert judge(either, ("ALG A", MON, 1), ("ALG B", TUE, 3))[1] == [
        ("ALG A on Monday at 08:00 is not next to ALG B.", 1)
    ]
    assert judge(ordered, ("ALG A", MON, 2), ("ALG B", MON, 1)) == (
        "ALG B follows ALG A straight away.",
        [("ALG A on Monday at 09:00 is not followed by ALG B.", 1)],
        2,
    )


def test_different_days_across_sections():
    rule = rules.DifferentDays(per="course", limit=2, weight=2)
    problem = term(section("ALG A", 1, 1), section("ALG B"), section("BIO A"), rules=[rule])
    assert judge(problem, ("ALG A", MON, 1), ("ALG A", MON, 2), ("ALG B", MON, 1), ("BIO A", MON, 1)) == (
        "At most 2 classes a day among the classes, within each course.",
        [("ALG A and ALG B meet 3 times on Monday.", 1)],
        2,
    )


@pytest.mark.parametrize(("across_closed", "cost"), [(False, 1), (True, 0)])
def test_back_to_back_may_bridge_a_closed_period(across_closed, cost):
    rule = rules.BackToBack(first=key("ALG A"), second=key("BIO A"), across_closed=across_closed, weight=1)
    problem = term(section("ALG A"), section("BIO A"), week=week(closed=slots(MON, 2)), rules=[rule])
    assert judge(problem, ("ALG A", MON, 1), ("BIO A", MON, 3))[2] == cost
    assert judge(problem, ("ALG A", MON, 1), ("BIO A", MON, 4))[2] == 1


def test_spread_over_days():
    rule = rules.SpreadOverDays(days=3, weight=5)
    problem = term(
        section("ALG A", 1, 1), section("BIO A", 1, 1, 1), section("CHE A"), week=week(3), rules=[rule]
    )
    spread = [("BIO A", day, 1) for day in (MON, TUE, WED)]
    assert judge(problem, ("ALG A", MON, 1), ("ALG A", MON, 2), *spread) == (
        "Each section meets on at least 3 days.",
        [("ALG A meets on 1 day, short of 3.", 2)],
        10,
    )


def test_one_block():
    rule = rules.OneBlock(per="course", weight=2)
    problem = term(*map(section, ["ALG A", "ALG B", "BIO A"]), week=week(closed=slots(MON, 2)), rules=[rule])
    assert judge(problem, ("ALG A", MON, 1), ("ALG B", MON, 4), ("BIO A", MON, 3)) == (
        "Classes form one block on any day, within each course.",
        [("ALG A and ALG B do not form one block on Monday.", 1)],
        2,
    )
