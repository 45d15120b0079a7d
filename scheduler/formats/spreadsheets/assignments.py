"""The rows of a teaching table, each made whole: what blank and merged cells leave unsaid is filled in."""

import re
from collections.abc import Collection, Container, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise, takewhile

from scheduler.formats.spreadsheets.columns import TIMES, WHEN
from scheduler.formats.spreadsheets.findings import Findings
from scheduler.formats.spreadsheets.headings import Meaning
from scheduler.formats.spreadsheets.labels import Label, read_labels
from scheduler.formats.spreadsheets.meetings import Clock, Sitting
from scheduler.formats.spreadsheets.namesakes import told_apart
from scheduler.formats.spreadsheets.people import is_nobody
from scheduler.formats.spreadsheets.rows import Row, data_rows
from scheduler.formats.spreadsheets.spellings import People
from scheduler.formats.spreadsheets.tables import Table
from scheduler.formats.spreadsheets.teams import read_teams
from scheduler.formats.spreadsheets.times import NotADay, TwoDays, read_when
from scheduler.formats.spreadsheets.unfolding import unfold
from scheduler.formats.spreadsheets.values import read_credits
from scheduler.formats.spreadsheets.words import fold, is_blank, squeeze
from scheduler.language import gettext

M = Meaning
_NAMING = (M.CODE, M.COURSE)
_WHO = (M.LECTURERS, M.LECTURER_CODE)
_OF_THE_COURSE = (*_NAMING, M.SUBJECT, M.CREDITS, M.CREDIT_PART, M.SEMESTER, M.YEAR, M.PROGRAMME, M.STREAM)
_CALLED_OFF = {
    "batal",
    "dibatalkan",
    "ditutup",
    "tidak dibuka",
    "cancelled",
    "canceled",
    "cancelado",
    "cancelada",
}
_UNDER_A_NAME = re.compile(  # a staff number, a post or a grade
    r"((nip|nidn|nidk|nik|nuptk) ?)?\d[\d ]{5,}|"
    r"(lektor|asisten ahli|guru besar|penata|pembina|gol|golongan)\b.*"
)
_DITTO = ('"', "''", "〃", "”", '-"-', "sda", "s.d.a", "s.d.a.", "idem", "ditto", "ídem")


@dataclass
class Assignment:
    row: Row
    label: Label
    lecturers: list[str]  # as they are spelt here
    pool: list[str]
    sittings: list[Sitting]
    time_fault: str = ""  # why its days and hours could not be read
    time_fault_in: Collection[Meaning] = ()

    @property
    def is_untimed(self) -> bool:
        """A remark stands in place of its day, beside no hours."""
        return M.DAY in self.time_fault_in and self.row.table.has(*TIMES) and not self.row.says(*TIMES)


def read_assignments(
    table: Table, people: People, courses: Container[str], rooms: Container[str], findings: Findings
) -> list[Assignment]:
    every_row = list(data_rows(table, findings))
    rows = _whole_rows(every_row, people, findings)
    _fill_lecturers([row for row in every_row if not row.below_end], table, findings)
    _fill_sections(rows, table, findings)
    rows = unfold(list(_wanted(rows, findings)), table, findings)
    cells = (cell for row in rows for cell in (*_lecturer_cells(row), *row.cells.get(M.POOL, ())))
    teams = read_teams(cells, table, people, findings)
    clock = Clock(table, rows, findings)
    found = []
    for row, label in zip(rows, read_labels(rows, courses, findings), strict=True):
        lecturers = told_apart([name for cell in _lecturer_cells(row) for name in teams[cell]], row, people)
        if len(lecturers) == 1 and row.says(M.LECTURERS) and not is_nobody(row[M.LECTURER_CODE]):
            people.add_code(row[M.LECTURER_CODE], lecturers[0])
        pool = [name for cell in row.cells.get(M.POOL, ()) for name in teams[cell]]
        found.append(assignment := Assignment(row, label, lecturers, pool, []))
        try:
            assignment.sittings = _sittings(row, clock, rooms, findings) if table.has(*WHEN) else []
        except ValueError as error:
            assignment.time_fault = str(error)
            assignment.time_fault_in = (
                WHEN - TIMES if isinstance(error, NotADay) or not table.has(*TIMES) else TIMES
            )
    return found


def _sittings(row: Row, clock: Clock, rooms: Container[str], findings: Findings) -> list[Sitting]:
    """A day that stands beside the hours was typed for this very row, so it outranks that of its block."""
    try:
        return clock.sittings(row, rooms)
    except TwoDays as error:
        cause = gettext("%(cause)s. The day beside the time is taken")
        findings.warn(row.place(*TIMES), cause % {"cause": error})
        alone = replace(row, cells=row.cells | {M.DAY: [""]}, context=row.context | {M.DAY: ""})
        return clock.sittings(alone, rooms)


def _wanted(rows: Sequence[Row], findings: Findings) -> Iterator[Row]:
    """A row that is left out still lends its day to those below, and takes along its further lecturers."""
    dropped = None
    for row in rows:
        if row.is_left_out(findings):
            dropped = None if row.continues and not row.says(*TIMES) else row
        elif dropped and row.continues and row[M.SECTION] == dropped[M.SECTION] and not row.says(*TIMES):
            row.skip(findings, gettext("it is part of a row that you left out"))
        else:
            dropped = None
            yield row


def _lecturer_cells(row: Row) -> Sequence[str]:
    if not any(meaning in row.cells for meaning in _WHO):
        return [row.context.get(M.LECTURERS, "")]
    return row.cells[M.LECTURERS] if row.says(M.LECTURERS) else row.cells.get(M.LECTURER_CODE, ())


def _whole_rows(rows: list[Row], people: People, findings: Findings) -> list[Row]:
    kept: list[Row] = []
    above: dict[Meaning, list[str]] = {}
    context, leading = None, list(_leading(rows[0].table)) if rows else []
    last_course = max(
        (at for at, row in enumerate(rows) if _names_course(row) and not row.below_end), default=0
    )
    for at, row in enumerate(rows):
        if row.context is not context:
            above, context = {}, row.context
        previous = kept[-1] if kept and kept[-1].context is context else None
        if row.table.is_template and not _names_course(row) and row.says(M.SECTION, M.CREDITS):
            findings.error(row.place(*_NAMING), gettext("is missing"))
            continue
        _replace_dittos(row, previous)
        if previous and not row.after_gap and _wraps_name(row, previous):
            findings.warn(row.place(M.COURSE), gettext("is read as the rest of the name in the row above"))
            previous.cells[M.COURSE] = [f"{previous[M.COURSE]} {row[M.COURSE]}"]
            row.cells[M.COURSE] = [""]
        reason = _why_not(row, previous, trailing=at > last_course)
        if reason and previous and rows[at - 1] is previous and _is_next_period(row, kept):
            findings.warn(row.place(), gettext("names no course, and is read as part of the row above"))
            reason = ""
            row.cells |= {M.ROOM: previous.cells[M.ROOM]} if M.ROOM in row.cells else {}
        above |= {meaning: row.cells[meaning] for meaning in leading if row.says(meaning)}
        if reason:
            row.skip(findings, reason)
            if entry := row.key_entry:
                people.add_code(*entry)
            continue
        if previous and not _names_course(row):
            _continue(row, previous)
            if row.after_gap and len(row.filled) == 1:
                findings.warn(row.place(), gettext("names no course, and is read as part of the row above"))
        elif previous and not row.says(M.CODE) and row[M.COURSE] == previous[M.COURSE]:
            row.cells |= {one: previous.cells[one] for one in (M.CODE, M.SUBJECT) if one in previous.cells}
        _fill_leading(row, above)
        if called_off := next((cell for cell in row.filled if cell.casefold() in _CALLED_OFF), None):
            cause = gettext('says "%(word)s", and is read all the same. Delete it if it is not taught')
            findings.warn(row.place(), cause % {"word": called_off})
        kept.append(row)
    return kept


def _names_course(row: Row) -> bool:
    return not all(is_blank(row[meaning]) for meaning in _NAMING)


def _wraps_name(row: Row, previous: Row) -> bool:
    """A long name runs on in the next row, beside the second lecturer and with nothing else of its own."""
    if len(row.filled) != 2 or not (row.says(M.COURSE) and row.says(M.LECTURERS)) or previous.continues:
        return False
    full = previous.says(M.CODE) and previous.says(M.CREDITS) and row[M.COURSE] != previous[M.COURSE]
    return full and not row.table.is_template and not _before_course(row.table, M.LECTURERS)


def _before_course(table: Table, *meanings: Meaning) -> bool:
    first = table.first(*meanings)
    return first is not None and first < (table.first(*_NAMING) or 0)


def _leading(table: Table) -> Iterator[Meaning]:
    """The columns by which the table is arranged, whose value is often written only once for many rows."""
    arranging = (M.DAY, *TIMES, M.SEMESTER, M.PROGRAMME, M.STREAM, M.SECTION, M.SUBJECT)
    return (meaning for meaning in arranging if meaning in table.indexes and _before_course(table, meaning))


def _fill_leading(row: Row, above: dict[Meaning, list[str]]) -> None:
    new_day, timed = row.says(M.DAY), row.says(*TIMES)
    for meaning, cells in above.items():
        if row.says(meaning):
            continue
        # A thesis at the foot of the list has no time and no room, and does not take those above it.
        if meaning is M.DAY and not timed and not row.says(M.ROOM):
            continue
        if meaning in TIMES and (new_day or timed or not row.says(M.ROOM)):
            continue
        row.cells[meaning] = cells


def _replace_dittos(row: Row, previous: Row | None) -> None:
    for meaning, cells in row.cells.items():
        # In capitals, "SDA" is a course or someone's initials.
        if previous and cells[0] in _DITTO:
            row.cells[meaning] = previous.cells[meaning]


def _why_not(row: Row, previous: Row | None, *, trailing: bool) -> str:
    table = row.table
    if row.below_end:
        return gettext("it stands below the table")
    if _names_course(row):
        if row.key_entry and not row.says(M.CREDITS, M.SECTION, *_WHO, *WHEN) and table.has(M.CREDITS):
            return gettext("a key to abbreviations")
        return "" if len(set(row.filled)) > 1 or table.is_template else gettext("a heading or a note")
    if previous is None or table.is_template or not any(map(fold, row.filled)):
        return gettext("it names no course")
    if trailing and len(set(row.filled)) == 1 and len(row[M.SECTION].split()) > 2:
        return gettext("a note or a signature")
    if (row.says(M.SECTION) and row.says(*_WHO, *TIMES, M.SIZE)) or row[M.SECTION] not in (
        "",
        previous[M.SECTION],
    ):
        return ""
    if row.says(M.ONE_SECTION):
        return ""
    if row.says(*_WHO) and _before_course(table, *_WHO) and not row.says(M.CREDITS, M.SECTION, *WHEN):
        return gettext(
            "it names no course"
        )  # in a list by lecturer, someone who teaches nothing, or a heading
    if len(row.filled) == 1 and _stands_under_name(row, previous):
        return gettext("it names no course")
    if row.says(*_WHO):
        signed = row.signs or (trailing and row.after_gap and not previous.after_gap and not row.says(*WHEN))
        return gettext("a name apart from the table, such as a signature") if signed else ""
    if row.says(*TIMES) and not _before_course(table, M.DAY, *TIMES):
        return ""
    return gettext("it names no course")


def _stands_under_name(row: Row, named: Row) -> bool:
    """Not so in a table that knows all its lecturers only by their numbers."""
    this, that = (_UNDER_A_NAME.fullmatch(fold(one[M.LECTURERS])) for one in (row, named))
    return bool(this and not that)


def _is_next_period(row: Row, kept: Sequence[Row]) -> bool:
    """With a row for each period, a course may stand only in its first, and take one for each credit."""
    previous = kept[-1]
    if row.below_end or not row.says(M.TIME) or row.says(*_NAMING, *_WHO):
        return False
    if any(row[meaning] not in ("", previous[meaning]) for meaning in (M.DAY, M.ROOM)):
        return False
    try:
        credits = read_credits(previous[M.CREDITS]).amount
        ((_, hours),) = read_when("", previous[M.TIME], {}, numbered=False)
    except ValueError:
        return False
    taken = 1 + sum(1 for _ in takewhile(lambda one: one.continues, reversed(kept[-10:])))
    return hours is not None and hours.end - hours.start <= 60 and taken < credits


def _continue(row: Row, previous: Row) -> None:
    """A row with no course adds a section, a lecturer or a meeting to the course above."""
    row.continues = True
    taken = [*_OF_THE_COURSE, M.SECTION]
    if row.says(*TIMES) and not row.says(M.SECTION):
        taken.append(M.DAY)
    if row.says(*WHEN) and row[M.SECTION] in ("", previous[M.SECTION]) and not row.says(*_WHO):
        taken += _WHO
    for meaning in taken:
        if meaning in row.cells and not row.says(meaning):
            row.cells[meaning] = previous.cells[meaning]


def _taught_from_above(table: Table, findings: Findings, *, likely: bool) -> bool:
    text = gettext("Some rows have no lecturer in %(place)s. Who teaches them?")
    options = {"above": gettext("The lecturer named above them"), "nobody": gettext("Nobody yet")}
    place, assumed = {"place": table.place(None, M.LECTURERS)}, "above" if likely else "nobody"
    return findings.ask(f"blank-lecturers-{table.shape}", text % place, options, assumed) == "above"


def _fill_sections(rows: Sequence[Row], table: Table, findings: Findings) -> None:
    """A lecturer who stands left of a course's sections may be named only beside the first."""
    lecturers, section = table.first(M.LECTURERS), table.first(M.SECTION)
    if lecturers is None or section is None or lecturers > section or _before_course(table, M.LECTURERS):
        return
    for previous, row in pairwise(rows):
        blank = row.continues and not row.says(*_WHO) and previous.says(M.LECTURERS)
        if blank and _taught_from_above(table, findings, likely=True):
            row.cells |= {one: previous.cells[one] for one in _WHO if one in row.cells}


def _fill_lecturers(rows: Sequence[Row], table: Table, findings: Findings) -> None:
    """In a list by lecturer, each name may stand only beside the first of their courses."""
    if table.is_template or not _before_course(table, M.LECTURERS):
        return
    for row in rows[1:]:
        if _stands_under_name(row, rows[0]):
            row.cells[M.LECTURERS] = [""]
    named = [squeeze(row[M.LECTURERS]) for row in rows if row.says(M.LECTURERS)]
    blank = [row for row in rows if _names_course(row) and not row.says(M.LECTURERS)]
    if not blank or not rows[0].says(M.LECTURERS):
        return
    if _taught_from_above(table, findings, likely=len(set(named)) == len(named)):
        for previous, row in pairwise(rows):
            if not row.says(M.LECTURERS):
                row.cells |= {
                    one: previous.cells[one] for one in _WHO if one in row.cells and not row.says(one)
                }
