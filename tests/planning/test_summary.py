from dataclasses import replace

from apps.planning.summary import Miss, Request, Wishes, summarise_rules, summarise_wishes
from scheduler import Timetable, check
from scheduler.fields import SectionKey
from scheduler.rules import StartsAt
from tests.planning.terms import MONDAY, PLACED, SMALL


def address(view):
    return f"/{view.by}/{view.key}"


def test_missed_rules_come_first_and_say_for_whom():
    results = summarise_rules(check(PLACED), address)
    assert [(result.cost, result.deviation, result.misses) for result in results[:2]] == [
        (131, 1, (Miss("Ani would rather not have ALG A on Monday at 07:00.", "Ani", "/lecturer/Ani"),)),
        (100, 1, (Miss("Ani has no free day.", "Ani", "/lecturer/Ani"),)),
    ]
    assert [(result.met, bool(result.missing_data)) for result in results[2:]] == [
        *[(True, False)] * 7,
        *[(False, True)] * 7,
    ]


def test_many_rules_of_one_kind_are_folded():
    wanted = [
        StartsAt(section=SectionKey("ALG", "A"), day=MONDAY, period=n, weight=3) for n in [1, 1, 1, 1, 2]
    ]
    timetable = Timetable(replace(SMALL, rules=tuple(wanted)), PLACED.meetings)
    [result] = summarise_rules(check(timetable), address)
    assert (result.sentence, result.cost, result.met) == ("A fixed or wanted time: 4 of 5 met.", 3, False)
    assert [each.met for each in result.folded] == [False, True, True, True, True]


def test_a_meeting_without_its_room_is_reported():
    timetable = Timetable(replace(SMALL, rules=()), (replace(PLACED.meetings[2], room=None),))
    [result] = summarise_rules(check(timetable), address)
    assert result.misses == (Miss("GEO A has no room on Tuesday at 07:00.", "GEO", "/course/GEO"),)


def test_each_lecturers_wishes_are_counted():
    assert summarise_wishes(PLACED, address) == [
        Wishes("Ani", "/lecturer/Ani", 3, 1, 1, (Request("A free day", False),), 1),
        Wishes(
            "Budi <b>&", "/lecturer/Budi <b>&", 2, None, None, (Request("At most 1 class a day", True),), 0
        ),
    ]
