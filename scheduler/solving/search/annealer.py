"""One thread's search: complete a timetable, learn the problem's temperatures, then anneal in rounds."""

from dataclasses import dataclass
from itertools import accumulate
from math import inf
from time import monotonic

import numpy as np

from scheduler.solving.search.board import Board, Find
from scheduler.solving.search.encoding import BaseEncoding
from scheduler.solving.search.walker import Walker
from scheduler.solving.tracker import Interrupted

_STEP_SECONDS = 0.03
_SURVEY_COOLING = 0.75
# Annealing runs while the flow of uphill moves falls between these shares of its peak.
_HOT_FLOW, _COLD_FLOW = 0.8, 0.012
# The range in which sections settle into their rooms, in units of the weight on room variety.
_ROOMS_HOT, _ROOMS_COLD = 0.22, 0.08
_ROUND_GROWTH = 4


@dataclass(frozen=True)
class Temperatures:
    hot: float
    cold: float


class Annealer:
    def __init__(self, encoding: BaseEncoding, board: Board, seed: int) -> None:
        self._board, self._scales, self._size = board, encoding.scales, len(encoding.numbering.lengths)
        self._walker, self._roomer = Walker(encoding, seed), Walker(encoding, seed + 2**32)
        self._moves_a_second = 100_000.0
        self._rooms_share = 0.2 if self._scales.rooms_wait else 0.0

    @property
    def _seconds_left(self) -> float:
        return self._board.deadline - monotonic() - 0.1

    def run(self) -> None:
        """Short rounds come first, so that a stop or a proof need not wait for the long one."""
        self._complete()
        if not self._scales.heaviest:
            return
        temperatures, seconds = self._survey(), max(1.5, self._size / 400)
        self._settle_rooms(self._walker.best, seconds / 6)
        while self._seconds_left > 0:
            last = self._seconds_left < (_ROUND_GROWTH + 1) * seconds
            self._round(temperatures, self._seconds_left if last else seconds)
            seconds *= _ROUND_GROWTH

    def _complete(self) -> None:
        """The time that this takes has a long tail, so a try that stalls is calmed, then begun afresh."""
        walker, seconds = self._walker, max(1.0, self._size / 1500)
        walker.begin(for_rooms=not self._scales.rooms_wait)
        while not (self._try_to_complete(seconds, calm=False) or self._try_to_complete(seconds, calm=True)):
            walker.start_afresh()
            seconds *= 1.3

    def _try_to_complete(self, seconds: float, *, calm: bool) -> bool:
        walker, ends = self._walker, monotonic() + seconds
        while walker.best.faults and monotonic() < ends:
            if known := self._board.take_suggestion() or self._complete_find():
                walker.go_to(known.placements)
            if calm:
                walker.calm_ejections()
            self._walk(walker, inf, self._moves_in(_STEP_SECONDS / 3))
        if not walker.best.faults and walker.faults:
            walker.go_to(walker.best.placements)
        return not walker.faults

    def _complete_find(self) -> Find | None:
        best = self._board.best
        return best if best and not best.faults else None

    def _survey(self) -> Temperatures:
        """A quick cooling that measures how much climbing goes on at each temperature."""
        ratio = self._scales.lightest / 8 / self._scales.heaviest
        steps = 2 + int(np.log(ratio) / np.log(_SURVEY_COOLING))
        temperatures = (self._scales.heaviest * ratio ** np.linspace(0, 1, steps)).tolist()
        flows = []
        for temperature in temperatures:
            moves = min(max(20_000, 100 * self._size), self._moves_in(0.05 * self._seconds_left / steps))
            self._walker.ledger.climbed = 0
            self._walk(self._walker, temperature, moves)
            flows.append(self._walker.ledger.climbed / moves)
        peak = max(flows)
        waning = [
            step
            for step, (flow, highest) in enumerate(zip(flows, accumulate(flows, max), strict=True))
            if highest >= peak / 4 and flow < _HOT_FLOW * highest
        ]
        last_alive = max(step for step, flow in enumerate(flows) if flow >= _COLD_FLOW * peak)
        hot = temperatures[waning[0] - 1 if waning else 0]
        return Temperatures(hot, min(hot, temperatures[last_alive]) * _SURVEY_COOLING**0.5)

    def _round(self, temperatures: Temperatures, seconds: float) -> None:
        walker, ends = self._walker, monotonic() + seconds
        walker.begin(for_rooms=not self._scales.rooms_wait)
        for_times = seconds * (1 - self._rooms_share)
        self._cool(walker, temperatures.hot, temperatures.cold, 0.96 * for_times)
        found, best = walker.best, self._complete_find()
        if best and (found.faults or best.cost <= found.cost - found.variety * self._scales.rooms_wait):
            walker.go_to(best.placements)
        self._cool(
            walker, temperatures.cold, min(temperatures.cold, self._scales.lightest / 8), 0.04 * for_times
        )
        self._settle_rooms(walker.best, ends - monotonic())
        if self._scales.rooms_wait and walker.best.cost_of_times <= self._board.bound:
            self._adopt(walker.best)

    def _settle_rooms(self, times: Find, seconds: float) -> None:
        """The weight on different rooms is a hindrance while times are sought, so it comes in last."""
        if not self._scales.rooms_wait:
            return
        roomer, weight = self._roomer, self._scales.variety
        roomer.begin(for_rooms=True)
        roomer.go_to(times.placements)
        self._cool(roomer, _ROOMS_HOT * weight, _ROOMS_COLD * weight, seconds)
        if not roomer.best.faults:
            loss = max(0, roomer.best.cost - times.cost_of_times)
            slack = max(0, times.cost_of_times - self._board.bound) / 4
            self._rooms_share = min(0.8, max(0.06, loss / (loss + slack + 1)))

    def _cool(self, walker: Walker, hot: float, cold: float, seconds: float) -> None:
        began = monotonic()
        while seconds > 0 and (progress := (monotonic() - began) / seconds) < 1:
            self._walk(
                walker, hot * (cold / hot) ** progress, self._moves_in(min(_STEP_SECONDS, seconds / 30))
            )
            if walker is self._walker and (times := self._board.take_suggestion()):
                self._adopt(times)

    def _adopt(self, times: Find) -> None:
        """Times that meet the bound lack only their rooms for a proof, and get longer and longer tries."""
        if not self._scales.rooms_wait:
            self._roomer.begin(for_rooms=True)
            self._roomer.go_to(times.placements)
            lightest = self._scales.lightest
            self._cool(self._roomer, lightest / 2, lightest / 8, self._seconds_left / 100)
            return
        seconds = min(0.5, self._seconds_left / 20)
        self._settle_rooms(times, seconds)
        while (
            times.cost_of_times <= self._board.bound
            and 0 < (seconds := 1.5 * seconds) < self._seconds_left / 6
        ):
            self._settle_rooms(times, seconds)

    def _moves_in(self, seconds: float) -> int:
        return max(1000, int(self._moves_a_second * seconds))

    def _walk(self, walker: Walker, temperature: float, moves: int) -> None:
        if self._board.closed.is_set():
            raise Interrupted
        began = monotonic()
        walker.ledger.coolness = 1 / temperature
        walker.walk(moves)
        self._moves_a_second = min(2 * self._moves_a_second, moves / max(1e-4, monotonic() - began))
        self._board.post(walker.best)
