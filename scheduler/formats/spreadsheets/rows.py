"""A table's rows by meaning, and the rows that are not data: titles, totals, notes and signatures."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import TypeVar

from scheduler.fields import LONGEST_TEXT
from scheduler.formats.spreadsheets.days import named_day
from scheduler.formats.spreadsheets.findings import Findings
from scheduler.formats.spreadsheets.headings import Meaning
from scheduler.formats.spreadsheets.tables import Table
from scheduler.formats.spreadsheets.times import has_clock
from scheduler.formats.spreadsheets.words import excerpt, flat, fold, is_blank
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
    r"wakil dekan|sekretaris|koordinator pro\w+|a n|ttd|nip|nidn|approved|prepared by|signed|signature|"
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
_KEY = re.compile(r"(?:\d+\.? )?([A-Z][A-Z0-9]{1,4}) ?[:=] ?([^\W\d][^;\n]{2,120})")
_CONTEXT = {
    M.SEMESTER: re.compile(r"\b(?:semester|semestre|smt|sem)\b\W*(\d\d?|[ivx]{1,4})\b(?!/)", re.IGNORECASE),
    M.SECTION: re.compile(
        r"\b(?:kelas|section|turma|grupo)\b[\s:]*((?:[^\W\d_]{1,4}[- ]?)?\d\w{0,3}|[a-z])(?![\w/-])",
        re.IGNORECASE,
    ),
    M.PROGRAMME: re.compile(r"^(?:program studi|prodi|programme|program|carrera)\b[\s:]*(.+)", re.IGNORECASE),
    M.LECTURERS: re.compile(
        r"^(?:nama dosen|dosen|dosen pengampu|lecturer|instructor|profess?or|docente) ?: ?(.+)", re.IGNORECASE
    ),
    M.ROOM: re.compile(r"^(?:ruang|ruangan|room|sala|sal[oó]n|aula) ?: ?(.+)", re.IGNORECASE),
}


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
        findings.skip(self.place(), excerpt(" · ".join(self.filled), 120), reason)

    @property
    def signs(self) -> bool:
        return not self.says(M.CREDITS, M.SECTION, M.EMAIL, M.SEATS) and any(
            _SIGNATURE.match(fold(cell[:200])) for cell in self.filled
        )

    @property
    def key_entry(self) -> tuple[str, str] | None:
        """A line of the key to lecturers' codes: "DA : Dosen Alfa"."""
        cells = [cell for cell in self.filled if not re.fullmatch(r"[\d.:=]+", cell)]
        found = _KEY.fullmatch(" : ".join(cell.lstrip(":= ") for cell in cells)) if len(cells) < 3 else None
        return (found[1], found[2]) if found else None


def context_of(text: str) -> dict[Meaning, str]:
    """What a title such as "SEMESTER III KELAS A", or a sheet's name, says of the rows under it."""
    found = {meaning: match[1] for meaning, pattern in _CONTEXT.items() if (match := pattern.search(text))}
    words = re.sub(r"(?i)^(hari|day|d[ií]a)\b\W*", "", text).split(",")[0]
    return found | ({M.DAY: words} if len(words) > 3 and named_day(words) is not None else {})


def data_rows(table: Table, findings: Findings) -> Iterator[Row]:
    """The rows that may be data. Each of the others is recorded with its reason."""
    context = _opening_context(table)
    last, ended = table.header[-1] if table.header else 0, False
    for row in _rows(table, findings):
        row.after_gap, last = row.number > last + 1, row.number
        if reason := _not_data(row):
            row.skip(findings, reason)
            context = context | context_of(flat(" ".join(row.filled))[:200])
        elif _ends_table(row):
            row.skip(findings, gettext("a note or a signature"))
            ended = True
        else:
            ended = ended and not row.says(M.CREDITS, M.CREDIT_PART, M.EMAIL, M.SEATS, M.TIME, M.START)
            row.context, row.below_end = context, ended
            yield row


def _opening_context(table: Table) -> dict[Meaning, str]:
    context = context_of(table.sheet.name)
    left, right = table.columns[0].index, table.columns[-1].index
    for number in table.above:
        cells = table.sheet.rows[number]
        context |= context_of(
            flat(" ".join(filter(None, cells if table.alone else cells[left : right + 1])))[:200]
        )
    if not table.alone:
        context |= context_of(table.heading(table.first(M.COURSE)).partition(" ")[0])
    return context


def _rows(table: Table, findings: Findings) -> Iterator[Row]:
    sheet, width = table.sheet, table.columns[-1].index + 1 if table.columns else 0
    headed = max((len(sheet.rows[number]) for number in table.header), default=None)
    for number in table.body:
        cells = sheet.rows[number]
        if sheet.delimiter in (",", ";") and headed and any(cells[headed:]):
            cause = gettext('has more cells than the header. Put "%(mark)s" inside quotes')
            findings.error(sheet.place(number), cause % {"mark": sheet.delimiter})
            continue
        cells = cells + [""] * (width - len(cells))
        by_meaning = {meaning: [cells[at] for at in indexes] for meaning, indexes in table.indexes.items()}
        own = cells if table.alone else [cells[column.index] for column in table.columns]
        row = Row(table, number, by_meaning, list(filter(None, own)))
        if row.filled and _is_sound(row, findings):
            yield row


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
    if any(map(_TOTAL.fullmatch, words)) and not all(row.says(one) for one in (*named[:2], M.SECTION)):
        return gettext("a total")
    if _begins_like_total(row, words):
        return gettext("a total")
    if row.filled[0].startswith("*") and not row.says(M.CREDITS, M.SECTION, M.EMAIL):
        return gettext("a footnote")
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
