"""A term in periods, and the same by the clock, which uses every field and every kind of rule."""

from dataclasses import replace
from datetime import date, time

from scheduler import rules
from scheduler.fields import SectionKey
from scheduler.problem import Problem
from scheduler.records import (
    Availability,
    Course,
    Group,
    Holiday,
    Lecturer,
    ListedTime,
    Listing,
    Programme,
    Room,
    Section,
)
from scheduler.selections import Attendees, Lecturers, Rooms, Sections
from scheduler.week import DayBells, Period, Slot, UsualStarts, Week, Weekday

SUNDAY, MONDAY = Weekday.SUNDAY, Weekday.MONDAY
SITI = '<b>Siti & "Co"</b>'
ALGEBRA, STATISTICS = SectionKey("MA 2", "01"), SectionKey("MA", "2 01")


def slots(day, *periods):
    return frozenset(Slot(day, period) for period in periods)


MARKS = Availability(unavailable=slots(SUNDAY, 1, 2), avoided=slots(MONDAY, 1), preferred=slots(MONDAY, 3))
SECTIONS = Sections(
    sections=(ALGEBRA, STATISTICS),
    courses=("MA", "MA 2"),
    programmes=("Pure",),
    years=(1, 2),
    groups=("Year 1",),
    lecturers=(SITI,),
    credits=(2.5, 3),
    tags=("core",),
)
LECTURERS = Lecturers(lecturers=(SITI, "أحمد"), programmes=("Pure",), tags=("guest",))
TEACHERS = Attendees(lecturers=("ani",), tags=("guest",))
STUDENTS = Attendees(role="groups", groups=("Lab A",), programmes=("Pure",), years=(1,))
ROOMS = Rooms(
    rooms=("Lab",), types=("lab",), programmes=("Applied",), tags=("ground floor",), excluding=("Hall",)
)
WISH = {"weight": 7, "enabled": False, "note": "Agreed in May"}

FULL_TERM = Problem(
    name=f"Term of {SITI}",
    description="Two lines,\r\nkept <i>as they are</i>. ",
    starts_on=date(2027, 2, 1),
    ends_on=date(2027, 5, 28),
    time_zone="Asia/Riyadh",
    holidays=(
        Holiday(name="Eid", starts_on=date(2027, 3, 9), ends_on=date(2027, 3, 12)),
        Holiday(starts_on=date(2027, 2, 22), ends_on=date(2027, 2, 22)),
    ),
    week=Week(
        days=(SUNDAY, MONDAY),
        periods=tuple(Period(time(hour), time(hour, 50)) for hour in (8, 9, 10, 13)),
        closed=slots(MONDAY, 4),
        discouraged=slots(SUNDAY, 4),
    ),
    longest_meeting=3,
    programmes=(Programme(name="Pure"), Programme(name="Applied")),
    groups=(
        Group(name="Lab A", parent="Year 1", size=0),
        Group(name="Year 1", programme="Pure", year=1, size=40, tags=("day",), availability=MARKS),
    ),
    lecturers=(
        Lecturer(name="أحمد"),
        Lecturer(name="ani", min_load=0, max_load=1000),
        Lecturer(name="Ani"),
        Lecturer(
            name=SITI,
            email="siti@example.org",
            programme="Pure",
            tags=("guest", "senior"),
            min_load=0.07,
            max_load=12.35,
            availability=MARKS,
            reason="Clinic",
            wants_free_day=True,
            daily_limit=2,
        ),
    ),
    rooms=(
        Room(name="Lab", type="lab", seats=0, programme="Applied", tags=("a",), unavailable=slots(MONDAY, 2)),
        Room(name="Hall"),
    ),
    courses=(
        Course(code="MA 2", name="Algebra", programme="Pure", year=2, tags=("core",)),
        Course(code="MA"),
    ),
    sections=(
        Section(
            course="MA 2",
            name="01",
            credits=2.5,
            pattern=(1, 2, 1),
            lecturers=(SITI, "أحمد"),
            pool=("ani", "Ani"),
            groups=("Lab A", "Year 1"),
            size=0,
            needs_room=False,
            room_type="lab",
            tags=("evening",),
        ),
        Section(course="MA", name="2 01", credits=3),
    ),
    rules=(
        rules.NoClashes(),
        rules.NoClashes(who=STUDENTS, **WISH),
        rules.NoRoomClashes(rooms=ROOMS, **WISH),
        rules.AtOnce(sections=SECTIONS, limit=0, count="courses", per="year", times=slots(MONDAY, 1), **WISH),
        rules.ClosedPeriods(sections=SECTIONS, **WISH),
        rules.UnavailableTimes(who=TEACHERS, **WISH),
        rules.TimePreferences(
            sections=SECTIONS,
            per="section",
            lecturer_prefers=0.1,
            lecturer_avoids=2,
            students_prefer=0.5,
            students_avoid=3,
            discouraged=4,
            extra_factor=1.5,
            extra_sections=Sections(courses=("MA",)),
            extra_times=slots(SUNDAY, 3),
            **WISH,
        ),
        rules.AvoidTimes(sections=SECTIONS, times=slots(MONDAY, 1, 2), **WISH),
        rules.AllowedDays(sections=SECTIONS, days=(SUNDAY, MONDAY), **WISH),
        rules.AllowedStarts(sections=SECTIONS, periods=(1, 3), length=2, **WISH),
        rules.NotAcrossBreaks(sections=SECTIONS, minutes=0, **WISH),
        rules.StartsAt(section=ALGEBRA, day=MONDAY, period=2, length=2, **WISH),
        rules.DifferentDays(sections=SECTIONS, limit=2, per="course", **WISH),
        rules.SpreadOverDays(sections=SECTIONS, days=3, **WISH),
        rules.NoLoneClasses(who=STUDENTS, **WISH),
        rules.FewRooms(sections=SECTIONS, limit=2, per="lecturer", **WISH),
        rules.PeriodsPerDay(who=STUDENTS, sections=SECTIONS, least=2, most=3, every_day=True, **WISH),
        rules.PeriodsInARow(who=TEACHERS, sections=SECTIONS, limit=3, **WISH),
        rules.DaysPerWeek(who=TEACHERS, least=1, most=2, times=slots(MONDAY, 1, 2), **WISH),
        rules.Gaps(who=STUDENTS, limit=2, each="week", **WISH),
        rules.EarlyStarts(who=STUDENTS, limit=1, each="week", **WISH),
        rules.DaysApart(sections=SECTIONS, per="course", least=1, most=2, **WISH),
        rules.PeriodsApart(sections=SECTIONS, per="group", least=1, most=2, **WISH),
        rules.SameStart(sections=SECTIONS, per="together", same_day=True, **WISH),
        rules.DaySpan(sections=SECTIONS, per="lecturer", limit=3, **WISH),
        rules.RestOvernight(sections=SECTIONS, per="group", least=2, round_the_week=True, **WISH),
        rules.InOrder(earlier=SECTIONS, later=Sections(courses=("MA",)), same_day_only=True, **WISH),
        rules.EdgeOfDay(sections=SECTIONS, edge="first", role="lecturers", **WISH),
        rules.OneBlock(sections=SECTIONS, per="course", **WISH),
        rules.AllowedTimes(sections=SECTIONS, times=slots(SUNDAY, 2, 3), start_only=True, **WISH),
        rules.PeriodsUsed(sections=SECTIONS, times=slots(SUNDAY, 1, 2), least=1, most=2, **WISH),
        rules.InStep(sections=SECTIONS, per="together", **WISH),
        rules.BackToBack(first=ALGEBRA, second=STATISTICS, ordered=True, across_closed=True, **WISH),
        rules.ClassesPerDay(who=STUDENTS, limit=3, **WISH),
        rules.NoAdjacentClasses(who=TEACHERS, **WISH),
        rules.FreeDays(who=TEACHERS, days=2, **WISH),
        rules.RequestedFreeDay(who=LECTURERS, **WISH),
        rules.RequestedDailyLimit(who=LECTURERS, **WISH),
        rules.UnwantedPeriods(who=LECTURERS, most=3, **WISH),
        rules.TeachingLoads(who=LECTURERS, measure="periods", **WISH),
        rules.RoomTypes(sections=SECTIONS, **WISH),
        rules.RoomSeats(sections=SECTIONS, **WISH),
        rules.RoomOwners(sections=SECTIONS, **WISH),
        rules.AllowedRooms(sections=SECTIONS, rooms=ROOMS, **WISH),
        rules.AllowedRooms(rooms=Rooms(rooms=("Hall",)), weight=3, note="Near the office"),
        rules.UnavailableRooms(rooms=ROOMS, times=slots(SUNDAY, 1), **WISH),
    ),
)

OPTICS = SectionKey("MA", "Optics")
IN_MINUTES = Sections(minutes=(75, 100), without_tags=("evening",))
MONDAY_BELLS = DayBells(
    days=(MONDAY,),
    periods=tuple(Period(time(hour, 20), time(hour + 1)) for hour in (7, 8, 9, 13)),
)
CLOCK_TERM = replace(
    FULL_TERM,
    week=replace(
        FULL_TERM.week,
        day_bells=(MONDAY_BELLS,),
        usual_starts=(
            UsualStarts(times=(time(8), time(9, 40))),
            UsualStarts(times=(time(13, 15),), minutes=75, days=(SUNDAY, MONDAY), tag="lab"),
        ),
    ),
    credit_minutes=50,
    sections=(
        *FULL_TERM.sections,
        Section(
            course="MA",
            name="Optics",
            credits=3,
            minutes=(100, 75),
            lecturers=(SITI,),
            listed_times=(ListedTime(SUNDAY, time(8, 5), 100), ListedTime(MONDAY, time(10, 10), 75)),
            also_listed_as=(Listing("PH 1", "A", "Optics; (and <b>light</b>)"), Listing("PH", "1 B")),
        ),
        Section(course="MA", name="Thesis", credits=6, needs_time=False, lecturers=(SITI,)),
        Section(course="MA", name="Usual", credits=4),
    ),
    rules=(
        *FULL_TERM.rules,
        rules.MayOverlap(
            sections=IN_MINUTES, students=False, lecturers=True, rooms=True, enabled=False, note="Agreed"
        ),
        rules.WithinHours(sections=IN_MINUTES, earliest=time(0), latest=time(15, 30), **WISH),
        rules.AvoidHours(sections=SECTIONS, days=(MONDAY,), start=time(11, 30), end=time(13), **WISH),
        rules.MeetingRoom(
            section=OPTICS,
            room="Hall",
            minutes=100,
            days=(SUNDAY,),
            time=time(9, 40),
            enabled=False,
            note="Lab",
        ),
        rules.HeldAt(section=OPTICS, day=SUNDAY, time=time(9, 40), minutes=100, **WISH),
        rules.Waiting(who=STUDENTS, minutes=0, **WISH),
        rules.LunchBreak(who=STUDENTS, earliest=time(11, 30), latest=time(13), minutes=45, **WISH),
        rules.MinutesPerDay(who=TEACHERS, minutes=300, **WISH),
        rules.FewDays(who=TEACHERS, minutes=300, **WISH),
    ),
)
