import random
from dataclasses import replace

import pytest

from scheduler import Meeting, Options, Timetable, check
from scheduler.adjusting.effects import compare, missing_lengths
from scheduler.adjusting.holding import Held, in_step_with, swapped
from scheduler.adjusting.making_way import make_way
from scheduler.adjusting.moved import after_moves
from scheduler.moves import Move, moves_between
from scheduler.records import Availability, Lecturer
from scheduler.rules import KINDS, USUAL_RULES, InStep
from scheduler.week import Slot, Start
from tests.planning.terms import MONDAY, PLACED, SMALL, TUESDAY, meet
from tests.scheduler import building
from tests.scheduler.building import MON, TUE, slots, term, week
from tests.scheduler.random_terms import by_the_clock, random_catalog, random_week, with_random_rules

ALG_A, ALG_B, GEO = PLACED.meetings


def random_timetable(rng, kind, weight, in_minutes):
    problem = None
    while problem is None:
        catalog = random_catalog(rng, random_week(rng, 2, 4), 5, 3, [(1,), (2,), (1, 1), (2, 1)])
        catalog = by_the_clock(rng, catalog, starts=4) if in_minutes else catalog
        problem = with_random_rules(rng, catalog, kind, weight, 2)
    meetings = []
    for section in problem.sections[rng.random() < 0.3 :]:
        team = tuple(sorted([*section.lecturers, *rng.sample(section.pool, bool(section.pool))]))
        for duration in section.durations:
            start = rng.choice([start for start in problem.starts_of(section) if start.duration == duration])
            if section.minutes and rng.random() < 0.3:
                start = any_time(rng, problem.week, duration)
            room = rng.choice(problem.rooms).name if section.needs_room else None
            meetings.append(Meeting.at(start, section=section.key, lecturers=team, room=room))
    return Timetable(problem, tuple(meetings))


def any_time(rng, week, minutes):
    return week.start_at(rng.choice(week.days), rng.randrange(7 * 60, 13 * 60), minutes)


def options_in(rng, timetable):
    one, other = rng.sample(timetable.meetings, 2)
    held = Held(timetable, one)
    yield from held.slots().values()
    if one.minutes:
        yield held.at(any_time(rng, timetable.problem.week, one.minutes))
    yield from map(held.taught_by, held.section.pool)
    yield from map(held.in_room, timetable.problem.room_named if one.room else ())
    yield from filter(None, [swapped(timetable, one, other)])
    for section in timetable.unplaced:
        yield from Held(timetable, section).slots().values()


def said(violations):
    return sorted({one.sentence for one in violations})


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("in_minutes", [False, True])
def test_every_verdict_is_that_of_a_full_check(kind, in_minutes):
    rng = random.Random(kind)
    for weight in (None, None, 3):
        timetable = random_timetable(rng, kind, weight, in_minutes)
        before = check(timetable)
        for option in options_in(rng, timetable):
            moved = after_moves(timetable, option.moves)
            after, effect = check(moved), option.effect
            partial = any(missing_lengths(section, moved) for section in moved.problem.sections)
            pairs = zip(before.outcomes, after.outcomes, strict=True)
            whole = compare(pairs, timetable, moved, option.moves, partial=partial)

            assert all(old.duration == new.duration for old, new in option.moves if old)
            assert effect.cost == after.cost - before.cost
            for part in ("breaks", "remains", "misses"):
                assert said(getattr(effect, part)) == said(getattr(whole, part))
            # The same again without `compare`, which both sides above share.
            assert set(said(effect.breaks + effect.remains)) <= set(said(after.broken))
            if not partial and not effect.breaks:
                for old, new in zip(before.outcomes, after.outcomes, strict=True):
                    assert not new.rule.required or new.deviation <= old.deviation
            arrived = {move.after for move in option.moves}
            involved = [one for one in after.broken if arrived.intersection(one.meetings)]
            assert partial or set(said(involved)) <= set(said(effect.breaks + effect.remains))


def test_each_slot_has_its_cost_its_reasons_and_a_free_room():
    slots = Held(PLACED, GEO).slots()

    assert {
        start.slot: (o.effect.cost, o.moves[0].after.room, said(o.effect.breaks))
        for start, o in slots.items()
    } == {
        (MONDAY, 1): (-109, "R10", ["Ani has 2 classes on Monday at 07:00: ALG A Algebra and GEO A."]),
        (MONDAY, 2): (
            -10,
            "R2",
            [
                "Ani has 2 classes on Monday at 08:00: ALG A Algebra and GEO A.",
                "R2 has 2 classes on Monday at 08:00: ALG A Algebra and GEO A.",
            ],
        ),
        **{(MONDAY, period): (-100, "R2", []) for period in (3, 4, 5)},
        **{(TUESDAY, period): (0, "R2", []) for period in (1, 2, 3, 4)},
        (TUESDAY, 5): (0, "R2", ["GEO A on Tuesday at 11:00 uses a closed period."]),
    }


def test_sections_in_step_move_together_each_into_a_room():
    problem = replace(SMALL, rules=(*SMALL.rules, InStep()))
    beside = replace(ALG_B, period=1)
    timetable = Timetable(problem, (ALG_A, beside, GEO))

    assert in_step_with(ALG_A, timetable) == [beside]
    option = Held(timetable, ALG_A).at(Start(2, Slot(TUESDAY, 2)))
    assert [move.after for move in option.moves] == [
        meet("ALG A", TUESDAY, 2, 2, "Ani", room="R2"),
        meet("ALG B", TUESDAY, 2, 2, "Budi <b>&", room="R10"),
    ]
    assert option.effect.breaks == ()
    assert said(Held(timetable, ALG_A, alone=True).at(Start(2, Slot(TUESDAY, 2))).effect.breaks) == [
        "ALG A and ALG B do not meet at the same times."
    ]


def test_a_breach_that_a_move_leaves_as_it_was_is_not_blamed_on_it():
    ani, budi = SMALL.lecturers
    timetable = Timetable(replace(SMALL, lecturers=(replace(ani, max_load=1), budi)), PLACED.meetings)

    effect = Held(timetable, GEO).at(Start(1, Slot(TUESDAY, 2))).effect

    assert (said(effect.breaks), said(effect.remains)) == ([], ["Ani has a load of 3, over 1 credits."])


def test_making_way_moves_the_fewest_others_and_no_pin():
    wanted = Held(PLACED, GEO).at(Start(1, Slot(MONDAY, 2))).moves[0]
    options = Options(time_limit=60)

    way = make_way(PLACED, wanted, [], options)

    assert way.proved
    assert check(way.timetable).valid
    other, own = moves_between(PLACED, way.timetable)
    assert (other.before, own) == (ALG_A, Move(GEO, meet("GEO A", MONDAY, 2, 1, "Ani", room="R2")))
    blocked = make_way(PLACED, wanted, [ALG_A], options)
    assert (blocked.timetable, blocked.proved) == (None, True)


@pytest.mark.parametrize(
    ("weight", "away", "days"),
    [(1, slots(TUE, 1), [TUE, MON]), (None, slots(TUE, 1), None), (None, slots(TUE), [TUE, TUE])],
)
def test_only_a_required_rule_makes_those_in_step_come_along(weight, away, days):
    problem = term(
        building.section("ALG A", 1, by="Ani"),
        building.section("ALG B", 1, by="Budi"),
        lecturers=[Lecturer(name="Budi", availability=Availability(unavailable=away))],
        week=week(2, 1),
        rules=(*USUAL_RULES, InStep(weight=weight)),
    )
    placed = building.timetable(problem, ("ALG A", MON, 1), ("ALG B", MON, 1))
    wanted, _companion = Held(placed, placed.meetings[0]).at(Start(1, Slot(TUE, 1))).moves

    way = make_way(placed, wanted, [], Options(time_limit=60))

    assert (way.timetable and [one.day for one in way.timetable.meetings], way.proved) == (days, True)
