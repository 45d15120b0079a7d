"""What the searches and the exact methods tell each other."""

from dataclasses import dataclass
from threading import Event, Lock
from typing import Any


@dataclass(frozen=True)
class Find:
    placements: Any
    faults: int  # unplaced meetings and breaches
    cost: int
    variety: int = 0  # the part of the cost that is paid for using different rooms

    @property
    def cost_of_times(self) -> int:
        return self.cost - self.variety


class Board:
    def __init__(self, deadline: float) -> None:
        self.deadline = deadline  # on the monotonic clock
        self.closed = Event()
        self.bound = 0
        self.best: Find | None = None
        self._lock = Lock()
        self._suggestion: Find | None = None

    def post(self, find: Find) -> None:
        with self._lock:
            if self.best is None or (find.faults, find.cost) < (self.best.faults, self.best.cost):
                self.best = find

    def suggest(self, times: Find) -> None:
        """Good times that still need rooms."""
        self._suggestion = times

    def take_suggestion(self) -> Find | None:
        with self._lock:
            times, self._suggestion = self._suggestion, None
        beaten = times and self.best and not self.best.faults and self.best.cost <= times.cost
        return None if beaten else times
