"""A whole term as frozen data: what `solve` takes and the term file holds."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property

from pydantic import ConfigDict, InstanceOf

from scheduler.fields import Holds, Length, Name, SectionKey, Text
from scheduler.records import (
    Attendee,
    Availability,
    Course,
    Group,
    Holiday,
    Lecturer,
    Programme,
    Room,
    Section,
    credits_in_minutes,
    split_credits,
)
from scheduler.rules import USUAL_RULES, MayOverlap, Rule
from scheduler.rules.overlaps import Shared
from scheduler.week import LAST_MINUTE, Minutes, Start, Week, minute_of


@dataclass(frozen=True, kw_only=True)
class Problem:
    __pydantic_config__ = ConfigDict(extra="forbid")

    name: Name
    description: Text = ""
    starts_on: date | None = None
    ends_on: date | None = None
    time_zone: Name = "UTC"
    holidays: tuple[Holiday, ...] = ()
    week: Week
    longest_meeting: Length = 2  # for sections that give credits and no pattern
    credit_minutes: Minutes | None = None  # with it, such sections meet in minutes
    programmes: tuple[Programme, ...] = ()
    groups: tuple[Group, ...] = ()
    lecturers: tuple[Lecturer, ...] = ()
    rooms: tuple[Room, ...] = ()  # empty: the term is timetabled without rooms
    courses: tuple[Course, ...] = ()
    sections: tuple[Section, ...] = ()
    rules: tuple[InstanceOf[Rule], ...] = USUAL_RULES

    def __post_init__(self) -> None:
        object.__setattr__(self, "sections", tuple(map(self._with_lengths, self.sections)))

    def _with_lengths(self, section: Section) -> Section:
        if section.pattern or section.minutes or not section.needs_time:
            return section
        if self.credit_minutes:
            minutes = credits_in_minutes(section.credits, self.longest_meeting, self.credit_minutes)
            return replace(section, minutes=minutes)
        return replace(section, pattern=split_credits(section.credits, self.longest_meeting))

    @cached_property
    def timetabled(self) -> tuple[Section, ...]:
        """The sections that have meetings. Rules know only these."""
        return tuple(section for section in self.sections if section.needs_time)

    @cached_property
    def in_minutes(self) -> bool:
        """Whether any meeting goes by the clock."""
        return any(section.minutes for section in self.timetabled)

    def starts_of(self, section: Section) -> tuple[Start, ...]:
        """Where a solver may put its meetings. Sections with the same choices share one tuple."""
        lengths = tuple(section.lengths)
        if not section.minutes:
            likeness: object = lengths
        else:
            tags = frozenset(self.tags_of(section)) & self._tags_with_starts
            likeness = lengths, tags, (own := self._own_starts.get(section.key, frozenset()))
        if likeness not in self._starts:
            if section.minutes:
                usual = (start for n in lengths for start in self.week.starts_in_minutes(n, tags))
                starts = sorted(own.union(usual), key=lambda s: (-s.minutes, s.slot.day, s.first_minute))
            else:
                starts = [Start(length, slot) for length in lengths for slot in self.week.starts(length)]
            self._starts[likeness] = tuple(starts)
        return self._starts[likeness]

    @cached_property
    def _starts(self) -> dict[object, tuple[Start, ...]]:
        return {}

    @cached_property
    def _tags_with_starts(self) -> frozenset[str]:
        return frozenset(starts.tag for starts in self.week.usual_starts if starts.tag)

    @cached_property
    def _own_starts(self) -> dict[SectionKey, frozenset[Start]]:
        listed = [(section.key, time) for section in self.timetabled for time in section.listed_times]
        listed += [pair for rule in self.active_rules for pair in rule.listed_times(self)]
        found = defaultdict(set)
        for key, time in listed:
            section, first = self.section_keyed.get(key), minute_of(time.start)
            fits = time.day in self.week.days and first + time.minutes <= LAST_MINUTE
            if fits and section and section.needs_time and time.minutes in section.minutes:
                found[key].add(self.week.start_at(time.day, first, time.minutes))
        return {key: frozenset(starts) for key, starts in found.items()}

    def periods_in(self, minutes: int) -> int:
        """What a meeting in minutes counts as, where loads and costs go by periods."""
        unit = self.credit_minutes or self.week.intervals_on(self.week.days[0])[0].minutes
        return max(1, (2 * minutes + unit) // (2 * unit))

    def periods_of(self, section: Section) -> int:
        return sum(map(self.periods_in, section.durations) if section.minutes else section.durations)

    def may_overlap(self, one: SectionKey, other: SectionKey, shared: Shared) -> bool:
        """Whether a rule lets two sections have the same students, lecturers or rooms at one time."""
        sets = self._overlap_sets_of.get(shared, {})
        return one != other and one in sets and not sets[one].isdisjoint(sets.get(other, ()))

    def overlap_sets(self, shared: Shared) -> tuple[frozenset[SectionKey], ...]:
        """Any two sections of one set may overlap."""
        return self._overlap_sets.get(shared, ())

    @cached_property
    def _overlap_sets(self) -> dict[Shared, tuple[frozenset[SectionKey], ...]]:
        found = defaultdict(list)
        for rule in self.active_rules:
            if isinstance(rule, MayOverlap):
                keys = frozenset(section.key for section in rule.sections.resolve(self))
                for shared in rule.shared if len(keys) > 1 else ():
                    found[shared].append(keys)
        return {shared: tuple(sets) for shared, sets in found.items()}

    @cached_property
    def _overlap_sets_of(self) -> dict[Shared, dict[SectionKey, set[int]]]:
        found: dict[Shared, dict[SectionKey, set[int]]] = {}
        for shared, sets in self._overlap_sets.items():
            for number, keys in enumerate(sets):
                for key in keys:
                    found.setdefault(shared, {}).setdefault(key, set()).add(number)
        return found

    @cached_property
    def active_rules(self) -> tuple[Rule, ...]:
        return tuple(rule for rule in self.rules if rule.enabled)

    @cached_property
    def group_named(self) -> dict[str, Group]:
        return {group.name: group for group in self.groups}

    @cached_property
    def lecturer_named(self) -> dict[str, Lecturer]:
        return {lecturer.name: lecturer for lecturer in self.lecturers}

    @cached_property
    def room_named(self) -> dict[str, Room]:
        return {room.name: room for room in self.rooms}

    @cached_property
    def course_coded(self) -> dict[str, Course]:
        return {course.code: course for course in self.courses}

    @cached_property
    def section_keyed(self) -> dict[SectionKey, Section]:
        return {section.key: section for section in self.sections}

    def course_of(self, section: Section) -> Course:
        return self.course_coded[section.course]

    def tags_of(self, section: Section) -> tuple[str, ...]:
        return section.tags + self.course_of(section).tags

    def sections_with(self, holds: Holds, values: Iterable[object]) -> set[int]:
        """The positions of the sections that have any of these keys, courses, groups, lecturers or tags."""
        index = self._section_index
        return {position for value in values for position in index.get((holds, value), ())}

    @cached_property
    def _section_index(self) -> dict[tuple[Holds, object], list[int]]:
        index: dict[tuple[Holds, object], list[int]] = defaultdict(list)
        for position, section in enumerate(self.sections):
            for holds, values in (
                (Holds.SECTION, [section.key]),
                (Holds.COURSE, [section.course]),
                (Holds.GROUP, self.groups_attending(section)),
                (Holds.LECTURER, section.lecturers),
                (Holds.TAG, self.tags_of(section)),
            ):
                for value in values:
                    index[holds, value].append(position)
        return index

    def groups_attending(self, section: Section) -> frozenset[str]:
        """Each group of which some students attend."""
        if section.groups not in self._attending:
            lines = (self.lineage[cohort.name] for cohort in self.cohorts_of(section))
            self._attending[section.groups] = frozenset(group.name for line in lines for group in line)
        return self._attending[section.groups]

    @cached_property
    def _attending(self) -> dict[tuple[str, ...], frozenset[str]]:
        return {}

    def takes_room(self, section: Section) -> bool:
        return bool(self.rooms) and section.needs_room

    def size_of(self, section: Section) -> int:
        if section.size is not None:
            return section.size
        if section.groups not in self._sizes:
            outermost = (
                self.group_named[name]
                for name in section.groups
                if not any(group.name in section.groups for group in self.lineage[name][1:])
            )
            self._sizes[section.groups] = sum(map(self._group_size, outermost))
        return self._sizes[section.groups]

    @cached_property
    def _sizes(self) -> dict[tuple[str, ...], int]:
        return {}

    def _group_size(self, group: Group) -> int:
        if group.size is not None:
            return group.size
        return sum(self._group_size(inner) for inner in self.groups if inner.parent == group.name)

    @cached_property
    def lineage(self) -> dict[str, tuple[Group, ...]]:
        """Each group followed by the groups that it lies inside."""
        lines = {}
        for group in self.groups:
            line, inner = {group.name: group}, group
            while (parent := self.group_named.get(inner.parent or "")) and parent.name not in line:
                line[parent.name] = inner = parent
            lines[group.name] = tuple(line.values())
        return lines

    @cached_property
    def cohorts(self) -> tuple[Group, ...]:
        """The innermost groups. All students of one cohort have the same week."""
        parents = {group.parent for group in self.groups}
        return tuple(group for group in self.groups if group.name not in parents)

    def cohorts_of(self, section: Section) -> list[Group]:
        inside = self._cohorts_inside
        return list({c.name: c for name in section.groups for c in inside[name]}.values())

    @cached_property
    def _cohorts_inside(self) -> dict[str, list[Group]]:
        inside = defaultdict(list)
        for cohort in self.cohorts:
            for group in self.lineage[cohort.name]:
                inside[group.name].append(cohort)
        return inside

    def availability_of(self, attendee: Attendee) -> Availability:
        """A group takes on the times of the groups around it, and the stricter mark wins."""
        if isinstance(attendee, Lecturer):
            return attendee.availability
        return self._group_availability[attendee.name]

    @cached_property
    def _group_availability(self) -> dict[str, Availability]:
        merged = {}
        for name, line in self.lineage.items():
            marks = [group.availability for group in line]
            if len(marks) == 1:
                merged[name] = marks[0]
                continue
            unavailable = frozenset(slot for mark in marks for slot in mark.unavailable)
            avoided = frozenset(slot for mark in marks for slot in mark.avoided) - unavailable
            preferred = frozenset(slot for mark in marks for slot in mark.preferred)
            merged[name] = Availability(
                unavailable=unavailable,
                avoided=avoided,
                preferred=preferred - avoided - unavailable,
            )
        return merged

    def sections_of(self, attendee: Attendee) -> list[Section]:
        """The sections that a cohort attends, or that a lecturer teaches or may be given."""
        return self._sections_by_attendee.get((type(attendee), attendee.name), [])

    @cached_property
    def _sections_by_attendee(self) -> dict[tuple[type, str], list[Section]]:
        found: dict[tuple[type, str], list[Section]] = defaultdict(list)
        for section in self.timetabled:
            for name in section.lecturers + section.pool:
                found[Lecturer, name].append(section)
            for cohort in self.cohorts_of(section):
                found[Group, cohort.name].append(section)
        return found
