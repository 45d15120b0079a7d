"""The program's rows alone: with a timetable fixed, they give the direct check's verdict and cost."""

import os
import random
from dataclasses import replace

import pytest

from scheduler import check
from scheduler.primitives import Part
from scheduler.rules import KINDS, NoClashes
from scheduler.selections import Attendees
from scheduler.solving.backend import Job
from scheduler.solving.domains import Domains
from scheduler.solving.highs import solve_with_highs
from scheduler.solving.model import Model, primitives_of
from scheduler.timetable import Timetable
from tests.scheduler.random_terms import (
    JUDGING_KINDS,
    by_the_clock,
    placements,
    random_catalog,
    random_rule,
    random_week,
)

TRIALS = int(os.environ.get("JADWAL_RANDOM_TERMS", "3"))
NO_CLASHES = (NoClashes(), NoClashes(who=Attendees(role="groups")))


def cost_by_the_rows(timetable):
    """None if they forbid it."""
    problem = timetable.problem
    primitives = primitives_of(problem)
    model = Model(Domains(problem, primitives), primitives)
    for meeting in timetable.meetings:
        chosen = set(meeting.lecturers) & set(timetable.section_of(meeting).pool)
        starts = model.variables.starts[Part(meeting.section, *chosen)]
        if (start := meeting.time) not in starts:
            return None
        model.program.equal({starts[start]: 1}, 1)
    solve_with_highs(job := Job(model.program.matrix(model.cost), seconds=20, seed=0))
    return job.answer.objective


@pytest.mark.every_case  # each kind reaches PuLP in its own way
@pytest.mark.parametrize("in_minutes", [False, True], ids=["periods", "minutes"])
@pytest.mark.parametrize("kind", [kind for kind in JUDGING_KINDS if "room" not in kind])
def test_the_rows_agree_with_the_check(kind, in_minutes):
    rng = random.Random(kind)
    for _ in range(TRIALS):
        week = random_week(rng, *rng.choice([(2, 5), (3, 4), (1, 6)]))
        problem = random_catalog(rng, week, 3, 0, [(1,), (2,), (1, 1), (2, 1), (1, 1, 1)])
        if in_minutes:
            problem = by_the_clock(rng, problem, starts=8)
        choices = [placements(problem, section) for section in problem.timetabled]
        if not all(choices):
            continue
        timetables = [
            tuple(meeting for choice in choices for meeting in rng.choice(choice)) for _ in range(20)
        ]
        # Half are free of clashes, and say so, as the rows then take another form.
        calm = [one for one in timetables if check(Timetable(replace(problem, rules=NO_CLASHES), one)).valid]
        meetings, others = (calm[0], NO_CLASHES) if calm and rng.random() < 0.5 else (timetables[0], ())
        rule = random_rule(rng, KINDS[kind], problem, rng.choice([None, 3, 3]))
        timetable = Timetable(
            replace(problem, rules=tuple(filter(None, [rule, *others, *problem.rules]))), meetings
        )
        report = check(timetable)
        assert cost_by_the_rows(timetable) == (report.cost if report.valid else None), rule
