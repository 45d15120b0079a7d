"""From a problem's domains and primitives to the arrays of a search with nothing placed."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from typing import Any

import numpy as np

from scheduler.fields import SectionKey
from scheduler.primitives import MeetingLimit, Part, Primitive
from scheduler.records import Section
from scheduler.solving.domains import ABSORBED, Domains
from scheduler.solving.search import layout
from scheduler.solving.search.layout import MOST_CHANGES, NONE, State
from scheduler.solving.search.numbering import Numbering
from scheduler.solving.search.scales import scales_of
from scheduler.solving.search.watches import Fields, Shelf, Watches, is_clash_rule

_MOST_SUSPECTS = 1024


def _records(kind: np.dtype[Any], rows: Sequence[Fields]) -> Any:
    names = kind.names or ()
    return np.array([tuple(row.get(name, 0) for name in names) for row in rows], kind)


def _bit_sets(flags: Any) -> Any:
    """Each row of flags as 64-bit words."""
    padded = np.pad(flags, ((0, 0), (0, -flags.shape[1] % 64)))
    return np.ascontiguousarray(np.packbits(padded, axis=1, bitorder="little")).view("<i8")


def _append(pool: list[Any], name: str, entries: Iterable[Any]) -> Fields:
    first = len(pool)
    pool += entries
    return {f"{name}_from": first, f"{name}_to": len(pool)} if len(pool) > first else {}


class Encoding:
    """`checkpoint` is called often, and may raise to abandon the work."""

    def __init__(
        self, domains: Domains, primitives: Sequence[Primitive], checkpoint: Callable[[], None] = lambda: None
    ) -> None:
        self._domains, self.numbering = domains, Numbering(domains)
        self._watches = Watches(self.numbering, self._conflicts(primitives))
        for primitive in primitives:
            checkpoint()
            if not isinstance(primitive, ABSORBED):
                self._watches.add(primitive)
        for variety in domains.varieties:
            self._watches.add_variety(variety)
        self._rows: dict[str, list[Any]] = defaultdict(list)
        self._start_prices = Shelf()
        self._rivals = self._pooled_meetings()
        self._room_prices = np.full(
            (len(domains.problem.timetabled), len(self.numbering.rooms)), NONE, np.int64
        )
        self._most_writes = 0
        for section in domains.problem.timetabled:
            checkpoint()
            self._add_section(section)
        self._empty = self._assemble()
        varieties = {watch for watches in self._watches.varieties.values() for watch in watches}
        self.scales = scales_of(self._empty, sorted(varieties))

    def new_state(self, seed: int) -> State:
        changing = State._fields[: State._fields.index("best") + 1]
        state = self._empty._replace(**{name: getattr(self._empty, name).copy() for name in changing})
        state.ledger["random"] = np.random.default_rng(abs(seed)).integers(2**62)
        return state

    def clear(self, state: State) -> None:
        """Takes every meeting out, and leaves the search's dials and pressures as they are."""
        empty = self._empty
        state.memory[:], state.meetings[:], state.queue[:] = empty.memory, empty.meetings, empty.queue
        for total in ("cost", "variety", "breaches", "unplaced"):
            state.ledger[total] = empty.ledger[total]

    def _conflicts(self, primitives: Sequence[Primitive]) -> Any:
        numbering = self.numbering
        cliques: list[Sequence[Part]] = [[Part(key)] for key in numbering.meetings_of]
        cliques += [
            one.parts for one in primitives if isinstance(one, MeetingLimit) and is_clash_rule(one, numbering)
        ]
        conflicts = np.zeros((len(numbering.variants),) * 2, bool)
        for parts in cliques:
            variants = np.array(numbering.variants_in(parts), np.intp)
            conflicts[variants[:, None], variants] = True
        return conflicts

    def _pooled_meetings(self) -> dict[str | None, Fields]:
        by_lecturer: dict[str | None, list[int]] = defaultdict(list)
        for variant, part in enumerate(self.numbering.variants):
            if part.chosen:
                by_lecturer[part.chosen] += [self.numbering.meetings_of[part.section][0], variant]
        return {name: _append(self._rows["numbers"], "rivals", pairs) for name, pairs in by_lecturer.items()}

    def _add_section(self, section: Section) -> None:
        numbering, rows, watches = self.numbering, self._rows, self._watches
        number, key = len(rows["sections"]), section.key
        variants, meetings = numbering.variants_of(Part(key)), numbering.meetings_of[key]
        prices = {numbering.rooms[room]: cost for room, cost in self._domains.rooms.get(key, {}).items()}
        self._room_prices[number, list(prices)] = list(prices.values())
        rows["sections"].append(
            {
                "meetings_from": meetings.start,
                "meetings_to": meetings.stop,
                "variants_from": variants.start,
                "variants_to": variants.stop,
                "cheapest_room": min(prices.values(), default=0),
                **_append(rows["numbers"], "rooms", sorted(prices, key=lambda room: (prices[room], room))),
                **_append(rows["numbers"], "varieties", watches.varieties[key]),
            }
        )
        shared = {variant: self._variant_fields(key, section.lengths, variant) for variant in variants}
        for meeting in meetings:
            length = numbering.lengths[meeting]
            rows["meetings"].append(
                {
                    "start": NONE,
                    "room": NONE,
                    "variant": variants.start,
                    "option": len(rows["options"]) - variants.start,
                    "length": length,
                    "section": number,
                    "queued_at": meeting,
                    "urgency": layout.LEAST_PRESSURE,
                    **_append(rows["pair_links"], "pairs", watches.pairs[meeting]),
                    **_append(rows["ties"], "ties", watches.ties[meeting]),
                }
            )
            for variant in variants:
                tallies = watches.tallies[meeting, variant]
                rows["options"].append(
                    shared[variant][length] | _append(rows["tally_links"], "tallies", tallies)
                )
                links = len(tallies) + len(watches.shapes[variant]) + len(watches.varieties[key]) + 2
                writes = 2 * (links * (3 * length + 5) + 2 * len(watches.pairs[meeting]))
                self._most_writes = max(self._most_writes, writes)

    def _variant_fields(self, key: SectionKey, lengths: list[int], variant: int) -> dict[int, Fields]:
        part, numbers = self.numbering.variants[variant], self._rows["numbers"]
        own, extra = self._domains.starts[Part(key)], self._domains.starts[part]
        prices = {length: [NONE] * self.numbering.slot_count for length in lengths}
        for start in self._domains.open_starts(key):
            if start in extra:
                prices[start.length][self.numbering.slots[start.slot]] = own[start] + (
                    extra[start] if part.chosen else 0
                )
        fields = _append(numbers, "shapes", self._watches.shapes[variant]) | self._rivals.get(part.chosen, {})
        return {
            length: {
                "prices": self._start_prices.number(tuple(row), row.copy),
                **_append(numbers, "starts", (slot for slot, price in enumerate(row) if price != NONE)),
                **fields,
            }
            for length, row in prices.items()
        }

    def _room_arrays(self) -> tuple[Any, Any, Any]:
        numbering, rows = self.numbering, []
        slot_prices = np.zeros((len(numbering.rooms), numbering.slot_count), np.int64)
        closed = np.zeros((numbering.slot_count, len(numbering.rooms)), bool)
        for name, room in numbering.rooms.items():
            terms, sharing = self._domains.room_terms[name], NONE
            if terms.sharing_cost and not terms.exclusive:
                sharing = self._watches.watch(terms.sharing_cost, (), numbering.slot_count, most=1)
            rows.append({"exclusive": terms.exclusive, "priced": bool(terms.slot_costs), "sharing": sharing})
            closed[[numbering.slots[slot] for slot in terms.closed], room] = True
            for slot, cost in terms.slot_costs.items():
                slot_prices[room, numbering.slots[slot]] = cost
        return _records(layout.ROOM, rows), slot_prices, closed

    def _assemble(self) -> State:
        numbering, rows, watches, slots = self.numbering, self._rows, self._watches, self.numbering.slot_count
        rooms, room_slot_prices, closed = self._room_arrays()
        for watch, members in zip(watches.watches, watches.members, strict=True):
            watch |= _append(rows["numbers"], "members", members)
        sections, conflicts = _records(layout.SECTION, rows["sections"]), _bit_sets(watches.conflicts)
        plain_rooms = (rooms["priced"] == 0) & (rooms["sharing"] == NONE)
        present_at = watches.allocate(slots * conflicts.shape[1])
        taken_at = len(watches.memory)
        watches.memory += _bit_sets(closed).ravel().tolist()
        day_masks = np.zeros(slots, np.int64)
        for first in numbering.day_starts:
            day_masks[first : first + numbering.periods] = ((1 << numbering.periods) - 1) << (first % 64)
        count = len(numbering.lengths)
        ledger = {
            "cost": watches.cost,
            "breaches": watches.breaches,
            "unplaced": count,
            "best_faults": layout.UNLIMITED,
        }
        return State(
            ledger=_records(layout.LEDGER, [ledger]),
            memory=np.array(watches.memory + [NONE] * closed.size, np.int64),
            journal=np.zeros(2 * MOST_CHANGES * self._most_writes, np.int64),
            meetings=_records(layout.MEETING, rows["meetings"]),
            watches=_records(layout.WATCH, watches.watches),
            holders=np.zeros((slots, len(numbering.variants)), np.int32),
            changes=np.zeros(MOST_CHANGES, layout.CHANGE),
            queue=np.arange(count, dtype=np.int32),
            suspects=np.zeros(_MOST_SUSPECTS, np.int32),
            mix=np.zeros(layout.MIX_SIZE, np.int8),
            wanted=np.zeros(count, layout.PLACEMENT),
            best=np.full(count, NONE, layout.PLACEMENT),
            options=_records(layout.OPTION, rows["options"]),
            sections=sections,
            rooms=rooms,
            tally_links=_records(layout.TALLY_LINK, rows["tally_links"]),
            pair_links=_records(layout.PAIR_LINK, rows["pair_links"]),
            ties=_records(layout.TIE, rows["ties"]),
            numbers=np.array(rows["numbers"], np.int32),
            start_prices=np.array(self._start_prices.tables, np.int64).reshape(-1, slots),
            room_prices=self._room_prices,
            room_slot_prices=room_slot_prices,
            allowed_rooms=_bit_sets(self._room_prices != NONE),
            cheapest_rooms=_bit_sets((self._room_prices == sections["cheapest_room"][:, None]) & plain_rooms),
            conflicts=conflicts,
            bucket_tables=np.array(watches.bucket_tables.tables, np.int32).reshape(-1, slots, 2),
            pair_tables=np.array(watches.pair_tables.tables, np.int8, order="C").reshape(-1, slots, slots),
            day_masks=day_masks,
            present_at=present_at,
            taken_at=taken_at,
            occupants_at=len(watches.memory),
        )
