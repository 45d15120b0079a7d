"""Primitives as the general search's watches: one method for each primitive that ties choices together."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from functools import cached_property, singledispatchmethod
from itertools import combinations, pairwise, product
from typing import Any

import numpy as np

from scheduler import primitives
from scheduler.fields import SectionKey
from scheduler.primitives import Buckets, Part, Primitive, Span, span_of
from scheduler.solving.search.general import layout
from scheduler.solving.search.layout import NONE
from scheduler.solving.search.numbering import TimeNumbering
from scheduler.solving.search.watches import Shelf, WatchTable, is_clash_rule, range_of
from scheduler.week import Slot, Start

Member = tuple[int, int, int]  # a meeting, its variant and its value


class Watches(WatchTable):
    numbering: TimeNumbering

    def __init__(self, numbering: TimeNumbering) -> None:
        super().__init__(numbering)
        self._days = numbering.problem.week.days
        # The watches of each roster, by its members, its room and whether it sees the whole week.
        self.rosters: dict[tuple[tuple[Member, ...], int, bool], list[int]] = defaultdict(list)
        self.time_flags = Shelf()
        self._masks: dict[frozenset[Slot], int] = {}

    def _members(self, parts: Iterable[Part], value: int | None = None) -> list[Member]:
        """With no value, each meeting is a party of its own."""
        return [
            (meeting, variant, meeting if value is None else value)
            for meeting, variant in self.options(parts)
        ]

    def _watch(
        self, kind: int, weight: int | None, members: Iterable[Member], *, room: int = NONE, **fields: Any
    ) -> None:
        """The limits hold for each day's measure, or with `weekly` for their sum."""
        members, whole = tuple(sorted(members)), kind >= layout.PAIRS
        fields = {"weekly": whole, "most": 0, **fields}
        sections = (self.numbering.variants[variant].section for _, variant, _ in members)
        number = self.watch(weight, sections, 1 if fields["weekly"] else len(self._days), kind=kind, **fields)
        watch = self.watches[number]
        watch["days"] = self.allocate(len(self._days)) if fields["weekly"] else watch["cells"]
        self.rosters[members, room, whole].append(number)

    def _mask(self, buckets: Buckets) -> int:
        if (slots := frozenset[Slot]().union(*buckets)) not in self._masks:
            self._masks[slots] = first = self.allocate(len(self._days))
            for day, period in slots:
                self.memory[first + self._days.index(day)] |= 1 << (period - 1)
        return self._masks[slots]

    @singledispatchmethod
    def add(self, primitive: Primitive) -> None:
        raise NotImplementedError(type(primitive).__name__)

    @add.register
    def _meeting_limit(self, limit: primitives.MeetingLimit) -> None:
        members = self._members(limit.parts)
        if len(members) <= limit.most or is_clash_rule(limit, self.numbering):
            return
        if limit.at_once:
            self._watch(
                layout.CROWD, limit.weight, members, masks=self._mask(limit.buckets), limit=limit.most
            )
        else:
            self._watch(
                layout.MEETINGS, limit.weight, members, masks=self._mask(limit.buckets), most=limit.most
            )

    @add.register
    def _party_limit(self, limit: primitives.PartyLimit) -> None:
        members = (one for n, party in enumerate(limit.parties) for one in self._members(party, n))
        self._watch(layout.CROWD, limit.weight, members, masks=self._mask(limit.buckets), limit=limit.most)

    def add_sharing(self, weight: int, room: int, sections: Iterable[SectionKey]) -> None:
        members, masks = self._members(map(Part, sections)), self._mask(self._week)
        self._watch(layout.CROWD, weight, members, room=room, masks=masks, limit=1)

    @property
    def _week(self) -> Buckets:
        return (frozenset(self.numbering.problem.week.slots),)

    @add.register
    def _bucket_limit(self, limit: primitives.BucketLimit) -> None:
        members, masks = self._members(limit.parts), self._mask(limit.buckets)
        self._watch(layout.ANY_MEETING, limit.weight, members, masks=masks, weekly=True, **range_of(limit))

    @add.register
    def _fill_limit(self, limit: primitives.FillLimit) -> None:
        members, masks, weekly = (
            self._members(limit.parts),
            self._mask(limit.buckets),
            len(limit.buckets) == 1,
        )
        self._watch(layout.FILLED, limit.weight, members, masks=masks, weekly=weekly, **range_of(limit))

    @add.register
    def _run_limit(self, limit: primitives.RunLimit) -> None:
        self._watch(layout.RUNS, limit.weight, self._members(limit.parts), limit=limit.most)

    @add.register
    def _gap_limit(self, limit: primitives.GapLimit) -> None:
        kind = layout.LEADING_GAPS if limit.leading else layout.GAPS
        members, masks = self._members(limit.parts), self._mask((self._week[0] - limit.excused,))
        self._watch(kind, limit.weight, members, masks=masks, most=limit.most, weekly=limit.weekly)

    @add.register
    def _loneliness(self, loneliness: primitives.Loneliness) -> None:
        self._watch(layout.LONE, loneliness.weight, self._members(loneliness.parts))

    @add.register
    def _adjacency(self, adjacency: primitives.Adjacency) -> None:
        self._watch(layout.ADJACENT, adjacency.weight, self._members(adjacency.parts))

    @add.register
    def _wait_limit(self, limit: primitives.WaitLimit) -> None:
        self._watch(
            layout.WAITING, limit.weight, self._members(limit.parts), most=limit.most, step=limit.step
        )

    @add.register
    def _minute_limit(self, limit: primitives.MinuteLimit) -> None:
        self._watch(
            layout.MINUTES, limit.weight, self._members(limit.parts), most=limit.most, step=limit.step
        )

    @add.register
    def _free_window(self, window: primitives.FreeWindow) -> None:
        hours = {"earliest": window.earliest, "latest": window.latest, "limit": window.minutes}
        self._watch(layout.NO_WINDOW, window.weight, self._members(window.parts), room=NONE, **hours)

    @add.register
    def _load(self, load: primitives.Load) -> None:
        members = (
            (self.numbering.meetings_of[part.section][0], variant, units)
            for part, units in load.units.items()
            for variant in self.numbering.variants_of(part)
        )
        least = load.least or 0
        self._watch(
            layout.UNITS, load.weight, members, weekly=True, least=least, most=load.most, step=load.step
        )

    def _flagged(self, starts: Mapping[SectionKey, Collection[Start]]) -> list[Member]:
        members, numbers = [], self.numbering.numbers
        for key, some in starts.items():
            flags = np.zeros(len(numbers), np.int8)
            flags[[numbers[start] for start in some if start in numbers]] = 1
            members += self._members([Part(key)], self.time_flags.number(flags.tobytes(), flags.copy))
        return members

    @add.register
    def _appointment(self, appointment: primitives.Appointment) -> None:
        members = self._flagged({appointment.section: appointment.starts})
        self._watch(layout.FLAGGED, appointment.weight, members, weekly=True, least=1, most=None)

    @add.register
    def _start_limit(self, limit: primitives.StartLimit) -> None:
        starts = defaultdict(list)
        for key, start in sorted(limit.starts):
            starts[key].append(start)
        self._watch(layout.FLAGGED, limit.weight, self._flagged(starts), weekly=True, most=limit.most)

    @add.register
    def _together(self, together: primitives.Together) -> None:
        numbering = self.numbering
        most = max(len(numbering.meetings_of[key]) for key in together.sections)
        members = self._members(map(Part, together.sections))
        self._watch(layout.TIMES, together.weight, members, weekly=True, most=most)
        same = self.pair_tables.number("same", lambda: np.eye(len(numbering.times), dtype=np.int8))
        for keys in pairwise(together.sections):
            self._tie_sections(keys, same)

    def _sides(self, keys: Sequence[SectionKey]) -> list[Member]:
        return [
            one for side, key in enumerate(dict.fromkeys(keys)) for one in self._members([Part(key)], side)
        ]

    def _tie_sections(self, keys: Sequence[SectionKey], table: int) -> None:
        own, theirs = (self.numbering.meetings_of[key] for key in keys)
        for one, other in combinations(own, 2) if own == theirs else product(own, theirs):
            self.tie(one, other, table)

    @add.register
    def _partners(self, pair: primitives.Partners) -> None:
        numbers, keys = self.numbering.numbers, [pair.section, pair.other]
        partners = np.zeros((len(numbers),) * 2, np.int8)
        for start in pair.partners.keys() & numbers.keys():
            partners[numbers[start], [numbers[one] for one in pair.partners[start] if one in numbers]] = 1
        table = self.pair_tables.number(partners.tobytes(), lambda: partners)
        self._watch(layout.PARTNERLESS, pair.weight, self._sides(keys), table=table)
        self._tie_sections(keys, table)

    @add.register
    def _pairs(self, pairs: primitives.Pairs) -> None:
        keys, table = [pairs.section, pairs.other], self._relation_table(pairs.relation, broken=True)
        self._watch(layout.PAIRS, pairs.weight, self._sides(keys), table=table, limit=keys[0] == keys[1])
        if pairs.attracts:
            self._tie_sections(keys, self._relation_table(pairs.relation, broken=False))

    @cached_property
    def _spans(self) -> Any:
        spans = [span_of(start, self.numbering.problem.week) for start in self.numbering.times]
        return np.array(spans, np.int64).reshape(-1, len(Span._fields)).T

    def _relation_table(self, relation: primitives.Relation, *, broken: bool) -> int:
        def make() -> Any:
            table = relation.broken_by(Span(*self._spans[:, :, None]), Span(*self._spans))
            return np.broadcast_to(table, (len(self.numbering.times),) * 2) == broken

        return self.pair_tables.number((relation, broken), make)

    def add_variety(self, variety: primitives.RoomVariety) -> None:
        self._watch(
            layout.ROOMS, variety.weight, self._members(map(Part, variety.sections)), most=variety.most
        )
