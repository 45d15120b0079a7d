"""Which method runs when. The exact methods use the caller's thread, beside the search's threads."""

import random
import time
from collections.abc import Sequence
from contextlib import suppress

from scheduler.explaining.shortages import Counting
from scheduler.primitives import FreeWindow, GapLimit, Loneliness, Pairs, Primitive, RoomVariety, WaitLimit
from scheduler.solving.backend import Answer
from scheduler.solving.domains import Domains
from scheduler.solving.exact import HIGHS, Backend, Exact, cpsat
from scheduler.solving.model import MOST_ENTRIES, Model, affordable, estimated_size
from scheduler.solving.neighbourhoods import around_listed_times, around_times, freeing, sampled
from scheduler.solving.rooms import has_room_choice
from scheduler.solving.search.crew import Crew, core_count
from scheduler.solving.tracker import Interrupted, Tracker

# A relaxation says next to nothing about these, so HiGHS gets only a glance at a problem with them.
_WEAKLY_RELAXED = (GapLimit, Loneliness, Pairs, RoomVariety, WaitLimit, FreeWindow)
_GLANCE_SECONDS, _HEAD_START_SECONDS = 0.5, 2.5
_MOST_ROOM_TOTALS = 1000  # of sections times rooms. With more, rooms are seldom that scarce
# With no complete timetable, this share of the time goes to proving that none exists.
_PATIENCE = 0.5
_QUICKLY_BUILT, _TOO_LARGE_TO_PROVE_WAITING = 30_000, 100_000  # entries
_SAMPLE_SECONDS = 3


class Portfolio:
    def __init__(self, domains: Domains, primitives: Sequence[Primitive], tracker: Tracker) -> None:
        self.domains, self.tracker = domains, tracker
        self.weak = any(isinstance(primitive, _WEAKLY_RELAXED) for primitive in primitives)
        self._waits = any(isinstance(primitive, WaitLimit) for primitive in primitives)
        self.head_start = tracker.seconds + (_GLANCE_SECONDS if self.weak else _HEAD_START_SECONDS)
        self.exact, self.crew = Exact(domains, primitives, tracker), Crew(domains, primitives, tracker)
        self.exact.on_times = self.crew.suggest_times
        self.times_size, self.whole_size = estimated_size(domains, primitives)
        tracker.partial_seconds = max(3, tracker.options.time_limit / 20, self.whole_size / 25_000)

    def run(self) -> None:
        self.crew.start_at(self.head_start)
        try:
            with suppress(Interrupted):
                if any(Counting(self.domains, self.exact.primitives).shortages()):
                    self.tracker.prove_impossible()
                else:
                    self.tracker.raise_bound(self.domains.least_cost() or None)
                    self._seek_near_import()
                    if self.weak and self.times_size > _QUICKLY_BUILT:
                        self._seek_first()
                    if not (self.tracker.best.valid and self._proof_is_hopeless):
                        self._seek_proof()
                # Short of a proof, the search is likelier to complete a timetable than the program is.
                hopeless = self.tracker.impossible or not self.crew.working
                if not self.tracker.best.valid and hopeless and self._affordable(self.whole_size):
                    self.exact.solve_partly(self._backend_for(self.whole_size))
                if not self.exact.placed_the_most:
                    self._improve()
        finally:
            self.crew.finish()

    def _affordable(self, size: int) -> bool:
        return affordable(size, self.tracker.seconds_left)

    def _backend_for(self, size: int) -> Backend:
        return cpsat(8) if self.weak and size > 10_000 else HIGHS

    def _before(self, share: float) -> bool:
        return self.tracker.seconds < share * self.tracker.options.time_limit

    def _near(self, share: float) -> bool:
        best = self.tracker.best
        return best.valid and (self.tracker.bound or 0) >= share * best.cost

    @property
    def _proof_is_hopeless(self) -> bool:
        """No relaxation sees waiting, so a large program would take a core and add nothing to the bound."""
        return self._waits and self.times_size > _TOO_LARGE_TO_PROVE_WAITING

    def _seek_near_import(self) -> None:
        """Studios and repeating days leave few timetables, and the office has already found one."""
        if self.tracker.best.valid or not self.domains.problem.in_minutes:
            return
        for narrow in around_listed_times(self.domains, self.exact.primitives):
            if not self.tracker.best.valid and self._affordable(
                estimated_size(narrow, self.exact.primitives)[0]
            ):
                self.exact.find_any(narrow, _SAMPLE_SECONDS)

    def _seek_first(self) -> None:
        """Building a large program holds the interpreter's lock, so a first timetable comes before it."""
        tracker, rng = self.tracker, random.Random(self.tracker.options.seed)
        self.crew.start_at(0)
        while self.crew.ready and not (tracker.best.valid or self.crew.working) and self._before(0.25):
            tracker.checkpoint()
            time.sleep(0.02)
        for share in (0.1, 0.3) if not self.crew.ready else ():
            if not tracker.best.valid and self._affordable(round(share * self.times_size)):
                self.exact.find_any(sampled(self.domains, self.exact.primitives, share, rng), _SAMPLE_SECONDS)

    def _seek_proof(self) -> None:
        """Times come first where rooms differ: that is far quicker, and usually settles it."""
        if has_room_choice(self.domains):
            if not self._affordable(self.times_size):
                return
            if self.domains.varieties and sum(map(len, self.domains.rooms.values())) < _MOST_ROOM_TOTALS:
                self.exact.bound_by_rooms(seconds=1)
            model = self.exact.model(times_only=True)
            answer = self._solve(model)
            if answer.values is None or not answer.finished:
                return
            for narrow in around_times(self.domains, model.timetable(answer.values)):
                self.tracker.checkpoint()
                if not (self.weak and self.crew.working) and self._affordable(self.whole_size):
                    self.exact.solve_within(narrow, HIGHS, self.tracker.seconds_left / 8)
        if self._affordable(self.whole_size):
            self._solve(self.exact.model())

    def _solve(self, model: Model) -> Answer:
        glance_ends = max(self.head_start, self.tracker.seconds + _GLANCE_SECONDS)

        def relaxation_pays(answer: Answer) -> bool:
            if self.tracker.seconds < glance_ends:
                return True
            if self.weak:
                return False
            if self._near(0.9):
                return self._before(0.7)
            return self._before(_PATIENCE if answer.values is None else 0.3)

        answer = self.exact.solve_whole(model, HIGHS, relaxation_pays)
        if not answer.finished and not self.tracker.best.valid and not self.crew.ready:
            answer = self.exact.solve_whole(
                model, cpsat(8), lambda _: self._unanswered() and not self.crew.working
            )
        if not answer.finished and (self.weak or not self._near(0.9)) and self._bound_pays(answer):
            self.tracker.checkpoint()
            answer = self.exact.solve_whole(
                model, cpsat(max(1, core_count() // 2), for_bound=True), self._bound_pays
            )
        return answer

    def _unanswered(self) -> bool:
        return not self.tracker.best.valid and self._before(_PATIENCE)

    def _bound_pays(self, answer: Answer) -> bool:
        return self._unanswered() or self._before(0.25) or (self._near(0.75) and self._before(0.8))

    def _improve(self) -> None:
        """Re-solve neighbourhoods while that pays, and then leave every core to the search."""
        tracker, rng = self.tracker, random.Random(self.tracker.options.seed)
        self.crew.start_at(0)
        sections, failures_left = 20, 1 if self.weak else 4
        while tracker.running():
            wanted = failures_left > 0 or not self.crew.ready
            if tracker.best.valid and wanted and self.times_size < MOST_ENTRIES / 4:
                before = tracker.best
                narrow = freeing(self.domains, before.timetable, sections, rng)
                answer = self.exact.solve_within(narrow, cpsat(1) if self.weak else HIGHS, seconds=2)
                gained = answer.objective == tracker.best.cost < before.cost
                failures_left = min(4, failures_left + 1) if gained else failures_left - 1
                sections = max(5, round(sections * (1.4 if answer.finished else 0.7)))
            else:
                self.crew.use_every_core()
                time.sleep(0.02)
