"""Whole files, laid out as departments lay them out."""

import csv
from datetime import date, time

import pytest

from tests.scheduler.formats.spreadsheets.files import (
    SAMPLES,
    answered,
    as_text,
    html,
    meetings,
    ods,
    read,
    sections,
    xls,
    xlsx,
)

EXPECTED = list(csv.DictReader((SAMPLES / "expected.csv").read_text("utf-8").splitlines()))


@pytest.mark.parametrize("name", sorted({row["file"] for row in EXPECTED}))
def test_each_sample_gives_its_expected_rows(name):
    reading = read((SAMPLES / name).read_bytes())
    assert reading.findings.errors == []
    assert [
        (*key, one["credits"], len(one["lecturers"])) for key, one in reading.contents.sections.items()
    ] == [
        (row["course"], row["section"], float(row["credits"]), int(row["lecturer_count"]))
        for row in EXPECTED
        if row["file"] == name
    ]


FACULTY = """
    JADWAL PERKULIAHAN SEMESTER GANJIL 2026/2027
    |
    No | Hari   | Waktu |         | Mata Kuliah |             | SKS |   |     | Kls | Dosen Pengampu | | Ruang
       |        | Mulai | Selesai | Kode        | Nama        | T   | P | Jml |     | I | II |
    1  | 2      | 3     | 4       | 5           | 6           | 7   | 8 | 9   | 10  | 11 | 12 | 13
    1  | SENIN  | 07.30 | 10.00   | IF101       | Algoritma   | 2   | 1 | 3   | A   | Dr. Ani Lestari, M.Kom. | Budi Santoso, S.T., M.T. | R.101
    2  |        | 10.00 | 11.40   | IF102       | Logika      | 2   | - | 2   | A   | Tim Dosen | | R.102
       |        | 11.40 | 13.00   | ISTIRAHAT   |             |     |   |     |     | | |
    3  | JUM'AT | 13.00 | 15.30   | IF101       | Algoritma   | 2   | 1 | 3   | B   | BUDI SANTOSO, ST.MT | | r 101
       |        |       |         | Jumlah SKS  |             | 6   | 2 | 8
    |
       | Mengetahui, |  |         |             |             |     |   |     |     | Bandung, 3 Agustus 2026
       | Dekan  |       |         |             |             |     |   |     |     | Ketua Jurusan
       |        |       |         | Prof. Citra |             |     |   |     |     | Dr. Dewi Anggraini
"""
MERGES = ["A1:M1", "A3:A4", "B3:B4", "C3:D3", "E3:F3", "G3:I3", "J3:J4", "K3:L3", "M3:M4", "B6:B8", "E8:M8"]


@pytest.mark.parametrize("save", [xlsx, xls, ods, html, lambda table, merges: as_text(table, ";").encode()])
def test_a_two_row_header_with_merged_cells_reads_alike_in_every_format(save):
    reading = read(save(FACULTY, MERGES))
    assert sections(reading) == [
        "IF101|A|3|Dr. Ani Lestari, M.Kom.; Budi Santoso, S.T., M.T.",
        "IF102|A|2|",
        "IF101|B|3|Budi Santoso, S.T., M.T.",
    ]
    assert meetings(reading) == [
        "IF101 A Mon 07:30-10:00 R.101",
        "IF102 A Mon 10:00-11:40 R.102",
        "IF101 B Fri 13:00-15:30 r 101",
    ]
    assert [(one.place.split("row ")[1], one.reason) for one in reading.findings.skipped] == [
        ("1", "it stands above the header"),
        ("5", "it numbers the columns"),
        ("8", "a break"),
        ("10", "a total"),
        ("12", "a note or a signature"),
        ("13", "a note or a signature"),
        ("14", "it stands below the table"),
    ]
    assert reading.findings.errors == reading.findings.warnings == []


LAYOUTS = {
    "lecturers and sections on continuation rows": (
        """No | Kode MK | Nama Mata Kuliah | SKS (T-P) | Kelas | Nama Dosen
           1  | BI201   | Genetika         | 3 (2-1)   | A     | 1. Ani Lestari
              |         |                  |           |       | 2. Budi Santoso
              |         |                  |           | B     | Citra Dewi
           2  | BI202   | Total Quality Management | 2 | A     | TBA""",
        ["BI201|A|3|Ani Lestari; Budi Santoso", "BI201|B|3|Citra Dewi", "BI202|A|2|"],
    ),
    "a list by lecturer": (
        """No | Nama Dosen   | NIDN   | Mata Kuliah | Kelas | SKS | Total SKS
           1  | Ani Lestari  | 001122 | Fisika      | A, B  | 3   | 8
              |              |        | Optika      | A     | 2   |
           2  | Eko Prasetyo | 001133 |             |       |     | 0
           3  | Budi Santoso | 001144 | Optika      | A     | 2   | 2""",
        ["Fisika|A|3|Ani Lestari", "Fisika|B|3|Ani Lestari", "Optika|A|2|Ani Lestari; Budi Santoso"],
    ),
    "a block for each class, under its own title": (
        """SEMESTER I KELAS A
           No | Mata Kuliah | SKS | Dosen
           1  | Pancasila   | 2   | Ani Lestari
              | JUMLAH      | 2   |
           SEMESTER I KELAS B
           No | Mata Kuliah | SKS | Dosen
           1  | Pancasila   | 2   | Budi Santoso""",
        ["Pancasila|A|2|Ani Lestari", "Pancasila|B|2|Budi Santoso"],
    ),
    "two tables side by side": (
        """Kode | Mata Kuliah | SKS | Kelas | | Kode | Mata Kuliah | SKS | Kelas
           A101 | Aljabar     | 3   | A     | | B301 | Topologi    | 2   | A
           A102 | Logika      | 2   | A""",
        ["A101|A|3|", "A102|A|2|", "B301|A|2|"],
    ),
    "lecturers' codes with a key beside the table": (
        """Mata Kuliah | Kelas | SKS | Kode Dosen | | Kode | Nama Dosen
           Aljabar     | A     | 3   | AL/BS      | | AL   | Ani Lestari, M.Si.
           Logika      | A     | 2   | ST, AL     | | BS   | Budi Santoso
                       |       |     |            | | ST   | Sri Tanjung""",
        ["Aljabar|A|3|Ani Lestari, M.Si.; Budi Santoso", "Logika|A|2|Sri Tanjung; Ani Lestari, M.Si."],
    ),
    "lecturers' codes with a key below the table": (
        """Kode | Mata Kuliah | Kelas | SKS | Dosen
           A101 | Aljabar     | A     | 3   | AL, BS
           Keterangan:
           AL   | Ani Lestari
           BS = Budi Santoso""",
        ["A101|A|3|Ani Lestari; Budi Santoso"],
    ),
    "credits only in parts": (
        """Kode MK | Kelas | SKS Teori | SKS Praktikum | Dosen 1 | Dosen 2 | NIP Dosen 1
           KI101   | A     | 2         | 1             | Ani     | -       | 1980""",
        ["KI101|A|3|Ani"],
    ),
    "code, name and section in one cell": (
        """Mata Kuliah                | SKS   | Dosen
           IF1001 - Algoritma ( F )   | 3 SKS | Ani
           Basis Data (IF2002) | 2     | Budi
           Jaringan Kelas B           | 1,5   | Citra""",
        ["IF1001|F|3|Ani", "IF2002|A|2|Budi", "Jaringan|B|1.5|Citra"],
    ),
    "roman numerals and letters that are no sections": (
        """Mata Kuliah | SKS | Dosen
           Kalkulus I  | 3   | Ani
           Bahasa C    | 2   | Budi
           Fisika II   | 2   | Citra""",
        ["Kalkulus I|A|3|Ani", "Bahasa C|A|2|Budi", "Fisika II|A|2|Citra"],
    ),
    "a section at the end of the code": (
        """Course      | Course Title | Credit Hours | Teacher Name
           CS-101-A    | Programming  | 4(3+1)       | Dr. Ali Khan & Ms. Sara Noor
           CS-101-B    | Programming  | 4(3+1)       | Dr. Ali Khan
           MT-110-A    | Calculus     | 3(3-0)       | Staff""",
        ["CS-101|A|4|Dr. Ali Khan; Ms. Sara Noor", "CS-101|B|4|Dr. Ali Khan", "MT-110|A|3|"],
    ),
    "an American registrar's export": (
        """CRN   | Subject | Course | Sec | Title    | Cred  | Days | Time              | Instructor         | Date (MM/DD) | Location
           10231 | MATH    | 1010   | 001 | Calculus | 4.000 | MWF  | 09:00 am-09:50 am | Smith, John (P)    | 08/24-12/10 | SCI 101
           10232 | MATH    | 1010   | 002 | Calculus | 4.000 | TR   | 1:00-2:15 pm      | Jones, Tim; Wu, Li | 08/24-12/10 | SCI 101
           10233 | PHYS    | 1010   | 001 | Physics  | 3.000 | TBA  | TBA               | O'Neil, Mary Ann   | 08/24-12/10 | TBA""",
        [
            "MATH 1010|001|4|Smith, John",
            "MATH 1010|002|4|Jones, Tim; Wu, Li",
            "PHYS 1010|001|3|O'Neil, Mary Ann",
        ],
    ),
    "a Mexican list with a column for each day": (
        """Grupo | Clave | Asignatura | Créditos | Nombre del Profesor | Lunes | Martes | Miércoles | Aula
           1CM1  | C101  | Cálculo    | 7.5      | José Ortega y Gasset | 7:00-8:30 | | 7:00-8:30 | 1101
           1CM1  | C102  | Física     | 6        | POR ASIGNAR          | | 8:30-10:00 |          | 1101""",
        ["C101|1CM1|7.5|José Ortega y Gasset", "C102|1CM1|6|"],
    ),
    "a Brazilian list, where curso is the programme": (
        """Curso | Período | Código | Disciplina | Turma | Créditos | Professor(a) | Horário | Sala
           Física | 1º     | FIS01  | Mecânica   | T01   | 4        | Profa. Dra. Maria Costa e Silva | 2ª e 4ª 8h-10h | B12
           Física | 1º     | FIS02  | Óptica     | T01   | 2        | A definir | Sexta-feira 19h00 às 20h40 | B12""",
        ["FIS01|T01|4|Profa. Dra. Maria Costa e Silva", "FIS02|T01|2|"],
    ),
    "one section name in two programmes": (
        """Prodi  | Kode MK | Kelas | SKS | Dosen
           Fisika | MKU1    | A     | 2   | Ani
           Kimia  | MKU1    | A     | 2   | Budi
           Fisika | MKU2    | A     | 2   | Citra
           Kimia  | MKU2    | A     | 2   | Citra""",
        ["MKU1|A (Fisika)|2|Ani", "MKU1|A (Kimia)|2|Budi", "MKU2|A|2|Citra"],
    ),
    "data that looks like headings": (
        """Course   | Section   | Lecturer   | Room   | Credits
           Course 1 | Section A | Lecturer 1 | Room 1 | 3
           Course 2 | Section B | Staff      | Room 2 | 2""",
        ["Course 1|A|3|Lecturer 1", "Course 2|B|2|"],
    ),
    "a form above the table, dividers and ditto marks": (
        """Program Studi : | Biologi | Semester : | Ganjil
           Kode | Nama | Kelas | Bobot | Pengasuh
           Mata Kuliah Wajib
           B101 | Botani  | A | 3 | Ani Lestari
           B101 | sda     | B | 3 | sda
           Mata Kuliah Pilihan
           B102 | Zoologi | A | 2 | Budi Santoso, dkk""",
        ["B101|A|3|Ani Lestari", "B101|B|3|Ani Lestari", "B102|A|2|Budi Santoso"],
    ),
    "a column for each class": (
        """No | Mata Kuliah | SKS | Dosen Kelas A | Dosen Kelas B
           1  | Kalkulus    | 3   | Ani           | Budi
           2  | Logika      | 2   | -             | Ani""",
        ["Kalkulus|A|3|Ani", "Kalkulus|B|3|Budi", "Logika|B|2|Ani"],
    ),
    "classes ticked under one heading": (
        """No | Mata Kuliah | SKS | Dosen | Kelas |   |
              |             |     |       | A     | B | C
           1  | Kalkulus    | 3   | Ani   | √     |   | √""",
        ["Kalkulus|A|3|Ani", "Kalkulus|C|3|Ani"],
    ),
    "credits in the name, totals and footnotes": (
        """Mata Kuliah               | Kelas | Dosen             | Pst
           Kalkulus (3 SKS)          | A     | Ani               | 30
           Kerja Praktik - 2 sks     | A     | Koordinator KP    | 10
           Total Peserta Terdaftar   |       |                   | 40
           *) Jadwal dapat berubah   |       | sewaktu-waktu     |""",
        ["Kalkulus|A|3|Ani", "Kerja Praktik|A|2|"],
    ),
    "leading zeros that matter": (
        """Code | Section | Credits
           X100 | 01      | 2
           X100 | 1       | 3""",
        ["X100|01|2|", "X100|1|3|"],
    ),
}


@pytest.mark.parametrize("name", LAYOUTS)
def test_a_layout_is_understood(name):
    table, expected = LAYOUTS[name]
    reading = read(table)
    assert (sections(reading), reading.findings.errors) == (expected, [])


TIMETABLES = {
    "an American registrar's export": [
        *(f"MATH 1010 001 {day} 09:00-09:50 SCI 101" for day in ("Mon", "Wed", "Fri")),
        *(f"MATH 1010 002 {day} 13:00-14:15 SCI 101" for day in ("Tue", "Thu")),
    ],
    "a Mexican list with a column for each day": ["C101 1CM1 Mon 07:00-08:30 1101", "C101 1CM1 Wed 07:00-08:30 1101", "C102 1CM1 Tue 08:30-10:00 1101"],
    "a Brazilian list, where curso is the programme": ["FIS01 T01 Mon 08:00-10:00 B12", "FIS01 T01 Wed 08:00-10:00 B12", "FIS02 T01 Fri 19:00-20:40 B12"],
    """Kode | Kelas | SKS | Hari 1 | Jam 1 | Ruang 1 | Hari 2 | Jam 2 | Ruang 2
       A1   | A     | 4   | Senin  | 07.00-08.40 | R1 | Rabu  | 09.00-10.40 | R2
       A2   | A     | 2   | Kamis  | 07.00-08.40 | R1 |       |             |""": [
        "A1 A Mon 07:00-08:40 R1", "A1 A Wed 09:00-10:40 R2", "A2 A Thu 07:00-08:40 R1",
    ],
    """Kode | Kelas | SKS | Hari/Jam | Ruang
       A1   | A     | 4   | Senin, 07.00-08.40¶Rabu, 09.00-10.40 WIB | R1 (kapasitas 50)¶Daring
            |       |     | Jumat 13.00 s.d. 14.40 | 1B/004""": [
        "A1 A Mon 07:00-08:40 R1", "A1 A Wed 09:00-10:40", "A1 A Fri 13:00-14:40 1B/004",
    ],
    """Jam | Mata Kuliah | Kelas | SKS | Ruang
       SENIN
       07.00-08.40 | Aljabar | A | 2 | R1
                   | Logika  | A | 2 | R2
       08.40-10.20 |         |   |   | R1
       SELASA
       07.00-08.40 | Optika  | A | 2 | R1
                   | Skripsi | A | 6 |""": [
        "Aljabar A Mon 07:00-08:40 R1", "Logika A Mon 07:00-08:40 R2", "Optika A Tue 07:00-08:40 R1",
    ],
    """Hari  | Jam         | Kode | Kelas | SKS | Ruang
       Senin | 07.00-07.50 | A1   | A     | 2   | R1
             | 07.50-08.40 |      |       |     |
             | 08.40-09.30 |      |       |     |""": ["A1 A Mon 07:00-07:50 R1", "A1 A Mon 07:50-08:40 R1"],
    """Kode | Kelas | SKS | Jadwal Kuliah                 | Ruang
       A1   | A     | 3   | Senin 07:30-10:00 (R.201)     | R.201
       A2   | A     | 3   | Selasa, 07:30 - 10:00 Ruang A | A""": ["A1 A Mon 07:30-10:00 R.201", "A2 A Tue 07:30-10:00 A"],
    """Hari  | Jam ke | Kode MK | Kelas | SKS
       Senin | 1-3    | A1      | A     | 3
             | 4,5    | A2      | A     | 2""": ["A1 A Mon #1-3", "A2 A Mon #4-5"],
    """Hari  | Sesi | Jam   |   |       | Kode MK | Kelas | SKS
       Senin | 1    | 07.00 | - | 08.40 | A1      | A     | 2""": ["A1 A Mon 07:00-08:40"],
    """Course | Section | Units | Mon | Tue | Wed | Begin | End
       BIO 1  | 1       | 3     | Y   | N   | Y   | 830   | 950""": ["BIO 1 1 Mon 08:30-09:50", "BIO 1 1 Wed 08:30-09:50"],
    """Jam         | SENIN       |       |     | SELASA      |       |
                   | Mata Kuliah | Kelas | SKS | Mata Kuliah | Kelas | SKS
       07.00-08.40 | Aljabar     | A     | 2   | Logika      | B     | 2""": ["Aljabar A Mon 07:00-08:40", "Logika B Tue 07:00-08:40"],
}  # fmt: skip


@pytest.mark.parametrize("table", TIMETABLES, ids=range(len(TIMETABLES)))
def test_the_meetings_of_a_timetable_are_found(table):
    reading = read(LAYOUTS[table][0] if table in LAYOUTS else table)
    assert (meetings(reading), reading.findings.errors) == (TIMETABLES[table], [])


def test_what_a_spreadsheet_stored_as_numbers_dates_and_times_is_read_as_it_was_typed():
    rows = [
        ["Kode", "Kelas", "SKS", "Hari", "Mulai", "Selesai", "Ruang"],
        [81001.0, 1.0, 3.0, "Senin", time(7, 30), time(9, 9, 59, 990000), 101.0],
        [81002, "A", date(2026, 1, 2), "Selasa", 7.3, 9.1, "R1"],
        [81003, "A", 1.5, "Rabu", 0.3125, 0.5, "R1"],
    ]
    reading = read(xlsx(rows))
    assert sections(reading) == ["81001|1|3|", "81002|A|3|", "81003|A|1.5|"]
    assert meetings(reading) == [
        "81001 1 Mon 07:30-09:10 101",
        "81002 A Tue 07:30-09:10 R1",
        "81003 A Wed 07:30-12:00 R1",
    ]
    assert next(iter(reading.findings.questions.values())).text.startswith(
        'The credits in sheet "Sheet1", row 3'
    )


def test_a_workbook_of_many_sheets():
    book = xlsx(
        Lama="Kode | Kelas | SKS\nOLD1 | A | 2",
        Sampul="JADWAL KULIAH",
        Semester_1="Kode | Kelas | SKS | Dosen\nA101 | A | 2 | AL",
        Semester_3="Dosen | Kode | Kelas | SKS\nani lestari | A301 | A | 3",
        Kurikulum="Kode | Mata Kuliah | SKS\nZ999 | Tidak Dibuka | 2",
        Dosen="No | Inisial | Nama Lengkap | E-mail\n1 | AL | Ani Lestari | ani@example.org",
        Ruang="Nama | Jenis | Kapasitas\nLab. Beton | lab | 30 kursi",
        hidden=["Lama"],
    )
    reading = read(book)
    assert sections(reading) == ["A101|A|2|Ani Lestari", "A301|A|3|Ani Lestari"]
    assert reading.contents.courses == {"A101": {"year": 1}, "A301": {"year": 2}}
    assert reading.contents.lecturers == {"Ani Lestari": {"email": "ani@example.org"}}
    assert reading.contents.rooms == {"Lab. Beton": {"type": "lab", "seats": 30}}
    assert [one.place for one in reading.findings.warnings] == ['sheet "Sampul"']
    assert sections(answered(book, "Kurikulum", "Yes"))[-1] == "Z999|A|2|"


@pytest.mark.parametrize(
    "table",
    [
        (SAMPLES / "room-grid.xlsx").read_bytes(),
        "Jam | Senin | Selasa | Rabu\n07.00-08.40 | Kalkulus A | | Fisika B",
        "Hari | Jam | Ruang 1 | Ruang 2\nSenin | 07.00-08.40 | Kalkulus A | Fisika B",
        "Room | 08:00-09:00 | 09:00-10:00 | 10:00-11:00\nR1 | Calculus | | Physics",
        "Hari | Waktu | Kelas A | Kelas B\nSenin | 07.00-08.40 | Kalkulus | Fisika",
    ],
    ids=range(5),
)
def test_a_grid_is_refused_as_a_grid(table):
    (fault,) = read(table).findings.errors
    assert fault.cause.startswith("this is a grid, a picture of the week, and not a list")
    assert "template" in fault.cause
