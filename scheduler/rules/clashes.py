"""How much may happen at one time."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal

from scheduler.fields import Count, Times, parameter
from scheduler.language import all_of, classes, gettext, gettext_noop, ngettext, periods
from scheduler.primitives import (
    FillLimit,
    MeetingLimit,
    Part,
    PartyLimit,
    Primitive,
    RoomSharing,
    each_slot,
    kept_apart,
    parts_of,
    whole,
)
from scheduler.records import Attendee, Group, Room, Section
from scheduler.rules.base import (
    AttendeesRule,
    Rule,
    SectionsRule,
    Violation,
    capitalised,
    names_of,
    only,
    range_mistakes,
    range_words,
)
from scheduler.rules.overlaps import Shared
from scheduler.selections import PER_CHOICES, Per, Rooms, divide, per_words
from scheduler.timetable import Meeting, Timetable, by_slot, moments
from scheduler.week import Slot, Week

if TYPE_CHECKING:
    from scheduler.problem import Problem


def _shared_by(subject: Attendee | Room) -> Shared:
    return "rooms" if isinstance(subject, Room) else "students" if isinstance(subject, Group) else "lecturers"


def _clashes(rule: Rule, subject: Attendee | Room, timetable: Timetable) -> Iterator[Violation]:
    """One for each largest set of meetings that overlap, however long they do."""
    problem, attended = timetable.problem, timetable.meetings_of(subject)
    filled = [slot for meeting in attended for slot in meeting.slots]
    if len(set(filled)) == len(filled) and not problem.in_minutes:
        return
    for meetings, amount in _overlapping(attended, problem.week):
        if rule.required and problem.overlap_sets(shared := _shared_by(subject)):
            meetings = [
                meeting
                for at, meeting in enumerate(meetings)
                if not all(
                    problem.may_overlap(meeting.section, other.section, shared)
                    for other in meetings[:at] + meetings[at + 1 :]
                )
            ]
        if meetings:
            sentence = gettext("%(who)s has %(classes)s on %(when)s: %(names)s.") % {
                "who": subject.label,
                "classes": classes(len(meetings)),
                "when": problem.week.when(max(map(problem.week.interval, meetings))),
                "names": all_of(_described(meeting, problem) for meeting in meetings),
            }
            yield Violation(sentence, subject, meetings, max(amount, rule.required))


def _overlapping(meetings: list[Meeting], week: Week) -> list[tuple[list[Meeting], int]]:
    """With each set, the extra meetings at the busiest moment of each of its periods."""
    sets: list[list[Meeting]] = []
    peaks: dict[Slot, tuple[int, int]] = {}
    for slot, present in moments(meetings, week):
        if len(present) > 1:
            if sets and set(sets[-1]) < set(present):
                sets[-1] = present
            elif not sets or not set(present) <= set(sets[-1]):
                sets.append(present)
            peaks[slot] = max(peaks.get(slot, (0, 0)), (len(present) - 1, len(sets) - 1))
    amounts = [0] * len(sets)
    for extra, number in peaks.values():
        amounts[number] += extra
    return list(zip(sets, amounts, strict=True))


def _described(meeting: Meeting, problem: Problem) -> str:
    """'TS21 A Statics (07:30-09:10)'. The hours are left out where the period says them."""
    course = problem.course_coded[meeting.section.course]
    title = "" if course.name == course.code else course.name
    hours = f"({problem.week.interval(meeting).hours})" if meeting.minutes else ""
    return " ".join(filter(None, [str(meeting.section), title, hours]))


@dataclass(frozen=True, kw_only=True)
class NoClashes(AttendeesRule):
    kind = "no_clashes"
    title = gettext_noop("No clashes for lecturers or groups")
    unit = gettext_noop("each extra class in a period")

    def sentence(self, problem: Problem) -> str:
        return gettext("%(who)s has one class at a time.") % {"who": self.who.describe()}

    def violations(self, timetable: Timetable) -> Iterator[Violation]:
        for attendee in self.who.resolve(timetable.problem):
            yield from _clashes(self, attendee, timetable)

    def primitives(self, problem: Problem) -> Iterator[Primitive]:
        slots = each_slot(problem.week)
        for attendee in self.who.resolve(problem):
            excused = problem.overlap_sets(_shared_by(attendee)) if self.required else ()
            attended = {part.section: part for part in parts_of(attendee, problem)}
            for keys in kept_apart(list(attended), excused):
                yield MeetingLimit(
                    weight=self.weight,
                    about=attendee.label,
                    parts=tuple(attended[key] for key in keys),
                    buckets=slots,
                    most=1,
                    at_once=True,
                )


@dataclass(frozen=True, kw_only=True)
class NoRoomClashes(Rule):
    kind = "no_room_clashes"
    title = gettext_noop("No clashes in rooms")
    unit = gettext_noop("each extra class in a period")

    rooms: Rooms = parameter(gettext_noop("Applies to"), Rooms())

    def sentence(self, problem: Problem) -> str:
        return gettext("%(rooms)s holds one class at a time.") % {"rooms": self.rooms.describe()}

    def violations(self, timetable: Timetable) -> Iterator[Violation]:
        for room in self.rooms.resolve(timetable.problem):
            yield from _clashes(self, room, timetable)

    def primitives(self, problem: Problem) -> Iterator[Primitive]:
        excused = problem.overlap_sets("rooms") if self.required else ()
        for room in self.rooms.resolve(problem):
            yield RoomSharing(weight=self.weight, about=room.label, room=room.name, excused=excused)


@dataclass(frozen=True, kw_only=True)
class AtOnce(SectionsRule):
    kind = "at_once"
    title = gettext_noop("At most so many at a time")
    unit = gettext_noop("each one too many in a period")

    limit: Count = parameter(gettext_noop("At most"))
    count: Literal["classes", "courses", "lecturers", "tags"] = parameter(
        gettext_noop("Count"),
        "classes",
        choices={
            "classes": gettext_noop("Classes"),
            "courses": gettext_noop("Different courses"),
            "lecturers": gettext_noop("Lecturers teaching"),
            "tags": gettext_noop("Different tags, of those chosen"),
        },
    )
    per: Per = parameter(gettext_noop("Counted"), "together", choices=PER_CHOICES)
    times: Times = parameter(
        gettext_noop("Only at these times"),
        frozenset(),
        help=gettext_noop("Leave it empty for the whole week."),
    )

    def sentence(self, problem: Problem) -> str:
        classes = self.sections.describe(gettext("the classes"))
        if self.times:
            words = {"classes": classes, "times": problem.week.describe(self.times)}
            classes = gettext("%(classes)s %(times)s") % words
        if self.count == "lecturers":
            template = gettext("At most %(count)s may be teaching %(classes)s at any one time%(per)s.")
        else:
            template = gettext("At most %(count)s at a time among %(classes)s%(per)s.")
        return template % {
            "count": self._counted(self.limit),
            "classes": classes,
            "per": per_words(self.per),
        }

    def mistakes(self, problem: Problem) -> Iterator[tuple[str, str]]:
        if self.count == "tags" and not self.sections.tags:
            yield "sections", gettext("choose the tags to count")

    def _counted(self, count: int) -> str:
        if self.count == "classes":
            return classes(count)
        if self.count == "tags":
            return ngettext("%(count)d tag", "%(count)d tags", count) % {"count": count}
        if self.count == "courses":
            return ngettext("%(count)d course", "%(count)d courses", count) % {"count": count}
        return ngettext("%(count)d lecturer", "%(count)d lecturers", count) % {"count": count}

    def violations(self, timetable: Timetable) -> Iterator[Violation]:
        problem = timetable.problem
        for name, sections in divide(self.sections.resolve(problem), self.per, problem):
            peaks: dict[Slot, tuple[int, list[Meeting]]] = {}
            for slot, present in moments(timetable.meetings_in(sections), problem.week):
                if (found := self._tally(present, problem)) > peaks.get(slot, (0,))[0]:
                    peaks[slot] = found, present
            for slot, (found, meetings) in peaks.items():
                if found > self.limit and (slot in self.times or not self.times):
                    crowded_from = max(problem.week.interval(slot), *map(problem.week.interval, meetings))
                    sentence = gettext(
                        "%(when)s has %(count)s%(where)s, and the limit is %(limit)d: %(names)s."
                    ) % {
                        "when": problem.week.when(crowded_from),
                        "count": self._counted(found),
                        "where": name and f" ({name})",
                        "limit": self.limit,
                        "names": names_of(meetings),
                    }
                    yield Violation(sentence, None, meetings, found - self.limit)

    def _tally(self, meetings: list[Meeting], problem: Problem) -> int:
        if self.count == "tags":
            borne = {tag for one in meetings for tag in problem.tags_of(problem.section_keyed[one.section])}
            return len(borne.intersection(self.sections.tags))
        if self.count == "classes":
            return len(meetings)
        if self.count == "courses":
            return len({meeting.section.course for meeting in meetings})
        return len({name for meeting in meetings for name in meeting.lecturers})

    def primitives(self, problem: Problem) -> Iterator[Primitive]:
        slots = tuple(one for one in each_slot(problem.week) if not self.times or one <= self.times)
        for name, sections in divide(self.sections.resolve(problem), self.per, problem):
            if self.count == "classes":
                parts = whole(sections)
                yield MeetingLimit(
                    weight=self.weight, about=name, parts=parts, buckets=slots, most=self.limit, at_once=True
                )
            else:
                parties = self._parties(sections, problem)
                yield PartyLimit(
                    weight=self.weight, about=name, parties=parties, buckets=slots, most=self.limit
                )

    def _parties(self, sections: list[Section], problem: Problem) -> tuple[tuple[Part, ...], ...]:
        parties: dict[str, list[Part]] = {}
        for section in sections:
            if self.count == "tags":
                for tag in self.sections.tags:
                    if tag in problem.tags_of(section):
                        parties.setdefault(tag, []).append(Part(section.key))
                continue
            if self.count == "courses":
                parties.setdefault(section.course, []).append(Part(section.key))
                continue
            for name in section.lecturers:
                parties.setdefault(name, []).append(Part(section.key))
            for name in section.pool:
                parties.setdefault(name, []).append(Part(section.key, name))
        return tuple(map(tuple, parties.values()))


@dataclass(frozen=True, kw_only=True)
class PeriodsUsed(SectionsRule):
    """A period that several of the classes share counts once."""

    kind = "periods_used"
    title = gettext_noop("Least and most periods used")
    unit = gettext_noop("each period too many or too few")

    times: Times = parameter(gettext_noop("Of these times"))
    least: Count | None = parameter(gettext_noop("Least periods"), None)
    most: Count | None = parameter(gettext_noop("Most periods"), None)

    def sentence(self, problem: Problem) -> str:
        return gettext("%(classes)s use %(periods)s %(times)s.") % {
            "classes": capitalised(self.sections.describe()),
            "periods": range_words(self.least, self.most, periods),
            "times": problem.week.describe(self.times),
        }

    def mistakes(self, problem: Problem) -> Iterator[tuple[str, str]]:
        if not self.times:
            yield "times", gettext("choose at least one period")
        yield from range_mistakes(self.least, self.most)

    def violations(self, timetable: Timetable) -> Iterator[Violation]:
        sections = self.sections.resolve(timetable.problem)
        meetings = [one for one in timetable.meetings_in(sections) if self.times.intersection(one.slots)]
        used = len(self.times.intersection(by_slot(meetings)))
        words = {"classes": capitalised(self.sections.describe()), "periods": periods(used)}
        if self.most is not None and used > self.most:
            template = gettext("%(classes)s use %(periods)s of those times, and the limit is %(limit)d.")
            yield Violation(
                template % {**words, "limit": self.most}, only(sections), meetings, used - self.most
            )
        if self.least and used < self.least:
            template = gettext("%(classes)s use %(periods)s of those times, short of %(limit)d.")
            sentence = template % {**words, "limit": self.least}
            yield Violation(sentence, only(sections), meetings, self.least - used, shortfall=True)

    def primitives(self, problem: Problem) -> Iterator[Primitive]:
        parts = whole(self.sections.resolve(problem))
        yield FillLimit(
            weight=self.weight, parts=parts, buckets=(self.times,), most=self.most, least=self.least or 0
        )
