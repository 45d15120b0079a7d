"""Excel: a flat sheet of every meeting, then a sheet of grids for each kind of view."""

import io
import re
from itertools import groupby
from math import ceil
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import pgettext_lazy

from apps.planning.grids.layout import Grid
from apps.publishing.exports.boards import COLOURS, Board, Box, Job, board_of, name_timeless
from apps.publishing.exports.rows import meeting_rows, timeless_rows
from scheduler.week import read_weekday

# A timetable file's columns and two more. Translations are headings that the spreadsheet reader knows.
FLAT_COLUMNS = {
    "course": pgettext_lazy("column", "course"),
    "section": pgettext_lazy("column", "section"),
    "lecturers": pgettext_lazy("column", "lecturers"),
    "day": pgettext_lazy("column", "day"),
    "start": pgettext_lazy("column", "start"),
    "end": pgettext_lazy("column", "end"),
    "room": pgettext_lazy("column", "room"),
    "course_name": pgettext_lazy("column", "course_name"),
    "groups": pgettext_lazy("column", "groups"),
}
LABEL_WIDTH, CARD_WIDTH, WIDEST_COLUMN = 13, 24, 60  # in letters
LINE_HEIGHT, TALLEST_ROW = 13, 409  # in points; the second is Excel's limit
CLOCK_ROW_HEIGHT = 4.0  # in points, for five minutes
LONGEST_SHEET_NAME = 31

# Both keep a cell as text even after someone edits it, so "01" keeps its zero and "=A" is never run.
TEXT = {"num_format": "@", "quote_prefix": True}
CELL = TEXT | {"font_size": 10, "text_wrap": True, "valign": "top", "border": 1, "border_color": "#d5dade"}
HEAD = {"bold": True, "bg_color": "#eef0f2"}
STYLES: dict[str, dict[str, Any]] = {
    "corner": HEAD,
    "day": HEAD,
    "bell": HEAD,
    "closed": {"pattern": 14, "fg_color": "#aab2b9", "bg_color": "#ffffff"},
}


def write_workbook(job: Job) -> bytes:
    from xlsxwriter import Workbook

    output = io.BytesIO()
    with Workbook(output, {"in_memory": True}) as book:
        book.set_properties({"title": job.title, "created": job.release.published_at.replace(tzinfo=None)})
        _write_flat_sheet(book, job)
        for by, grids in groupby(job.grids(), key=lambda grid: grid.view.by):
            _write_grid_sheet(book, by.label, list(map(_board, grids)), job)
    return output.getvalue()


def _board(grid: Grid) -> Board:
    # The grids of a sheet share its columns, and each would cut the clock into others.
    return board_of(grid, may_turn=not grid.axis.by_clock)


def _add_sheet(book: Any, name: str) -> Any:
    sheet = book.add_worksheet(re.sub(r"[\[\]:*?/\\']", " ", name)[:LONGEST_SHEET_NAME])
    sheet.set_landscape()
    sheet.set_paper(9)  # A4
    sheet.fit_to_pages(1, 0)
    sheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})
    return sheet


def _write_flat_sheet(book: Any, job: Job) -> None:
    sheet = _add_sheet(book, _("Classes"))
    rows = [row | {"day": read_weekday(row["day"]).label} for row in meeting_rows(job)] + timeless_rows(job)
    head, text = book.add_format(TEXT | HEAD), book.add_format(TEXT)
    for x, column in enumerate(FLAT_COLUMNS):
        heading = str(FLAT_COLUMNS[column])
        cells = [
            "; ".join(cell) if isinstance(cell, list) else cell or "" for cell in (r[column] for r in rows)
        ]
        sheet.set_column(x, x, min(max(map(len, [heading, *cells])) + 4, WIDEST_COLUMN))
        _write_text(sheet, 0, x, heading, head)
        for y, cell in enumerate(cells, 1):
            _write_text(sheet, y, x, cell, text)
    sheet.freeze_panes(1, 0)
    sheet.repeat_rows(0)
    sheet.autofilter(0, 0, len(rows), len(FLAT_COLUMNS) - 1)


def _write_grid_sheet(book: Any, name: str, boards: list[Board], job: Job) -> None:
    sheet = _add_sheet(book, name)
    sheet.hide_gridlines(2)
    sheet.set_column(0, 0, LABEL_WIDTH)
    sheet.set_column(1, max(board.width for board in boards) - 1, CARD_WIDTH)
    title, small = book.add_format(TEXT | {"bold": True, "font_size": 15}), book.add_format(TEXT)
    formats = {role: book.add_format(CELL | STYLES.get(role, {})) for role in (*STYLES, "free")}
    cards = [book.add_format(CELL | {"bg_color": fill}) for fill, _edge in COLOURS]
    top, page_breaks = 0, []
    for board in boards:
        _write_text(sheet, top, 0, board.grid.view.title, title)
        note = name_timeless(job.timeless_in(board.grid.view))
        _write_text(sheet, top + 1, 0, " · ".join(filter(None, [job.imprint, note])), small)
        for box in board.boxes:
            style, y = cards[box.card.colour.number] if box.card else formats[box.role], top + 2 + box.y
            if box.width > 1 or box.height > 1:
                sheet.merge_range(y, box.x, y + box.height - 1, box.x + box.width - 1, "", style)
            _write_text(sheet, y, box.x, "\n".join(_lines(box, board)), style)
        for y, height in enumerate(_row_heights(board), top + 2):
            sheet.set_row(y, height)
        top += board.height + 3
        page_breaks.append(top)
    sheet.set_h_pagebreaks(page_breaks[:-1])


def _write_text(sheet: Any, y: int, x: int, text: str, style: Any) -> None:
    if not text:
        sheet.write_blank(y, x, None, style)
    elif text.startswith("<r>") and text.endswith("</r>"):
        # XlsxWriter would take it for its own markup, unless it comes in pieces.
        sheet.write_rich_string(y, x, text[:1], text[1:2], text[2:], style)
    else:
        sheet.write_string(y, x, text, style)


def _lines(box: Box, board: Board) -> list[str]:
    if (card := box.card) is None:
        return [box.text]
    hours = card.hours if board.grid.axis.by_clock else ""
    return list(filter(None, [hours, card.label, card.course_name, " · ".join(card.details)]))


def _row_heights(board: Board) -> list[float]:
    """Excel does not fit a row to a merged cell, so the lines are counted here, with room to spare."""
    shares, heights = [1] * board.height, [LINE_HEIGHT + 4.0] * board.height
    if board.grid.axis.by_clock:
        shares[1:], heights[1:] = board.shares, [share * CLOCK_ROW_HEIGHT for share in board.shares]
    for box in board.boxes:
        lines = sum(ceil(1.2 * len(line) / (CARD_WIDTH * box.width)) for line in _lines(box, board))
        rows = range(box.y, box.y + box.height)
        needed = (lines * LINE_HEIGHT + 4) / sum(shares[y] for y in rows)
        for y in rows:
            heights[y] = min(max(heights[y], needed * shares[y]), TALLEST_ROW)
    return heights
