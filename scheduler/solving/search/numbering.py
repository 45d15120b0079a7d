"""The numbers by which the search knows times, rooms, variants and meetings."""

from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Iterable
from typing import Any

import numpy as np

from scheduler.fields import SectionKey
from scheduler.primitives import Part, Span, span_of
from scheduler.solving.domains import Domains
from scheduler.solving.search.layout import NONE, PLACEMENT
from scheduler.timetable import Meeting, Timetable
from scheduler.week import Start


class Numbering(ABC):
    def __init__(self, domains: Domains) -> None:
        self.problem = problem = domains.problem
        demand: Counter[str] = Counter()
        for costs in domains.rooms.values():
            cheapest = min(costs.values(), default=0)
            demand.update(room for room, cost in costs.items() if cost == cheapest)
        by_demand = sorted(problem.rooms, key=lambda room: (demand[room.name], room.seats or 0))
        self.rooms = {room.name: number for number, room in enumerate(by_demand)}

        self.variants: list[Part] = []
        self.lengths: list[int] = []  # by meeting
        self.meetings_of: dict[SectionKey, range] = {}
        self._variants_of: dict[Part, range] = {}
        for section in problem.timetabled:
            first = len(self.variants)
            for chosen in section.pool or (None,):
                self._variants_of[Part(section.key, chosen)] = range(
                    len(self.variants), len(self.variants) + 1
                )
                self.variants.append(Part(section.key, chosen))
            self._variants_of[Part(section.key)] = range(first, len(self.variants))
            self.meetings_of[section.key] = range(
                len(self.lengths), len(self.lengths) + len(section.durations)
            )
            self.lengths += section.durations

    def variants_of(self, part: Part) -> range:
        return self._variants_of[part]

    def variants_in(self, parts: Iterable[Part]) -> list[int]:
        return sorted({variant for part in parts for variant in self._variants_of[part]})

    @abstractmethod
    def start_numbered(self, number: int, length: int) -> Start: ...

    @abstractmethod
    def number_of(self, start: Start) -> int: ...

    def timetable(self, placements: Any) -> Timetable:
        rooms = list(self.rooms)
        meetings = []
        for length, placement in zip(
            self.lengths, placements[["start", "room", "variant"]].tolist(), strict=True
        ):
            start, room, variant = placement
            if start != NONE:
                key, chosen = self.variants[variant]
                team = [*self.problem.section_keyed[key].lecturers, *([chosen] if chosen else [])]
                meetings.append(
                    Meeting.at(
                        self.start_numbered(start, length),
                        section=key,
                        lecturers=tuple(sorted(team)),
                        room=None if room == NONE else rooms[room],
                    )
                )
        return Timetable(self.problem, tuple(meetings))

    def placements(self, timetable: Timetable, no_room: int) -> Any:
        """Meetings that their section does not ask for are passed over."""
        placements = np.full(len(self.lengths), NONE, PLACEMENT)
        for section in self.problem.timetabled:
            key, left = section.key, list(timetable.meetings_of(section))
            team = left[0].lecturers if left else ()
            variant = self.variants_of(Part(key, next((one for one in section.pool if one in team), None)))[0]
            for number in self.meetings_of[key]:
                placements[number]["variant"] = variant
                if meeting := next((one for one in left if one.duration == self.lengths[number]), None):
                    left.remove(meeting)
                    room = self.rooms.get(meeting.room or "", no_room)
                    placements[number] = (self.number_of(meeting.time), room, variant)
        return placements


class SlotNumbering(Numbering):
    """A start is the number of its first slot: a bit position, with a spare bit after each day."""

    def __init__(self, domains: Domains) -> None:
        super().__init__(domains)
        problem = domains.problem
        self.periods = len(problem.week.periods)
        days_in_a_word = 63 // (self.periods + 1)
        self.day_starts = [
            day // days_in_a_word * 64 + day % days_in_a_word * (self.periods + 1)
            for day in range(len(problem.week.days))
        ]
        self.slots = {
            slot: self.day_starts[problem.week.days.index(slot.day)] + slot.period - 1
            for slot in problem.week.slots
        }
        self.slot_count = max(self.slots.values()) + 1
        self._slot_numbered = {number: slot for slot, number in self.slots.items()}

    def start_numbered(self, number: int, length: int) -> Start:
        return Start(length, self._slot_numbered[number])

    def number_of(self, start: Start) -> int:
        return self.slots[start.slot]

    def spans(self, length: int) -> Span:
        """By slot, where a meeting of this length would be if it started there."""
        week, spans = self.problem.week, np.zeros((self.slot_count, len(Span._fields)), np.int64)
        for slot in week.starts(length):
            spans[self.slots[slot]] = span_of(Start(length, slot), week)
        return Span(*spans.T)


class TimeNumbering(Numbering):
    """Each start that any section may have is a time, numbered in the order of the week."""

    def __init__(self, domains: Domains) -> None:
        super().__init__(domains)
        week = domains.problem.week
        starts = {start for prices in domains.starts.values() for start in prices}
        self.times = sorted(starts, key=lambda s: (week.days.index(s.slot.day), week.interval(s), s))
        self.numbers = {start: number for number, start in enumerate(self.times)}

    def start_numbered(self, number: int, length: int) -> Start:
        return self.times[number]

    def number_of(self, start: Start) -> int:
        return self.numbers.get(start, NONE)
