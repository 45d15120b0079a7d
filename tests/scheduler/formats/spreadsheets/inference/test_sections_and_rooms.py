"""Joint, fixed and untimed classes, rooms, the rows that are no teaching, and a second import."""

from dataclasses import replace

import pytest

from scheduler import check, language
from scheduler.formats.spreadsheets.export import write_workbook
from scheduler.formats.spreadsheets.inference.rulebook import NOTE, NOTES
from scheduler.records import Listing, Room
from scheduler.rules import HeldAt
from scheduler.week import Weekday
from tests.scheduler.building import term
from tests.scheduler.formats.spreadsheets.files import imported, placed, xlsx
from tests.scheduler.formats.spreadsheets.inference.helpers import (
    breaches,
    first_valid,
    inference,
    moved,
    named,
)

HEADER = "Hari | Jam | Kode | Nama MK | Kelas | SKS | Pst | Dosen | Ruang\n"
JOINT = (
    HEADER
    + """Senin  | 07:30-09:10 | S1 | Statistika | A | 2 | 20     | Ani  | R1
         Senin  | 07:30-09:10 | S2 | Peluang    | A | 2 | 10 + 5 | Ani  | R1
         Selasa | 07:30-09:10 | M1 | Aljabar    | A | 2 | 30     | Budi | R2
         DIATUR |             | TA | Skripsi    | A | 6 | 12     | Budi |"""
)


def rows(*lines):
    """Each is day, code, section, students, lecturer and room, at 07:30 unless the day has hours."""
    cells = (
        (*f"{day} 07:30-09:10".split()[:2], code, code, name, "2", *rest) for day, code, name, *rest in lines
    )
    return HEADER + "\n".join(" | ".join(map(str, line)) for line in cells)


def test_sections_taught_together_are_one_class():
    result = imported(JOINT)
    joint = named(result.problem, "S1 A")
    assert (joint.also_listed_as, joint.size, joint.credits) == ((Listing("S2", "A", "Peluang"),), 35, 2)
    assert (check(result.timetable).valid, result.findings.warnings) == (True, [])
    apart = imported(JOINT, **{inference(result, "joint").key: "no"})
    assert breaches(apart.timetable) == [("Ani", "S1 A", "S2 A"), ("R1", "S1 A", "S2 A")]


def test_a_joint_classs_sum_vouches_for_no_other_class():
    by_hand = imported(JOINT).timetable
    into = replace(by_hand, meetings=tuple(replace(meeting, room="R1") for meeting in by_hand.meetings))
    assert breaches(into) == [("M1 A", "M1 A")]


def test_lone_overlaps_of_a_lecturer_or_a_room_stay_clashes():
    table = rows(
        ("Senin", "C1", "A", 9, "Ani", "R1"),
        ("Senin", "C1", "B", 9, "Ani", "R2"),
        ("Senin", "C2", "A", 9, "Budi", "R2"),
    )
    assert breaches(imported(table).timetable) == [("Ani", "C1 A", "C1 B"), ("R2", "C1 B", "C2 A")]


def test_a_meeting_that_is_only_partly_joint_stays_put():
    result = imported(
        rows(
            *(
                (day, "C1", name, 9, "Ani", "R1")
                for day, name in (("Senin", "A"), ("Rabu", "A"), ("Senin", "B"))
            )
        )
    )
    assert placed(first_valid(result.problem)) == placed(result.timetable)


def test_studios_share_their_tutors_only_with_what_they_did():
    studios = [("Senin 07:30-17:00", f"S{n}", "A", 9, "Ani", f"D{n}") for n in range(3)]
    by_hand = imported(rows(*studios, ("Rabu", "C1", "A", 9, "Ani", "R1"))).timetable
    assert breaches(by_hand) == []
    assert breaches(moved(by_hand, "C1 A", Weekday.MONDAY, "07:30")) != []
    assert breaches(imported(rows(*studios[:2])).timetable) == [("Ani", "S0 A", "S1 A")]


def test_a_row_with_no_time_is_not_placed_blindly():
    result = imported(JOINT)
    assert (named(result.problem, "TA A").needs_time, result.timetable.unplaced) == (False, ())
    assert [section.label for section in imported(JOINT, untimed="no").timetable.unplaced] == ["TA A"]


@pytest.mark.parametrize(
    "others",
    [
        [("Jumat", "AG", "Hindu", 3, "", "R8"), ("Jumat", "AG", "Katolik", 9, "Dodi", "R9")],
        [("Jumat", "AG", "A", 3, "Tim MKU", "R8")],
    ],
)
def test_a_class_that_is_set_elsewhere_stays_put_and_lends_no_room(others):
    table = rows(("Senin", "C1", "A", 2, "Ani", "R1"), *others)
    result = imported(table)
    assert placed(first_valid(result.problem))[1:] == placed(result.timetable)[1:]
    assert not check(moved(result.timetable, f"AG {others[0][2]}", Weekday.TUESDAY, "07:30")).valid
    assert (named(result.problem, "C1 A").room_type, result.problem.room_named["R8"].type) == (
        "classroom",
        "R8",
    )
    freed = imported(table, **{inference(result, "fixed").key: "no"})
    assert not any(isinstance(rule, HeldAt) for rule in freed.problem.rules)


def test_the_few_times_in_a_list_are_settled_and_the_rest_are_found():
    table = rows(("Senin", "C0", "A", 9, "Ani", "R1")) + "".join(
        f"\n | | C{n} | C{n} | A | 2 | 9 | Ani |" for n in range(1, 5)
    )
    result = imported(table)
    assert (len(result.timetable.unplaced), result.problem.week) == (4, result.before.week)
    assert placed(first_valid(result.problem))[0] == "C0 A Mon 07:30-09:10 R1"


ROOMS = rows(
    ("Senin", "C1", "A", 45, "Ani", "R1"),
    ("Selasa", "C2", "A", 20, "Ani", "R1"),
    ("Selasa", "C3", "A", 25, "Budi", "R2 (60)"),
    ("Rabu", "C4", "A", 15, "Ani", "Lab. Data"),
    ("Kamis", "C5", "A", 50, "Ani", "Gedung B"),
    ("Kamis", "C5", "B", 50, "Budi", "Gedung B"),
    ("Jumat", "C6", "A", 9, "Ani", ""),
)


def test_labs_buildings_and_seats():
    result = imported(ROOMS)
    assert result.problem.rooms == (
        Room(name="R1", type="classroom", seats=45, tags=("seats estimated",)),
        Room(name="R2", type="classroom", seats=60),
        Room(name="Lab. Data", type="Lab. Data"),
        Room(name="Gedung B", type="Gedung B"),
    )
    needs = [section.room_type if section.needs_room else "-" for section in result.problem.sections]
    assert needs == [*["classroom"] * 3, "Lab. Data", "Gedung B", "Gedung B", "-"]
    assert check(result.timetable).valid


def test_rooms_can_be_corrected():
    keys = {
        one.sentence.split()[0] + key[:3]: key for key, one in imported(ROOMS).findings.inferences.items()
    }
    assert imported(ROOMS, seats="no").problem.rooms[0].seats is None
    assert named(imported(ROOMS, **{keys["Lab.lab"]: "lab"}).problem, "C4 A").room_type == "lab"
    assert named(imported(ROOMS, **{keys["Lab.lab"]: "no"}).problem, "C4 A").room_type == "classroom"
    assert named(imported(ROOMS, roomless="no").problem, "C6 A").needs_room
    assert [section.label for section in imported(ROOMS, **{keys["Gedungpla"]: "no"}).problem.sections].count(
        "C5 B"
    ) == 0


@pytest.mark.parametrize(
    ("room", "clashes"),
    [("GKB A", 0), ("LAB", 0), ("Ruang Disesuaikan", 0), ("GKB 2", 1), ("Lab A", 1), ("Aula", 1)],
)
def test_only_a_place_that_is_no_one_room_excuses_a_lone_overlap(room, clashes):
    table = rows(("Senin", "C1", "A", 9, "Ani", room), ("Senin", "C2", "A", 9, "Budi", room))
    assert len(breaches(imported(table).timetable)) == clashes


def test_a_place_is_known_by_its_overlaps_too():
    lines = [
        (day, f"C{day}{who}", "A", 9, who, "Anex")
        for day in ("Senin", "Rabu", "Jumat")
        for who in ("Ani", "Budi")
    ]
    assert breaches(imported(rows(*lines)).timetable) == []
    assert len(breaches(imported(rows(*lines[:4])).timetable)) == 2


def test_what_the_term_knows_of_a_room_comes_first():
    known = Room(name="R1", type="hall", seats=200)
    problem = imported(ROOMS, term(rooms=(known,))).problem
    assert (problem.rooms[0], named(problem, "C1 A").room_type) == (known, "hall")


@pytest.mark.parametrize("column", range(9))
def test_a_signature_block_is_no_teaching_under_any_column(column):
    lines = (
        "",
        "Kota Baru, September 2031",
        "a.n. Dekan",
        "Wadek Bidang Akademik",
        "",
        "Dr. Ir. Sari Dewi, M.T.",
        "NIP. 1970123456",
    )
    block = "".join(f"\n{'|' * column}{line}" for line in lines)
    assert imported(ROOMS + block).problem == imported(ROOMS).problem


def test_a_rule_of_marks_is_no_section():
    assert imported(ROOMS + "\n||||=====").problem == imported(ROOMS).problem


def test_a_day_beside_the_time_outranks_its_block():
    result = imported(HEADER + "Selasa | Senin 07:30-09:10 | C1 | C1 | A | 2 | 9 | Ani | R1")
    assert placed(result.timetable) == ["C1 A Mon 07:30-09:10 R1"]
    assert result.findings.warnings[0].cause.endswith("The day beside the time is taken")


def test_a_row_that_is_left_out_still_lends_its_day():
    table = (
        HEADER
        + "Senin | 07:30-09:10 | C1 | C1 | A | 2 | 9 | Ani | R1\n | | | | | | | Budi |\n | 09:30-11:10 | C2 | C2 | A | 2 | 9 | Citra | R2"
    )
    for content, key in (
        (table, "row-2"),
        (xlsx(table), "row-2"),
        (xlsx(One=table, Two="Room\nR2"), "row-One-2"),
    ):
        result = imported(content, **{key: "skip"})
        assert placed(result.timetable) == ["C2 A Mon 09:30-11:10 R2"]
        assert ([one.name for one in result.problem.lecturers], list(result.findings.left_out)) == (
            ["Citra"],
            [key],
        )


def test_a_revised_file_replaces_what_was_learnt_and_keeps_what_the_office_changed():
    table = rows(("Senin", "C1", "A", 2, "Ani", "R1"), ("Jumat", "AG", "A", 3, "Tim MKU", "R8"))
    problem = imported(table).problem
    wished = tuple(replace(rule, weight=5) if isinstance(rule, HeldAt) else rule for rule in problem.rules)
    problem = replace(problem, rules=wished)
    assert imported(table, problem).problem == problem
    rules = imported(table.replace("Jumat", "Kamis"), problem).problem.rules
    assert [rule.day for rule in rules if isinstance(rule, HeldAt)] == [Weekday.THURSDAY]


def test_a_list_that_names_both_halves_of_a_joint_class_keeps_it_joint():
    problem = imported(JOINT).problem
    assert imported(JOINT, problem, timetable="no").problem.sections[0] == problem.sections[0]
    parted = imported(JOINT.replace("Senin  | 07:30-09:10 | S2", "Rabu | 07:30-09:10 | S2"), problem)
    assert (parted.findings.errors, [one.keys for one in parted.problem.sections if len(one.keys) > 1]) == (
        [],
        [],
    )


def test_an_export_has_minutes_joint_names_and_untimed_sections():
    problem = imported(JOINT).problem
    book = write_workbook(problem)
    again = imported(book, problem)
    assert (again.problem, again.findings.warnings, again.findings.inferences) == (problem, [], {})
    assert imported(book).problem.sections == tuple(replace(one, listed_times=()) for one in problem.sections)


def test_a_learnt_rule_is_known_in_every_language(settings):
    from django.utils import translation

    notes = set()
    for code, _ in settings.LANGUAGES:
        with translation.override(code):
            notes.add(language.gettext(NOTE))
    assert notes == set(NOTES)
