"""Each section's meetings in minutes, the minutes of a credit, and the rows that have no time."""

from collections import Counter, defaultdict
from collections.abc import Iterable

from scheduler.formats.spreadsheets.columns import TIMES, WHEN
from scheduler.formats.spreadsheets.credits import FROM_PERIODS
from scheduler.formats.spreadsheets.findings import Cell, Topic
from scheduler.formats.spreadsheets.headings import Meaning
from scheduler.formats.spreadsheets.inference.evidence import (
    Evidence,
    Held,
    Offering,
    cells_of,
    meeting_cells,
    names_of,
    when,
)
from scheduler.formats.spreadsheets.meetings import Sitting
from scheduler.formats.spreadsheets.placing import LONGEST_PAUSE, room_of
from scheduler.language import gettext
from scheduler.records import ListedTime
from scheduler.week import LAST_MINUTE, Interval, time_at

USUAL_CREDIT = 50  # minutes
_STEP = 5  # minutes, of the times that people mean


def take_meetings(evidence: Evidence, offerings: Iterable[Offering]) -> None:
    """Gives these sections their meetings, their lengths and their own times."""
    reader = evidence.reader
    sittings = {offering: reader.contents.sittings[offering.key] for offering in offerings}
    rounding = _is_rounded(evidence, sittings)
    for offering, own in sittings.items():
        held = (Held(_interval(sitting, rounding), room_of(sitting, reader), sitting.row) for sitting in own)
        offering.meetings = sorted({m.interval: m for m in held}.values(), key=lambda m: m.interval)
        if all(sitting.venue.online for sitting in own):
            offering.fields.setdefault("needs_room", False)
    _join_neighbours(evidence)
    for offering in sittings:
        offering.fields |= {
            "pattern": (),
            "needs_time": True,
            "minutes": tuple(sorted((interval.minutes for interval in offering.intervals), reverse=True)),
            "listed_times": tuple(ListedTime(i.day, time_at(i.start), i.minutes) for i in offering.intervals),
        }


def rounded(interval: Interval) -> Interval:
    start, end = (_STEP * round(minute / _STEP) for minute in interval[1:])
    return Interval(interval.day, start, end) if start < end <= LAST_MINUTE else interval


def _interval(sitting: Sitting, rounding: bool) -> Interval:
    typed = Interval(sitting.day, sitting.hours.start, sitting.hours.end)
    return rounded(typed) if rounding else typed


def _is_rounded(evidence: Evidence, sittings: dict[Offering, list[Sitting]]) -> bool:
    """Offices type 10:01 so that a class does not touch the one before. Some do ring at 10:07."""
    every = [(offering, sitting) for offering, own in sittings.items() for sitting in own]
    odd = [(offering, s) for offering, s in every if _interval(s, True) != _interval(s, False)]
    if not odd:
        return False
    typed, meant = (_interval(odd[0][1], rounding).hours for rounding in (False, True))
    uneven = sum(bool(minute % _STEP) for _, sitting in odd for minute in sitting.hours[:2])
    return evidence.holds(
        "rounding",
        Topic.TIME,
        gettext("Some times are a minute or two off a round one, such as %(typed)s.") % {"typed": typed},
        gettext("Round them, as to %(meant)s") % {"meant": meant},
        gettext("Keep them as they are typed"),
        (Cell(s.row.place(*TIMES), f"{offering.label} · {when(_interval(s, False))}") for offering, s in odd),
        likely=uneven < len(every),
    )


def _join_neighbours(evidence: Evidence) -> None:
    """Many timetables give each period of a meeting a row of its own. Ours never do."""
    joined = {
        offering: meetings
        for offering in evidence.timed
        if not offering.rows[0].table.is_template
        and len(meetings := _joined(offering.meetings)) < len(offering.meetings)
    }
    if joined and evidence.holds(
        "neighbours",
        Topic.TIME,
        gettext("%(sections)s: rows that follow each other in one room are one meeting.")
        % {"sections": names_of(list(joined))},
        gettext("Yes, one meeting"),
        gettext("No, each row is a meeting"),
        meeting_cells((offering, meeting) for offering in joined for meeting in offering.meetings),
    ):
        for offering, meetings in joined.items():
            offering.meetings = meetings


def _joined(meetings: list[Held]) -> list[Held]:
    joined: list[Held] = []
    for meeting in meetings:
        (day, start, end), last = meeting.interval, joined[-1] if joined else None
        same_place = last and (last.interval.day, last.room) == (day, meeting.room)
        if last and same_place and start - last.interval.end <= LONGEST_PAUSE:
            joined[-1] = last._replace(interval=last.interval._replace(end=max(end, last.interval.end)))
        else:
            joined.append(meeting)
    return joined


def learn_credit_minutes(evidence: Evidence) -> int:
    """The commonest, if it is common enough to be a rule."""
    alike = defaultdict(list)
    for offering in evidence.timed:
        if isinstance(credits := offering.fields.get("credits"), float) and credits:
            alike[round(sum(offering.fields["minutes"]) / credits)].append(offering)
    plausible = [minutes for minutes in alike if 30 <= minutes <= 120]
    found = max(plausible, key=lambda minutes: len(alike[minutes]), default=None)
    if found is None or 4 * len(alike[found]) < sum(map(len, alike.values())):
        minutes, shown = evidence.term.credit_minutes or USUAL_CREDIT, []
        sentence = gettext(
            "The file does not show how long a credit is, so it counts as %(minutes)d minutes."
        )
    else:
        minutes, shown = found, alike[found]
        sentence = gettext("A credit is %(minutes)d minutes of class a week.")
    label = gettext("%(minutes)d minutes a credit")
    options = {str(choice): label % {"minutes": choice} for choice in sorted({40, 45, 50, 60, minutes})}
    cells = cells_of(shown, Meaning.CREDITS, Meaning.TIME, Meaning.START, Meaning.END)
    sentence %= {"minutes": minutes}
    return int(evidence.choose("credit-minutes", Topic.TIME, sentence, options, cells, str(minutes)))


def longest_meeting(evidence: Evidence) -> int:
    """The most credits that are usually taught in one meeting."""
    votes: Counter[int] = Counter()
    for offering in evidence.timed:
        if (credits := offering.fields.get("credits")) in (3.0, 4.0):
            votes[int(credits)] += 1 if len(offering.meetings) == 1 else -1
    return 2 if votes[3] <= 0 else 3 if votes[4] <= 1 else 4


def count_credits(evidence: Evidence, credit_minutes: int) -> None:
    """Where the file has none, they follow the minutes."""
    for offering in evidence.offerings:
        fields = offering.fields
        if fields.get("credits") == FROM_PERIODS and (offering.meetings or fields.get("needs_time") is False):
            total = sum(interval.minutes for interval in offering.intervals)
            fields["credits"] = float(total and max(1, round(total / credit_minutes)))


def learn_untimed(evidence: Evidence) -> None:
    """A row with no time among timed ones is a thesis or the like, and would only be placed blindly."""
    untimed = [offering for offering in evidence.offerings if not offering.meetings and _left_blank(offering)]
    if not untimed:
        return
    stays_out = evidence.holds(
        "untimed",
        Topic.SECTIONS,
        gettext("The office gave no time to %(sections)s.") % {"sections": names_of(untimed)},
        gettext("Keep them with no meetings, as a thesis has none"),
        gettext("Find times for them"),
        cells_of(untimed, Meaning.DAY, Meaning.TIME, Meaning.START),
        likely=len(untimed) <= 2 * len(evidence.timed),
    )
    for offering in untimed:
        offering.fields["needs_time"] = not stays_out
        if stays_out:
            offering.fields |= {"pattern": (), "minutes": (), "listed_times": ()}


def _left_blank(offering: Offering) -> bool:
    """Not so for a time that could not be read, nor in a list that has no column for times."""
    cells = [cell for row in offering.rows for meaning in WHEN for cell in row.cells.get(meaning, ())]
    return bool(cells) and not any(letter.isdecimal() for cell in cells for letter in cell)
