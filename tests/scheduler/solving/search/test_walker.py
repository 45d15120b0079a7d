"""The search's running totals against the direct check, after any sequence of moves."""

import os
import random
from dataclasses import replace

import pytest

from scheduler import check
from scheduler.rules.internal import DiffersFrom
from scheduler.solving.domains import Domains
from scheduler.solving.model import primitives_of
from scheduler.solving.search import layout
from scheduler.solving.search.encoding import Encoding
from scheduler.solving.search.general import layout as general
from scheduler.solving.search.general.encoding import GeneralEncoding
from scheduler.solving.search.kernels import encoding_for
from scheduler.solving.search.walker import Walker
from tests.scheduler.random_terms import (
    JUDGING_KINDS,
    by_the_clock,
    random_catalog,
    random_week,
    with_random_rules,
)

TERMS_PER_RULE = int(os.environ.get("JADWAL_RANDOM_TERMS", "3"))
EVERY_MOVE = {
    Encoding: dict.fromkeys(range(layout.CHANGE_LECTURER + 1), 1),
    GeneralEncoding: dict.fromkeys(range(general.CHANGE_LECTURER + 1), 1),
}


def random_term(rng, kind, weight, in_minutes=False):
    # Five days of thirteen periods, and seventy rooms, each need a second word.
    week = random_week(rng, *rng.choice([(2, 4), (3, 4), (3, 6), (5, 13)]))
    patterns = rng.choice([[(1,), (1, 1), (1, 1, 1)], [(1,), (2,), (1, 1), (2, 1), (3,), (2, 2)]])
    rooms = rng.choice([2, 3, 4, 70] if "room" in kind else [0, 0, 3])
    catalog = random_catalog(rng, week, rng.choice([3, 5, 6]), rooms, patterns)
    if in_minutes:
        catalog = by_the_clock(rng, catalog, starts=9)
    return with_random_rules(rng, catalog, kind, weight, 3)


def start(problem, seed):
    primitives = primitives_of(problem)
    domains = Domains(problem, primitives)
    encoding = encoding_for(domains, primitives)(domains, primitives)
    walker = Walker(encoding, seed)
    walker.set_mix(EVERY_MOVE[type(encoding)])
    return walker, encoding.numbering


def assert_agrees(find, numbering):
    report = check(numbering.timetable(find.placements))
    assert (find.cost, bool(find.faults)) == (report.cost, not report.valid), report.broken
    return report


@pytest.mark.parametrize("weight", [None, 3], ids=["required", "weighted"])
@pytest.mark.parametrize("in_minutes", [False, True], ids=["periods", "minutes"])
@pytest.mark.parametrize("kind", [*JUDGING_KINDS, "meeting_room"])
def test_the_running_cost_is_the_checked_cost(kind, weight, in_minutes):
    rng, terms = random.Random(f"{kind} {weight}"), 0
    for seed in range(100 * TERMS_PER_RULE):
        if not (problem := random_term(rng, kind, weight, in_minutes)):
            continue
        walker, numbering = start(problem, seed)
        verdicts = set()
        for _ in range(12):
            walker.ledger.coolness, walker.ledger.feels_variety = rng.choice([0, 0, 0.3]), rng.random() < 0.5
            walker.walk(rng.choice([3, 40, 400]))
            if not walker.ledger.unplaced:
                report = assert_agrees(walker.current, numbering)
                verdicts.add((report.outcomes[0].deviation, report.outcomes[0].cost))
        # A weighted rule has been tested only if its cost went up or down along the way.
        terms += len(verdicts) > (weight is not None)
        if terms == TERMS_PER_RULE:
            return
    pytest.fail(f"{kind} never matters")


def test_the_likeness_to_another_timetable_is_counted_as_it_is_checked():
    problem = replace(random_term(random.Random(2), "no_clashes", 3), rules=())
    walker, numbering = start(problem, 1)
    walker.walk(400)
    earlier = frozenset(numbering.timetable(walker.current.placements).meetings)
    walker, numbering = start(replace(problem, rules=(DiffersFrom(meetings=earlier, most=0, weight=3),)), 2)
    walker.walk(400)
    costs = set()
    for _ in range(100):
        walker.ledger.coolness = 0
        walker.walk(20)
        costs.add(assert_agrees(walker.current, numbering).cost)
    assert len(costs) > 1


@pytest.mark.parametrize("in_minutes", [False, True], ids=["periods", "minutes"])
def test_the_best_is_remembered_and_can_be_gone_back_to(in_minutes):
    problem = random_term(random.Random(1), "time_preferences", 3, in_minutes)
    problem = replace(
        problem, rules=tuple(replace(rule, weight=2) for rule in problem.rules if rule.weighable)
    )
    walker, numbering = start(problem, 1)
    costs = []
    for _ in range(300):
        walker.walk(1)
        costs += [] if walker.faults else [walker.current.cost_of_times]
    best = walker.best
    assert best.cost_of_times == min(costs) < max(costs)

    timetable = assert_agrees(best, numbering).timetable
    walker.go_to(numbering.placements(timetable, layout.ANY_ROOM))
    assert (walker.current.cost, numbering.timetable(walker.current.placements)) == (best.cost, timetable)
