import pytest

from scheduler import rules
from scheduler.records import Course, Group, Room
from scheduler.selections import Sections
from tests.scheduler.building import MON, section, slots, term
from tests.scheduler.rules.judging import GROUPS, judge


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


def test_at_once_can_count_tags_at_some_times():
    rule = rules.AtOnce(
        sections=Sections(tags=("loud", "quiet")), count="tags", limit=1, times=slots(MON, 1), weight=2
    )
    problem = term(
        section("ALG A", 2, tags=("quiet",)), section("BIO A", 2, tags=("loud", "other")), rules=[rule]
    )
    assert judge(problem, ("ALG A", MON, 1), ("BIO A", MON, 1)) == (
        "At most 1 tag at a time among the classes tagged loud or quiet on Monday at 08:00–09:00.",
        [("Monday at 08:00 has 2 tags, and the limit is 1: ALG A and BIO A.", 1)],
        2,
    )
