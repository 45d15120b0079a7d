import os
import random
from dataclasses import replace
from datetime import time

import pytest

from scheduler import Options, Status, check, solve
from scheduler.diagnosis import changed
from scheduler.explaining.rewording import reworded
from scheduler.explaining.shortages import find_shortages
from scheduler.records import Room
from scheduler.rules import (
    AtOnce,
    AvoidHours,
    HeldAt,
    LunchBreak,
    MayOverlap,
    MinutesPerDay,
    NoClashes,
    NoRoomClashes,
    StartsAt,
    Waiting,
    WithinHours,
)
from scheduler.selections import Attendees, Sections
from scheduler.validation import faults_of
from tests.scheduler.building import MON, key, term, timed, week
from tests.scheduler.clock_terms import starting_at
from tests.scheduler.random_terms import JUDGING_KINDS, every_timetable, tiny_term

PATIENT = Options(time_limit=180)
ROUNDS = int(os.environ.get("JADWAL_RANDOM_TERMS", "3"))
BY_THE_CLOCK = [
    "no_clashes",
    "within_hours",
    "avoid_hours",
    "held_at",
    "waiting",
    "lunch_break",
    "minutes_per_day",
    "few_days",
]
COUNTED = [
    "no_clashes",
    "no_room_clashes",
    "at_once",
    "minutes_per_day",
    "held_at",
    "starts_at",
    "classes_per_day",
]


def possible(problem, rules=None):
    """At the term's own starts and with its permissions, whichever of its other rules are asked for."""
    timetables = every_timetable(problem)
    if rules is None:
        return any(check(timetable).valid for timetable in timetables)
    return any(not any(any(rule.violations(timetable)) for rule in rules) for timetable in timetables)


def all_required(seed, kind):
    problem = tiny_term(seed, kind, None, most_timetables=60, in_minutes=True)
    return replace(problem, rules=tuple(replace(rule, weight=None) for rule in problem.rules))


def crowded(seed, kind):
    """Only the rules that counts are made for, with lengths that bring a term near its limit."""
    problem, chance = all_required(seed, kind), random.Random(seed)
    sections = tuple(
        replace(section, minutes=tuple(chance.choice([30, 60, 110]) for _ in section.minutes))
        for section in problem.sections
    )
    kept = [rule for rule in problem.rules if rule.kind in (kind, MayOverlap.kind)]
    clashes = [NoClashes(), NoClashes(who=Attendees(role="groups")), NoRoomClashes()]
    return replace(problem, sections=sections, rules=(*kept, *chance.sample(clashes, 2)))


@pytest.mark.parametrize("kind", COUNTED)
def test_a_count_never_blames_a_possible_term(kind):
    terms = [make(seed, kind) for seed in range(5 * ROUNDS) for make in (all_required, crowded)]
    blamed = [problem for problem in terms if not any(faults_of(problem)) and find_shortages(problem)]

    assert blamed
    assert not any(map(possible, blamed))


@pytest.mark.parametrize("kind", JUDGING_KINDS if ROUNDS > 3 else BY_THE_CLOCK)
def test_a_named_set_is_impossible_and_minimal_and_each_fix_works(kind):
    terms = (all_required(seed, kind) for seed in range(1000))
    for _ in range(max(1, ROUNDS // 3)):
        problem = next(problem for problem in terms if not possible(problem))

        result = solve(problem, PATIENT)

        assert result.status == Status.IMPOSSIBLE
        assert result.diagnosis.conflicts
        for conflict in result.diagnosis.conflicts:
            rules = [requirement.rule for requirement in conflict.requirements]
            assert conflict.minimal
            assert not any(isinstance(rule, MayOverlap) for rule in rules)
            assert not possible(problem, rules)
            assert all(possible(problem, rules[:n] + rules[n + 1 :]) for n in range(len(rules)))
        for fix in result.diagnosis.fixes:
            assert not any(faults_of(fixed := changed(problem, fix.changes)))
            assert possible(fixed)


def of_ani(*lengths, starts, rules=(), **more):
    sections = [timed(f"C{number} A", minutes, by="Ani") for number, minutes in enumerate(lengths, 1)]
    return term(*sections, week=starting_at(starts, days=1), rules=(NoClashes(), *rules), **more)


def held(label, hour, minute=0):
    return HeldAt(section=key(label), day=MON, time=time(hour, minute))


@pytest.mark.parametrize(
    ("problem", "sentence"),
    [
        (
            of_ani(100, 100, starts="08:00 09:00"),
            "Ani has 2 classes, one at a time. "
            "They last 200 minutes, and the starts that are open to them cover 160 minutes.",
        ),
        (
            of_ani(100, 100, 100, starts="08:00 09:30 12:00 13:30"),
            "Ani has 3 classes, one at a time. 3 of them last 100 minutes or more, "
            "and the starts that are open to those leave room for only 2.",
        ),
        (
            replace(of_ani(100, 100, starts="08:00", rooms=(Room(name="R"),)), rules=(NoRoomClashes(),)),
            "2 classes can use only R. "
            "They last 200 minutes, and the starts that are open to them cover 100 minutes.",
        ),
        (
            of_ani(100, 150, starts="08:00 13:00", rules=[MinutesPerDay(minutes=240)]),
            "Ani has 250 minutes of classes, at most 240 a day, and only 1 day for them.",
        ),
        (
            of_ani(50, 50, starts="13:00 15:00", rules=[held("C1 A", 8, 10), held("C2 A", 8, 55)]),
            "C1 A and C2 A are fixed on Monday at 08:55, and Ani may have only 1 class at a time.",
        ),
        (
            of_ani(50, starts="08:00", rules=[StartsAt(section=key("C1 A"), day=MON, period=3)]),
            "C1 A is fixed in a period in which it has no allowed start.",
        ),
        (
            term(timed("C1 A", 300), week=week(1, 4)),
            "C1 A has a meeting of 300 minutes, and the week allows it no start.",
        ),
        (
            term(
                timed("C1 A", 100, by="Ani"),
                timed("C2 A", 100, by="Budi"),
                week=starting_at("08:00 09:00", days=1),
                rules=[AtOnce(limit=1, count="lecturers")],
            ),
            "The teaching adds up to 200 minutes, and 1 at a time in 160 minutes leaves room for only 160.",
        ),
    ],
)
def test_a_count_goes_by_the_clock(problem, sentence):
    assert [shortage.sentence for shortage in find_shortages(problem)] == [sentence]


@pytest.mark.parametrize(
    "problem",
    [
        of_ani(20, 20, 20, starts="08:00 08:20 08:40"),
        of_ani(50, 10, starts="13:00", rules=[held("C1 A", 8), held("C2 A", 8, 50)]),
        of_ani(100, 100, starts="08:00", rules=[MayOverlap(lecturers=True)]),
    ],
)
def test_classes_may_share_a_period_or_have_leave_to_overlap(problem):
    assert (find_shortages(problem), possible(problem)) == ([], True)


def fixes_of(problem):
    return [fix.sentence for fix in solve(problem, PATIENT).diagnosis.fixes]


def reading(sentence):
    return f"Change a rule to read: “{sentence}”"


@pytest.mark.parametrize(
    ("rule", "sentence"),
    [
        (WithinHours(latest=time(14)), "Classes end by 14:40."),
        (AvoidHours(start=time(12), end=time(13, 30)), "No classes are held at 12:00–13:00."),
        (Waiting(minutes=30), "Each lecturer waits between classes for at most 200 minutes a day."),
        (MinutesPerDay(minutes=150), "Each lecturer has at most 200 minutes of classes a day."),
        (
            LunchBreak(earliest=time(12, 40), minutes=30),
            "Each lecturer has 20 minutes free for lunch between 12:40 and 14:00.",
        ),
    ],
)
def test_a_rule_by_the_clock_gives_no_more_than_it_must(rule, sentence):
    assert fixes_of(of_ani(100, 100, starts="08:00 13:00", rules=[rule]))[0] == reading(sentence)


def test_a_fixed_time_that_is_no_usual_start_is_moved_and_not_made_a_wish():
    problem = of_ani(100, 100, starts="13:00", rules=[held("C1 A", 8, 10), held("C2 A", 9)])

    assert fixes_of(problem) == [reading(f"{label} meets on Monday at 13:00.") for label in ("C2 A", "C1 A")]


def test_too_few_starts_are_mended_by_one_more_for_that_length():
    sections = [timed("C1 A", 100, by="Ani"), timed("C2 A", 100, by="Ani"), timed("C3 A", 60)]
    problem = term(
        *sections,
        week=starting_at("08:00", days=1, periods=4),
        rules=[NoClashes(), WithinHours(latest=time(11, 20))],
    )

    result = solve(problem, PATIENT)

    [fix] = result.diagnosis.fixes
    assert fix.sentence == "Let meetings of 100 minutes also start on Monday at 09:40."
    assert (
        "This holds for the starting times that the term allows. Others were not tried." in result.explanation
    )
    fixed = changed(problem, fix.changes)
    assert [[start.first_minute for start in fixed.starts_of(section)] for section in sections[1:]] == [
        [480, 580],
        [480],
    ]


def test_a_permission_still_holds_when_a_conflict_is_reworded():
    choice = MayOverlap(sections=Sections(courses=("C1", "C2")), lecturers=True)
    problem = of_ani(100, 100, 100, starts="08:00", rules=[choice])
    diagnosis = solve(problem, PATIENT).diagnosis

    [conflict] = reworded(diagnosis, problem).conflicts

    assert conflict == diagnosis.conflicts[0]
    assert conflict.summary.startswith("Ani has 2 classes, one at a time.")
    assert [requirement.rule.kind for requirement in conflict.requirements] == ["no_clashes"]
