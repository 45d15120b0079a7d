"""Whether a problem has a complete timetable at all. The first one found is the answer."""

from contextlib import suppress
from typing import NamedTuple

from scheduler.checking import Report
from scheduler.problem import Problem
from scheduler.result import Options
from scheduler.solving.domains import Domains
from scheduler.solving.model import primitives_of
from scheduler.solving.portfolio import Portfolio
from scheduler.solving.search import cache
from scheduler.solving.search.encoding import BaseEncoding
from scheduler.solving.search.kernels import encoding_for
from scheduler.solving.tracker import Interrupted, Tracker

# The search gets this many moves before the methods that can also prove that there is no timetable.
_LEAST_MOVES, _MOVES_FOR_A_MEETING = 50_000, 1000
_MOVES_IN_A_STEP = 2000


class Completion(NamedTuple):
    """With neither, time ran out or the caller stopped it."""

    report: Report | None  # of a complete timetable that passed the direct check
    impossible: bool


class _UntilAnswered(Tracker):
    def running(self) -> bool:
        return super().running() and not self.best.valid and not self.impossible


def complete(problem: Problem, options: Options) -> Completion:
    """For a valid problem. It is quickest with only required rules, since no cost matters here."""
    tracker = _UntilAnswered(problem, options)
    with suppress(Interrupted):
        primitives = primitives_of(problem, tracker.checkpoint)
        domains = Domains(problem, primitives, tracker.checkpoint)
        if cache.is_compiled((kind := encoding_for(domains, primitives)).kernel):
            _search_briefly(kind(domains, primitives, tracker.checkpoint), tracker)
        tracker.checkpoint()
        Portfolio(domains, primitives, tracker).run()
    return Completion(tracker.best if tracker.best.valid else None, tracker.impossible)


def _search_briefly(encoding: BaseEncoding, tracker: Tracker) -> None:
    from scheduler.solving.search.walker import Walker  # it loads numba

    walker = Walker(encoding, tracker.options.seed)
    walker.begin(for_rooms=True)
    walker.ledger.coolness = 0
    moves = max(_LEAST_MOVES, _MOVES_FOR_A_MEETING * len(encoding.numbering.lengths))
    for _ in range(moves // _MOVES_IN_A_STEP):
        tracker.checkpoint()
        walker.walk(_MOVES_IN_A_STEP)
        if not (find := walker.best).faults:
            tracker.offer(encoding.numbering.timetable(find.placements), claimed_cost=find.cost)
            return
