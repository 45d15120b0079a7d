"""The search with no help from the integer program."""

from contextlib import suppress
from time import monotonic

import pytest

from scheduler import check, load_example
from scheduler.rules import NoClashes
from scheduler.solving.domains import Domains
from scheduler.solving.model import primitives_of
from scheduler.solving.search.annealer import Annealer
from scheduler.solving.search.board import Board
from scheduler.solving.search.kernels import encoding_for
from scheduler.solving.tracker import Interrupted
from scheduler.solving.trimming import trimmed
from tests.scheduler.building import section, term, week
from tests.scheduler.solving.faculties import department, faculty


def search_until(problem, good_enough):
    class Watchful(Board):
        def post(self, find):
            super().post(find)
            if good_enough(self.best) or monotonic() > self.deadline:
                self.closed.set()

    primitives, board = primitives_of(problem), Watchful(monotonic() + 60)
    domains = Domains(problem, primitives)
    encoding = encoding_for(domains, primitives)(domains, primitives)
    with suppress(Interrupted):
        Annealer(encoding, board, seed=0).run()
    return encoding.numbering.timetable(board.best.placements)


@pytest.mark.parametrize(("name", "least"), [("gorontalo", 146), ("itera", 5), ("syiah-kuala", 0)])
def test_it_reaches_the_proved_optimum_of_an_example(name, least):
    report = check(search_until(load_example(name), lambda best: (best.faults, best.cost) == (0, least)))
    assert (report.valid, report.cost) == (True, least)


def test_it_gives_each_section_of_a_faculty_one_room():
    report = check(search_until(faculty(), lambda best: (best.faults, best.cost) == (0, 0)))
    assert (report.valid, report.cost) == (True, 0)


def test_it_gives_a_department_in_minutes_days_that_meet_every_wish():
    ordinary = 6 * 17 * 10  # each class has 17 periods' worth, and an ordinary period costs 10
    report = check(search_until(department(), lambda best: (best.faults, best.cost) == (0, ordinary)))
    assert (report.valid, [one.rule.kind for one in report.outcomes if one.cost]) == (
        True,
        ["time_preferences"],
    )


def test_its_best_for_an_impossible_term_is_trimmed_to_one_that_keeps_the_rules():
    sections = [
        section("ALG A", 1, 1, by="Ani"),
        section("BIO A", 1, 1, by="Ani"),
        section("CHE A", by="Budi"),
    ]
    problem = term(*sections, week=week(days=1, periods=3), rules=[NoClashes()])
    timetable = search_until(problem, lambda best: best.faults == 1)
    report = trimmed(timetable, seconds=60)
    assert (len(timetable.meetings), len(report.timetable.meetings), report.broken) == (4, 3, ())
