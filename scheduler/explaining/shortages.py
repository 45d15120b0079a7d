"""Counting checks. Each shortage proves that no complete timetable exists, with no solver."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import islice

from scheduler.fields import SectionKey
from scheduler.language import all_of, classes, days, decimal, gettext, minutes, ngettext, periods
from scheduler.primitives import Appointment, Load, MeetingLimit, Part, PartyLimit, Primitive
from scheduler.problem import Problem
from scheduler.records import Section, Subject
from scheduler.selections import few
from scheduler.solving.domains import Domains
from scheduler.week import Slot


@dataclass(frozen=True)
class Shortage:
    sentence: str
    sections: Sequence[Section]  # those that it is about
    subject: Subject | None = None  # the record to look at first


def find_shortages(problem: Problem) -> list[Shortage]:
    """For a problem that has passed validation."""
    primitives = [one for rule in problem.active_rules if rule.required for one in rule.primitives(problem)]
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

    def shortages(self) -> Iterator[Shortage]:
        for section in self.problem.timetabled:
            yield from self._nowhere(section)
        yield from self._fixed_meetings()
        yield from self._loads()
        for limit in self.limits:
            yield from self._overfull(limit)
        for parties in self.required:
            if isinstance(parties, PartyLimit):
                yield from self._too_many_parties(parties)
        yield from self._room_hours()

    def _sure(self, parts: Iterable[Part]) -> list[Section]:
        """The sections that are a part whoever is chosen. One with no start has been reported by itself."""
        keys = dict.fromkeys(part.section for part in parts if not part.chosen)
        return [self.problem.section_keyed[key] for key in keys if self.starts(key)]

    def _slots_of(self, sections: Iterable[Section]) -> frozenset[Slot]:
        return frozenset[Slot]().union(*{self.usable(section.key) for section in sections})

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
            if len(away) > 1 and all(any(marks.intersection(one.slots) for marks in away) for one in starts):
                sentence = gettext("%(names)s teach %(section)s together, and are never free together.")
                if min(lengths) > 1:
                    sentence = gettext(
                        "%(names)s teach %(section)s together, and are never free together for %(length)s."
                    )
            yield Shortage(sentence % words, [section], section)

    def _fixed_meetings(self) -> Iterator[Shortage]:
        when, filled = self.problem.week.when, defaultdict[SectionKey, set[Slot]](set)
        for fixed in self.required:
            if isinstance(fixed, Appointment) and fixed.starts and self.starts(fixed.section):
                section = self.problem.section_keyed[fixed.section]
                if starts := fixed.starts.intersection(self.starts(fixed.section)):
                    sure = (set(() if start.minutes else start.slots) for start in starts)
                    filled[fixed.section] |= set.intersection(*sure)
                else:
                    sentence = gettext(
                        "%(section)s is fixed on %(when)s, which another required rule forbids."
                    )
                    words = {"section": section.label, "when": when(min(fixed.starts))}
                    yield Shortage(sentence % words, [section], section)
        for limit in self.limits if filled else ():
            present = defaultdict(list)
            for section in self._sure(part for part in limit.parts if part.section in filled):
                for slot in filled[section.key]:
                    present[slot].append(section)
            crowded = (
                s for s in sorted(present) if len(present[s]) > limit.most and frozenset([s]) in limit.buckets
            )
            for slot in islice(crowded, 1):
                sentence = gettext(
                    "%(sections)s are fixed on %(when)s, and %(who)s may have only %(classes)s at a time."
                )
                words = {
                    "sections": _labels(present[slot]),
                    "when": when(slot),
                    "who": limit.about or gettext("the term"),
                    "classes": classes(limit.most),
                }
                yield Shortage(sentence % words, present[slot], present[slot][0])

    def _overfull(self, limit: MeetingLimit) -> Iterator[Shortage]:
        sections = self._sure(limit.parts)
        usable = self._slots_of(sections)
        buckets = [bucket for bucket in limit.buckets if not bucket.isdisjoint(usable)]
        if not usable.issubset(slot for bucket in buckets for slot in bucket):
            return
        meetings, needed = (
            sum(len(one.durations) for one in sections),
            sum(sum(one.pattern) for one in sections),
        )
        by_slot = len(buckets) == len(usable) and all(len(bucket) == 1 for bucket in buckets)
        if (needed if by_slot or limit.at_once else meetings) <= limit.most * len(buckets):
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

    def _common_name(self, sections: Sequence[Section]) -> str:
        if shared := set.intersection(*(set(section.groups) for section in sections)):
            return min(shared)
        return gettext("The set of %(sections)s") % {"sections": _labels(sections)}

    def _too_many_parties(self, limit: PartyLimit) -> Iterator[Shortage]:
        week_long = len(self.problem.week.slots)
        cliques = defaultdict(list)
        for one in self.limits:
            if one.most <= 1 and len(one.buckets) == week_long:
                members = frozenset(one.parts)
                for part in members:
                    cliques[part].append(members)
        needed, counted = 0, dict[Section, None]()
        for party in limit.parties:
            if sections := self._sure(party):
                parts, lengths = [Part(one.key) for one in sections], [sum(one.pattern) for one in sections]
                one_by_one = any(clique.issuperset(parts) for clique in cliques[parts[0]])
                needed += sum(lengths) if one_by_one else max(lengths)
                counted |= dict.fromkeys(sections)
        usable = self._slots_of(counted)
        if all(frozenset([slot]) in limit.buckets for slot in usable) and needed > limit.most * len(usable):
            sentence = gettext(
                "The teaching adds up to %(needed)s, "
                "and %(most)d at a time in %(open)s leaves room for only %(room)d."
            )
            words = {"needed": periods(needed), "most": limit.most, "open": _open_periods(len(usable))}
            yield Shortage(sentence % {**words, "room": limit.most * len(usable)}, list(counted))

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
            usable, needed = self._slots_of(sections), sum(sum(section.pattern) for section in sections)
            if needed > (available := sum(len(usable - terms[name].closed) for name in names)):
                short.append(names)
                rooms = [room for room in self.problem.rooms if room.name in names]
                sentence = gettext(
                    "The classes that can use only %(rooms)s fill %(needed)s, and have %(open)s there."
                )
                words = {"rooms": _labels(rooms), "needed": periods(needed), "open": _open_periods(available)}
                yield Shortage(sentence % words, sections, rooms[0])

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
