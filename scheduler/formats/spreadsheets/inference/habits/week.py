"""The last term's days, bells and usual starts, and how its credits became meetings."""

from collections.abc import Iterator
from dataclasses import replace

from scheduler.formats.spreadsheets.contents import Reader
from scheduler.formats.spreadsheets.findings import Cell, Topic
from scheduler.formats.spreadsheets.inference.habits.precedents import NextTerm, holds
from scheduler.formats.spreadsheets.inference.hours import in_week_order
from scheduler.language import all_of, gettext, minutes
from scheduler.problem import Problem
from scheduler.records import Attendee, Availability
from scheduler.week import Week, clock

PERIODS = "periods"


def next_week(term: Problem, reader: Reader, previous: Problem) -> Week:
    """Without its marks, which `keep_marks` adds."""
    last, own = previous.week, term.week
    if replace(last, closed=own.closed, discouraged=own.discouraged) == own:
        return own
    words = {"days": all_of(day.label for day in last.days), "hours": last.span(1, len(last.periods))}
    if not holds(
        reader,
        "week",
        Topic.TIME,
        gettext("Classes were held on %(days)s, within %(hours)s.") % words,
        gettext("Keep these days, hours and starting times"),
        gettext("No, keep this term’s own days and bells"),
        (Cell(previous.name, line) for line in _starts(last)),
    ):
        return own
    given = {sitting.day for sittings in reader.contents.sittings.values() for sitting in sittings}
    days = last.days if given.issubset(last.days) else in_week_order({*given, *last.days}, last.days[0])
    # Meetings in minutes do not need the rows that people have already marked to move.
    if previous.in_minutes and last.usual_starts and _is_marked(term):
        return replace(
            own, days=in_week_order({*days, *own.days}, own.days[0]), usual_starts=last.usual_starts
        )
    return replace(last, days=days, closed=frozenset(), discouraged=frozenset())


def _starts(week: Week) -> Iterator[str]:
    for starts in week.usual_starts:
        kind = (
            minutes(starts.minutes) if starts.minutes else "",
            starts.tag,
            all_of(day.label for day in starts.days),
        )
        yield " · ".join(filter(None, (*kind, ", ".join(map(clock, starts.times)))))
    if not week.usual_starts:
        yield ", ".join(clock(period.start) for period in week.periods)


def _is_marked(term: Problem) -> bool:
    attendees: list[Attendee] = [*term.lecturers, *term.groups]
    marked = any(attendee.availability != Availability() for attendee in attendees)
    return marked or bool(term.week.closed or term.week.discouraged)


def has_last_bells(coming: NextTerm) -> bool:
    """Only then do the last term's marks and patterns, which count periods, mean the same."""
    week, last = coming.problem.week, coming.previous.week
    return (week.periods, week.day_bells) == (last.periods, last.day_bells) and set(week.days) >= set(
        last.days
    )


def keep_marks(coming: NextTerm) -> None:
    week, last = coming.problem.week, coming.previous.week
    if not (coming.is_first_list and has_last_bells(coming)) or week.closed or week.discouraged:
        return
    if (marked := last.closed | last.discouraged) and holds(
        coming.reader,
        "marks",
        Topic.TIME,
        gettext("Teaching was closed or discouraged %(times)s.") % {"times": last.describe(marked)},
        gettext("Keep it so"),
        gettext("No, classes may be held then"),
        (),
    ):
        week = replace(week, closed=last.closed, discouraged=last.discouraged)
        coming.problem = replace(coming.problem, week=week)


def keep_credit(coming: NextTerm) -> None:
    previous = coming.previous
    if not coming.is_first_list or coming.term.credit_minutes:
        return
    if previous.credit_minutes:
        sentence = gettext("A credit was %(minutes)d minutes, with at most %(most)d credits in one meeting.")
    else:
        sentence = gettext("A credit was one period, with at most %(most)d in one meeting.")
    sentence %= {"minutes": previous.credit_minutes, "most": previous.longest_meeting}
    choose_credit(coming, sentence, previous.credit_minutes, previous.longest_meeting)


def choose_credit(coming: NextTerm, sentence: str, likely: int | None, longest: int) -> None:
    """Sets the term's minutes a credit, and splits the new sections' credits again."""
    label = gettext("%(minutes)d minutes a credit")
    options = {str(count): label % {"minutes": count} for count in sorted({40, 45, 50, 60, likely or 50})}
    options[PERIODS] = gettext("One period of the term’s bells for each credit")
    following = [section for section in coming.added if not coming.has_own_lengths(section)]
    if not following:
        return
    answer = coming.reader.findings.infer(
        "habit-credit", Topic.TIME, sentence, options, str(likely or PERIODS)
    )
    credit_minutes = None if answer == PERIODS else int(answer)
    coming.problem = replace(coming.problem, credit_minutes=credit_minutes, longest_meeting=longest)
    coming.edit({section.key: {"pattern": (), "minutes": ()} for section in following})
