"""A table's rows by meaning, and the rows that are not data: titles, totals, notes and signatures."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import zip_longest
from typing import TypeVar

from scheduler.fields import LONGEST_TEXT
from scheduler.formats.spreadsheets.combined import divide
from scheduler.formats.spreadsheets.findings import SKIP, Cell, Findings
from scheduler.formats.spreadsheets.headings import Meaning
from scheduler.formats.spreadsheets.people import degrees_in, has_title
from scheduler.formats.spreadsheets.tables import Table
from scheduler.formats.spreadsheets.times import has_clock
from scheduler.formats.spreadsheets.titles import context_of, opening_context
from scheduler.formats.spreadsheets.values import read_year
from scheduler.formats.spreadsheets.words import digest, excerpt, flat, fold, is_blank, spelling_key, tidy
from scheduler.language import gettext

M = Meaning
T = TypeVar("T")

_TOTAL = re.compile(
    r"(sub ?|grand )?(total|totals|totales|totais|jumlah|jml|suma|soma)( (sks|total|beban|semester|mk|mata|"
    r"kuliah|kelas|seluruh\w*|keseluruhan|credits?|hours|units|general|geral|del?|do|creditos|horas|dosen|"
    r"ruang\w*|kapasitas|wajib|pilihan|mengajar|ganjil|genap|for|of|courses|sections|seats|[ivx]+|\d+))*"
)
_SIGNATURE = re.compile(
    r"(mengetahui|menyetujui|disahkan|disetujui|dibuat oleh|ditetapkan|ketua|kepala|kaprodi|kajur|dekan|"
    r"an dekan|wadek|wakil (dekan|direktur|ketua|rektor)|direktur|wadir|ka prodi|plt|plh|sekretaris|"
    r"[a-z ]+ \d\d? \d\d? 20\d\d$|koordinator pro\w+|a n|ttd|nip|nidn|approved|prepared by|signed|signature|"
    r"head of|dean of|firma|vo bo|jefe de|jefa de|directora? de|elaboro|assinatura|chefe d[eo]|"
    r"coord[ei]nadora? d[eo])\b|[a-z ]+ (\d\d? )?(de )?"
    r"(jan|feb|fev|mar|a[pb]r|ma[yi]|mei|ju[nl]|a[ug]|sep|set|"
    r"o[ckt]t|out|nov|d[ei][csz]|ene)\w* (de )?20\d\d$"
)
_NOTE = re.compile(
    r"(keterangan|ket|catatan|nb|notes?|legend|key|notas?|obs|observac\w+|le[gy]enda|kode dosen|daftar dosen)"
    r"\s*(:|\.?$)",
    re.IGNORECASE,
)
_BREAK = re.compile(
    r"(jam |waktu )?(istirahat|ishoma|isoma|sh?[oa]lat|break|lunch|receso|descanso|almuerzo|intervalo|almoco|"
    r"kosong|libur)( (dan|sh?[oa]lat|jumat|siang|makan|dz?h?uhur|ashar|break|time))*"
)
_DIVIDER = re.compile(r"(mata ?kuliah|mk) (wajib|pilihan|umum|peminatan|konsentrasi)|semester (\d|[ivx]+)\b")
_KEY = re.compile(r"(?:\d+\.? )?([A-Z][A-Z0-9]{1,4}) ?[:=] ?([^\W\d][^;\n]{2,120})")


@dataclass
class Row:
    table: Table
    number: int
    cells: dict[Meaning, list[str]]
    filled: list[str]  # every cell that holds something, in unread columns too
    context: dict[Meaning, str] = field(default_factory=dict)  # what the titles above it say
    after_gap: bool = False
    continues: bool = False  # it names no course, and adds to the row above
    below_end: bool = False  # a signature or a note stands between it and the table

    def __getitem__(self, meaning: Meaning) -> str:
        cells = self.cells.get(meaning)
        return flat(cells[0]) if cells else ""

    def says(self, *meanings: Meaning) -> bool:
        return any(map(any, filter(None, map(self.cells.get, meanings))))

    def place(self, *meanings: Meaning) -> str:
        return self.table.place(self.number, *meanings)

    def read(
        self, meaning: Meaning, reader: Callable[[str], T], complain: Callable[[str, str], None]
    ) -> T | None:
        """None for a blank cell, and for one that `reader` refuses, which is then complained of."""
        if is_blank(cell := self[meaning]):
            return None
        try:
            return reader(cell)
        except ValueError as error:
            complain(self.place(meaning), str(error))
            return None

    def skip(self, findings: Findings, reason: str) -> None:
        findings.skip(self.place(), self.text, reason)

    def is_left_out(self, findings: Findings) -> bool:
        """By an answer under its key, or under the sheet's name and its number, which a person can type."""
        sheet, answers = self.table.sheet, findings.choices.answers
        if not answers:
            return False
        keys = (self.key, f"row-{sheet.name}-{self.number}", f"row-{self.number}" if sheet.alone else "")
        if (key := next((key for key in keys if answers.get(key) == SKIP), None)) is None:
            return False
        findings.left_out[key] = Cell(self.place(), self.text)
        self.skip(findings, gettext("you left this row out"))
        return True

    @property
    def key(self) -> str:
        sheet = self.table.sheet.identity
        return f"row-{digest(sheet)}-{self.number}" if sheet else f"row-{self.number}"

    @property
    def text(self) -> str:
        return excerpt(" · ".join(self.filled), 120)

    @property
    def semester(self) -> int | None:
        """None too for "Ganjil" or "2026/1", which name the term and not a stage of study."""
        if cell := self[M.SEMESTER] or self.context.get(M.SEMESTER):
            with suppress(ValueError):
                return read_year(cell)
        return None

    @property
    def signs(self) -> bool:
        """A signature stands under whichever column suits the page, and so may be anything if it is alone."""
        among_data = len(set(self.filled)) > 1 and self.says(M.CREDITS, M.SECTION, M.EMAIL, M.SEATS)
        return not among_data and any(_SIGNATURE.match(fold(cell[:200])) for cell in self.filled)

    @property
    def key_entry(self) -> tuple[str, str] | None:
        """A line of the key to lecturers' codes: "DA : Dosen Alfa"."""
        cells = [cell for cell in self.filled if not re.fullmatch(r"[\d.:=]+", cell)]
        found = _KEY.fullmatch(" : ".join(cell.lstrip(":= ") for cell in cells)) if len(cells) < 3 else None
        return (found[1], found[2]) if found else None


def data_rows(table: Table, findings: Findings) -> Iterator[Row]:
    """The rows that may be data. Each of the others is recorded with its reason."""
    context = opening_context(table)
    last, ended = table.header[-1] if table.header else 0, False
    for row in _rows(table, findings):
        row.after_gap, last = row.number > last + 1, row.number
        if name := _lecturer_as_divider(row):
            row.skip(findings, gettext("a heading"))
            context = context if ended else context | {M.LECTURERS: name}
        elif reason := _not_data(row):
            row.skip(findings, reason)
            context = context | context_of(flat(" ".join(row.filled))[:200])
        elif _ends_table(row):
            row.skip(findings, gettext("a note or a signature"))
            ended = True
        else:
            resumes = row.says(M.CREDITS, M.CREDIT_PART, M.EMAIL, M.SEATS, M.TIME, M.START)
            ended = ended and not (resumes and len(set(row.filled)) > 1)
            row.context, row.below_end = context, ended
            yield row


def _rows(table: Table, findings: Findings) -> list[Row]:
    sheet, width = table.sheet, table.columns[-1].index + 1 if table.columns else 0
    headed = max((len(sheet.rows[number]) for number in table.header), default=None)
    found = []
    for number in table.body:
        cells = sheet.rows[number]
        if sheet.delimiter in (",", ";") and headed and any(cells[headed:]):
            cause = gettext('has more cells than the header. Put "%(mark)s" inside quotes')
            findings.error(sheet.place(number), cause % {"mark": sheet.delimiter})
            continue
        cells = cells + [""] * (width - len(cells))
        own = cells if table.alone else [cells[column.index] for column in table.columns]
        row = Row(table, number, _by_meaning(table, cells), list(filter(None, own)))
        if row.filled and _is_sound(row, findings):
            found.append(row)
    if table.has(M.BUILDING) and table.has(M.ROOM):
        _name_buildings(found)
    return found


def _name_buildings(rows: list[Row]) -> None:
    """Room 101 of one building is not room 101 of another."""
    housed = [row for row in rows if not (is_blank(row[M.ROOM]) or is_blank(row[M.BUILDING]))]
    buildings = defaultdict(set)
    for row in housed:
        buildings[spelling_key(row[M.ROOM])].add(spelling_key(row[M.BUILDING]))
    for row in housed:
        if len(buildings[spelling_key(row[M.ROOM])]) > 1 and any(map(str.isdecimal, row[M.ROOM])):
            row.cells[M.ROOM][0] = f"{row[M.BUILDING]} {row[M.ROOM]}"


def _by_meaning(table: Table, cells: list[str]) -> dict[Meaning, list[str]]:
    found = {meaning: [cells[at] for at in indexes] for meaning, indexes in table.indexes.items()}
    for column in table.columns:
        if column.parts:
            pieces = divide(cells[column.index], column.parts)
            found |= {meaning: [piece] for meaning, piece in zip(column.parts, pieces, strict=True)}
    if (surnames := found.get(M.SURNAME)) and (given := found.get(M.LECTURERS)):
        # A pair of columns for each lecturer, or two surnames of one.
        surnames = surnames if len(surnames) == len(given) else [" ".join(surnames)]
        surnames = [
            "" if is_blank(one) else f", {one}" if degrees_in(one) and "." in one else f" {one}"
            for one in surnames
        ]
        found[M.LECTURERS] = [
            tidy("".join(name)).lstrip(", ") for name in zip_longest(given, surnames, fillvalue="")
        ]
    return found


def _is_sound(row: Row, findings: Findings) -> bool:
    for meaning, cells in row.cells.items():
        for at, cell in enumerate(cells):
            if len(cell) > LONGEST_TEXT:
                cause = gettext("holds more than %(count)d characters") % {"count": LONGEST_TEXT}
                findings.error(row.place(meaning), cause)
                return False
            if cell[:1] == "#" and re.fullmatch(r"#(N/[AD]|[¡¿]?[A-Z/0]+[!?]|#+)", cell, re.IGNORECASE):
                cause = gettext("holds the spreadsheet's error %(error)s, and is read as blank")
                findings.warn(row.place(meaning), cause % {"error": cell})
                cells[at] = ""
    return True


def _not_data(row: Row) -> str:
    table = row.table
    named = (M.CODE, M.COURSE) if table.has(M.CODE, M.COURSE) else (M.LECTURERS, M.ROOM, M.GROUPS)
    words = [fold(cell[:200]) for cell in row.filled]
    if len(words) > 2 and words[1] == "2" and words == [str(number) for number in range(1, len(words) + 1)]:
        return gettext("it numbers the columns")
    if words == table.header_words:
        return gettext("it repeats the header")
    if table.is_template and (row.says(M.SECTION) or named[0] is not M.CODE):
        return ""
    spaced = any(word.replace(" ", "") in ("jumlah", "total", "σsks") for word in words)
    if (spaced or any(map(_TOTAL.fullmatch, words))) and not all(
        row.says(one) for one in (*named[:2], M.SECTION)
    ):
        return gettext("a total")
    if _begins_like_total(row, words):
        return gettext("a total")
    if row.filled[0].startswith("*") and not row.says(M.CREDITS, M.SECTION, M.EMAIL):
        return gettext("a footnote")
    if _is_form_line(row) or _is_divider(row):
        return gettext("a heading")
    if any(map(_BREAK.fullmatch, words)) and not row.says(M.CREDITS, M.STATUS):
        return gettext("a break")
    if named[0] is M.CODE and not _NOTE.match(row.filled[0]) and _is_banner(row):
        return gettext("a heading")
    return ""


def _begins_like_total(row: Row, words: list[str]) -> bool:
    """A course such as Total Quality Management has more than figures beside it."""
    first, *figures = words
    labelled = first.startswith(("total ", "jumlah ")) and all(map(str.isdecimal, "".join(figures).split()))
    return labelled and not row.says(M.SECTION) and row.table.has(M.SECTION, M.LECTURERS)


def _lecturer_as_divider(row: Row) -> str:
    if len(row.filled) > 1 or not row.table.has(M.CODE, M.COURSE) or row.table.has(M.LECTURERS):
        return ""
    name = re.sub(r"^\d+[.)]? ", "", flat(row.filled[0]))
    return name if has_title(name) and ":" not in name and not (row.signs or row.table.is_template) else ""


def _is_form_line(row: Row) -> bool:
    """ "Semester | : | III", above the next table."""
    first, second, *_ = *row.filled, ""
    labelled = second.startswith(":") or (first.endswith(":") and context_of(f"{first} {second}"[:200]))
    return bool(labelled) and not (row.key_entry or _NOTE.match(first) or row.signs)


def _is_divider(row: Row) -> bool:
    """ "B | Mata Kuliah Pilihan", with only its letter beside it."""
    named = len(row.filled) == 2 and len(row.filled[0]) < 5 and _DIVIDER.match(fold(row.filled[1][:200]))
    return bool(named) and not row.says(M.CREDITS, M.SECTION, M.LECTURERS)


def _is_banner(row: Row) -> bool:
    table = row.table
    for index in (table.first(M.CODE), table.first(M.COURSE)):
        if index is not None and table.sheet.spans.get((row.number, index), index) > index + 1:
            return not row.says(M.CREDITS, M.LECTURERS)
    if len(set(row.filled)) > 1:
        return False
    return bool(context_of(flat(row.filled[0])[:200])) and not has_clock(row.filled[0])


def _ends_table(row: Row) -> bool:
    if row.table.is_template:
        return False
    if _NOTE.match(row.filled[0]) and not row.says(M.CREDITS):
        return True
    # A course or a person may well have "Ketua Prodi" or an NIP in a cell of their own row.
    alone = len(row.filled) == 1 or not row.says(M.CODE, M.COURSE, M.LECTURERS, M.ROOM, M.GROUPS)
    every = all(_SIGNATURE.match(fold(cell[:200])) for cell in row.filled) if len(row.filled) < 4 else False
    return (alone or every) and row.signs
