"""From a problem's domains and primitives to the arrays of a search with nothing placed."""

from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, ClassVar

import numpy as np

from scheduler.fields import SectionKey
from scheduler.primitives import MeetingLimit, Part, Primitive
from scheduler.records import Section
from scheduler.solving.domains import ABSORBED, Domains
from scheduler.solving.search import layout
from scheduler.solving.search.layout import MOST_CHANGES, NONE, State
from scheduler.solving.search.numbering import Numbering, SlotNumbering
from scheduler.solving.search.scales import Scales, scales_of
from scheduler.solving.search.watches import Fields, Shelf, Watches, WatchTable, is_clash_rule

_MOST_SUSPECTS = 1024


def records(kind: np.dtype[Any], rows: Sequence[Fields]) -> Any:
    names = kind.names or ()
    return np.array([tuple(row.get(name, 0) for name in names) for row in rows], kind)


def _bit_sets(flags: Any) -> Any:
    """Each row of flags as 64-bit words."""
    padded = np.pad(flags, ((0, 0), (0, -flags.shape[1] % 64)))
    return np.ascontiguousarray(np.packbits(padded, axis=1, bitorder="little")).view("<i8")


def append(pool: list[Any], name: str, entries: Iterable[Any]) -> Fields:
    first = len(pool)
    pool += entries
    return {f"{name}_from": first, f"{name}_to": len(pool)} if len(pool) > first else {}


class BaseEncoding(ABC):
    """What the encodings of both searches have in common."""

    kernel: ClassVar[str]
    numbering: Numbering
    scales: Scales
    varies_rooms = False  # the search can leave the cost of different rooms aside
    _empty: Any

    @abstractmethod
    def mix(self, *, for_rooms: bool) -> Mapping[int, float]:
        """How often each kind of move is tried."""

    @property
    def pooled(self) -> bool:
        return len(self.numbering.variants) > len(self.numbering.meetings_of)

    def new_state(self, seed: int) -> Any:
        changing = self._empty._fields[: self._empty._fields.index("best") + 1]
        state = self._empty._replace(**{name: getattr(self._empty, name).copy() for name in changing})
        state.ledger["random"] = np.random.default_rng(abs(seed)).integers(2**62)
        return state

    def clear(self, state: Any) -> None:
        """Takes every meeting out, and leaves the search's dials and pressures as they are."""
        empty = self._empty
        state.memory[:], state.meetings[:], state.queue[:] = empty.memory, empty.meetings, empty.queue
        for total in ("cost", "variety", "breaches", "unplaced"):
            state.ledger[total] = empty.ledger[total]

    def section_fields(self, key: SectionKey, room_prices: Mapping[int, int], numbers: list[int]) -> Fields:
        variants, meetings = self.numbering.variants_of(Part(key)), self.numbering.meetings_of[key]
        return {
            "meetings_from": meetings.start,
            "meetings_to": meetings.stop,
            "variants_from": variants.start,
            "variants_to": variants.stop,
            "cheapest_room": min(room_prices.values(), default=0),
            **append(numbers, "rooms", sorted(room_prices, key=lambda room: (room_prices[room], room))),
        }

    def meeting_fields(self, meeting: int, section: int, variant: int, option: int) -> Fields:
        """With the first of its variants and of its options."""
        return {
            "start": NONE,
            "room": NONE,
            "variant": variant,
            "option": option - variant,
            "length": self.numbering.lengths[meeting],
            "section": section,
            "queued_at": meeting,
            "urgency": layout.LEAST_PRESSURE,
        }

    def shared_arrays(self, watches: WatchTable, numbers: list[int]) -> dict[str, Any]:
        """Also lists each watch's meetings in `numbers`."""
        for watch, members in zip(watches.watches, watches.members, strict=True):
            watch |= append(numbers, "members", members)
        count = len(self.numbering.lengths)
        ledger = {
            "cost": watches.cost,
            "breaches": watches.breaches,
            "unplaced": count,
            "best_faults": layout.UNLIMITED,
        }
        return {
            "ledger": records(layout.LEDGER, [ledger]),
            "queue": np.arange(count, dtype=np.int32),
            "suspects": np.zeros(_MOST_SUSPECTS, np.int32),
            "mix": np.zeros(layout.MIX_SIZE, np.int8),
            "wanted": np.zeros(count, layout.PLACEMENT),
            "best": np.full(count, NONE, layout.PLACEMENT),
        }


class Encoding(BaseEncoding):
    """For the period search. `checkpoint` is called often, and may raise to abandon the work."""

    kernel = "periods"
    numbering: SlotNumbering

    def __init__(
        self, domains: Domains, primitives: Sequence[Primitive], checkpoint: Callable[[], None] = lambda: None
    ) -> None:
        self._domains, self.numbering = domains, SlotNumbering(domains)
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
        self.varies_rooms = bool(varieties)
        self.scales = scales_of(self._empty, sorted(varieties))

    def mix(self, *, for_rooms: bool) -> Mapping[int, float]:
        rooms = len(self.numbering.rooms) > 1
        return {
            layout.SHIFT: 6,
            layout.SWAP: 0.6,
            layout.BUMP: 0.6,
            layout.SHIFT_IN_ROOM: 3 if for_rooms else 0.2 * rooms,
            layout.CHANGE_ROOM: 2 if for_rooms else 0.3 * rooms,
            layout.REHOUSE: 3 if for_rooms else 0,
            layout.CHANGE_LECTURER: 4 if self.pooled else 0,
        }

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
        return {name: append(self._rows["numbers"], "rivals", pairs) for name, pairs in by_lecturer.items()}

    def _add_section(self, section: Section) -> None:
        numbering, rows, watches = self.numbering, self._rows, self._watches
        number, key = len(rows["sections"]), section.key
        variants, meetings = numbering.variants_of(Part(key)), numbering.meetings_of[key]
        prices = {numbering.rooms[room]: cost for room, cost in self._domains.rooms.get(key, {}).items()}
        self._room_prices[number, list(prices)] = list(prices.values())
        rows["sections"].append(
            self.section_fields(key, prices, rows["numbers"])
            | append(rows["numbers"], "varieties", watches.varieties[key])
        )
        shared = {variant: self._variant_fields(section.lengths, variant) for variant in variants}
        for meeting in meetings:
            length = numbering.lengths[meeting]
            rows["meetings"].append(
                {
                    **self.meeting_fields(meeting, number, variants.start, len(rows["options"])),
                    **append(rows["pair_links"], "pairs", watches.pairs[meeting]),
                    **append(rows["ties"], "ties", watches.ties[meeting]),
                }
            )
            for variant in variants:
                tallies = watches.tallies[meeting, variant]
                rows["options"].append(
                    shared[variant][length] | append(rows["tally_links"], "tallies", tallies)
                )
                links = len(tallies) + len(watches.shapes[variant]) + len(watches.varieties[key]) + 2
                writes = 2 * (links * (3 * length + 5) + 2 * len(watches.pairs[meeting]))
                self._most_writes = max(self._most_writes, writes)

    def _variant_fields(self, lengths: list[int], variant: int) -> dict[int, Fields]:
        part, numbers = self.numbering.variants[variant], self._rows["numbers"]
        prices = {length: [NONE] * self.numbering.slot_count for length in lengths}
        for start, price in self._domains.open_prices(part).items():
            prices[start.length][self.numbering.slots[start.slot]] = price
        fields = append(numbers, "shapes", self._watches.shapes[variant]) | self._rivals.get(part.chosen, {})
        return {
            length: {
                "prices": self._start_prices.number(tuple(row), row.copy),
                **append(numbers, "starts", (slot for slot, price in enumerate(row) if price != NONE)),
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
        return records(layout.ROOM, rows), slot_prices, closed

    def _assemble(self) -> State:
        numbering, rows, watches, slots = self.numbering, self._rows, self._watches, self.numbering.slot_count
        rooms, room_slot_prices, closed = self._room_arrays()
        shared = self.shared_arrays(watches, rows["numbers"])
        sections, conflicts = records(layout.SECTION, rows["sections"]), _bit_sets(watches.conflicts)
        plain_rooms = (rooms["priced"] == 0) & (rooms["sharing"] == NONE)
        present_at = watches.allocate(slots * conflicts.shape[1])
        taken_at = len(watches.memory)
        watches.memory += _bit_sets(closed).ravel().tolist()
        day_masks = np.zeros(slots, np.int64)
        for first in numbering.day_starts:
            day_masks[first : first + numbering.periods] = ((1 << numbering.periods) - 1) << (first % 64)
        return State(
            **shared,
            memory=np.array(watches.memory + [NONE] * closed.size, np.int64),
            journal=np.zeros(2 * MOST_CHANGES * self._most_writes, np.int64),
            meetings=records(layout.MEETING, rows["meetings"]),
            watches=records(layout.WATCH, watches.watches),
            holders=np.zeros((slots, len(numbering.variants)), np.int32),
            changes=np.zeros(MOST_CHANGES, layout.CHANGE),
            options=records(layout.OPTION, rows["options"]),
            sections=sections,
            rooms=rooms,
            tally_links=records(layout.TALLY_LINK, rows["tally_links"]),
            pair_links=records(layout.PAIR_LINK, rows["pair_links"]),
            ties=records(layout.TIE, rows["ties"]),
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
