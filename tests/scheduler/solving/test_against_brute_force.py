"""The solver against every timetable there is, judged by the direct checks alone."""

import os
from itertools import count

import pytest

from scheduler import Status, check, solve
from tests.scheduler.random_terms import JUDGING_KINDS, every_timetable, tiny_term

TERMS_PER_RULE = int(os.environ.get("JADWAL_RANDOM_TERMS", "3"))
MINIMUMS = {"periods_used", "periods_per_day", "days_per_week", "teaching_loads"}


def terms_where_the_rule_matters(kind, weight, in_minutes):
    """Some timetables keep the rule under test and some do not, or they differ in its cost."""
    found = 0
    for seed in count():
        assert seed < 200 * TERMS_PER_RULE, f"{kind} never matters"
        problem = tiny_term(seed, kind, weight, in_minutes=in_minutes)
        timetables, rule = list(every_timetable(problem)), problem.rules[0]
        if len({sum(v.amount for v in rule.violations(one)) for one in timetables}) > 1:
            yield problem, [check(one) for one in timetables]
            if (found := found + 1) == TERMS_PER_RULE:
                return


@pytest.mark.parametrize("weight", [None, 3], ids=["required", "weighted"])
@pytest.mark.parametrize("in_minutes", [False, True], ids=["periods", "minutes"])
@pytest.mark.parametrize("kind", [*JUDGING_KINDS, "meeting_room"])
def test_the_solver_finds_what_brute_force_finds(kind, weight, in_minutes):
    for problem, reports in terms_where_the_rule_matters(kind, weight, in_minutes):
        result = solve(problem)

        if costs := [report.cost for report in reports if report.valid]:
            assert (result.status, result.cost, result.bound) == (Status.OPTIMAL, min(costs), min(costs))
            continue
        assert result.status is Status.IMPOSSIBLE
        assert result.explanation
        assert all(violation.shortfall for violation in result.report.broken)
        if not has_minimums(problem):
            partial = [check(one) for one in every_timetable(problem, partial=True)]
            best = min((len(report.unplaced), report.cost) for report in partial if not report.broken)
            assert (len(result.unplaced), result.cost, result.fewest_unplaced) == (*best, True)


def has_minimums(problem):
    return any(rule.required and rule.kind in MINIMUMS for rule in problem.rules)
