"""ITC-2007's curriculum-based instances (.ctt) and their solutions (.sol)."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterator
from typing import NamedTuple

from scheduler import rules
from scheduler.errors import Fault, InputError
from scheduler.fields import HIGHEST_COUNT, LONGEST_NAME, Holds, one_line
from scheduler.formats.text import decode
from scheduler.language import gettext
from scheduler.limits import require_counts
from scheduler.problem import Problem
from scheduler.records import Course, Group, Lecturer, Room, Section
from scheduler.selections import Attendees, Sections
from scheduler.timetable import Meeting, Timetable
from scheduler.validation import require_valid, unknown
from scheduler.week import MOST_PERIODS, Slot, Week, Weekday, even_periods

# The competition's weights.
_STANDING_STUDENT, _MISSING_DAY, _LONE_LECTURE, _EXTRA_ROOM = 1, 5, 2, 1
_SECTION = "1"
# Each block, and the line of the head that says how many lines it has.
_BLOCKS = {
    "COURSES": "Courses",
    "ROOMS": "Rooms",
    "CURRICULA": "Curricula",
    "UNAVAILABILITY_CONSTRAINTS": "Constraints",
}


class _Line(NamedTuple):
    position: int
    words: list[str]

    def error(self, cause: str) -> InputError:
        return InputError.at(gettext("line %(line)d") % {"line": self.position}, cause)

    def require(self, layout: str) -> None:
        if len(self.words) != len(layout.split()):
            raise self.error(gettext('should read "%(layout)s"') % {"layout": layout})

    def number(self, at: int, least: int, most: int) -> int:
        word = self.words[at] if at < len(self.words) else ""
        if not re.fullmatch("[0-9]{1,9}", word) or not least <= int(word) <= most:
            cause = gettext('"%(value)s" is not a whole number from %(least)d to %(most)d')
            raise self.error(cause % {"value": word[:40], "least": least, "most": most})
        return int(word)

    def name(self, at: int) -> str:
        if len(word := self.words[at]) > LONGEST_NAME:
            raise self.error(gettext("a name may have at most %(most)d characters") % {"most": LONGEST_NAME})
        try:
            return one_line(word)
        except ValueError as error:
            raise self.error(str(error)) from None

    def known(self, at: int, holds: Holds, names: Collection[str]) -> str:
        if self.words[at] not in names:
            raise self.error(unknown(holds, self.name(at), names))
        return self.words[at]

    def slot(self, at: int, week: Week) -> Slot:
        day = week.days[self.number(at, 0, len(week.days) - 1)]
        return Slot(day, self.number(at + 1, 0, len(week.periods) - 1) + 1)


def _lines(data: bytes) -> Iterator[_Line]:
    for position, text in enumerate(re.split("\r\n?|\n", decode(data)), 1):
        if words := text.split():
            yield _Line(position, words)


def read_ctt(data: bytes) -> Problem:
    """A course becomes one section of one-period meetings, and a curriculum a student group."""
    head, blocks = _parts(data)
    listed = {"courses": "COURSES", "rooms": "ROOMS", "groups": "CURRICULA"}
    require_counts({records: len(blocks[block]) for records, block in listed.items()})
    week = Week(
        days=tuple(Weekday)[: head["Days"].number(1, 1, len(Weekday))],
        periods=even_periods(head["Periods_per_day"].number(1, 1, MOST_PERIODS)),
    )
    for line in blocks["COURSES"]:
        line.require("course teacher lectures days students")
    codes = {line.name(0) for line in blocks["COURSES"]}
    attending = _curricula_by_course(blocks["CURRICULA"], codes)
    sections = (_section(line, attending[line.words[0]]) for line in blocks["COURSES"])
    problem = Problem(
        name=_Line(head["Name"].position, [" ".join(head["Name"].words[1:]) or "ITC-2007"]).name(0),
        week=week,
        longest_meeting=1,
        groups=tuple(Group(name=line.name(0)) for line in blocks["CURRICULA"]),
        lecturers=tuple(
            Lecturer(name=name) for name in dict.fromkeys(line.name(1) for line in blocks["COURSES"])
        ),
        rooms=tuple(map(_room, blocks["ROOMS"])),
        courses=tuple(Course(code=line.words[0]) for line in blocks["COURSES"]),
        sections=tuple(filter(None, sections)),
        rules=(
            rules.NoClashes(),
            rules.NoClashes(who=Attendees(role="groups")),
            rules.NoRoomClashes(),
            # These bind nothing yet. They heed what an office marks in the term afterwards.
            rules.ClosedPeriods(),
            rules.UnavailableTimes(),
            rules.UnavailableTimes(who=Attendees(role="groups")),
            rules.UnavailableRooms(),
            rules.RoomSeats(weight=_STANDING_STUDENT),
            *_least_days(blocks["COURSES"]),
            rules.NoLoneClasses(who=Attendees(role="groups"), weight=_LONE_LECTURE),
            rules.FewRooms(weight=_EXTRA_ROOM),
            *_closed_times(blocks["UNAVAILABILITY_CONSTRAINTS"], codes, week),
        ),
    )
    require_valid(problem)
    return problem


def _parts(data: bytes) -> tuple[dict[str, _Line], dict[str, list[_Line]]]:
    opening: list[_Line] = []
    blocks: dict[str, list[_Line]] = {name: [] for name in _BLOCKS}
    current = opening
    for line in _lines(data):
        if line.words == ["END."]:
            break
        if len(line.words) == 1 and line.words[0].removesuffix(":") in blocks:
            current = blocks[line.words[0].removesuffix(":")]
        else:
            current.append(line)
    head = {line.words[0].removesuffix(":"): line for line in opening}
    for name in ("Name", "Days", "Periods_per_day", *_BLOCKS.values()):
        if name not in head:
            cause = gettext('this is not an ITC-2007 instance: it has no line "%(name)s:"')
            raise InputError.at("", cause % {"name": name})
    for block, name in _BLOCKS.items():
        if (promised := head[name].number(1, 0, 10_000_000)) != len(blocks[block]):
            cause = gettext("announces %(promised)d, but %(block)s lists %(found)d")
            raise head[name].error(
                cause % {"promised": promised, "block": block, "found": len(blocks[block])}
            )
    if not blocks["ROOMS"]:
        raise head["Rooms"].error(gettext("an instance needs at least one room"))
    return head, blocks


def _curricula_by_course(lines: list[_Line], codes: set[str]) -> dict[str, list[str]]:
    attending = defaultdict(list)
    for line in lines:
        if line.number(1, 0, len(codes)) != len(set(line.words[2:])):
            raise line.error(gettext("does not list as many different courses as it announces"))
        for at in range(2, len(line.words)):
            attending[line.known(at, Holds.COURSE, codes)].append(line.words[0])
    return attending


def _section(line: _Line, curricula: list[str]) -> Section | None:
    lectures = line.number(2, int(_days_of(line) > 0), len(Weekday) * MOST_PERIODS)
    if not lectures:
        return None
    return Section(
        course=line.words[0],
        name=_SECTION,
        credits=lectures,
        pattern=(1,) * lectures,
        lecturers=(line.words[1],),
        groups=tuple(curricula),
        size=line.number(4, 0, HIGHEST_COUNT),
    )


def _days_of(course: _Line) -> int:
    return course.number(3, 0, len(Weekday))


def _room(line: _Line) -> Room:
    line.require("room seats")
    return Room(name=line.name(0), seats=line.number(1, 0, HIGHEST_COUNT))


def _least_days(courses: list[_Line]) -> Iterator[rules.Rule]:
    alike = defaultdict(list)
    for line in courses:
        alike[_days_of(line)].append(line.words[0])
    for days, codes in sorted(alike.items()):
        if days > 1:
            yield rules.SpreadOverDays(
                sections=Sections(courses=tuple(codes)), days=days, weight=_MISSING_DAY
            )


def _closed_times(lines: list[_Line], codes: set[str], week: Week) -> Iterator[rules.Rule]:
    closed = defaultdict(set)
    for line in lines:
        line.require("course day period")
        closed[line.known(0, Holds.COURSE, codes)].add(line.slot(1, week))
    alike = defaultdict(list)
    for code, slots in closed.items():
        alike[frozenset(slots)].append(code)
    for times, courses in alike.items():
        yield rules.AvoidTimes(sections=Sections(courses=tuple(courses)), times=times)


def write_sol(timetable: Timetable) -> str:
    """One line for each lecture of a problem that `read_ctt` made."""
    days = timetable.problem.week.days
    return "".join(
        f"{meeting.section.course} {meeting.room} {days.index(meeting.day)} {meeting.period - 1}\n"
        for meeting in timetable.meetings
    )


def read_sol(problem: Problem, data: bytes) -> Timetable:
    """Raises InputError with every line that cannot be understood."""
    taught = {section.course: section for section in problem.sections}
    meetings: list[Meeting] = []
    faults: list[Fault] = []
    for line in _lines(data) if data.strip() else ():
        try:
            line.require("course room day period")
            section = taught[line.known(0, Holds.COURSE, taught)]
            room = line.known(1, Holds.ROOM, problem.room_named)
            day, period = line.slot(2, problem.week)
        except InputError as error:
            faults += error.faults
            continue
        meetings.append(
            Meeting(
                section=section.key, day=day, period=period, length=1, lecturers=section.lecturers, room=room
            )
        )
    if faults:
        raise InputError(faults)
    return Timetable(problem, tuple(meetings))
