"""The term as it would be after an import. Nothing is removed, and what has no column stays as it was."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from typing import TypeVar

from scheduler.fields import Data, SectionKey
from scheduler.formats.spreadsheets.bells import Bells, bells_on
from scheduler.formats.spreadsheets.columns import WHEN
from scheduler.formats.spreadsheets.contents import Fields, Mark, Reader
from scheduler.formats.spreadsheets.credits import FROM_PERIODS
from scheduler.formats.spreadsheets.headings import Meaning
from scheduler.formats.spreadsheets.reading import Reading
from scheduler.formats.spreadsheets.words import tidy
from scheduler.language import gettext
from scheduler.problem import Problem
from scheduler.records import (
    Availability,
    Course,
    Group,
    Lecturer,
    Listing,
    Programme,
    Room,
    Section,
    credits_in_minutes,
    split_credits,
)
from scheduler.week import Slot, Week

Record = TypeVar("Record", bound=Data)
Key = TypeVar("Key")


def merge_into(term: Problem, reading: Reading) -> Problem:
    """`reading` must have been read with this term's names, and takes the further errors."""
    reader, contents = reading.reader, reading.contents
    _add_availability(term.week, reader)
    _join_as_listed(term, reader)
    sections = _merged(term.section_keyed, _section_fields(term, reader), _new_section)
    taught = {section.course for section in sections}
    courses = {code: fields for code, fields in contents.courses.items() if code in taught}
    records = (courses, contents.lecturers, contents.rooms, contents.groups)
    programmes: dict[str, Fields] = {
        name: {} for kind in records for fields in kind.values() if (name := fields.get("programme"))
    }
    return replace(
        term,
        programmes=_merged({one.name: one for one in term.programmes}, programmes, _named(Programme)),
        groups=_merged(term.group_named, contents.groups, _named(Group)),
        lecturers=_merged(term.lecturer_named, contents.lecturers, _named(Lecturer)),
        rooms=_merged(term.room_named, contents.rooms, _named(Room)),
        courses=_merged(term.course_coded, courses, lambda code, fields: Course(code=code, **fields)),
        sections=sections,
    )


def _named(kind: Callable[..., Record]) -> Callable[[str, Fields], Record]:
    return lambda name, fields: kind(name=name, **fields)


def _new_section(key: SectionKey, fields: Fields) -> Section:
    return Section(course=key.course, name=key.section, **fields)


def _merged(
    stored: Mapping[Key, Record], read: Mapping[Key, Fields], new: Callable[[Key, Fields], Record]
) -> tuple[Record, ...]:
    kept = (replace(record, **read[key]) if read.get(key) else record for key, record in stored.items())
    return (*kept, *(new(key, fields) for key, fields in read.items() if key not in stored))


def _section_fields(term: Problem, reader: Reader) -> dict[SectionKey, Fields]:
    """Leaves out a new section that has no credits, of which a question or an error already speaks."""
    whole = {}
    for key, fields in reader.contents.sections.items():
        stored = term.section_keyed.get(key)
        if fields.get("credits") == FROM_PERIODS:
            if not fields.get("pattern"):
                reason = gettext("it has no credits, and no periods to count")
                reader.contents.first_rows[key].skip(reader.findings, reason)
                continue
            fields = fields | {"credits": float(sum(fields["pattern"]))}
        if stored and stored.pattern == split_credits(stored.credits, term.longest_meeting):
            fields = {"pattern": ()} | fields  # it goes on following the credits
        if stored and _minutes_follow_credits(stored, term):
            fields = {"minutes": ()} | fields
        if stored and "pool" not in fields:
            fields = fields | {"pool": tuple(set(stored.pool) - set(fields.get("lecturers", ())))}
            if set(fields.get("lecturers", ())) & set(stored.pool):
                fields["pool"] = ()  # the file has made the choice that the pool left open
        if stored or "credits" in fields:
            whole[key] = fields
    return whole


def _minutes_follow_credits(section: Section, term: Problem) -> bool:
    if not term.credit_minutes or section.listed_times:
        return False
    return section.minutes == credits_in_minutes(section.credits, term.longest_meeting, term.credit_minutes)


def _join_as_listed(term: Problem, reader: Reader) -> None:
    """A row under another name of a joint class is no section, unless the file gives it a time of its own."""
    contents = reader.contents
    sections = contents.sections
    labelled = {tidy(str(key)): key for key in (*term.section_keyed, *sections)}
    joined: dict[SectionKey, list[Listing]] = defaultdict(list)
    for key in list(sections):
        row = contents.first_rows[key]
        if Meaning.JOINT in row.cells:
            sections[key].setdefault("also_listed_as", ())
        if not (written := row[Meaning.JOINT]):
            continue
        first = labelled.get(written)
        if first is None or (first in contents.first_rows and contents.first_rows[first][Meaning.JOINT]):
            cause = gettext('"%(name)s" is not the code and name of a section with a row of its own')
            reader.findings.error(row.place(Meaning.JOINT), cause % {"name": written})
        else:
            joined[first].append(Listing(*key, row[Meaning.COURSE]))
        del sections[key]
    for key, listings in joined.items():
        sections.setdefault(key, {})["also_listed_as"] = tuple(listings)
    placed = {key for key in contents.sittings if "needs_time" in sections.get(key, ())}
    for stored in term.sections:
        if not (listed := [listing for listing in stored.also_listed_as if listing.key in sections]):
            continue
        fields = sections.setdefault(stored.key, {})
        apart = [one for one in listed if "also_listed_as" in fields or one.key in placed]
        if apart:
            fields.setdefault("also_listed_as", tuple(set(stored.also_listed_as).difference(apart)))
        for listing in set(listed).difference(apart):
            _add_to(fields, sections.pop(listing.key), stored)


def _add_to(fields: Fields, other: Fields, stored: Section) -> None:
    for name in ("lecturers", "groups"):
        if name in other:
            fields[name] = (*fields.get(name, getattr(stored, name)), *other[name])
    if fields.get("size") is not None and other.get("size"):
        fields["size"] += other["size"]


def _strictest(levels: Iterable[set[Slot]]) -> list[frozenset[Slot]]:
    """Each slot stays only in the first level that has it."""
    kept: list[frozenset[Slot]] = []
    for slots in levels:
        kept.append(frozenset(slots).difference(*kept))
    return kept


def _availability(levels: list[frozenset[Slot]]) -> Availability:
    return Availability(unavailable=levels[0], avoided=levels[1], preferred=levels[2])


def _add_availability(week: Week, reader: Reader) -> None:
    """The file's rows about someone take the place of all the marks that they had."""
    for (kind, name), marks in reader.contents.marks.items():
        if not marks:
            continue
        slots: dict[str, set[Slot]] = {
            level: set() for level in ("unavailable", "avoided", "preferred", "available")
        }
        for mark in marks:
            slots[mark.level] |= _slots(mark, week, reader)
            if kind == "rooms" and mark.level in ("avoided", "preferred"):
                cause = gettext("a room is either available or unavailable")
                reader.findings.error(mark.row.place(Meaning.STATUS), cause)
        levels = {mark.level for mark in marks}
        if "available" in levels and "unavailable" not in levels:
            slots["unavailable"] = set(week.slots).difference(*slots.values())
        found = _strictest(slots.values())
        fields = {"unavailable": found[0]} if kind == "rooms" else {"availability": _availability(found)}
        getattr(reader.contents, kind)[name] |= fields


def _slots(mark: Mark, week: Week, reader: Reader) -> set[Slot]:
    """A period that is partly taken is taken. One that is partly free is not free."""
    day, hours = mark.when
    find = Bells.touching if mark.level in ("unavailable", "avoided") else Bells.within
    slots = {
        Slot(one, number)
        for one in week.days
        if day in (None, one)
        for number in (find(bells_on(week, one), hours) if hours else range(1, len(week.periods_on(one)) + 1))
    }
    if not slots:
        reader.findings.warn(mark.row.place(*WHEN), gettext("fits no period of the term's week"))
    return slots
