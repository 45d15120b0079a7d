"""`jadwal read`."""

import argparse
import csv
import io
import sys
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from scheduler.cli.files import naming
from scheduler.cli.findings import add_choice_options, choices_of, print_findings
from scheduler.cli.output import VALID
from scheduler.errors import InputError
from scheduler.fields import SectionKey
from scheduler.formats.own_csv import escaped
from scheduler.formats.text import read_bytes
from scheduler.language import number
from scheduler.week import clock, time_at

if TYPE_CHECKING:
    from scheduler.formats.spreadsheets.contents import Contents
    from scheduler.formats.spreadsheets.importing import Imported

_COLUMNS = ("course", "section", "credits", "lecturers", "day", "start", "end", "room")


def add_parser(commands: Any) -> argparse.ArgumentParser:
    summary = "print the sections in a spreadsheet as CSV"
    parser: argparse.ArgumentParser = commands.add_parser("read", help=summary, description=summary)
    parser.add_argument(
        "file", metavar="SPREADSHEET", type=Path, help="an .xlsx, .xls, .ods, CSV or TSV file"
    )
    parser.add_argument(
        "--meetings", action="store_true", help="print a row for each meeting, with its day, hours and room"
    )
    add_choice_options(parser)
    return parser


def run(arguments: argparse.Namespace) -> int:
    from scheduler.formats.spreadsheets.importing import import_spreadsheet  # slow to load
    from scheduler.formats.spreadsheets.reading import read_spreadsheet

    path, choices = arguments.file, choices_of(arguments)
    with naming(path):
        content = read_bytes(path)
        reading = read_spreadsheet(content, path.name, choices=choices)
        contents, findings = reading.contents, reading.findings
        if arguments.meetings:
            imported = import_spreadsheet(content, path.name, choices=choices)
            findings, rows = imported.findings, _meeting_rows(contents, imported)
        else:
            rows = (_section_cells(key, contents) for key in contents.sections)
        if not contents.sections and not findings.errors:
            counts = f"lecturers: {len(contents.lecturers)}, rooms: {len(contents.rooms)}"
            findings.warn("", f"no table of teaching was found ({counts})")
        print_findings(path, findings)
        if contents.sections or not findings.errors:
            _print_rows(_COLUMNS if arguments.meetings else _COLUMNS[:4], rows)
        if findings.errors:
            raise InputError(findings.errors)
    return VALID


def _section_cells(key: SectionKey, contents: "Contents") -> tuple[str, ...]:
    fields = contents.sections[key]
    credits = number(amount) if isinstance(amount := fields.get("credits"), float) else ""
    return (*key, credits, "; ".join(fields.get("lecturers", ())))


def _meeting_rows(contents: "Contents", imported: "Imported") -> Iterator[tuple[str, ...]]:
    """Each name of a joint class keeps the credits and lecturers that the file gives it."""
    timetable, week = imported.timetable, imported.problem.week
    listed = {key: section for section in imported.problem.sections for key in section.keys}
    for key in contents.sections:
        cells = _section_cells(key, contents)
        meetings = timetable.meetings_of(listed[key]) if timetable and key in listed else []
        for meeting in meetings:
            day, start, end = week.interval(meeting)
            yield *cells, day.english, clock(time_at(start)), clock(time_at(end)), meeting.room or ""
        if not meetings:
            yield *cells, "", "", "", ""


def _print_rows(columns: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8")  # Windows would give a pipe its code page
    writer = csv.writer(sys.stdout, lineterminator="\n")
    writer.writerow(columns)
    writer.writerows(map(escaped, row) for row in rows)
