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
    split_credits,
)
from scheduler.rules import USUAL_RULES, Rule
from scheduler.week import Week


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
    programmes: tuple[Programme, ...] = ()
    groups: tuple[Group, ...] = ()
    lecturers: tuple[Lecturer, ...] = ()
    rooms: tuple[Room, ...] = ()  # empty: the term is timetabled without rooms
    courses: tuple[Course, ...] = ()
    sections: tuple[Section, ...] = ()
    rules: tuple[InstanceOf[Rule], ...] = USUAL_RULES

    def __post_init__(self) -> None:
        sections = tuple(
            section
            if section.pattern
            else replace(section, pattern=split_credits(section.credits, self.longest_meeting))
            for section in self.sections
        )
        object.__setattr__(self, "sections", sections)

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
        for section in self.sections:
            for name in section.lecturers + section.pool:
                found[Lecturer, name].append(section)
            for cohort in self.cohorts_of(section):
                found[Group, cohort.name].append(section)
        return found
