"""Finds the tables on a sheet: their header rows, their columns and their kind."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice, pairwise

from scheduler.formats.own_csv import TIMETABLE_COLUMNS
from scheduler.formats.spreadsheets.columns import (
    REPEATABLE,
    TEMPLATE,
    WHEN,
    Column,
    Kind,
    is_read,
    kind_of,
    settle,
)
from scheduler.formats.spreadsheets.combined import find_combined
from scheduler.formats.spreadsheets.days import named_day
from scheduler.formats.spreadsheets.findings import Findings
from scheduler.formats.spreadsheets.headings import (
    Meaning,
    exact_meaning,
    is_subheading,
    recognise,
    recognise_pair,
    section_in,
)
from scheduler.formats.spreadsheets.hints import take_hints, unread_lecturers
from scheduler.formats.spreadsheets.sheets import Sheet, column_letter
from scheduler.formats.spreadsheets.words import digest, excerpt, flat, fold, squeeze
from scheduler.language import gettext

SEARCHED_ROWS = 60  # for a first header in unusual words; one in usual words is found anywhere
SAMPLED_ROWS = 200

_DATUM = re.compile(r"[\d.,:+\s–-]*\d")
_PART_OF_SPAN = re.compile(r"[-–\d:. ]+|s[/.]d\.?", re.IGNORECASE)
_SPAN = re.compile(r"\d\d?[:.]\d\d ?\S{1,3} ?\d\d?[:.]\d\d")


@dataclass
class Table:
    sheet: Sheet
    header: Sequence[int]  # the numbers of its header rows; none when the first row is data
    columns: list[Column]
    body: Sequence[int]
    above: Sequence[int]  # titles
    kind: Kind | None = None
    is_grid: bool = False
    alone: bool = True  # no other table stands beside it

    @cached_property
    def indexes(self) -> dict[Meaning, list[int]]:
        found: dict[Meaning, list[int]] = {}
        for column in self.columns:
            for meaning in column.meanings:
                if meaning is not Meaning.IGNORED:
                    found.setdefault(meaning, []).append(column.index)
        return found

    @cached_property
    def shape(self) -> str:
        """The same for every table with these headings."""
        return digest(*(f"{column.index}{squeeze(column.heading)}" for column in self.columns))

    @cached_property
    def header_words(self) -> list[str]:
        return [fold(cell[:200]) for number in self.header[:1] for cell in self.sheet.rows[number] if cell]

    @cached_property
    def is_template(self) -> bool:
        """Its cells were written by Jadwal or to its instructions, and mean just what they say."""
        headings = {squeeze(column.heading) for column in self.columns}
        if headings == set(TIMETABLE_COLUMNS):
            return True
        meanings = {exact_meaning(column.heading) for column in self.columns}  # in whichever language
        return bool(self.kind and meanings >= set(TEMPLATE[self.kind]))

    def has(self, *meanings: Meaning) -> bool:
        return any(meaning in self.indexes for meaning in meanings)

    def first(self, *meanings: Meaning) -> int | None:
        return min((self.indexes[one][0] for one in meanings if one in self.indexes), default=None)

    def heading(self, index: int | None) -> str:
        return next((excerpt(column.heading, 40) for column in self.columns if column.index == index), "")

    def place(self, row: int | None = None, *meanings: Meaning) -> str:
        index = self.first(*meanings)
        return self.sheet.place(row, index, self.heading(index))


def header_key(sheet: Sheet) -> str:
    """The answer under this key is a header's row number, 0 for no header, or "skip" for the whole sheet."""
    return f"header-{digest(sheet.identity)}" if sheet.identity else "header"


def find_tables(sheet: Sheet, findings: Findings) -> list[Table]:
    """At least one table, whose kind is None if its columns could not be understood."""
    numbers = list(sheet.rows)
    told = findings.choices.answers.get(header_key(sheet), "")
    headers = list(_headers(sheet, numbers))
    if told == "0":
        headers = [[]]
    elif told.isdecimal() and len(told) < 9 and int(told) in sheet.rows:
        own = _header_from(sheet, numbers, numbers.index(int(told)))
        headers = [own, *(header for header in headers if header[0] > own[-1])]
    elif not headers:
        headers = [_likeliest_header(sheet, numbers)]
    position = {number: at for at, number in enumerate(numbers)}
    starts = [position[header[0]] if header else 0 for header in headers]
    tables: list[Table] = []
    for header, (start, stop) in zip(headers, pairwise([*starts, len(numbers)]), strict=True):
        body = numbers[start + len(header) : stop]
        above = numbers[:start] if not tables else _titles_before(sheet, numbers, start)
        for columns in (blocks := _side_by_side(_columns(sheet, header, body))):
            table = Table(sheet, header, columns, body, above, alone=len(blocks) == 1)
            _interpret(table, findings)
            tables.append(table)
    return tables


def _titles_before(sheet: Sheet, numbers: list[int], start: int) -> list[int]:
    titles: list[int] = []
    for number in reversed(numbers[max(start - 6, 0) : start]):
        if sum(map(bool, sheet.rows[number])) > 3:
            break
        titles.insert(0, number)
    return titles


def _headers(sheet: Sheet, numbers: list[int]) -> Iterator[list[int]]:
    last = 0
    for at, number in enumerate(numbers):
        cells = [cell for cell in sheet.rows[number] if cell]
        if number <= last or len(cells) < 2:
            continue
        if last or at >= SEARCHED_ROWS:
            # Among data, "Dosen Alfa" and "Ruang 2" must not pass for headings.
            if any(map(_DATUM.fullmatch, cells)):
                continue
            exact = {exact_meaning(cell) for cell in cells} - {None, Meaning.IGNORED}
            if len(exact) < 2 or 3 * len(exact) < len(set(cells)):
                continue
        header = _header_from(sheet, numbers, at)
        if _is_header(sheet, header, numbers[at + len(header) : at + 20]):
            last = header[-1]
            yield header


def _is_header(sheet: Sheet, header: list[int], below: list[int]) -> bool:
    cells = [cell for cell in sheet.rows[header[0]] if cell]
    if not any(map(exact_meaning, cells)) and (any(map(_DATUM.fullmatch, cells)) or len(cells) < 3):
        return False
    # "Dosen: | Budi | Mata kuliah: | Kalkulus" is a form's heading, and not a table's.
    if sum(cell.endswith(":") or cell.startswith(":") for cell in cells) * 3 >= len(cells):
        return False
    columns = _columns(sheet, header, below)
    known = [column for column in columns if column.meaning is not Meaning.IGNORED]
    find_combined(columns)
    settle(columns, sheet.name)
    meanings = {meaning for column in columns for meaning in column.meanings} - {Meaning.IGNORED}
    understood = sum(recognise(cell) is not None for cell in cells)
    enough = len(meanings) > 2 or 2 * understood > len(cells) or (len(meanings) == 2 and len(cells) < 9)
    data = sum(bool(_DATUM.fullmatch(cell)) for cell in cells)
    return enough and data < len(known) - 1 + (not data) and kind_of(meanings) is not None


def _header_from(sheet: Sheet, numbers: list[int], at: int) -> list[int]:
    first, *below = (sheet.rows[number] for number in numbers[at : at + 3])
    if not below or not _goes_on(first, below[0]):
        return [numbers[at]]
    third = len(below) > 1 and _goes_on(*below) and not any(map(_DATUM.fullmatch, below[1]))
    return numbers[at : at + 2 + third]


def _goes_on(upper: list[str], lower: list[str]) -> bool:
    """A header goes on in the next row if that has only words of headings, and gaps or repeats."""
    pairs = [(top, lower[i] if i < len(lower) else "") for i, top in enumerate(upper)]
    own = [cell for i, cell in enumerate(lower) if cell and (i >= len(upper) or cell != upper[i])]
    shared = any(top and bottom in ("", top) for top, bottom in pairs)
    grouped = any(bottom and not top for top, bottom in pairs) or len(lower) > len(upper)
    wordy = sum(map(is_subheading, own))
    named = len(own) > 1 or any(map(exact_meaning, own))
    numeric = any(_DATUM.fullmatch(cell) and not is_subheading(cell) for cell in own)
    return named and not numeric and 4 * wordy >= 3 * len(own) and (shared or grouped)


def _likeliest_header(sheet: Sheet, numbers: list[int]) -> list[int]:
    rows = {number: [cell for cell in sheet.rows[number] if cell] for number in numbers[:SEARCHED_ROWS]}
    widest = max(map(len, rows.values()))
    number = next(number for number, cells in rows.items() if 3 * len(cells) >= 2 * widest)
    return [] if any(map(_DATUM.fullmatch, rows[number])) else [number]


def _columns(sheet: Sheet, header: Sequence[int], body: Sequence[int]) -> list[Column]:
    sampled = [sheet.rows[number] for number in body[:SAMPLED_ROWS]]
    width = max(map(len, [*(sheet.rows[number] for number in header), *sampled]), default=0)
    lines = _spread(sheet, header, width)
    columns = []
    for index in range(width):
        # Of three headings one above another, the lower two say the most.
        top, bottom, *_ = *list(dict.fromkeys(line[index] for line in lines if line[index]))[-2:], "", ""
        heading = flat(top if bottom in ("", top) else f"{top} {bottom}".strip())
        samples = [row[index] for row in sampled if index < len(row) and row[index]]
        if heading or samples:
            columns.append(Column(index, heading, recognise_pair(top, bottom) or Meaning.IGNORED, samples))
    for before, column in pairwise(columns):
        # One heading over a start and an end, which was merged before the sheet was saved as text.
        follows = not column.heading and column.index == before.index + 1
        if follows and before.meaning is Meaning.TIME and all(map(_PART_OF_SPAN.fullmatch, column.samples)):
            column.meaning = Meaning.TIME
    return columns


def _spread(sheet: Sheet, header: Sequence[int], width: int) -> list[list[str]]:
    """The header's rows, with a merged heading in each column that it stands over."""
    lines = [[*sheet.rows[number], *[""] * (width - len(sheet.rows[number]))] for number in header]
    lower = [""] * width
    for number, upper in reversed(list(zip(header, lines, strict=True))):
        for index in range(width if number != header[-1] or len(header) == 1 else 0):
            for covered in range(index + 1, min(sheet.spans.get((number, index), 0) + 1, width)):
                upper[covered] = upper[index]
            # Saved as text, a merged heading keeps only its first cell.
            if index and lower[index] and lower[index - 1] and not upper[index] and not sheet.spans:
                upper[index] = upper[index - 1]
        lower = upper
    return lines


def _side_by_side(columns: list[Column]) -> list[list[Column]]:
    """Divides tables that share a header row: one for each semester, or a key to the lecturers' codes."""
    names = [column for column in columns if column.meaning is Meaning.COURSE]
    repeats = [at for at, column in enumerate(columns) if names and column.heading == names[0].heading]
    headed = [
        at for at, one in enumerate(columns) if one.meaning is Meaning.COURSE and _is_one_of_several(one)
    ]
    repeats = headed if len(headed) > 1 else repeats
    if len(repeats) > 1 and repeats[1] - repeats[0] > 1:
        lead = 0
        while lead < repeats[0] and lead + 1 < repeats[1] - repeats[0]:
            one, other = (columns[at - lead - 1] for at in repeats[:2])
            if one.meaning is not other.meaning:
                break
            lead += 1
        starts = [max(at - lead, 0) for at in repeats]
        shared = columns[: starts[0]]
        return [[*map(replace, shared), *columns[a:b]] for a, b in pairwise([*starts, len(columns)])]
    for at, (before, column) in enumerate(pairwise(columns), 1):
        if column.index > before.index + 1:
            left, right = ({one.meaning for one in side} for side in (columns[:at], columns[at:]))
            people = {Meaning.LECTURERS, Meaning.LECTURER_CODE}
            coded = right & {Meaning.CODE, Meaning.LECTURER_CODE} and right & {
                Meaning.LECTURERS,
                Meaning.NAME,
            }
            if coded and left & people and kind_of(left) is Kind.TEACHING and not right & WHEN:
                return [columns[:at], columns[at:]]
    return [columns]


def _is_one_of_several(column: Column) -> bool:
    """A day, a class or a semester stands over it."""
    first = column.heading.partition(" ")[0]
    staged = re.match(r"(semester|semestre|smt) (\d|[ivx]+) ", fold(column.heading))
    return bool(named_day(first) is not None or section_in(column.heading) or staged)


def _interpret(table: Table, findings: Findings) -> None:
    chosen = findings.choices.columns
    for column in table.columns:
        column.key = f"{table.shape}-{column.letter}"
        meaning = chosen.get(column.key) or chosen.get(column.letter)
        if meaning in list(Meaning):
            column.meaning, column.chosen = Meaning(meaning), True
    titles = (cell for number in table.above[-3:] for cell in table.sheet.rows[number])
    find_combined(table.columns)
    take_hints(table.columns)
    doubtful = settle(table.columns, " ".join([table.sheet.name, *titles])[:300])
    meanings = [meaning for column in table.columns for meaning in column.meanings]
    table.kind = kind_of(meanings)
    told = any(column.chosen for column in table.columns)
    table.is_grid = table.kind is None and not told and _looks_like_grid(table)
    if table.kind is None:
        return
    for column in table.columns:
        if not is_read(column.meaning, table.kind):
            column.meaning = Meaning.IGNORED
    for column, cause in unread_lecturers(table.columns) if table.kind is Kind.TEACHING else ():
        findings.warn(table.sheet.place(None, column.index, column.heading), cause)
    for column in doubtful:
        cause = gettext("is not read, because another column seems to say the same thing")
        findings.warn(table.sheet.place(None, column.index, column.heading), cause)
    for meaning, indexes in table.indexes.items():
        if len(indexes) > 1 and meaning not in REPEATABLE:
            cause = gettext('columns %(one)s and %(other)s cannot both be "%(meaning)s"')
            words = dict(zip(("one", "other"), map(column_letter, indexes), strict=False))
            findings.error(table.sheet.place(), cause % {**words, "meaning": meaning.label})


def _looks_like_grid(table: Table) -> bool:
    """Days or hours run along the top, or down the side of columns that are rooms or classes."""
    for row in islice(table.sheet.rows.values(), SEARCHED_ROWS):
        days = {named_day(cell) for cell in row} - {None}
        if len(days) > 2 or sum(bool(_SPAN.fullmatch(cell)) for cell in row) > 2:
            return True
    meanings = {column.meaning for column in table.columns}
    listed = meanings & {Meaning.LECTURERS, Meaning.CREDITS, Meaning.CODE, Meaning.COURSE}
    return bool(table.header and meanings & WHEN and not listed and len(table.columns) > 2)
