"""Tables of when lecturers, rooms and groups are free: a row for each time, or a column for each day."""

from collections.abc import Iterator

from scheduler.formats.spreadsheets.columns import TIMES, WHEN
from scheduler.formats.spreadsheets.contents import Mark, Reader
from scheduler.formats.spreadsheets.headings import WEEKDAYS, Meaning
from scheduler.formats.spreadsheets.meetings import Clock
from scheduler.formats.spreadsheets.people import is_nobody
from scheduler.formats.spreadsheets.rows import Row, data_rows
from scheduler.formats.spreadsheets.tables import Table
from scheduler.formats.spreadsheets.times import When
from scheduler.formats.spreadsheets.values import read_name
from scheduler.formats.spreadsheets.words import excerpt, is_blank, phrases, squeeze
from scheduler.language import gettext

M = Meaning
LEVELS = {
    "unavailable": """unavailable, not available, cannot, busy, no, n, tidak, tidak bisa, tidak bersedia,
        tidak tersedia, berhalangan, sibuk, no disponible, ocupado, indisponivel, nao""",
    "avoided": """rather not, avoid, avoided, if needed, hindari, sebaiknya tidak, kurang bersedia, evitar,
        prefiere no""",
    "preferred": "preferred, prefer, prefers, diutamakan, disukai, preferido, preferida, preferencial",
    "available": """available, free, can, yes, y, ok, fine, ya, bisa, bersedia, tersedia, disponible, si,
        disponivel, sim""",
}
_LEVEL_OF = {phrase: level for level, words in LEVELS.items() for phrase in phrases(words)}
_TICKS = ("x", "v", "1", "✓", "✔", "√", "☑")
_WHOSE = {M.LECTURERS: "lecturers", M.ROOM: "rooms", M.GROUPS: "groups"}


def read_availability(table: Table, reader: Reader) -> None:
    findings = reader.findings
    rows = list(data_rows(table, findings))
    clock = Clock(table, rows, findings, loose=True)
    owner: tuple[str, str] | None = None
    day: list[str] = []
    for row in rows:
        if row.is_left_out(findings):
            owner = None if row.says(*_WHOSE) else owner  # the rows under it are not the earlier person's
            continue
        if row.below_end or not (row.says(*WHEN, M.STATUS) and (owner or row.says(*_WHOSE))):
            row.skip(findings, gettext("it names no times, or nobody"))
            continue
        if row.says(*_WHOSE):
            owner = _owner(row, reader)
        elif M.DAY in row.cells and not row.says(M.DAY) and row.says(*TIMES):
            row.cells[M.DAY] = day
        day = row.cells.get(M.DAY, [])
        if owner and not row.is_left_out(findings):
            reader.contents.marks.setdefault(owner, []).extend(_marks(row, clock, reader))


def _owner(row: Row, reader: Reader) -> tuple[str, str] | None:
    meaning = next(meaning for meaning in _WHOSE if row.says(meaning))
    spelling = row.read(meaning, read_name, reader.findings.error)
    if not spelling or (meaning is M.LECTURERS and spelling not in reader.people and is_nobody(spelling)):
        row.skip(reader.findings, gettext("it names nobody"))
        return None
    if meaning is M.LECTURERS and ";" in spelling:
        reader.findings.error(row.place(meaning), gettext("give each lecturer a row of their own"))
        return None
    names = {M.LECTURERS: reader.people, M.ROOM: reader.rooms, M.GROUPS: reader.groups}[meaning]
    getattr(reader.contents, _WHOSE[meaning]).setdefault(name := names.name_of(spelling), {})
    return _WHOSE[meaning], name


def _marks(row: Row, clock: Clock, reader: Reader) -> Iterator[Mark]:
    stated = row.read(M.STATUS, _read_level, reader.findings.error)
    if row.says(M.STATUS) and stated is None:
        return
    by_day = [meaning for meaning in WEEKDAYS if meaning in row.cells]
    for meaning in by_day or [M.DAY]:
        cell, level = row[meaning], stated
        try:
            if not by_day:
                whens = clock.listed(row) if row.says(*WHEN) else [When(None, None)]
            elif is_blank(cell) or cell == "0":
                continue
            elif squeeze(cell) in _LEVEL_OF or cell.casefold() in _TICKS:
                level = _LEVEL_OF.get(squeeze(cell), stated)
                whens = [When(WEEKDAYS[meaning], when.hours) for when in clock.listed(row)]
                whens = whens or [When(WEEKDAYS[meaning], None)]
            else:
                whens = clock.read(WEEKDAYS[meaning].english, cell)
        except ValueError as error:
            reader.findings.error(row.place(*([meaning] if by_day else WHEN)), str(error))
            continue
        if level := level or _ask_level(row.table, reader):
            yield from (Mark(row, when, level) for when in whens)


def _read_level(cell: str) -> str:
    if squeeze(cell) not in _LEVEL_OF:
        cause = gettext('"%(value)s" is not one of: unavailable, rather not, preferred, available')
        raise ValueError(cause % {"value": excerpt(cell)})
    return _LEVEL_OF[squeeze(cell)]


def _ask_level(table: Table, reader: Reader) -> str | None:
    text = gettext("What are the times in %(place)s?") % {"place": table.place(None, *WHEN)}
    options = {
        "available": gettext("The only times when they can teach"),
        "unavailable": gettext("Times when they cannot teach"),
        "preferred": gettext("Times that they prefer"),
        "avoided": gettext("Times that they would rather avoid"),
    }
    return reader.findings.ask(f"times-{table.shape}-{squeeze(table.sheet.name)}", text, options, None)
