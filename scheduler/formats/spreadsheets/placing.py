"""Turns the hours of an existing timetable into a week, patterns and meetings."""

from collections import Counter
from collections.abc import Container, Iterable
from dataclasses import replace

from scheduler.fields import SectionKey
from scheduler.formats.spreadsheets.bells import Bells, exact_bells, regular_bells
from scheduler.formats.spreadsheets.columns import TIMES
from scheduler.formats.spreadsheets.contents import Reader
from scheduler.formats.spreadsheets.meetings import Sitting
from scheduler.formats.spreadsheets.reading import Reading
from scheduler.formats.spreadsheets.times import Hours, time_of
from scheduler.language import gettext, periods
from scheduler.problem import Problem
from scheduler.timetable import Meeting
from scheduler.week import Week, Weekday, clock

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


def choose_week(term: Problem, reading: Reading) -> Week:
    """The term's days and bells, with the file's where they are wanted."""
    reader = reading.reader
    if not wants_timetable(reader):
        return term.week
    sittings = [sitting for own in reader.contents.sittings.values() for sitting in own]
    days = {sitting.day for sitting in sittings}
    if term.sections or len(days) < 5:
        days.update(term.week.days)
    first = term.week.days[0] if term.week.days else 0
    ordered = sorted(days, key=lambda day: (day - first) % 7)
    bells = _choose_bells(term, Counter(sitting.hours for sitting in sittings), reader)
    same = days == set(term.week.days)
    return replace(term.week, days=term.week.days if same else tuple(ordered), periods=bells.periods)


def _choose_bells(term: Problem, hours: Counter[Hours], reader: Reader) -> Bells:
    offers, total = {"keep": Bells(term.week.periods)}, hours.total()
    fitting = {"keep": offers["keep"].count_fitting(hours)}
    for name, derive in (("regular", regular_bells), ("exact", exact_bells)):
        bells = derive(hours) if max(fitting.values()) < total else None
        if bells and bells.count_fitting(hours) > max(fitting.values()):
            offers[name], fitting[name] = bells, bells.count_fitting(hours)
    if len(offers) == 1:
        return offers["keep"]
    labels = {
        "keep": gettext("Keep the term’s bells: %(bells)s. %(fit)d of %(all)d meetings fit."),
        "regular": gettext("Take the bells from the file: %(bells)s. %(fit)d of %(all)d meetings fit."),
        "exact": gettext(
            "A bell at every start and end in the file: %(bells)s. %(fit)d of %(all)d meetings fit."
        ),
    }
    options = {
        name: labels[name] % {"bells": _described(bells), "fit": fitting[name], "all": total}
        for name, bells in offers.items()
    }
    good = (name for name in offers if name != "keep" and fitting[name] >= 0.8 * total)
    assumed = "keep" if term.sections else next(good, list(offers)[-1])
    text = gettext("Some of the file’s times are not the term’s bells. Which bells should the term have?")
    return offers[reader.findings.ask("bells", text, options, assumed) or assumed]


def _described(bells: Bells) -> str:
    return f"{periods(len(bells.periods))} ({', '.join(clock(period.start) for period in bells.periods)})"


def place_meetings(week: Week, reader: Reader) -> dict[SectionKey, list[Meeting]]:
    """Without lecturers. A section of which any row fits no period is reported, and left out whole."""
    bells, contents, placed = Bells(week.periods), reader.contents, {}
    for key, sittings in contents.sittings.items():
        meetings = [_meeting(key, sitting, week.days, bells, reader) for sitting in sittings]
        if all(meetings) and key not in contents.half_timed:
            placed[key] = join_adjacent(filter(None, meetings), week)
            fields = contents.sections[key]
            if not fields.get("pattern"):
                fields["pattern"] = tuple(sorted((one.length for one in placed[key]), reverse=True))
            if all(sitting.venue.online for sitting in sittings):
                fields.setdefault("needs_room", False)
    return placed


def _meeting(
    key: SectionKey, sitting: Sitting, days: Container[Weekday], bells: Bells, reader: Reader
) -> Meeting | None:
    room = None
    if sitting.venue.name:
        fields = reader.contents.rooms.setdefault(room := reader.rooms.name_of(sitting.venue.name), {})
        if sitting.venue.seats:
            fields.setdefault("seats", sitting.venue.seats)
    if sitting.day in days and (run := bells.fit(sitting.hours)):
        return Meeting(section=key, day=sitting.day, period=run[0], length=len(run), room=room)
    cause = gettext("%(hours)s fits no periods, so %(section)s is left unplaced")
    reader.findings.warn(sitting.row.place(*TIMES), cause % {"hours": _hours(sitting.hours), "section": key})
    return None


def _hours(hours: Hours) -> str:
    ends = (hours.start, hours.end)
    return "–".join(map(str, ends) if hours.numbered else (clock(time_of(end)) for end in ends))


def join_adjacent(meetings: Iterable[Meeting], week: Week) -> list[Meeting]:
    """Many timetables give each period of a meeting a row of its own."""
    joined: list[Meeting] = []
    for one in sorted(meetings, key=lambda meeting: meeting.start):
        last = joined[-1] if joined else None
        follows = last and (last.day, last.room, last.last_period + 1) == (one.day, one.room, one.period)
        if last and follows and week.minutes_after(last.last_period) <= LONGEST_PAUSE:
            joined[-1] = replace(last, length=last.length + one.length)
        else:
            joined.append(one)
    return joined
