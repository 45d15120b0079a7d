"""A timetable: where and when each meeting is, and ways to look it up."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import time as clock_time
from functools import cached_property
from typing import TYPE_CHECKING

from scheduler.fields import SectionKey
from scheduler.records import Attendee, Group, Lecturer, Room, Section
from scheduler.week import Slot, Start, Week, Weekday, minute_of, time_at

if TYPE_CHECKING:
    from scheduler.problem import Problem


@dataclass(frozen=True, kw_only=True)
class Meeting:
    """One placed meeting of a section, in periods or in minutes.

    For one in minutes, `period` and `length` are the periods that it touches, and a timetable fills them in.
    """

    section: SectionKey
    day: Weekday
    period: int = 0  # the first, numbered from 1
    length: int = 0
    lecturers: tuple[str, ...] = ()
    room: str | None = None
    starts_at: clock_time | None = None
    minutes: int | None = None

    @staticmethod
    def at(
        start: Start, *, section: SectionKey, lecturers: tuple[str, ...] = (), room: str | None = None
    ) -> Meeting:
        return Meeting(
            section=section,
            day=start.slot.day,
            period=start.slot.period,
            length=start.length,
            lecturers=lecturers,
            room=room,
            starts_at=time_at(start.first_minute) if start.minutes else None,
            minutes=start.minutes or None,
        )

    def moved_to(self, start: Start) -> Meeting:
        return Meeting.at(start, section=self.section, lecturers=self.lecturers, room=self.room)

    def within(self, week: Week) -> Meeting:
        """The same, with the periods that it touches in this week."""
        if not self.minutes or self.starts_at is None:
            return self
        start = week.start_at(self.day, minute_of(self.starts_at), self.minutes)
        return self if start == self.time else self.moved_to(start)

    @cached_property
    def time(self) -> Start:
        """Two meetings of a section are at the same time exactly when this is equal."""
        if not self.minutes or self.starts_at is None:
            return Start(self.length, self.start)
        return Start(self.length, self.start, minute_of(self.starts_at), self.minutes)

    @property
    def duration(self) -> int:
        """In its section's unit: minutes, or else periods."""
        return self.minutes or self.length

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
        week = self.problem.week
        ordered = sorted(
            (meeting.within(week) if meeting.minutes else meeting for meeting in self.meetings),
            key=lambda meeting: (rank[meeting.section], *week_order(meeting, week)),
        )
        object.__setattr__(self, "meetings", tuple(ordered))

    @cached_property
    def unplaced(self) -> tuple[Section, ...]:
        """The sections with no meeting at all."""
        return tuple(section for section in self.problem.timetabled if not self.meetings_of(section))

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


def week_order(meeting: Meeting, week: Week) -> tuple[int, ...]:
    """Sorts the meetings of one section."""
    first = minute_of(meeting.starts_at) if meeting.starts_at else 0
    return week.days.index(meeting.day), first, meeting.period, meeting.duration


def moments(meetings: Sequence[Meeting], week: Week) -> Iterator[tuple[Slot, list[Meeting]]]:
    """The meetings under way at each bell and at each of their starts, with the period of that moment."""
    if not any(meeting.minutes for meeting in meetings):
        yield from by_slot(meetings).items()
        return
    for day in sorted({meeting.day for meeting in meetings}):
        timed = [(week.interval(meeting), meeting) for meeting in meetings if meeting.day == day]
        starts = {interval.start for interval, _ in timed} | {bell.start for bell in week.intervals_on(day)}
        for minute in sorted(starts):
            if present := [meeting for interval, meeting in timed if interval.start <= minute < interval.end]:
                yield week.slot_at(day, minute), present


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
