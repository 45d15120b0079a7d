"""Whom or what a rule applies to.

Each filled field narrows a selection, and any one of a field's values is enough. A selection
with nothing filled is everything.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal

from scheduler.fields import (
    Amount,
    CourseCode,
    Data,
    GroupName,
    Holds,
    LecturerName,
    ProgrammeName,
    RoomName,
    RoomType,
    SectionName,
    Tag,
    Year,
    parameter,
)
from scheduler.language import all_of, any_of, decimal, gettext, gettext_noop
from scheduler.records import Attendee, Group, Lecturer, Room, Section
from scheduler.week import Minutes

if TYPE_CHECKING:
    from scheduler.problem import Problem

_MOST_NAMES = 12


def _admits(wanted: Collection[object], *actual: object) -> bool:
    return not wanted or any(value in wanted for value in actual)


def few(names: Collection[object]) -> list[object]:
    """A sentence stays readable however many records a rule names."""
    if len(names) <= _MOST_NAMES:
        return list(names)
    shown = list(names)[: _MOST_NAMES // 2]
    return [*shown, gettext("%(count)d more") % {"count": len(names) - len(shown)}]


def _narrowed(
    noun: str,
    programmes: Collection[str] = (),
    years: Collection[int] = (),
    tags: Collection[str] = (),
    more: Iterable[tuple[str, Collection[object]]] = (),
) -> str:
    clauses = [
        *more,
        (gettext("in programme %(names)s"), programmes),
        (gettext("in year %(names)s"), years),
        (gettext("tagged %(names)s"), tags),
    ]
    return " ".join([noun, *(text % {"names": any_of(few(names))} for text, names in clauses if names)])


@dataclass(frozen=True, kw_only=True)
class Sections(Data):
    sections: tuple[SectionName, ...] = parameter(gettext_noop("Sections"), ())
    courses: tuple[CourseCode, ...] = parameter(gettext_noop("Courses"), ())
    programmes: tuple[ProgrammeName, ...] = parameter(gettext_noop("Programmes"), ())
    years: tuple[Year, ...] = parameter(gettext_noop("Years"), ())
    groups: tuple[GroupName, ...] = parameter(gettext_noop("Attended by"), ())
    lecturers: tuple[LecturerName, ...] = parameter(
        gettext_noop("Taught by"), (), help=gettext_noop("Being in a section's pool is not enough.")
    )
    credits: tuple[Amount, ...] = parameter(gettext_noop("Credits"), ())
    tags: tuple[Tag, ...] = parameter(gettext_noop("Tags"), ())
    without_tags: tuple[Tag, ...] = parameter(gettext_noop("But not those tagged"), ())
    minutes: tuple[Minutes, ...] = parameter(gettext_noop("With a meeting of this many minutes"), ())

    def resolve(self, problem: Problem) -> list[Section]:
        indexed = (
            (Holds.SECTION, self.sections),
            (Holds.COURSE, self.courses),
            (Holds.GROUP, self.groups),
            (Holds.LECTURER, self.lecturers),
            (Holds.TAG, self.tags),
        )
        found: Sequence[Section] = problem.sections
        if matches := [problem.sections_with(holds, values) for holds, values in indexed if values]:
            found = [problem.sections[position] for position in sorted(set.intersection(*matches))]
        if self.programmes or self.years or self.credits or self.without_tags or self.minutes:
            return [section for section in found if self.includes(section, problem)]
        return [section for section in found if section.needs_time]

    def includes(self, section: Section, problem: Problem) -> bool:
        course = problem.course_of(section)
        return (
            section.needs_time
            and _admits(self.sections, section.key)
            and _admits(self.courses, section.course)
            and _admits(self.programmes, course.programme)
            and _admits(self.years, course.year)
            and _admits(self.credits, section.credits)
            and _admits(self.tags, *section.tags, *course.tags)
            and not any(tag in section.tags or tag in course.tags for tag in self.without_tags)
            and _admits(self.minutes, *section.minutes)
            and _admits(self.lecturers, *section.lecturers)
            and _admits(self.groups, *problem.groups_attending(section))
        )

    def describe(self, noun: str = "") -> str:
        """'classes of MA2231 in year 2', or the same around another noun."""
        more: list[tuple[str, Collection[object]]] = [
            (gettext("of %(names)s"), self.sections),
            (gettext("of %(names)s"), self.courses),
            (gettext("for %(names)s"), self.groups),
            (gettext("taught by %(names)s"), self.lecturers),
            (gettext("with %(names)s credits"), [decimal(credits) for credits in self.credits]),
            (gettext("lasting %(names)s minutes"), self.minutes),
            (gettext("not tagged %(names)s"), self.without_tags),
        ]
        return _narrowed(noun or gettext("classes"), self.programmes, self.years, self.tags, more)


@dataclass(frozen=True, kw_only=True)
class Lecturers(Data):
    lecturers: tuple[LecturerName, ...] = parameter(gettext_noop("Lecturers"), ())
    programmes: tuple[ProgrammeName, ...] = parameter(gettext_noop("Programmes"), ())
    tags: tuple[Tag, ...] = parameter(gettext_noop("Tags"), ())

    def resolve(self, problem: Problem) -> list[Lecturer]:
        return [
            lecturer
            for lecturer in problem.lecturers
            if _admits(self.lecturers, lecturer.name)
            and _admits(self.programmes, lecturer.programme)
            and _admits(self.tags, *lecturer.tags)
        ]

    def describe(self) -> str:
        """The subject of a sentence: 'Each lecturer tagged guest'."""
        noun = _each(self.lecturers, gettext("Each lecturer"))
        return _narrowed(noun, self.programmes, tags=self.tags)


@dataclass(frozen=True, kw_only=True)
class Attendees(Data):
    """Lecturers or student groups. `groups` and `years` narrow only groups."""

    role: Literal["lecturers", "groups"] = parameter(
        gettext_noop("Who"),
        "lecturers",
        choices={"lecturers": gettext_noop("Lecturers"), "groups": gettext_noop("Student groups")},
    )
    lecturers: tuple[LecturerName, ...] = parameter(gettext_noop("Lecturers"), ())
    groups: tuple[GroupName, ...] = parameter(gettext_noop("Student groups"), ())
    programmes: tuple[ProgrammeName, ...] = parameter(gettext_noop("Programmes"), ())
    years: tuple[Year, ...] = parameter(gettext_noop("Years"), ())
    tags: tuple[Tag, ...] = parameter(gettext_noop("Tags"), ())

    def resolve(self, problem: Problem) -> list[Attendee]:
        """Lecturers, or the cohorts inside the chosen groups."""
        if self.role == "lecturers":
            return list(self._as_lecturers().resolve(problem))
        if not (self.groups or self.programmes or self.years or self.tags):
            return list(problem.cohorts)
        return [cohort for cohort in problem.cohorts if self._takes(problem.lineage[cohort.name])]

    def _takes(self, line: tuple[Group, ...]) -> bool:
        return (
            _admits(self.groups, *(group.name for group in line))
            and _admits(self.programmes, *(group.programme for group in line))
            and _admits(self.years, *(group.year for group in line))
            and _admits(self.tags, *(tag for group in line for tag in group.tags))
        )

    def _as_lecturers(self) -> Lecturers:
        return Lecturers(lecturers=self.lecturers, programmes=self.programmes, tags=self.tags)

    def describe(self) -> str:
        if self.role == "lecturers":
            return self._as_lecturers().describe()
        noun = _each(self.groups, gettext("Each student group"))
        return _narrowed(noun, self.programmes, self.years, self.tags)

    def mistake(self) -> str | None:
        if self.role == "lecturers" and (self.groups or self.years):
            return gettext("groups and years do not select lecturers. Set the role to groups")
        if self.role == "groups" and self.lecturers:
            return gettext("lecturers do not select groups. Set the role to lecturers")
        return None


@dataclass(frozen=True, kw_only=True)
class Rooms(Data):
    rooms: tuple[RoomName, ...] = parameter(gettext_noop("Rooms"), ())
    types: tuple[RoomType, ...] = parameter(gettext_noop("Room types"), ())
    programmes: tuple[ProgrammeName, ...] = parameter(gettext_noop("Owned by"), ())
    tags: tuple[Tag, ...] = parameter(gettext_noop("Tags"), ())
    excluding: tuple[RoomName, ...] = parameter(gettext_noop("But not"), ())

    def resolve(self, problem: Problem) -> list[Room]:
        return [
            room
            for room in problem.rooms
            if _admits(self.rooms, room.name)
            and _admits(self.types, room.type)
            and _admits(self.programmes, room.programme)
            and _admits(self.tags, *room.tags)
            and room.name not in self.excluding
        ]

    def describe(self) -> str:
        """The subject of a sentence: 'Each room of type lab'."""
        return self._around(_each(self.rooms, gettext("Each room")))

    def describe_one(self) -> str:
        """'F108 or F109', or 'a room of type lab'."""
        return self._around(any_of(few(self.rooms)) or gettext("a room"))

    def _around(self, noun: str) -> str:
        more = [(gettext("of type %(names)s"), self.types), (gettext("other than %(names)s"), self.excluding)]
        return _narrowed(noun, self.programmes, tags=self.tags, more=more)


def _each(names: tuple[str, ...], everyone: str) -> str:
    if len(names) > 1:
        return gettext("Each of %(names)s") % {"names": all_of(few(names))}
    return names[0] if names else everyone


Per = Literal["together", "section", "course", "programme", "year", "programme_and_year", "group", "lecturer"]
PER_CHOICES = {
    "together": gettext_noop("All together"),
    "section": gettext_noop("Each section apart"),
    "course": gettext_noop("Each course apart"),
    "programme": gettext_noop("Each programme apart"),
    "year": gettext_noop("Each year apart"),
    "programme_and_year": gettext_noop("Each year of each programme apart"),
    "group": gettext_noop("Each student group apart"),
    "lecturer": gettext_noop("Each lecturer's own sections apart"),
}


def per_words(per: Per) -> str:
    """What a sentence adds for this way of dividing sections, with its leading comma."""
    words = {
        "together": "",
        "section": gettext("within each section"),
        "course": gettext("within each course"),
        "programme": gettext("within each programme"),
        "year": gettext("within each year"),
        "programme_and_year": gettext("within each year of each programme"),
        "group": gettext("within each student group"),
        "lecturer": gettext("for each lecturer"),
    }[per]
    return words and f", {words}"


def divide(sections: list[Section], per: Per, problem: Problem) -> list[tuple[str, list[Section]]]:
    """Each set that the sections fall in, with its name. All together has an empty name.

    A lecturer's own sections are those that name the lecturer, and not those with a pool.
    """
    if per == "section":  # two sections can have the same label
        return [(section.label, [section]) for section in sections]
    sets = defaultdict(list)
    for section in sections:
        for name in _sets_of(section, per, problem):
            sets[name].append(section)
    return list(sets.items())


def _sets_of(section: Section, per: Per, problem: Problem) -> list[str]:
    course = problem.course_of(section)
    year = gettext("year %(year)d") % {"year": course.year} if course.year else ""
    match per:
        case "together":
            return [""]
        case "lecturer":
            return list(section.lecturers)
        case "course":
            return [course.code]
        case "programme":
            return [course.programme] if course.programme else []
        case "year":
            return [year] if year else []
        case "programme_and_year":
            return [f"{course.programme}, {year}"] if course.programme and year else []
        case _:
            return [cohort.name for cohort in problem.cohorts_of(section)]
