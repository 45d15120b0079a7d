"""The program's choices: when each meeting starts, and who teaches each pooled section."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from itertools import chain

from scheduler.fields import SectionKey
from scheduler.primitives import MeetingLimit, Part, Primitive, Together
from scheduler.records import Section
from scheduler.solving.cuts import Cut, slot_of
from scheduler.solving.domains import Domains
from scheduler.solving.program import Program, Terms, plus, total
from scheduler.week import Slot, Start


class Variables:
    """One binary for each section, length and start.

    Meetings of equal length share their binaries, so the program has no mirror images of them.
    Sections that must be in step share theirs too, unless one of them may be left out.
    """

    def __init__(
        self, program: Program, domains: Domains, primitives: Sequence[Primitive], *, partial: bool
    ) -> None:
        self.program, self.domains, self.partial = program, domains, partial
        self.problem = domains.problem
        self.cost: Terms = {}
        self.starts: dict[Part, dict[Start, int]] = {}
        self.placed: dict[Part, int] = {}
        self._filling: dict[Part, dict[Slot, list[int]]] = {}
        self._busy: dict[tuple[tuple[Part, ...], frozenset[Slot]], Terms] = {}
        self._covering: dict[Part, dict[Cut, list[int]]] = {}
        limits = [
            one
            for one in primitives
            if isinstance(one, MeetingLimit) and one.weight is None and one.most <= 1
        ]
        # Two meetings in minutes can touch one period and not overlap.
        self._exclusions = _exclusions(one for one in limits if not (one.at_once and domains.cuts.by_clock))
        week_long = len(self.problem.week.slots)
        self._cliques = _exclusions(one for one in limits if one.at_once and len(one.buckets) == week_long)
        for sections in self._moving_together(() if partial else primitives):
            self._add_starts(sections)
        for section in self.problem.timetabled:
            self._add_pool(section)
            self._keep_own_meetings_apart(section)
        for part, starts in self.starts.items():
            prices = domains.starts[part]
            self.charge({variable: prices[start] for start, variable in starts.items()})

    def charge(self, terms: Terms) -> None:
        for variable, coefficient in terms.items():
            if coefficient:
                self.cost[variable] = self.cost.get(variable, 0) + coefficient

    def limit(self, terms: Terms, most: int, weight: int | None, step: int = 1) -> None:
        """Keep the expression within `most`, or pay the weight for each step beyond it."""
        self.limit_peak([terms], most, weight, step)

    def limit_peak(self, expressions: Sequence[Terms], most: int, weight: int | None, step: int = 1) -> None:
        """The same for the highest of several."""
        relief: Terms = {}
        if weight is not None and (beyond := max(map(self.program.ceiling, expressions)) - most) > 0:
            excess = self.program.variable(-(-beyond // step))
            self.charge({excess: weight})
            relief = {excess: -step}
        for terms in expressions:
            self.program.at_most(terms | relief, most)

    def covering(self, part: Part) -> Mapping[Cut, list[int]]:
        """For each cut, the part's starts that would be under way. At most one of them is taken."""
        if part not in self._covering:
            found = defaultdict(list)
            for start, variable in self.starts[part].items():
                for cut in self.domains.cuts.of(start):
                    found[cut].append(variable)
            self._covering[part] = dict(found)
        return self._covering[part]

    def cuts_by_slot(self, parts: Iterable[Part]) -> dict[Slot, list[Cut]]:
        """Those that any of the parts may cover."""
        found = defaultdict(list)
        for cut in sorted({cut for part in parts for cut in self.covering(part)}):
            found[slot_of(cut)].append(cut)
        return found

    def under_way(self, parts: Sequence[Part], cut: Cut) -> Terms:
        """An expression that is at least 1 when a part meets at that moment, and else can be 0."""
        if isinstance(cut, Slot):
            return self.busy(parts, frozenset([cut]))
        sets = [self.covering(part).get(cut, []) for part in parts]
        return self.any_of([list(chain(*sets))] if self.apart(parts) else sets)

    def apart(self, parts: Sequence[Part]) -> bool:
        """Whether a required rule keeps these parts from overlapping."""
        return bool(parts) and any(
            members.issuperset(parts) for members, _ in self._cliques.get(parts[0], ())
        )

    def filling(self, part: Part) -> dict[Slot, list[int]]:
        """For each slot, the part's starts that would fill it."""
        if part not in self._filling:
            found = defaultdict(list)
            for start, variable in self.starts[part].items():
                for slot in start.slots:
                    found[slot].append(variable)
            self._filling[part] = dict(found)
        return self._filling[part]

    def within(self, part: Part, bucket: frozenset[Slot]) -> list[int]:
        filling = self.filling(part)
        if len(bucket) == 1:
            return filling.get(next(iter(bucket)), [])
        return sorted({variable for slot in bucket for variable in filling.get(slot, ())})

    def busy(self, parts: Sequence[Part], bucket: frozenset[Slot]) -> Terms:
        """An expression that is at least 1 when a part meets in the bucket, and else can be 0."""
        if (key := (tuple(parts), bucket)) not in self._busy:
            self._busy[key] = self.any_of(self.exclusive_sets(parts, bucket))
        return self._busy[key]

    def any_of(self, sets: Iterable[list[int]]) -> Terms:
        """The same for sets of binaries. At most one binary of each set can be 1."""
        distinct = list(dict.fromkeys(tuple(dict.fromkeys(one)) for one in sets if one))
        if len(distinct) <= 1:
            return total(distinct[0] if distinct else ())
        flag = self.program.variable()
        for variables in distinct:
            self.program.at_most({**total(variables), flag: -1}, 0)
        return {flag: 1}

    def witness(self, parts: Sequence[Part], bucket: frozenset[Slot]) -> Terms:
        """An expression that is 0 when no part meets in the bucket, and else can be 1 but no more."""
        meetings = total(variable for part in parts for variable in self.within(part, bucket))
        if len(meetings) <= 1 or self.exclusive(parts, bucket):
            return dict.fromkeys(meetings, 1)
        flag = self.program.variable()
        self.program.at_most({**dict.fromkeys(meetings, -1), flag: 1}, 0)
        return {flag: 1}

    def exclusive(self, parts: Sequence[Part], bucket: frozenset[Slot]) -> bool:
        """Whether a required rule allows these parts only one meeting in the bucket."""
        return bool(parts) and any(
            bucket in buckets and members.issuperset(parts)
            for members, buckets in self._exclusions.get(parts[0], ())
        )

    def exclusive_sets(self, parts: Sequence[Part], bucket: frozenset[Slot]) -> Iterable[list[int]]:
        """The starts in the bucket, in sets of which at most one is taken."""
        if self.exclusive(parts, bucket):
            yield [variable for part in parts for variable in self.within(part, bucket)]
            return
        for part in parts:
            once = len(self.problem.section_keyed[part.section].durations) == 1
            if once or self.exclusive([Part(part.section)], bucket):
                yield self.within(part, bucket)
            elif self.domains.cuts.by_clock:
                inside = set(self.within(part, bucket))
                yield from ([one for one in some if one in inside] for some in self.covering(part).values())
            else:
                yield from (self.filling(part).get(slot, []) for slot in sorted(bucket))

    def _moving_together(self, primitives: Iterable[Primitive]) -> list[list[Section]]:
        keyed = {section.key: section for section in self.problem.timetabled}
        sets: dict[SectionKey, list[Section]] = {key: [section] for key, section in keyed.items()}
        for primitive in primitives:
            if not isinstance(primitive, Together) or primitive.weight is not None:
                continue
            if (
                len(
                    {
                        (*sorted(keyed[key].pattern), 0, *sorted(keyed[key].minutes))
                        for key in primitive.sections
                    }
                )
                == 1
            ):
                merged = list(dict.fromkeys(s for key in primitive.sections for s in sets[key]))
                sets.update({section.key: merged for section in merged})
        return [sections for key, sections in sets.items() if sections[0].key == key]

    def _add_starts(self, sections: list[Section]) -> None:
        first, *others = (self.domains.open_starts(section.key) for section in sections)
        common = set(first).intersection(*others)
        starts = {start: self.program.variable() for start in first if start in common}
        placed = self.program.variable() if self.partial else self.program.one
        self._meet_pattern(sections[0], starts, placed)
        for section in sections:
            self.starts[Part(section.key)], self.placed[Part(section.key)] = starts, placed

    def _meet_pattern(self, section: Section, starts: dict[Start, int], placed: int) -> None:
        for length in section.lengths:
            of_length = total(variable for start, variable in starts.items() if start.duration == length)
            self.program.equal({**of_length, placed: -section.durations.count(length)}, 0)

    def _add_pool(self, section: Section) -> None:
        if not section.pool:
            return
        whole, parts = Part(section.key), [Part(section.key, name) for name in section.pool]
        for part in parts:
            allowed = (start for start in self.starts[whole] if start in self.domains.starts[part])
            self.starts[part] = {start: self.program.variable() for start in allowed}
            self.placed[part] = self.program.variable()
            self._meet_pattern(section, self.starts[part], self.placed[part])
        self.program.equal({**total(self.placed[part] for part in parts), self.placed[whole]: -1}, 0)
        for start, variable in self.starts[whole].items():
            taught = total(self.starts[part][start] for part in parts if start in self.starts[part])
            self.program.equal(plus(taught, {variable: -1}), 0)

    def _keep_own_meetings_apart(self, section: Section) -> None:
        if len(section.durations) > 1 and not self.apart([part := Part(section.key)]):
            limited = self._exclusions.get(part, ())
            covered = {slot for _, buckets in limited for bucket in buckets for slot in bucket}
            for cut, variables in self.covering(part).items():
                if slot_of(cut) not in covered:
                    self.program.at_most(total(variables), 1)


def _exclusions(
    limits: Iterable[MeetingLimit],
) -> dict[Part, list[tuple[frozenset[Part], frozenset[frozenset[Slot]]]]]:
    """For each part, the sets of parts that it is in which may meet only once in each bucket."""
    found = defaultdict(list)
    for limit in limits:
        exclusion = frozenset(limit.parts), frozenset(limit.buckets)
        for part in limit.parts:
            found[part].append(exclusion)
    return dict(found)
