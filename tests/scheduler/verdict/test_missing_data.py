from dataclasses import replace

import pytest

from scheduler import check
from scheduler.records import Availability, Lecturer, Room
from scheduler.rules import USUAL_RULES, AvoidTimes, MayOverlap, RoomSeats
from scheduler.selections import Sections
from scheduler.verdict.caveats import Tally, tally_rules
from tests.scheduler.building import MON, section, slots, term, timetable
from tests.scheduler.random_terms import JUDGING_KINDS, every_timetable, tiny_term


def test_the_usual_rules_of_a_bare_term_are_mostly_not_judged():
    problem = term(section("ALG A", 1, by="Ani"), rooms=(Room(name="R"),), rules=(*USUAL_RULES, MayOverlap()))
    outcomes = check(timetable(problem, ("ALG A", MON, 1, {"room": "R"}))).outcomes

    assert [(outcome.rule.kind, outcome.missing_data) for outcome in outcomes if outcome.missing_data] == [
        ("no_clashes", "It applies to nobody who has a class."),
        ("closed_periods", "The week has no closed period."),
        ("unavailable_times", "Nobody has a time marked unavailable."),
        ("unavailable_times", "It applies to nobody who has a class."),
        ("teaching_loads", "No lecturer has a load to keep."),
        ("room_types", "No class asks for a type of room."),
        ("room_seats", "No room has a number of seats."),
        ("room_owners", "No room belongs to a programme."),
        ("unavailable_rooms", "No room has a time marked unavailable."),
        ("time_preferences", "Nobody has marked a time to prefer or to avoid."),
        ("requested_free_day", "Nobody has asked for one."),
        ("requested_daily_limit", "Nobody has asked for one."),
    ]
    assert tally_rules(outcomes) == Tally(met=4, judged=4, unjudged=12)


@pytest.mark.parametrize(
    ("rooms", "size", "reason"),
    [
        ((), 20, "None of its classes is given a room."),
        ((Room(name="R", seats=30),), None, "No class has a number of students."),
        ((Room(name="R", seats=30),), 20, ""),
    ],
)
def test_seats_are_judged_only_with_both_numbers(rooms, size, reason):
    assert RoomSeats().missing_data(term(section("ALG A", 1, size=size), rooms=rooms)) == reason


def test_a_rule_that_selects_nothing_is_not_judged():
    rule = AvoidTimes(sections=Sections(tags=("lab",)), times=slots(MON, 1))
    assert rule.missing_data(term(section("ALG A", 1))) == "It applies to no class."


def without_data(problem):
    return replace(
        problem,
        week=replace(problem.week, closed=frozenset(), discouraged=frozenset()),
        lecturers=tuple(Lecturer(name=lecturer.name) for lecturer in problem.lecturers),
        groups=tuple(replace(group, availability=Availability()) for group in problem.groups),
        rooms=tuple(Room(name=room.name) for room in problem.rooms),
    )


@pytest.mark.parametrize("kind", JUDGING_KINDS)
def test_a_rule_with_nothing_to_judge_by_tells_no_two_timetables_apart(kind):
    for seed in range(4):
        whole = tiny_term(seed, kind, None, most_timetables=40)
        for problem in (whole, without_data(whole)):
            if (rule := problem.rules[0]).missing_data(problem):
                misses = {len(list(rule.violations(timetable))) for timetable in every_timetable(problem)}
                assert len(misses) == 1
