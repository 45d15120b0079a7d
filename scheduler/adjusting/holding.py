"""A meeting in the hand: what goes with it, and what each slot, room and lecturer would mean."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from scheduler.adjusting.effects import Effect, Scales, missing_lengths
from scheduler.adjusting.narrowing import BY_ROOM, ROOM_CHOICES
from scheduler.adjusting.starts import start_with, within_the_day
from scheduler.moves import Move
from scheduler.records import Section
from scheduler.rules import FewRooms, InStep, MeetingRoom, NoRoomClashes
from scheduler.selections import divide
from scheduler.timetable import Meeting, Timetable
from scheduler.week import Start, Week


@dataclass(frozen=True)
class Option:
    moves: tuple[Move, ...]  # the held meeting's first
    effect: Effect


def in_step_with(meeting: Meeting, timetable: Timetable) -> list[Meeting]:
    """The meetings at its time that a rule keeps in step with it, directly or through another."""
    problem = timetable.problem
    hours = problem.week.interval(meeting)
    same_day = (other for other in timetable.meetings if other.day == meeting.day)
    beside = {other.section: other for other in same_day if problem.week.interval(other) == hours}
    candidates = [problem.section_keyed[key] for key in beside]
    sets = [
        {section.key for section in sections}
        for rule in problem.active_rules
        if isinstance(rule, InStep)
        for _, sections in divide(
            [s for s in candidates if rule.sections.includes(s, problem)], rule.per, problem
        )
    ]
    linked = {meeting.section}
    while more := {key for keys in sets if keys & linked for key in keys if key in beside} - linked:
        linked |= more
    return [one for key, one in beside.items() if key in linked and key != meeting.section]


def _rank(option: Option) -> tuple[int, int, int]:
    return len(option.effect.breaks), len(option.effect.remains), option.effect.cost


def _retimed(meetings: Iterable[Meeting], start: Start, week: Week) -> list[Move]:
    """A meeting in periods stays behind where it cannot begin with the others."""
    starts = ((meeting, start_with(meeting, start, week)) for meeting in meetings)
    return [Move(meeting, meeting.moved_to(own)) for meeting, own in starts if own]


class Housing:
    """Finds another room for a meeting whose own is not to be had at its new time."""

    def __init__(self, timetable: Timetable, held: Sequence[Section]) -> None:
        self.timetable, self._held = timetable, held
        self._suitable: dict[Section, list[str]] = {}

    @cached_property
    def _scales(self) -> Scales:
        return Scales(self.timetable, self._held, (*BY_ROOM, *ROOM_CHOICES, FewRooms, MeetingRoom))

    @cached_property
    def _unshared(self) -> set[str]:
        problem = self.timetable.problem
        rules = (rule for rule in problem.active_rules if isinstance(rule, NoRoomClashes) and rule.required)
        return {room.name for rule in rules for room in rule.rooms.resolve(problem)}

    def house(self, moves: Sequence[Move]) -> tuple[Move, ...]:
        housed = list(moves)
        for place, (before, after) in enumerate(moves):
            if after is None or not self.timetable.problem.takes_room(self.timetable.section_of(after)):
                continue
            if after.room and not self._troubled(after, housed):
                continue
            rooms = self._rooms_for(after)
            for room in (name for name in rooms if not self._taken(name, after, housed)):
                other = replace(after, room=room)
                housed[place] = Move(before, other)
                if not self._troubled(other, housed):
                    break
            else:
                # With no room at all, the rules could not say what is in the way.
                fallback = after.room or (rooms or list(self.timetable.problem.room_named))[0]
                housed[place] = Move(before, replace(after, room=fallback))
        return tuple(housed)

    def _troubled(self, meeting: Meeting, moves: Sequence[Move]) -> bool:
        return any(meeting in one.meetings for one in self._scales.weigh(moves).breaks)

    def _taken(self, room: str, meeting: Meeting, moves: Sequence[Move]) -> bool:
        if room not in self._unshared:
            return False
        problem = self.timetable.problem
        hours = problem.week.interval(meeting)
        return any(
            other.day == meeting.day
            and hours.overlaps(problem.week.interval(other))
            and all(other != move.before for move in moves)
            and not problem.may_overlap(meeting.section, other.section, "rooms")
            for other in self.timetable.meetings_of(problem.room_named[room])
        )

    def _rooms_for(self, meeting: Meeting) -> list[str]:
        """The cheapest first, then those that the section already uses, then the smallest."""
        section, problem = self.timetable.section_of(meeting), self.timetable.problem
        if section not in self._suitable:
            scales = Scales(Timetable(problem), [section], ROOM_CHOICES)
            used = {one.room for one in self.timetable.meetings_of(section)}
            ranks = {}
            for room in problem.rooms:
                effect = scales.weigh([Move(None, replace(meeting, room=room.name))])
                if not effect.breaks:
                    special = room.type != section.room_type
                    ranks[room.name] = effect.cost, room.name not in used, special, room.seats or 10**9
            self._suitable[section] = sorted(ranks, key=ranks.__getitem__)
        return self._suitable[section]


class Held:
    """A placed meeting with those in step with it, or the next meeting that a section lacks."""

    def __init__(self, timetable: Timetable, what: Meeting | Section, *, alone: bool = False) -> None:
        self.timetable = timetable
        if isinstance(what, Meeting):
            self.section, self.duration = timetable.section_of(what), what.duration
            self.meetings = [what, *([] if alone else in_step_with(what, timetable))]
        else:
            self.section, self.duration = what, missing_lengths(what, timetable)[0]
            self.meetings = []
        sections = [self.section, *map(timetable.section_of, self.meetings[1:])]
        self._scales, self._housing = Scales(timetable, sections), Housing(timetable, sections)

    @cached_property
    def starts(self) -> list[Start]:
        """Its section's placements of its length and the one that it has, in order of time."""
        problem, week = self.timetable.problem, self.timetable.problem.week
        if not self.section.minutes:
            return [Start(self.duration, slot) for slot in week.starts(self.duration)]
        starts = {start for start in problem.starts_of(self.section) if start.duration == self.duration}
        starts.update(meeting.time for meeting in self.meetings[:1])
        return sorted(starts, key=lambda start: (week.days.index(start.slot.day), week.interval(start).start))

    def slots(self) -> dict[Start, Option]:
        return {start: self.at(start) for start in self.starts}

    def at(self, start: Start) -> Option:
        if self.meetings:
            moves = _retimed(self.meetings, start, self.timetable.problem.week)
            return self._weighed(moves if start == self.meetings[0].time else self._housing.house(moves))
        new = Meeting.at(start, section=self.section.key)
        (housed,) = self._housing.house([Move(None, new)])
        taught = (Move(None, replace(housed.after or new, lecturers=team)) for team in self._teams())
        return min((self._weighed([move]) for move in taught), key=_rank)

    def in_room(self, room: str) -> Option:
        return self._weighed([Move(self.meetings[0], replace(self.meetings[0], room=room))])

    def taught_by(self, lecturer: str) -> Option:
        """One of its pool, who takes every meeting of the section."""
        team = tuple(sorted({*self.section.lecturers, lecturer}))
        meetings = self.timetable.meetings_of(self.section)
        return self._weighed([Move(one, replace(one, lecturers=team)) for one in meetings])

    def _teams(self) -> list[tuple[str, ...]]:
        if placed := self.timetable.meetings_of(self.section):
            return [placed[0].lecturers]
        own = self.section.lecturers
        return [tuple(sorted({*own, name})) for name in self.section.pool] or [own]

    def _weighed(self, moves: Sequence[Move]) -> Option:
        return Option(tuple(moves), self._scales.weigh(moves))


def swapped(timetable: Timetable, one: Meeting, other: Meeting) -> Option | None:
    """Each takes the other's start and keeps its length, with those in step with it.

    Two that start together exchange their rooms. None if one would run past the day's end, or is in periods
    and would start between bells.
    """
    week = timetable.problem.week
    if not _can_take_start(one, other, week) or not _can_take_start(other, one, week):
        return None
    if start_with(one, other.time, week) == one.time:
        rooms = [Move(one, replace(one, room=other.room)), Move(other, replace(other, room=one.room))]
        return weighed(timetable, rooms if one.room and other.room else [Move(one, one)])
    moves = _retimed([one, *in_step_with(one, timetable)], other.time, week)
    moves += _retimed([other, *in_step_with(other, timetable)], one.time, week)
    return weighed(timetable, Housing(timetable, _sections(timetable, moves)).house(moves))


def _can_take_start(meeting: Meeting, other: Meeting, week: Week) -> bool:
    if (start := start_with(meeting, other.time, week)) is None:
        return False
    no_later = week.interval(start).end <= week.interval(other).end
    return no_later or start == meeting.time or within_the_day(start, week)


def weighed(timetable: Timetable, moves: Sequence[Move]) -> Option:
    return Option(tuple(moves), Scales(timetable, _sections(timetable, moves)).weigh(moves))


def _sections(timetable: Timetable, moves: Sequence[Move]) -> list[Section]:
    return [timetable.section_of(meeting) for move in moves for meeting in move if meeting]
