"""Reads a whole file: every sheet, every table."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import PurePath

from scheduler.errors import Fault, InputError
from scheduler.formats.spreadsheets.availability import read_availability
from scheduler.formats.spreadsheets.columns import WHEN, Kind
from scheduler.formats.spreadsheets.contents import Contents, Reader
from scheduler.formats.spreadsheets.findings import SKIP, Choices, Findings
from scheduler.formats.spreadsheets.headings import Meaning
from scheduler.formats.spreadsheets.lists import read_groups, read_lecturers, read_rooms
from scheduler.formats.spreadsheets.opening import open_sheets
from scheduler.formats.spreadsheets.tables import Table, find_tables, header_key
from scheduler.formats.spreadsheets.teaching import read_teaching
from scheduler.formats.spreadsheets.words import excerpt
from scheduler.language import gettext
from scheduler.problem import Problem

GUIDE_SHEETS = ("Guide", "Panduan")  # the template's, in each language that it is written in
OFFERING = (Meaning.SECTION, Meaning.ONE_SECTION, Meaning.LECTURERS, Meaning.LECTURER_CODE, *WHEN)


@dataclass(frozen=True)
class Reading:
    tables: list[Table]  # also those that were not understood or are left out
    reader: Reader

    @property
    def contents(self) -> Contents:
        return self.reader.contents

    @property
    def findings(self) -> Findings:
        return self.reader.findings


def read_spreadsheet(
    content: bytes, name: str = "", *, term: Problem | None = None, choices: Choices | None = None
) -> Reading:
    """Names are matched to those of `term`. Raises InputError only for a file that cannot be opened."""
    return read_spreadsheets([(content, name)], term=term, choices=choices)


def read_spreadsheets(
    files: Sequence[tuple[bytes, str]],
    *,
    term: Problem | None = None,
    choices: Choices | None = None,
    previous: Problem | None = None,
) -> Reading:
    """Several files are read as the sheets of one. Each is a programme, named after it."""
    findings = Findings(choices or Choices())
    several, reader = len(files) > 1, Reader(term, findings, previous)
    tables = [
        table for content, name in files for table in open_tables(content, name, findings, among=several)
    ]
    usable = usable_tables(tables, findings)
    # The lists come first, so that the names in them are known when they turn up in a team.
    for kind, read in (
        (Kind.LECTURERS, read_lecturers),
        (Kind.ROOMS, read_rooms),
        (Kind.GROUPS, read_groups),
    ):
        for table in usable:
            if table.kind is kind:
                read(table, reader)
    read_teaching((table for table in usable if table.kind is Kind.TEACHING), reader)
    for table in usable:
        if table.kind is Kind.AVAILABILITY:
            read_availability(table, reader)
    found = reader.contents
    if not (found.sections or found.lecturers or found.rooms or found.groups or findings.errors):
        findings.error("", gettext("the file has a header, and no rows under it that can be read"))
    return Reading(tables, reader)


def open_tables(content: bytes, name: str, findings: Findings, *, among: bool = False) -> list[Table]:
    """A file `among` others has its name in every place."""
    try:
        sheets = open_sheets(content, name, findings)
    except InputError as error:
        if not among:
            raise
        raise InputError(Fault(name, str(fault)) for fault in error.faults) from None
    for sheet in sheets:
        sheet.alone = len(sheets) == 1 and not among
    for sheet in sheets if among else ():
        sheet.file, sheet.programme = name, PurePath(name).stem.replace("_", " ").title()[:100]
    tables = [table for sheet in sheets for table in find_tables(sheet, findings)]
    if any(table.is_template for table in tables):
        return [table for table in tables if table.sheet.name not in GUIDE_SHEETS]
    return tables


def usable_tables(tables: list[Table], findings: Findings) -> list[Table]:
    """Records what is passed over. That is an error if nothing else is left."""
    usable, unusable = [], []
    for table in tables:
        if findings.choices.answers.get(header_key(table.sheet)) == SKIP:
            findings.skip(table.place(), "", gettext("you left this sheet out"))
        elif table.kind is None:
            unusable.append(Fault(table.place(), _why_unusable(table)))
        else:
            usable.append(table)
    for fault in unusable:
        (findings.warn if usable else findings.error)(fault.place, fault.cause)
    _skip_titles(usable, findings)
    return _without_catalogues(usable, findings)


def _skip_titles(tables: Iterable[Table], findings: Findings) -> None:
    seen: set[object] = set()
    for table in tables:
        sheet, first = table.sheet, table.sheet.identity not in seen
        seen.add(sheet.identity)
        if (sheet.identity, *table.header) in seen and table.header:
            continue
        seen.add((sheet.identity, *table.header))
        for number in table.above if first else table.header:
            text = excerpt(" · ".join(filter(None, sheet.rows[number])), 120)
            reason = gettext("it stands above the header") if first else gettext("another header")
            findings.skip(sheet.place(number), text, reason)


def _without_catalogues(tables: list[Table], findings: Findings) -> list[Table]:
    """A curriculum beside the teaching lists every course, whether or not it is taught this term."""
    teaching = [table for table in tables if table.kind is Kind.TEACHING]
    bare = [table for table in teaching if not table.has(*OFFERING)]
    if len(bare) == len(teaching):
        return tables
    text = gettext(
        "%(place)s lists courses with no sections, lecturers or times. Is each one taught this term?"
    )
    options = {"no": gettext("No, leave this list out"), "yes": gettext("Yes, make a section of each")}
    left_out = {
        id(table)
        for table in bare
        if findings.ask(
            f"catalogue-{table.shape}",
            text % {"place": table.place(next(iter(table.header), None))},
            options,
            "no",
        )
        == "no"
    }
    return [table for table in tables if id(table) not in left_out]


def _why_unusable(table: Table) -> str:
    if table.is_grid:
        return gettext(
            "this is a grid, a picture of the week, and not a list. Jadwal reads a list with one row for "
            "each section or meeting: copy it into the template workbook, which the Import page offers"
        )
    return gettext(
        "no header row was found. Teaching needs a column for the course, and one for its section, "
        "credits or lecturers. Say what the columns mean, or use the template"
    )
