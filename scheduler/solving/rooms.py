"""Rooms in the program. Rooms that no rule tells apart are counted, and named afterwards."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from itertools import chain

from scheduler.fields import SectionKey
from scheduler.primitives import Part, RoomVariety, kept_apart
from scheduler.solving.cuts import Cut, slot_of
from scheduler.solving.domains import Domains, RoomTerms
from scheduler.solving.program import Terms, Values, plus, total
from scheduler.solving.variables import Variables
from scheduler.timetable import Meeting, Timetable
from scheduler.week import Interval, Slot, Start, Week


@dataclass(eq=False)
class Suite:
    """Interchangeable rooms, smallest first."""

    rooms: list[str]
    terms: RoomTerms


def suites_of(domains: Domains) -> list[Suite]:
    suites: dict[object, Suite] = {}
    for room in sorted(domains.problem.rooms, key=lambda room: (room.seats is None, room.seats)):
        terms = domains.room_terms[room.name]
        likeness = (
            tuple(costs.get(room.name) for costs in domains.rooms.values()),
            frozenset(terms.closed),
            frozenset(terms.slot_costs.items()),
            terms.exclusive,
            room.name if room.name in domains.told_apart else None,
            # A count of paid clashes, or of different rooms, cannot always be reached by naming.
            room.name if domains.varieties or (terms.sharing_cost and not terms.exclusive) else None,
        )
        suites.setdefault(likeness, Suite([], terms)).rooms.append(room.name)
    return list(suites.values())


def suite_costs(domains: Domains, suites: list[Suite], key: SectionKey, start: Start) -> dict[Suite, int]:
    priced = ((suite, domains.room_cost(key, suite.rooms[0], start)) for suite in suites)
    return {suite: cost for suite, cost in priced if cost is not None}


def has_room_choice(domains: Domains) -> bool:
    """Whether any section may take rooms that are not interchangeable."""
    suites = suites_of(domains)
    return any(sum(suite.rooms[0] in rooms for suite in suites) > 1 for rooms in domains.rooms.values())


class RoomVariables:
    """One binary for each section, start and suite."""

    def __init__(self, variables: Variables) -> None:
        self.variables, self.suites = variables, suites_of(variables.domains)
        self.choices: dict[tuple[SectionKey, Start], dict[Suite, int]] = {}
        for key in variables.domains.rooms:
            for start, variable in variables.starts[Part(key)].items():
                self.choices[key, start] = self._add_choice(key, start, variable)
        self._share_out()
        for variety in variables.domains.varieties:
            self._limit_variety(variety)

    def _add_choice(self, key: SectionKey, start: Start, starts_here: int) -> dict[Suite, int]:
        program = self.variables.program
        costs = suite_costs(self.variables.domains, self.suites, key, start)
        if len(costs) == 1:
            choice = dict.fromkeys(costs, starts_here)
        else:
            choice = {suite: program.variable() for suite in costs}
            program.equal(plus(total(choice.values()), {starts_here: -1}), 0)
        self.variables.charge({choice[suite]: cost for suite, cost in costs.items()})
        return choice

    def _share_out(self) -> None:
        variables = self.variables
        users: dict[tuple[Suite, Cut], dict[SectionKey, list[int]]] = defaultdict(lambda: defaultdict(list))
        for (key, start), choice in self.choices.items():
            for suite, variable in choice.items():
                for cut in variables.domains.cuts.of(start):
                    users[suite, cut][key].append(variable)
        paid: dict[tuple[Suite, Slot], list[Terms]] = defaultdict(list)
        for (suite, cut), by_section in users.items():
            terms = suite.terms
            for keys in kept_apart(list(by_section), terms.excused) if terms.exclusive else ():
                variables.limit(total(one for key in keys for one in by_section[key]), len(suite.rooms), None)
            if terms.sharing_cost and len(suite.rooms) == 1 and (terms.excused or not terms.exclusive):
                paid[suite, slot_of(cut)].append(total(chain(*by_section.values())))
        for (suite, _), counts in paid.items():
            variables.limit_peak(counts, 1, suite.terms.sharing_cost)

    def _limit_variety(self, variety: RoomVariety) -> None:
        users: dict[Suite, list[list[int]]] = defaultdict(list)
        for key in variety.sections:
            for start in self.variables.starts[Part(key)]:
                for suite, variable in self.choices.get((key, start), {}).items():
                    users[suite].append([variable])
        used = plus(*(self.variables.any_of(sets) for sets in users.values()))
        self.variables.limit(used, variety.most, variety.weight)

    def housed(self, meetings: Iterable[Meeting], values: Values) -> list[Meeting]:
        suites = {}
        for meeting in meetings:
            choice = self.choices.get((meeting.section, meeting.time), {})
            suites[meeting] = next((suite for suite in choice if values[choice[suite]]), None)
        return name_rooms(suites, self.variables.problem.week)


def house_greedily(domains: Domains, times: Timetable) -> Timetable | None:
    """A quick choice of rooms for a timetable of times, the fussiest sections first. It may fail."""

    def fussiness(meeting: Meeting) -> tuple[int, int]:
        prices = domains.rooms.get(meeting.section, {})
        return -len(prices), sum(prices.values())

    taken: dict[str, set[Cut]] = defaultdict(set)
    used: set[tuple[SectionKey, str]] = set()
    housed = []
    for meeting in sorted(times.meetings, key=fussiness, reverse=True):
        key, start = meeting.section, meeting.time
        offers = [
            (cost, (key, room) not in used, domains.problem.room_named[room].seats or 0, room)
            for room in domains.rooms.get(key, ())
            if (cost := domains.room_cost(key, room, start)) is not None
            and taken[room].isdisjoint(domains.cuts.of(start))
        ]
        if offers:
            room = min(offers)[-1]
            taken[room].update(domains.cuts.of(start) if domains.room_terms[room].exclusive else ())
            used.add((key, room))
            housed.append(replace(meeting, room=room))
        elif key in domains.rooms:
            return None
        else:
            housed.append(meeting)
    return Timetable(times.problem, tuple(housed))


def name_rooms(suites: Mapping[Meeting, Suite | None], week: Week) -> list[Meeting]:
    """Taken in order of start, a meeting always finds a free room if the counts were kept."""
    last_held: dict[str, Interval] = {}
    last_room: dict[SectionKey, str] = {}
    named = []
    for meeting in sorted(suites, key=lambda meeting: week.interval(meeting)[:2]):
        if (suite := suites[meeting]) is None:
            named.append(meeting)
            continue
        interval = week.interval(meeting)
        free = [
            room for room in suite.rooms if room not in last_held or not last_held[room].overlaps(interval)
        ]
        familiar = last_room.get(meeting.section)
        room = familiar if familiar in free else (free or suite.rooms)[0]
        last_held[room] = interval
        last_room[meeting.section] = room
        named.append(replace(meeting, room=room))
    return named
