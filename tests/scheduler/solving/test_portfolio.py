"""The methods together, and the bounds that they share."""

import random
import subprocess
import sys
from itertools import count

import pytest

from scheduler import Options, Status, check, load_example, solve
from scheduler.rules import KINDS
from scheduler.solving.backend import Job
from scheduler.solving.domains import Domains
from scheduler.solving.exact import HIGHS, Exact, cpsat
from scheduler.solving.model import primitives_of
from scheduler.solving.neighbourhoods import freeing
from scheduler.solving.search import cache
from scheduler.solving.tracker import Tracker
from tests.scheduler.random_terms import every_timetable, tiny_term
from tests.scheduler.solving.faculties import department, faculty, instance


def exact_for(problem):
    primitives = primitives_of(problem)
    return Exact(Domains(problem, primitives), primitives, Tracker(problem, Options()))


def least_cost(problem):
    return min((report.cost for report in map(check, every_timetable(problem)) if report.valid), default=None)


def until_first_valid(problem, **options):
    seen = []
    return solve(
        problem,
        Options(
            on_progress=lambda progress: seen.append(progress.best),
            should_stop=lambda: any(best and best.valid for best in seen),
            **options,
        ),
    )


def test_a_faculty_is_solved_to_a_proof():
    result = solve(faculty(), Options(time_limit=120))
    assert (result.status, result.cost, check(result.timetable).valid) == (Status.OPTIMAL, 0, True)


def test_a_faculty_gets_a_timetable_while_the_search_is_being_compiled(monkeypatch):
    monkeypatch.setattr(cache, "is_compiled", lambda kernel="": False)
    monkeypatch.setattr(cache, "start_compiling", lambda first: None)
    assert until_first_valid(faculty()).report.valid


@pytest.mark.parametrize("compiled", [True, False])
def test_a_department_in_minutes_gets_a_timetable_before_its_program_is_built(compiled, monkeypatch):
    monkeypatch.setattr(cache, "is_compiled", lambda kernel="": compiled)
    monkeypatch.setattr(cache, "start_compiling", lambda first: None)
    monkeypatch.setattr(Exact, "solve_whole", lambda *_: pytest.fail("the whole program was built"))
    assert until_first_valid(department(), time_limit=300).report.valid


def test_a_small_term_loads_neither_the_compiler_nor_cpsat():
    program = (
        "import sys, pulp; theirs = set(sys.modules) - {'highspy'};"  # PuLP 4 loads OR-Tools by itself
        "import scheduler; scheduler.solve(scheduler.load_example('itera'));"
        "heavy = ('numba', 'ortools', 'scheduler.solving.cpsat', 'highspy');"
        "print([name for name in heavy if name in sys.modules and name not in theirs])"
    )
    assert subprocess.check_output([sys.executable, "-c", program], text=True) == "['highspy']\n"


def test_a_stop_is_heard_while_the_model_is_being_built():
    asked = count()
    result = solve(faculty(600, 900), Options(should_stop=lambda: next(asked) >= 2))
    assert (result.status, result.bound, next(asked)) == (Status.UNKNOWN, None, 3)


def test_a_solve_goes_on_from_the_timetable_that_it_is_given():
    problem = load_example("gorontalo")
    best = solve(problem).timetable
    result = solve(problem, Options(start=best, should_stop=lambda: True))
    assert (result.status, result.timetable) == (Status.FEASIBLE, best)


@pytest.mark.parametrize("for_bound", [False, True])
def test_cpsat_finds_what_brute_force_finds(for_bound):
    for kind in random.Random(for_bound).sample(list(KINDS), 15):
        exact = exact_for(problem := tiny_term(0, kind, 3))
        if not exact.tracker.proved:
            exact.solve_whole(exact.model(), cpsat(1, for_bound=for_bound), lambda _: True)
        assert (None if exact.tracker.impossible else exact.tracker.best.cost) == least_cost(problem), kind


@pytest.mark.parametrize("in_minutes", [False, True], ids=["periods", "minutes"])
def test_no_relaxation_of_rooms_overstates_the_cost(in_minutes):
    for seed, kind in enumerate([kind for kind in KINDS if "room" in kind] * 2):
        exact = exact_for(problem := tiny_term(seed, kind, 3, in_minutes=in_minutes))
        if (least := least_cost(problem)) is not None:
            exact.bound_by_rooms(seconds=20)
            exact.solve_whole(exact.model(times_only=True), HIGHS, lambda _: True)
            assert max(exact.tracker.bound, exact.domains.least_cost()) <= least, (seed, kind)


def test_times_alone_pay_exactly_for_the_students_without_seats():
    exact = exact_for(instance([(0, 1, 1, 90), (1, 1, 1, 70), (2, 1, 1, 45)], [80, 50, 20], [], 1, 1))
    exact.solve_whole(exact.model(times_only=True), HIGHS, lambda _: True)
    assert exact.tracker.bound == 10 + 20 + 25


def test_rooms_alone_see_that_a_section_must_be_split_or_stand():
    """One of four lectures misses the large room: one student stands, and a second room costs one more."""
    problem = instance([(0, 2, 1, 31), (1, 2, 1, 40)], [50, 30], [], 1, 3)
    by_times, by_rooms = exact_for(problem), exact_for(problem)
    by_times.solve_whole(by_times.model(times_only=True), HIGHS, lambda _: True)
    by_rooms.bound_by_rooms(seconds=20)
    assert (by_times.tracker.bound, by_rooms.tracker.bound, least_cost(problem)) == (1, 2, 2)


def test_a_neighbourhood_is_bettered_and_the_rest_stays():
    problem = load_example("itb")
    model = exact_for(problem).model()
    HIGHS(job := Job(model.program.matrix({}), seconds=60, seed=0))
    start = check(model.timetable(job.best))

    exact = exact_for(problem)
    exact.solve_within(freeing(exact.domains, start.timetable, 15, random.Random(2)), HIGHS, seconds=60)
    moved = {
        meeting.section
        for meeting in set(exact.tracker.best.timetable.meetings) - set(start.timetable.meetings)
    }
    assert exact.tracker.best.cost < start.cost
    assert 0 < len(moved) < 40
    assert exact.tracker.bound is None
