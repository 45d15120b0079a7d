from dataclasses import replace
from datetime import time

from scheduler import check
from scheduler.rules import LunchBreak, MinutesPerDay, NoClashes, Waiting, WithinHours
from scheduler.selections import Attendees, Sections
from scheduler.verdict.figures import compare, comparison_sentences, measure
from tests.scheduler.building import MON, TUE, section, term, timed, timetable
from tests.scheduler.clock_terms import by_clock, starting_at

STUDENTS = Attendees(role="groups")
PROBLEM = term(
    timed("ALG A", 100, by="Ani", groups="1A"),
    timed("BIO A", 210, by="Ani", groups="1A"),
    timed("GEO A", 100, by="Budi", groups="1A 1B"),
    week=starting_at("08:00"),
    rules=[NoClashes()],
)
# 1A waits 80 + 60 minutes, is taught for 410, and has only 20 free from 11:00 to 14:00.
ONE_LONG_DAY = ("ALG A", MON, "07:10"), ("BIO A", MON, "10:10"), ("GEO A", MON, "14:40")
TWO_DAYS = ("ALG A", MON, "08:00"), ("BIO A", TUE, "08:00"), ("GEO A", MON, "09:40")


def values(places, *rules):
    problem = replace(PROBLEM, rules=(*PROBLEM.rules, *rules))
    return {figure.name: figure.value for figure in measure(check(by_clock(problem, *places)))}


def beside(places, baseline):
    return comparison_sentences(compare(*(check(by_clock(PROBLEM, *side)) for side in (places, baseline))))


def test_a_term_with_no_wishes_is_measured_by_the_usual_thresholds():
    assert values(ONE_LONG_DAY) == {
        "unplaced": 0,
        "clashes": 0,
        "other_breaches": 0,
        "unwanted_overlaps": 0,
        "waiting": 80,
        "no_lunch": 1,
        "long_days": 1,
        "late_classes": 1,
        "student_days": 2,
        "lecturer_days": 2,
    }


def test_the_terms_own_rules_set_the_thresholds():
    found = values(
        ONE_LONG_DAY,
        Waiting(minutes=0, weight=1),  # for lecturers
        Waiting(who=STUDENTS, minutes=100, weight=1),
        LunchBreak(who=STUDENTS, minutes=20, weight=1),
        MinutesPerDay(who=Attendees(role="groups", groups=("1B",)), minutes=90, weight=1),
        WithinHours(latest=time(13), weight=1),
    )
    assert [found[name] for name in ("waiting", "no_lunch", "long_days", "late_classes")] == [40, 0, 2, 2]


def test_a_night_class_is_late_only_in_its_own_shift():
    night, places = Sections(courses=("GEO",)), [*TWO_DAYS[:2], ("GEO A", MON, "19:00")]
    shift = WithinHours(sections=night, earliest=time(18))
    wish = WithinHours(sections=night, latest=time(20), weight=1)

    assert [values(places, *rules)["late_classes"] for rules in ([], [shift], [shift, wish])] == [1, 0, 1]


def test_an_overlap_against_a_wish_is_counted_apart():
    places = ("ALG A", MON, "08:00"), ("BIO A", MON, "09:00"), ("GEO A", MON, "12:00")
    found = values(places, NoClashes(who=STUDENTS, weight=5))
    assert (found["clashes"], found["unwanted_overlaps"]) == (1, 1)


def test_a_figure_with_no_data_is_not_zero():
    report = check(timetable(term(section("ALG A", 1)), ("ALG A", MON, 1)))
    assert {figure.name: figure.meaning for figure in measure(report) if figure.value is None} == {
        "clashes": "No required rule forbids a clash.",
        **dict.fromkeys(
            ["waiting", "no_lunch", "long_days", "student_days"], "No section has a student group."
        ),
        "lecturer_days": "No section has a lecturer.",
    }


def test_a_comparison_says_what_is_worse_too():
    assert beside(TWO_DAYS, ONE_LONG_DAY) == [
        "Better: minutes of waiting, days without lunch, long days and late classes.",
        "Worse: students’ days and lecturers’ days.",
    ]
    assert beside(TWO_DAYS, TWO_DAYS) == ["Every figure is the same."]


def test_leaving_a_class_out_makes_nothing_better():
    assert beside(TWO_DAYS[::2], TWO_DAYS) == [
        "Worse: sections unplaced.",
        "The two do not place the same meetings, which may explain: students’ days and lecturers’ days.",
    ]
