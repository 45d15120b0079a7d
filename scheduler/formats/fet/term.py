"""A FET file as a term."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from scheduler import rules
from scheduler.fields import LONGEST_TEXT, SectionKey
from scheduler.formats.fet.constraints import read_constraints
from scheduler.formats.fet.demands import Demand, Marks
from scheduler.formats.fet.document import Document, parse
from scheduler.formats.fet.institution import Activity, Institution
from scheduler.formats.fet.merging import Merger
from scheduler.formats.fet.names import Namer, tidy
from scheduler.formats.fet.sections import form_sections
from scheduler.language import all_of, gettext
from scheduler.limits import require_counts
from scheduler.problem import Problem
from scheduler.records import Availability, Course, Lecturer, Room, Section
from scheduler.selections import Attendees, Rooms
from scheduler.validation import require_valid
from scheduler.week import Slot


@dataclass(frozen=True)
class FetTerm:
    problem: Problem
    not_carried_over: Mapping[str, int]  # by the name of FET's element
    document: Document
    institution: Institution
    activities: Mapping[SectionKey, Sequence[Activity]]
    no_room: str | None  # the room that stands for going without one, if any section may


def read_fet(data: bytes) -> FetTerm:
    """Raises InputError for a file that is damaged, or whose week or mode no term can have."""
    document = parse(data)
    institution = Institution(document.root)
    lecturers, courses, rooms = institution.teachers, institution.subjects, institution.real_rooms
    require_counts({"lecturers": len(lecturers), "courses": len(courses), "rooms": len(rooms)})
    no_room = _name_for_no_room(institution)
    demands, dropped = read_constraints(document, institution, no_room)
    sections = form_sections(institution, demands)
    problem = _catalog(document, institution, demands, list(sections))
    keys = {activity: section.key for section, activities in sections.items() for activity in activities}
    own = Merger(problem, institution, keys).rules(demands)
    may_go_without = any(isinstance(rule, rules.AllowedRooms) and no_room in rule.rooms.rooms for rule in own)
    unreal = (no_room,) if may_go_without else ()
    problem = replace(
        problem,
        rooms=(*problem.rooms, *(Room(name=name) for name in unreal)),
        rules=(*_basic_rules(Rooms(excluding=unreal)), *own),
    )
    require_valid(problem)
    activities = {section.key: activities for section, activities in sections.items()}
    return FetTerm(problem, dropped, document, institution, activities, no_room if unreal else None)


def _name_for_no_room(institution: Institution) -> str:
    namer = Namer()
    for name in institution.rooms.values():
        namer.unique(name)
    return namer.unique("(no room)")  # untranslated, as timetable files name it


def _basic_rules(real_rooms: Rooms) -> Iterator[rules.Rule]:
    yield from (rules.NoClashes(), rules.NoClashes(who=Attendees(role="groups")))
    yield from (rules.NoRoomClashes(rooms=real_rooms), rules.ClosedPeriods())
    yield from (rules.UnavailableTimes(), rules.UnavailableTimes(who=Attendees(role="groups")))
    yield from (rules.RoomSeats(), rules.UnavailableRooms())


def _catalog(
    document: Document, known: Institution, demands: Sequence[Demand], sections: list[Section]
) -> Problem:
    marked: dict[tuple[str, str], frozenset[Slot]] = defaultdict(frozenset)
    for marks in demands:
        if isinstance(marks, Marks):
            for name in marks.names or [""]:
                marked[marks.holder, name] |= marks.slots
    title = document.root.optional("Institution_Name")
    return Problem(
        name=tidy(title.text if title else "") or "FET",
        description="\n\n".join(_remarks(document, known))[:LONGEST_TEXT],
        week=replace(known.week, closed=marked["week", ""]),
        groups=tuple(
            replace(group, availability=Availability(unavailable=marked["groups", group.name]))
            for group in known.students.groups()
        ),
        lecturers=tuple(
            Lecturer(name=name, availability=Availability(unavailable=marked["lecturers", name]))
            for name in known.teachers.values()
        ),
        rooms=tuple(
            replace(room, unavailable=marked["rooms", name]) for name, room in known.real_rooms.items()
        ),
        courses=tuple(Course(code=name) for name in known.subjects.values()),
        sections=tuple(sections),
        rules=(),
    )


def _remarks(document: Document, known: Institution) -> Iterator[str]:
    if not known.days_are_named:
        remark = gettext("The weekdays stand for the file's days %(labels)s.")
        yield remark % {"labels": all_of(map(tidy, known.days))}
    if not known.bells_are_named:
        remark = gettext("The clock times are made up. They stand for the file's periods %(labels)s.")
        yield remark % {"labels": all_of(map(tidy, known.hours))}
    if (comments := document.root.optional("Comments")) and comments.text.strip() not in (
        "",
        "Default comments",
    ):
        yield comments.text.strip()
