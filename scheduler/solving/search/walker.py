"""One running search: its state, and the dials that a schedule turns."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from scheduler.solving.search import layout
from scheduler.solving.search.board import Find
from scheduler.solving.search.encoding import BaseEncoding
from scheduler.solving.search.general import loop as general_loop
from scheduler.solving.search.kernel import loop as period_loop

_KERNELS: dict[str, Callable[[Any, int], None]] = {
    "general": general_loop.try_moves,
    "periods": period_loop.try_moves,
}


class Walker:
    def __init__(self, encoding: BaseEncoding, seed: int) -> None:
        self._encoding, self._state = encoding, encoding.new_state(seed)
        self.ledger: Any = self._state.ledger.view(np.recarray)[0]
        self._best = self.current

    @property
    def faults(self) -> int:
        return int(self.ledger.unplaced + self.ledger.breaches)

    @property
    def current(self) -> Find:
        placements = self._state.meetings[["start", "room", "variant"]].astype(layout.PLACEMENT)
        return Find(placements, self.faults, int(self.ledger.cost), int(self.ledger.variety))

    @property
    def best(self) -> Find:
        """Since `begin`, and leaving out the cost of different rooms unless that was `for_rooms`."""
        ledger = self.ledger
        if ledger.best_is_new:
            ledger.best_is_new = 0
            self._best = Find(
                self._state.best.copy(),
                int(ledger.best_faults),
                int(ledger.best_cost),
                int(ledger.best_variety),
            )
        return self._best

    def begin(self, *, for_rooms: bool) -> None:
        self.ledger.feels_variety = for_rooms = for_rooms and self._encoding.varies_rooms
        self._forget_best()
        self.set_mix(self._encoding.mix(for_rooms=for_rooms))

    def _forget_best(self) -> None:
        self.ledger.best_faults, self.ledger.best_is_new = layout.UNLIMITED, 0
        self._best = self.current

    def set_mix(self, shares: Mapping[int, float]) -> None:
        ends = np.cumsum(list(shares.values())) / sum(shares.values())
        picks = np.searchsorted(ends, (np.arange(layout.MIX_SIZE) + 0.5) / layout.MIX_SIZE)
        self._state.mix[:] = np.array(list(shares))[picks]

    def walk(self, moves: int) -> None:
        _KERNELS[self._encoding.kernel](self._state, moves)

    def calm_ejections(self) -> None:
        """With every urgency high, it takes long for one meeting's to outweigh two others'."""
        urgency = self._state.meetings["urgency"]
        np.maximum(urgency, 10 * layout.LEAST_PRESSURE, out=urgency)

    def start_afresh(self) -> None:
        placements = self.current.placements
        placements["start"] = placements["room"] = layout.NONE
        self._state.watches["pressure"] = layout.LEAST_PRESSURE
        self.go_to(placements)

    def go_to(self, placements: Any) -> None:
        """A meeting that would clash, or finds no room, is left unplaced."""
        state = self._state
        self._encoding.clear(state)
        state.wanted[:], state.meetings["variant"] = placements, placements["variant"]
        self.ledger.loading = len(placements)
        self.walk(len(placements))
        self._forget_best()
