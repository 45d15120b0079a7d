"""Tables with one row for each lecturer, room or student group."""

import re
from collections.abc import Callable, Iterator, Mapping
from typing import Any

from scheduler.formats.spreadsheets import values
from scheduler.formats.spreadsheets.contents import Fields, Reader
from scheduler.formats.spreadsheets.headings import Meaning
from scheduler.formats.spreadsheets.namesakes import told_apart
from scheduler.formats.spreadsheets.people import is_nobody
from scheduler.formats.spreadsheets.rows import Row, data_rows
from scheduler.formats.spreadsheets.spellings import Spellings
from scheduler.formats.spreadsheets.tables import Table
from scheduler.formats.spreadsheets.words import is_blank
from scheduler.language import gettext

M = Meaning
Readers = Mapping[Meaning, tuple[str, Callable[[str], Any]]]

_LECTURER: Readers = {
    M.EMAIL: ("email", values.read_email),
    M.MIN_LOAD: ("min_load", values.read_amount),
    M.MAX_LOAD: ("max_load", values.read_amount),
}
_ROOM: Readers = {M.ROOM_TYPE: ("type", values.read_name), M.SEATS: ("seats", values.read_count)}
_GROUP: Readers = {M.YEAR: ("year", values.read_year), M.SIZE: ("size", values.read_count)}


def read_lecturers(table: Table, reader: Reader) -> None:
    people, listed = reader.people, reader.contents.lecturers
    for row, spelling in _named_rows(table, M.LECTURERS, people, reader):
        if spelling not in people and not table.is_template:
            spelling = re.sub(r"^\d+[.)] ?", "", spelling)
            if is_nobody(spelling):
                row.skip(reader.findings, gettext("it names nobody"))
                continue
        if ";" in spelling:
            cause = gettext("a name may not contain a semicolon, which stands between lecturers")
            reader.findings.error(row.place(M.LECTURERS), cause)
            continue
        fields = _fields(row, _LECTURER, reader)
        if "email" in fields:
            fields["email"] = fields["email"] or ""
        # Two rows of a list of staff are two people, however alike their names.
        people.may_match = lambda spelling, name: name not in listed
        (spelling,) = told_apart([spelling], row, people)
        name = _name(spelling, people, table, listed)
        _keep(listed, name, fields, row, M.LECTURERS, reader)
        for code in row.cells.get(M.LECTURER_CODE, ()):
            if not is_blank(code):
                people.add_code(code, name)
    people.may_match = lambda spelling, name: True


def read_rooms(table: Table, reader: Reader) -> None:
    rooms = reader.contents.rooms
    for row, spelling in _named_rows(table, M.ROOM, reader.rooms, reader):
        literal = table.is_template or spelling in reader.rooms
        venue = values.Venue(spelling) if literal else values.read_venue(spelling)
        if venue.name is None:
            row.skip(reader.findings, gettext("it names no room"))
            continue
        fields = _fields(row, _ROOM, reader)
        if venue.seats and not fields.get("seats"):
            fields["seats"] = venue.seats
        _keep(rooms, _name(venue.name, reader.rooms, table, rooms), fields, row, M.ROOM, reader)


def read_groups(table: Table, reader: Reader) -> None:
    groups, parents = reader.contents.groups, {}
    for row, spelling in _named_rows(table, M.GROUPS, reader.groups, reader):
        name = _name(spelling, reader.groups, table, groups)
        _keep(groups, name, _fields(row, _GROUP, reader), row, M.GROUPS, reader)
        if table.has(M.PARENT):
            parents[name] = row.read(M.PARENT, values.read_name, reader.findings.error)
    for name, parent in parents.items():
        groups[name]["parent"] = reader.group(parent) if parent else None


def _name(spelling: str, names: Spellings, table: Table, listed: Mapping[str, Fields]) -> str:
    if table.is_template and spelling not in names and names.find(spelling) in listed:
        return names.add(spelling)  # an export may well hold both "D.6" and "D 6"
    return names.name_of(spelling)


def _named_rows(
    table: Table, meaning: Meaning, known: Spellings, reader: Reader
) -> Iterator[tuple[Row, str]]:
    rows = list(data_rows(table, reader.findings))
    # Where rows are usually full, one with a single cell is a heading between them.
    full = not table.is_template and 4 * sum(len(row.filled) > 2 for row in rows) > 3 * len(rows)
    for row in rows:
        if row.is_left_out(reader.findings):
            continue
        if row.below_end:
            row.skip(reader.findings, gettext("it stands below the table"))
        elif is_blank(row[meaning]):
            row.skip(reader.findings, gettext("it has no name"))
        elif full and len(row.filled) == 1 and row[meaning] not in known:
            row.skip(reader.findings, gettext("a heading or a note"))
        elif name := row.read(meaning, values.read_name, reader.findings.error):
            yield row, name


def _fields(row: Row, readers: Readers, reader: Reader) -> Fields:
    fields = {
        name: row.read(meaning, read, reader.findings.error)
        for meaning, (name, read) in readers.items()
        if meaning in row.cells
    }
    if M.PROGRAMME in row.cells:
        fields["programme"] = reader.programme(row)
    if M.TAGS in row.cells:
        fields["tags"] = reader.listed(row, M.TAGS)
    return fields


def _keep(
    records: dict[str, Fields], name: str, fields: Fields, row: Row, named: Meaning, reader: Reader
) -> None:
    kept = records.setdefault(name, {})
    for key, value in fields.items():
        if kept.get(key) in (None, "", ()):
            kept[key] = value
        elif value not in (None, "", ()) and str(value).casefold() != str(kept[key]).casefold():
            cause = gettext(
                '"%(name)s" is listed twice, with "%(first)s" and with "%(second)s". '
                "Delete one row, or give them different names"
            )
            reader.findings.error(
                row.place(named), cause % {"name": name, "first": kept[key], "second": value}
            )
