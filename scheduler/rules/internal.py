"""Rules that the engine adds for one solve. No term holds them, so they are not among the kinds."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from scheduler.fields import SectionKey
from scheduler.language import all_of, gettext, gettext_noop
from scheduler.primitives import (
    Appointment,
    Part,
    Placement,
    Primitive,
    RoomPrices,
    StartLimit,
    StartPrices,
)
from scheduler.records import ListedTime
from scheduler.rules.base import Rule, Violation
from scheduler.timetable import Meeting, Timetable

if TYPE_CHECKING:
    from scheduler.problem import Problem


@dataclass(frozen=True, kw_only=True)
class InternalRule(Rule):
    """Its parameters are made by the engine, and need no validation."""


def _times_of(meetings: Iterable[Meeting]) -> Iterator[tuple[SectionKey, ListedTime]]:
    for meeting in meetings:
        if meeting.minutes and meeting.starts_at is not None:
            yield meeting.section, ListedTime(meeting.day, meeting.starts_at, meeting.minutes)


@dataclass(frozen=True, kw_only=True)
class MayStay(InternalRule):
    """A solver may leave these meetings where they are, at a usual start or not."""

    kind = "may_stay"
    title = gettext_noop("Like an earlier timetable")

    meetings: frozenset[Meeting]

    def sentence(self, problem: Problem) -> str:
        return gettext(self.title)

    def listed_times(self, problem: Problem) -> Iterator[tuple[SectionKey, ListedTime]]:
        return _times_of(self.meetings)

    def violations(self, timetable: Timetable) -> Iterator[Violation]:
        return iter(())

    def primitives(self, problem: Problem) -> Iterator[Primitive]:
        return iter(())


def letting_stay(problem: Problem, meetings: Iterable[Meeting]) -> Problem:
    """The problem itself, if its solvers can already choose each of these times."""
    keyed = problem.section_keyed
    unusual = frozenset(
        meeting
        for meeting in meetings
        if meeting.minutes in keyed[meeting.section].minutes
        and keyed[meeting.section].needs_time
        and meeting.within(problem.week).time not in problem.starts_of(keyed[meeting.section])
    )
    return replace(problem, rules=(*problem.rules, MayStay(meetings=unusual))) if unusual else problem


@dataclass(frozen=True, kw_only=True)
class Pin(InternalRule):
    """Always required. With no room, or no lecturers, the meeting may have any."""

    kind = "pin"
    title = gettext_noop("A pinned meeting")

    meeting: Meeting

    def sentence(self, problem: Problem) -> str:
        pin = self.meeting
        pooled = set(pin.lecturers).intersection(problem.section_keyed[pin.section].pool)
        place = all_of(filter(None, [problem.week.when(pin), pin.room, *sorted(pooled)]))
        return gettext("%(section)s is pinned to %(place)s.") % {"section": pin.section, "place": place}

    def listed_times(self, problem: Problem) -> Iterator[tuple[SectionKey, ListedTime]]:
        return _times_of([self.meeting])

    def kept_by(self, meeting: Meeting, problem: Problem) -> bool:
        pin, pool = self.meeting, problem.section_keyed[self.meeting.section].pool
        return (
            meeting.time == pin.time
            and pin.room in (None, meeting.room)
            and all(name in meeting.lecturers for name in pin.lecturers if name in pool)
        )

    def violations(self, timetable: Timetable) -> Iterator[Violation]:
        section = timetable.section_of(self.meeting)
        meetings = timetable.meetings_of(section)
        if meetings and not any(self.kept_by(meeting, timetable.problem) for meeting in meetings):
            yield Violation(self.sentence(timetable.problem), section, meetings)

    def primitives(self, problem: Problem) -> Iterator[Primitive]:
        pin, section = self.meeting, problem.section_keyed[self.meeting.section]
        start, about = pin.time, section.label
        yield Appointment(weight=None, about=about, section=pin.section, starts=frozenset([start]))
        if pin.room:
            yield Placement(weight=None, about=about, section=pin.section, start=start, room=pin.room)
        chosen = set(pin.lecturers).intersection(section.pool)
        for name in section.pool:
            if chosen - {name}:
                never = dict.fromkeys(problem.starts_of(section), 1)
                yield StartPrices(weight=None, about=about, part=Part(pin.section, name), amounts=never)


@dataclass(frozen=True, kw_only=True)
class DiffersFrom(InternalRule):
    """At most `most` of these meetings keep their times. One in minutes must move by its whole length."""

    kind = "differs_from"
    title = gettext_noop("Unlike another timetable")

    meetings: frozenset[Meeting]
    most: int

    def sentence(self, problem: Problem) -> str:
        return gettext("The timetable differs from an earlier one.")

    def shared_with(self, timetable: Timetable) -> list[Meeting]:
        week, earlier = timetable.problem.week, defaultdict(list)
        for meeting in self.meetings:
            earlier[meeting.section, meeting.duration].append(meeting)
        return [
            meeting
            for meeting in timetable.meetings
            if any(
                week.interval(old).overlaps(week.interval(meeting))
                if old.minutes
                else old.time == meeting.time
                for old in earlier[meeting.section, meeting.duration]
            )
        ]

    def violations(self, timetable: Timetable) -> Iterator[Violation]:
        if len(shared := self.shared_with(timetable)) > self.most:
            yield Violation(self.sentence(timetable.problem), None, shared, len(shared) - self.most)

    def primitives(self, problem: Problem) -> Iterator[Primitive]:
        starts = {(meeting.section, meeting.time) for meeting in self.meetings if not meeting.minutes}
        for key, old in ((meeting.section, meeting.time) for meeting in self.meetings if meeting.minutes):
            starts.update(
                (key, start)
                for start in problem.starts_of(problem.section_keyed[key])
                if (start.slot.day, start.minutes) == (old.slot.day, old.minutes)
                and abs(start.first_minute - old.first_minute) < old.minutes
            )
        yield StartLimit(weight=self.weight, starts=frozenset(starts), most=self.most)


@dataclass(frozen=True, kw_only=True)
class StaysNear(InternalRule):
    """A meeting pays 2 for a time that its section did not have in `meetings`, and 1 for such a room."""

    kind = "stays_near"
    title = gettext_noop("Like an earlier timetable")

    meetings: frozenset[Meeting]

    def sentence(self, problem: Problem) -> str:
        return gettext(self.title)

    def violations(self, timetable: Timetable) -> Iterator[Violation]:
        times = {(one.section, one.time) for one in self.meetings}
        rooms = {(one.section, one.room) for one in self.meetings}
        for one in timetable.meetings:
            retimed = (one.section, one.time) not in times
            if amount := 2 * retimed + bool(one.room and (one.section, one.room) not in rooms):
                yield Violation(self.sentence(timetable.problem), timetable.section_of(one), [one], amount)

    def primitives(self, problem: Problem) -> Iterator[Primitive]:
        earlier = Timetable(problem, tuple(self.meetings))
        for section in problem.timetabled:
            starts, rooms = (
                dict.fromkeys(problem.starts_of(section), 2),
                dict.fromkeys(problem.room_named, 1),
            )
            for meeting in earlier.meetings_of(section):
                starts.pop(meeting.time, None)
                rooms.pop(meeting.room or "", None)
            yield StartPrices(weight=self.weight, part=Part(section.key), amounts=starts)
            if problem.takes_room(section):
                yield RoomPrices(weight=self.weight, section=section.key, amounts=rooms)
