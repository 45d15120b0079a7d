"""Who attends what."""

import pytest

from scheduler import check
from scheduler.formats.spreadsheets.inference.class_names import read_class_name
from scheduler.rules import MayOverlap, SameStart
from scheduler.week import Weekday
from tests.scheduler.formats.spreadsheets.files import imported
from tests.scheduler.formats.spreadsheets.inference.helpers import breaches, groups, inference, moved

HEADER = "Smt | Kode | Nama MK | Kelas | SKS | Pst | Hari | Jam\n"
FIRST_YEAR = (
    HEADER
    + """1 | MAT | Kalkulus | A     | 2 | 40 | Senin  | 07:30-09:10
         1 | MAT | Kalkulus | B     | 2 | 40 | Senin  | 09:30-11:10
         1 | FIS | Fisika   | A1    | 2 | 20 | Selasa | 07:30-09:10
         1 | FIS | Fisika   | A2    | 2 | 20 | Selasa | 07:30-09:10
         1 | FIS | Fisika   | B     | 2 | 40 | Selasa | 09:30-11:10
         1 | PAN | Etika    | A     | 2 | 80 | Rabu   | 07:30-09:10
         1 | AGA | Agama    | Isl A | 2 | 35 | Kamis  | 07:30-09:10
         1 | AGA | Agama    | IslB  | 2 | 35 | Kamis  | 07:30-09:10
         1 | AGA | Agama    | Hindu | 2 | 4  | Kamis  | 09:30-11:10
         1 | AGA | Agama    | Ktlk  | 2 | 6  | Kamis  | 09:30-11:10"""
)
FIRST_YEARS_GROUPS = {
    "MAT A": "1A",
    "MAT B": "1B",
    "FIS A1": "1A1",
    "FIS A2": "1A2",
    "FIS B": "1B",
    "PAN A": "1A 1B",
    "AGA Isl A": "1A",
    "AGA IslB": "1B",
    "AGA Hindu": "1A 1B",
    "AGA Ktlk": "1A 1B",
}


@pytest.mark.parametrize(
    ("name", "parts"),
    [
        ("B", (None, (), "B", "")),
        ("a2", (None, (), "A", "2")),
        ("02", (None, (), "2", "")),
        ("III B", (3, (), "B", "")),
        ("I", (None, (), "I", "")),
        ("TI-3A", (3, ("ti",), "A", "")),
        ("5RPL-A", (5, ("rpl",), "A", "")),
        ("IslamB", (None, ("islam",), "B", "")),
        ("TI-23A", (None, ("ti", "23"), "A", "")),
        ("NB", (None, ("nb",), "", "")),
    ],
)
def test_a_class_name(name, parts):
    assert read_class_name(name) == parts


def test_letters_halves_whole_semester_courses_and_choices():
    result = imported(FIRST_YEAR)
    assert groups(result.problem) == FIRST_YEARS_GROUPS
    assert {group.name: (group.parent, group.year) for group in result.problem.groups} == {
        **dict.fromkeys(("1A", "1B"), (None, 1)),
        **dict.fromkeys(("1A1", "1A2"), ("1A", 1)),
    }
    assert check(result.timetable).valid
    assert breaches(moved(result.timetable, "PAN A", Weekday.MONDAY, "09:30")) == [("1B", "MAT B", "PAN A")]


def test_halves_that_met_at_one_time_wish_to_go_on_so():
    def wishes(table):
        rules = imported(table).problem.rules
        return [
            (rule.required, *map(str, rule.sections.sections))
            for rule in rules
            if isinstance(rule, SameStart)
        ]

    assert wishes(FIRST_YEAR) == [(False, "FIS A1", "FIS A2")]
    assert wishes(FIRST_YEAR.replace("A2    | 2 | 20 | Selasa", "A2 | 2 | 20 | Jumat")) == []


def test_a_list_with_no_times_has_the_same_groups():
    assert (
        groups(imported([line.split("|")[:6] for line in FIRST_YEAR.split("\n")]).problem)
        == FIRST_YEARS_GROUPS
    )


def test_a_blank_semester_is_that_of_the_course():
    assert (
        groups(imported(FIRST_YEAR.replace("1 | MAT | Kalkulus | B", "- | MAT | Kalkulus | B")).problem)[
            "MAT B"
        ]
        == "1B"
    )


def test_each_can_be_corrected():
    result = imported(FIRST_YEAR)
    halves, choice = (inference(result, kind).key for kind in ("halves", "choice"))
    assert imported(FIRST_YEAR, groups="no").problem.groups == ()
    assert groups(imported(FIRST_YEAR, whole_semester="no").problem)["PAN A"] == "1A"
    assert {group.parent for group in imported(FIRST_YEAR, **{halves: "no"}).problem.groups} == {None}
    assert ("1B", "AGA Hindu", "AGA Ktlk") in breaches(imported(FIRST_YEAR, **{choice: "no"}).timetable)


def test_a_single_course_is_not_for_a_class_that_it_overlaps():
    assert (
        groups(imported(FIRST_YEAR.replace("Rabu   | 07:30-09:10", "Senin | 09:30-11:10")).problem)["PAN A"]
        == "1A"
    )


def seniors(*rows):
    lines = (
        f"7 | C{n} | {title} | A | 2 | {size} | {day} | 07:30-09:10"
        for n, (title, size, day) in enumerate(rows)
    )
    return HEADER + "\n".join(lines)


def test_a_lone_overlap_stays_a_clash_until_it_is_said_to_be_intended():
    table = seniors(("Beton", 40, "Senin"), ("Baja", 38, "Senin"), ("Kayu", 40, "Rabu"))
    result = imported(table)
    assert breaches(result.timetable) == [("7A", "C0 A", "C1 A")]
    assert breaches(imported(table, **{inference(result, "overlap").key: "yes"}).timetable) == []


@pytest.mark.parametrize(
    "rows",
    [
        [("Beton (Pil.)", 40, "Senin"), ("Baja", 40, "Senin"), ("Kayu", 40, "Rabu")],
        [("Beton", 6, "Senin"), ("Baja", 40, "Senin"), ("Kayu", 40, "Rabu")],
        [("Beton", 40, "Senin"), ("Baja", 40, "Senin"), ("Kayu", 40, "Rabu"), ("Tanah", 40, "Rabu")],
    ],
    ids=["marked", "small", "habitual"],
)
def test_a_pattern_lets_only_those_courses_overlap(rows):
    by_hand = imported(seniors(*rows)).timetable
    assert breaches(by_hand) == []
    assert breaches(moved(by_hand, "C0 A", Weekday.WEDNESDAY, "07:30")) != []
    assert breaches(imported(seniors(*rows), electives="no").timetable) != []


def test_a_class_that_is_offered_too_much_chooses_among_its_electives():
    rows = [f"7 | C{n} | Topik {n} {'(Pilihan)' * (n > 3)} | A | 3" for n in range(12)]
    rules = imported("Smt | Kode | Nama MK | Kelas | SKS\n" + "\n".join(rows)).problem.rules
    (rule,) = (rule for rule in rules if isinstance(rule, MayOverlap))
    assert {key.course for key in rule.sections.sections} == {f"C{n}" for n in range(4, 12)}


@pytest.mark.parametrize(
    ("name", "expected"), [("A", ""), ("01", ""), ("TI-23A", "TI-23A"), ("III B", "III B")]
)
def test_with_no_semester_only_a_telling_name_is_a_class(name, expected):
    rows = "".join(f"\nC{day} | {name} | 2 | {day} | 08:00-09:40" for day in ("Mon", "Tue", "Wed"))
    assert set(groups(imported("Code | Section | Credits | Day | Time" + rows).problem).values()) == {
        expected
    }


def test_programmes_and_intakes_keep_their_classes_apart():
    rows = [("Fisika", "Reguler"), ("Fisika", "Ekstensi"), ("Kimia", "Reguler")]
    lines = (f"{home} | {shift} | 1 | C{n}{m} | A | 2" for n, (home, shift) in enumerate(rows) for m in "12")
    problem = imported("Prodi | Shift | Smt | Kode | Kelas | SKS\n" + "\n".join(lines)).problem
    assert [group.name for group in problem.groups] == ["Fisika 1A Reguler", "Fisika 1A Ekstensi", "Kimia 1A"]
