"""The search's threads, as the solve's own thread sees them. Nothing here loads numba."""

import os
from collections.abc import Sequence
from concurrent.futures import Future, wait
from contextlib import suppress
from functools import partial
from math import inf
from threading import Lock
from time import monotonic

from scheduler.checking import Report
from scheduler.primitives import Primitive
from scheduler.solving.backend import in_background
from scheduler.solving.domains import Domains
from scheduler.solving.search import cache
from scheduler.solving.search.board import Board, Find
from scheduler.solving.search.encoding import BaseEncoding
from scheduler.solving.search.kernels import encoding_for
from scheduler.solving.search.layout import ANY_ROOM
from scheduler.solving.tracker import Interrupted, Tracker
from scheduler.solving.trimming import trimmed
from scheduler.timetable import Timetable

_MOST_CORES = 8


def core_count() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(cores or 1, _MOST_CORES)


class Crew:
    def __init__(self, domains: Domains, primitives: Sequence[Primitive], tracker: Tracker) -> None:
        self._domains, self._primitives, self._tracker = domains, primitives, tracker
        self._board = Board(monotonic() + tracker.seconds_left)
        self._threads: list[Future[None]] = []
        self._start_at, self._collect_at, self._trim_at = inf, 0.0, 0.0
        self._collected: Find | None = None
        self._shared: Report | None = None
        self._suggestion: tuple[Timetable, int] | None = None
        self._kind = encoding_for(domains, primitives)
        self._encoding: BaseEncoding | None = None
        self._encoding_lock = Lock()
        tracker.on_poll = self._poll

    @property
    def ready(self) -> bool:
        """Whether the search can begin without waiting for the compiler."""
        return cache.is_compiled(self._kind.kernel)

    @property
    def working(self) -> bool:
        return self._collected is not None

    def start_at(self, seconds: float) -> None:
        self._start_at = min(self._start_at, seconds)

    def use_every_core(self) -> None:
        if self._threads:
            self._staff(core_count())

    def suggest_times(self, times: Timetable, cost: int) -> None:
        self._suggestion = times, cost

    def finish(self) -> None:
        self._board.closed.set()
        self._start_at = inf
        wait(self._threads, 0.5)
        if self._threads:
            self._collect()

    def _staff(self, count: int) -> None:
        while len(self._threads) < count:
            seed = self._tracker.options.seed * _MOST_CORES + len(self._threads)
            self._threads.append(in_background(partial(self._work, seed)))

    def _poll(self) -> None:
        tracker, board = self._tracker, self._board
        if tracker.seconds < self._start_at:
            return
        self._staff(max(1, core_count() // 2))
        board.bound = tracker.bound or 0
        if self._encoding is None:
            self._raise_errors()
            return
        if self._suggestion:
            (times, cost), self._suggestion = self._suggestion, None
            board.suggest(Find(self._encoding.numbering.placements(times, ANY_ROOM), 0, cost))
        if tracker.best.valid and tracker.best is not self._shared:
            self._shared = best = tracker.best
            if board.best is None or board.best.faults or best.cost < board.best.cost:
                board.post(Find(self._encoding.numbering.placements(best.timetable, ANY_ROOM), 0, best.cost))
        if tracker.seconds >= self._collect_at or (board.best and board.best.cost <= board.bound):
            self._collect()

    def _raise_errors(self) -> None:
        for thread in self._threads:
            if thread.done():
                thread.result()

    def _collect(self) -> None:
        """Checking takes time from the other threads, so it is done at most a twentieth of the time."""
        self._raise_errors()
        tracker, find, began = self._tracker, self._board.best, self._tracker.seconds
        if find is None or find is self._collected or self._encoding is None or not tracker.heeds_search:
            return
        if not find.faults:
            if not tracker.best.valid or find.cost < tracker.best.cost:
                tracker.offer(self._encoding.numbering.timetable(find.placements), claimed_cost=find.cost)
            self._collect_at = began + 20 * (tracker.seconds - began)
        elif not tracker.best.valid:
            if began < max(self._trim_at, self._start_at + 3) and not self._board.closed.is_set():
                return
            if report := trimmed(self._encoding.numbering.timetable(find.placements), seconds=1):
                tracker.keep_if_best(report, len(report.unplaced))
            self._trim_at = began + max(1, 20 * (tracker.seconds - began))
        self._collected = find

    def _checkpoint(self) -> None:
        if self._board.closed.is_set():
            raise Interrupted

    def _work(self, seed: int) -> None:
        with suppress(Interrupted):
            with self._encoding_lock:
                cache.wait_until_compiled(self._board.closed, self._kind.kernel)
                self._checkpoint()
                self._encoding = self._encoding or self._kind(
                    self._domains, self._primitives, self._checkpoint
                )
            from scheduler.solving.search.annealer import Annealer

            Annealer(self._encoding, self._board, seed).run()
