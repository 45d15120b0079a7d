"""Each VTIMEZONE is read by dateutil, and as MS-OXCICAL says that Outlook reads it."""

import io
from datetime import date, datetime, time, timedelta
from zoneinfo import ZoneInfo

import pytest
from dateutil.tz import tzical
from icalendar import Timezone

from apps.publishing.exports.time_zones import WEEKDAYS, write_time_zone

TERMS = [(date(2027, 2, 1), date(2027, 6, 30)), (date(2026, 8, 17), date(2027, 1, 29))]
ZONES = [
    *("UTC", "Asia/Jakarta", "Europe/London", "Europe/Dublin", "America/New_York", "Australia/Lord_Howe"),
    *("Africa/Casablanca", "Africa/Cairo", "America/Santiago", "Asia/Jerusalem", "America/Nuuk"),
]


def as_outlook_keeps_it(content):
    """One change each way, the latest, which comes back every year on the same weekday of its month."""
    zone = Timezone.from_ical(content)
    parts = {part.name: part for part in zone.subcomponents}
    zone.subcomponents = list(parts.values())
    for part in parts.values() if len(parts) == 2 else ():
        onset = part.pop("dtstart").dt
        week = (onset.day + 6) // 7
        byday = f"{-1 if week == 5 else week}{WEEKDAYS[onset.weekday()]}"
        part.add("dtstart", datetime.combine(date(2020, 1, 1), onset.time()))
        part.pop("rdate", None)
        if "rrule" not in part:
            part.add("rrule", {"freq": "yearly", "bymonth": onset.month, "byday": byday})
    return zone.to_ical()


def wrong_days(content, name, first, last):
    read = tzical(io.StringIO(content.decode())).get()
    mornings = (datetime.combine(first, time(7)) + timedelta(days) for days in range((last - first).days + 1))
    return [day for day in mornings if read.utcoffset(day) != ZoneInfo(name).utcoffset(day)]


@pytest.mark.parametrize("name", ZONES)
def test_every_day_of_a_term_has_its_offset(name):
    for first, last in TERMS:
        content = write_time_zone(name, first, last)
        assert wrong_days(content, name, first, last) == []
        assert wrong_days(as_outlook_keeps_it(content), name, first, last) == []


def test_a_zone_with_summer_time_has_two_yearly_rules():
    lines = write_time_zone("America/New_York", *TERMS[0]).decode().splitlines()
    assert [line for line in lines if line.startswith(("BEGIN", "DTSTART", "R"))] == [
        "BEGIN:VTIMEZONE",
        *("BEGIN:DAYLIGHT", "DTSTART:20260308T020000", "RRULE:FREQ=YEARLY;BYDAY=2SU;BYMONTH=3"),
        *("BEGIN:STANDARD", "DTSTART:20261101T020000", "RRULE:FREQ=YEARLY;BYDAY=1SU;BYMONTH=11"),
    ]
