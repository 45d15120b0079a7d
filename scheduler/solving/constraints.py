"""The rows of the program, one function for each primitive that ties choices together."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from functools import singledispatchmethod
from itertools import chain

from scheduler.primitives import (
    Adjacency,
    Appointment,
    BucketLimit,
    Buckets,
    FillLimit,
    FreeWindow,
    GapLimit,
    Load,
    Loneliness,
    MeetingLimit,
    MinuteLimit,
    Pairs,
    Part,
    Partners,
    PartyLimit,
    Primitive,
    RunLimit,
    StartLimit,
    Together,
    WaitLimit,
)
from scheduler.solving.clock_rows import keep_window_free, limit_adjacency, limit_minutes, limit_waiting
from scheduler.solving.cuts import Cut
from scheduler.solving.day_rows import GapRows, forbid_lone_meetings, limit_runs
from scheduler.solving.pair_rows import PairRows
from scheduler.solving.program import Terms, plus, scaled, total
from scheduler.solving.variables import Variables
from scheduler.week import Slot, Start


class Constraints:
    def __init__(self, variables: Variables) -> None:
        self.variables, self.program = variables, variables.program
        self.sections = variables.problem.section_keyed
        # In a partial timetable: required minimums that not even the missing sections would meet.
        self.shortfall: Terms = {}
        self._would_teach: dict[Part, int] = {}
        self._gaps, self._pairs = GapRows(variables), PairRows(variables)

    @singledispatchmethod
    def add(self, primitive: Primitive) -> None:
        raise NotImplementedError(type(primitive).__name__)

    @add.register
    def _meeting_limit(self, limit: MeetingLimit) -> None:
        if sum(len(self.sections[part.section].durations) for part in limit.parts) <= limit.most:
            return
        variables = self.variables
        if limit.at_once and variables.domains.cuts.by_clock:
            coverings = [variables.covering(part) for part in limit.parts]
            for cuts in self._cuts_in(limit.parts, limit.buckets):
                counts = [total(one for some in coverings for one in some.get(cut, ())) for cut in cuts]
                variables.limit_peak(counts, limit.most, limit.weight)
            return
        for bucket in limit.buckets:
            meetings = (one for part in limit.parts for one in variables.within(part, bucket))
            variables.limit(total(meetings), limit.most, limit.weight)

    def _cuts_in(self, parts: Iterable[Part], buckets: Buckets) -> list[list[Cut]]:
        by_slot = self.variables.cuts_by_slot(parts)
        return [by_slot[slot] for bucket in buckets for slot in bucket if slot in by_slot]

    @add.register
    def _party_limit(self, limit: PartyLimit) -> None:
        if len(limit.parties) <= limit.most:
            return
        for cuts in self._cuts_in(chain(*limit.parties), limit.buckets):
            counts = [
                plus(*(self.variables.under_way(party, cut) for party in limit.parties)) for cut in cuts
            ]
            self.variables.limit_peak(counts, limit.most, limit.weight)

    @add.register
    def _bucket_limit(self, limit: BucketLimit) -> None:
        variables = self.variables
        if limit.most is not None and limit.most < len(limit.buckets):
            busy = plus(*(variables.busy(limit.parts, bucket) for bucket in limit.buckets))
            variables.limit(busy, limit.most, limit.weight)
        if not limit.least:
            return
        used = plus(*(variables.witness(limit.parts, bucket) for bucket in limit.buckets))
        due = self._meets_in(limit.parts, limit.buckets) if limit.may_be_empty else {self.program.one: 1}
        short = plus(scaled(due, limit.least), scaled(used, -1))
        if limit.may_be_empty and len(limit.parts) == 1:
            variables.limit(short, 0, limit.weight)  # a placed section has all its meetings
        else:
            meetings = {part: len(self.sections[part.section].durations) for part in limit.parts}
            self._make_up([short], meetings, limit.weight)

    def _meets_in(self, parts: Sequence[Part], buckets: Buckets) -> Terms:
        """At least 1 when a part meets in any of the buckets, and else can be 0."""
        slots = frozenset[Slot]().union(*buckets)
        if len(slots) < len(self.variables.problem.week.slots):
            return self.variables.busy(parts, slots)
        return self.variables.any_of([self.variables.placed[part]] for part in parts)

    def _make_up(self, shortages: Sequence[Terms], units: Mapping[Part, int], weight: int | None) -> None:
        """Keep each shortage at zero, except as far as the units of missing parts could have met it."""
        if weight is not None or not self.variables.partial:
            for short in shortages:
                self.variables.limit(short, 0, weight)
            return
        lacking: Terms = {}
        for short in shortages:
            lack = self.program.variable(max(0, self.program.ceiling(short)))
            self.program.at_most({**short, lack: -1}, 0)
            lacking[lack] = 1
        unexcused = self.program.variable(self.program.ceiling(lacking))
        self.shortfall[unexcused] = 1
        excused = (scaled(self._missing(part), -count) for part, count in units.items())
        self.program.at_most(plus(lacking, *excused, {unexcused: -1}), 0)

    @add.register
    def _loneliness(self, loneliness: Loneliness) -> None:
        forbid_lone_meetings(self.variables, loneliness)

    @add.register
    def _fill_limit(self, limit: FillLimit) -> None:
        variables, parts = self.variables, limit.parts
        periods = {part: variables.domains.most_periods(part.section) for part in parts}
        shortages = []
        for bucket in limit.buckets:
            slots = [frozenset([slot]) for slot in sorted(bucket)]
            if limit.most is not None and limit.most < min(len(slots), sum(periods.values())):
                filled = plus(*(variables.busy(parts, slot) for slot in slots))
                variables.limit(filled, limit.most, limit.weight)
            if limit.least > limit.may_be_empty:
                due = variables.busy(parts, bucket) if limit.may_be_empty else {self.program.one: 1}
                filled = plus(*(variables.witness(parts, slot) for slot in slots))
                shortages.append(plus(scaled(due, limit.least), scaled(filled, -1)))
        if shortages:
            self._make_up(shortages, periods, limit.weight)

    @add.register
    def _run_limit(self, limit: RunLimit) -> None:
        if sum(self.variables.domains.most_periods(part.section) for part in limit.parts) > limit.most:
            limit_runs(self.variables, limit)

    @add.register
    def _gap_limit(self, limit: GapLimit) -> None:
        self._gaps.add(limit)

    @add.register
    def _related(self, pairs: Pairs) -> None:
        self._pairs.add(pairs)

    @add.register
    def _adjacency(self, adjacency: Adjacency) -> None:
        limit_adjacency(self.variables, adjacency)

    @add.register
    def _wait_limit(self, limit: WaitLimit) -> None:
        limit_waiting(self.variables, limit)

    @add.register
    def _minute_limit(self, limit: MinuteLimit) -> None:
        limit_minutes(self.variables, limit)

    @add.register
    def _free_window(self, window: FreeWindow) -> None:
        keep_window_free(self.variables, window)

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
    def _start_limit(self, limit: StartLimit) -> None:
        used = (self.variables.starts[Part(key)].get(start) for key, start in sorted(limit.starts))
        self.variables.limit(total(one for one in used if one is not None), limit.most, limit.weight)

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
        most = max(len(self.sections[key].durations) for key in together.sections)
        self.variables.limit(used, most, together.weight)

    @add.register
    def _partners(self, pair: Partners) -> None:
        theirs = self.variables.starts[Part(pair.other)]
        other_placed = {self.variables.placed[Part(pair.other)]: 1}
        for start, variable in self.variables.starts[Part(pair.section)].items():
            beside = total((theirs[one] for one in sorted(pair.partners[start]) if one in theirs), -1)
            self.variables.limit(plus({variable: 1}, other_placed, beside), 1, pair.weight)
