"""What a file says about a term: for each record, the fields that it has a column for."""

from dataclasses import dataclass, field
from typing import Any

from scheduler.fields import SectionKey
from scheduler.formats.spreadsheets.findings import Findings
from scheduler.formats.spreadsheets.headings import Meaning
from scheduler.formats.spreadsheets.meetings import Sitting
from scheduler.formats.spreadsheets.rows import Row
from scheduler.formats.spreadsheets.spellings import Courses, People, Rooms, Spellings
from scheduler.formats.spreadsheets.times import When
from scheduler.formats.spreadsheets.values import read_list, read_name
from scheduler.problem import Problem

Fields = dict[str, Any]  # named as in `scheduler.records`


@dataclass(frozen=True)
class Mark:
    row: Row
    when: When
    level: str  # "unavailable", "avoided", "preferred" or "available"


@dataclass
class Contents:
    courses: dict[str, Fields] = field(default_factory=dict)
    sections: dict[SectionKey, Fields] = field(default_factory=dict)
    lecturers: dict[str, Fields] = field(default_factory=dict)
    rooms: dict[str, Fields] = field(default_factory=dict)
    groups: dict[str, Fields] = field(default_factory=dict)
    first_rows: dict[SectionKey, Row] = field(default_factory=dict)
    rows: dict[SectionKey, list[Row]] = field(default_factory=dict)
    class_names: dict[SectionKey, str] = field(default_factory=dict)  # as written, with no bracket added
    sittings: dict[SectionKey, list[Sitting]] = field(default_factory=dict)
    half_timed: set[SectionKey] = field(default_factory=set)  # one of their rows has an unreadable time
    # Under ("lecturers", name), ("rooms", name) or ("groups", name).
    marks: dict[tuple[str, str], list[Mark]] = field(default_factory=dict)


class Reader:
    """What the readers of a file's tables share: the term so far, its names, and what has been read."""

    def __init__(self, term: Problem | None, findings: Findings, previous: Problem | None = None) -> None:
        self.previous = previous  # the term of the department's last timetable
        self.term, self.findings, self.contents = term, findings, Contents()
        self.people = People(findings, term.lecturer_named if term else ())
        self.rooms = Rooms(findings, term.room_named if term else ())
        self.groups = Spellings(findings, term.group_named if term else ())
        self.courses = Courses(findings, term.course_coded if term else ())
        self.programmes = Spellings(findings, (one.name for one in term.programmes) if term else ())

    def programme(self, row: Row) -> str | None:
        name = row.read(Meaning.PROGRAMME, read_name, self.findings.error)
        return self.programmes.name_of(name) if name else None

    def listed(self, row: Row, meaning: Meaning) -> tuple[str, ...]:
        known = self.groups if meaning is Meaning.GROUPS else ()
        try:
            return tuple(read_list(row.cells[meaning][0], known, commas=not row.table.is_template))
        except ValueError as error:
            self.findings.error(row.place(meaning), str(error))
            return ()

    def group(self, spelling: str) -> str:
        self.contents.groups.setdefault(name := self.groups.name_of(spelling), {})
        return name
