"""All of a term's teaching, read in a fixed number of queries and without building model instances."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from typing import Any, NamedTuple

from django.utils.translation import gettext_lazy as _

from apps.catalog.lengths import Lengths
from apps.catalog.models import Section, Term
from apps.catalog.pickers import write_names
from apps.catalog.problems import SECTION_LINKS
from apps.catalog.record_rows import read_stored
from apps.catalog.searching import natural_order
from apps.catalog.teaching.notation import RoomNeed
from apps.catalog.teaching.renames import latest_entry
from apps.catalog.wording import week_of
from scheduler import records
from scheduler.language import number
from scheduler.problem import Problem
from scheduler.week import Week

COLUMNS = {
    "course": _("Course"),
    "course_name": _("Course name"),
    "name": _("Section"),
    "credits": _("Credits"),
    "pattern": _("Meetings"),
    "lecturers": _("Lecturers"),
    "pool": _("Or one of"),
    "groups": _("Groups"),
    "size": _("Size"),
    "room": _("Room"),
    "tags": _("Tags"),
}

_STORED = (
    *("pk", "version", "course", "name", "credits", "size", "needs_room", "room_type", "tags"),
    *(*Lengths._fields, "listed_times", "also_listed_as"),
)


class CourseLine(NamedTuple):
    pk: int
    code: str
    name: str
    programme: int | None
    year: int | None


class LecturerLine(NamedTuple):
    pk: int
    name: str
    min_load: Decimal | None
    max_load: Decimal | None


@dataclass
class Row:
    pk: int
    version: int
    course: CourseLine
    name: str
    credits: Decimal
    lengths: Lengths  # as entered, so empty while they follow the credits
    meetings: Lengths
    listed_times: list[Any]  # as stored, since only the section's own form reads them
    also_listed_as: tuple[records.Listing, ...]
    size: int | None
    room: RoomNeed
    tags: list[str]
    lecturers: list[str]
    pool: list[str]
    groups: list[str]

    def __str__(self) -> str:
        return f"{self.course.code} {self.name}"

    @cached_property
    def cells(self) -> dict[str, str]:
        """Each column as it would be typed."""
        return {
            "course": self.course.code,
            "course_name": self.course.name,
            "name": self.name,
            "credits": number(float(self.credits)),
            "pattern": str(self.lengths),
            "lecturers": write_names(self.lecturers),
            "pool": write_names(self.pool),
            "groups": write_names(self.groups),
            "size": "" if self.size is None else str(self.size),
            "room": str(self.room),
            "tags": write_names(self.tags),
        }


class Sheet:
    def __init__(self, term: Term) -> None:
        self.term, self.as_of = term, latest_entry(term)
        # Sections first: whatever they name is then there, even while someone else is adding to the term.
        sections = list(term.sections.values(*_STORED))
        links = self._read_links()
        courses = term.courses.values_list(*CourseLine._fields)
        self.courses = {course[0]: CourseLine(*course) for course in courses}
        self.rows = {
            one["pk"]: self._row(one, links[one["pk"]]) for one in sections if one["course"] in self.courses
        }

    def _row(self, stored: Mapping[str, Any], links: Mapping[str, list[str]]) -> Row:
        credits = stored["credits"]
        lengths = Lengths(tuple(stored["pattern"]), tuple(stored["minutes"]), stored["needs_time"])
        return Row(
            pk=stored["pk"],
            version=stored["version"],
            course=self.courses[stored["course"]],
            name=stored["name"],
            credits=credits,
            lengths=lengths,
            meetings=lengths.in_effect(credits, self.term),
            listed_times=stored["listed_times"],
            also_listed_as=read_stored(records.Listing, stored["also_listed_as"]),
            size=stored["size"],
            room=RoomNeed(stored["needs_room"], stored["room_type"]),
            tags=stored["tags"],
            lecturers=links["lecturers"],
            pool=links["pool"],
            groups=links["groups"],
        )

    def _read_links(self) -> dict[int, dict[str, list[str]]]:
        links: dict[int, dict[str, list[str]]] = defaultdict(lambda: defaultdict(list))
        for link, other in SECTION_LINKS.items():
            pairs = getattr(Section, link).through.objects.filter(section__term=self.term)
            for section, name in sorted(pairs.values_list("section", f"{other}__name")):
                links[section][link].append(name)
        return links

    @cached_property
    def lecturers(self) -> list[LecturerLine]:
        lines = (LecturerLine(*one) for one in self.term.lecturers.values_list(*LecturerLine._fields))
        return sorted(lines, key=lambda line: natural_order(line.name))

    @cached_property
    def groups(self) -> dict[int, records.Group]:
        rows = self.term.groups.values_list("pk", "name", "parent__name", "size")
        return {
            pk: records.Group(name=name, parent=parent, size=size)
            for pk, name, parent, size in sorted(rows, key=lambda row: natural_order(row[1]))
        }

    @cached_property
    def types_of_rooms(self) -> set[str]:
        """With "" for rooms of no type, so it is empty only in a term without rooms."""
        return set(self.term.rooms.values_list("type", flat=True))

    @cached_property
    def room_types(self) -> list[str]:
        return sorted((self.types_of_rooms | {row.room.type for row in self.rows.values()}) - {""})

    @cached_property
    def tags(self) -> list[str]:
        return sorted({tag for row in self.rows.values() for tag in row.tags})

    @cached_property
    def _nesting(self) -> Problem:
        """The engine knows how groups nest and add up."""
        return Problem(name="groups", week=Week(days=(), periods=()), groups=tuple(self.groups.values()))

    def size_of(self, row: Row) -> int:
        groups = tuple(name for name in row.groups if name in self._nesting.lineage)
        return self._nesting.size_of(
            records.Section(course="", name="", credits=0, size=row.size, groups=groups)
        )

    @cached_property
    def _timing(self) -> Problem:
        return Problem(name="timing", week=week_of(self.term), credit_minutes=self.term.credit_minutes)

    def periods_of(self, row: Row) -> int:
        """As the rule that keeps loads counts them."""
        return sum(row.meetings.pattern) + sum(self._timing.periods_in(n) for n in row.meetings.minutes)

    def groups_sharing(self, name: str) -> set[str]:
        """The group, those around it and those inside it: all that have some of its students."""
        lines = ({group.name for group in line} for line in self._nesting.lineage.values())
        return {other for line in lines if name in line for other in line}

    def lacks_room(self, row: Row) -> bool:
        wants_type = (
            row.meetings.needs_time and row.room.needed and bool(row.room.type and self.types_of_rooms)
        )
        return wants_type and row.room.type not in self.types_of_rooms
