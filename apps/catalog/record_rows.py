"""Between the engine's records and their rows, one pair of functions a record."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from typing import Any, TypeVar

from apps.catalog.lengths import Lengths
from apps.catalog.models import Course, Group, Lecturer, Period, Room, Section, Term
from scheduler import records, week
from scheduler.formats.plain import from_plain, to_plain
from scheduler.week import Slot, Week, read_weekday

Names = Mapping[int, str]
Ids = Mapping[str, int]
Item = TypeVar("Item")


def week_from_rows(term: Term, periods: Sequence[Period]) -> Week:
    bare = Week(
        days=tuple(map(read_weekday, term.days)),
        periods=tuple(week.Period(period.start, period.end) for period in periods),
        day_bells=read_stored(week.DayBells, term.day_bells),
        usual_starts=read_stored(week.UsualStarts, term.usual_starts),
    )
    return replace(bare, closed=read_slots(term.closed, bare), discouraged=read_slots(term.discouraged, bare))


def read_stored(kind: type[Item], stored: Sequence[Any]) -> tuple[Item, ...]:
    """A list that a column holds as the term file writes it."""
    return tuple(from_plain(kind, item) for item in stored)


def group_row(group: records.Group, term: Term, programmes: Ids) -> Group:
    """Without its parent, which may not have a row yet."""
    return Group(term=term, year=group.year, size=group.size, **_attendee_columns(group, programmes))


def group_from_row(row: Group, week: Week, programmes: Names, groups: Names) -> records.Group:
    return records.Group(
        parent=_name(row.parent_id, groups),
        year=row.year,
        size=row.size,
        **_attendee_fields(row, week, programmes),
    )


def lecturer_row(lecturer: records.Lecturer, term: Term, programmes: Ids) -> Lecturer:
    return Lecturer(
        term=term,
        email=lecturer.email,
        min_load=None if lecturer.min_load is None else _decimal(lecturer.min_load),
        max_load=None if lecturer.max_load is None else _decimal(lecturer.max_load),
        reason=lecturer.reason,
        wants_free_day=lecturer.wants_free_day,
        daily_limit=lecturer.daily_limit,
        **_attendee_columns(lecturer, programmes),
    )


def lecturer_from_row(row: Lecturer, week: Week, programmes: Names) -> records.Lecturer:
    return records.Lecturer(
        email=row.email,
        min_load=None if row.min_load is None else float(row.min_load),
        max_load=None if row.max_load is None else float(row.max_load),
        reason=row.reason,
        wants_free_day=row.wants_free_day,
        daily_limit=row.daily_limit,
        **_attendee_fields(row, week, programmes),
    )


def room_row(room: records.Room, term: Term, programmes: Ids) -> Room:
    return Room(
        term=term,
        name=room.name,
        type=room.type or "",
        seats=room.seats,
        programme_id=_id(room.programme, programmes),
        tags=list(room.tags),
        unavailable=to_plain(room.unavailable),
    )


def room_from_row(row: Room, week: Week, programmes: Names) -> records.Room:
    return records.Room(
        name=row.name,
        type=row.type or None,
        seats=row.seats,
        programme=_name(row.programme_id, programmes),
        tags=tuple(row.tags),
        unavailable=read_slots(row.unavailable, week),
    )


def course_row(course: records.Course, term: Term, programmes: Ids) -> Course:
    return Course(
        term=term,
        code=course.code,
        name=course.name,
        programme_id=_id(course.programme, programmes),
        year=course.year,
        tags=list(course.tags),
    )


def course_from_row(row: Course, programmes: Names) -> records.Course:
    return records.Course(
        code=row.code,
        name=row.name,
        programme=_name(row.programme_id, programmes),
        year=row.year,
        tags=tuple(row.tags),
    )


def section_row(section: records.Section, term: Term, courses: Ids) -> Section:
    """The usual split is not stored, so that it goes on following the credits when they are edited.

    Minutes with listed times were seen in a timetable, and stay whatever becomes of the credits.
    """
    usual = Lengths().in_effect(section.credits, term)
    follows = Lengths.of(section) == usual and not section.listed_times
    return Section(
        term=term,
        course_id=courses[section.course],
        name=section.name,
        credits=_decimal(section.credits),
        pattern=[] if follows else list(section.pattern),
        minutes=[] if follows else list(section.minutes),
        needs_time=section.needs_time,
        listed_times=to_plain(section.listed_times),
        also_listed_as=to_plain(section.also_listed_as),
        size=section.size,
        needs_room=section.needs_room,
        room_type=section.room_type or "",
        tags=list(section.tags),
    )


def section_from_row(row: Section, courses: Names, links: Mapping[str, Sequence[str]]) -> records.Section:
    return records.Section(
        course=courses[row.course_id],
        name=row.name,
        credits=float(row.credits),
        pattern=tuple(row.pattern),
        minutes=tuple(row.minutes),
        needs_time=row.needs_time,
        listed_times=read_stored(records.ListedTime, row.listed_times),
        also_listed_as=read_stored(records.Listing, row.also_listed_as),
        lecturers=tuple(links["lecturers"]),
        pool=tuple(links["pool"]),
        groups=tuple(links["groups"]),
        size=row.size,
        needs_room=row.needs_room,
        room_type=row.room_type or None,
        tags=tuple(row.tags),
    )


def _attendee_columns(attendee: records.Attendee, programmes: Ids) -> dict[str, Any]:
    return {
        "name": attendee.name,
        "programme_id": _id(attendee.programme, programmes),
        "tags": list(attendee.tags),
        **to_plain(attendee.availability),
    }


def _attendee_fields(row: Group | Lecturer, week: Week, programmes: Names) -> dict[str, Any]:
    return {
        "name": row.name,
        "programme": _name(row.programme_id, programmes),
        "tags": tuple(row.tags),
        "availability": records.Availability(
            unavailable=read_slots(row.unavailable, week),
            avoided=read_slots(row.avoided, week),
            preferred=read_slots(row.preferred, week),
        ),
    }


def read_slots(stored: Mapping[str, Sequence[int]], week: Week) -> frozenset[Slot]:
    """Leaves out any day or period that the week does not have."""
    marked = {Slot(read_weekday(day), period) for day, periods in stored.items() for period in periods}
    return frozenset(marked.intersection(week.slots))


def _decimal(amount: float) -> Decimal:
    return Decimal(str(amount))


def _id(name: str | None, ids: Ids) -> int | None:
    return None if name is None else ids[name]


def _name(pk: int | None, names: Names) -> str | None:
    return None if pk is None else names[pk]
