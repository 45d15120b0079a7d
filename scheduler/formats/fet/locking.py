"""A timetable as FET keeps one: the same file, with each activity locked to its time and room."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple
from xml.sax.saxutils import escape

from scheduler.formats.fet.constraints import kind_of
from scheduler.formats.fet.document import Document, Element, parse, percent_of
from scheduler.formats.fet.institution import Activity, Institution
from scheduler.formats.fet.term import FetTerm
from scheduler.language import gettext
from scheduler.timetable import Meeting, Timetable
from scheduler.week import Slot

_TIME, _ROOM = "ActivityPreferredStartingTime", "ActivityPreferredRoom"


class _Locks(NamedTuple):
    """By the activity's id, each different lock with the element that sets it."""

    starts: dict[int, dict[Slot, Element]]
    rooms: dict[int, dict[str, Element]]


def _locks_in(document: Document, known: Institution) -> _Locks:
    locks = _Locks(defaultdict(dict), defaultdict(dict))
    for element in document.constraints():
        if (kind := kind_of(element)) in (_TIME, _ROOM) and percent_of(element) == 100:
            number = element.one("Activity_Id").number()
            if kind == _ROOM:
                locks.rooms[number][element.one("Room").among(known.rooms)] = element
            elif element.optional("Day") and element.optional("Hour"):
                locks.starts[number][known.slot(element)] = element
    return locks


def write_locked(term: FetTerm, timetable: Timetable) -> str:
    """The file is kept as it is, with the locks added at the end of its two lists of constraints."""
    known, locks = term.institution, _locks_in(term.document, term.institution)
    days = {day: label for label, day in known.days.items()}
    hours = list(known.hours)
    room_labels = {name: label for label, name in known.rooms.items()}
    times, rooms = [], []
    for activity, meeting in _matched(term, timetable, locks):
        if meeting.start not in locks.starts[activity.id]:
            start = {"Preferred_Day": days[meeting.day], "Preferred_Hour": hours[meeting.period - 1]}
            times.append(_lock(_TIME, activity, start))
        if meeting.room in room_labels and meeting.room not in locks.rooms[activity.id]:
            rooms.append(_lock(_ROOM, activity, {"Room": room_labels[meeting.room]}))
    content, root = term.document.content, term.document.root
    additions = [
        _addition(root, "Time_Constraints_List", times),
        _addition(root, "Space_Constraints_List", rooms),
    ]
    for position, text in sorted(additions, reverse=True):
        content = content[:position] + text.encode() + content[position:]
    return content.decode()


def _matched(term: FetTerm, timetable: Timetable, locks: _Locks) -> Iterator[tuple[Activity, Meeting]]:
    """Any meeting of the right length will do, once the file's own locks have taken theirs."""
    for section in term.problem.sections:
        left = list(timetable.meetings_of(section))
        for activity in sorted(term.activities[section.key], key=lambda one: not locks.starts[one.id]):
            fitting = [meeting for meeting in left if meeting.length == activity.length]
            if fitting:
                meeting = next((one for one in fitting if one.start in locks.starts[activity.id]), fitting[0])
                left.remove(meeting)
                yield activity, meeting


def _lock(kind: str, activity: Activity, place: dict[str, str]) -> str:
    fields = {"Weight_Percentage": "100", "Activity_Id": str(activity.id), **place}
    fields |= {"Permanently_Locked": "false", "Active": "true", "Comments": ""}
    escaped = {tag: escape(text, {"\r": "&#13;"}) for tag, text in fields.items()}
    lines = "".join(f"\t<{tag}>{text}</{tag}>\n" for tag, text in escaped.items())
    return f"<Constraint{kind}>\n{lines}</Constraint{kind}>\n"


def _addition(root: Element, tag: str, locks: list[str]) -> tuple[int, str]:
    if lists := [listed for listed in root.each(tag) if listed.children]:
        return lists[-1].closes_at, "".join(locks)
    return root.closes_at, f"<{tag}>\n{''.join(locks)}</{tag}>\n" if locks else ""


def read_locked(term: FetTerm, data: bytes) -> Timetable:
    """The timetable in a locked copy of the term's file. An activity with no lock is not placed."""
    document, known = parse(data), term.institution
    _require_same_activities(document, known)
    locks = _locks_in(document, known)
    meetings = []
    for section in term.problem.sections:
        for activity in term.activities[section.key]:
            starts, rooms = locks.starts[activity.id], locks.rooms[activity.id]
            for elements in (list(starts.values()), list(rooms.values())):
                if len(elements) > 1:
                    raise elements[1].error(
                        gettext("activity %(id)d is locked in two ways") % {"id": activity.id}
                    )
            without = term.no_room if section.needs_room else None
            room = next((name for name in rooms if name in known.real_rooms), without)
            for (day, period), element in starts.items():
                if period + activity.length - 1 > len(known.hours):
                    raise element.error(
                        gettext("activity %(id)d runs past the end of the day") % {"id": activity.id}
                    )
                meetings.append(
                    Meeting(
                        section=section.key,
                        day=day,
                        period=period,
                        length=activity.length,
                        lecturers=section.lecturers,
                        room=room,
                    )
                )
    return Timetable(term.problem, tuple(meetings))


def _require_same_activities(document: Document, known: Institution) -> None:
    def essentials(institution: Institution) -> set[tuple[int, str, int, frozenset[str], frozenset[str]]]:
        activities = institution.activities.values()
        return {
            (one.id, one.subject, one.length, one.teachers, frozenset(one.students)) for one in activities
        }

    if differing := essentials(known) ^ essentials(Institution(document.root)):
        cause = gettext("activity %(id)d is not the same as in the source, so this is not its timetable")
        raise document.root.error(cause % {"id": min(number for number, *_ in differing)})
