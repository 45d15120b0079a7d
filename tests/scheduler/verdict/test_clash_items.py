from dataclasses import replace
from itertools import islice

import pytest

from scheduler import Timetable, check
from scheduler.records import Course, Listing, Room
from scheduler.rules import MayOverlap, NoClashes, NoRoomClashes
from scheduler.selections import Attendees, Sections
from scheduler.verdict.clashes import (
    breach_sentences,
    find_clashes,
    find_intended,
    forbids_clashes,
    permissions_for,
)
from tests.scheduler.building import MON, TUE, key, term, timed
from tests.scheduler.clock_terms import by_clock, starting_at
from tests.scheduler.random_terms import every_timetable, tiny_term

NO_CLASHES = (NoClashes(), NoClashes(who=Attendees(role="groups")), NoRoomClashes())
PROBLEM = term(
    timed("ALG A", 100, by="Ani", groups="1A 1B"),
    timed("BIO A", 150, by="Ani", groups="1A 1B"),
    timed("GEO A", 100, by="Budi"),
    courses=[Course(code="ALG", name="Algebra"), Course(code="BIO", name="Biology")],
    rooms=(Room(name="R1"), Room(name="R2")),
    week=starting_at("08:00"),
    rules=NO_CLASHES,
)


def allowing(*labels, **shared):
    return MayOverlap(sections=Sections(sections=tuple(map(key, labels))), **{"students": False} | shared)


def with_rules(timetable, rules):
    problem = timetable.problem
    return Timetable(replace(problem, rules=(*problem.rules, *rules)), timetable.meetings)


def test_two_meetings_that_share_everything_are_one_item():
    report = check(by_clock(PROBLEM, ("BIO A", MON, "08:20", "R1"), ("ALG A", MON, "07:30", "R1")))

    assert len(report.breaches) == 4
    assert breach_sentences(report) == [
        "Algebra (ALG A, 07:30–09:10) and Biology (BIO A, 08:20–10:50) overlap on Monday, "
        "and share Ani, room R1 and the students of 1A and 1B."
    ]


def test_classes_that_only_touch_do_not_clash():
    report = check(by_clock(PROBLEM, ("ALG A", MON, "07:30", "R1"), ("BIO A", MON, "09:10", "R1")))
    assert find_clashes(report) == []


def test_a_permission_is_for_just_what_each_set_shares():
    places = [(label, TUE, "08:00", "R1") for label in ("ALG A", "BIO A", "GEO A")]
    timetable = by_clock(PROBLEM, *places)
    [clash] = find_clashes(check(timetable))

    rules = permissions_for([clash])

    assert rules == [
        allowing("ALG A", "BIO A", "GEO A", rooms=True),
        allowing("ALG A", "BIO A", lecturers=True, students=True),
    ]
    assert check(with_rules(timetable, rules)).valid
    assert [
        (position, [len(overlap.meetings) for overlap in overlaps])
        for position, overlaps in find_intended(with_rules(timetable, rules))
    ] == [(4, [3]), (5, [2])]


def test_a_clash_gets_another_id_when_it_is_another():
    def clash_id(time, room):
        timetable = by_clock(PROBLEM, ("ALG A", MON, "08:00", "R1"), ("BIO A", MON, time, room))
        return find_clashes(check(timetable))[0].id

    assert clash_id("08:00", "R1") == clash_id("08:00", "R1")
    assert len({clash_id("08:00", "R1"), clash_id("08:10", "R1"), clash_id("08:00", "R2")}) == 3


@pytest.mark.parametrize("in_minutes", [False, True])
def test_allowing_every_item_leaves_no_clash(in_minutes):
    found = 0
    for seed in range(15):
        problem = tiny_term(seed, "no_room_clashes", None, in_minutes=in_minutes)
        problem = replace(problem, rules=(*problem.rules, *NO_CLASHES))
        for timetable in islice(every_timetable(problem), 0, None, 15):
            clashes = find_clashes(check(timetable))
            after = check(with_rules(timetable, permissions_for(clashes)))
            found += len(clashes)
            assert not any(outcome.violations for outcome in after.outcomes if forbids_clashes(outcome.rule))
            assert len({clash.id for clash in clashes}) == len(clashes)
    assert found > 50


def test_a_joint_class_clashes_under_all_its_names():
    joint = replace(PROBLEM.sections[0], also_listed_as=(Listing("ALG", "B"),))
    problem = replace(PROBLEM, sections=(joint, *PROBLEM.sections[1:]))
    report = check(by_clock(problem, ("ALG A", MON, "07:30", "R1"), ("GEO A", MON, "08:00", "R1")))

    assert breach_sentences(report) == [
        "Algebra (ALG A / ALG B, 07:30–09:10) and GEO A (08:00–09:40) overlap on Monday, and share room R1."
    ]
