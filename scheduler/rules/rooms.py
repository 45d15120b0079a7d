"""Which room a meeting may have."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, TypeVar

from scheduler.fields import Length, RoomName, SectionName, TeachingDay, TimeOfDay, Times, parameter
from scheduler.language import all_of, any_of, gettext, gettext_noop, minutes, ngettext
from scheduler.primitives import Appointment, Placement, Primitive, RoomClosure, RoomPrices, RoomVariety
from scheduler.records import Room, Section
from scheduler.rules.base import Rule, SectionsRule, Violation, capitalised, only, untimed_mistakes
from scheduler.selections import PER_CHOICES, Per, Rooms, divide, per_words
from scheduler.timetable import Meeting, Timetable
from scheduler.week import Minutes, clock, minute_of

if TYPE_CHECKING:
    from scheduler.problem import Problem

Need = TypeVar("Need", bound=Hashable)


@dataclass(frozen=True, kw_only=True)
class _RoomChoiceRule(SectionsRule):
    """A rule that judges each meeting by its section and its room."""

    def _not_entered(self, problem: Problem) -> str:
        return "" if self._needing_rooms(problem) else gettext("None of its classes is given a room.")

    def _needing_rooms(self, problem: Problem) -> list[Section]:
        return list(filter(problem.takes_room, self.sections.resolve(problem)))

    def _housed(self, timetable: Timetable) -> Iterator[tuple[Meeting, Section, Room]]:
        for meeting in self.meetings(timetable):
            if meeting.room:
                room = timetable.problem.room_named[meeting.room]
                yield meeting, timetable.section_of(meeting), room

    def _prices(
        self, problem: Problem, need_of: Callable[[Section], Need], amount: Callable[[Need, Room], int]
    ) -> Iterator[Primitive]:
        """Sections with the same need share their amounts."""
        known: dict[Need, dict[str, int]] = {}
        for section in self._needing_rooms(problem):
            if (need := need_of(section)) not in known:
                known[need] = {room.name: units for room in problem.rooms if (units := amount(need, room))}
            amounts = known[need]
            yield RoomPrices(weight=self.weight, about=section.label, section=section.key, amounts=amounts)


def _words(timetable: Timetable, meeting: Meeting, **more: object) -> dict[str, object]:
    when = timetable.problem.week.when(meeting)
    return {"section": meeting.section, "when": when, "room": meeting.room, **more}


@dataclass(frozen=True, kw_only=True)
class RoomTypes(_RoomChoiceRule):
    kind = "room_types"
    title = gettext_noop("The right type of room")
    unit = gettext_noop("each meeting in another type of room")

    def sentence(self, problem: Problem) -> str:
        return gettext("%(classes)s get the type of room that they need.") % {
            "classes": capitalised(self.sections.describe())
        }

    def _not_entered(self, problem: Problem) -> str:
        if any(section.room_type for section in self._needing_rooms(problem)):
            return ""
        return super()._not_entered(problem) or gettext("No class asks for a type of room.")

    def violations(self, timetable: Timetable) -> Iterator[Violation]:
        template = gettext("%(section)s on %(when)s is in %(room)s, which is not of type %(type)s.")
        for meeting, section, room in self._housed(timetable):
            if section.room_type and room.type != section.room_type:
                words = _words(timetable, meeting, type=section.room_type)
                yield Violation(template % words, section, [meeting])

    def primitives(self, problem: Problem) -> Iterator[Primitive]:
        def unlike(room_type: str | None, room: Room) -> int:
            return int(room_type not in (None, room.type))

        return self._prices(problem, lambda section: section.room_type, unlike)


@dataclass(frozen=True, kw_only=True)
class RoomSeats(_RoomChoiceRule):
    kind = "room_seats"
    title = gettext_noop("A seat for every student")
    unit = gettext_noop("each student without a seat at a meeting")

    def sentence(self, problem: Problem) -> str:
        return gettext("%(classes)s get a room with a seat for every student.") % {
            "classes": capitalised(self.sections.describe())
        }

    def _not_entered(self, problem: Problem) -> str:
        if all(room.seats is None for room in problem.rooms):
            return super()._not_entered(problem) or gettext("No room has a number of seats.")
        if not any(map(problem.size_of, self._needing_rooms(problem))):
            return super()._not_entered(problem) or gettext("No class has a number of students.")
        return ""

    def violations(self, timetable: Timetable) -> Iterator[Violation]:
        template = gettext(
            "%(section)s on %(when)s has %(size)d students in %(room)s, which seats %(seats)d."
        )
        for meeting, section, room in self._housed(timetable):
            size = timetable.problem.size_of(section)
            if room.seats is not None and size > room.seats:
                words = _words(timetable, meeting, size=size, seats=room.seats)
                yield Violation(template % words, section, [meeting], size - room.seats)

    def primitives(self, problem: Problem) -> Iterator[Primitive]:
        def standing(size: int, room: Room) -> int:
            return 0 if room.seats is None else max(0, size - room.seats)

        return self._prices(problem, problem.size_of, standing)


@dataclass(frozen=True, kw_only=True)
class RoomOwners(_RoomChoiceRule):
    """A room with no owner is open to all."""

    kind = "room_owners"
    title = gettext_noop("A programme's rooms are its own")
    unit = gettext_noop("each meeting in another programme's room")

    def sentence(self, problem: Problem) -> str:
        return gettext("%(classes)s stay out of other programmes' rooms.") % {
            "classes": capitalised(self.sections.describe())
        }

    def _not_entered(self, problem: Problem) -> str:
        owned = any(room.programme for room in problem.rooms)
        return super()._not_entered(problem) or ("" if owned else gettext("No room belongs to a programme."))

    def violations(self, timetable: Timetable) -> Iterator[Violation]:
        template = gettext("%(section)s on %(when)s is in %(room)s, which belongs to %(owner)s.")
        for meeting, section, room in self._housed(timetable):
            if room.programme and room.programme != timetable.problem.course_of(section).programme:
                words = _words(timetable, meeting, owner=room.programme)
                yield Violation(template % words, section, [meeting])

    def primitives(self, problem: Problem) -> Iterator[Primitive]:
        def foreign(programme: str | None, room: Room) -> int:
            return int(room.programme not in (None, programme))

        return self._prices(problem, lambda section: problem.course_of(section).programme, foreign)


@dataclass(frozen=True, kw_only=True)
class AllowedRooms(_RoomChoiceRule):
    kind = "allowed_rooms"
    title = gettext_noop("Only in certain rooms")
    unit = gettext_noop("each meeting in another room")

    rooms: Rooms = parameter(gettext_noop("Rooms"))

    def sentence(self, problem: Problem) -> str:
        return gettext("%(classes)s are held in %(rooms)s.") % {
            "classes": capitalised(self.sections.describe()),
            "rooms": self.rooms.describe_one(),
        }

    def violations(self, timetable: Timetable) -> Iterator[Violation]:
        template = gettext("%(section)s on %(when)s is in %(room)s, which is not one of its rooms.")
        allowed = {room.name for room in self.rooms.resolve(timetable.problem)}
        for meeting, section, room in self._housed(timetable):
            if room.name not in allowed:
                yield Violation(template % _words(timetable, meeting), section, [meeting])

    def primitives(self, problem: Problem) -> Iterator[Primitive]:
        names = {room.name for room in self.rooms.resolve(problem)}
        return self._prices(problem, lambda section: None, lambda _, room: int(room.name not in names))


@dataclass(frozen=True, kw_only=True)
class MeetingRoom(Rule):
    """For a section whose meetings need different rooms, as a lecture and its practical do."""

    kind = "meeting_room"
    title = gettext_noop("A room for some of a section's meetings")
    unit = ""
    weighable = False

    section: SectionName = parameter(gettext_noop("Section"))
    room: RoomName = parameter(gettext_noop("Room"))
    minutes: Minutes | None = parameter(
        gettext_noop("Only a meeting of this many minutes"),
        None,
        help=gettext_noop("Leave it empty if any of the section's meetings will do."),
    )
    days: tuple[TeachingDay, ...] = parameter(
        gettext_noop("Days"), (), help=gettext_noop("Leave it empty for the whole week.")
    )
    time: TimeOfDay | None = parameter(gettext_noop("Starts at"), None)

    def sentence(self, problem: Problem) -> str:
        which = [
            minutes(self.minutes) if self.minutes else "",
            any_of(day.label for day in problem.week.days if day in self.days),
            clock(self.time) if self.time else "",
        ]
        sentence = gettext("%(section)s meets in %(room)s") % {"section": self.section, "room": self.room}
        return f"{sentence} ({', '.join(filter(None, which))})." if any(which) else f"{sentence}."

    def mistakes(self, problem: Problem) -> Iterator[tuple[str, str]]:
        section = problem.section_keyed[self.section]
        words = {"section": self.section, "minutes": self.minutes}
        if untimed := untimed_mistakes(problem, section=self.section):
            yield from untimed
        elif self.minutes and self.minutes not in section.minutes:
            yield "minutes", gettext("%(section)s has no meeting of %(minutes)d minutes") % words
        elif not section.needs_room:
            yield "section", gettext("%(section)s needs no room") % words

    def violations(self, timetable: Timetable) -> Iterator[Violation]:
        section = timetable.problem.section_keyed[self.section]
        meetings = timetable.meetings_of(section)
        meant = [
            meeting
            for meeting in meetings
            if self.minutes in (None, meeting.minutes)
            and (meeting.day in self.days or not self.days)
            and (not self.time or timetable.problem.week.interval(meeting).start == minute_of(self.time))
        ]
        if meetings and not meant:
            sentence = gettext("%(section)s lacks its meeting in %(room)s.")
            yield Violation(sentence % {"section": self.section, "room": self.room}, section, meetings)
        template = gettext("%(section)s on %(when)s is in %(room)s, which is not one of its rooms.")
        for meeting in meant:
            if meeting.room not in (None, self.room):
                yield Violation(template % _words(timetable, meeting), section, [meeting])

    def primitives(self, problem: Problem) -> Iterator[Primitive]:
        days, about = self.days or problem.week.days, str(self.section)
        starts = [
            start
            for start in problem.starts_of(problem.section_keyed[self.section])
            if self.minutes in (None, start.minutes) and start.slot.day in days
            if not self.time or problem.week.interval(start).start == minute_of(self.time)
        ]
        if self.days or self.time:
            yield Appointment(weight=self.weight, about=about, section=self.section, starts=frozenset(starts))
        for start in starts:
            yield Placement(weight=None, about=about, section=self.section, start=start, room=self.room)


@dataclass(frozen=True, kw_only=True)
class FewRooms(SectionsRule):
    kind = "few_rooms"
    title = gettext_noop("At most so many different rooms")
    unit = gettext_noop("each room too many")

    limit: Length = parameter(gettext_noop("Most rooms"), 1)
    per: Per = parameter(gettext_noop("Counted"), "section", choices=PER_CHOICES)

    def sentence(self, problem: Problem) -> str:
        return gettext("%(classes)s use at most %(rooms)s%(per)s.") % {
            "classes": capitalised(self.sections.describe()),
            "rooms": ngettext("%(count)d room", "%(count)d rooms", self.limit) % {"count": self.limit},
            "per": per_words(self.per),
        }

    def _not_entered(self, problem: Problem) -> str:
        housed = any(map(problem.takes_room, self.sections.resolve(problem)))
        return "" if housed else gettext("None of its classes is given a room.")

    def violations(self, timetable: Timetable) -> Iterator[Violation]:
        problem = timetable.problem
        template = gettext("The classes of %(name)s use %(rooms)s, and the limit is %(limit)d.")
        for name, sections in divide(self.sections.resolve(problem), self.per, problem):
            meetings = timetable.meetings_in(sections)
            if len(used := {meeting.room for meeting in meetings if meeting.room}) > self.limit:
                words = {
                    "name": name or all_of(section.label for section in sections),
                    "rooms": all_of(sorted(used)),
                    "limit": self.limit,
                }
                yield Violation(template % words, only(sections), meetings, len(used) - self.limit)

    def primitives(self, problem: Problem) -> Iterator[Primitive]:
        housed = list(filter(problem.takes_room, self.sections.resolve(problem)))
        for name, sections in divide(housed, self.per, problem):
            if sum(len(section.durations) for section in sections) > self.limit:
                keys = tuple(section.key for section in sections)
                yield RoomVariety(weight=self.weight, about=name, sections=keys, most=self.limit)


@dataclass(frozen=True, kw_only=True)
class UnavailableRooms(Rule):
    kind = "unavailable_rooms"
    title = gettext_noop("Unavailable rooms stay empty")
    unit = gettext_noop("each unavailable period used")

    rooms: Rooms = parameter(gettext_noop("Applies to"), Rooms())
    times: Times = parameter(
        gettext_noop("At these times"),
        frozenset(),
        help=gettext_noop("Leave it empty for the times marked on each room."),
    )

    def sentence(self, problem: Problem) -> str:
        if self.times:
            words = {"rooms": self.rooms.describe(), "times": problem.week.describe(self.times)}
            return gettext("%(rooms)s stays empty %(times)s.") % words
        return gettext("%(rooms)s stays empty at a time marked unavailable.") % {
            "rooms": self.rooms.describe()
        }

    def _not_entered(self, problem: Problem) -> str:
        marked = self.times or any(room.unavailable for room in self.rooms.resolve(problem))
        return "" if marked else gettext("No room has a time marked unavailable.")

    def violations(self, timetable: Timetable) -> Iterator[Violation]:
        template = gettext("%(section)s on %(when)s is in %(room)s while it is unavailable.")
        for room in self.rooms.resolve(timetable.problem):
            for meeting in timetable.meetings_of(room):
                if used := (self.times or room.unavailable).intersection(meeting.slots):
                    yield Violation(template % _words(timetable, meeting), room, [meeting], len(used))

    def primitives(self, problem: Problem) -> Iterator[Primitive]:
        for room in self.rooms.resolve(problem):
            if slots := self.times or room.unavailable:
                yield RoomClosure(weight=self.weight, about=room.label, room=room.name, slots=slots)
