"""The whole integer program for one problem, and the way back from its values to a timetable."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import chain

from scheduler.primitives import MeetingLimit, Pairs, Part, Primitive
from scheduler.problem import Problem
from scheduler.solving.constraints import Constraints
from scheduler.solving.domains import ABSORBED, Domains
from scheduler.solving.program import Program, Terms, Values, plus, scaled, total
from scheduler.solving.room_counts import count_rooms
from scheduler.solving.rooms import RoomVariables, suites_of
from scheduler.solving.variables import Variables
from scheduler.timetable import Meeting, Timetable

_ENTRIES_BUILT_A_SECOND = 150_000
MOST_ENTRIES = 4_000_000  # about a gigabyte


def primitives_of(problem: Problem, checkpoint: Callable[[], None] = lambda: None) -> list[Primitive]:
    """Those that differ only in weight and in whom they concern are merged, as many groups' are."""
    merged: dict[object, Primitive] = {}
    for rule in problem.active_rules:
        for primitive in rule.primitives(problem):
            checkpoint()
            key: object = len(merged)
            if hasattr(primitive, "parts"):
                key = replace(primitive, about="", weight=primitive.weight and 1)
            if twin := merged.get(key):
                primitive = replace(twin, weight=twin.weight and twin.weight + (primitive.weight or 0))
            merged[key] = primitive
    return list(merged.values())


def estimated_size(domains: Domains, primitives: Sequence[Primitive]) -> tuple[int, int]:
    """About how many entries the program has for times alone, and with rooms."""
    fills = {
        part: sum(len(domains.cuts.of(start)) for start in starts) for part, starts in domains.starts.items()
    }
    times = 4 * sum(fills.values())
    for primitive in primitives:
        parts = getattr(primitive, "parts", ()) or chain(*getattr(primitive, "parties", ()))
        times += sum(fills[part] for part in parts) * (1 if isinstance(primitive, MeetingLimit) else 3)
        if isinstance(primitive, Pairs):
            times += 4 * (fills[Part(primitive.section)] + fills[Part(primitive.other)])
    firsts = {suite.rooms[0] for suite in suites_of(domains)}
    rooms = sum(fills[Part(key)] * len(firsts.intersection(prices)) for key, prices in domains.rooms.items())
    return times, times + rooms * (10 if domains.varieties else 4)


def affordable(size: int, seconds: float) -> bool:
    """Whether a program of this many entries fits in memory, and is built in a fifth of the time."""
    return size < min(MOST_ENTRIES, _ENTRIES_BUILT_A_SECOND * max(1, seconds / 5))


class Model:
    """With `partial`, any section may be left out. With `times_only`, rooms are only counted."""

    def __init__(
        self,
        domains: Domains,
        primitives: Sequence[Primitive],
        *,
        partial: bool = False,
        times_only: bool = False,
        checkpoint: Callable[[], None] = lambda: None,
    ) -> None:
        self.problem, self.program = domains.problem, Program(checkpoint)
        self.variables = Variables(self.program, domains, primitives, partial=partial)
        self.rooms = None if times_only else RoomVariables(self.variables)
        if times_only:
            count_rooms(self.variables)
        self.constraints = Constraints(self.variables)
        for primitive in primitives:
            if not isinstance(primitive, ABSORBED):
                self.constraints.add(primitive)

    @property
    def cost(self) -> Terms:
        return self.variables.cost

    @property
    def incompleteness(self) -> Terms:
        """The sections left out. Any minimum that is short without excuse outweighs them all."""
        count = len(self.problem.timetabled)
        placed = total((self.variables.placed[Part(section.key)] for section in self.problem.timetabled), -1)
        return plus({self.program.one: count}, placed, scaled(self.constraints.shortfall, count + 1))

    def timetable(self, values: Values) -> Timetable:
        meetings = []
        for section in self.problem.timetabled:
            key = section.key
            chosen = [name for name in section.pool if values[self.variables.placed[Part(key, name)]]]
            lecturers = tuple(sorted([*section.lecturers, *chosen]))
            meetings += [
                Meeting.at(start, section=key, lecturers=lecturers)
                for start, variable in self.variables.starts[Part(key)].items()
                if values[variable]
            ]
        return Timetable(self.problem, tuple(self.rooms.housed(meetings, values) if self.rooms else meetings))
