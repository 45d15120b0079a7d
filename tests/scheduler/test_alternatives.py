from itertools import combinations

from scheduler import Options, Status, load_example
from scheduler.alternatives import alternatives
from scheduler.moves import moves_between
from scheduler.records import Availability, Lecturer
from scheduler.rules import USUAL_RULES
from tests.scheduler.building import MON, section, slots, term, timed, week
from tests.scheduler.clock_terms import starting_at

PATIENT = Options(time_limit=240)


def test_alternatives_differ_in_a_fifth_of_their_times_and_are_as_good():
    results = list(alternatives(load_example("itera"), PATIENT, count=3, slack_percent=0))

    assert [(one.status, one.cost, one.report.valid) for one in results] == [(Status.OPTIMAL, 5, True)] * 3
    for one, other in combinations(results, 2):
        moves = moves_between(one.timetable, other.timetable)
        assert sum(move.before.start != move.after.start for move in moves) >= len(one.timetable.meetings) / 5


def test_the_slack_decides_how_many_there_are():
    ani = Lecturer(name="Ani", availability=Availability(preferred=slots(MON, 1), avoided=slots(MON, 3)))
    problem = term(section("ALG A", 1, by="Ani"), lecturers=[ani], week=week(1, 3), rules=USUAL_RULES)

    def costs(slack_percent):
        results = alternatives(problem, PATIENT, count=5, slack_percent=slack_percent)
        return [(one.cost, one.status, one.bound) for one in results]

    assert costs(800) == [(1, Status.OPTIMAL, 1)]
    assert costs(10_000) == [(1, Status.OPTIMAL, 1), (10, Status.FEASIBLE, 1), (100, Status.FEASIBLE, 1)]


def test_an_impossible_term_has_no_alternatives():
    problem = term(
        section("ALG A", 1, by="Ani"), section("BIO A", 1, by="Ani"), week=week(1, 1), rules=USUAL_RULES
    )

    assert [one.status for one in alternatives(problem, PATIENT, count=3)] == [Status.IMPOSSIBLE]


def test_a_class_that_starts_ten_minutes_later_is_no_alternative():
    problem = term(timed("ALG A", 100), week=starting_at("08:00 08:10 13:00", days=1))

    results = alternatives(problem, PATIENT, count=3)

    assert sorted(result.timetable.meetings[0].starts_at.hour for result in results) == [8, 13]
