"""iCalendar: one weekly event for each meeting."""

from datetime import UTC, date, datetime, time, timedelta
from functools import cache
from typing import TYPE_CHECKING
from zoneinfo import ZoneInfo

from django.utils.translation import gettext as _

from apps.planning.grids.names import labels_of, titles_of
from apps.publishing.exports.boards import Job
from apps.publishing.exports.time_zones import write_time_zone
from apps.publishing.snapshots import calendar_span
from scheduler.problem import Problem
from scheduler.timetable import Meeting, Timetable
from scheduler.week import Weekday, time_at

if TYPE_CHECKING:
    from icalendar import Event, vText

REFRESH = timedelta(hours=1)
END = b"END:VCALENDAR\r\n"


def calendar_warnings(timetable: Timetable) -> list[str]:
    if calendar_span(timetable.problem):
        return []
    if timetable.problem.starts_on and timetable.problem.ends_on:
        return [
            _("Calendars are empty, because the term’s dates look mistyped. Mend them and publish again.")
        ]
    return [_("Calendars are empty, because the term lacks a first or last day. Set both and publish again.")]


def write_calendar(job: Job) -> bytes:
    """A meeting is in many calendars, so its event is written once for all."""
    written, meetings = job.release.snapshot.calendar_events, job.selection.timetable.meetings
    for meeting in meetings:
        if meeting not in written:
            dates = teaching_dates(job.release.snapshot.problem, meeting.day)
            written[meeting] = bytes(_event(job, meeting, dates).to_ical()) if dates else b""
    return _calendar(job, b"".join(written[meeting] for meeting in meetings))


def write_empty_calendar(job: Job) -> bytes:
    """For a withdrawn term. A calendar program that is refused goes on showing the old classes."""
    return _calendar(job, b"")


def teaching_dates(problem: Problem, day: Weekday) -> list[date]:
    if not (dates := calendar_span(problem)):
        return []
    first = dates[0] + timedelta(days=(day - dates[0].weekday()) % 7)
    weekly = _weekly(first, dates[1])
    return [one for one in weekly if not any(off.starts_on <= one <= off.ends_on for off in problem.holidays)]


def _weekly(first: date, last: date) -> list[date]:
    return [first + timedelta(weeks=week) for week in range((last - first).days // 7 + 1)]


def _calendar(job: Job, events: bytes) -> bytes:
    from icalendar import Calendar, vDuration

    problem, today = job.release.snapshot.problem, job.release.published_at.date()
    calendar = Calendar()
    calendar.add("version", "2.0")
    calendar.add("prodid", "-//Jadwal//Timetable//EN")
    for name in ("name", "x-wr-calname"):
        calendar.add(name, _text(job.title))
    calendar.add("refresh-interval", vDuration(REFRESH), parameters={"VALUE": "DURATION"})
    calendar.add("x-published-ttl", f"PT{REFRESH.seconds // 3600}H")
    first, last = calendar_span(problem) or (today, today)
    zone = write_time_zone(problem.time_zone, first, last)
    return bytes(calendar.to_ical()).removesuffix(END) + zone + events + END


def _text(words: str) -> "vText":
    return _literal_text()(words)


@cache
def _literal_text() -> type["vText"]:
    """Made on first use, since icalendar is slow to load."""
    from icalendar import vText

    class LiteralText(vText):
        def to_ical(self) -> bytes:
            # icalendar takes a backslash before an N for a line break, so it never sees the two together.
            return rb"\\".join(vText(part).to_ical() for part in self.split("\\"))

    return LiteralText


def _event(job: Job, meeting: Meeting, dates: list[date]) -> "Event":
    from icalendar import Event

    release, snapshot = job.release, job.release.snapshot
    problem, section = snapshot.problem, snapshot.timetable.section_of(meeting)
    hours = problem.week.interval(meeting)
    start, end = time_at(hours.start), time_at(hours.end)

    def at(day: date, clock: time) -> datetime:
        return datetime.combine(day, clock, ZoneInfo(problem.time_zone))

    event = Event()
    event.add("uid", snapshot.uids[meeting])
    # Some programs take a change only under a higher number, and a release may change any event's dates.
    event.add("sequence", release.number - 1)
    event.add("dtstamp", release.published_at)
    summary = " ".join(filter(None, [labels_of(section), titles_of(section, problem)]))
    event.add("summary", _text(summary))
    # The series starts on a day that has the class: not every program lets a first day be excluded.
    event.add("dtstart", at(dates[0], start))
    event.add("dtend", at(dates[0], end))
    event.add("rrule", {"freq": "weekly", "until": at(dates[-1], end).astimezone(UTC)})
    for holiday in sorted(set(_weekly(dates[0], dates[-1])).difference(dates)):
        event.add("exdate", at(holiday, start))
    if meeting.room:
        event.add("location", _text(meeting.room))
    if people := [", ".join(names) for names in (meeting.lecturers, section.groups) if names]:
        event.add("description", _text("\n".join(people)))
    return event
