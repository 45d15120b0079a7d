from dataclasses import replace
from datetime import time
from itertools import combinations, count
from random import Random

import pytest

from scheduler import InputError, Options, SolverError, Timetable, check, load_example, write_term
from scheduler.flexibility import trials
from scheduler.flexibility.drawing import Deck, settle_plan, with_only
from scheduler.flexibility.plans import Draw, Plan, Row, Study
from scheduler.flexibility.trials import run_trials
from scheduler.records import Course, Lecturer, Programme
from scheduler.rules import (
    KINDS,
    BackToBack,
    ClosedPeriods,
    DaysPerWeek,
    HeldAt,
    NoClashes,
    StartsAt,
    TeachingLoads,
    TimePreferences,
)
from scheduler.solving.completing import complete
from scheduler.solving.model import Model
from scheduler.solving.search import cache
from tests.scheduler.building import MON, TUE, key, section, slots, term, timed, week
from tests.scheduler.clock_terms import starting_at
from tests.scheduler.random_terms import every_timetable, tiny_term
from tests.scheduler.test_cli import jadwal  # noqa: F401


def booking(label, day, period, **more):
    return StartsAt(section=key(label), day=day, period=period, **more)


def bookings_of(problem):
    return [rule for rule in problem.rules if isinstance(rule, StartsAt)]


def study(problem, **plan):
    *_, last = run_trials(problem, Plan(**plan))
    return last


# One lecturer teaches all three. The first two bookings clash, though one of them is only a wish.
CLASHING = term(
    *(section(f"C {name}", by="Ani") for name in "ABC"),
    week=week(closed=slots(TUE, 1, 2, 3, 4)),
    rules=[
        NoClashes(),
        ClosedPeriods(),
        TimePreferences(weight=1),
        booking("C A", MON, 1),
        booking("C B", MON, 1, weight=5),
        booking("C C", MON, 2),
        booking("C C", MON, 3, enabled=False),
    ],
)
OVERFULL = replace(CLASHING, week=week(days=1, periods=2))


@pytest.mark.parametrize("draw", Draw)
def test_a_trial_is_conflicting_exactly_when_its_bookings_clash(draw):
    def expected(kept):
        dealt = (Deck(CLASHING).deal(kept, draw, Random(f"7 {kept} {number}")) for number in range(8))
        placed = sum(len({(one.day, one.period) for one in bookings_of(each)}) == kept for each in dealt)
        return Row(kept, placed=placed, conflicting=8 - placed)

    found = study(CLASHING, trials=8, seed=7, draw=draw)

    assert found == Study(rows=tuple(map(expected, range(4))), possible=True)
    assert 0 < found.rows[2].placed < 8


@pytest.mark.parametrize("draw", Draw)
def test_each_deal_shuffles_the_sections_and_requires_its_bookings(draw):
    problem = load_example("syiah-kuala")
    deck = Deck(problem)
    first, again, other = (deck.deal(10, draw, Random(seed)) for seed in (1, 1, 2))

    assert first == again
    assert problem.sections != first.sections != other.sections
    assert sorted(first.section_keyed) == sorted(problem.section_keyed)
    assert set(bookings_of(first)) != set(bookings_of(other))
    assert len({one.section for one in bookings_of(first) if one.required}) == 10
    assert (set(bookings_of(first)) < set(problem.rules)) == (draw is Draw.OWN)


def test_random_bookings_avoid_closed_periods_and_wishes_are_dropped():
    dealt = [Deck(CLASHING).deal(3, Draw.RANDOM, Random(seed)) for seed in range(20)]

    assert {(one.day, one.period) for each in dealt for one in bookings_of(each)} == slots(MON, 1, 2, 3, 4)
    assert {each.rules[:-3] for each in dealt} == {(NoClashes(), ClosedPeriods())}


def test_syiah_kuala_is_placed_with_any_of_its_bookings():
    rows = tuple(Row(kept, placed=2) for kept in (0, 10, 20, 30))
    assert study(load_example("syiah-kuala"), trials=2, trial_time_limit=300) == Study(
        rows=rows, possible=True
    )


@pytest.mark.parametrize("draw", Draw)
@pytest.mark.parametrize("closed", [slots(MON), slots(MON, 1, 2)])
def test_an_impossible_term_is_not_blamed_on_its_bookings(draw, closed):
    problem = replace(OVERFULL, week=week(days=1, periods=2, closed=closed), rules=OVERFULL.rules[:-1])

    found = study(problem, bookings=(2,), draw=draw)

    assert found == Study(rows=(Row(2),), possible=False)
    assert "the bookings are not the cause" in found.caution


def test_trials_that_run_out_of_time_are_counted_apart(monkeypatch):
    plan = {"trials": 2, "bookings": (0, 3), "trial_time_limit": 1e-9}
    rows = (Row(0, out_of_time=2), Row(3, out_of_time=2))
    assert study(CLASHING, **plan) == Study(rows=rows, possible=True)

    monkeypatch.setattr(trials, "_FIRST_SOLVE_SECONDS", 0)
    unsettled = study(CLASHING, **plan)
    assert unsettled == Study(rows=rows, possible=None)
    assert "may not be the cause" in unsettled.caution


@pytest.mark.parametrize("patience", range(6, 10))
def test_stopping_keeps_whole_trials_and_counts_none_as_out_of_time(patience):
    asked = count()
    *_, found = run_trials(CLASHING, Plan(bookings=(0, 1)), lambda: next(asked) > patience)

    first, second = found.rows
    assert found.trials == first.placed + second.placed < 200
    assert first.placed - second.placed in (0, 1)


def test_a_timetable_that_fails_the_direct_check_is_never_counted(monkeypatch):
    real = Model.timetable

    def all_at_once(model, values):
        return Timetable(model.problem, tuple(replace(one, period=1) for one in real(model, values).meetings))

    monkeypatch.setattr(cache, "is_compiled", lambda kernel="": False)
    assert complete(Deck(CLASHING).unbooked, Options()).report.valid
    monkeypatch.setattr(Model, "timetable", all_at_once)
    with pytest.raises(SolverError, match="breaks a required rule"):
        complete(Deck(CLASHING).unbooked, Options())


TWO_PROGRAMMES = term(
    section("M A", by="Ani"),
    section("P A", by="Ani"),
    programmes=tuple(Programme(name=name) for name in ("Maths", "Physics", "Empty")),
    courses=[Course(code="M", programme="Maths"), Course(code="P", programme="Physics")],
    lecturers=[Lecturer(name="Ani", min_load=2)],
    rules=[
        TeachingLoads(),
        DaysPerWeek(least=2, most=2),
        BackToBack(first=key("M A"), second=key("P A")),
        booking("M A", MON, 1),
        booking("P A", TUE, 1),
    ],
)


def test_a_programme_is_studied_without_the_others_sections_bookings_or_minimums():
    deck = Deck(TWO_PROGRAMMES, "Maths")

    assert (list(deck.unbooked.section_keyed), deck.own_bookings) == ([key("M A")], [booking("M A", MON, 1)])
    assert deck.unbooked.rules == (TeachingLoads(), DaysPerWeek(most=2))
    assert study(TWO_PROGRAMMES, programme="Maths", trials=1).rows == (Row(0, placed=1), Row(1, placed=1))


def test_bookings_of_a_term_in_minutes_go_by_the_clock():
    early = HeldAt(section=key("ALG A"), day=MON, time=time(8, 10))
    sections = [timed("ALG A", 100, by="Ani"), timed("BIO A", 100, by="Ani")]
    thesis = replace(timed("THE A"), needs_time=False)
    problem = term(*sections, thesis, week=starting_at("10:00", days=1), rules=[NoClashes(), early])
    deck = Deck(problem)

    *_, study = run_trials(problem, Plan(trials=2, bookings=(0, 1), trial_time_limit=60))
    dealt = {rule for seed in range(20) for rule in deck.deal(2, Draw.RANDOM, Random(seed)).rules[1:]}

    assert (deck.own_bookings, deck.most_bookings(Draw.RANDOM)) == ([early], 2)
    assert study == Study(rows=(Row(0, placed=2), Row(1, placed=2)), possible=True)
    assert sorted(rule.sentence(problem) for rule in dealt) == [
        "ALG A meets on Monday at 08:10 for 100 minutes.",
        "ALG A meets on Monday at 10:00 for 100 minutes.",
        "BIO A meets on Monday at 10:00 for 100 minutes.",
    ]


@pytest.mark.parametrize("kind", KINDS)
def test_a_timetable_that_keeps_a_rule_keeps_it_for_some_sections_alone(kind):
    for seed in range(34 if kind in ("in_step", "one_block", "gaps", "waiting", "few_days") else 4):
        whole = tiny_term(seed, kind, None, most_timetables=80, in_minutes=seed % 4 == 3)
        whole = replace(whole, rules=whole.rules[:1])
        valid = [one for one in every_timetable(whole) if check(one).valid]
        for sections in combinations(whole.sections, len(whole.sections) - 1):
            part = with_only(sections, whole)
            assert all(check(Timetable(part, tuple(one.meetings_in(sections)))).valid for one in valid), seed


@pytest.mark.parametrize(
    ("plan", "message"),
    [
        (Plan(trials=0), "trials: Choose from 1 to 10000 trials."),
        (Plan(trial_time_limit=601), "trial_time_limit: A trial needs some time, and may have at most 600"),
        (Plan(bookings=(1, -1)), "bookings: A number of bookings cannot be below zero."),
        (Plan(bookings=tuple(range(13))), "bookings: Give at most 12 numbers."),
        (Plan(bookings=(3,)), "bookings: There are only 2 fixed or wanted times to draw from."),
        (Plan(bookings=(3,), draw=Draw.RANDOM), "bookings: There are only 2 sections to book."),
        (Plan(programme="Math"), 'programme: the term has no programme "Math". Did you mean "Maths"?'),
        (Plan(programme="Empty"), "programme: No course of Empty has a section."),
    ],
)
def test_a_plan_that_cannot_be_run_is_refused(plan, message):
    with pytest.raises(InputError) as caught:
        settle_plan(TWO_PROGRAMMES, plan)
    assert str(caught.value).startswith(message)


def test_only_every_trial_makes_a_hundred_percent():
    rows = [Row(0, 9999, 1), Row(0, 2, 0, 1), Row(0, 5), Row(0)]
    assert [row.percent_placed for row in rows] == [99.9, 66.6, 100, None]


def test_the_command_prints_a_table_or_json(jadwal, tmp_path):  # noqa: F811
    (file := tmp_path / "term.json").write_text(write_term(CLASHING))

    code, table, _ = jadwal("study", file, "--trials", 2, "--bookings", "3,1")
    _, data, _ = jadwal("study", file, "--trials", 1, "--bookings", 1, "--draw=random", "--seed", 4, "--json")

    assert code == 0
    assert table.splitlines() == [
        "Bookings  Trials  Everything placed  Share placed  Cannot hold together  Out of time",
        "       1       2                  2        100.0%                     0            0",
        "       3       2                  0          0.0%                     2            0",
    ]
    plan = {"trials": 1, "bookings": [1], "draw": "random", "programme": None, "seed": 4}
    row = {"bookings": 1, "trials": 1, "placed": 1, "conflicting": 0, "out_of_time": 0, "percent_placed": 100}
    assert data == {
        "plan": plan | {"trial_time_limit": 10},
        "possible": True,
        "rows": [row],
        "not_carried_over": {},
    }


def test_the_command_refuses_what_it_cannot_study(jadwal):  # noqa: F811
    refusal = "There are no fixed or wanted times to draw from. Draw the bookings at random."
    assert jadwal("study", "itera", "--bookings", 1) == (2, "", f"jadwal: --bookings: {refusal}\n")
    assert jadwal("study", "itera-strict")[:2] == (3, Study(rows=(), possible=False).caution + "\n")
