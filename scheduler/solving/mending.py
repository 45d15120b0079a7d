"""The search for a timetable that keeps the required rules and strays least from an earlier one."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

from scheduler.checking import check
from scheduler.errors import SolverError
from scheduler.explaining.shortages import Counting
from scheduler.fields import SectionKey
from scheduler.moves import moves_between
from scheduler.primitives import Part, Primitive
from scheduler.problem import Problem
from scheduler.result import Options
from scheduler.solving.backend import Answer, Job, run_job
from scheduler.solving.domains import Domains
from scheduler.solving.exact import HIGHS, Backend, cpsat
from scheduler.solving.model import Model, affordable, estimated_size
from scheduler.solving.neighbourhoods import holding, rings_around
from scheduler.solving.program import Terms, Values, value_of
from scheduler.solving.staying import Straying, part_of
from scheduler.solving.tracker import Tracker
from scheduler.timetable import Timetable

_POLISH_SECONDS = 2  # at least this long goes to each aim after the number of moves
_SMALL = 150_000  # entries in a program that is built in a second


class Rank(NamedTuple):
    """The aims of a repair. Each outweighs all after it."""

    incompleteness: int
    changed: int
    retimed: int
    cost: int


_INCOMPLETENESS, _CHANGED = 0, 1


class RankTracker(Tracker):
    """The best timetable is the one of least rank, and its cost proves nothing."""

    def __init__(self, problem: Problem, options: Options) -> None:
        super().__init__(problem, options)
        self.rank: Rank | None = None

    @property
    def proved(self) -> bool:
        return False

    def keep(self, timetable: Timetable, earlier: Timetable, claim: Rank) -> None:
        report = self.verified(timetable, claimed_cost=claim.cost, incompleteness=claim.incompleteness)
        changed = sum(1 for move in moves_between(earlier, timetable) if move.before)
        if changed > claim.changed:
            raise SolverError(f"The solver's timetable is worse than it claims: it moves {changed} meetings")
        rank = claim._replace(changed=changed, cost=report.cost)
        if self.rank is None or rank < self.rank:
            self.best, self.rank = report, rank
            self._report()

    def keep_found(self, timetable: Timetable, earlier: Timetable) -> None:
        """A complete timetable from a solver that knows nothing of ranks."""
        moved = [(old, new) for old, new in moves_between(earlier, timetable) if old]
        retimed = sum(not new or old.time != new.time for old, new in moved)
        self.keep(timetable, earlier, Rank(0, len(moved), retimed, check(timetable).cost))


class Mending:
    """Each search raises Interrupted when the time is up, and the tracker holds the best so far."""

    def __init__(self, earlier: Timetable, primitives: Sequence[Primitive], tracker: RankTracker) -> None:
        self.earlier, self.primitives, self.tracker = earlier, primitives, tracker
        self.domains = Domains(earlier.problem, primitives, tracker.checkpoint)
        self.domains.told_apart.update(meeting.room for meeting in earlier.meetings if meeting.room)
        self.least_incompleteness = 0
        # No timetable that is as complete as the best one changes fewer meetings.
        self.least_changed = sum(part_of(meeting, self.domains) is None for meeting in earlier.meetings)
        self.impossible = False
        self.still = False  # nothing may move
        self._placed: dict[SectionKey, bool] | None = None  # with it, the program is a partial one

    @property
    def fewest(self) -> bool:
        return self.tracker.rank is not None and self.tracker.rank.changed <= self.least_changed

    def mend(self, troubled: Collection[SectionKey], left_out: Collection[SectionKey] = ()) -> None:
        """Moves sections ever further from the trouble, and at last any."""
        if left_out:
            self._placed = {one.key: one.key not in left_out for one in self.earlier.problem.timetabled}
        elif any(Counting(self.domains, self.primitives).shortages()):
            self.impossible = True
            return
        times_size, whole_size = estimated_size(self.domains, self.primitives)
        whole_is_next = affordable(whole_size, self.tracker.seconds_left)
        for free in rings_around(troubled, self.earlier, self.primitives):
            narrow = holding(self.domains, self.earlier, free)
            size = estimated_size(narrow, self.primitives)[1]
            if (whole_is_next and size > whole_size / 2) or not affordable(size, self.tracker.seconds_left):
                break
            self._descend(narrow, self.tracker.seconds_left / 4)
            if self.fewest:
                return
            if whole_size < _SMALL or (
                self.tracker.rank and affordable(times_size, self.tracker.seconds_left)
            ):
                break
        if self.tracker.rank and whole_size > max(_SMALL, 2 * times_size):
            self._bound_by_times(times_size)
        if not self.fewest and affordable(whole_size, self.tracker.seconds_left):
            self.impossible = self._descend(self.domains, self.tracker.seconds_left * 0.8, proving=True)

    def fill(self) -> None:
        """Moves nothing, and places as many of the other sections as fit."""
        unplaced = {section.key for section in self.earlier.unplaced}
        self._placed = {one.key: True for one in self.earlier.problem.timetabled if one.key not in unplaced}
        narrow, self.still = holding(self.domains, self.earlier, unplaced), True
        if affordable(estimated_size(narrow, self.primitives)[1], self.tracker.seconds_left):
            self._descend(narrow, self.tracker.seconds_left * 0.8, proving=True)

    def salvage(self) -> None:
        """Where no complete timetable exists: the most sections, and then the fewest moves."""
        self._placed = {}
        if affordable(estimated_size(self.domains, self.primitives)[1], self.tracker.seconds_left):
            self._descend(self.domains, self.tracker.seconds_left / 2, proving=True)

    def _model(self, domains: Domains, *, times_only: bool = False) -> tuple[Model, Straying]:
        partial, checkpoint = self._placed is not None, self.tracker.checkpoint
        model = Model(domains, self.primitives, partial=partial, times_only=times_only, checkpoint=checkpoint)
        for key, placed in (self._placed or {}).items():
            model.program.equal({model.variables.placed[Part(key)]: 1}, placed)
        return model, Straying(model, self.earlier)

    def _bound_by_times(self, size: int) -> None:
        tracker = self.tracker
        if tracker.rank and affordable(size, tracker.seconds_left):
            (model, straying), most = self._model(self.domains, times_only=True), tracker.rank.changed
            job = Job(model.program.matrix(straying.changed), seconds=tracker.seconds_left / 3, seed=0)
            answer = run_job(HIGHS, job, lambda answer: (answer.bound or 0) < most and tracker.running())
            self.least_changed = max(self.least_changed, answer.bound or 0)

    def _descend(self, domains: Domains, seconds: float, *, proving: bool = False) -> bool:
        """Meets each aim in turn, and holds it. Returns whether the program is proved to have no solution.

        With `proving`, the domains hold every choice, so their bounds count.
        """
        tracker, (model, straying) = self.tracker, self._model(domains)
        if self.still:
            model.program.at_most(straying.changed, 0)
        aims = [model.incompleteness, straying.changed, straying.retimed, model.cost]
        start = None
        for level in range(self._placed is None, len(aims)):
            allowed = seconds if level <= _CHANGED else max(_POLISH_SECONDS, tracker.seconds / 2)
            answer = self._pursue(model, aims, level, allowed, start)
            if proving and level == _INCOMPLETENESS:
                self.least_incompleteness = answer.bound or 0
            if proving and level == _CHANGED:
                self.least_changed = max(self.least_changed, answer.bound or 0)
            if tracker.rank is None or (answer.finished and answer.values is None):
                return answer.finished and tracker.rank is None
            model.program.at_most(aims[level], tracker.rank[level])
            start = answer.values if answer.objective == tracker.rank[level] else None
        return False

    def _pursue(
        self, model: Model, aims: list[Terms], level: int, seconds: float, start: Values | None
    ) -> Answer:
        tracker, offered, ends_at = self.tracker, start, self.tracker.seconds + seconds

        def keep_going(answer: Answer) -> bool:
            nonlocal offered
            if answer.values is not None and answer.values is not offered:
                offered = answer.values
                claim = Rank(*(value_of(aim, offered) for aim in aims))
                tracker.keep(model.timetable(offered), self.earlier, claim)
            reached = tracker.rank is not None and (answer.bound or 0) >= tracker.rank[level]
            return not reached and tracker.running()

        def run(backend: Backend, share: float) -> Answer:
            left = min(ends_at - tracker.seconds, tracker.seconds_left)
            answer = run_job(backend, Job(matrix, seconds=left * share, seed=seed, start=offered), keep_going)
            keep_going(answer)
            return answer

        if tracker.rank and tracker.rank[level] == 0:
            return Answer(start, 0, 0)
        matrix, seed = model.program.matrix(aims[level]), tracker.options.seed
        answer = run(HIGHS, 0.6 if tracker.rank is None else 1)
        # Where the relaxation leads nowhere, CP-SAT often finds a first timetable at once.
        if tracker.rank is None and not answer.finished and tracker.running():
            answer = run(cpsat(8), 1)
        return answer
