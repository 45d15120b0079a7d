import random
from dataclasses import replace

import pytest

from scheduler import InputError, Options, Status, check
from scheduler.moves import Move, moves_between
from scheduler.records import Availability, Lecturer, Room
from scheduler.repairing import place_unplaced, repair, repair_placed
from scheduler.rules import KINDS, USUAL_RULES, AvoidTimes
from scheduler.selections import Sections
from scheduler.solving import mending
from tests.scheduler.building import MON, TUE, section, slots, term, timetable, week
from tests.scheduler.random_terms import every_timetable, tiny_term

PATIENT = Options(time_limit=120)


def rank(base, other):
    moved = [move for move in moves_between(base, other) if move.before]
    retimed = [m for m in moved if not m.after or m.before.time != m.after.time]
    return len(moved), len(retimed), check(other).cost


@pytest.mark.parametrize("kind", KINDS)
def test_the_repair_is_the_best_of_every_timetable(kind, monkeypatch):
    rng = random.Random(kind)
    for seed in range(4):
        # Every other term goes the way of a large one, through neighbourhoods and a bound from times alone.
        monkeypatch.setattr(mending, "_SMALL", seed % 2 * 150_000)
        problem = tiny_term(seed, kind, None, most_timetables=150, in_minutes=seed >= 2)
        base = rng.choice(list(every_timetable(problem, partial=True)))
        complete = list(every_timetable(problem))
        pins = rng.sample(rng.choice(complete).meetings, rng.choice([0, 0, 1]))
        allowed = [one for one in complete if set(pins) <= set(one.meetings) and check(one).valid]

        result = repair(base, PATIENT, pins=pins)

        assert (result.succeeded, result.status) == (
            (True, Status.FEASIBLE) if allowed else (False, Status.IMPOSSIBLE)
        )
        if allowed:
            assert result.timetable in allowed
            assert result.fewest_moves
            assert result.moves == moves_between(base, result.timetable)
            assert rank(base, result.timetable)[0] == min(rank(base, one) for one in allowed)[0]
            if seed % 2:
                assert rank(base, result.timetable) == min(rank(base, one) for one in allowed)


def test_a_closed_room_changes_the_room_and_not_the_time():
    rooms = (Room(name="R1", unavailable=slots(MON, 1)), Room(name="R2"))
    problem = term(section("ALG A", 1, by="Ani"), rules=USUAL_RULES, rooms=rooms)
    base = timetable(problem, ("ALG A", MON, 1, {"room": "R1"}))

    result = repair(base, PATIENT)

    assert result.moves == (Move(base.meetings[0], replace(base.meetings[0], room="R2")),)


def test_a_sound_timetable_is_left_alone():
    base = timetable(term(section("ALG A", 1, by="Ani"), rules=USUAL_RULES), ("ALG A", TUE, 3))

    result = repair(base)

    assert (result.timetable, result.moves, result.fewest_moves, result.succeeded) == (base, (), True, True)


def test_a_pin_without_a_room_takes_whichever_is_free():
    problem = term(
        section("ALG A", 1, by="Ani"),
        section("BIO A", 1, by="Budi"),
        rules=USUAL_RULES,
        rooms=(Room(name="R1"), Room(name="R2")),
    )
    base = timetable(problem, ("ALG A", MON, 1, {"room": "R1"}), ("BIO A", MON, 2, {"room": "R1"}))
    pin = replace(base.meetings[0], period=2, room=None)

    result = repair(base, PATIENT, pins=[pin])

    assert result.moves == (Move(base.meetings[0], replace(pin, room="R2")),)


def crowded():
    """Budi can teach only in the period that ALG has."""
    budi = Lecturer(name="Budi", availability=Availability(unavailable=slots(MON, 2, 3)))
    problem = term(
        section("ALG A", 1, by="Ani", groups="Year"),
        section("BIO A", 1, by="Budi", groups="Year"),
        section("CHE A", 1, by="Ani", groups="Year"),
        lecturers=[budi],
        week=week(days=1, periods=3),
        rules=USUAL_RULES,
    )
    return timetable(problem, ("ALG A", MON, 1))


def test_placing_the_unplaced_moves_nothing_even_where_a_move_would_help():
    base = crowded()

    placed, repaired = place_unplaced(base, PATIENT), repair(base, PATIENT)

    assert [move.before for move in placed.moves] == [None]
    assert (placed.status, placed.fewest_unplaced) == (Status.IMPOSSIBLE, True)
    assert [one.label for one in placed.unplaced] == ["BIO A"]
    assert [move.before for move in repaired.moves] == [base.meetings[0], None, None]


def test_placing_the_unplaced_refuses_a_timetable_with_a_clash():
    base = timetable(crowded().problem, ("ALG A", MON, 1), ("CHE A", MON, 1))

    with pytest.raises(InputError, match="some meetings have to move"):
        place_unplaced(base)


def test_unplaced_sections_can_be_kept_out():
    base = crowded()
    pin = replace(base.meetings[0], period=2)

    result = repair_placed(base, PATIENT, [pin])

    assert (result.succeeded, result.fewest_moves, result.timetable.meetings) == (True, True, (pin,))
    assert not result.fewest_unplaced


def test_a_term_too_large_for_the_program_is_still_repaired_or_shown_impossible(monkeypatch):
    monkeypatch.setattr(mending, "affordable", lambda size, seconds: False)
    sections = [section(f"ALG {name}", 1, by="Ani") for name in "ABC"]
    rooms = (Room(name="R1"), Room(name="R2"))
    places = [
        (f"ALG {name}", MON, period, {"room": "R2"}) for name, period in zip("ABC", (1, 1, 3), strict=True)
    ]
    possible = timetable(term(*sections, week=week(1, 3), rooms=rooms, rules=USUAL_RULES), *places)
    impossible = timetable(term(*sections, week=week(1, 2), rooms=rooms, rules=USUAL_RULES), *places[:2])

    found = repair(possible, PATIENT)

    assert (found.succeeded, found.fewest_moves) == (True, False)
    assert [(move.before.period, move.after.period, move.after.room) for move in found.moves] == [
        (1, 2, "R2")
    ]
    assert repair(impossible, PATIENT).explanation[0].startswith("Ani has 3 classes, one at a time.")


def test_a_lecturer_who_was_changed_in_the_term_is_no_move():
    lecturers, rooms = [Lecturer(name="Ani"), Lecturer(name="Budi")], (Room(name="R0"), Room(name="R1"))
    problem = term(section("ALG A", 1, by="Budi"), lecturers=lecturers, rooms=rooms, rules=USUAL_RULES)
    base = timetable(problem, ("ALG A", TUE, 2, {"room": "R1", "lecturers": ("Ani",)}))

    result = repair(base, PATIENT)

    assert (result.moves, result.timetable.meetings) == (
        (),
        (replace(base.meetings[0], lecturers=("Budi",)),),
    )


def test_a_pin_in_the_way_leaves_the_best_partial_timetable():
    base = crowded()

    result = repair(base, PATIENT, pins=base.meetings)

    assert (result.status, result.succeeded, len(result.unplaced)) == (Status.IMPOSSIBLE, False, 1)
    assert base.meetings[0] in result.timetable.meetings


def test_a_stopped_repair_claims_nothing():
    result = repair(crowded(), Options(should_stop=lambda: True))

    assert (result.status, result.succeeded, result.fewest_moves) == (Status.UNKNOWN, False, False)


def test_progress_speaks_of_the_callers_problem():
    base, seen = crowded(), []

    repair(base, Options(on_progress=seen.append), pins=[replace(base.meetings[0], period=2)])

    assert {progress.best.timetable.problem for progress in seen if progress.best} == {base.problem}


def pinned_morning(*rules, away=()):
    """Ani's two classes and Budi's are all pinned, in a day of three periods."""
    problem = term(
        *(
            section(f"{course} A", by=name)
            for course, name in [("ALG", "Ani"), ("BIO", "Ani"), ("CHE", "Budi")]
        ),
        lecturers=[Lecturer(name="Ani", availability=Availability(unavailable=slots(MON, *away)))],
        week=week(days=1, periods=3),
        rules=(*USUAL_RULES, *rules),
    )
    base = timetable(problem, ("ALG A", MON, 1), ("BIO A", MON, 2), ("CHE A", MON, 1))
    diagnosis = repair(base, PATIENT, pins=base.meetings).diagnosis
    return [conflict.blames_pins for conflict in diagnosis.conflicts], [
        fix.sentence for fix in diagnosis.fixes
    ]


def test_only_the_pin_in_the_way_is_offered_up():
    assert pinned_morning(away=[1]) == (
        [True],
        ["Unpin ALG A on Monday at 08:00.", "Ask Ani to be available at 08:00–09:00."],
    )


def test_pins_are_not_blamed_for_an_impossible_term_and_its_fix_keeps_them():
    assert pinned_morning(away=[2, 3]) == ([False], ["Ask Ani to be available at 09:00–10:00."])


def test_a_fix_that_cannot_keep_a_pin_says_so():
    blamed, [fix] = pinned_morning(
        AvoidTimes(sections=Sections(courses=("CHE",)), times=slots(MON, 1)), away=[2, 3]
    )
    assert (blamed, fix[:7], fix.count("Unpin CHE A on Monday at 08:00.")) == ([False], "Ask Ani", 1)
