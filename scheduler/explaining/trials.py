"""Asking whether some of a term's rules can hold together."""

from collections.abc import Sequence
from dataclasses import replace
from enum import Enum, auto

from scheduler.explaining.shortages import Counting, Shortage
from scheduler.primitives import Primitive, sections_in
from scheduler.problem import Problem
from scheduler.records import Section
from scheduler.rules import Rule
from scheduler.solving.backend import Job, run_job
from scheduler.solving.domains import Domains
from scheduler.solving.exact import HIGHS, cpsat
from scheduler.solving.model import Model, affordable, estimated_size
from scheduler.solving.tracker import Tracker
from scheduler.timetable import Timetable


class Verdict(Enum):
    POSSIBLE = auto()
    IMPOSSIBLE = auto()
    UNDECIDED = auto()


def _surely_fits(section: Section, problem: Problem) -> bool:
    """Whether each of its meetings can have a day of its own."""
    starts = problem.starts_of(section)
    days = ({start.slot.day for start in starts if start.duration == length} for length in section.lengths)
    return len(set.intersection(*days)) >= len(section.durations)


class Trials:
    """Each trial raises Interrupted when the solve is over."""

    def __init__(self, problem: Problem, tracker: Tracker) -> None:
        self.problem, self.tracker = problem, tracker
        self.seconds = max(2, tracker.options.time_limit / 30)  # for one back end, in one trial
        self._primitives: dict[Rule, list[Primitive]] = {}
        # A section that may not fit in the week by itself is in every trial.
        self.suspects = {section.key for section in problem.timetabled if not _surely_fits(section, problem)}

    def primitives(self, rules: Sequence[Rule]) -> list[Primitive]:
        for rule in rules:
            self.tracker.checkpoint()
            if rule not in self._primitives:
                self._primitives[rule] = list(rule.primitives(self.problem))
        return [primitive for rule in rules for primitive in self._primitives[rule]]

    def _domains(self, primitives: Sequence[Primitive], *, whole: bool = False) -> Domains:
        """Sections that no primitive speaks of can go anywhere, so they are left out."""
        problem, keys = self.problem, set(self.suspects)
        for primitive in primitives:
            named = sections_in(primitive)
            keys.update(problem.section_keyed if named is None else named)
        if not whole:
            problem = replace(problem, sections=tuple(one for one in problem.sections if one.key in keys))
        return Domains(problem, primitives, self.tracker.checkpoint)

    def shortage(self, rules: Sequence[Rule]) -> Shortage | None:
        primitives = self.primitives(rules)
        return next(Counting(self._domains(primitives), primitives).shortages(), None)

    def count(self, rules: Sequence[Rule]) -> Verdict:
        return Verdict.IMPOSSIBLE if self.shortage(rules) else Verdict.UNDECIDED

    def judge(self, rules: Sequence[Rule]) -> Verdict:
        return self._solve(rules, whole=False)[0]

    def timetable(self, rules: Sequence[Rule]) -> Timetable | None:
        """Of every section, at the least cost that is found in a trial's time."""
        return self._solve(rules, whole=True)[1]

    def _solve(self, rules: Sequence[Rule], *, whole: bool) -> tuple[Verdict, Timetable | None]:
        tracker, primitives = self.tracker, self.primitives(rules)
        domains = self._domains(primitives, whole=whole)
        if any(Counting(domains, primitives).shortages()):
            return Verdict.IMPOSSIBLE, None
        size = estimated_size(domains, primitives)[1]
        if not affordable(size, tracker.seconds_left):
            return Verdict.UNDECIDED, None
        model = Model(domains, primitives, checkpoint=tracker.checkpoint)
        matrix, seconds = model.program.matrix(model.cost), max(self.seconds, size / 50_000)
        # The relaxation sees through a count that is too high, and CP-SAT through a knot of logic.
        for second_try in (False, True):
            job = Job(matrix, seconds=min(seconds, tracker.seconds_left), seed=tracker.options.seed)
            answer = run_job(cpsat(8) if second_try else HIGHS, job, lambda _: tracker.running())
            if answer.values is not None:
                return Verdict.POSSIBLE, model.timetable(answer.values) if whole else None
            if answer.finished:
                return Verdict.IMPOSSIBLE, None
            tracker.checkpoint()
        return Verdict.UNDECIDED, None
