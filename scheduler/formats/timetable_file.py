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
from scheduler.week import Weekday, clock, read_clock, read_weekday

FORMAT = "jadwal-timetable"
VERSION = 1
_NEEDED = ("course", "section", "day", "start", "end")
_JSON = re.compile(rb"[\s\0\xef\xbb\xbf\xfe\xff]*(\{|\[[\s\0]*[{\]])")  # in any Unicode encoding

K = TypeVar("K")
Row = Mapping[str, Any]


def timetable_to_rows(timetable: Timetable) -> list[dict[str, Any]]:
    week = timetable.problem.week
    return [
        {
            "course": meeting.section.course,
            "section": meeting.section.section,
            "lecturers": list(meeting.lecturers),
            "day": meeting.day.english,
            "start": clock(week.period(meeting.period).start),
            "end": clock(week.period(meeting.last_period).end),
            "room": meeting.room,
        }
        for meeting in timetable.meetings
    ]


def timetable_from_rows(problem: Problem, rows: Iterable[Row]) -> Timetable:
    place = gettext("meeting %(position)d")
    return _read_rows(problem, ((place % {"position": n}, row) for n, row in enumerate(rows, 1)))


def unplaced_rows(sections: Iterable[Section]) -> list[dict[str, Any]]:
    """A row with no day, time or room for each. Readers take it for no meeting."""
    return [
        dict.fromkeys(TIMETABLE_COLUMNS)
        | {"course": section.course, "section": section.name, "lecturers": list(section.lecturers)}
        for section in sections
    ]


def write_csv(timetable: Timetable, *, unplaced: Iterable[Section] = ()) -> str:
    output = io.StringIO()
    writer = csv.writer(output)
    writer.writerow(TIMETABLE_COLUMNS)
    for row in timetable_to_rows(timetable) + unplaced_rows(unplaced):
        row["lecturers"] = "; ".join(row["lecturers"])
        cells = (row[column] or "" for column in TIMETABLE_COLUMNS)
        writer.writerow(map(escaped, cells))
    return output.getvalue()


def write_json(timetable: Timetable) -> str:
    head = {"format": FORMAT, "version": VERSION, "term": timetable.problem.name}
    return render_json({**head, "meetings": timetable_to_rows(timetable)})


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
    meetings, faults = [], []
    for place, row in rows:
        try:
            meetings.append(reader.meeting(row))
        except InputError as error:
            faults += [Fault(f"{place}, {fault.place}", fault.cause) for fault in error.faults]
    if faults:
        raise InputError(faults)
    return Timetable(problem, tuple(meetings))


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
        self.sections = _Names(Holds.SECTION, problem.section_keyed, _loosely_keyed)
        self.lecturers = _Names(Holds.LECTURER, problem.lecturer_named, _loosely)
        self.rooms = _Names(Holds.ROOM, problem.room_named, _loosely)
        self.times: dict[str, tuple[Weekday, int, int]] = {}

    def meeting(self, row: Row) -> Meeting:
        _refuse_misspelt_columns(row)
        for column in _NEEDED:
            if row.get(column) in (None, ""):
                raise InputError.at(column, gettext("is missing"))
        with _column("section"):
            key = self.sections.find(SectionKey(str(row["course"]), str(row["section"])))
        # A term has thousands of rows and a few dozen times.
        if (when := repr((row["day"], row["start"], row["end"]))) not in self.times:
            self.times[when] = self._time(row)
        day, first, last = self.times[when]
        with _column("lecturers"):
            lecturers = self._lecturers(row, key)
        with _column("room"):
            room = self.rooms.find(str(row["room"])) if row.get("room") else None
        length = last - first + 1
        return Meeting(section=key, day=day, period=first, length=length, lecturers=lecturers, room=room)

    def _time(self, row: Row) -> tuple[Weekday, int, int]:
        week = self.problem.week
        with _column("day"):
            if (day := read_weekday(row["day"])) not in week.days:
                raise ValueError(gettext("%(day)s is not a teaching day") % {"day": day.label})
        with _column("start"):
            first = _period(row["start"], [period.start for period in week.periods])
        with _column("end"):
            if (last := _period(row["end"], [period.end for period in week.periods])) < first:
                raise ValueError(gettext("is not after the start"))
        return day, first, last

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


def _period(cell: object, bells: list[time]) -> int:
    moment = read_clock(cell)
    if moment not in bells:
        cause = gettext("%(time)s is not one of the term's bells, which are %(bells)s")
        raise ValueError(cause % {"time": clock(moment), "bells": all_of(map(clock, bells))})
    return bells.index(moment) + 1
