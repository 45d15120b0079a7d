"""The state of one solve: the clock, the best checked timetable and the best bound.

Only the caller's thread uses it, so the caller's callbacks run there too.
"""

from collections.abc import Callable
from math import inf
from time import monotonic

from scheduler.checking import Report, check
from scheduler.errors import SolverError
from scheduler.problem import Problem
from scheduler.result import Options, Progress
from scheduler.timetable import Timetable

_REPORT_EVERY = 1.0
_POLL_EVERY = 0.05


class Interrupted(Exception):
    """The work in hand is no longer wanted."""


class Tracker:
    def __init__(self, problem: Problem, options: Options) -> None:
        self.options = options
        self._started = self._reported = monotonic()
        self._polled, self._stopped = -inf, False
        self.on_poll: Callable[[], None] = lambda: None
        self.best = check(Timetable(problem))
        self._incompleteness = 0 if self.best.valid else inf
        self.bound: int | None = None
        self.impossible = False
        self.heeds_search = True
        self.ends_at = options.time_limit
        self.partial_seconds = inf  # what goes to the best partial timetable, once no complete one can exist
        # Time kept back for the last check and for handing over the result.
        self._reserve = min(
            options.time_limit / 20, sum(len(one.groups) + 1 for one in problem.timetabled) / 20_000
        )

    @property
    def seconds(self) -> float:
        return monotonic() - self._started

    @property
    def seconds_left(self) -> float:
        return self.ends_at - self._reserve - self.seconds

    @property
    def proved(self) -> bool:
        return self.best.valid and self.best.cost == (self.bound or 0)

    def running(self) -> bool:
        """False after a proof, the time limit or the caller's stop. Also keeps progress flowing."""
        now = monotonic()
        if now - self._polled >= _POLL_EVERY:
            self._polled = now
            self.on_poll()
            if now - self._reported >= _REPORT_EVERY:
                self._report()
            if self.options.should_stop and not self._stopped:
                self._stopped = self.options.should_stop()
        return self.seconds_left > 0 and not self._stopped and not self.proved

    def checkpoint(self) -> None:
        if not self.running():
            raise Interrupted

    def offer(self, timetable: Timetable, *, claimed_cost: int, incompleteness: int = 0) -> None:
        """Check a solver's timetable, and keep it if it is the best so far."""
        report = self.verified(timetable, claimed_cost=claimed_cost, incompleteness=incompleteness)
        self.keep_if_best(report, incompleteness)

    @staticmethod
    def verified(timetable: Timetable, *, claimed_cost: int, incompleteness: int) -> Report:
        """A solver may overstate its cost until it is done, since it can pay for slack it does not use."""
        report = check(timetable)
        excused = [violation for violation in report.broken if incompleteness and violation.shortfall]
        if wrong := [violation.sentence for violation in report.broken if violation not in excused]:
            raise SolverError(f"The solver's timetable breaks a required rule: {wrong[0]}")
        if report.cost > claimed_cost or len(report.unplaced) > incompleteness:
            raise SolverError(f"The solver's timetable is worse than it claims: it costs {report.cost}")
        return report

    def keep_if_best(self, report: Report, incompleteness: int) -> None:
        rank = 0 if report.valid else incompleteness
        if (rank, report.cost) < (self._incompleteness, self.best.cost):
            self.best, self._incompleteness = report, rank
            self._require_consistency()
            self._report()

    def forget_partial(self) -> None:
        """From now on only the integer program counts, as only it knows which minimums are excused."""
        self._incompleteness, self.heeds_search = inf, False

    def raise_bound(self, bound: int | None) -> None:
        """Only for a bound that holds for the whole problem."""
        if bound is not None and not self.impossible and (self.bound is None or bound > self.bound):
            self.bound = bound
            self._require_consistency()

    def prove_impossible(self) -> None:
        if not self.impossible:  # the rest of the time is kept for the explanation
            self.ends_at = self.seconds + min(self.partial_seconds, (self.ends_at - self.seconds) / 2)
        self.impossible, self.bound = True, None
        self._require_consistency()

    def _require_consistency(self) -> None:
        if self.best.valid and (self.impossible or self.best.cost < (self.bound or 0)):
            raise SolverError("The solver proved something that a checked timetable contradicts")

    def _report(self) -> None:
        self._reported = monotonic()
        if self.options.on_progress:
            best = self.best if self.best.timetable.meetings else None
            self.options.on_progress(Progress(seconds=self.seconds, best=best, bound=self.bound))
