"""The rows of the program, one function for each primitive that ties choices together."""

from collections import defaultdict
from functools import singledispatchmethod

from scheduler.primitives import (
    Adjacency,
    Appointment,
    BucketLimit,
    Load,
    MeetingLimit,
    Part,
    Partners,
    PartyLimit,
    Primitive,
    Start,
    Together,
)
from scheduler.solving.program import Terms, plus, scaled, total
from scheduler.solving.variables import Variables
from scheduler.week import Slot


class Constraints:
    def __init__(self, variables: Variables) -> None:
        self.variables, self.program = variables, variables.program
        self.sections = variables.problem.section_keyed
        # In a partial timetable: required minimums that not even the missing sections would meet.
        self.shortfall: Terms = {}
        self._would_teach: dict[Part, int] = {}

    @singledispatchmethod
    def add(self, primitive: Primitive) -> None:
        raise NotImplementedError(type(primitive).__name__)

    @add.register
    def _meeting_limit(self, limit: MeetingLimit) -> None:
        if sum(len(self.sections[part.section].pattern) for part in limit.parts) <= limit.most:
            return
        for bucket in limit.buckets:
            meetings = (one for part in limit.parts for one in self.variables.within(part, bucket))
            self.variables.limit(total(meetings), limit.most, limit.weight)

    @add.register
    def _party_limit(self, limit: PartyLimit) -> None:
        for bucket in limit.buckets if len(limit.parties) > limit.most else ():
            busy = plus(*(self.variables.busy(party, bucket) for party in limit.parties))
            self.variables.limit(busy, limit.most, limit.weight)

    @add.register
    def _bucket_limit(self, limit: BucketLimit) -> None:
        busy = plus(*(self.variables.busy(limit.parts, bucket) for bucket in limit.buckets))
        self.variables.limit(busy, limit.most, limit.weight)

    @add.register
    def _adjacency(self, adjacency: Adjacency) -> None:
        ending: dict[Slot, dict[Part, list[int]]] = defaultdict(dict)
        starting: dict[Slot, dict[Part, list[int]]] = defaultdict(dict)
        for part in adjacency.parts:
            for start, variable in self.variables.starts[part].items():
                starting[start.slot].setdefault(part, []).append(variable)
                ending[start.slots[-1]].setdefault(part, []).append(variable)
        for last in list(ending):
            following = Slot(last.day, last.period + 1)
            if following in starting:
                both = plus(self._any(ending[last], last), self._any(starting[following], following))
                self.variables.limit(both, 1, adjacency.weight)

    def _any(self, filling: dict[Part, list[int]], slot: Slot) -> Terms:
        if self.variables.exclusive(list(filling), frozenset([slot])):
            return self.variables.any_of([[one for some in filling.values() for one in some]])
        return self.variables.any_of(filling.values())

    @add.register
    def _load(self, load: Load) -> None:
        taught = plus(*({self.variables.placed[part]: units} for part, units in load.units.items()))
        if load.most is not None:
            self.variables.limit(taught, load.most, load.weight, load.step)
        if load.least is None:
            return
        if load.weight is None and self.variables.partial:
            excused = plus(*(scaled(self._missing(part), units) for part, units in load.units.items()))
            short = self.program.variable(-(-load.least // load.step))
            self.shortfall[short] = 1
            taught = plus(taught, excused, {short: load.step})
        self.variables.limit(scaled(taught, -1), -load.least, load.weight, load.step)

    def _missing(self, part: Part) -> Terms:
        """1 if the section is left out and would have been this part's. Only one lecturer can say so."""
        left_out = {self.program.one: 1, self.variables.placed[Part(part.section)]: -1}
        if part.chosen is None:
            return left_out
        if part not in self._would_teach:
            pool = self.sections[part.section].pool
            claims = {Part(part.section, name): self.program.variable() for name in pool}
            self.program.equal(plus(total(claims.values(), -1), left_out), 0)
            self._would_teach.update(claims)
        return {self._would_teach[part]: 1}

    @add.register
    def _appointment(self, appointment: Appointment) -> None:
        part = Part(appointment.section)
        starts = self.variables.starts[part]
        kept = total((starts[start] for start in sorted(appointment.starts) if start in starts), -1)
        self.variables.limit({self.variables.placed[part]: 1, **kept}, 0, appointment.weight)

    @add.register
    def _together(self, together: Together) -> None:
        users: dict[Start, list[list[int]]] = defaultdict(list)
        first, *others = (self.variables.starts[Part(key)] for key in together.sections)
        if all(starts is first for starts in others):
            return
        for starts in (first, *others):
            for start, variable in starts.items():
                users[start].append([variable])
        used = plus(*(self.variables.any_of(sets) for sets in users.values()))
        most = max(len(self.sections[key].pattern) for key in together.sections)
        self.variables.limit(used, most, together.weight)

    @add.register
    def _partners(self, pair: Partners) -> None:
        theirs = self.variables.starts[Part(pair.other)]
        other_placed = {self.variables.placed[Part(pair.other)]: 1}
        for start, variable in self.variables.starts[Part(pair.section)].items():
            beside = total((theirs[one] for one in sorted(pair.partners[start]) if one in theirs), -1)
            self.variables.limit(plus({variable: 1}, other_placed, beside), 1, pair.weight)
