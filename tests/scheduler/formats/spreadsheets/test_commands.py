"""`jadwal read`, and `jadwal check` on a timetable made by hand."""

import csv
import subprocess
import sys
from dataclasses import replace

import pytest

from apps.config.cli import main
from scheduler import write_term
from scheduler.records import Course, Room
from scheduler.rules import NoClashes
from tests.scheduler.building import section, term
from tests.scheduler.formats.spreadsheets.files import SAMPLES, xlsx


@pytest.fixture
def jadwal(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return lambda *words: (main(list(map(str, words))), *capsys.readouterr())


def test_read_prints_the_sections_and_warns_apart_from_them(jadwal):
    code, output, warnings = jadwal("read", SAMPLES / "pasted.txt")
    assert (code, output) == (0, "course,section,credits,lecturers\nMA9001,01,3,L01; L02\nMA9002,02,4,L02\n")
    assert "warning: row 5: skipped, it names no course: Continued" in warnings


def test_read_refuses_a_grid(jadwal):
    code, output, errors = jadwal("read", SAMPLES / "room-grid.xlsx")
    assert (code, output) == (2, "")
    assert 'room-grid.xlsx: sheet "Sheet": this is a grid, a picture of the week, and not a list' in errors


def test_read_leaves_missing_credits_blank_until_it_is_told(jadwal, tmp_path):
    (tmp_path / "a.csv").write_text("Kode,Kelas,Dosen,Umfang\n=A1,A,Ani,4\n")
    code, output, warnings = jadwal("read", "a.csv")
    assert (code, output.splitlines()[1]) == (0, "'=A1,A,,Ani")
    assert (
        "The file gives no credits for =A1 A. How many does it have? Use --answer credits=VALUE" in warnings
    )
    assert jadwal("read", "a.csv", "--answer", "credits=2")[1:] == (output.replace(",,", ",2,"), "")
    assert jadwal("read", "a.csv", "--column", "d=credits")[1:] == (output.replace(",,", ",4,"), "")
    assert (
        "credits=x answers none of this file's questions"
        in jadwal("read", "a.csv", "--answer", "credits=x")[2]
    )


def test_read_fails_on_a_cell_that_it_cannot_read(jadwal, tmp_path):
    (tmp_path / "a.csv").write_text("Kode,Kelas,SKS\nA1,A,tiga\n")
    code, _, errors = jadwal("read", "a.csv")
    assert (code, errors) == (
        2,
        'jadwal: a.csv: row 2, column C (SKS): "tiga" is not a number such as 3 or 1.5\n',
    )


def test_check_judges_a_departments_own_workbook(jadwal, tmp_path):
    ani = "Dr. Ani Lestari, M.Si."
    problem = term(
        replace(section("MA1 01", 2), lecturers=(ani, "Budi")),
        replace(section("MA2 A", 1), lecturers=(ani,)),
        courses=[Course(code="MA1", name="Aljabar"), Course(code="MA2", name="Logika")],
        rooms=(Room(name="D.06"), Room(name="D.07")),
        rules=[NoClashes()],
    )
    (tmp_path / "term.json").write_text(write_term(problem))
    table = """JADWAL KULIAH
               Hari  | Jam             | Mata Kuliah | Kls | Dosen                           | Ruang
               SENIN | 08.00 s/d 09.00 | Aljabar     | 1   | 1. DR ANI LESTARI, MSI¶2. Budi | D 06
                     | 09.00 s/d 10.00 | Aljabar     | 1   | Ani Lestari / Budi              | D 06
                     | %s              | logika      | a   | Ani Lestari                     | d.07"""
    (tmp_path / "good.xlsx").write_bytes(xlsx(table % "10.00-11.00", ["A3:A5"]))
    code, output, warnings = jadwal("check", "term.json", "good.xlsx")
    assert (code, output.splitlines()[-1]) == (0, "Complete, and every required rule is kept: cost 0.")
    assert f'"Ani Lestari" is read as "{ani}"' in warnings
    (tmp_path / "clash.xlsx").write_bytes(xlsx(table % "09.00-10.00"))
    code, output, _ = jadwal("check", "term.json", "clash.xlsx")
    assert (code, ani in output, "Monday at 09:00" in output) == (3, True, True)


def test_check_finds_sections_that_an_import_named_after_their_programmes(jadwal, tmp_path):
    sections = [replace(section("MK1 A", 1), name=f"A ({home})") for home in ("Fisika", "Kimia")]
    (tmp_path / "term.json").write_text(write_term(term(*sections)))
    (tmp_path / "a.csv").write_text(
        "Prodi,Kode,Kelas,Hari,Jam\nFisika,MK1,A,Senin,08.00-09.00\nKimia,MK1,A,Senin,09.00-10.00\n"
    )
    code, output, warnings = jadwal("check", "term.json", "a.csv")
    assert (code, output.splitlines()[-1], warnings) == (
        0,
        "Complete, and every required rule is kept: cost 0.",
        "",
    )


def test_the_commands_start_without_loading_the_readers():
    code = "import sys, scheduler.cli; print(*sorted(m for m in sys.modules if '.spreadsheets.' in m))"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout
    assert loaded.split() == ["scheduler.formats.spreadsheets.findings"]


BY_HAND = """Hari,Jam,Kode,Kelas,Smt,SKS,Dosen,Ruang
Senin,07:30-10:00,S1,A,1,3,Ani,R1
Senin,07:30-10:00,S2,A,3,3,Ani,R1
Senin,10:01-11:40,M1,A,1,2,Budi,R1
Selasa,07:30-09:10,M1,A,1,2,Budi,Lab 2
,,TA,A,7,6,Budi,
"""


def test_read_prints_each_meeting_and_what_it_inferred(jadwal, tmp_path):
    (tmp_path / "a.csv").write_text(BY_HAND)
    code, output, notes = jadwal("read", "a.csv", "--meetings")
    assert (code, output.splitlines()) == (
        0,
        [
            "course,section,credits,lecturers,day,start,end,room",
            "S1,A,3,Ani,Monday,07:30,10:00,R1",
            "S2,A,3,Ani,Monday,07:30,10:00,R1",
            "M1,A,2,Budi,Monday,10:00,11:40,R1",
            "M1,A,2,Budi,Tuesday,07:30,09:10,Lab 2",
            "TA,A,6,Budi,,,,",
        ],
    )
    assert "Or use --answer rounding=VALUE, with one of: no (Keep them as they are typed)" in notes
    _, output, notes = jadwal(
        "read", "a.csv", "--meetings", "--answer", "rounding=no", "--answer", "row-6=skip"
    )
    assert ("10:01" in output, "TA" in output, "answers none" in notes) == (True, False, False)


def test_solve_takes_a_workbook_and_check_judges_both_timetables(jadwal, tmp_path):
    (tmp_path / "a.csv").write_text(BY_HAND)
    assert jadwal("solve", "a.csv", "--output", "out.csv")[0] == 0
    rows = list(csv.DictReader((tmp_path / "out.csv").read_text().splitlines()))
    assert [(row["course"], minutes_in(row)) for row in rows] == [
        ("S1", 150),
        ("S2", 150),
        ("M1", 100),
        ("M1", 100),
    ]
    assert [jadwal("check", "a.csv", name)[0] for name in ("out.csv", "a.csv")] == [0, 0]
    (tmp_path / "b.csv").write_text(BY_HAND.replace("10:01-11:40", "09:45-11:25"))
    code, output, _ = jadwal("check", "a.csv", "b.csv")
    assert (code, "R1 has 2 classes on Monday at 09:45" in output) == (3, True)
    assert jadwal("solve", "a.csv", "--output", "a.csv")[0] == 2


def minutes_in(row):
    start, end = (60 * int(row[name][:2]) + int(row[name][3:]) for name in ("start", "end"))
    return end - start


def test_solve_takes_several_workbooks_as_programmes(jadwal, tmp_path):
    for name, lecturer, day in (("fisika", "Ani", "Senin"), ("kimia", "Budi", "Rabu")):
        rows = "".join(
            f"\n{day},{hours},{code},A,1,2,{lecturer},R1"
            for code, hours in (("U1", "07:30-09:10"), (name, "09:30-11:10"))
        )
        (tmp_path / f"{name}.csv").write_text(BY_HAND.splitlines()[0] + rows)
    code, _, notes = jadwal("solve", "fisika.csv", "kimia.csv", "--output", "out.csv")
    rows = list(csv.DictReader((tmp_path / "out.csv").read_text().splitlines()))
    assert (code, "Fisika 1A and Kimia 1A" in notes) == (0, True)
    assert sorted(row["section"] for row in rows if row["course"] == "U1") == ["A (Fisika)", "A (Kimia)"]
    assert len({(row["day"], row["start"]) for row in rows}) == 4
    assert jadwal("solve", "fisika.csv", "itb")[2] == "jadwal: itb: is not a file\n"


def test_solve_stops_at_a_question_that_has_no_likely_answer(jadwal, tmp_path):
    (tmp_path / "a.csv").write_text("Kode,Kelas,Dosen\nA1,A,Ani\n")
    code, _, errors = jadwal("solve", "a.csv")
    assert (code, errors.splitlines()[-1]) == (
        2,
        "jadwal: a.csv: The file gives no credits for A1 A. How many does it have?",
    )
    assert jadwal("solve", "a.csv", "--answer", "credits=2")[0] == 0
