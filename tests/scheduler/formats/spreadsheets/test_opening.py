"""However a file was saved it reads the same, and one that cannot be used is refused with its cause."""

import io
import zipfile

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from scheduler import InputError
from scheduler.formats.spreadsheets.importing import import_spreadsheet
from scheduler.formats.spreadsheets.reading import read_spreadsheet
from scheduler.formats.term_file import term_from_data, term_to_data
from tests.scheduler.building import term
from tests.scheduler.formats.spreadsheets.files import (
    SAMPLES,
    as_text,
    grid,
    html,
    meetings,
    ods,
    read,
    sections,
    xls,
    xlsx,
    zipped,
)
from tests.scheduler.formats.spreadsheets.test_layouts import FACULTY, LAYOUTS, TIMETABLES

TABLE = grid("""
    Kode MK | Mata Kuliah  | Kelas | SKS | Dosen                               | Hari  | Jam         | Ruang
    MA101   | Álgebra, Uno | 01    | 1,5 | José Muñoz, S.Si., M.Sc.¶Ani "Nia" Lestari | Senin | 07.30-09.10 | D.06
    MA102   | Análisis     | B     | 3   | Budi Santoso; Citra Dewi            | Jumat | 13.00-15.30 | Lab Data
""")
seeded = settings(derandomize=True, database=None, deadline=None)


@settings(seeded, max_examples=150)
@given(
    encoding=st.sampled_from(
        ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252", "mac_roman", "cp850"]
    ),
    separator=st.sampled_from(",;\t"),
    line_end=st.sampled_from(["\n", "\r\n", "\r"]),
    case=st.sampled_from([str, str.upper, str.lower]),
    space=st.sampled_from(["", " ", "\xa0 "]),
    title=st.sampled_from([[], [["Jadwal, semester ganjil; 2026"], []]]),
    gap=st.integers(0, 2),
    order=st.permutations(range(8)),
)
def test_one_table_gives_one_result_however_it_was_saved(
    encoding, separator, line_end, case, space, title, gap, order
):
    rows = [*title]
    for row in TABLE:
        rows += [[space + case(row[at]) + space for at in order], *[[]] * gap]
    reading = read(as_text(rows, separator, line_end).encode(encoding))
    assert reading.findings.errors == []
    assert [line.lower() for line in sections(reading) + meetings(reading)] == [
        'ma101|01|1.5|josé muñoz, s.si., m.sc.; ani "nia" lestari',
        "ma102|b|3|budi santoso; citra dewi",
        "ma101 01 mon 07:30-09:10 d.06",
        "ma102 b fri 13:00-15:30 lab data",
    ]


def test_another_script_in_a_legacy_encoding_must_be_confirmed():
    content = "code,section,credits,lecturer\nM1,A,3,Иванова Мария Петровна\n".encode("cp1251")
    assert read(content).findings.questions["encoding"].blocks
    assert sections(read(content, encoding="cp1251")) == ["M1|A|3|Иванова Мария Петровна"]


def test_excels_own_marks_in_a_csv_are_understood():
    assert sections(read(b'sep=;\r\ncode;section;credits\r\nM1;="01";3\r\n')) == ["M1|01|3|"]


def with_far_cell(reference):
    with zipfile.ZipFile(io.BytesIO(xlsx(TABLE))) as book:
        members = {name: book.read(name) for name in book.namelist()}
    row = f'<row><c r="{reference}"><v>1</v></c></row></sheetData>'.encode()
    sheet = "xl/worksheets/sheet1.xml"
    return zipped(members | {sheet: members[sheet].replace(b"</sheetData>", row)})


HEADER = b"code,section,credits\n"
REPEATED = '<table:table-row table:number-rows-repeated="1000000"><table:table-cell office:value-type="float" office:value="1" table:number-columns-repeated="200"/></table:table-row>'
REFUSALS = {
    "empty": ("a.csv", lambda: b"", "the file is empty"),
    "blank": ("a.csv", lambda: b"\xef\xbb\xbf,,,\r\n,,,\r\n", "the file is empty"),
    "empty workbook": ("a.xlsx", lambda: xlsx([[]]), "the file is empty"),
    "too large": ("a.csv", lambda: b"x" * (10 * 2**20 + 1), "the file is larger than 10 MB"),
    "too many rows": ("a.csv", lambda: HEADER + b"a,b,1\n" * 50_001, "the file has more than 50,000 rows"),
    "too many columns": ("a.csv", lambda: HEADER + b"a," * 300, "the file spreads over more than 256 columns"),
    "a far cell": ("a.xlsx", lambda: with_far_cell("XFD1048576"), "the file spreads over more than 256 columns"),
    "a low cell": ("a.xlsx", lambda: with_far_cell("H1048576"), "the file spreads over more than 256 columns or 4,000,000 cells"),
    "repeated cells": ("a.ods", lambda: ods(TABLE, extra=REPEATED), "the file spreads over"),
    "a zip bomb": ("a.xlsx", lambda: zipped({"xl/a.xml": bytes(101 * 2**20)}), "the workbook unpacks to more than 100 MB"),
    "encrypted xlsx": ("a.xlsx", lambda: b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le"), "the workbook is encrypted"),
    "encrypted xls": ("a.xls", lambda: xls(TABLE).replace(b"\xe1\x00\x02\x00\xb0\x04", b"\x2f\x00\x02\x00\x01\x00"), "the workbook is encrypted"),
    "encrypted ods": ("a.ods", lambda: ods(TABLE, manifest="<manifest:encryption-data/>"), "the workbook is encrypted"),
    "truncated xlsx": ("a.xlsx", lambda: xlsx(TABLE)[:-200], "the file is damaged, cut short"),
    "truncated xls": ("a.xls", lambda: xls(TABLE)[:1500], "the file is damaged, cut short"),
    "truncated page": ("a.xls", lambda: html(TABLE)[:-60], "the file is cut short"),
    "truncated in a quote": ("a.csv", lambda: HEADER + b'M1,"A', "row 2: a quotation mark opens here and is not closed"),
    "stray quotes": ("a.csv", lambda: HEADER + b'M1,"A,2\nM2,"B,2\n', "row 2: a quotation mark opens here and is not closed"),
    "truncated in a letter": ("a.csv", lambda: HEADER + "Á,A,2\nÁ".encode()[:-1], "line 3: the file is cut short here"),
    "text named xlsx": ("a.xlsx", lambda: HEADER, "the name ends in .xlsx, but this is not a workbook"),
    "workbook named csv": ("a.csv", lambda: xlsx(TABLE), "the name ends in .csv, but this is a workbook. Rename it to end in .xlsx"),
    "a pdf": ("a.xlsx", lambda: b"%PDF-1.7", "this is not a spreadsheet"),
    "a word file": ("a.xlsx", lambda: zipped({"word/document.xml": "<a/>"}), "this is not a spreadsheet"),
    "binary": ("a.csv", lambda: bytes(range(256)), "this is not a text file"),
}  # fmt: skip


@pytest.mark.parametrize("case", REFUSALS)
def test_a_file_that_cannot_be_used_is_refused_with_the_cause(case):
    name, make, cause = REFUSALS[case]
    with pytest.raises(InputError) as raised:
        read_spreadsheet(make(), name)
    assert str(raised.value).startswith(cause)


def read_to_the_end(content):
    """A result is a valid term, or else has errors. A refusal has words."""
    before = term()
    try:
        result = import_spreadsheet(content, term=before)
    except InputError as error:
        assert all(fault.cause for fault in error.faults)
        return
    after = result.problem
    assert result.findings.errors or term_from_data(term_to_data(after)) == after


@settings(seeded, max_examples=200)
@given(st.binary(max_size=200) | st.text('ab1 ,;\t"\n\r<>é\x85', max_size=60).map(str.encode))
@example(b"<table><![x")
def test_any_bytes_give_a_result_or_a_clear_error(content):
    read_to_the_end(content)


OTHER_KINDS = [
    "Nama | Email | Max SKS\nAni | a@b.id | 3",
    "Ruang | Kapasitas\nR1 | 30",
    "Dosen | Hari | Jam | Status\nAni | Senin | 8-10 | tidak",
]
TABLES = [
    grid(table) for table in (FACULTY, *(table for table, _ in LAYOUTS.values()), *TIMETABLES, *OTHER_KINDS)
]
CELLS = sorted({cell for table in TABLES for row in table for cell in row})


@settings(seeded, max_examples=400)
@given(st.sampled_from(TABLES), st.data())
def test_any_cells_in_a_real_layout_give_a_result_or_a_clear_error(table, data):
    rows = [list(row) for row in table]
    for _ in range(data.draw(st.integers(1, 6))):
        row = data.draw(st.sampled_from(rows))
        cell = data.draw(
            st.sampled_from(CELLS) | st.text(max_size=8) | st.text("019 .,:-+/()Ah²٣\n", max_size=12)
        )
        row[data.draw(st.integers(0, len(row) - 1))] = cell
    read_to_the_end(as_text(rows).encode())


@settings(seeded, max_examples=12)
@given(st.sampled_from(["faculty-list.xls", "turmas.xlsx"]), st.randoms(use_true_random=False))
def test_a_damaged_workbook_gives_a_result_or_a_clear_error(name, random):
    content = bytearray((SAMPLES / name).read_bytes())
    for _ in range(8):
        content[random.randrange(8, len(content))] = random.randrange(256)
    read_to_the_end(bytes(content))
