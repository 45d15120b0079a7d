import pytest

from scheduler import InputError, read_term, write_term
from scheduler.formats.fet import read_fet
from scheduler.formats.fet.labels import bells_of, weekdays_of
from scheduler.formats.text import LARGEST_FILE
from scheduler.week import clock
from tests.scheduler.building import MON, TUE, slots
from tests.scheduler.formats.fet.building import (
    activity,
    among,
    at,
    constraint,
    fet_file,
    inside,
    students,
    times,
)

BASIC_RULES = 8
ALGEBRA = [activity(n, by="Ani", students="Year") for n in (1, 2, 3)]
PLAIN = fet_file(ALGEBRA)
ROOMS = {"Hall": 30000, "Lab": 20}


def own_rules(content):
    problem = read_fet(content).problem
    assert read_term(write_term(problem).encode()) == problem
    return [(rule.sentence(problem), rule.weight) for rule in problem.rules[BASIC_RULES:]]


def patterns(content):
    return {section.label: section.pattern for section in read_fet(content).problem.sections}


def min_days(*numbers, percent=95, adjacent="false"):
    return constraint(
        "MinDaysBetweenActivities", percent, Consecutive_If_Same_Day=adjacent, **among(*numbers), MinDays=1
    )


def test_activities_that_are_treated_alike_are_one_section():
    longer = activity(4, by="Ani", students="Year", length=2)
    assert patterns(fet_file([*ALGEBRA, longer], min_days(1, 2, 3, 4), at(4, 1, 0))) == {
        "Algebra Year": (2, 1, 1, 1)
    }
    assert patterns(fet_file(ALGEBRA, min_days(1, 2))) == {"Algebra Year": (1, 1), "Algebra Year (2)": (1,)}
    assert patterns(fet_file([activity(1), activity(2)])) == {"Algebra 1": (1,), "Algebra 1 (2)": (1,)}


def test_two_activities_fixed_to_one_time_stay_a_clash():
    assert patterns(fet_file(ALGEBRA, at(1, 0, 0), at(2, 0, 0))) == {
        "Algebra Year": (1, 1),
        "Algebra Year (2)": (1,),
    }


def test_a_soft_min_days_constraint_brings_what_fet_always_enforces():
    assert own_rules(fet_file(ALGEBRA, min_days(1, 2, 3, adjacent="true"))) == [
        ("Each section of Algebra Year meets at most once a day.", 1095),
        ("Each section of Algebra Year meets at most 2 times a day.", None),
        ("Classes of Algebra Year are back to back when on the same day, within each section.", None),
    ]


def test_equal_limits_share_a_rule():
    taught = [activity(n, by=name) for n, name in enumerate(["Ani", "Budi", "Citra"])]
    days = [constraint("TeacherMaxDaysPerWeek", Teacher_Name=n, Max_Days_Per_Week=2) for n in ("Ani", "Budi")]
    gaps = [constraint("TeacherMaxGapsPerDay", Teacher_Name=n, Max_Gaps=0) for n in ("Ani", "Budi", "Citra")]
    assert own_rules(fet_file(taught, *days, *gaps)) == [
        ("Each of Ani and Budi has classes on at most 2 days a week.", None),
        ("Each lecturer has no gaps between classes.", None),
    ]


def test_inactive_activities_and_constraints_are_left_out():
    off = activity(4, "Biology", Active="false")
    unknown = constraint("FromTheFuture", Active="false")
    term = read_fet(fet_file([*ALGEBRA, off], at(4, 0, 0), unknown))
    assert (len(term.problem.sections), len(term.problem.rules), term.not_carried_over) == (
        1,
        BASIC_RULES,
        {},
    )


def test_a_set_that_cuts_across_others_becomes_a_tag():
    def group(name, *inner):
        return students(name, 10, Subgroup=[students(one, 5) for one in inner])

    year = students(
        "Year", 20, Group=[group("A", "A1", "A2"), group("B", "B1", "B2"), group("French", "A1", "B1")]
    )
    away = constraint(
        "StudentsSetNotAvailableTimes", Students="French", **times("Not_Available_Time", (1, 0))
    )
    problem = read_fet(fet_file([activity(1, students="French")], away, years=[year])).problem
    assert [(one.name, one.parent, one.tags, one.availability.unavailable) for one in problem.groups] == [
        ("Year", None, (), set()),
        ("A", "Year", (), set()),
        ("B", "Year", (), set()),
        ("A1", "A", ("French",), slots(TUE, 1)),
        ("A2", "A", (), set()),
        ("B1", "B", ("French",), slots(TUE, 1)),
        ("B2", "B", (), set()),
    ]
    assert [(one.groups, problem.size_of(one)) for one in problem.sections] == [(("A1", "B1"), 10)]


HOME = {"Teacher": "Ani", "Room": "Hall"}


@pytest.mark.parametrize(
    ("constraints", "expected"),
    [
        ([], []),
        ([constraint("TeacherHomeRoom", **HOME)], [("Hall", None)]),
        ([constraint("TeacherHomeRoom", **HOME), inside(1, "Lab")], [("Lab", None)]),
        (
            [constraint("TeacherHomeRoom", **HOME), inside(1, "Lab", 80)],
            [("Lab", 1080), ("Hall or Lab", None)],
        ),
        ([constraint("TeacherHomeRoom", 90, **HOME)], [("Hall", 1090), ("(no room) or Hall", None)]),
        ([inside(1, "Lab", 80)], [("Lab", 1080), ("(no room) or Lab", None)]),
    ],
)
def test_rooms_are_given_as_fet_gives_them(constraints, expected):
    content = fet_file(
        [activity(1, by="Ani"), activity(2, "Biology", by="Ani Budi")], *constraints, rooms=ROOMS
    )
    assert own_rules(content) == [
        (f"Classes of Algebra Ani are held in {rooms}.", weight) for rooms, weight in expected
    ]
    problem = read_fet(content).problem
    assert [section.needs_room for section in problem.sections] == [bool(expected), False]
    assert [room.seats for room in problem.rooms[:2]] == [None, 20]


def test_what_no_rule_expresses_is_counted():
    constraints = [
        *[constraint("ActivitiesSameRoomIfConsecutive", **among(1, 2))] * 2,
        constraint("TeachersMaxSpanPerDay", Max_Span=3, Allow_One_Day_Exception_of_Plus_One="true"),
        constraint("TeachersMaxBuildingChangesPerDay", Max_Building_Changes_Per_Day=0),
        inside(1, "Lab"),
    ]
    content = fet_file(ALGEBRA, *constraints, rooms=ROOMS)
    expected = {"ConstraintActivitiesSameRoomIfConsecutive": 2, "ConstraintTeachersMaxSpanPerDay": 1}
    assert read_fet(content).not_carried_over == expected
    virtual = content.replace(b"<Name>Lab</Name>", b"<Name>Lab</Name><Virtual>true</Virtual>")
    assert read_fet(virtual).not_carried_over == expected | {"ConstraintActivityPreferredRoom": 1}
    apart = content.replace(b"<Capacity>2", b"<Building>Old</Building><Capacity>2")
    apart = apart.replace(b"<Capacity>3", b"<Building>New</Building><Capacity>3")
    assert read_fet(apart).not_carried_over == expected | {"ConstraintTeachersMaxBuildingChangesPerDay": 1}


def test_a_class_whose_virtual_room_is_lost_is_not_sent_home():
    content = fet_file(ALGEBRA[:1], constraint("TeacherHomeRoom", **HOME), inside(1, "Lab"), rooms=ROOMS)
    assert own_rules(content.replace(b"<Name>Lab</Name>", b"<Name>Lab</Name><Virtual>true</Virtual>")) == []


def test_an_old_file_means_the_same():
    current = fet_file(ALGEBRA, min_days(1, 2, 3), constraint("BreakTimes", **times("Break_Time", (0, 1))))
    old = current.replace(b"MinDaysBetween", b"MinNDaysBetween").replace(b"</fet>", b"</FET>")
    old = old.replace(b'<fet version="6.8.5">', b'<!DOCTYPE FET><FET version="5.5.0">')
    for tag in (b"Day", b"Hour"):
        old = old.replace(b"<%s><Name>" % tag, b"<Name>").replace(b"</Name>\n</%s>" % tag, b"</Name>")
    assert read_fet(old).problem == read_fet(current).problem
    assert read_fet(old).problem.week.closed == slots(MON, 2)


@pytest.mark.parametrize(
    ("declared", "saved"),
    [("UTF-8", "utf-8-sig"), ("UTF-8", "utf-16"), ("ISO-8859-2", "iso-8859-2"), ("ISO-8859-2", "utf-8")],
)
def test_it_is_read_however_it_was_saved(declared, saved):
    text = PLAIN.decode().replace("Ani", " Łucja;\tŻak ").replace("UTF-8", declared).replace("\n", "\r\n")
    assert [one.name for one in read_fet(text.encode(saved)).problem.lecturers] == ["Łucja, Żak"]


REFUSALS = {
    "entities": (
        PLAIN.replace(b"<fet ", b'<!DOCTYPE fet [<!ENTITY a "b">]><fet '),
        "line 2: a FET file may not declare entities or a document type",
    ),
    "outside definitions": (
        PLAIN.replace(b"<fet ", b'<!DOCTYPE fet SYSTEM "other.dtd"><fet '),
        "line 2: a FET file may not declare entities or a document type",
    ),
    "encoding": (
        PLAIN.replace(b"Test", b"T\xe9st"),
        "line 3: this is not in the encoding that the file declares. Save it as UTF-8",
    ),
    "size": (PLAIN + b" " * LARGEST_FILE, "the file is larger than 10 MB"),
    "depth": (b"<fet>" * 99, "line 1 (fet): the file is nested too deeply, or has far too many elements"),
    "cut short": (PLAIN[:62], "line 3: this is not valid XML (unclosed token)"),
    "other XML": (b"<html/>", "line 1 (html): this is not a FET file, which begins <fet>"),
    "mode": (
        fet_file(ALGEBRA, head="<Mode>Terms</Mode>"),
        "line 3 (Mode): only FET's official mode can be read, and this file is for Terms",
    ),
    "long week": (
        fet_file(ALGEBRA, days="ABCDEFGHIJ"),
        "line 4 (Days_List): the file has 10 days, and a term's week has from 1 to 7",
    ),
    "unknown name": (
        PLAIN.replace(b"<Teacher>Ani", b"<Teacher>Anni", 1),
        'line 33 (Teacher): the file lists no "Anni"',
    ),
    "length": (
        fet_file([activity(1, length=5)]),
        'line 29 (Duration): "5" is not a whole number from 1 to 4',
    ),
}


@pytest.mark.parametrize("case", REFUSALS)
def test_a_file_that_cannot_be_used_is_refused(case):
    content, fault = REFUSALS[case]
    with pytest.raises(InputError) as caught:
        read_fet(content)
    assert str(caught.value) == fault


@pytest.mark.parametrize(
    ("labels", "days"),
    [
        ("Dimanche|Lundi|Mardi", [6, 0, 1]),
        ("MON|Tues|Sat", [0, 1, 5]),
        ("السبت|الاحد|الإثنين", [5, 6, 0]),
        ("Wednesday|Thrusday|Friday", [2, 3, 4]),
        ("Day 1|Day 2", []),
    ],
)
def test_weekdays_come_from_labels(labels, days):
    assert list(weekdays_of(labels.split("|")) or ()) == days


@pytest.mark.parametrize(
    ("labels", "bells"),
    [
        ("08:00|09:35", "08:00 09:35 09:35 11:10"),
        ("Pd1 11h30-12h20|12.30 - 1.20|1:30", "11:30 12:20 12:30 13:20 13:30 14:30"),
        ("7|8", "07:00 08:00 08:00 09:00"),
        ("1|2", ""),
        ("10:00|09:00", ""),
    ],
)
def test_bells_come_from_labels(labels, bells):
    periods = bells_of(labels.split("|")) or ()
    assert [clock(bell) for period in periods for bell in (period.start, period.end)] == bells.split()
