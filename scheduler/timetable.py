"""A timetable: where and when each meeting is, and ways to look it up."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

from scheduler.fields import SectionKey
from scheduler.records import Attendee, Group, Lecturer, Room, Section
from scheduler.week import Slot, Weekday

if TYPE_CHECKING:
    from scheduler.problem import Problem


@dataclass(frozen=True, kw_only=True)
class Meeting:
    """One placed meeting of a section."""

    section: SectionKey
    day: Weekday
    period: int  # the first, numbered from 1
    length: int
    lecturers: tuple[str, ...] = ()
    room: str | None = None

    @cached_property
    def start(self) -> Slot:
        return Slot(self.day, self.period)

    @property
    def last_period(self) -> int:
        return self.period + self.length - 1

    @cached_property
    def slots(self) -> tuple[Slot, ...]:
        return self.start.run(self.length)


@dataclass(frozen=True)
class Timetable:
    """Meetings of a problem, kept in order of section and then of time."""

    problem: Problem
    meetings: tuple[Meeting, ...] = ()

    def __post_init__(self) -> None:
        rank = {key: place for place, key in enumerate(self.problem.section_keyed)}
        days = self.problem.week.days
        ordered = sorted(
            self.meetings, key=lambda m: (rank[m.section], days.index(m.day), m.period, m.length)
        )
        object.__setattr__(self, "meetings", tuple(ordered))

    @cached_property
    def unplaced(self) -> tuple[Section, ...]:
        """The sections with no meeting at all."""
        return tuple(section for section in self.problem.sections if not self.meetings_of(section))

    def meetings_of(self, subject: Attendee | Room | Section) -> list[Meeting]:
        """For a group: every meeting that some of its students attend."""
        name = subject.key if isinstance(subject, Section) else subject.name
        return self._by_subject.get((type(subject), name), [])

    def meetings_in(self, sections: Iterable[Section]) -> list[Meeting]:
        return [meeting for section in sections for meeting in self.meetings_of(section)]

    def section_of(self, meeting: Meeting) -> Section:
        return self.problem.section_keyed[meeting.section]

    @cached_property
    def _by_subject(self) -> dict[tuple[type, object], list[Meeting]]:
        found: dict[tuple[type, object], list[Meeting]] = defaultdict(list)
        for meeting in self.meetings:
            found[Section, meeting.section].append(meeting)
            found[Room, meeting.room].append(meeting)
            for name in meeting.lecturers:
                found[Lecturer, name].append(meeting)
            for name in self.problem.groups_attending(self.section_of(meeting)):
                found[Group, name].append(meeting)
        return found


def by_slot(meetings: Iterable[Meeting]) -> dict[Slot, list[Meeting]]:
    found = defaultdict(list)
    for meeting in meetings:
        for slot in meeting.slots:
            found[slot].append(meeting)
    return dict(sorted(found.items()))


def by_day(meetings: Iterable[Meeting]) -> dict[Weekday, list[Meeting]]:
    found = defaultdict(list)
    for meeting in sorted(meetings, key=lambda meeting: meeting.start):
        found[meeting.day].append(meeting)
    return dict(found)


def stretches(meetings: Iterable[Meeting]) -> list[list[Meeting]]:
    """The meetings in order of time, divided wherever a period is empty or a day ends."""
    found: list[list[Meeting]] = []
    day, last = None, 0
    for meeting in sorted(meetings, key=lambda meeting: meeting.start):
        if meeting.day != day or meeting.period > last + 1:
            found.append([])
            day, last = meeting.day, 0
        found[-1].append(meeting)
        last = max(last, meeting.last_period)
    return found
