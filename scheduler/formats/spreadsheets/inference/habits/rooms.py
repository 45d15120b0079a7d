"""The last term's rooms, with their seats and kinds, and the kind that each new section needs."""

from collections import defaultdict
from dataclasses import replace

from scheduler.formats.spreadsheets.columns import Kind
from scheduler.formats.spreadsheets.findings import Topic
from scheduler.formats.spreadsheets.inference.habits.precedents import NextTerm, commonest, holds
from scheduler.formats.spreadsheets.inference.habits.week import has_last_bells
from scheduler.formats.spreadsheets.inference.rooms import ESTIMATED_TAGS
from scheduler.formats.spreadsheets.inference.vocabulary import PRACTICAL, mentions
from scheduler.formats.spreadsheets.words import digest, spelling_key
from scheduler.language import all_of, gettext, ngettext
from scheduler.records import Room, Section
from scheduler.rules import AllowedRooms
from scheduler.selections import few

_NOT_PRACTICAL = frozenset({"teori", "theory", "teoria", "lecture", "tutorial", "responsi", "field"})


def keep_rooms(coming: NextTerm, tables: list[Kind | None]) -> None:
    if coming.previous.sections and not coming.term.rooms and Kind.ROOMS not in tables:
        _add_rooms(coming)
    if coming.problem.rooms:
        _keep_kinds(coming)


def _add_rooms(coming: NextTerm) -> None:
    problem, last = coming.problem, coming.previous.rooms
    sentence = ngettext(
        "The department taught in %(count)d room.", "The department taught in %(count)d rooms.", len(last)
    )
    if not last or not holds(
        coming.reader,
        "rooms",
        Topic.ROOMS,
        sentence % {"count": len(last)},
        gettext("Use the same rooms, with their seats and kinds"),
        gettext("No, add no rooms"),
        coming.last_cells(map(_in_words, last)),
    ):
        return
    programmes = {programme.name for programme in problem.programmes}
    rooms = dict(problem.room_named)
    for room in last:
        name = coming.reader.rooms.find(room.name) or room.name
        given = rooms.get(name, room)
        rooms[name] = replace(
            room,
            name=name,
            seats=given.seats or room.seats,
            programme=room.programme if room.programme in programmes else None,
            unavailable=room.unavailable if has_last_bells(coming) else frozenset(),
        )
    coming.problem = replace(problem, rooms=tuple(rooms.values()))


def _in_words(room: Room) -> str:
    seats = "" if room.seats is None else gettext("seats: %(count)d") % {"count": room.seats}
    return " · ".join(filter(None, (room.name, "" if room.type == room.name else room.type, seats)))


def _keep_kinds(coming: NextTerm) -> None:
    """A section with no kind may be given any room, and so would take a lab."""
    types = [room.type for room in coming.problem.rooms if room.type]
    before = [section.room_type for section in (*coming.term.sections, *coming.previous.sections)]
    usual = commonest(before) if before else None
    usual = usual if usual in types else None
    needs: dict[Section, tuple[bool, str | None]] = {}
    unknown = defaultdict(list)
    for section in coming.added:
        said = coming.reader.contents.sections[section.key]
        if not section.needs_time or "room_type" in said or "needs_room" in said or said.get("listed_times"):
            continue
        needs[section] = True, usual
        if precedents := coming.precedents(section):
            needs_room, kind = commonest((last.needs_room, last.room_type) for last in precedents)
            needs[section] = needs_room, kind if kind in types or not kind else usual
        elif mentions(coming.problem.course_of(section).name or section.course, PRACTICAL - _NOT_PRACTICAL):
            unknown[section.course].append(section)
    special = {section: need for section, need in needs.items() if need != (True, usual)}
    if special and not holds(
        coming.reader,
        "labs",
        Topic.ROOMS,
        gettext("%(courses)s were not held in ordinary rooms.") % {"courses": coming.courses(special)},
        gettext("Give them the labs and places that they had"),
        gettext("No, ordinary rooms will do"),
        coming.cells((section, _need_in_words(*need)) for section, need in special.items()),
    ):
        needs |= dict.fromkeys(special, (True, usual))
    if usual and (labs := sorted(set(types) - {usual})):
        for sections in unknown.values():
            needs |= dict.fromkeys(sections, (True, _ask_for_lab(coming, sections, labs) or usual))
    coming.edit(
        {section.key: {"needs_room": needed, "room_type": kind} for section, (needed, kind) in needs.items()}
    )


def _need_in_words(needs_room: bool, kind: str | None) -> str:
    return (kind or gettext("several kinds of room")) if needs_room else gettext("no room")


def _ask_for_lab(coming: NextTerm, sections: list[Section], labs: list[str]) -> str | None:
    """A wrong lab is worse than a classroom, so none is assumed."""
    keyed = {digest(lab): lab for lab in labs[:20]}
    answer = coming.reader.findings.infer(
        f"habit-lab-{digest(spelling_key(sections[0].course))}",
        Topic.ROOMS,
        gettext("%(course)s is new and looks like a practical, but nothing tells which lab it needs.")
        % {"course": coming.courses(sections)},
        {"none": gettext("An ordinary room"), **keyed},
        "none",
        coming.cells((section, "") for section in sections),
    )
    return keyed.get(answer)


def make_seats(coming: NextTerm) -> None:
    """Seats that were only estimated from the last term's classes must not shut out a larger one."""
    problem = coming.problem
    if not any(ESTIMATED_TAGS.intersection(room.tags) for room in problem.rooms):
        return
    largest_first = sorted(problem.rooms, key=lambda room: (room.seats is None, room.seats), reverse=True)
    barred: dict[Section, set[Room]] = defaultdict(set)
    for rule in problem.active_rules:
        if isinstance(rule, AllowedRooms) and rule.required:
            for section in rule.sections.resolve(problem):
                barred[section].update(set(problem.rooms).difference(rule.rooms.resolve(problem)))
    needed: dict[str, int] = {}
    crowded = []
    for section in coming.added:
        suitable = (room for room in largest_first if section.room_type in (None, room.type))
        best = next((room for room in suitable if room not in barred[section]), None)
        size = problem.size_of(section)
        if not (section.needs_time and section.needs_room and best) or ESTIMATED_TAGS.isdisjoint(best.tags):
            continue
        if best.seats is not None and size > best.seats:
            needed[best.name] = max(size, needed.get(best.name, 0))
            crowded.append((section, str(size)))
    if needed and holds(
        coming.reader,
        "seats",
        Topic.ROOMS,
        gettext("%(sections)s: no suitable room is known to seat so many.")
        % {"sections": coming.names([section for section, _ in crowded])},
        gettext("Assume that the largest does: %(rooms)s")
        % {"rooms": all_of(few([f"{name} ({seats})" for name, seats in needed.items()]))},
        gettext("No, leave the seats as they are"),
        coming.cells(crowded),
    ):
        rooms = (replace(room, seats=needed.get(room.name, room.seats)) for room in problem.rooms)
        coming.problem = replace(problem, rooms=tuple(rooms))
