"""Primitives as the search's watches: one method for each primitive that ties choices together."""

from collections import defaultdict
from collections.abc import Callable, Collection, Hashable, Iterable, Sequence
from functools import singledispatchmethod
from itertools import combinations, pairwise, product
from typing import Any

import numpy as np

from scheduler import primitives
from scheduler.fields import SectionKey
from scheduler.primitives import Buckets, Part, Primitive, Span
from scheduler.solving.search import layout
from scheduler.solving.search.layout import NONE, UNLIMITED
from scheduler.solving.search.numbering import Numbering, SlotNumbering
from scheduler.week import Slot, Start

Fields = dict[str, Any]
Option = tuple[int, int]  # a meeting and a variant


class Shelf:
    """Tables by number. Each is made once, however many watches share it."""

    def __init__(self) -> None:
        self.tables: list[Any] = []
        self._numbers: dict[Hashable, int] = {}

    def number(self, name: Hashable, make: Callable[[], Any]) -> int:
        if name not in self._numbers:
            self._numbers[name] = len(self.tables)
            self.tables.append(make())
        return self._numbers[name]


def is_clash_rule(primitive: Primitive, numbering: Numbering) -> bool:
    return (
        isinstance(primitive, primitives.MeetingLimit)
        and (primitive.weight, primitive.most) == (None, 1)
        and primitive.at_once
        and len(primitive.buckets) == len(numbering.problem.week.slots)
    )


class WatchTable:
    """The watches of either search, with their memory and the ties between meetings."""

    def __init__(self, numbering: Numbering) -> None:
        self.numbering = numbering
        self.memory: list[int] = []
        self.watches: list[Fields] = []
        self.members: list[list[int]] = []  # by watch, its meetings
        self.cost = self.breaches = 0  # with nothing placed
        self.ties: dict[int, list[Fields]] = defaultdict(list)
        self.pair_tables = Shelf()

    def allocate(self, cells: int) -> int:
        self.memory += [0] * cells
        return len(self.memory) - cells

    def watch(self, weight: int | None, sections: Iterable[SectionKey], totals: int, **fields: Any) -> int:
        fields = {"least": 0, "step": 1, "may_be_empty": False, **fields}
        short = 0 if fields["may_be_empty"] else totals * -(-fields["least"] // fields["step"])
        if fields.get("most") is None:
            fields["most"] = UNLIMITED
        fields |= {"required": weight is None, "weight": weight or 0, "pressure": layout.LEAST_PRESSURE}
        if weight is None:
            fields["amount"] = self.allocate(1)
            self.memory[-1] = short
            self.breaches += short
        else:
            self.cost += short * weight
        self.watches.append({"cells": self.allocate(totals), **fields})
        self.members.append(
            [one for key in dict.fromkeys(sections) for one in self.numbering.meetings_of[key]]
        )
        return len(self.watches) - 1

    def options(self, parts: Iterable[Part]) -> list[Option]:
        variants, meetings_of = self.numbering.variants, self.numbering.meetings_of
        return [
            (meeting, variant)
            for variant in self.numbering.variants_in(parts)
            for meeting in meetings_of[variants[variant].section]
        ]

    def _mirrored(self, table: int) -> int:
        return self.pair_tables.number(("mirror", table), lambda: self.pair_tables.tables[table].T)

    def tie(self, one: int, other: int, table: int) -> None:
        self.ties[one].append({"other": other, "table": table})
        self.ties[other].append({"other": one, "table": self._mirrored(table)})


class Watches(WatchTable):
    numbering: SlotNumbering

    def __init__(self, numbering: SlotNumbering, conflicts: Any) -> None:
        super().__init__(numbering)
        self.conflicts = conflicts
        self.shapes: dict[int, list[int]] = defaultdict(list)  # by variant
        self.tallies: dict[Option, list[Fields]] = defaultdict(list)
        self.pairs: dict[int, list[Fields]] = defaultdict(list)  # by meeting
        self.varieties: dict[SectionKey, list[int]] = defaultdict(list)
        self.bucket_tables = Shelf()

    def _bucket_table(self, name: Hashable, entries: Callable[[], Iterable[tuple[Slot, int, int]]]) -> int:
        def make() -> Any:
            table = np.full((self.numbering.slot_count, 2), NONE, np.int32)
            for slot, cell, total in entries():
                table[self.numbering.slots[slot]] = cell, total
            return table

        return self.bucket_tables.number(name, make)

    def _by_bucket(self, buckets: Buckets, *, one_total: bool = False) -> int:
        return self._bucket_table(
            ("buckets", buckets, one_total),
            lambda: ((slot, n, 0 if one_total else n) for n, bucket in enumerate(buckets) for slot in bucket),
        )

    def _count(
        self, option: Option, watch: int, table: int, *, reach: int = 1, cells: int = NONE, units: int = 1
    ) -> None:
        link = {"watch": watch, "table": table, "reach": reach, "cells": cells, "units": units}
        self.tallies[option].append(link)

    def _link(self, watch: int, parts: Iterable[Part], table: int, cells: int = NONE) -> None:
        for option in self.options(parts):
            self._count(option, watch, table, reach=self.numbering.lengths[option[0]], cells=cells)

    @singledispatchmethod
    def add(self, primitive: Primitive) -> None:
        raise NotImplementedError(type(primitive).__name__)

    @add.register
    def _meeting_limit(self, limit: primitives.MeetingLimit) -> None:
        meetings = sum(len(self.numbering.meetings_of[part.section]) for part in limit.parts)
        if meetings > limit.most and not is_clash_rule(limit, self.numbering):
            watch = self.watch(limit.weight, _sections(limit.parts), len(limit.buckets), most=limit.most)
            self._link(watch, limit.parts, self._by_bucket(limit.buckets))

    @add.register
    def _party_limit(self, limit: primitives.PartyLimit) -> None:
        sections = _sections(part for party in limit.parties for part in party)
        watch = self.watch(limit.weight, sections, len(limit.buckets), most=limit.most)
        for party in limit.parties:
            self._link(watch, party, self._by_bucket(limit.buckets), self.allocate(len(limit.buckets)))

    @add.register
    def _bucket_limit(self, limit: primitives.BucketLimit) -> None:
        watch = self.watch(limit.weight, _sections(limit.parts), 1, **range_of(limit))
        table = self._by_bucket(limit.buckets, one_total=True)
        self._link(watch, limit.parts, table, self.allocate(len(limit.buckets)))

    @add.register
    def _fill_limit(self, limit: primitives.FillLimit) -> None:
        watch = self.watch(limit.weight, _sections(limit.parts), len(limit.buckets), **range_of(limit))
        slots = self.numbering.slots
        table = self._bucket_table(
            ("slots", limit.buckets),
            lambda: ((slot, slots[slot], n) for n, bucket in enumerate(limit.buckets) for slot in bucket),
        )
        cells = NONE if self._exclusive(limit.parts) else self.allocate(self.numbering.slot_count)
        self._link(watch, limit.parts, table, cells)

    @add.register
    def _load(self, load: primitives.Load) -> None:
        limits = {"least": load.least or 0, "most": load.most, "step": load.step}
        watch = self.watch(load.weight, _sections(load.units), 1, **limits)
        table = self._by_bucket((frozenset(self.numbering.slots),))
        for part, units in load.units.items():
            for variant in self.numbering.variants_of(part):
                self._count((self.numbering.meetings_of[part.section][0], variant), watch, table, units=units)

    @add.register
    def _appointment(self, appointment: primitives.Appointment) -> None:
        watch = self.watch(appointment.weight, [appointment.section], 1, least=1)
        self._count_starts(watch, appointment.section, appointment.starts)

    @add.register
    def _start_limit(self, limit: primitives.StartLimit) -> None:
        starts: dict[SectionKey, list[Start]] = defaultdict(list)
        for key, start in sorted(limit.starts):
            starts[key].append(start)
        watch = self.watch(limit.weight, starts, 1, most=limit.most)
        for key in starts:
            self._count_starts(watch, key, starts[key])

    def _count_starts(self, watch: int, section: SectionKey, starts: Collection[Start]) -> None:
        for option in self.options([Part(section)]):
            length = self.numbering.lengths[option[0]]
            slots = frozenset(start.slot for start in starts if start.length == length)
            table = self._by_bucket((slots.intersection(self.numbering.slots),))
            self._count(option, watch, table)

    @add.register
    def _together(self, together: primitives.Together) -> None:
        numbering = self.numbering
        most = max(len(numbering.meetings_of[key]) for key in together.sections)
        watch = self.watch(together.weight, together.sections, 1, most=most)
        table = self._by_bucket(primitives.each_slot(numbering.problem.week), one_total=True)
        cells: dict[int, int] = defaultdict(lambda: self.allocate(len(numbering.slots)))
        for option in self.options(map(Part, together.sections)):
            self._count(option, watch, table, cells=cells[numbering.lengths[option[0]]])
        same = self.pair_tables.number("same", lambda: np.eye(numbering.slot_count))
        for keys in pairwise(together.sections):
            for one, other in product(*(numbering.meetings_of[key] for key in keys)):
                if numbering.lengths[one] == numbering.lengths[other]:
                    self.tie(one, other, same)

    def _pair(self, watch: int, total: int, one: int, other: int, table: int) -> None:
        link = {"watch": watch, "total": self.watches[watch]["cells"] + total}
        self.pairs[one].append(dict(link, other=other, table=table))
        self.pairs[other].append(dict(link, other=one, table=self._mirrored(table)))

    @add.register
    def _partners(self, pair: primitives.Partners) -> None:
        own, theirs = (self.numbering.meetings_of[key] for key in (pair.section, pair.other))
        watch = self.watch(pair.weight, [pair.section, pair.other], len(own), least=1)
        for one, other in product(own, theirs):
            table = self._partner_table(pair, self.numbering.lengths[one], self.numbering.lengths[other])
            self._pair(watch, own.index(one), one, other, table)
            self.tie(one, other, table)

    def _partner_table(self, pair: primitives.Partners, length: int, other_length: int) -> int:
        slots = self.numbering.slots
        table = np.zeros((self.numbering.slot_count,) * 2, np.int8)
        for slot, number in slots.items():
            for partner in pair.partners.get(Start(length, slot), ()):
                if partner.length == other_length and partner.slot in slots:
                    table[number, slots[partner.slot]] = 1
        return self.pair_tables.number(table.tobytes(), lambda: table)

    @add.register
    def _pairs(self, pairs: primitives.Pairs) -> None:
        own, theirs = (self.numbering.meetings_of[key] for key in (pairs.section, pairs.other))
        watch = self.watch(pairs.weight, [pairs.section, pairs.other], 1, most=0)
        for one, other in combinations(own, 2) if own == theirs else product(own, theirs):
            lengths = self.numbering.lengths[one], self.numbering.lengths[other]
            self._pair(watch, 0, one, other, self._relation_table(pairs.relation, *lengths, broken=True))
            if pairs.attracts:
                self.tie(one, other, self._relation_table(pairs.relation, *lengths, broken=False))

    def _relation_table(self, relation: primitives.Relation, *lengths: int, broken: bool) -> int:
        def make() -> Any:
            rows, columns = map(self.numbering.spans, lengths)
            table = relation.broken_by(Span(*(field[:, None] for field in rows)), columns)
            return np.broadcast_to(table, (self.numbering.slot_count,) * 2) == broken

        return self.pair_tables.number((relation, lengths, broken), make)

    def add_variety(self, variety: primitives.RoomVariety) -> None:
        watch = self.watch(variety.weight, variety.sections, 1, most=variety.most)
        self.allocate(len(self.numbering.rooms))
        for key in variety.sections:
            self.varieties[key].append(watch)

    def _exclusive(self, parts: Sequence[Part]) -> bool:
        variants = self.numbering.variants_in(parts)
        return bool(self.conflicts[variants][:, variants].all())

    def _shape(self, kind: int, weight: int | None, parts: Sequence[Part], **fields: Any) -> int:
        """In memory: the week's total, two masks for each word, then their counts if meetings may overlap."""
        exclusive, slots = self._exclusive(parts), self.numbering.slot_count
        watch = self.watch(weight, _sections(parts), 1, kind=kind, exclusive=exclusive, **fields)
        self.watches[watch]["cells"] = self.allocate(2 * -(-slots // 64) + (0 if exclusive else 2 * slots))
        for variant in self.numbering.variants_in(parts):
            self.shapes[variant].append(watch)
        return watch

    @add.register
    def _adjacency(self, adjacency: primitives.Adjacency) -> None:
        self._shape(layout.ADJACENT, adjacency.weight, adjacency.parts)

    @add.register
    def _run_limit(self, limit: primitives.RunLimit) -> None:
        if limit.most < self.numbering.periods:
            self._shape(layout.RUNS, limit.weight, limit.parts, most=limit.most)

    @add.register
    def _loneliness(self, loneliness: primitives.Loneliness) -> None:
        keyed = self.numbering.problem.section_keyed
        longer = any(max(keyed[part.section].pattern) > 1 for part in loneliness.parts)
        self._shape(
            layout.LONE_CLASSES if longer else layout.LONE_PERIODS, loneliness.weight, loneliness.parts
        )

    @add.register
    def _gap_limit(self, limit: primitives.GapLimit) -> None:
        excused = self.allocate(-(-self.numbering.slot_count // 64))
        for slot in limit.excused:
            word, bit = divmod(self.numbering.slots[slot], 64)
            self.memory[excused + word] |= 1 << bit
        kind = layout.LEADING_GAPS if limit.leading else layout.GAPS
        self._shape(kind, limit.weight, limit.parts, most=limit.most, weekly=limit.weekly, excused=excused)


def _sections(parts: Iterable[Part]) -> list[SectionKey]:
    return [part.section for part in parts]


def range_of(limit: primitives.BucketLimit | primitives.FillLimit) -> Fields:
    return {"least": limit.least, "most": limit.most, "may_be_empty": limit.may_be_empty}
