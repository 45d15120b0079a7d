"""What a title, a divider or a sheet's name says of the rows under it."""

import re

from scheduler.formats.spreadsheets.days import named_day
from scheduler.formats.spreadsheets.headings import Meaning
from scheduler.formats.spreadsheets.tables import Table
from scheduler.formats.spreadsheets.words import flat

M = Meaning
_STAGE_AND_CLASS = r"(?:[a-z]{2,4}[- ])?(?:\d|[ivx]{1,4})(?: ?[-/.] ?| ?)[a-h]"  # "III B", "TI-3A"
_CONTEXT = {
    M.SEMESTER: re.compile(
        r"\b(?:semester|semestre|smt|sem)\b\W*(\d\d?|[ivx]{1,4})[a-h]?\b(?!/)", re.IGNORECASE
    ),
    M.SECTION: re.compile(
        r"\b(?:kelas|section|turma|grupo)\b[\s:]*"
        rf"({_STAGE_AND_CLASS}|(?:[^\W\d_]{{1,4}}[- ]?)?\d\w{{0,3}}|[a-z])(?![\w/-])"
        r"|\b(?:semester|smt)\b[\s:]*(?:\d|[ivx]{1,4})(?: ?[-/] ?| ?)([a-h])"
        r"(?![\w/.-]| (?:iii|iv|\d)\b)",  # D III is a diploma
        re.IGNORECASE,
    ),
    M.STREAM: re.compile(
        r"\b(?:kelas|program|turno|jornada)\b[\s:]*"
        r"((?:non.?)?reguler(?: \w+)?|karyawan|eksekutif|ekstensi|internasional|pagi|sore|malam"
        r"|matutino|vespertino|diurn[oa]|noc?turn[oa])\b",
        re.IGNORECASE,
    ),
    M.PROGRAMME: re.compile(
        r"^(?:(?:jadwal .*?)?(?:program studi|prodi)|programme|program|carrera)\b[\s:]*"
        r"(.+?)(?: (?:semester|smt|kelas|tahun|t\.?a)\b.*)?$",
        re.IGNORECASE,
    ),
    M.LECTURERS: re.compile(
        r"^(?:nama dosen|dosen|dosen pengampu|lecturer|instructor|profess?or|docente) ?: ?(.+)", re.IGNORECASE
    ),
    M.ROOM: re.compile(r"^(?:ruang|ruangan|room|sala|sal[oó]n|aula) ?: ?(.+)", re.IGNORECASE),
}


def context_of(text: str) -> dict[Meaning, str]:
    """What a title such as "SEMESTER III KELAS A", or a sheet's name, says of the rows under it."""
    found = {
        meaning: match[match.lastindex or 0]
        for meaning, pattern in _CONTEXT.items()
        if (match := pattern.search(text))
    }
    words = re.sub(r"(?i)^(hari|day|d[ií]a)\b\W*", "", text).split(",")[0]
    return found | ({M.DAY: words} if len(words) > 3 and named_day(words) is not None else {})


def opening_context(table: Table) -> dict[Meaning, str]:
    context = context_of(table.sheet.name)
    if re.fullmatch(_STAGE_AND_CLASS, table.sheet.name, re.IGNORECASE):
        context.setdefault(M.SECTION, table.sheet.name)
    left, right = table.columns[0].index, table.columns[-1].index
    for number in table.above:
        cells = table.sheet.rows[number]
        context |= context_of(
            flat(" ".join(filter(None, cells if table.alone else cells[left : right + 1])))[:200]
        )
    if not table.alone:
        heading = table.heading(table.first(M.COURSE))
        context |= context_of(heading.partition(" ")[0]) | context_of(heading)
    return context | ({M.PROGRAMME: table.sheet.programme} if table.sheet.programme else {})
