from dataclasses import replace

import pytest

from scheduler import InputError, Options, SolverError, Status, load_example, rules, solve
from scheduler.records import Availability, Lecturer, Room
from scheduler.selections import Sections
from tests.scheduler.building import MON, TUE, key, section, slots, term, week


def changed(problem, is_target, **fields):
    return replace(problem, rules=tuple(replace(r, **fields) if is_target(r) else r for r in problem.rules))


def test_itb_costs_the_same_with_first_year_free_anywhere_before_eleven():
    itb = load_example("itb")
    late = frozenset(slot for slot in itb.week.slots if slot.period > 4)
    free = [rule for rule in itb.rules if not isinstance(rule, rules.StartsAt)]
    result = solve(replace(itb, rules=(*free, rules.AvoidTimes(sections=Sections(years=(1,)), times=late))))
    assert (result.status, result.cost) == (Status.OPTIMAL, 266710)


def test_itb_is_impossible_with_six_lecturers_at_a_time():
    problem = changed(load_example("itb"), lambda rule: getattr(rule, "count", "") == "lecturers", limit=6)
    seen = []
    result = solve(problem, Options(on_progress=seen.append, should_stop=lambda: any(p.best for p in seen)))
    assert (result.status, result.bound) == (Status.IMPOSSIBLE, None)
    assert result.timetable.meetings
    assert result.report.broken == ()


def test_the_partial_timetable_excuses_only_the_load_of_its_missing_section():
    result = solve(load_example("itera-strict"))
    (missing,), (short,) = result.unplaced, result.report.broken
    assert (result.status, result.fewest_unplaced) == (Status.IMPOSSIBLE, True)
    assert short.subject.name in missing.pool
    assert short.amount == 1


def test_a_section_stays_unplaced_sooner_than_leave_a_load_short_without_cause():
    away = Availability(unavailable=frozenset(week().slots))
    problem = term(
        section("ALG A", pool="Ani Budi"),
        lecturers=[Lecturer(name="Ani", min_load=1, availability=away)],
        rules=[rules.UnavailableTimes(), rules.TeachingLoads()],
    )
    assert [one.label for one in solve(problem).unplaced] == ["ALG A"]


def test_a_load_that_nothing_can_meet_still_gives_the_rest_of_the_timetable():
    problem = term(
        section("ALG A", by="Ani"),
        lecturers=[Lecturer(name="Ani", min_load=3)],
        rules=[rules.TeachingLoads()],
    )
    result = solve(problem)
    assert (result.status, result.unplaced) == (Status.IMPOSSIBLE, ())
    assert [one.sentence for one in result.report.broken] == ["Ani has a load of 1, short of 3 credits."]


def test_one_of_two_sections_in_step_can_be_placed_alone():
    problem = term(
        section("ALG A", by="Ani"), section("ALG B", by="Ani"), rules=[rules.NoClashes(), rules.InStep()]
    )
    assert len(solve(problem).unplaced) == 1


def test_enough_rooms_in_each_period_is_not_taken_for_a_timetable():
    """Each period has a free room for ALG A, but no one room is free for both."""
    problem = term(
        section("ALG A", 2),
        section("BIO A", room_type="wet"),
        section("CHE A", room_type="dry"),
        week=week(days=1, periods=2),
        rooms=(Room(name="Wet", type="wet"), Room(name="Dry", type="dry")),
        rules=[
            rules.NoRoomClashes(),
            rules.RoomTypes(),
            rules.StartsAt(section=key("BIO A"), day=MON, period=1),
            rules.StartsAt(section=key("CHE A"), day=MON, period=2),
        ],
    )
    result = solve(problem)
    assert (result.status, len(result.unplaced)) == (Status.IMPOSSIBLE, 1)


def test_a_term_with_no_sections_is_solved():
    result = solve(term())
    assert (result.status, result.cost, result.bound) == (Status.OPTIMAL, 0, 0)


def test_stopping_at_once_claims_nothing():
    result = solve(load_example("itb"), Options(should_stop=lambda: True))
    assert (result.status, result.bound, result.fewest_unplaced) == (Status.UNKNOWN, None, False)


def test_progress_ends_with_the_result():
    seen = []
    result = solve(load_example("itera"), Options(on_progress=seen.append))
    assert seen[-1].best.timetable == result.timetable


def test_one_seed_gives_one_timetable():
    problem = load_example("gorontalo")
    assert solve(problem, Options(seed=4)).timetable == solve(problem, Options(seed=4)).timetable


def test_a_problem_with_a_mistake_is_refused():
    with pytest.raises(InputError, match="a meeting of 5 periods is longer than any day"):
        solve(term(section("ALG A", 5)))


def test_a_timetable_that_the_direct_check_refuses_is_never_returned():
    class Forgetful(rules.AvoidTimes):
        def primitives(self, problem):
            return iter(())

    everything = slots(MON, 1, 2, 3, 4) | slots(TUE, 1, 2, 3, 4)
    for weight, message in [(None, "breaks a required rule"), (1, "worse than it claims")]:
        with pytest.raises(SolverError, match=message):
            solve(term(section("ALG A"), rules=[Forgetful(times=everything, weight=weight)]))
