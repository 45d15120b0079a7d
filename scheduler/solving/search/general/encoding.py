"""From a problem's domains and primitives to the arrays of a general search with nothing placed."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np

from scheduler.primitives import MeetingLimit, Part, Primitive, span_of
from scheduler.records import Section
from scheduler.solving.domains import ABSORBED, Domains
from scheduler.solving.search import layout as shared
from scheduler.solving.search.encoding import BaseEncoding, append, records
from scheduler.solving.search.general import layout
from scheduler.solving.search.general.layout import State
from scheduler.solving.search.general.watches import Watches
from scheduler.solving.search.layout import NONE
from scheduler.solving.search.numbering import TimeNumbering
from scheduler.solving.search.scales import Scales, step_sizes
from scheduler.solving.search.watches import Fields, Shelf, is_clash_rule


class GeneralEncoding(BaseEncoding):
    """`checkpoint` is called often, and may raise to abandon the work."""

    kernel = "general"
    numbering: TimeNumbering

    def __init__(
        self, domains: Domains, primitives: Sequence[Primitive], checkpoint: Callable[[], None] = lambda: None
    ) -> None:
        self._domains, self.numbering = domains, TimeNumbering(domains)
        self._rows: dict[str, list[Any]] = defaultdict(list)
        self._watches, self._start_prices = Watches(self.numbering), Shelf()
        for primitive in primitives:
            checkpoint()
            if not isinstance(primitive, ABSORBED):
                self._watches.add(primitive)
        self._watch_rooms()
        self._rosters_of = self._add_rosters()
        self._rivals_of = self._rivals(primitives)
        self._sharers = {key: number for number, key in enumerate(sorted(domains.sharers))}
        self._demands = self._demanded_rooms()
        self._varied = {key for variety in domains.varieties for key in variety.sections}
        self._room_prices = np.full(
            (len(domains.problem.timetabled), len(self.numbering.rooms)), NONE, np.int64
        )
        for section in domains.problem.timetabled:
            checkpoint()
            self._add_section(section)
        self._empty = state = self._assemble()
        sizes = step_sizes(state, state.room_time_prices, state.watches["weight"])
        heaviest = int(sizes.max(initial=0))
        self.scales = Scales(int(sizes.min(initial=heaviest)), heaviest, variety=0, rooms_wait=False)

    def mix(self, *, for_rooms: bool) -> Mapping[int, float]:
        state = self._empty
        priced = state.room_prices.max(initial=0) > 0 or state.room_time_prices.max(initial=0) > 0
        rooms_matter = priced or self._varied or (state.rooms["roster"] != NONE).any()
        return {
            layout.SHIFT: 5,
            layout.SWAP: 0.5,
            layout.BUMP: 2,
            layout.CHANGE_DAY: 1.5,
            layout.EXCHANGE_DAYS: 0.5,
            layout.CHANGE_ROOM: 1.5 if rooms_matter else 0,
            layout.REHOUSE: 1 if self._varied else 0,
            layout.CHANGE_LECTURER: 3 if self.pooled else 0,
        }

    def clear(self, state: Any) -> None:
        super().clear(state)
        state.first_in_room[:] = NONE

    def _watch_rooms(self) -> None:
        domains = self._domains
        for variety in domains.varieties:
            self._watches.add_variety(variety)
        for name, room in self.numbering.rooms.items():
            terms = domains.room_terms[name]
            if terms.sharing_cost and (terms.excused or not terms.exclusive):
                users = (key for key, prices in domains.rooms.items() if name in prices)
                self._watches.add_sharing(terms.sharing_cost, room, users)

    def _add_rosters(self) -> dict[object, list[int]]:
        """Returns the rosters of each room, and of each meeting under each variant."""
        rows, found = self._rows, defaultdict[object, list[int]](list)
        for number, ((members, room, whole), watches) in enumerate(self._watches.rosters.items()):
            listed = (dict(zip(("meeting", "variant", "value"), member, strict=True)) for member in members)
            rows["rosters"].append(
                {"room": room, "whole": whole}
                | append(rows["members"], "members", listed)
                | append(rows["numbers"], "watches", watches)
            )
            for owner in {member[:2] for member in members} if room == NONE else {room}:
                found[owner].append(number)
        return found

    def _rivals(self, primitives: Sequence[Primitive]) -> dict[int, set[int]]:
        """By variant, those that it must not overlap, itself included."""
        numbering = self.numbering
        rivals = {variant: {variant} for variant in range(len(numbering.variants))}
        for primitive in primitives:
            if isinstance(primitive, MeetingLimit) and is_clash_rule(primitive, numbering):
                clique = numbering.variants_in(primitive.parts)
                for variant in clique:
                    rivals[variant].update(clique)
        return rivals

    def _demanded_rooms(self) -> dict[object, Any]:
        numbering = self.numbering
        rows: dict[object, Any] = defaultdict(lambda: np.full(len(numbering.times), NONE, np.int32))
        for (key, start), rooms in self._domains.placements.items():
            if start in numbering.numbers:
                rows[key][numbering.numbers[start]] = numbering.rooms[min(rooms)]
        return dict(rows)

    def _add_section(self, section: Section) -> None:
        numbering, rows, key = self.numbering, self._rows, section.key
        number, variants, meetings = (
            len(rows["sections"]),
            numbering.variants_of(Part(key)),
            numbering.meetings_of[key],
        )
        prices = {numbering.rooms[room]: cost for room, cost in self._domains.rooms.get(key, {}).items()}
        self._room_prices[number, list(prices)] = list(prices.values())
        rows["sections"].append(
            self.section_fields(key, prices, rows["numbers"])
            | {
                "varied": key in self._varied,
                "sharer": self._sharers.get(key, NONE),
                "demands": list(self._demands).index(key) if key in self._demands else NONE,
            }
        )
        alike = {variant: self._variant_fields(section, variant) for variant in variants}
        for meeting in meetings:
            rows["meetings"].append(
                self.meeting_fields(meeting, number, variants.start, len(rows["options"]))
                | append(rows["ties"], "ties", self._watches.ties[meeting])
            )
            for variant in variants:
                rosters = append(rows["numbers"], "rosters", self._rosters_of[meeting, variant])
                rows["options"].append(alike[variant][numbering.lengths[meeting]] | rosters)

    def _variant_fields(self, section: Section, variant: int) -> dict[int, Fields]:
        """By duration."""
        numbering, numbers = self.numbering, self._rows["numbers"]
        prices = {length: [NONE] * len(numbering.times) for length in section.lengths}
        for start, price in self._domains.open_prices(numbering.variants[variant]).items():
            prices[start.duration][numbering.numbers[start]] = price
        rivals = [
            number
            for rival in sorted(self._rivals_of[variant])
            for meeting in numbering.meetings_of[numbering.variants[rival].section]
            for number in (meeting, rival)
        ]
        fields = append(numbers, "rivals", rivals)
        return {
            length: {"prices": self._start_prices.number(tuple(row), row.copy)}
            | append(numbers, "starts", (time for time, price in enumerate(row) if price != NONE))
            | fields
            for length, row in prices.items()
        }

    def _times(self) -> Any:
        rows = []
        for start in self.numbering.times:
            day, first, last, begins, end = span_of(start, self._domains.problem.week)
            periods = ((1 << start.length) - 1) << (first - 1)
            rows.append(
                {
                    "day": day,
                    "start": begins,
                    "end": end,
                    "first": first - 1,
                    "last": last - 1,
                    "periods": periods,
                }
            )
        return records(layout.TIME, rows)

    def _room_arrays(self) -> dict[str, Any]:
        numbering, rows = self.numbering, []
        time_prices = np.zeros((len(numbering.rooms), len(numbering.times)), np.int64)
        may_share = np.zeros((len(self._sharers),) * 2, np.int8)
        for name, room in numbering.rooms.items():
            terms = self._domains.room_terms[name]
            roster = self._rosters_of[room][0] if self._rosters_of[room] else NONE
            rows.append({"exclusive": terms.exclusive, "excusing": bool(terms.excused), "roster": roster})
            if terms.closed or terms.slot_costs:
                time_prices[room] = [
                    sum(terms.slot_costs.get(slot, 0) for slot in start.slots)
                    if terms.closed.isdisjoint(start.slots)
                    else NONE
                    for start in numbering.times
                ]
        for keys in {keys for terms in self._domains.room_terms.values() for keys in terms.excused}:
            sharers = [self._sharers[key] for key in keys]
            may_share[np.ix_(sharers, sharers)] = 1
        return {"rooms": records(layout.ROOM, rows), "room_time_prices": time_prices, "may_share": may_share}

    def _assemble(self) -> State:
        numbering, rows, watches, week = self.numbering, self._rows, self._watches, self._domains.problem.week
        times, count = self._times(), len(numbering.times)
        prices = _stacked(self._start_prices.tables, np.int64, count)
        bells = np.full((len(week.days), len(week.periods) + 1), 24 * 60, np.int32)
        for position, day in enumerate(week.days):
            bells[position, : len(week.periods_on(day))] = [period.start for period in week.intervals_on(day)]
        days = [_closest(times, times["day"] == day, any_day=True) for day in range(len(week.days))]
        shared_arrays = self.shared_arrays(watches, rows["numbers"])
        return State(
            **shared_arrays,
            **self._room_arrays(),
            memory=np.array(watches.memory + [0] * len(week.days), np.int64),
            journal=np.zeros(6 * len(week.days) * len(watches.watches), np.int64),
            meetings=records(layout.MEETING, rows["meetings"]),
            watches=records(layout.WATCH, watches.watches),
            rosters=records(layout.ROSTER, rows["rosters"]),
            first_in_room=np.full((len(numbering.rooms), len(week.days)), NONE, np.int32),
            touched=np.zeros(len(rows["rosters"]), np.int32),
            agenda=np.zeros(max((len(members) for members, _, _ in watches.rosters), default=0), np.int64),
            seen=np.zeros(
                max(len(rows["members"]), len(numbering.lengths), len(numbering.rooms)) + 1, np.int64
            ),
            changes=np.zeros(shared.MOST_CHANGES, layout.CHANGE),
            times=times,
            options=records(layout.OPTION, rows["options"]),
            sections=records(layout.SECTION, rows["sections"]),
            members=records(layout.MEMBER, rows["members"]),
            ties=records(shared.TIE, rows["ties"]),
            numbers=np.array([*rows["numbers"], 0], np.int32),
            bells=bells,
            start_prices=prices,
            nearest=_stacked([_closest(times, row != NONE) for row in prices], np.int32, count),
            on_day=np.ascontiguousarray(_stacked(days, np.int32, count).T),
            room_prices=self._room_prices,
            demanded_rooms=_stacked(list(self._demands.values()), np.int32, count),
            time_flags=_stacked(watches.time_flags.tables, np.int8, count),
            pair_tables=_stacked(watches.pair_tables.tables, np.int8, count, count),
        )


def _stacked(tables: Sequence[Any], kind: Any, *shape: int) -> Any:
    return np.array(tables, kind, order="C").reshape(len(tables), *shape)


def _closest(times: Any, allowed: Any, *, any_day: bool = False) -> Any:
    """For each time, the allowed one whose start is closest. NONE if its day has none."""
    candidates = np.flatnonzero(allowed)
    if not len(candidates):
        return np.full(len(times), NONE)
    starts, days = times["start"], times["day"] * (not any_day)
    order = days * 4 * 24 * 60 + starts
    after = np.searchsorted(order[candidates], order).clip(max=len(candidates) - 1)
    later, earlier = candidates[after], candidates[(after - 1).clip(min=0)]
    found = np.where(abs(order[later] - order) <= abs(order[earlier] - order), later, earlier)
    return np.where(days[found] == days, found, NONE)
