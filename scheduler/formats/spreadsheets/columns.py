"""The meaning of each column of a table, from its heading, its neighbours and what it holds."""

import re
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from enum import StrEnum

from scheduler.formats.spreadsheets.headings import WEEKDAYS, Meaning, exact_meaning
from scheduler.formats.spreadsheets.sheets import column_letter
from scheduler.formats.spreadsheets.times import has_clock
from scheduler.formats.spreadsheets.values import is_lengths
from scheduler.formats.spreadsheets.words import is_blank, phrases, squeeze
from scheduler.language import gettext

M = Meaning
TIMES = frozenset({M.TIME, M.START, M.END, M.PERIOD})
WHEN = TIMES | {M.DAY, *WEEKDAYS}
REPEATABLE = WHEN | {M.IGNORED, M.LECTURERS, M.LECTURER_CODE, M.CREDIT_PART, M.ROOM, M.EMAIL, M.ONE_SECTION}
REPEATABLE |= {M.SURNAME}


class Kind(StrEnum):
    TEACHING = "teaching"
    LECTURERS = "lecturers"
    ROOMS = "rooms"
    GROUPS = "groups"
    AVAILABILITY = "availability"

    @property
    def label(self) -> str:
        return {
            Kind.TEACHING: gettext("Teaching"),
            Kind.LECTURERS: gettext("Lecturers"),
            Kind.ROOMS: gettext("Rooms"),
            Kind.GROUPS: gettext("Student groups"),
            Kind.AVAILABILITY: gettext("Availability"),
        }[self]


# The columns of the template and of an export.
TEMPLATE = {
    Kind.TEACHING: (
        *(M.CODE, M.COURSE, M.SECTION, M.CREDITS, M.LECTURERS, M.GROUPS, M.SIZE, M.PATTERN, M.POOL),
        *(M.ROOM_TYPE, M.NEEDS_ROOM, M.PROGRAMME, M.YEAR, M.TAGS, M.COURSE_TAGS),
    ),
    Kind.LECTURERS: (M.LECTURERS, M.EMAIL, M.PROGRAMME, M.MIN_LOAD, M.MAX_LOAD, M.TAGS),
    Kind.ROOMS: (M.ROOM, M.ROOM_TYPE, M.SEATS, M.PROGRAMME, M.TAGS),
    Kind.GROUPS: (M.GROUPS, M.PARENT, M.PROGRAMME, M.YEAR, M.SIZE, M.TAGS),
    Kind.AVAILABILITY: (M.LECTURERS, M.ROOM, M.GROUPS, M.DAY, M.START, M.END, M.STATUS),
}
_ALSO_READ = {
    Kind.TEACHING: WHEN
    | {M.SUBJECT, M.CREDIT_PART, M.LECTURER_CODE, M.EMAIL, M.SEMESTER, M.ROOM, M.SEATS}
    | {M.ONE_SECTION, M.SECTION_COUNT, M.SURNAME, M.STREAM, M.BUILDING, M.JOINT},
    Kind.ROOMS: {M.BUILDING},
    Kind.LECTURERS: {M.LECTURER_CODE, M.SURNAME},
    Kind.AVAILABILITY: WHEN | {M.SURNAME},
}
_FACULTY = re.compile(r"(?i)\b(faculty|school|college|engineering|sciences?|arts|business|humanities)\b")
_PLAIN_TYPES = phrases("type, kind, jenis, tipe, tipo")


@dataclass
class Column:
    index: int
    heading: str
    meaning: Meaning
    samples: Sequence[str] = ()
    key: str = ""  # the same in every file with these headings
    chosen: bool = False  # a person gave it its meaning
    parts: Sequence[Meaning] = ()  # where each cell holds several things, as under "Kelas / Ruang"

    @property
    def meanings(self) -> Sequence[Meaning]:
        return self.parts or (self.meaning,)

    @property
    def letter(self) -> str:
        return column_letter(self.index)

    def mostly(self, test: Callable[[str], object]) -> bool:
        cells = [cell for cell in self.samples if not is_blank(cell)]
        return 2 * sum(bool(test(cell)) for cell in cells) > len(cells)


def kind_of(meanings: Collection[Meaning]) -> Kind | None:
    has = set(meanings)
    details = {M.SECTION, M.CREDITS, M.CREDIT_PART, M.LECTURERS, M.LECTURER_CODE, M.PATTERN} | WHEN
    details.add(M.ONE_SECTION)
    if has & {M.CODE, M.COURSE} and (has & details or has >= {M.CODE, M.COURSE}):
        return Kind.TEACHING
    if has & {M.SECTION, M.CREDITS}:
        return Kind.LECTURERS if has >= {M.LECTURERS, M.EMAIL} and M.SECTION not in has else None
    if has & WHEN:
        whose = M.LECTURERS in has or (M.STATUS in has and has & {M.ROOM, M.GROUPS})
        return Kind.AVAILABILITY if whose and has & {M.DAY, *WEEKDAYS} else None
    if M.ROOM in has and (has & {M.SEATS, M.ROOM_TYPE} or M.LECTURERS not in has):
        return Kind.ROOMS
    if M.LECTURERS in has:
        return Kind.LECTURERS
    return Kind.GROUPS if M.GROUPS in has else None


def is_read(meaning: Meaning, kind: Kind) -> bool:
    return meaning in TEMPLATE[kind] or meaning in _ALSO_READ.get(kind, ())


def looks_like_code(cell: str) -> bool:
    return re.fullmatch(r"[^\W\d_]{0,6}[ ._-]?\d[\w.-]*( \w{1,3})?", cell) is not None


def settle(columns: Sequence[Column], title: str = "") -> list[Column]:
    """Resolves headings that mean different things in different company. Returns those left in doubt."""
    free = [column for column in columns if not column.chosen]

    def those(*meanings: Meaning) -> list[Column]:
        return [column for column in columns if column.meaning in meanings]

    for column in free:
        if column.meaning is M.SURNAME and not those(M.NAME, M.LECTURERS):
            column.meaning = M.LECTURERS
    for column in free:
        if column.meaning is M.NAME:
            column.meaning = _whose_name({other.meaning for other in columns}, title)
    for column in free:
        column.meaning = _in_company(column, columns, those)
    doubtful = []
    for meaning in {column.meaning for column in free} - REPEATABLE:
        rivals = sorted(those(meaning), key=_rank)
        for loser in rivals[1:]:
            loser.meaning = M.IGNORED
            if loser.samples and list(loser.samples) != list(rivals[0].samples):
                doubtful.append(loser)
    return sorted(doubtful, key=lambda column: column.index)


def _rank(column: Column) -> tuple[bool, ...]:
    word = squeeze(column.heading)
    # Beside plain credits, a total is a lecturer's load or that of all the sections.
    vague = column.meaning is M.CREDITS and word.startswith(("total", "jumlah", "jml"))
    vague |= word in ("id", "group", "kelompok")
    vague |= column.meaning is M.SECTION and column.mostly(lambda cell: re.search(r"\d{4}", cell))
    return not column.chosen, not column.samples, vague, exact_meaning(column.heading) is None


def _whose_name(has: set[Meaning], title: str) -> Meaning:
    about = {exact_meaning(word) for word in title.split()}
    if M.SURNAME in has and M.LECTURERS not in has:
        return M.LECTURERS
    if M.COURSE in has:
        return M.COURSE if M.LECTURERS in has or (M.CODE not in has and M.EMAIL not in has) else M.LECTURERS
    if has & {M.CREDITS, M.SECTION} and M.EMAIL not in has:
        return M.COURSE
    if M.LECTURERS in has:
        return M.COURSE if M.CODE in has else M.IGNORED
    if has & {M.EMAIL, M.LECTURER_CODE, M.MAX_LOAD, M.DAY, *WEEKDAYS} or M.LECTURERS in about:
        return M.LECTURERS
    return M.ROOM if M.SEATS in has or M.ROOM in about else M.IGNORED


def _in_company(column: Column, columns: Sequence[Column], those: Callable[..., list[Column]]) -> Meaning:
    word, meaning = squeeze(column.heading), column.meaning
    teaching = those(M.COURSE, M.CREDITS, M.SECTION)
    beside = [other.meaning for other in columns if abs(other.index - column.index) == 1]
    if meaning is M.COURSE and len(those(M.COURSE)) > 1:
        if word == "subject" and column.mostly(lambda cell: re.fullmatch(r"[A-Za-z&]{2,5}", cell)):
            return M.SUBJECT
        if word == "curso" and column.mostly(lambda cell: re.fullmatch(r"\d(\.?[º°o])?", cell)):
            return M.YEAR  # in Spain, the year of study
        if column.mostly(looks_like_code):
            return M.CODE
        if word == "curso":
            return M.SEMESTER if column.mostly(lambda cell: len(cell) < 3) else M.PROGRAMME
    if meaning is M.CODE and word in ("kode", "code", "id", "kd", "clave", "codigo", "cod", "sigla"):
        if not teaching and those(M.ROOM) and those(M.SEATS, M.ROOM_TYPE):
            return M.IGNORED
        if not teaching and (those(M.EMAIL) or (those(M.LECTURERS) and not column.mostly(looks_like_code))):
            return M.LECTURER_CODE
        if M.LECTURERS in beside and M.COURSE not in beside and len(those(M.CODE)) > 1:
            return M.LECTURER_CODE
    if meaning is M.SUBJECT and not those(M.CODE, M.COURSE):
        return M.COURSE
    if meaning is M.SECTION and word == "group" and len(those(M.SECTION)) > 1:
        return M.GROUPS
    if meaning is M.SECTION and word == "group" and not those(M.CODE, M.COURSE):
        return M.GROUPS
    if meaning is M.ROOM and teaching and word.startswith(("nama", "nm", "kode", "kd")):
        first = those(M.ROOM)[0]
        if not word.startswith(squeeze(first.heading)[:2]):
            return M.IGNORED  # the same room by its other name, and not that of a second meeting
    if meaning is M.ROOM_TYPE and word in _PLAIN_TYPES and teaching:
        return M.IGNORED
    faculty = meaning is M.LECTURERS and word == "faculty"
    if faculty and (len(those(M.LECTURERS)) > 1 or column.mostly(_FACULTY.search)):
        return M.IGNORED
    if meaning is M.PERIOD and column.mostly(has_clock):
        return M.TIME
    if meaning in (M.TIME, M.PERIOD) and column.samples and not column.mostly(has_clock):
        # Hours a week, or period numbers beside the clock times that say the same.
        timed = any(other.mostly(has_clock) for other in those(*TIMES))
        counted = column.mostly(str.isdecimal) and not those(M.DAY)
        return M.IGNORED if timed or counted else meaning
    if meaning in (M.START, M.END) and column.mostly(lambda cell: re.fullmatch(r"\d+[-/]\d+[-/]\d+", cell)):
        return M.IGNORED
    if meaning is M.YEAR and column.mostly(lambda cell: re.match(r"\d{4}", cell)):
        return M.IGNORED
    if meaning is M.PATTERN and not column.mostly(is_lengths):
        return M.TIME if column.mostly(has_clock) else M.IGNORED if column.samples else meaning
    return meaning
