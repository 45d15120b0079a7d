"""The whole integer program for one problem, and the way back from its values to a timetable."""

from collections.abc import Sequence

from scheduler.primitives import Part, Primitive
from scheduler.problem import Problem
from scheduler.solving.constraints import Constraints
from scheduler.solving.domains import ABSORBED, Domains
from scheduler.solving.program import Program, Terms, Values, plus, scaled, total
from scheduler.solving.rooms import RoomVariables, count_rooms
from scheduler.solving.variables import Variables
from scheduler.timetable import Meeting, Timetable


def primitives_of(problem: Problem) -> list[Primitive]:
    return [primitive for rule in problem.active_rules for primitive in rule.primitives(problem)]


class Model:
    """With `partial`, any section may be left out. With `times_only`, rooms are only counted."""

    def __init__(
        self,
        domains: Domains,
        primitives: Sequence[Primitive],
        *,
        partial: bool = False,
        times_only: bool = False,
    ) -> None:
        self.problem, self.program = domains.problem, Program()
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
        count = len(self.problem.sections)
        placed = total((self.variables.placed[Part(key)] for key in self.problem.section_keyed), -1)
        return plus({self.program.one: count}, placed, scaled(self.constraints.shortfall, count + 1))

    def timetable(self, values: Values) -> Timetable:
        meetings = []
        for key, section in self.problem.section_keyed.items():
            chosen = [name for name in section.pool if values[self.variables.placed[Part(key, name)]]]
            lecturers = tuple(sorted([*section.lecturers, *chosen]))
            meetings += [
                Meeting(section=key, day=slot.day, period=slot.period, length=length, lecturers=lecturers)
                for (length, slot), variable in self.variables.starts[Part(key)].items()
                if values[variable]
            ]
        return Timetable(self.problem, tuple(self.rooms.housed(meetings, values) if self.rooms else meetings))
