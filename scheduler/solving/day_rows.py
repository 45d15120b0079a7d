"""Rows for the primitives that judge the shape of a day."""

from collections import defaultdict

from scheduler.primitives import Loneliness
from scheduler.solving.program import plus, total
from scheduler.solving.variables import Variables
from scheduler.week import Slot


def forbid_lone_meetings(variables: Variables, loneliness: Loneliness) -> None:
    """A meeting is lone unless another fills the slot before it, or starts in or right after it."""
    parts, program = loneliness.parts, variables.program
    starting: dict[Slot, dict[int, list[int]]] = defaultdict(lambda: defaultdict(list))
    ending: dict[Slot, list[int]] = defaultdict(list)
    for part in parts:
        for (length, slot), variable in variables.starts[part].items():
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
