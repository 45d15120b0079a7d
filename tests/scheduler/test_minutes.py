"""Meetings in minutes, from a term's starts to its solve, repair and files."""

import json
from dataclasses import replace
from datetime import time

import pytest

from scheduler import (
    InputError,
    Meeting,
    Options,
    Status,
    Timetable,
    check,
    read_term,
    read_timetable,
    repair,
    rules,
    solve,
    write_csv,
    write_term,
)
from scheduler.records import ListedTime, Listing
from scheduler.selections import Sections
from scheduler.week import DayBells, Period, UsualStarts
from tests.scheduler.building import FRI, MON, THU, TUE, WED, key, section, term, timed, timetable, week


def starts(problem, label):
    return [problem.week.when(start) for start in problem.starts_of(problem.section_keyed[key(label)])]


def times(result):
    problem = result.timetable.problem
    return [(str(m.section), m.day, problem.week.interval(m).hours) for m in result.timetable.meetings]


def test_a_section_takes_the_most_specific_starts_and_its_own():
    usual = (
        UsualStarts(times=(time(8),)),
        UsualStarts(times=(time(9, 30),), minutes=75, days=(TUE,)),
        UsualStarts(times=(time(19),), days=(MON,), tag="night"),
    )
    problem = term(
        timed("ALG A", 50),
        timed("BIO A", 75, listed_times=(ListedTime(MON, time(7, 5), 75),)),
        timed("CHE A", 75, tags=("night",)),
        week=week(usual_starts=usual),
    )
    assert starts(problem, "ALG A") == ["Monday at 08:00", "Tuesday at 08:00"]
    assert starts(problem, "BIO A") == ["Monday at 07:05", "Tuesday at 09:30"]
    assert starts(problem, "CHE A") == ["Monday at 19:00"]


def test_with_no_usual_starts_each_day_offers_its_own_bells():
    own = DayBells(days=(TUE,), periods=(Period(time(7, 30), time(8, 20)), Period(time(8, 20), time(9, 10))))
    problem = term(timed("ALG A", 100), section("BIO A", 2), week=week(periods=3, day_bells=(own,)))
    assert starts(problem, "ALG A") == starts(problem, "BIO A")
    assert starts(problem, "ALG A") == ["Monday at 08:00", "Monday at 09:00", "Tuesday at 07:30"]


def test_credits_give_minutes_where_the_term_says_how_many():
    sections = [replace(section(f"ALG {credits}", credits=credits), pattern=()) for credits in (2, 3, 4)]
    problem = term(*sections, credit_minutes=50, longest_meeting=3)
    assert [one.durations for one in problem.sections] == [(100,), (150,), (100, 100)]


def test_each_kind_of_class_keeps_its_own_days_and_one_time_of_day():
    usual = (
        UsualStarts(minutes=50, days=(MON, WED, FRI), times=(time(8), time(9))),
        UsualStarts(minutes=75, days=(TUE, THU), times=(time(8), time(9, 30))),
    )
    problem = term(
        timed("ALG A", 50, 50, 50),
        timed("BIO A", 75, 75),
        week=week(days=5, usual_starts=usual),
        rules=[rules.SameStart(), rules.AvoidHours(days=(WED, THU), start=time(8), end=time(8, 30))],
    )
    assert times(solve(problem)) == [
        *(("ALG A", day, "09:00–09:50") for day in (MON, WED, FRI)),
        *(("BIO A", day, "09:30–10:45") for day in (TUE, THU)),
    ]


def test_a_repair_and_a_continued_solve_may_leave_a_meeting_off_the_bells():
    wish = rules.WithinHours(sections=Sections(courses=("ALG",)), latest=time(8, 30), weight=1)
    problem = term(
        timed("ALG A", 70, by="Ani"), timed("BIO A", 70, by="Ani"), rules=[rules.NoClashes(), wish]
    )
    pin = Meeting(section=key("BIO A"), day=MON, starts_at=time(8, 25), minutes=70)
    repaired = repair(timetable(problem, ("ALG A", MON, "07:10"), ("BIO A", MON, "07:30")), pins=[pin])
    assert times(repaired) == [("ALG A", MON, "07:10–08:20"), ("BIO A", MON, "08:25–09:35")]

    assert solve(problem).cost == 4
    continued = solve(problem, Options(start=repaired.timetable))
    assert (continued.status, continued.cost, continued.timetable.problem) == (Status.OPTIMAL, 0, problem)


def test_another_length_is_malformed():
    problem = term(timed("ALG A", 100))
    (broken,) = check(timetable(problem, ("ALG A", MON, "08:00", {"minutes": 90}))).broken
    assert broken.sentence == "ALG A meets for 90 minutes, and should for 100."
    late = Meeting(section=key("ALG A"), day=MON, starts_at=time(23), minutes=100)
    with pytest.raises(InputError, match="before midnight"):
        check(Timetable(problem, (late,)))


def test_a_section_that_needs_no_time_is_neither_placed_nor_unplaced():
    result = solve(term(timed("ALG A", 50), section("THESIS A", needs_time=False), rules=rules.USUAL_RULES))
    assert (result.status, result.unplaced, len(result.timetable.meetings)) == (Status.OPTIMAL, (), 1)


def test_a_joint_class_is_written_under_each_name_and_read_back_as_one():
    problem = term(timed("ALG A", 100, also_listed_as=(Listing("MAT", "B"),)))
    placed = timetable(problem, ("ALG A", MON, "10:01"))
    assert write_csv(placed).splitlines()[1:] == ["ALG,A,,Monday,10:01,11:41,", "MAT,B,,Monday,10:01,11:41,"]
    assert read_timetable(problem, write_csv(placed).encode()) == placed


PLAIN = term(section("ALG A"), rules=[rules.NotAcrossBreaks(minutes=10)])


@pytest.mark.parametrize(
    ("change", "version"),
    [
        ({}, 1),
        ({"credit_minutes": 50}, 2),
        ({"week": week(usual_starts=(UsualStarts(times=(time(8),)),))}, 2),
        ({"week": week(day_bells=(DayBells(days=(MON,), periods=week().periods[:1]),))}, 2),
        ({"sections": (timed("ALG A", 50, listed_times=(ListedTime(MON, time(7), 50),)),)}, 2),
        ({"sections": (section("ALG A", needs_time=False),)}, 2),
        ({"sections": (section("ALG A", also_listed_as=(Listing("MAT", "B", "Sets"),)),)}, 2),
        ({"rules": (rules.SameStart(sections=Sections(minutes=(50,))),)}, 2),
        ({"rules": rules.starting_rules(week())}, 2),
    ],
)
def test_a_term_file_has_the_oldest_version_that_holds_it(change, version):
    text = write_term(problem := replace(PLAIN, **change))
    assert (json.loads(text)["version"], read_term(text.encode())) == (version, problem)
