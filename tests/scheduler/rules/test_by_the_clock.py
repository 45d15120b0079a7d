"""The rules that go by the clock, on meetings in minutes."""

from dataclasses import replace
from datetime import time

import pytest

from scheduler import InputError, check, rules, solve
from scheduler.records import Availability, Course, Lecturer, Room
from scheduler.selections import Sections
from scheduler.validation import rule_mistakes
from tests.scheduler.building import FRI, MON, TUE, key, section, slots, term, timed, timetable, week
from tests.scheduler.rules.judging import ALG, GROUPS, judge

WEEK = week(days=5, periods=10)


def day(*sections, rule, **more):
    return term(*sections, rules=[rule], week=WEEK, **more)


def test_two_meetings_that_touch_one_period_need_not_clash():
    courses = [Course(code="ALG", name="Algebra")]
    problem = day(
        timed("ALG A", 100, by="Ani"), timed("BIO A", 150, by="Ani"), rule=rules.NoClashes(), courses=courses
    )
    assert judge(problem, ("ALG A", MON, "08:00"), ("BIO A", MON, "09:40"))[1] == []
    assert judge(problem, ("ALG A", MON, "08:00"), ("BIO A", MON, "08:30"))[1] == [
        ("Ani has 2 classes on Monday at 08:30: ALG A Algebra (08:00–09:40) and BIO A (08:30–11:00).", 2)
    ]


def test_a_clash_of_two_periods_is_one_violation_that_costs_two():
    problem = term(
        section("ALG A", 2, by="Ani"), section("BIO A", 2, by="Ani"), rules=[rules.NoClashes(weight=5)]
    )
    assert judge(problem, ("ALG A", MON, 1), ("BIO A", MON, 1))[1:] == (
        [("Ani has 2 classes on Monday at 08:00: ALG A and BIO A.", 2)],
        10,
    )


def test_may_overlap():
    choice = rules.MayOverlap(sections=Sections(sections=(key("ALG A"), key("BIO A"))))
    clashes = [rules.NoClashes(who=GROUPS), rules.NoClashes(), rules.NoRoomClashes()]
    sections = [timed(label, 50, groups="Y", by="Ani") for label in ("ALG A", "BIO A", "CHE A")]
    problem = term(*sections, rules=[choice, *clashes], week=WEEK, rooms=(Room(name="R"),))

    def blamed(problem, third):
        places = [("ALG A", MON, "08:00"), ("BIO A", MON, "08:20"), ("CHE A", MON, third)]
        report = check(timetable(problem, *((*place, {"room": "R"}) for place in places)))
        return [violation.subject.label for violation in report.broken]

    assert choice.sentence(problem) == (
        "Classes of ALG A or BIO A may overlap each other with the same student group."
    )
    assert blamed(problem, "10:00") == ["Ani", "R"]
    intended = replace(problem, rules=(replace(choice, lecturers=True, rooms=True), *clashes))
    assert blamed(intended, "10:00") == []
    assert blamed(intended, "09:00") == ["Y", "Ani", "R"]
    assert rule_mistakes(replace(choice, weight=1), problem) == [
        ("weight", "this rule only allows something, so it has no weight")
    ]


def test_waiting():
    sections = [timed(label, 100, groups="Y") for label in ("ALG A", "BIO A", "CHE A")]
    problem = day(*sections, rule=rules.Waiting(who=GROUPS, weight=3))
    assert judge(problem, ("ALG A", MON, "08:00"), ("BIO A", MON, "10:40"), ("CHE A", TUE, "16:00"))[1] == []
    assert judge(problem, ("ALG A", MON, "08:00"), ("BIO A", MON, "08:30"), ("CHE A", MON, "11:35")) == (
        "Each student group waits between classes for at most 60 minutes a day.",
        [("Y waits for 85 minutes on Monday, and the limit is 60.", 3)],
        9,
    )


def test_minutes_per_day():
    problem = day(
        timed("ALG A", 150, by="Ani"),
        timed("BIO A", 150, by="Ani"),
        rule=rules.MinutesPerDay(minutes=200, weight=2),
    )
    assert judge(problem, ("ALG A", MON, "08:00"), ("BIO A", MON, "08:50"))[1] == []
    assert judge(problem, ("ALG A", MON, "08:00"), ("BIO A", MON, "13:00")) == (
        "Each lecturer has at most 200 minutes of classes a day.",
        [("Ani has 300 minutes of classes on Monday, and the limit is 200.", 10)],
        20,
    )


def test_lunch_break():
    problem = day(
        timed("ALG A", 150, by="Ani"), timed("BIO A", 100, by="Ani"), rule=rules.LunchBreak(weight=7)
    )
    assert judge(problem, ("ALG A", MON, "09:30"), ("BIO A", MON, "12:30"))[1] == []
    assert judge(problem, ("ALG A", MON, "09:30"), ("BIO A", MON, "12:20")) == (
        "Each lecturer has 30 minutes free for lunch between 11:00 and 14:00.",
        [("Ani has no time for lunch on Monday.", 1)],
        7,
    )


def test_few_days():
    sections = [timed(label, 150, by="Ani") for label in ("ALG A", "BIO A", "CHE A")]
    problem = day(*sections, rule=rules.FewDays(weight=4))
    assert judge(problem, ("ALG A", MON, "08:00"), ("BIO A", MON, "13:00"), ("CHE A", TUE, "08:00"))[1] == []
    assert judge(problem, ("ALG A", MON, "08:00"), ("BIO A", FRI, "13:00"), ("CHE A", TUE, "08:00")) == (
        "Each lecturer comes on as few days as their classes need, at 400 minutes a day.",
        [("Ani comes on 3 days, and the classes would fill 2.", 1)],
        4,
    )


def test_sections_that_may_overlap_need_no_days_of_their_own():
    rule, studios = rules.FewDays(), [timed(label, 400, by="Ani") for label in ("ALG A", "BIO A")]
    apart = day(*studios, rule=rule)
    together = replace(apart, rules=(rule, rules.MayOverlap(lecturers=True)))
    assert [rule.needed(problem.lecturers[0], problem) for problem in (apart, together)] == [2, 1]


def test_within_hours():
    rule = rules.WithinHours(sections=ALG, earliest=time(8, 30), latest=time(16), weight=2)
    problem = day(timed("ALG A", 100), timed("BIO A", 100), rule=rule)
    assert judge(problem, ("ALG A", MON, "14:20"), ("BIO A", MON, "19:00"))[1] == []
    assert judge(problem, ("ALG A", MON, "08:25"))[1] == [("ALG A on Monday at 08:25 starts early.", 1)]
    assert judge(problem, ("ALG A", MON, "15:20")) == (
        "Classes of ALG are held between 08:30 and 16:00.",
        [("ALG A on Monday at 15:20 ends late.", 6)],
        12,
    )


def test_avoid_hours():
    rule = rules.AvoidHours(days=(FRI,), start=time(11, 30), end=time(13), weight=1)
    problem = day(timed("ALG A", 100), timed("BIO A", 100), rule=rule)
    assert judge(problem, ("ALG A", FRI, "09:50"), ("BIO A", MON, "11:30"))[1] == []
    assert judge(problem, ("ALG A", FRI, "10:15")) == (
        "No classes are held on Friday at 11:30–13:00.",
        [("ALG A on Friday at 10:15 uses a time that it should keep out of.", 3)],
        3,
    )


def test_held_at():
    rule = rules.HeldAt(section=key("ALG A"), day=FRI, time=time(19, 5))
    problem = day(timed("ALG A", 100), rule=rule)
    assert judge(problem, ("ALG A", FRI, "19:00"))[:2] == (
        "ALG A meets on Friday at 19:05.",
        [("ALG A does not start on Friday at 19:05.", 1)],
    )
    assert [problem.week.when(meeting) for meeting in solve(problem).timetable.meetings] == [
        "Friday at 19:05"
    ]
    with pytest.raises(InputError, match="Friday at 19:05 is not one of the starts of ALG A"):
        solve(replace(problem, rules=(replace(rule, weight=1),)))


def test_meeting_room():
    own = (
        rules.MeetingRoom(section=key("ALG A"), room="Lab", days=(TUE,)),
        rules.MeetingRoom(section=key("ALG A"), room="R1", minutes=50),
        rules.DifferentDays(),
    )
    problem = term(timed("ALG A", 100, 50), rules=own, week=WEEK, rooms=[Room(name="Lab"), Room(name="R1")])
    assert own[0].sentence(problem) == "ALG A meets in Lab (Tuesday)."
    result = solve(problem).timetable
    practical, lecture = sorted(result.meetings, key=lambda meeting: -meeting.minutes)
    assert (practical.day, practical.room, lecture.room) == (TUE, "Lab", "R1")

    def broken(*meetings):
        return [violation.sentence for violation in check(replace(result, meetings=meetings)).broken]

    assert broken(practical, replace(lecture, room="Lab")) == [
        f"ALG A on {WEEK.when(lecture)} is in Lab, which is not one of its rooms."
    ]
    free = next(day for day in WEEK.days if day not in (TUE, lecture.day))
    assert broken(replace(practical, day=free), lecture) == ["ALG A lacks its meeting in Lab."]


def test_a_meeting_is_unavailable_only_if_it_reaches_into_the_marked_period():
    ani = Lecturer(name="Ani", availability=Availability(unavailable=slots(MON, 3)))
    problem = day(timed("ALG A", 100, by="Ani"), rule=rules.UnavailableTimes(), lecturers=[ani])
    assert judge(problem, ("ALG A", MON, "08:20"))[1] == []
    assert judge(problem, ("ALG A", MON, "08:21"))[1] == [
        ("Ani is unavailable for ALG A on Monday at 08:21.", 1)
    ]


def test_an_ordinary_time_costs_the_same_on_a_bell_and_off_it():
    ani = Lecturer(name="Ani", availability=Availability(avoided=slots(TUE, 1)))
    rule = rules.TimePreferences(weight=10, lecturer_avoids=10)
    problem = day(timed("ALG A", 100, by="Ani"), rule=rule, lecturers=[ani], credit_minutes=50)
    places = [(MON, "08:00"), (MON, "08:50"), (TUE, "08:50")]
    assert [judge(problem, ("ALG A", *place))[2] for place in places] == [20, 20, 38]


@pytest.mark.parametrize(
    ("rule", "pairs"),
    [
        (rules.SameStart(per="together", weight=1), 1500 * 1500),
        (rules.PeriodsApart(per="group", least=1, weight=1), 3000 * 2999 // 2),
        (rules.InOrder(earlier=Sections(), later=Sections(), weight=1), 3000 * 2999 - 1500 * 1500),
        (rules.EdgeOfDay(weight=1), 1500 * 1500),
    ],
    ids=lambda value: getattr(value, "kind", ""),
)
def test_pairs_at_the_same_times_are_counted_and_not_listed(rule, pairs):
    problem = term(*(section(f"ALG {n}", groups="Y") for n in range(3000)), rules=[rule])
    _, violations, cost = judge(problem, *((f"ALG {n}", MON, 1 + n % 2) for n in range(3000)))
    assert (cost, len(violations) <= 3) == (pairs, True)
