"""Whether a file's times are wanted, and those that fit the term's bells as meetings in periods."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from scheduler.fields import SectionKey
from scheduler.formats.spreadsheets.bells import periods_of
from scheduler.formats.spreadsheets.columns import TIMES
from scheduler.formats.spreadsheets.contents import Reader
from scheduler.formats.spreadsheets.findings import Cell, Topic
from scheduler.formats.spreadsheets.meetings import Sitting
from scheduler.language import gettext
from scheduler.problem import Problem
from scheduler.timetable import Meeting
from scheduler.week import Interval, Week

LONGEST_PAUSE = 20  # minutes between two rows that are still one meeting


def wants_timetable(reader: Reader) -> bool:
    if not reader.contents.sittings:
        return False
    text = gettext("The file has days and times, so it is a timetable. Load it as a draft?")
    options = {
        "draft": gettext("Yes, with its rooms and the pattern of each section’s meetings"),
        "no": gettext("No, take only who teaches what"),
    }
    return reader.findings.ask("timetable", text, options, "draft") == "draft"


def keeps_bells(term: Problem, reader: Reader, keys: Iterable[SectionKey]) -> bool:
    """Whether the file goes by the term's periods, and so teaches nothing about its week."""
    findings = reader.findings
    sittings = [sitting for key in keys for sitting in reader.contents.sittings[key]]
    misfits = [sitting for sitting in sittings if not periods_of(term.week, sitting.day, sitting.hours)]
    in_periods = any(section.pattern for section in term.sections) and not term.credit_minutes
    if not sittings or 2 * sum(sitting.hours.numbered for sitting in sittings) > len(sittings):
        return True
    if in_periods and not misfits:
        return True
    if findings.choices.answers.get("bells") == "exact":  # once a third way to take the file's times
        findings.choices = replace(findings.choices, answers={**findings.choices.answers, "bells": "regular"})
    if not (in_periods or "bells" in findings.choices.answers or len(misfits) < len(sittings) / 2):
        return False
    sentence = gettext("%(fit)d of the file’s %(all)d meetings begin and end with the term’s bells.")
    answer = findings.infer(
        "bells",
        Topic.TIME,
        sentence % {"fit": len(sittings) - len(misfits), "all": len(sittings)},
        {
            "regular": gettext("Measure all its classes in minutes, with the file’s own starts"),
            "keep": gettext("Measure those in periods, and only the others in minutes"),
        },
        "keep" if in_periods and len(misfits) <= len(sittings) / 2 else "regular",
        (Cell(sitting.row.place(*TIMES), _hours(sitting)) for sitting in misfits or sittings),
    )
    return answer == "keep"


def place_in_periods(
    week: Week, reader: Reader, keys: Iterable[SectionKey], *, all_that_fit: bool
) -> dict[SectionKey, list[Meeting]]:
    """Without lecturers. Rows that give the numbers of periods always go by them."""
    contents, placed = reader.contents, {}
    for key in keys:
        sittings = contents.sittings[key]
        numbered = any(sitting.hours.numbered for sitting in sittings)
        if not (all_that_fit or numbered):
            continue
        runs = [periods_of(week, sitting.day, sitting.hours) for sitting in sittings]
        meetings = []
        for sitting, run in zip(sittings, runs, strict=True):
            room = room_of(sitting, reader)
            if run:
                meetings.append(
                    Meeting(section=key, day=sitting.day, period=run[0], length=len(run), room=room)
                )
            elif numbered:
                cause = gettext("%(hours)s fits no periods, so %(section)s is left unplaced")
                reader.findings.warn(
                    sitting.row.place(*TIMES), cause % {"hours": _hours(sitting), "section": key}
                )
        if all(runs):
            placed[key] = join_adjacent(meetings, week)
            fields = contents.sections[key]
            if not fields.get("pattern"):
                fields["pattern"] = tuple(sorted((meeting.length for meeting in placed[key]), reverse=True))
            fields |= {"minutes": (), "needs_time": True}
            if all(sitting.venue.online for sitting in sittings):
                fields.setdefault("needs_room", False)
    return placed


def room_of(sitting: Sitting, reader: Reader) -> str | None:
    """Adds it to the file's rooms."""
    if not sitting.venue.name:
        return None
    fields = reader.contents.rooms.setdefault(room := reader.rooms.name_of(sitting.venue.name), {})
    if sitting.venue.seats:
        fields.setdefault("seats", sitting.venue.seats)
    return room


def _hours(sitting: Sitting) -> str:
    start, end, numbered = sitting.hours
    return f"{start}–{end}" if numbered else Interval(sitting.day, start, end).hours


def join_adjacent(meetings: Sequence[Meeting], week: Week) -> list[Meeting]:
    """Many timetables give each period of a meeting a row of its own."""
    joined: list[Meeting] = []
    for meeting in sorted(meetings, key=week.interval):
        both = _as_one(joined[-1], meeting, week) if joined else None
        joined[-1:] = [both] if both else [*joined[-1:], meeting]
    return joined


def _as_one(first: Meeting, second: Meeting, week: Week) -> Meeting | None:
    before, after = week.interval(first), week.interval(second)
    if (first.day, first.room) != (
        second.day,
        second.room,
    ) or not 0 <= after.start - before.end <= LONGEST_PAUSE:
        return None
    if first.minutes:
        return first.moved_to(week.start_at(first.day, before.start, after.end - before.start))
    return (
        replace(first, length=first.length + second.length)
        if first.last_period + 1 == second.period
        else None
    )
