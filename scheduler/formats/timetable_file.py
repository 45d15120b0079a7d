"""A timetable as CSV or JSON: one row for each meeting, in the same seven columns."""

import csv
import io
import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from datetime import time
from typing import Any, Generic, TypeVar

from scheduler.errors import Fault, InputError
from scheduler.fields import Holds, SectionKey
from scheduler.formats.own_csv import TIMETABLE_COLUMNS, escaped
from scheduler.formats.plain import parse_json, render_json, require_readable
from scheduler.formats.spreadsheets.findings import Findings
from scheduler.language import all_of, gettext
from scheduler.problem import Problem
from scheduler.records import Section
from scheduler.timetable import Meeting, Timetable
from scheduler.validation import suggestion, unknown
from scheduler.week import Slot, Start, Week, clock, minute_of, read_clock, read_weekday, time_at

FORMAT = "jadwal-timetable"
VERSION = 1
_NEEDED = ("course", "section", "day", "start", "end")
_JSON = re.compile(rb"[\s\0\xef\xbb\xbf\xfe\xff]*(\{|\[[\s\0]*[{\]])")  # in any Unicode encoding

K = TypeVar("K")
Row = Mapping[str, Any]


def timetable_to_rows(timetable: Timetable) -> list[dict[str, Any]]:
    """One for each meeting, in their order."""
    return [_row(meeting, meeting.section, timetable.problem.week) for meeting in timetable.meetings]


def listed_rows(timetable: Timetable) -> list[dict[str, Any]]:
    """A joint class has a row under each of its names."""
    week = timetable.problem.week
    return [
        _row(meeting, key, week)
        for meeting in timetable.meetings
        for key in timetable.section_of(meeting).keys
    ]


def _row(meeting: Meeting, key: SectionKey, week: Week) -> dict[str, Any]:
    interval = week.interval(meeting)
    return {
        "course": key.course,
        "section": key.section,
        "lecturers": list(meeting.lecturers),
        "day": meeting.day.english,
        "start": clock(time_at(interval.start)),
        "end": clock(time_at(interval.end)),
        "room": meeting.room,
    }


def timetable_from_rows(problem: Problem, rows: Iterable[Row]) -> Timetable:
    place = gettext("meeting %(position)d")
    return _read_rows(problem, ((place % {"position": n}, row) for n, row in enumerate(rows, 1)))


def unplaced_rows(sections: Iterable[Section]) -> list[dict[str, Any]]:
    """A row with no day, time or room under each name. Readers take it for no meeting."""
    return [
        dict.fromkeys(TIMETABLE_COLUMNS)
        | {"course": key.course, "section": key.section, "lecturers": list(section.lecturers)}
        for section in sections
        for key in section.keys
    ]


def write_csv(timetable: Timetable, *, unplaced: Iterable[Section] = ()) -> str:
    output = io.StringIO()
    writer = csv.writer(output)
    writer.writerow(TIMETABLE_COLUMNS)
    for row in listed_rows(timetable) + unplaced_rows(unplaced):
        row["lecturers"] = "; ".join(row["lecturers"])
        cells = (row[column] or "" for column in TIMETABLE_COLUMNS)
        writer.writerow(map(escaped, cells))
    return output.getvalue()


def write_json(timetable: Timetable) -> str:
    head = {"format": FORMAT, "version": VERSION, "term": timetable.problem.name}
    return render_json({**head, "meetings": listed_rows(timetable)})


def read_timetable(
    problem: Problem, content: bytes, name: str = "", findings: Findings | None = None
) -> Timetable:
    """Reads JSON or any spreadsheet. Raises InputError with every row that cannot be understood.

    `findings` brings the answers to a spreadsheet's questions, and takes its warnings.
    """
    if not (_JSON.match(content) or name.lower().endswith(".json")):
        from scheduler.formats.spreadsheets.timetables import read_timetable_sheets  # slow to load

        return read_timetable_sheets(problem, content, name, findings or Findings())
    data = parse_json(content)
    rows = data.get("meetings") if isinstance(data, dict) else None
    if not isinstance(rows, list) or not all(isinstance(row, dict) for row in rows):
        raise InputError.at("meetings", gettext("must be a list of objects, one for each meeting"))
    require_readable(data.get("version", VERSION), VERSION)
    return timetable_from_rows(problem, rows)


def _read_rows(problem: Problem, rows: Iterable[tuple[str, Row]]) -> Timetable:
    reader = _RowReader(problem)
    meetings: list[Meeting] = []
    echoes: list[Meeting] = []
    faults = []
    for place, row in rows:
        try:
            name, meeting = reader.meeting(row)
            (meetings if name == meeting.section else echoes).append(meeting)
        except InputError as error:
            faults += [Fault(f"{place}, {fault.place}", fault.cause) for fault in error.faults]
    if faults:
        raise InputError(faults)
    # A row under a joint class's other name repeats a meeting, unless it differs.
    own = set(meetings) if echoes else set()
    return Timetable(problem, (*meetings, *(echo for echo in dict.fromkeys(echoes) if echo not in own)))


def _loosely(name: object) -> str:
    return " ".join(unicodedata.normalize("NFKC", str(name)).casefold().split())


def _loosely_keyed(key: SectionKey) -> tuple[str, str]:
    # Spreadsheets drop the zero from section 01.
    return _loosely(key.course), _loosely(key.section).lstrip("0")


class _Names(Generic[K]):
    """Finds a name as written, or else the only one that differs in case or spacing."""

    def __init__(self, holds: Holds, names: Iterable[K], loosen: Callable[[K], object]) -> None:
        self.holds, self.exact, self.loosen = holds, set(names), loosen
        self.alike: dict[object, list[K]] = {}
        for name in self.exact:
            self.alike.setdefault(loosen(name), []).append(name)

    def find(self, name: K) -> K:
        if name in self.exact:
            return name
        if len(alike := self.alike.get(self.loosen(name), [])) == 1:
            return alike[0]
        raise ValueError(unknown(self.holds, name, self.exact))


@contextmanager
def _column(name: str) -> Iterator[None]:
    try:
        yield
    except ValueError as error:
        raise InputError.at(name, str(error)) from None


class _RowReader:
    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.listed = {key: section for section in problem.sections for key in section.keys}
        self.sections = _Names(Holds.SECTION, self.listed, _loosely_keyed)
        self.lecturers = _Names(Holds.LECTURER, problem.lecturer_named, _loosely)
        self.rooms = _Names(Holds.ROOM, problem.room_named, _loosely)
        self.times: dict[str, Start] = {}

    def meeting(self, row: Row) -> tuple[SectionKey, Meeting]:
        """With the name that the row gives it."""
        _refuse_misspelt_columns(row)
        for column in _NEEDED:
            if row.get(column) in (None, ""):
                raise InputError.at(column, gettext("is missing"))
        with _column("section"):
            name = self.sections.find(SectionKey(str(row["course"]), str(row["section"])))
        key, in_minutes = self.listed[name].key, bool(self.listed[name].minutes)
        # A term has thousands of rows and a few dozen times.
        if (when := repr((row["day"], row["start"], row["end"], in_minutes))) not in self.times:
            self.times[when] = self._time(row, in_minutes=in_minutes)
        with _column("lecturers"):
            lecturers = self._lecturers(row, key)
        with _column("room"):
            room = self.rooms.find(str(row["room"])) if row.get("room") else None
        return name, Meeting.at(self.times[when], section=key, lecturers=lecturers, room=room)

    def _time(self, row: Row, *, in_minutes: bool) -> Start:
        week = self.problem.week
        with _column("day"):
            if (day := read_weekday(row["day"])) not in week.days:
                raise ValueError(gettext("%(day)s is not a teaching day") % {"day": day.label})
        periods = week.periods_on(day)
        with _column("start"):
            start = read_clock(row["start"])
            first = 0 if in_minutes else _period(start, [period.start for period in periods])
        with _column("end"):
            end = read_clock(row["end"])
            last = 0 if in_minutes else _period(end, [period.end for period in periods])
            if end <= start:
                raise ValueError(gettext("is not after the start"))
        if in_minutes:
            return week.start_at(day, minute_of(start), minute_of(end) - minute_of(start))
        return Start(last - first + 1, Slot(day, first))

    def _lecturers(self, row: Row, key: SectionKey) -> tuple[str, ...]:
        if "lecturers" not in row:
            return self.problem.section_keyed[key].lecturers
        cell = row["lecturers"] or ""
        names = [str(name).strip() for name in (cell if isinstance(cell, list) else str(cell).split(";"))]
        return tuple(sorted({self.lecturers.find(name) for name in names if name}))


def _refuse_misspelt_columns(row: Row) -> None:
    """Other fields are passed over, but "lecturer" must not be taken for a row that names nobody."""
    absent = [column for column in TIMETABLE_COLUMNS if column not in row]
    for field in row:
        if field not in TIMETABLE_COLUMNS and (hint := suggestion(field.lower(), absent)):
            raise InputError.at(field, gettext("is not a known field") + hint)


def _period(moment: time, bells: list[time]) -> int:
    if moment not in bells:
        cause = gettext("%(time)s is not one of the term's bells, which are %(bells)s")
        raise ValueError(cause % {"time": clock(moment), "bells": all_of(map(clock, bells))})
    return bells.index(moment) + 1
