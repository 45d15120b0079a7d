"""Days, hours, lunch, prayers, starts and shifts."""

from dataclasses import replace
from datetime import time

import pytest

from scheduler import check
from scheduler.formats.spreadsheets.importing import new_term
from scheduler.formats.spreadsheets.inference.rulebook import is_learnt
from scheduler.records import Section
from scheduler.rules import LunchBreak, WithinHours, starting_rules
from scheduler.selections import Sections
from scheduler.week import Weekday
from tests.scheduler.formats.spreadsheets.files import imported, placed
from tests.scheduler.formats.spreadsheets.inference.helpers import inference, moved, named, offered

WEEK = """Mon 07:30-09:10, Mon 09:30-12:00, Mon 13:00-14:40, Tue 07:30-10:00, Tue 10:20-12:00, Tue 13:00-15:30,
    Wed 07:30-09:10, Wed 10:20-12:00, Wed 15:20-17:00, Thu 09:30-12:00, Thu 13:00-14:40, Thu 15:20-17:00,
    Fri 07:30-09:10, Fri 09:30-11:10, Fri 13:30-15:10"""
FRIDAY = Weekday.FRIDAY


def table(times=WEEK):
    """A section C0, C1... for each time, with a credit for each 50 minutes."""
    rows = [["Code", "Section", "Credits", "Day", "Time"]]
    for number, (day, hours) in enumerate(map(str.split, times.split(","))):
        start, end = (60 * int(part[:2]) + int(part[3:]) for part in hours.split("-"))
        rows.append([f"C{number}", "A", str(round((end - start) / 50)), day, hours])
    return rows


def test_each_habit_is_a_sentence_with_its_cells():
    result = imported(table())
    assert {key: one.sentence for key, one in result.findings.inferences.items()} == {
        "credit-minutes": "A credit is 50 minutes of class a week.",
        "days": "The file has classes on Monday, Tuesday, Wednesday, Thursday and Friday.",
        "hours": "Classes run from 07:30 to 17:00.",
        "prayers": "On Friday, 11:10 to 13:30 is kept free, as for prayers.",
        "lunch": "Lunch is from 12:00 to 13:00.",
        "starts": "Classes start at 07:30, 09:30, 10:20, 13:00, 13:30 and 15:20.",
    }
    assert inference(result, "prayers").cells[0] == ("row 15, column E (Time)", "C13 A · Friday 09:30–11:10")
    problem = result.problem
    assert (problem.credit_minutes, problem.longest_meeting) == (50, 3)
    assert [f"{row.start:%H:%M}" for row in problem.week.periods] == [
        "07:30",
        "09:30",
        "11:00",
        "13:00",
        "15:20",
    ]
    assert problem.week.periods[-1].end == time(17)
    assert tuple(rule for rule in problem.rules if not is_learnt(rule)) == starting_rules(problem.week)


def test_a_length_takes_the_starts_of_others_within_the_hours_lunch_and_prayers():
    assert offered(imported(table()).problem, "C1 A") == {
        **dict.fromkeys(("Mon", "Tue", "Wed", "Thu"), "07:30 09:30 13:00"),
        "Fri": "07:30 13:30",
    }
    assert offered(imported(table()).problem, "C0 A")["Mon"] == "07:30 09:30 10:20 13:00 15:20"


@pytest.mark.parametrize(
    ("answers", "label", "day", "starts"),
    [
        ({"starts": "own"}, "C0 A", "Mon", "07:30 10:20 13:00 15:20"),
        ({"lunch": "no"}, "C1 A", "Mon", "07:30 09:30 10:20 13:00"),
        ({"hours": "longer"}, "C1 A", "Mon", "07:30 09:30 13:00 15:20"),
        ({"days": "saturday"}, "C1 A", "Sat", "07:30 09:30 13:00"),
        ({"prayers": "no"}, "C1 A", "Fri", "07:30 09:30 13:00 13:30"),
    ],
)
def test_a_correction_changes_the_starts(answers, label, day, starts):
    assert offered(imported(table(), **answers).problem, label)[day] == starts


def test_prayers_are_a_rule_that_spares_what_the_office_put_there():
    crowded = ", ".join([WEEK, *["Fri 07:30-09:10", "Fri 09:30-11:10"] * 4, "Fri 11:30-13:10"])
    by_hand = imported(table(crowded)).timetable
    assert (check(by_hand).valid, named(by_hand.problem, "C23 A").tags) == (True, ("Friday noon",))
    assert not check(moved(by_hand, "C0 A", FRIDAY, "11:30")).valid


def test_a_late_lunch_moves_the_wish_for_one():
    times = ", ".join(
        f"{day} {hours}"
        for day in ("Mon", "Tue", "Wed")
        for hours in ("10:00-12:00", "12:00-14:00", "15:30-17:30")
    )
    rules = imported(table(times)).problem.rules
    assert {(rule.earliest, rule.latest) for rule in rules if isinstance(rule, LunchBreak)} == {
        (time(13, 30), time(16))
    }


def test_times_typed_a_minute_off_are_rounded():
    typed = table("Mon 07:30-10:00, Mon 10:01-11:40, Tue 13:02-14:40, Tue 15:31-17:11, Wed 07:30-09:10")
    assert [line[-11:] for line in placed(imported(typed).timetable)][1:4] == [
        "10:00-11:40",
        "13:00-14:40",
        "15:30-17:10",
    ]
    assert named(imported(typed, rounding="no").problem, "C1 A").minutes == (99,)
    uneven = imported(table("Mon 08:00-08:52, Mon 08:57-09:48, Tue 09:53-10:44"))
    assert [section.minutes for section in uneven.problem.sections] == [(52,), (51,), (51,)]


@pytest.mark.parametrize(
    ("odd", "own"),
    [
        ("Tue 19:00-20:40", dict.fromkeys(("Mon", "Tue", "Wed", "Thu", "Fri"), "19:00")),
        ("Sat 07:30-09:10", {"Sat": "07:30"}),
    ],
)
def test_one_odd_row_opens_neither_the_evening_nor_the_weekend(odd, own):
    result = imported(table(f"{WEEK}, {odd}"))
    assert offered(result.problem, "C0 A") == offered(imported(table()).problem, "C0 A")
    assert offered(result.problem, "C15 A") == own
    day, start = Weekday.SATURDAY if "Sat" in odd else FRIDAY, odd[4:9]
    assert (check(result.timetable).valid, check(moved(result.timetable, "C0 A", day, start)).valid) == (
        True,
        False,
    )
    opened = imported(table(f"{WEEK}, {odd}"), shift_evening="no", shift_weekend="no", hours="all").problem
    assert start in offered(opened, "C0 A")[odd[:3]]


def test_a_section_with_meetings_by_day_and_by_night_opens_the_evening_to_no_other():
    problem = imported([*table(), ["C0", "A", "2", "Wed", "19:00-20:40"]]).problem
    assert [offered(problem, label)["Wed"][-5:] for label in ("C0 A", "C2 A")] == ["19:00", "15:20"]


def test_one_early_row_does_not_open_the_dawn():
    problem = imported(table(f"{WEEK}, Tue 06:00-07:40")).problem
    assert (offered(problem, "C0 A")["Tue"][:5], offered(problem, "C15 A")["Tue"][:5]) == ("07:30", "06:00")


def test_each_shift_has_its_own_late_hour():
    nights = ", ".join(f"{day} {hours}" for day in ("Mon", "Tue") for hours in ("17:30-19:10", "20:00-21:40"))
    rules = imported(table(f"{WEEK}, {nights}")).problem.rules
    assert [
        (rule.sections, rule.latest) for rule in rules if isinstance(rule, WithinHours) and rule.weight
    ] == [
        (Sections(without_tags=("evening",)), time(16)),
        (Sections(tags=("evening",)), time(20, 40)),
    ]


def test_parallel_classes_in_different_halves_of_the_day_are_shifts():
    rows = [["Semester", "Code", "Section", "Credits", "Day", "Time"]]
    for name, hours in (("A", "08:00-09:40"), ("B", "13:00-14:40")):
        rows += (["1", f"C{day}", name, "2", day, hours] for day in ("Mon", "Tue", "Wed"))
    problem = imported(rows).problem
    assert [set(offered(problem, f"CMon {name}").values()) for name in "AB"] == [{"08:00"}, {"13:00"}]


@pytest.mark.parametrize(
    ("times", "expected"),
    [
        ("Mon 14:00-15:40, Tue 18:00-19:40, Wed 20:00-21:40", ["14:00 18:00 20:00"] * 3),
        ("Mon 18:00-19:40, Tue 20:00-21:40, Sat 08:00-09:40", ["18:00 20:00", "18:00 20:00", "08:00"]),
    ],
    ids=["afternoons into the night", "nights and Saturdays"],
)
def test_a_named_shift_keeps_all_its_hours(times, expected):
    rows = [
        ["Shift", *table()[0]],
        *(["Pagi", *row] for row in table("Mon 07:00-08:40, Tue 12:20-14:00")[1:]),
    ]
    rows += (["Sore", f"L{code}", *rest] for code, *rest in table(times)[1:])
    problem = imported(rows).problem
    assert [set(offered(problem, f"LC{n} A").values()) for n in range(3)] == [{starts} for starts in expected]
    assert set(offered(problem, "C0 A").values()) == {"07:00 12:20"}
    assert "Sat" not in offered(problem, "C0 A")


def test_a_night_school_has_no_shift_and_nothing_late():
    problem = imported(
        table("Mon 18:00-19:40, Mon 20:00-21:40, Tue 18:00-19:40, Wed 20:00-21:40, Thu 18:00-19:40")
    ).problem
    assert not any(isinstance(rule, WithinHours) for rule in problem.rules)
    assert offered(problem, "C0 A") == dict.fromkeys(("Mon", "Tue", "Wed", "Thu"), "18:00 20:00")


def test_a_week_from_sunday_to_thursday():
    problem = imported(table(WEEK.replace("Fri", "Sun"))).problem
    assert [day.english[:3] for day in problem.week.days] == ["Sun", "Mon", "Tue", "Wed", "Thu"]


def test_a_handful_of_rows_leaves_the_term_its_own_hours():
    problem = imported(table("Mon 08:10-09:50")).problem
    assert problem.week.periods == new_term("-").week.periods
    assert offered(problem, "C0 A")["Fri"] == "08:00 08:10 09:00 10:00 11:00 13:00 14:00 15:00"


def test_a_meeting_may_run_across_a_break_of_the_term_as_the_office_has_it():
    long = table("Mon 10:00-14:10")
    assert [check(imported(long, across_breaks=answer).timetable).valid for answer in ("yes", "no")] == [
        True,
        False,
    ]


def test_rows_for_neighbouring_periods_are_one_meeting():
    rows = (
        "Code | Section | Credits | Day | Time\nC | A | 2 | Mon | 08:00-08:50\nC | A | 2 | Mon | 09:00-09:50"
    )
    assert named(imported(rows).problem, "C A").minutes == (110,)
    apart = imported(rows, neighbours="no")
    assert (named(apart.problem, "C A").minutes, check(apart.timetable).valid) == ((50, 50), True)


def test_a_section_that_is_added_later_meets_in_the_departments_minutes():
    problem = imported(table(), credit_minutes="45").problem
    later = replace(problem, sections=(Section(course="C0", name="B", credits=3),))
    assert later.sections[0].minutes == (135,)
