"""The term as it would be after an import. Nothing is removed, and what has no column stays as it was."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from typing import TypeVar

from scheduler.fields import Data, SectionKey
from scheduler.formats.spreadsheets.bells import Bells
from scheduler.formats.spreadsheets.columns import WHEN
from scheduler.formats.spreadsheets.contents import Fields, Mark, Reader
from scheduler.formats.spreadsheets.credits import FROM_PERIODS
from scheduler.formats.spreadsheets.headings import Meaning
from scheduler.formats.spreadsheets.placing import place_meetings, wants_timetable
from scheduler.formats.spreadsheets.reading import Reading
from scheduler.language import gettext
from scheduler.problem import Problem
from scheduler.records import Availability, Course, Group, Lecturer, Programme, Room, Section, split_credits
from scheduler.timetable import Meeting, Timetable
from scheduler.validation import faults_of
from scheduler.week import Slot, Week

Record = TypeVar("Record", bound=Data)
Key = TypeVar("Key")


@dataclass(frozen=True)
class Merged:
    problem: Problem
    timetable: Timetable | None  # the file's own, if it has one and it is wanted


def merge_into(term: Problem, reading: Reading) -> Merged:
    """`reading` must have been read with this term's names, and takes the further questions and errors.

    A timetable is fitted to the term's week, so first give the term the one that `choose_week` asks for.
    """
    reader, contents = reading.reader, reading.contents
    placed: dict[SectionKey, list[Meeting]] = {}
    if wants_timetable(reader):
        placed = place_meetings(term.week, reader)
    _add_availability(term.week, reader)
    sections = _merged(term.section_keyed, _section_fields(term, reader), _new_section)
    taught = {section.course for section in sections}
    courses = {code: fields for code, fields in contents.courses.items() if code in taught}
    records = (courses, contents.lecturers, contents.rooms, contents.groups)
    programmes: dict[str, Fields] = {
        name: {} for kind in records for fields in kind.values() if (name := fields.get("programme"))
    }
    problem = replace(
        term,
        programmes=_merged({one.name: one for one in term.programmes}, programmes, _named(Programme)),
        groups=_merged(term.group_named, contents.groups, _named(Group)),
        lecturers=_merged(term.lecturer_named, contents.lecturers, _named(Lecturer)),
        rooms=_merged(term.room_named, contents.rooms, _named(Room)),
        courses=_merged(term.course_coded, courses, lambda code, fields: Course(code=code, **fields)),
        sections=sections,
    )
    if faults := list(faults_of(problem)):
        old = set(faults_of(term))
        for fault in faults:
            if fault not in old:
                reader.findings.error(fault.place, fault.cause)
    return Merged(problem, _timetable(problem, placed) if placed else None)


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
        if stored and "pool" not in fields:
            fields = fields | {"pool": tuple(set(stored.pool) - set(fields.get("lecturers", ())))}
            if set(fields.get("lecturers", ())) & set(stored.pool):
                fields["pool"] = ()  # the file has made the choice that the pool left open
        if stored or "credits" in fields:
            whole[key] = fields
    return whole


def _timetable(problem: Problem, placed: Mapping[SectionKey, list[Meeting]]) -> Timetable:
    meetings = (
        replace(meeting, lecturers=problem.section_keyed[key].lecturers)
        for key, own in placed.items()
        if key in problem.section_keyed
        for meeting in own
    )
    return Timetable(problem, tuple(meetings))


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
    bells = Bells(week.periods)
    for (kind, name), marks in reader.contents.marks.items():
        if not marks:
            continue
        slots: dict[str, set[Slot]] = {
            level: set() for level in ("unavailable", "avoided", "preferred", "available")
        }
        for mark in marks:
            slots[mark.level] |= _slots(mark, week, bells, reader)
            if kind == "rooms" and mark.level in ("avoided", "preferred"):
                cause = gettext("a room is either available or unavailable")
                reader.findings.error(mark.row.place(Meaning.STATUS), cause)
        levels = {mark.level for mark in marks}
        if "available" in levels and "unavailable" not in levels:
            slots["unavailable"] = set(week.slots).difference(*slots.values())
        found = _strictest(slots.values())
        fields = {"unavailable": found[0]} if kind == "rooms" else {"availability": _availability(found)}
        getattr(reader.contents, kind)[name] |= fields


def _slots(mark: Mark, week: Week, bells: Bells, reader: Reader) -> set[Slot]:
    """A period that is partly taken is taken. One that is partly free is not free."""
    day, hours = mark.when
    find = bells.touching if mark.level in ("unavailable", "avoided") else bells.within
    numbers = find(hours) if hours else range(1, len(week.periods) + 1)
    slots = {Slot(one, number) for one in week.days if day in (None, one) for number in numbers}
    if not slots:
        reader.findings.warn(mark.row.place(*WHEN), gettext("fits no period of the term's week"))
    return slots
