"""Calendars are expanded by recurring-ical-events, which shares no code with ours."""

from dataclasses import replace
from datetime import UTC, date

import pytest
import recurring_ical_events
from icalendar import Calendar

from apps.publishing.exports import export, export_warnings
from scheduler.records import Course, Holiday, Lecturer, Room, Section
from tests.publishing.terms import GEO, MOVED, SPRING, release_of, release_with

HOLIDAYS = (
    Holiday(name="First day", starts_on=date(2027, 3, 1), ends_on=date(2027, 3, 1)),
    Holiday(name="Break", starts_on=date(2027, 3, 15), ends_on=date(2027, 3, 17)),
)


def expand(content):
    return recurring_ical_events.of(Calendar.from_ical(content)).between(2020, 2035)


def in_utc(content):
    return sorted(
        f"{event.start.astimezone(UTC):%m-%d %H:%M}-{event.end.astimezone(UTC):%H:%M}"
        for event in expand(content)
    )


@pytest.mark.parametrize(
    ("zone", "winter", "summer"),
    [
        ("Asia/Jakarta", "00:00-01:50", "00:00-01:50"),
        ("Europe/London", "07:00-08:50", "06:00-07:50"),  # the clocks go forward on 28 March
        ("UTC", "07:00-08:50", "07:00-08:50"),
    ],
)
def test_classes_keep_their_clock_time_skip_holidays_and_stop_with_the_term(department, zone, winter, summer):
    release = release_of(department, replace(SPRING, time_zone=zone, holidays=HOLIDAYS))
    content = export(release, "ics", {"section": "alg-01"}).content
    expected = [f"03-{day} {winter}" for day in ("03", "08", "10", "22", "24")]
    expected += [f"{day} {summer}" for day in ("03-29", "03-31", "04-05", "04-07", "04-12")]
    assert in_utc(content) == expected
    # Under a name that no library knows, only the file's own VTIMEZONE can give the offsets.
    assert in_utc(content.replace(zone.encode(), f"Unknown{len(zone)}".encode())) == expected


@pytest.mark.parametrize("zone", ["Pacific/Auckland", "America/Los_Angeles"])
def test_the_last_day_has_its_classes_far_from_utc(department, zone):
    content = export(
        release_of(department, replace(SPRING, time_zone=zone)), "ics", {"course": "GEO"}
    ).content
    days = ["03-02", "03-09", "03-16", "03-23", "03-30", "04-06", "04-13"]
    assert [f"{event.start:%m-%d %H:%M}" for event in expand(content)] == [f"{day} 09:00" for day in days]


def test_a_moved_class_moves_and_does_not_double(term, release):
    def events(one):
        found = Calendar.from_ical(export(one, "ics", {"lecturer": "Ani Núñez"}).content).events
        return {event.uid: (event.start.strftime("%a"), event.sequence) for event in found}

    before, after = events(release), events(release_with(term, MOVED))
    assert sorted((before[uid], after[uid]) for uid in before | after) == [
        (("Mon", 0), ("Thu", 1)),
        (("Wed", 0), ("Wed", 1)),
    ]


def test_text_stays_text(department):
    name = "Algebra; rings, fields \\ جبر " + "é" * 80
    courses = (Course(code="ALG", name=name), Course(code="GEO"))
    content = export(release_of(department, replace(SPRING, courses=courses)), "ics", {"group": "1b"}).content
    [event] = Calendar.from_ical(content).events
    assert [event[key] for key in ("summary", "location", "description")] == [
        f"ALG 02 {name}",
        "R2",
        '<b>Budi & "Co"</b>\n1B',
    ]
    assert max(map(len, content.split(b"\r\n"))) <= 75


@pytest.mark.parametrize("last_day", [None, date(9999, 12, 31)])
def test_without_usable_dates_a_calendar_is_empty_and_says_why(department, last_day):
    release = release_of(department, replace(SPRING, ends_on=last_day))
    assert expand(export(release, "ics").content) == []
    assert [warning[:19] for warning in export_warnings(release.timetable)] == ["Calendars are empty"]


def test_a_calendars_name_is_text(department):
    lines = export(release_of(department, replace(SPRING, name="A, B; C")), "ics").content.splitlines()
    assert {rb"NAME:A\, B\; C", rb"X-WR-CALNAME:A\, B\; C"} <= set(lines)


def test_a_day_that_the_term_never_reaches_has_no_event(department):
    release = release_of(department, replace(SPRING, ends_on=date(2027, 3, 2), holidays=HOLIDAYS))
    assert in_utc(export(release, "ics").content) == ["03-02 09:00-09:50"]


def test_a_backslash_before_an_n_is_no_line_break(department):
    name = r"A\N\n"
    problem = replace(
        SPRING,
        name=name,
        courses=(Course(code="ALG"), Course(code="GEO", name=name)),
        rooms=(Room(name=name),),
        lecturers=(Lecturer(name=name),),
        sections=(Section(course="GEO", name="01", credits=1, lecturers=(name,)),),
    )
    release = release_of(department, problem, [replace(GEO, room=name, lecturers=(name,))])
    lines = export(release, "ics").content.decode().splitlines()
    assert [line.removesuffix(r"A\\N\\n") for line in lines if "\\" in line] == [
        *("NAME:", "X-WR-CALNAME:", "SUMMARY:GEO 01 ", "DESCRIPTION:", "LOCATION:")
    ]
