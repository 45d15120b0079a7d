"""The term that results: lists, availability, bells, and the round trip through a workbook."""

import io
from dataclasses import replace

import openpyxl
import pytest

from scheduler import load_example
from scheduler.formats.spreadsheets.export import write_workbook
from scheduler.records import Availability, Lecturer, Room
from tests.catalog.full_term import FULL_TERM
from tests.scheduler.building import MON, TUE, section, slots, term, week
from tests.scheduler.formats.spreadsheets.files import SAMPLES, imported, placed, read, sections


def merged(table, before=None, **answers):
    result = imported(table, before or term(), **answers)
    return result.problem, result.timetable, result.findings


def test_only_what_has_a_column_changes_and_names_keep_the_terms_spelling():
    before = term(section("ALG 01", 2, by="Ani", size=30, tags=("core",)), section("GEO A", 1, 1, by="Budi"))
    after, _, findings = merged(
        "Code | Section | Credits | Lecturers\nalg | 1 | 3 | BUDI\nGEO | a | | ", before
    )
    assert after == replace(
        before, sections=(section("ALG 01", 2, 1, by="Budi", size=30, tags=("core",)), section("GEO A", 1, 1))
    )
    assert (findings.errors, findings.questions) == ([], {})


def test_missing_credits_are_asked_for():
    table = "Kode | Kelas | Dosen\nA1 | A | Ani"
    after, _, findings = merged(table)
    assert (after.sections, findings.questions["credits"].blocks) == ((), True)
    assert merged(table, credits="2")[0].sections == (section("A1 A", 2, by="Ani"),)
    timed = "Kode | Kelas | Hari | Jam\nA1 | A | Senin | 08.00-11.00"
    for answers in ({}, {"credits": "periods"}):
        assert merged(timed, term(section("OLD A")), **answers)[0].sections[1:] == (section("A1 A", 3),)


def test_rows_that_disagree_on_credits_are_asked_about():
    (question,) = read("Kode | Kelas | SKS\nA1 | A | 2\nA1 | A | 1").findings.questions.values()
    assert (question.options, question.blocks) == ({"1": "1", "2": "2", "3": "3, the sum of its rows"}, True)


def test_columns_can_be_given_their_meanings():
    table = "Was | Gruppe | Wer | Umfang\nAlgebra | A | Ani | 3"
    assert read(table).findings.errors[0].cause.startswith("no header row was found")
    columns = {"A": "course", "B": "section", "C": "lecturers", "D": "credits"}
    assert sections(read(table, columns=columns)) == ["Algebra|A|3|Ani"]
    assert sections(read("Algebra | A | Ani | 3", columns=columns)) == ["Algebra|A|3|Ani"]


def test_a_semester_and_class_become_a_group():
    table = "Prodi | Smt | Kode | Kelas | SKS\nFisika | III | A1 | A | 2\nFisika | III | A2 | A | 2"
    assert merged(table, groups="no")[0].groups == merged(table, term(section("OLD A")))[0].groups == ()
    assert len(merged(table, term(section("OLD A")), groups="yes")[0].groups) == 1
    after = merged(table)[0]
    assert [(one.name, one.programme, one.year) for one in after.groups] == [("Fisika 3A", "Fisika", 2)]
    assert [one.groups for one in after.sections] == [("Fisika 3A",)] * 2


def test_lists_of_lecturers_and_rooms():
    before = term(lecturers=[Lecturer(name="Dr. Ani Lestari, M.Si.")], rooms=(Room(name="D.06"),))
    people = "No | Nama | NIP | Alamat Email\n1 | DR ANI LESTARI MSi | 19 | ani@example.org\n2 | Budi Santoso | 20 | \n3 | Budi Santosa | 21 | b@example.org"
    after, _, findings = merged(people, before)
    assert [(one.name, one.email) for one in after.lecturers] == [
        ("Dr. Ani Lestari, M.Si.", "ani@example.org"),
        ("Budi Santoso", ""),
        ("Budi Santosa", "b@example.org"),
    ]
    assert findings.questions == {}
    after, _, findings = merged("Salón | Capacidad\nd 06 | 40\nR. D06 | 30\n1.10 | \n11.0 | ", before)
    assert after.rooms == (
        Room(name="D.06", seats=40),
        Room(name="R. D06", seats=30),
        Room(name="1.10"),
        Room(name="11.0"),
    )
    assert (
        next(iter(findings.questions.values())).text == "Is “R. D06” another spelling of one of these rooms?"
    )


@pytest.mark.parametrize(
    ("table", "error"),
    [
        ("Kode | Kelas | SKS\nA1 | A | tiga", 'row 2, column C (SKS): "tiga" is not a number such as 3 or 1.5'),
        ("Name | Email\nAni | ani.example.org", 'row 2, column B (Email): "ani.example.org" is not an email address'),
        ("Name | Email\nAni | a@b.id\nAni | c@d.id", 'row 3, column A (Name): "Ani" is listed twice, with "a@b.id" and with "c@d.id". Delete one row, or give them different names'),
        ("Room | Seats\nR1 | many", 'row 2, column B (Seats): "many" is not a whole number'),
        (f"Code | Section | Credits\n{'x' * 201} | A | 2", "row 2, column A (Code): is longer than 200 characters"),
        ("Lecturer | Day | Status\nAni | Mon | maybe", 'row 2, column C (Status): "maybe" is not one of: unavailable, rather not, preferred, available'),
        ("Code | Section | Credits | Meetings\nA1 | A | 6 | 6", 'section "A1 A", pattern: a meeting of 6 periods is longer than any day, which has 4 periods'),
        ("Code | Section | Credits", "the file has a header, and no rows under it that can be read"),
    ],
)  # fmt: skip
def test_an_error_names_its_place(table, error):
    assert list(map(str, merged(table)[2].errors)) == [error]


@pytest.mark.parametrize(
    ("table", "marks"),
    [
        (
            "Dosen | Hari | Jam | Kesediaan\nAni | Senin | 08.30-09.30 | Tidak bisa\n | | 10.00-12.00 | diutamakan\n | Selasa | | hindari",
            Availability(unavailable=slots(MON, 1, 2), preferred=slots(MON, 3, 4), avoided=slots(TUE, 1, 2, 3, 4)),
        ),
        (
            "Lecturer | Days | From | To | Status\nAni | Mon-Tue | 8:30 | 11:00 | available",
            Availability(unavailable=slots(MON, 1, 4) | slots(TUE, 1, 4)),
        ),
        ("Nombre | Lunes | Martes\nAni | Sí | No", Availability(unavailable=slots(TUE, 1, 2, 3, 4))),
    ],
)  # fmt: skip
def test_availability_takes_the_place_of_earlier_marks(table, marks):
    before = term(lecturers=[Lecturer(name="Ani", availability=Availability(avoided=slots(MON, 3)))])
    assert merged(table, before)[0].lecturers == (Lecturer(name="Ani", availability=marks),)


def test_times_that_do_not_say_what_they_are_must_be_explained():
    table = (
        "Nama | Kapan Anda bisa? [Senin] | Kapan Anda bisa? [Selasa]\nAni | Pagi | 08.00-09.00, 10.00-12.00"
    )
    (question,) = merged(table)[2].questions.values()
    assert question.blocks
    (ani,) = merged(table, **{question.key: "available"})[0].lecturers
    assert ani.availability == Availability(unavailable=slots(TUE, 2))


def test_a_timetable_gives_minutes_rooms_and_meetings():
    after, timetable, findings = merged((SAMPLES / "faculty-list.xls").read_bytes())
    assert [one.minutes for one in after.sections] == [(100, 100), (100,), (100,), (150,), (150,)]
    assert placed(timetable) == [
        "STA-201 A Mon 07:30-09:10 D. 06",
        "STA-201 A Fri 07:30-09:10 D. 06",
        "MKU1 A Mon 07:30-09:10 Lab. Data",
        "MKU1 B Mon 07:30-09:10 D.07",
        "STA-403 A Mon 09:20-11:50 Lab. Data",
        "STA-403 B Fri 13:30-16:00 D.07",
    ]
    assert findings.errors == findings.warnings == []
    declined, none, _ = merged((SAMPLES / "faculty-list.xls").read_bytes(), timetable="no")
    assert (declined.week, declined.rooms, none) == (week(), (), None)


def test_a_term_in_use_keeps_its_bells_and_rows_that_fit_none_go_by_the_clock():
    table = """Kode | Kelas | SKS | Hari  | Jam
               A1   | A     | 2   | Senin | 08.00-09.00
               A1   | A     | 2   | Senin | 09.00-10.00
               A2   | A     | 2   | Senin | 08.15-10.00
               A3   | A     | 2   | Senin | pagi"""
    after, timetable, findings = merged(table, term(section("OLD A")))
    assert (after.week, placed(timetable)) == (week(), ["A1 A Mon 08:00-10:00", "A2 A Mon 08:15-10:00"])
    assert [(one.pattern, one.minutes) for one in after.sections[1:3]] == [((2,), ()), ((), (105,))]
    assert list(map(str, findings.warnings)) == [
        'row 5, column E (Jam): "pagi" is not a start and an end, such as 07:30-09:10',
    ]
    for answer in ("regular", "exact"):
        after = merged(table, term(section("OLD A")), bells=answer)[0]
        assert [one.minutes for one in after.sections] == [(), (120,), (105,), ()]
        assert (after.week.periods, after.credit_minutes) == (week().periods, None)


def test_times_that_fit_the_bells_of_a_term_in_periods_teach_it_nothing():
    table = "Smt | Kode | Kelas | SKS | Hari | Jam | Ruang\n1 | A1 | A | 2 | Senin | 08.00-10.00 | Lab 1"
    before = term(section("OLD A"))
    after, timetable, findings = merged(table, before)
    assert (after.week, after.rules, after.rooms) == (before.week, before.rules, (Room(name="Lab 1"),))
    assert (after.sections[1], findings.inferences) == (section("A1 A", 2), {})
    assert [(meeting.period, meeting.length, meeting.minutes) for meeting in timetable.meetings] == [
        (1, 2, None)
    ]


def test_numbered_periods_are_the_terms_own():
    table = "Kode | Kelas | SKS | Hari | Jam ke\nA1 | A | 2 | Senin | 2-3\nA2 | A | 2 | Senin | 4-5"
    after, timetable, findings = merged(table)
    assert (after.week, placed(timetable)) == (week(), ["A1 A Mon 09:00-11:00"])
    assert list(map(str, findings.warnings)) == [
        "row 3, column E (Jam ke): 4–5 fits no periods, so A2 A is left unplaced"
    ]


@pytest.mark.parametrize("name", ["itb", "its", "syiah-kuala", "full"])
def test_an_export_changes_nothing_and_fills_an_empty_term(name):
    whole = FULL_TERM if name == "full" else load_example(name)
    book = write_workbook(whole)
    again, _, findings = merged(book, whole)
    assert (again, findings.errors, findings.warnings, findings.questions) == (whole, [], [], {})
    filled = merged(book, term(week=whole.week, longest_meeting=whole.longest_meeting))[0]
    unlisted = {"reason": "", "wants_free_day": False, "daily_limit": None}
    assert filled.lecturers == tuple(replace(one, **unlisted) for one in whole.lecturers)
    assert (filled.sections, filled.rooms, filled.groups) == (whole.sections, whole.rooms, whole.groups)
    assert set(filled.courses) == {whole.course_of(one) for one in whole.sections}


def test_names_that_look_like_something_else_survive_an_export():
    names = ("=1+1", "Tim Kalkulus", "Ani dan Budi", "Smith, John", "Jumlah")
    odd = replace(section("Total 01"), lecturers=names)
    whole = term(
        odd,
        replace(odd, name="A, B"),
        replace(odd, name="1"),
        rooms=(Room(name="R (40)"), Room(name="Online")),
    )
    book = write_workbook(whole)
    assert merged(book)[0] == whole
    assert openpyxl.load_workbook(io.BytesIO(book))["Lecturers"]["A2"].data_type == "s"


def test_the_template_can_be_filled_in():
    book = openpyxl.load_workbook(io.BytesIO(write_workbook()))
    assert book.sheetnames == ["Teaching", "Lecturers", "Rooms", "Groups", "Availability", "Guide"]
    book["Teaching"].append(["MA1", "Calculus", "A", 3, "Ani; Budi"])
    book.save(saved := io.BytesIO())
    reading = read(saved.getvalue())
    assert (sections(reading), reading.findings.errors, reading.findings.warnings) == (
        ["MA1|A|3|Ani; Budi"],
        [],
        [],
    )
