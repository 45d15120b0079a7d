"""A term as a workbook that can be edited and imported again. With no term, it is the template."""

import io
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby

from scheduler.formats.spreadsheets.columns import TEMPLATE, Kind
from scheduler.formats.spreadsheets.headings import Meaning
from scheduler.language import gettext
from scheduler.problem import Problem
from scheduler.records import Availability, Section, pattern_text, split_credits
from scheduler.week import Week, clock, periods_by_day

M = Meaning
Cells = Sequence[str | float | None]

_NUMBERS = (M.CREDITS, M.SIZE, M.YEAR, M.SEATS, M.MIN_LOAD, M.MAX_LOAD)
_WIDTHS = {M.COURSE: 36, M.LECTURERS: 40, M.EMAIL: 32, M.POOL: 24, M.GROUPS: 22, M.ROOM: 20, M.PROGRAMME: 20}


def write_workbook(term: Problem | None = None) -> bytes:
    from xlsxwriter import Workbook

    output = io.BytesIO()
    with Workbook(output, {"in_memory": True}) as book:
        heading = book.add_format({"bold": True, "bg_color": "#E8EDF7", "bottom": 1})
        # As text, section 01 keeps its zero and 2+1 is no sum.
        text = book.add_format({"num_format": "@"})
        for kind in TEMPLATE:
            meanings = TEMPLATE[kind]
            if kind is Kind.TEACHING and term and any(section.also_listed_as for section in term.sections):
                meanings = (*meanings, M.JOINT)
            sheet = book.add_worksheet(gettext(kind.value.capitalize()))
            sheet.freeze_panes(1, 0)
            for column, meaning in enumerate(meanings):
                sheet.set_column(
                    column, column, _WIDTHS.get(meaning, 14), None if meaning in _NUMBERS else text
                )
                sheet.write_string(0, column, meaning.label, heading)
            for row, cells in enumerate(_rows(kind, term) if term else (), 1):
                for column, cell in enumerate(cells):
                    if isinstance(cell, str) and cell:
                        sheet.write_string(row, column, cell)  # never a formula or a link
                    elif isinstance(cell, int | float):
                        sheet.write_number(row, column, cell)
        guide = book.add_worksheet(gettext("Guide"))
        guide.set_column(0, 0, 110, book.add_format({"text_wrap": True, "valign": "top"}))
        guide.write_column(0, 0, _guide())
    return output.getvalue()


def _guide() -> list[str]:
    return [
        gettext(
            "Fill in the sheets that you need and keep their headings. Only Teaching is needed to begin."
        ),
        gettext(
            "Teaching has one row for each section, such as: MA1101, Calculus, A, 3. "
            "Put a semicolon between lecturers, groups or tags."
        ),
        gettext(
            "Meetings is the length of each weekly meeting: 2+1 in periods, 100+50 min in minutes, or no "
            "meetings. Left blank, it follows the credits. Pool lists lecturers of whom Jadwal chooses one. "
            "Needs a room is yes or no."
        ),
        gettext(
            "Availability has one lecturer, room or group in each row, such as: Monday, 07:00, 12:00, "
            "unavailable. The last column is unavailable, rather not, preferred or available. "
            "With no times, it is the whole day."
        ),
        gettext("A blank cell clears that value. Deleting a row deletes nothing, unless you ask on import."),
    ]


def _rows(kind: Kind, term: Problem) -> Iterable[Cells]:
    """In the order of the template's columns."""
    if kind is Kind.LECTURERS:
        return ((p.name, p.email, p.programme, p.min_load, p.max_load, _list(p.tags)) for p in term.lecturers)
    if kind is Kind.ROOMS:
        return ((r.name, r.type, r.seats, r.programme, _list(r.tags)) for r in term.rooms)
    if kind is Kind.GROUPS:
        return ((g.name, g.parent, g.programme, g.year, g.size, _list(g.tags)) for g in term.groups)
    return _teaching(term) if kind is Kind.TEACHING else _availability(term)


def _teaching(term: Problem) -> Iterator[Cells]:
    for section in term.sections:
        course = term.course_of(section)
        yield (
            *(course.code, course.name, section.name, section.credits, _list(section.lecturers)),
            *(_list(section.groups), section.size, _lengths(section, term)),
            *(_list(section.pool), section.room_type, "" if section.needs_room else gettext("no")),
            *(course.programme, course.year, _list(section.tags), _list(course.tags)),
        )
        blanks = [""] * (len(TEMPLATE[Kind.TEACHING]) - 4)
        for listing in section.also_listed_as:
            yield listing.course, listing.title, listing.name, section.credits, *blanks, section.label


def _lengths(section: Section, term: Problem) -> str:
    if not section.needs_time:
        return gettext("no meetings")
    if section.minutes:
        return f"{pattern_text(section.minutes)} min"
    usual = not term.credit_minutes and section.pattern == split_credits(
        section.credits, term.longest_meeting
    )
    return "" if usual else pattern_text(section.pattern)


def _availability(term: Problem) -> Iterator[Cells]:
    owners = [
        *(((one.name, "", ""), one.availability) for one in term.lecturers),
        *((("", one.name, ""), Availability(unavailable=one.unavailable)) for one in term.rooms),
        *((("", "", one.name), one.availability) for one in term.groups),
    ]
    for names, marks in owners:
        yield from ((*names, *cells) for cells in _marks(marks, term.week))


def _marks(marks: Availability, week: Week) -> Iterator[Cells]:
    words = {
        "unavailable": gettext("unavailable"),
        "avoided": gettext("rather not"),
        "preferred": gettext("preferred"),
    }
    for level, word in words.items():
        for day, numbers in periods_by_day(getattr(marks, level)).items():
            for _, pairs in groupby(enumerate(numbers), key=lambda pair: pair[1] - pair[0]):
                run = [week.period(number, day) for _, number in pairs]
                yield day.label, clock(run[0].start), clock(run[-1].end), word


def _list(names: Sequence[str]) -> str:
    return ("\n" if any(";" in name for name in names) else "; ").join(names)
