"""What each section may still choose, and at what price, once required prices are applied."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from copy import copy
from dataclasses import dataclass, field
from typing import TypeVar

from scheduler.fields import SectionKey
from scheduler.primitives import (
    Part,
    Placement,
    Primitive,
    RoomClosure,
    RoomPrices,
    RoomSharing,
    RoomVariety,
    StartPrices,
)
from scheduler.problem import Problem
from scheduler.solving.cuts import Cuts
from scheduler.week import Slot, Start

Choice = TypeVar("Choice")

# Primitives that `Domains` absorbs whole. The others tie several choices together.
ABSORBED = (StartPrices, RoomPrices, Placement, RoomClosure, RoomSharing, RoomVariety)


@dataclass
class RoomTerms:
    """The conditions on which one room can be used."""

    closed: set[Slot] = field(default_factory=set)
    slot_costs: dict[Slot, int] = field(default_factory=dict)
    exclusive: bool = False
    sharing_cost: int = 0
    excused: tuple[frozenset[SectionKey], ...] = ()  # any two of one set may share it all the same


class Domains:
    """A forbidden choice is absent from `starts` or `rooms`. The others map to their cost."""

    def __init__(
        self, problem: Problem, primitives: Iterable[Primitive], checkpoint: Callable[[], None] = lambda: None
    ) -> None:
        self.problem = problem
        # With `chosen`, the costs are those on top of the section's own.
        self.starts: dict[Part, dict[Start, int]] = {}
        self.rooms: dict[SectionKey, dict[str, int]] = {}
        self.room_terms: dict[str, RoomTerms] = defaultdict(RoomTerms)
        self.varieties: list[RoomVariety] = []
        self.placements: dict[tuple[SectionKey, Start], set[str]] = {}  # the rooms demanded at a start
        self.told_apart: set[str] = set()  # rooms that no other can stand in for
        for section in problem.timetabled:
            for chosen in (None, *section.pool):
                self.starts[Part(section.key, chosen)] = dict.fromkeys(problem.starts_of(section), 0)
            if problem.takes_room(section):
                self.rooms[section.key] = dict.fromkeys(problem.room_named, 0)
        for primitive in primitives:
            checkpoint()
            self._absorb(primitive)
        in_minutes = (Part(section.key) for section in problem.timetabled if section.minutes)
        self.cuts = Cuts(problem.week, (start for part in in_minutes for start in self.starts[part]))
        sets = {keys for terms in self.room_terms.values() for keys in terms.excused}
        self.sharers = frozenset[SectionKey]().union(*sets)  # each may share a room with some other
        self.told_apart.update(room for key in self.sharers for room in self.rooms.get(key, ()))

    def _absorb(self, primitive: Primitive) -> None:
        weight = primitive.weight
        match primitive:
            case StartPrices():
                _apply(self.starts[primitive.part], primitive.amounts, weight)
            case RoomPrices():
                _apply(self.rooms[primitive.section], primitive.amounts, weight)
            case Placement():
                self.placements.setdefault((primitive.section, primitive.start), set()).add(primitive.room)
                self.told_apart.add(primitive.room)
            case RoomClosure() if weight is None:
                self.room_terms[primitive.room].closed |= primitive.slots
            case RoomClosure() if weight is not None:
                costs = self.room_terms[primitive.room].slot_costs
                costs.update({slot: costs.get(slot, 0) + weight for slot in primitive.slots})
            case RoomSharing():
                self.room_terms[primitive.room].exclusive |= weight is None
                self.room_terms[primitive.room].sharing_cost += weight or 0
                if weight is None:
                    self.room_terms[primitive.room].excused = primitive.excused
            case RoomVariety():
                keyed = self.problem.section_keyed
                if sum(len(keyed[key].durations) for key in primitive.sections) > primitive.most:
                    self.varieties.append(primitive)

    def narrowed(
        self,
        keep: Callable[[SectionKey, Start], bool],
        keep_room: Callable[[SectionKey, str], bool] = lambda key, room: True,
    ) -> "Domains":
        """The same, with only some of the starts and rooms."""
        narrow = copy(self)
        narrow.rooms = {
            key: {room: cost for room, cost in costs.items() if keep_room(key, room)}
            for key, costs in self.rooms.items()
        }
        narrow.starts = {
            part: {start: cost for start, cost in costs.items() if keep(part.section, start)}
            for part, costs in self.starts.items()
        }
        return narrow

    def most_periods(self, key: SectionKey) -> int:
        """The most periods that the section's meetings can touch."""
        section = self.problem.section_keyed[key]
        if not section.minutes:
            return sum(section.pattern)
        starts = self.problem.starts_of(section)
        return sum(max((s.length for s in starts if s.minutes == n), default=0) for n in section.minutes)

    def room_cost(self, section: SectionKey, room: str, start: Start) -> int | None:
        """None when the room is forbidden."""
        terms, cost = self.room_terms[room], self.rooms[section].get(room)
        if cost is None or (terms.closed and not terms.closed.isdisjoint(start.slots)):
            return None
        if self.placements and self.placements.get((section, start), {room}) != {room}:
            return None
        if terms.slot_costs:
            cost += sum(terms.slot_costs.get(slot, 0) for slot in start.slots)
        return cost

    def least_cost(self) -> int:
        """A bound: every meeting at its cheapest start and in its cheapest room."""
        least = 0
        for section in self.problem.timetabled:
            cheapest: dict[int, int] = {}
            for start, price in self.starts[Part(section.key)].items():
                cheapest[start.duration] = min(price, cheapest.get(start.duration, price))
            room = min(self.rooms.get(section.key, {}).values(), default=0)
            least += sum(cheapest.get(duration, 0) + room for duration in section.durations)
        return least

    def open_prices(self, part: Part) -> dict[Start, int]:
        """The whole cost of each open start, with the part's lecturer."""
        own, extra = self.starts[Part(part.section)], self.starts[part]
        starts = (start for start in self.open_starts(part.section) if start in extra)
        return {start: own[start] + (extra[start] if part.chosen else 0) for start in starts}

    def open_starts(self, key: SectionKey) -> list[Start]:
        """The starts for which the section could also have a lecturer and a room."""
        pools = [self.starts[Part(key, name)] for name in self.problem.section_keyed[key].pool]
        starts = list(self.starts[Part(key)])
        if pools:
            starts = [start for start in starts if any(start in pool for pool in pools)]
        rooms = self.rooms.get(key)
        if rooms is None or not (self.placements or all(self.room_terms[room].closed for room in rooms)):
            return starts
        return [one for one in starts if any(self.room_cost(key, room, one) is not None for room in rooms)]


def _apply(costs: dict[Choice, int], amounts: Mapping[Choice, int], weight: int | None) -> None:
    for choice, amount in amounts.items():
        if amount and choice in costs:
            if weight is None:
                del costs[choice]
            else:
                costs[choice] += weight * amount
