"""What every back end for the integer program is asked, and how it is kept on a short lead."""

from collections.abc import Callable
from concurrent.futures import Future, wait
from dataclasses import dataclass
from math import ceil, isfinite
from threading import Event, Thread
from typing import TypeVar

from scheduler.solving.program import Matrix, Values

Outcome = TypeVar("Outcome")

_POLL_SECONDS = 0.05
# A back end can be deaf for seconds. After this wait it is left to end in its own time.
_GRACE_SECONDS = 0.5


@dataclass(frozen=True)
class Answer:
    values: Values | None = None
    objective: int | None = None
    bound: int | None = None
    finished: bool = False  # the values are proved best, or it is proved that there are none


class Job:
    """One program being solved. The back end's thread writes to it, and the caller's reads."""

    def __init__(self, matrix: Matrix, *, seconds: float, seed: int, start: Values | None = None) -> None:
        self.matrix, self.seconds, self.seed = matrix, seconds, seed % 2**31
        self.best = start
        self.bound: int | None = None
        self.impossible = False
        self.cancelled = Event()
        self.on_cancel: Callable[[], object] = lambda: None

    def objective(self, values: Values) -> int:
        return int(self.matrix.costs @ values)

    def found(self, values: Values) -> None:
        if self.best is None or self.objective(values) < self.objective(self.best):
            self.best = values

    def proved(self, bound: float) -> None:
        """Every objective is whole, so a bound rounds up, after allowing for rounding error."""
        if isfinite(bound):
            self.bound = max(self.bound or 0, ceil(bound - min(0.4, 1e-4 + 1e-9 * abs(bound))))

    @property
    def answer(self) -> Answer:
        values, bound = self.best, self.bound
        if values is None:
            return Answer(finished=True) if self.impossible else Answer(bound=bound)
        objective = self.objective(values)
        return Answer(values, objective, bound, finished=bound is not None and bound >= objective)


def in_background(work: Callable[[], Outcome]) -> Future[Outcome]:
    """Unlike an executor's threads, this one does not keep the process alive."""
    future: Future[Outcome] = Future()

    def run() -> None:
        try:
            future.set_result(work())
        except BaseException as error:
            future.set_exception(error)

    Thread(target=run, daemon=True).start()
    return future


def run_job(backend: Callable[[Job], None], job: Job, keep_going: Callable[[Answer], bool]) -> Answer:
    """`keep_going` sees the answer so far many times a second, on the caller's thread."""
    future = in_background(lambda: backend(job))
    try:
        while not wait([future], _POLL_SECONDS).done and keep_going(job.answer):
            pass
    finally:
        job.cancelled.set()
        job.on_cancel()
    if wait([future], _GRACE_SECONDS).done:
        future.result()
    return job.answer
