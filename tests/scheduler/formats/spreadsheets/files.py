"""Builds files from tables written as text, with | between cells and ¶ for a line break in one."""

import csv
import io
import zipfile
from datetime import time
from html import escape
from pathlib import Path

import openpyxl
import xlwt
from openpyxl.utils import range_boundaries

from scheduler.formats.spreadsheets import Choices
from scheduler.formats.spreadsheets.importing import import_spreadsheet
from scheduler.formats.spreadsheets.reading import read_spreadsheet

SAMPLES = Path(__file__).parent / "samples"


def grid(text):
    if not isinstance(text, str):
        return text
    return [
        [cell.strip().replace("¶", "\n") for cell in line.split("|")] for line in text.strip().split("\n")
    ]


def as_text(table, separator="\t", line_end="\n"):
    output = io.StringIO()
    rows = grid(table)
    width = max(map(len, rows))
    writer = csv.writer(output, delimiter=separator, lineterminator="\n")
    writer.writerows([*row, *[""] * (width - len(row))] for row in rows)
    return output.getvalue().replace("\n", line_end)


def xlsx(table=None, merges=(), hidden=(), **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in (sheets or {"Sheet1": table}).items():
        sheet = book.create_sheet(name.replace("_", " "))
        sheet.sheet_state = "hidden" if name in hidden else "visible"
        for row in grid(rows):
            sheet.append([None if cell == "" else cell for cell in row])
        for cells in merges:
            sheet.merge_cells(cells)
    return _saved(book)


def xls(table, merges=()):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Sheet1", cell_overwrite_ok=True)
    for r, row in enumerate(grid(table)):
        for c, cell in enumerate(row):
            sheet.write(
                r, c, cell, xlwt.easyxf(num_format_str="h:mm" if isinstance(cell, time) else "General")
            )
    for left, top, right, bottom in map(range_boundaries, merges):
        sheet.merge(top - 1, bottom - 1, left - 1, right - 1)
    return _saved(book)


def _saved(book):
    book.save(output := io.BytesIO())
    return output.getvalue()


def _spanned(table, merges):
    """Each cell with its height and width, which are 0 for one that is covered."""
    spans = {}
    for left, top, right, bottom in map(range_boundaries, merges):
        spans |= {(r, c): (0, 0) for r in range(top, bottom + 1) for c in range(left, right + 1)}
        spans[top, left] = bottom - top + 1, right - left + 1
    for r, row in enumerate(grid(table), 1):
        yield [(escape(cell), *spans.get((r, c), (1, 1))) for c, cell in enumerate(row, 1)]


def html(table, merges=()):
    cell = '<td rowspan="{1}" colspan="{2}">{0}</td>'
    rows = ("".join(cell.format(*one) for one in row if one[1]) for row in _spanned(table, merges))
    body = "".join(f"<tr>{row}</tr>" for row in rows).replace("\n", "<br>")
    return f"<html><body><table>{body}</table></body></html>".encode()


def ods(table, merges=(), extra="", manifest=""):
    def cell(text, height, width):
        if not height or not text:
            return "<table:table-cell/>" if height else "<table:covered-table-cell/>"
        lines = "".join(f"<text:p>{line}</text:p>" for line in text.split("\n"))
        spans = f'table:number-rows-spanned="{height}" table:number-columns-spanned="{width}"'
        return f'<table:table-cell office:value-type="string" {spans}>{lines}</table:table-cell>'

    rows = ("".join(cell(*one) for one in row) for row in _spanned(table, merges))
    body = "".join(f"<table:table-row>{row}</table:table-row>" for row in rows)
    # LibreOffice ends every sheet with its million empty rows.
    padding = '<table:table-row table:number-rows-repeated="1048000"><table:table-cell table:number-columns-repeated="1024"/></table:table-row>'
    spaces = " ".join(
        f'xmlns:{n}="urn:oasis:names:tc:opendocument:xmlns:{n}:1.0"' for n in ("office", "table", "text")
    )
    content = f'<office:document-content {spaces}><office:body><office:spreadsheet><table:table table:name="Sheet1">{body}{extra or padding}</table:table></office:spreadsheet></office:body></office:document-content>'
    return zipped(
        {
            "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
            "META-INF/manifest.xml": f"<manifest:manifest>{manifest}</manifest:manifest>",
            "content.xml": content,
        }
    )


def zipped(members):
    with zipfile.ZipFile(output := io.BytesIO(), "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return output.getvalue()


def read(table, term=None, columns=None, **answers):
    content = table if isinstance(table, bytes) else as_text(table).encode()
    answers = {key.replace("_", "-"): value for key, value in answers.items()}
    return read_spreadsheet(content, term=term, choices=Choices(answers, columns or {}))


def imported(table, term=None, **answers):
    content = table if isinstance(table, bytes) else as_text(table).encode()
    answers = {key.replace("_", "-"): value for key, value in answers.items()}
    return import_spreadsheet(content, term=term, choices=Choices(answers))


def placed(timetable):
    """Each meeting as "course section Mon 07:00-08:40 room"."""
    hours = (timetable.problem.week.interval(one).hours.replace("–", "-") for one in timetable.meetings)
    return [
        f"{one.section} {one.day.english[:3]} {span} {one.room or ''}".strip()
        for one, span in zip(timetable.meetings, hours, strict=True)
    ]


def answered(table, words, label, term=None):
    """The reading after the one question that has these words is given the answer with this label."""
    (question,) = (one for one in read(table, term).findings.questions.values() if words in one.text)
    (value,) = (value for value, text in question.options.items() if text.startswith(label))
    return read(table, term, **{question.key: value})


def sections(reading):
    """Each as "course|section|credits|lecturers"."""
    return [
        f"{key.course}|{key.section}|{fields.get('credits', -1):g}|{'; '.join(fields.get('lecturers', ()))}"
        for key, fields in reading.contents.sections.items()
    ]


def meetings(reading):
    """Each as "course section Mon 07:00-08:40 room"."""
    return [
        f"{key} {one.day.english[:3]} {span(one.hours)} {one.venue.name or ''}".strip()
        for key, own in reading.contents.sittings.items()
        for one in own
    ]


def span(hours):
    if hours.numbered:
        return f"#{hours.start}-{hours.end}"
    return "-".join(f"{minutes // 60:02}:{minutes % 60:02}" for minutes in hours[:2])
