"""Course 001 and section 01, which a spreadsheet may hold as numbers."""

import io

import openpyxl
import pytest
import xlsxwriter

from scheduler.formats.spreadsheets.merging import merge_into
from tests.scheduler.building import section, term
from tests.scheduler.formats.spreadsheets.files import ods, read, sections

HEADER = ["Kode", "Kelas", "SKS"]
# Each cell with its format. The second row is the first's section, typed as text.
ROWS = [
    [(1, "000"), (1, "00"), (1.5, "00")],
    [("001", "@"), ("01", "@"), (1.5, "0.00")],
    [(1234, "000"), (2, "0"), (3, "00")],
    [(7, "0000;-0000"), (3, "General"), (2, "0.00")],
]
SHOWN = ["001|01|1.5|", "1234|2|3|", "0007|3|2|"]


def by_xlsxwriter():
    with xlsxwriter.Workbook(output := io.BytesIO(), {"in_memory": True}) as book:
        book.add_worksheet("Empty")
        sheet = book.add_worksheet("Q&A")
        sheet.write_row(2, 26, HEADER)
        for down, row in enumerate(ROWS, 3):
            for across, (value, looks) in enumerate(row, 26):
                sheet.write(down, across, value, book.add_format({"num_format": looks}))
        sheet.write_blank(40, 0, None, book.add_format({"num_format": "00"}))
    return output.getvalue()


def by_openpyxl():
    book = openpyxl.Workbook()
    book.active.append(HEADER)
    for down, row in enumerate(ROWS, 2):
        for across, (value, looks) in enumerate(row, 1):
            book.active.cell(down, across, value).number_format = looks
    book.save(output := io.BytesIO())
    return output.getvalue()


@pytest.mark.parametrize("write", [by_xlsxwriter, by_openpyxl])
def test_a_number_is_read_with_the_zeros_that_a_workbook_shows(write):
    assert sections(read(write())) == SHOWN


def test_so_is_one_in_an_open_document():
    def number(value, shown, repeated=1):
        kind = f'office:value-type="float" office:value="{value}" table:number-columns-repeated="{repeated}"'
        return f"<table:table-cell {kind}><text:p>{shown}</text:p></table:table-cell>"

    rows = [number(1, "01", 2) + number(1.5, "02"), number(7, "007") + number(3, "3") + number(2, "2")]
    content = ods([HEADER], extra="".join(f"<table:table-row>{row}</table:table-row>" for row in rows))
    assert sections(read(content)) == ["01|01|1.5|", "007|3|2|"]


@pytest.mark.parametrize(("stored", "written"), [("001", "1"), ("1", "001")])
def test_zeros_that_a_file_has_lost_or_gained_make_no_double_unasked(stored, written):
    before = term(section(f"{stored} 01", 2, by=stored, groups=stored))
    table = f"Kode | Kelas | SKS | Kode Dosen | Groups \n {written} | 1 | 2 | {written} | {written}"

    def names(**answer):
        after = merge_into(before, read(table, before, **answer))
        return [[one.label for one in kind] for kind in (after.courses, after.lecturers, after.groups)]

    assert [key for key, one in read(table, before).findings.questions.items() if one.blocks] == ["zeros"]
    assert merge_into(before, read(table, before, zeros="same")) == before
    assert names(zeros="different") == [[stored, written]] * 3


def test_names_that_the_term_itself_tells_apart_raise_no_question():
    before = term(section("001 A"), section("1 A"))
    reading = read("Kode | Kelas | SKS \n 1 | A | 1 \n 001 | A | 1", before)
    assert (sections(reading), reading.findings.questions) == (["1|A|1|", "001|A|1|"], {})
