"""Rows for the primitives that judge the shape of a day."""

from collections import defaultdict

from scheduler.primitives import GapLimit, Loneliness, Part, RunLimit
from scheduler.solving.program import Terms, plus, scaled, total
from scheduler.solving.variables import Variables
from scheduler.week import Slot, Weekday


def forbid_lone_meetings(variables: Variables, loneliness: Loneliness) -> None:
    """A meeting is lone unless another fills the slot before it, or starts in or right after it."""
    parts, program = loneliness.parts, variables.program
    starting: dict[Slot, dict[int, list[int]]] = defaultdict(lambda: defaultdict(list))
    ending: dict[Slot, list[int]] = defaultdict(list)
    for part in parts:
        for (length, slot, *_), variable in variables.starts[part].items():
            starting[slot][length].append(variable)
            ending[Slot(slot.day, slot.period + length - 1)].append(variable)

    def starts_at(slot: Slot) -> list[int]:
        return [variable for some in starting.get(slot, {}).values() for variable in some]

    def fills(slot: Slot) -> list[int]:
        return [variable for part in parts for variable in variables.filling(part).get(slot, ())]

    for slot, by_length in starting.items():
        lone = {} if loneliness.weight is None else {program.variable(): -1}
        variables.charge(dict.fromkeys(lone, loneliness.weight or 0))
        before = Slot(slot.day, slot.period - 1)
        for length, here in by_length.items():
            *own, after = slot.run(length + 1)
            if all(variables.exclusive(parts, frozenset([one])) for one in own):
                begins, company = total(here), [*ending.get(before, ()), *starts_at(after)]
            else:
                begins = variables.any_of([variable] for variable in here)
                inside = (variable for one in own[1:] for variable in starts_at(one))
                company = [*fills(before), *inside, *fills(after)]
            program.at_most(plus(begins, dict.fromkeys(company, -1), lone), 0)


def limit_runs(variables: Variables, limit: RunLimit) -> None:
    """Each slot beyond the most in a run is the last of one full window that is a slot too long."""
    for first in variables.problem.week.starts(limit.most + 1):
        window = [variables.busy(limit.parts, frozenset([slot])) for slot in first.run(limit.most + 1)]
        if all(window):
            variables.limit(plus(*window), limit.most, limit.weight)


class GapRows:
    """A daily and a weekly limit on the same parts share their variables."""

    def __init__(self, variables: Variables) -> None:
        self.variables, self.program, self.week = variables, variables.program, variables.problem.week
        self._gaps: dict[object, list[Terms]] = {}

    def add(self, limit: GapLimit) -> None:
        if (key := (limit.parts, limit.excused, limit.leading)) not in self._gaps:
            self._gaps[key] = [self._gaps_on(day, limit) for day in self.week.days]
        for gaps in [plus(*self._gaps[key])] if limit.weekly else self._gaps[key]:
            self.variables.limit(gaps, limit.most, limit.weight)

    def _gaps_on(self, day: Weekday, limit: GapLimit) -> Terms:
        slots = Slot(day, 1).run(len(self.week.periods_on(day)))
        to_come = self._met_by(limit.parts, slots[::-1])
        begun = {} if limit.leading else self._met_by(limit.parts, slots)
        gaps: Terms = {}
        so_far: Terms = {}
        for slot in slots:
            filled = self.variables.witness(limit.parts, frozenset([slot]))
            earlier, so_far = so_far, plus(so_far, filled)
            if slot in limit.excused or not to_come.get(Slot(day, slot.period + 1)):
                continue
            if limit.leading:
                waiting = plus(to_come[slot], scaled(so_far, -1))
            elif earlier:
                waiting = plus(begun[slot], to_come[slot], scaled(filled, -1), {self.program.one: -1})
            else:
                continue
            gap = self.program.variable()
            self.program.at_most({**waiting, gap: -1}, 0)
            gaps[gap] = 1
        return gaps

    def _met_by(self, parts: tuple[Part, ...], slots: tuple[Slot, ...]) -> dict[Slot, Terms]:
        """For each slot, at least 1 when it is filled or one before it in this order is."""
        met: dict[Slot, Terms] = {}
        so_far: Terms = {}
        for slot in slots:
            if here := self.variables.busy(parts, frozenset([slot])):
                flag = self.program.variable()
                for terms in filter(None, (so_far, here)):
                    self.program.at_most({**terms, flag: -1}, 0)
                so_far = {flag: 1}
            met[slot] = so_far
        return met
