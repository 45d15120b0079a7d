"""Each kind of rule: a guilty timetable with an innocent bystander, and the exact penalty."""

from dataclasses import replace
from datetime import time

import pytest

from scheduler import Status, check, rules, solve
from scheduler.records import Availability, Course, Group, Lecturer, Programme, Room
from scheduler.selections import Attendees, Lecturers, Rooms, Sections
from scheduler.week import Period
from tests.scheduler.building import MON, TUE, key, section, slots, term, timetable, week

GROUPS = Attendees(role="groups")
ALG = Sections(courses=("ALG",))


def judge(problem, *places):
    """The rule's sentence, its violations and its cost."""
    (outcome,) = check(timetable(problem, *places)).outcomes
    violations = [(violation.sentence, violation.amount) for violation in outcome.violations]
    return outcome.rule.sentence(problem), violations, outcome.cost


def test_every_kind_has_a_test_here():
    assert [kind for kind in rules.KINDS if f"test_{kind}" not in globals()] == []


def test_no_clashes():
    problem = term(
        section("ALG A", 2, by="Ani Budi"),
        section("BIO A", by="Ani"),
        section("CHE A", by="Citra"),
        rules=[rules.NoClashes(weight=7)],
    )
    assert judge(problem, ("ALG A", MON, 1), ("BIO A", MON, 2), ("CHE A", MON, 2)) == (
        "Each lecturer has one class at a time.",
        [("Ani has 2 classes on Monday at 09:00: ALG A and BIO A.", 1)],
        7,
    )


def test_a_group_clashes_with_the_group_around_it_and_not_with_its_neighbour():
    problem = term(
        section("ALG A", groups="Year"),
        section("LAB A", groups="1A"),
        section("LAB B", groups="1B"),
        groups=[Group(name="Year"), Group(name="1A", parent="Year"), Group(name="1B", parent="Year")],
        rules=[rules.NoClashes(who=GROUPS, weight=1)],
    )
    assert judge(problem, ("ALG A", MON, 2), ("LAB A", MON, 1), ("LAB B", MON, 1))[1] == []
    assert judge(problem, ("ALG A", MON, 1), ("LAB A", MON, 1), ("LAB B", MON, 2))[1] == [
        ("1A has 2 classes on Monday at 08:00: ALG A and LAB A.", 1)
    ]


def test_no_room_clashes():
    problem = term(
        *map(section, ["ALG A", "BIO A", "CHE A"]),
        rooms=(Room(name="R1"), Room(name="R2")),
        rules=[rules.NoRoomClashes(weight=2)],
    )
    places = [
        (label, MON, 1, {"room": room}) for label, room in [("ALG A", "R1"), ("BIO A", "R1"), ("CHE A", "R2")]
    ]
    assert judge(problem, *places) == (
        "Each room holds one class at a time.",
        [("R1 has 2 classes on Monday at 08:00: ALG A and BIO A.", 1)],
        2,
    )


@pytest.mark.parametrize(("count", "found"), [("classes", 3), ("courses", 2), ("lecturers", 4)])
def test_at_once(count, found):
    problem = term(
        section("ALG A", by="Ani Budi"),
        section("ALG B", by="Citra"),
        section("BIO A", by="Dewi"),
        section("CHE A", by="Eko"),
        courses=[Course(code="ALG", year=2), Course(code="BIO", year=2), Course(code="CHE", year=3)],
        rules=[rules.AtOnce(limit=1, count=count, per="year", weight=5)],
    )
    _, violations, cost = judge(problem, *[(str(label), MON, 1) for label in problem.section_keyed])
    sentence = f"Monday at 08:00 has {found} {count} (year 2), and the limit is 1: ALG A, ALG B and BIO A."
    assert (violations, cost) == ([(sentence, found - 1)], 5 * (found - 1))


def test_closed_periods():
    problem = term(
        section("ALG A", 3),
        section("BIO A"),
        week=week(closed=slots(MON, 2, 3)),
        rules=[rules.ClosedPeriods(weight=4)],
    )
    assert judge(problem, ("ALG A", MON, 1), ("BIO A", TUE, 2)) == (
        "No classes are held in closed periods.",
        [("ALG A on Monday at 08:00 uses a closed period.", 2)],
        8,
    )


def test_unavailable_times():
    problem = term(
        section("ALG A", 2, by="Ani Budi"),
        lecturers=[Lecturer(name="Ani", availability=Availability(unavailable=slots(MON, 2, 3)))],
        rules=[rules.UnavailableTimes(weight=3)],
    )
    assert judge(problem, ("ALG A", MON, 1)) == (
        "Each lecturer has no class at a time marked unavailable.",
        [("Ani is unavailable for ALG A on Monday at 09:00.", 1)],
        3,
    )


@pytest.mark.parametrize(
    ("per", "cost"),
    [
        ("lecturer", (1 + 10) + (40 + 10) * 3 * 2 * 5),
        ("section", 1 + 40 * 3 * 2 * 5),
    ],
)
def test_time_preferences(per, cost):
    rule = rules.TimePreferences(
        weight=10,
        per=per,
        lecturer_prefers=0.1,
        lecturer_avoids=4,
        students_avoid=3,
        discouraged=2,
        extra_factor=5,
        extra_times=slots(MON, 2),
    )
    problem = term(
        section("ALG A", 2, by="Ani Budi", groups="1A"),
        lecturers=[
            Lecturer(name="Ani", availability=Availability(preferred=slots(MON, 1), avoided=slots(MON, 2)))
        ],
        groups=[Group(name="1A", availability=Availability(avoided=slots(MON, 2)))],
        week=week(discouraged=slots(MON, 2)),
        rules=[rule],
    )
    assert judge(problem, ("ALG A", MON, 1))[1:] == (
        [
            ("Ani would rather not have ALG A on Monday at 08:00.", 1),
            ("1A would rather not have ALG A on Monday at 08:00.", 1),
            ("ALG A on Monday at 08:00 uses a discouraged period.", 1),
        ],
        cost,
    )


def test_avoid_times():
    rule = rules.AvoidTimes(sections=ALG, times=slots(MON, 1, 2, 4), weight=99)
    problem = term(section("ALG A", 2), section("BIO A"), rules=[rule])
    assert judge(problem, ("ALG A", MON, 2), ("BIO A", MON, 1)) == (
        "No classes of ALG are held on Monday at 08:00–10:00 and 11:00–12:00.",
        [("ALG A on Monday at 09:00 uses a time that it should keep out of.", 1)],
        99,
    )


def test_allowed_days():
    problem = term(
        section("ALG A", 2), section("BIO A"), rules=[rules.AllowedDays(sections=ALG, days=(TUE,), weight=2)]
    )
    assert judge(problem, ("ALG A", MON, 1), ("BIO A", MON, 1)) == (
        "Classes of ALG are held only on Tuesday.",
        [("ALG A is on Monday at 08:00, which is not one of its days.", 1)],
        2,
    )


def test_allowed_starts():
    problem = term(section("ALG A", 2, 1), rules=[rules.AllowedStarts(periods=(1, 3), length=2, weight=6)])
    assert judge(problem, ("ALG A", MON, 2), ("ALG A", TUE, 2, {"length": 1})) == (
        "2-period classes start only at 08:00 or 10:00.",
        [("ALG A starts on Monday at 09:00, which is not an allowed start.", 1)],
        6,
    )


def test_not_across_breaks():
    bells = (Period(time(8), time(9)), Period(time(9, 30), time(10)), Period(time(10, 31), time(11)))
    problem = term(
        section("ALG A", 2),
        section("BIO A", 2),
        week=replace(week(), periods=bells),
        rules=[rules.NotAcrossBreaks(minutes=30, weight=3)],
    )
    assert judge(problem, ("ALG A", MON, 2), ("BIO A", MON, 1)) == (
        "No classes run across a break of more than 30 minutes.",
        [("ALG A on Monday at 09:30 runs across a long break.", 1)],
        3,
    )


def test_starts_at():
    problem = term(
        section("ALG A", 2, 1),
        rules=[rules.StartsAt(section=key("ALG A"), day=MON, period=1, length=2, weight=9)],
    )
    assert judge(problem, ("ALG A", TUE, 1), ("ALG A", MON, 1, {"length": 1})) == (
        "ALG A meets on Monday at 08:00 for 2 periods.",
        [("ALG A does not meet on Monday at 08:00 for 2 periods.", 1)],
        9,
    )
    assert judge(problem, ("ALG A", MON, 1), ("ALG A", TUE, 1, {"length": 1}))[1] == []
    assert judge(problem)[1] == []


def test_different_days():
    problem = term(section("ALG A", 1, 1, 1), section("ALG B"), rules=[rules.DifferentDays(weight=4)])
    assert judge(problem, ("ALG A", MON, 1), ("ALG A", MON, 3), ("ALG A", TUE, 1), ("ALG B", MON, 2)) == (
        "Each section meets at most once a day.",
        [("ALG A meets 2 times on Monday.", 1)],
        4,
    )


def test_in_step():
    problem = term(
        section("ALG A", 1, 1), section("ALG B", 1, 1), section("BIO A"), rules=[rules.InStep(weight=3)]
    )
    places = [("ALG A", MON, 1), ("ALG A", TUE, 1), ("ALG B", MON, 1), ("ALG B", TUE, 2), ("BIO A", MON, 4)]
    assert judge(problem, *places) == (
        "Sections meet at the same times, within each course.",
        [("ALG A and ALG B do not meet at the same times.", 1)],
        3,
    )


def test_back_to_back():
    rule = rules.BackToBack(first=key("ALG A"), second=key("ALG B"), weight=2)
    either = term(section("ALG A", 2), section("ALG B"), rules=[rule])
    ordered = replace(either, rules=(replace(rule, ordered=True),))
    assert judge(either, ("ALG A", MON, 2), ("ALG B", MON, 1))[1] == []
    assert judge(either, ("ALG A", MON, 1), ("ALG B", TUE, 3))[1] == [
        ("ALG A on Monday at 08:00 is not next to ALG B.", 1)
    ]
    assert judge(ordered, ("ALG A", MON, 2), ("ALG B", MON, 1)) == (
        "ALG B follows ALG A straight away.",
        [("ALG A on Monday at 09:00 is not followed by ALG B.", 1)],
        2,
    )


def busy_term(rule, **wishes):
    """Ani has two classes on Monday, one straight after the other, and one on Tuesday."""
    problem = term(
        section("ALG A", 2, by="Ani"),
        section("BIO A", 1, 1, by="Ani", credits=1.5),
        section("CHE A", by="Budi"),
        lecturers=[Lecturer(name="Ani", **wishes)],
        rules=[rule],
    )
    return judge(problem, ("ALG A", MON, 1), ("BIO A", MON, 3), ("BIO A", TUE, 1), ("CHE A", MON, 4))


def test_classes_per_day():
    assert busy_term(rules.ClassesPerDay(limit=1, weight=60)) == (
        "Each lecturer has at most 1 class a day.",
        [("Ani has 2 classes on Monday, and the limit is 1.", 1)],
        60,
    )


def test_no_adjacent_classes():
    assert busy_term(rules.NoAdjacentClasses(weight=40)) == (
        "Each lecturer has no two classes in adjacent periods.",
        [("Ani goes straight from ALG A to BIO A on Monday at 10:00.", 1)],
        40,
    )


def test_free_days():
    assert busy_term(rules.FreeDays(weight=5)) == (
        "Each lecturer has at least 1 free day a week.",
        [("Ani has no free day.", 1)],
        5,
    )


def test_requested_free_day():
    assert busy_term(rules.RequestedFreeDay(weight=5), wants_free_day=True)[1:] == (
        [("Ani has no free day.", 1)],
        5,
    )
    assert busy_term(rules.RequestedFreeDay(weight=5))[1:] == ([], 0)


def test_requested_daily_limit():
    rule = rules.RequestedDailyLimit(who=Lecturers(lecturers=("Ani", "Budi")), weight=5)
    assert busy_term(rule, daily_limit=1) == (
        "Each of Ani and Budi has no more classes a day than they asked for.",
        [("Ani has 2 classes on Monday, and the limit is 1.", 1)],
        5,
    )
    assert busy_term(rule)[1:] == ([], 0)


@pytest.mark.parametrize(
    ("measure", "loads", "violation"),
    [
        ("credits", {"max_load": 2}, ("Ani has a load of 3.5, over 2 credits.", 2)),
        ("periods", {"max_load": 3}, ("Ani has a load of 4, over 3 periods.", 1)),
        ("sections", {"min_load": 5}, ("Ani has a load of 2, short of 5 sections.", 3)),
    ],
)
def test_teaching_loads(measure, loads, violation):
    assert busy_term(rules.TeachingLoads(measure=measure, weight=2), **loads)[1:] == (
        [violation],
        2 * violation[1],
    )


def housed(rule):
    """ALG A is in a hall that suits it in no way. BIO A is too, and needs nothing."""
    problem = term(
        section("ALG A", 2, groups="1A 1B", room_type="lab"),
        section("BIO A", size=10),
        programmes=(Programme(name="Maths"), Programme(name="Biology")),
        courses=[Course(code="ALG", programme="Maths"), Course(code="BIO", programme="Biology")],
        groups=[Group(name="1A", size=20), Group(name="1B", size=13)],
        rooms=(
            Room(name="Hall", seats=30, programme="Biology", unavailable=slots(MON, 1, 2)),
            Room(name="Lab", type="lab"),
        ),
        rules=[rule],
    )
    assert solve(problem).cost == 0
    return judge(problem, ("ALG A", MON, 1, {"room": "Hall"}), ("BIO A", TUE, 1, {"room": "Hall"}))


def test_room_types():
    assert housed(rules.RoomTypes(weight=2)) == (
        "Classes get the type of room that they need.",
        [("ALG A on Monday at 08:00 is in Hall, which is not of type lab.", 1)],
        2,
    )


def test_room_seats():
    assert housed(rules.RoomSeats(weight=2))[1:] == (
        [("ALG A on Monday at 08:00 has 33 students in Hall, which seats 30.", 3)],
        6,
    )


def test_room_owners():
    assert housed(rules.RoomOwners(weight=2))[1:] == (
        [("ALG A on Monday at 08:00 is in Hall, which belongs to Biology.", 1)],
        2,
    )


def test_allowed_rooms():
    assert housed(rules.AllowedRooms(sections=ALG, rooms=Rooms(types=("lab",)), weight=2)) == (
        "Classes of ALG are held in a room of type lab.",
        [("ALG A on Monday at 08:00 is in Hall, which is not one of its rooms.", 1)],
        2,
    )


def test_unavailable_rooms():
    assert housed(rules.UnavailableRooms(weight=2))[1:] == (
        [("ALG A on Monday at 08:00 is in Hall while it is unavailable.", 2)],
        4,
    )


def test_a_rule_that_is_switched_off_binds_nothing():
    rule = rules.AtOnce(limit=0)
    assert solve(term(section("ALG A"), rules=[rule])).status is Status.IMPOSSIBLE
    assert solve(term(section("ALG A"), rules=[replace(rule, enabled=False)])).status is Status.OPTIMAL
