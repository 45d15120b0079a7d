"""Labs and who needs them, what rooms are known to seat, and places that hold several classes."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from functools import partial
from math import inf

from scheduler.formats.spreadsheets.findings import Topic
from scheduler.formats.spreadsheets.headings import Meaning
from scheduler.formats.spreadsheets.inference.evidence import (
    Evidence,
    Offering,
    by_room,
    cells_of,
    meeting_cells,
    meetings_in,
    names_of,
    selection_of,
    simultaneous,
)
from scheduler.formats.spreadsheets.inference.vocabulary import (
    ROOM,
    is_building,
    is_lab,
    is_vague,
    mentions,
)
from scheduler.formats.spreadsheets.values import read_count
from scheduler.formats.spreadsheets.words import digest, is_blank, spelling_key
from scheduler.language import all_of, gettext, gettext_noop
from scheduler.rules import AllowedRooms, MeetingRoom, RoomSeats
from scheduler.selections import Rooms, Sections, few
from scheduler.week import Weekday, time_at

M = Meaning
ESTIMATED = gettext_noop("seats estimated")
ESTIMATED_TAGS = frozenset({ESTIMATED, "kursi diperkirakan"})  # in each language that it is written in
_LEAST_CROWDED = 3  # times in a week, before overlaps in an ordinary room are a pattern


def _key(kind: str, room: str) -> str:
    return f"{kind}-{digest(spelling_key(room))}"


def learn_places(evidence: Evidence) -> set[str]:
    """Those that hold several classes at once. Its name or a pattern must say so."""
    places = set()
    for room, own in by_room(evidence.timed).items():
        named = is_building(room) or is_vague(room)
        ordinary = own if named else [offering for offering in own if not offering.is_studio]
        crowds = [together for together in simultaneous(ordinary) if _are_separate(together, named=named)]
        crowded = {offering for together in crowds for offering in together}
        habitual = len(set(map(frozenset, crowds))) >= _LEAST_CROWDED and 2 * len(crowded) >= len(own)
        if (habitual or (crowds and named)) and evidence.holds(
            _key("place", room),
            Topic.ROOMS,
            gettext("%(room)s is not one room: it holds several classes at once.") % {"room": room},
            gettext("Yes, classes there do not clash"),
            gettext("No, it holds one class at a time"),
            meeting_cells(meetings_in(offering for together in crowds for offering in together), M.ROOM),
        ):
            places.add(room)
    return places


def _are_separate(together: list[Offering], *, named: bool) -> bool:
    """They cannot be one class under several names."""
    one_course = len({offering.key.course for offering in together}) == 1
    return not frozenset.intersection(*(one.lecturers for one in together)) and (named or not one_course)


def learn_roomless(evidence: Evidence) -> None:
    """Among classes with rooms, one with a blank cell is held in the field or the like."""
    blank = [
        offering
        for offering in evidence.timed
        if not offering.rooms
        and "needs_room" not in offering.fields
        and all(row.table.has(M.ROOM) and is_blank(row[M.ROOM]) for row in offering.rows)
    ]
    if blank and any(offering.rooms for offering in evidence.timed):
        roomless = evidence.holds(
            "roomless",
            Topic.ROOMS,
            gettext("The office gave no room to %(sections)s.") % {"sections": names_of(blank)},
            gettext("They need none"),
            gettext("Find rooms for them"),
            cells_of(blank, M.ROOM),
            likely=2 * len(blank) <= len(evidence.timed),
        )
        for offering in blank:
            offering.fields["needs_room"] = not roomless


def learn_room_types(evidence: Evidence, places: Collection[str]) -> set[str]:
    """Each lab, studio or building is a type of its own, which its classes need. Returns these rooms."""
    contents, term, rooms = evidence.reader.contents, evidence.term, by_room(evidence.timed)
    classroom, types = gettext("classroom"), {}
    for room, own in rooms.items():
        given = contents.rooms[room].get("type") or (room in term.room_named and term.room_named[room].type)
        types[room] = given or (_special_type(evidence, room, own, room in places) or classroom)
    special = {room for room, kind in types.items() if kind in (room, gettext("lab"))}
    if set(types.values()) <= {classroom} and not any(room.type for room in term.rooms):
        return special
    for room, kind in types.items():
        contents.rooms[room]["type"] = kind
    learnt = {None, classroom, *types, *term.room_named}
    mixed = []
    for offering in evidence.offerings:
        stored, fields = term.section_keyed.get(offering.key), offering.fields
        needless = False in (fields.get("needs_room"), fields.get("needs_time"))
        if needless or fields.get("room_type") or (stored and stored.room_type not in learnt):
            continue
        kinds = {types[room] for room in offering.rooms} or {classroom}.intersection(types.values())
        fields["room_type"] = next(iter(kinds)) if len(kinds) == 1 else None
        if len(kinds) > 1 and not offering.is_studio:
            mixed.append(offering)
        if len(kinds) > 1 and not offering.fixed:
            allowed = Rooms(rooms=tuple(offering.rooms))
            evidence.rules.append(AllowedRooms(sections=selection_of([offering]), rooms=allowed))
    _keep_meeting_rooms(evidence, mixed, special)
    return special


def _keep_meeting_rooms(evidence: Evidence, offerings: list[Offering], special: Collection[str]) -> None:
    if offerings and evidence.holds(
        "meeting-rooms",
        Topic.ROOMS,
        gettext("%(sections)s: the meetings are in different kinds of room.")
        % {"sections": names_of(offerings)},
        gettext("Each meeting keeps its room"),
        gettext("Any of its rooms will do for any meeting"),
        meeting_cells(meetings_in(offerings), M.ROOM),
    ):
        week = sorted({interval.day for offering in evidence.timed for interval in offering.intervals})
        evidence.rules += (rule for offering in offerings for rule in _meeting_rooms(offering, special, week))


def _meeting_rooms(
    offering: Offering, special: Collection[str], week: Collection[Weekday]
) -> Iterator[MeetingRoom]:
    """Meetings are told apart by their length, or else by their day, or else by their time."""
    for minutes in sorted({interval.minutes for interval in offering.intervals}):
        alike = [(i, room) for i, room, _ in offering.meetings if i.minutes == minutes and room]
        rule = partial(MeetingRoom, section=offering.key, minutes=minutes)
        days = {interval.day for interval, _ in alike}
        if len({room for _, room in alike}) == 1:
            yield rule(room=alike[0][1])
        elif len(days) < len(alike):
            yield from (rule(room=room, days=(i.day,), time=time_at(i.start)) for i, room in alike)
        else:
            # A lecture may move to the days that no other meeting has.
            lecture = next((interval for interval, room in alike if room not in special), None)
            spare = tuple(day for day in week if day not in days)
            for interval, room in alike:
                yield rule(room=room, days=(interval.day, *(spare if interval == lecture else ())))


def _holds_only_lab_work(evidence: Evidence, room: str, own: list[Offering]) -> bool:
    """Most labs have only a number on the door."""
    here = [offering.is_lab_work(meeting.row) for offering, meeting in meetings_in(own)]
    others = (not one.is_lab_work(held.row) for one, held in meetings_in(evidence.timed) if held.room != room)
    return len(here) > 1 and all(here) and any(others)


def _special_type(evidence: Evidence, room: str, own: list[Offering], is_place: bool) -> str | None:
    options = {"own": gettext("Yes, they stay there and no other class enters")}
    if is_lab(room) or _holds_only_lab_work(evidence, room, own):
        sentence = gettext("%(room)s is a lab or a studio, needed by %(sections)s.")
        options["lab"] = gettext("Yes, but any other such lab will do")
    elif is_place or is_building(room):
        sentence = gettext("%(room)s is a place apart, used by %(sections)s.")
    elif all(offering.set_elsewhere for offering in own):
        sentence = gettext("%(room)s is only lent to the department, for %(sections)s.")
    else:
        return None
    answer = evidence.choose(
        _key("lab", room),
        Topic.ROOMS,
        sentence % {"room": room, "sections": names_of(own)},
        options | {"no": gettext("No, it is an ordinary room")},
        meeting_cells(meetings_in(own), M.ROOM),
    )
    return {"own": room, "lab": gettext("lab")}.get(answer)


def learn_seats(evidence: Evidence, places: Collection[str], special: Collection[str]) -> None:
    """All that is known of most rooms is the largest class that they have held."""
    contents, term = evidence.reader.contents, evidence.term
    # A quota is no enrolment, where the file has both.
    if 2 * sum(bool(offering.enrolled) for offering in evidence.timed) > len(evidence.timed):
        for offering in evidence.timed:
            if offering.enrolled is not None:
                offering.fields["size"] = offering.enrolled
    for offering in evidence.timed:
        if offering.enrolled is None and _stated_seats(offering):
            offering.fields["size"] = None  # they are its room's seats, and not its students
    largest, tag = {}, gettext(ESTIMATED)
    by_rooms = by_room(evidence.timed)
    for room, own in by_rooms.items():
        stored, fields = term.room_named.get(room), contents.rooms[room]
        if fields.get("seats") or (stored and stored.seats is not None and tag not in stored.tags):
            continue
        if stated := max(map(_stated_seats, own)):
            fields["seats"] = stated
        elif room not in places and room not in special:
            largest[room] = max(own, key=_size)
    if any(map(_size, largest.values())) and _seats_hold(evidence, largest):
        for room, offering in largest.items():
            stored, fields = term.room_named.get(room), contents.rooms[room]
            fields["seats"] = max(_size(offering), (stored and stored.seats) or 0)
            fields["tags"] = (*fields.get("tags", stored.tags if stored else ()), tag)
            _doubt_joint_size(evidence, room, by_rooms[room])


def learn_crowding(evidence: Evidence) -> bool:
    """Tags the classes that the office gave too few seats, where no room has enough or it does so often."""
    known = evidence.term.room_named
    rooms = {name: vars(room) for name, room in known.items()}
    rooms |= {name: rooms.get(name, {}) | fields for name, fields in evidence.reader.contents.rooms.items()}

    def too_small(offering: Offering, names: Iterable[str]) -> list[str]:
        return [name for name in names if (rooms[name].get("seats") or inf) < _size(offering)]

    def has_no_choice(offering: Offering) -> bool:
        kind = offering.fields.get("room_type")
        suitable = [name for name, fields in rooms.items() if fields.get("type") == kind]
        return offering.fixed or not suitable or too_small(offering, suitable) == suitable

    crowded = [offering for offering in evidence.timed if too_small(offering, offering.rooms)]
    crowded = crowded if len(crowded) >= _LEAST_CROWDED else list(filter(has_no_choice, crowded))
    holds = bool(crowded) and evidence.holds(
        "crowded",
        Topic.ROOMS,
        gettext("The office gave %(sections)s a room with fewer seats than students.")
        % {"sections": names_of(crowded)},
        gettext("That will do, but give them no smaller room"),
        gettext("No, every student needs a seat"),
        meeting_cells(meetings_in(crowded), M.ROOM),
    )
    for offering in crowded if holds else ():
        offering.tags.add(crowded_tag())
        least = min(rooms[name]["seats"] for name in too_small(offering, offering.rooms))
        if smaller := tuple(name for name, fields in rooms.items() if (fields.get("seats") or inf) < least):
            evidence.rules.append(
                AllowedRooms(sections=selection_of([offering]), rooms=Rooms(excluding=smaller))
            )
    if holds:  # a wish, so that the verdict still counts those who stand
        evidence.rules.append(RoomSeats(sections=Sections(tags=(crowded_tag(),)), weight=1))
    return holds


def crowded_tag() -> str:
    return gettext("crowded")


def _doubt_joint_size(evidence: Evidence, room: str, own: list[Offering]) -> None:
    """A joint class's rows may count its students twice, so their sum vouches for no other class."""
    sure = max(offering.largest_part or _size(offering) for offering in own)
    largest, here = max(map(_size, own)), {offering.key for offering in own}
    if sure < largest:
        doubtful = [one for one in evidence.timed if sure < _size(one) <= largest and one.key not in here]
        if doubtful:
            evidence.rules.append(
                AllowedRooms(sections=selection_of(doubtful), rooms=Rooms(excluding=(room,)))
            )


def _size(offering: Offering) -> int:
    return offering.fields.get("size") or 0


def _stated_seats(offering: Offering) -> int:
    """Under a heading such as "Room capacity". A plain "Capacity" is usually the class's quota."""
    row = offering.meetings[0].row
    if not mentions(row.table.heading(row.table.first(M.SEATS)), ROOM):
        return 0
    return row.read(M.SEATS, read_count, lambda *_: None) or 0


def _seats_hold(evidence: Evidence, largest: Mapping[str, Offering]) -> bool:
    ranked = sorted(largest, key=lambda room: -_size(largest[room]))
    return evidence.holds(
        "seats",
        Topic.ROOMS,
        gettext("A room is known to seat the largest class that it has held: %(rooms)s.")
        % {"rooms": all_of(few([f"{room} ({_size(largest[room])})" for room in ranked]))},
        gettext("Give no room a larger class"),
        gettext("Any class fits any room"),
        cells_of((largest[room] for room in ranked), M.SIZE, M.SEATS, M.ROOM),
    )
