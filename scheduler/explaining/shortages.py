"""Counting checks. Each shortage proves that no complete timetable exists, with no solver."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import chain, islice

from scheduler.explaining.clock_counts import Demand, common_stretch, minutes_covered, overflow, starts_in
from scheduler.fields import SectionKey
from scheduler.language import all_of, classes, days, decimal, gettext, minutes, ngettext, periods
from scheduler.primitives import Appointment, Load, MeetingLimit, MinuteLimit, Part, PartyLimit, Primitive
from scheduler.problem import Problem
from scheduler.records import Room, Section, Subject
from scheduler.rules import Rule
from scheduler.selections import few
from scheduler.solving.domains import Domains
from scheduler.week import Interval, Slot, Weekday


@dataclass(frozen=True)
class Shortage:
    sentence: str
    sections: Sequence[Section]  # those that it is about
    subject: Subject | None = None  # the record to look at first


def find_shortages(problem: Problem) -> list[Shortage]:
    """For a problem that has passed validation."""
    return shortages_under(problem.active_rules, problem)


def shortages_under(rules: Sequence[Rule], problem: Problem) -> list[Shortage]:
    primitives = [one for rule in rules if rule.required for one in rule.primitives(problem)]
    found = Counting(Domains(problem, primitives), primitives).shortages()
    return list({shortage.sentence: shortage for shortage in found}.values())


def _open_periods(count: int) -> str:
    return ngettext("%(count)d open period", "%(count)d open periods", count) % {"count": count}


def _labels(records: Iterable[Subject]) -> str:
    return all_of(few([record.label for record in records]))


class Counting:
    def __init__(self, domains: Domains, primitives: Sequence[Primitive]) -> None:
        self.domains, self.problem = domains, domains.problem
        self.required = [primitive for primitive in primitives if primitive.weight is None]
        self.limits = [one for one in self.required if isinstance(one, MeetingLimit)]
        self.starts = cache(domains.open_starts)
        covered = cache(lambda starts: frozenset(slot for start in starts for slot in start.slots))
        self.usable = cache(lambda key: covered(tuple(self.starts(key))))
        self.demands = cache(self._demands_of)

    def shortages(self) -> Iterator[Shortage]:
        for section in self.problem.timetabled:
            yield from self._nowhere(section)
        yield from self._fixed_meetings()
        yield from self._loads()
        for limit in self.limits:
            yield from islice(chain(self._overfull(limit), self._overfull_by_clock(limit)), 1)
        for primitive in self.required:
            if isinstance(primitive, PartyLimit):
                yield from self._too_many_parties(primitive)
            elif isinstance(primitive, MinuteLimit):
                yield from self._too_many_minutes(primitive)
        yield from self._room_hours()

    def _sure(self, parts: Iterable[Part]) -> list[Section]:
        """The sections that are a part whoever is chosen. One with no start has been reported by itself."""
        keys = dict.fromkeys(part.section for part in parts if not part.chosen)
        return [self.problem.section_keyed[key] for key in keys if self.starts(key)]

    def _slots_of(self, sections: Iterable[Section]) -> frozenset[Slot]:
        return frozenset[Slot]().union(*{self.usable(section.key) for section in sections})

    def _demands_of(self, key: SectionKey) -> list[Demand]:
        """A meeting with no start has been reported by itself."""
        week, demands = self.problem.week, []
        for duration in self.problem.section_keyed[key].durations:
            if starts := frozenset(start for start in self.starts(key) if start.duration == duration):
                shortest = next(iter(starts)).minutes or min(week.interval(start).minutes for start in starts)
                demands.append(Demand(shortest, starts))
        return demands

    def _meetings_of(self, sections: Iterable[Section]) -> list[Demand]:
        return [demand for section in sections for demand in self.demands(section.key)]

    def _minutes_of(self, section: Section) -> int:
        return sum(demand.minutes for demand in self.demands(section.key))

    def _all_week(self, limit: MeetingLimit | PartyLimit) -> bool:
        return len(limit.buckets) == len(self.problem.week.slots)

    @cached_property
    def _cliques(self) -> dict[Part, list[frozenset[Part]]]:
        """For each part, the sets around it that meet one at a time."""
        cliques = defaultdict(list)
        for limit in self.limits:
            if limit.most <= 1 and self._all_week(limit):
                members = frozenset(limit.parts)
                for part in members:
                    cliques[part].append(members)
        return cliques

    def _least_time(self, sections: Sequence[Section], length: Callable[[Section], int]) -> int:
        """For how long at least one of them is under way."""
        parts, lengths = [Part(section.key) for section in sections], list(map(length, sections))
        one_by_one = any(clique.issuperset(parts) for clique in self._cliques.get(parts[0], ()))
        return sum(lengths) if one_by_one else max(lengths)

    def _named(self, name: str) -> Subject | None:
        return self.problem.lecturer_named.get(name) or self.problem.group_named.get(name)

    def _nowhere(self, section: Section) -> Iterator[Shortage]:
        problem, words = self.problem, dict[str, object](section=section.label)
        if self.domains.rooms.get(section.key) == {}:
            seats = [room.seats for room in problem.rooms if section.room_type in (None, room.type)]
            sentence = gettext("No room suits %(section)s.")
            if (
                seats
                and None not in seats
                and (most := max(filter(None, seats), default=0)) < problem.size_of(section)
            ):
                words |= {"size": problem.size_of(section), "seats": most}
                sentence = gettext(
                    "No room is large enough for %(section)s: it has %(size)d students, "
                    "and the largest room that it could use seats %(seats)d."
                )
            yield Shortage(sentence % words, [section], section)
        elif lengths := set(section.lengths) - {start.duration for start in self.starts(section.key)}:
            words |= {
                "length": (minutes if section.minutes else periods)(min(lengths)),
                "names": all_of(section.lecturers),
            }
            away = [problem.lecturer_named[name].availability.unavailable for name in section.lecturers]
            starts = [start for start in problem.starts_of(section) if start.duration == min(lengths)]
            sentence = gettext("The required rules leave %(section)s no time for a meeting of %(length)s.")
            if not starts:
                sentence = gettext(
                    "%(section)s has a meeting of %(length)s, and the week allows it no start."
                )
            elif len(away) > 1 and all(
                any(marks.intersection(one.slots) for marks in away) for one in starts
            ):
                sentence = gettext("%(names)s teach %(section)s together, and are never free together.")
                if min(lengths) > 1:
                    sentence = gettext(
                        "%(names)s teach %(section)s together, and are never free together for %(length)s."
                    )
            yield Shortage(sentence % words, [section], section)

    def _fixed_meetings(self) -> Iterator[Shortage]:
        week, filled = self.problem.week, defaultdict[SectionKey, list[Interval]](list)
        for fixed in self.required:
            if isinstance(fixed, Appointment) and self.starts(fixed.section):
                section = self.problem.section_keyed[fixed.section]
                if starts := fixed.starts.intersection(self.starts(fixed.section)):
                    filled[fixed.section] += filter(None, [common_stretch(set(map(week.interval, starts)))])
                elif fixed.starts:
                    sentence = gettext(
                        "%(section)s is fixed on %(when)s, which another required rule forbids."
                    )
                    words = {"section": section.label, "when": week.when(min(fixed.starts))}
                    yield Shortage(sentence % words, [section], section)
                else:
                    sentence = gettext("%(section)s is fixed in a period in which it has no allowed start.")
                    yield Shortage(sentence % {"section": section.label}, [section], section)
        for limit in self.limits if filled else ():
            if limit.at_once:
                yield from islice(self._fixed_together(limit, filled), 1)

    def _fixed_together(
        self, limit: MeetingLimit, filled: dict[SectionKey, list[Interval]]
    ) -> Iterator[Shortage]:
        week, sections = self.problem.week, self._sure(part for part in limit.parts if part.section in filled)
        if len(sections) <= limit.most:
            return
        present = defaultdict[tuple[Weekday, int], dict[Section, None]](dict)
        moments = {day: {bell.start for bell in week.intervals_on(day)} for day in week.days}
        for interval in (interval for section in sections for interval in filled[section.key]):
            moments[interval.day].add(interval.start)
        for section in sections:
            for day, start, end in filled[section.key]:
                for minute in (minute for minute in moments[day] if start <= minute < end):
                    present[day, minute][section] = None
        for (day, minute), together in sorted(present.items()):
            if len(together) > limit.most and frozenset([week.slot_at(day, minute)]) in limit.buckets:
                sentence = gettext(
                    "%(sections)s are fixed on %(when)s, and %(who)s may have only %(classes)s at a time."
                )
                words = {
                    "sections": _labels(together),
                    "when": week.when(Interval(day, minute, minute)),
                    "who": limit.about or gettext("the term"),
                    "classes": classes(limit.most),
                }
                yield Shortage(sentence % words, list(together), next(iter(together)))

    def _overfull(self, limit: MeetingLimit) -> Iterator[Shortage]:
        # Several meetings in minutes can follow each other within one period.
        sections = [section for section in self._sure(limit.parts) if not (limit.at_once and section.minutes)]
        usable = self._slots_of(sections)
        buckets = [bucket for bucket in limit.buckets if not bucket.isdisjoint(usable)]
        if not usable.issubset(slot for bucket in buckets for slot in bucket):
            return
        meetings, needed = (
            sum(len(one.durations) for one in sections),
            sum(sum(one.pattern) for one in sections),
        )
        by_slot = len(buckets) == len(usable) and all(len(bucket) == 1 for bucket in buckets)
        by_slot = by_slot and not any(section.minutes for section in sections)
        if (needed if by_slot else meetings) <= limit.most * len(buckets):
            return
        words = {
            "who": limit.about or self._common_name(sections),
            "classes": classes(meetings),
            "needed": periods(needed),
            "open": _open_periods(len(buckets)),
            "days": days(len(buckets)),
            "most": limit.most,
        }
        if not by_slot:
            sentence = gettext("%(who)s has %(classes)s, at most %(most)d a day, and only %(days)s for them.")
        elif limit.most == 1:
            sentence = gettext(
                "%(who)s has %(classes)s, one at a time. "
                "They fill %(needed)s, and the week has %(open)s for them."
            )
        else:
            sentence = gettext(
                "%(who)s has %(classes)s, at most %(most)d at a time. "
                "They fill %(needed)s, and the week has %(open)s for them."
            )
        yield Shortage(sentence % words, sections, self._named(str(words["who"])))

    def _overfull_by_clock(self, limit: MeetingLimit) -> Iterator[Shortage]:
        if not (self.problem.in_minutes and limit.at_once and self._all_week(limit)):
            return
        sections = self._sure(limit.parts)
        meetings = self._meetings_of(sections)
        if count := overflow(meetings, Counter({frozenset(): limit.most}), self.problem.week):
            who = limit.about or self._common_name(sections)
            if limit.most == 1:
                sentence = gettext("%(who)s has %(classes)s, one at a time.")
            else:
                sentence = gettext("%(who)s has %(classes)s, at most %(most)d at a time.")
            words = {"who": who, "classes": classes(len(meetings)), "most": limit.most}
            yield Shortage(f"{sentence % words} {count.sentence}", sections, self._named(who))

    def _too_many_minutes(self, limit: MinuteLimit) -> Iterator[Shortage]:
        if not (sections := self._sure(limit.parts)):
            return
        needed = self._least_time(sections, self._minutes_of)
        open_days = len({slot.day for slot in self._slots_of(sections)})
        if needed > limit.most * open_days:
            sentence = gettext(
                "%(who)s has %(needed)s of classes, at most %(most)d a day, and only %(days)s for them."
            )
            words = {
                "who": limit.about,
                "needed": minutes(needed),
                "most": limit.most,
                "days": days(open_days),
            }
            yield Shortage(sentence % words, sections, self._named(limit.about))

    def _common_name(self, sections: Sequence[Section]) -> str:
        if shared := set.intersection(*(set(section.groups) for section in sections)):
            return min(shared)
        return gettext("The set of %(sections)s") % {"sections": _labels(sections)}

    def _too_many_parties(self, limit: PartyLimit) -> Iterator[Shortage]:
        parties = [sections for party in limit.parties if (sections := self._sure(party))]
        counted = list(dict.fromkeys(section for sections in parties for section in sections))
        if any(section.minutes for section in counted):
            applies, unit = self._all_week(limit), minutes
            needed = sum(self._least_time(sections, self._minutes_of) for sections in parties)
            starts = starts_in(self._meetings_of(counted))
            available = minutes_covered([self.problem.week.interval(start) for start in starts])
            opening = minutes(available)
        else:
            usable = self._slots_of(counted)
            applies, unit = all(frozenset([slot]) in limit.buckets for slot in usable), periods
            needed = sum(
                self._least_time(sections, lambda section: sum(section.pattern)) for sections in parties
            )
            available, opening = len(usable), _open_periods(len(usable))
        if applies and needed > limit.most * available:
            sentence = gettext(
                "The teaching adds up to %(needed)s, "
                "and %(most)d at a time in %(open)s leaves room for only %(room)d."
            )
            words = {"needed": unit(needed), "most": limit.most, "open": opening}
            yield Shortage(sentence % {**words, "room": limit.most * available}, counted)

    def _room_hours(self) -> Iterator[Shortage]:
        confined = defaultdict(list)
        for key, prices in self.domains.rooms.items():
            if self.starts(key) and key not in self.domains.sharers:
                confined[frozenset(prices)].append(self.problem.section_keyed[key])
        terms, short = self.domains.room_terms, list[frozenset[str]]()
        for names in sorted(
            {*confined, frozenset[str]().union(*confined)}, key=lambda one: (len(one), sorted(one))
        ):
            if not all(terms[name].exclusive for name in names) or any(one <= names for one in short):
                continue
            sections = [one for some in confined if some <= names for one in confined[some]]
            rooms = [room for room in self.problem.rooms if room.name in names]
            if sentence := self._too_little_in(rooms, sections):
                short.append(names)
                yield Shortage(sentence, sections, rooms[0])

    def _too_little_in(self, rooms: Sequence[Room], sections: Sequence[Section]) -> str:
        closed = [frozenset(self.domains.room_terms[room.name].closed) for room in rooms]
        usable = self._slots_of(section for section in sections if not section.minutes)
        needed = sum(sum(section.pattern) for section in sections)
        if needed > (available := sum(len(usable - slots) for slots in closed)):
            return gettext(
                "The classes that can use only %(rooms)s fill %(needed)s, and have %(open)s there."
            ) % {"rooms": _labels(rooms), "needed": periods(needed), "open": _open_periods(available)}
        meetings = self._meetings_of(sections) if self.problem.in_minutes else []
        if count := overflow(meetings, Counter(closed), self.problem.week):
            words = {"classes": classes(len(meetings)), "rooms": _labels(rooms)}
            return " ".join([gettext("%(classes)s can use only %(rooms)s.") % words, count.sentence])
        return ""

    def _loads(self) -> Iterator[Shortage]:
        keyed, loads = self.problem.section_keyed, [one for one in self.required if isinstance(one, Load)]
        alone = [shortage for load in loads for shortage in self._own_load(load)]
        yield from alone
        if alone or len({load.about for load in loads}) < len(loads):
            return  # two rules may count one lecturer's load in different units
        offers: dict[SectionKey, dict[str, int]] = defaultdict(dict)
        for load in loads:
            for part, units in load.units.items():
                if part.chosen:
                    offers[part.section][part.chosen] = units
        for names in _pools(offers):
            team = [load for load in loads if load.about in names]
            sections = [keyed[key] for key in offers if not names.isdisjoint(offers[key])]
            given = {load.about: sum(n for part, n in load.units.items() if not part.chosen) for load in team}
            capped = {load.about: load.most - given[load.about] for load in team if load.most is not None}
            bound = [offers[one.key] for one in sections if capped.keys() >= set(one.pool)]
            needed, room = sum(min(some.values()) for some in bound), sum(capped.values())
            wanted = sum(max(0, (load.least or 0) - given[load.about]) for load in team)
            offered = sum(max(offers[section.key].values()) for section in sections)
            who, step = all_of(few(sorted(names))), team[0].step
            if needed > room:
                sentence = gettext(
                    "The sections to be shared among %(who)s add up to a load of %(load)s, "
                    "and their highest loads leave room for %(limit)s."
                )
                words = {"who": who, "load": decimal(needed / step), "limit": decimal(room / step)}
            elif wanted > offered:
                sentence = gettext(
                    "The sections to be shared among %(who)s add up to a load of %(load)s, "
                    "and their least loads need %(limit)s."
                )
                words = {"who": who, "load": decimal(offered / step), "limit": decimal(wanted / step)}
            else:
                continue
            yield Shortage(sentence % words, sections, self._named(min(names)))

    def _own_load(self, load: Load) -> Iterator[Shortage]:
        given, possible = (
            sum(n for part, n in load.units.items() if not part.chosen),
            sum(load.units.values()),
        )
        if load.most is not None and given > load.most:
            sentence = gettext("%(who)s is given a load of %(load)s, and may have at most %(limit)s.")
            words = {"load": decimal(given / load.step), "limit": decimal(load.most / load.step)}
        elif load.least and possible < load.least:
            sentence = gettext(
                "%(who)s can be given a load of only %(load)s, and must have at least %(limit)s."
            )
            words = {"load": decimal(possible / load.step), "limit": decimal(load.least / load.step)}
        else:
            return
        sections = [self.problem.section_keyed[part.section] for part in load.units]
        yield Shortage(sentence % {"who": load.about, **words}, sections, self._named(load.about))


def _pools(offers: dict[SectionKey, dict[str, int]]) -> list[set[str]]:
    """The sets of lecturers who share sections, directly or through others."""
    pools: list[set[str]] = []
    for names in offers.values():
        joined = set(names).union(*(pool for pool in pools if not pool.isdisjoint(names)))
        pools = [*(pool for pool in pools if pool.isdisjoint(joined)), joined]
    return pools
