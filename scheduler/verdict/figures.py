"""What a timetable is like to live with: clashes, waiting, lunch, late classes and days on campus."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import time
from enum import StrEnum
from typing import Any, TypeVar

from scheduler.checking import Report
from scheduler.day_shape import busy_minutes, has_break, waiting_minutes
from scheduler.fields import SectionKey
from scheduler.language import all_of, any_of, gettext, gettext_noop, grouped, ngettext
from scheduler.problem import Problem
from scheduler.records import Attendee
from scheduler.rules import LunchBreak, MinutesPerDay, Waiting, WithinHours
from scheduler.rules.base import AttendeesRule
from scheduler.timetable import Timetable, by_day
from scheduler.verdict.clashes import find_clashes, find_wished_away, forbids_clashes, other_breaches
from scheduler.week import Interval, clock, minute_of

DayRule = TypeVar("DayRule", bound=AttendeesRule)

# Where no wish says what is late, this is, for classes that could have been held in the morning.
USUALLY_LATE, NOON = time(16), time(12)

TITLES = {
    "unplaced": gettext_noop("Sections unplaced"),
    "clashes": gettext_noop("Clashes"),
    "other_breaches": gettext_noop("Other breaches of rules"),
    "unwanted_overlaps": gettext_noop("Overlaps against a wish"),
    "waiting": gettext_noop("Minutes of waiting"),
    "no_lunch": gettext_noop("Days without lunch"),
    "long_days": gettext_noop("Long days"),
    "late_classes": gettext_noop("Late classes"),
    "student_days": gettext_noop("Students’ days"),
    "lecturer_days": gettext_noop("Lecturers’ days"),
}
_SHOWN_IF_ANY = ("unplaced", "other_breaches", "unwanted_overlaps")


class Trend(StrEnum):
    BETTER = "better"
    WORSE = "worse"
    SAME = "same"


@dataclass(frozen=True)
class Figure:
    """Lower is better."""

    name: str
    value: int | None  # None: there is nothing to judge by
    meaning: str  # what was counted, or why nothing could be
    before: int | None = None  # in the timetable that it is set beside
    trend: Trend | None = None  # None also where leaving classes out could explain the difference

    @property
    def title(self) -> str:
        return gettext(TITLES[self.name])

    @property
    def worth_showing(self) -> bool:
        return bool(self.value or self.before) or self.name not in _SHOWN_IF_ANY

    def to_data(self) -> dict[str, Any]:
        return {
            "name": self.name,
            "title": self.title,
            "value": self.value,
            "meaning": self.meaning,
            "before": self.before,
            "trend": self.trend and self.trend.value,
        }


def measure(report: Report) -> list[Figure]:
    """In the order of `TITLES`. Each threshold is that of the term's own rule, or else the rule's default."""
    timetable = report.timetable
    return [
        Figure("unplaced", len(report.unplaced), gettext("Sections that have no time yet.")),
        _clashes(report),
        Figure("other_breaches", len(other_breaches(report)), gettext("Of required rules, besides clashes.")),
        Figure("unwanted_overlaps", len(find_wished_away(report)), gettext("They are allowed, at a cost.")),
        *_students(timetable),
        _late_classes(timetable),
        _days("student_days", timetable.problem.cohorts, timetable),
        _days("lecturer_days", timetable.problem.lecturers, timetable),
    ]


def compare(report: Report, baseline: Report) -> list[Figure]:
    """Both must be of one problem. A timetable is never called better for what it leaves out."""
    placed, placed_before = (_teaching(side.timetable) for side in (report, baseline))
    figures = []
    for figure, before in zip(measure(report), measure(baseline), strict=True):
        trend, counts_all = None, figure.name == "unplaced"
        if figure.value is None or before.value is None:
            pass
        elif figure.value < before.value:
            trend = Trend.BETTER if counts_all or _covers(placed, placed_before) else None
        elif figure.value > before.value:
            trend = Trend.WORSE if counts_all or _covers(placed_before, placed) else None
        else:
            trend = Trend.SAME
        figures.append(replace(figure, before=before.value, trend=trend))
    return figures


def _teaching(timetable: Timetable) -> dict[SectionKey, int]:
    return {section.key: len(timetable.meetings_of(section)) for section in timetable.problem.sections}


def _covers(placed: dict[SectionKey, int], other: dict[SectionKey, int]) -> bool:
    return all(placed[key] >= count for key, count in other.items())


def comparison_sentences(figures: Sequence[Figure]) -> list[str]:
    """What is better and what is worse, among the figures that `compare` gave."""

    def titles(trend: Trend | None) -> str:
        judged = (figure for figure in figures if None not in (figure.value, figure.before))
        return all_of(figure.title.lower() for figure in judged if figure.trend is trend)

    better, worse, unlike = titles(Trend.BETTER), titles(Trend.WORSE), titles(None)
    sentences = [gettext("Better: %(figures)s.") % {"figures": better}] if better else []
    if worse:
        sentences.append(gettext("Worse: %(figures)s.") % {"figures": worse})
    if unlike:
        sentence = gettext("The two do not place the same meetings, which may explain: %(figures)s.")
        sentences.append(sentence % {"figures": unlike})
    elif not worse:
        sentences.append(gettext("No figure is worse.") if better else gettext("Every figure is the same."))
    return sentences


def _clashes(report: Report) -> Figure:
    if not any(forbids_clashes(outcome.rule) and not outcome.missing_data for outcome in report.outcomes):
        return Figure("clashes", None, gettext("No required rule forbids a clash."))
    meaning = gettext("Overlaps for a lecturer, a room or students that a required rule forbids.")
    return Figure("clashes", len(find_clashes(report)), meaning)


def _thresholds(default: DayRule, problem: Problem) -> dict[Attendee, DayRule]:
    """For each group that has classes, the first rule of this kind that applies to it."""
    found: dict[Attendee, DayRule] = {}
    for rule in problem.active_rules:
        if isinstance(rule, type(default)):
            found = dict.fromkeys(rule.who.resolve(problem), rule) | found
    return {cohort: found.get(cohort, default) for cohort in problem.cohorts if problem.sections_of(cohort)}


def _students(timetable: Timetable) -> Iterable[Figure]:
    problem = timetable.problem
    days: dict[Attendee, list[list[Interval]]] = {
        cohort: [
            list(map(problem.week.interval, day)) for day in by_day(timetable.meetings_of(cohort)).values()
        ]
        for cohort in problem.cohorts
    }

    def figure(
        name: str,
        default: DayRule,
        amount: Callable[[DayRule, list[Interval]], int],
        meaning: Callable[[DayRule], str],
    ) -> Figure:
        if not (rules := _thresholds(default, problem)):
            return Figure(name, None, _no_groups())
        value = sum(amount(rule, day) for cohort, rule in rules.items() for day in days[cohort])
        meanings = list(dict.fromkeys(map(meaning, rules.values())))
        if len(meanings) > 1:
            meanings = [gettext("Each student group is judged by its own rule, and they are added up.")]
        return Figure(name, value, meanings[0])

    yield figure(
        "waiting",
        Waiting(),
        lambda rule, day: max(0, waiting_minutes(day) - rule.minutes),
        lambda rule: (
            gettext("Between a student group’s classes, beyond %(minutes)d minutes a day, added up.")
            % {"minutes": rule.minutes}
        ),
    )
    yield figure(
        "no_lunch",
        LunchBreak(),
        lambda rule, day: not has_break(day, minute_of(rule.earliest), minute_of(rule.latest), rule.minutes),
        lambda rule: (
            gettext(
                "A student group’s days with no %(minutes)d free minutes between %(earliest)s and %(latest)s."
            )
            % {"minutes": rule.minutes, "earliest": clock(rule.earliest), "latest": clock(rule.latest)}
        ),
    )
    yield figure(
        "long_days",
        MinutesPerDay(),
        lambda rule, day: busy_minutes(day) > rule.minutes,
        lambda rule: (
            gettext("A student group’s days with over %(minutes)d minutes of classes.")
            % {"minutes": rule.minutes}
        ),
    )


def _no_groups() -> str:
    return gettext("No section has a student group.")


def _late_from(problem: Problem) -> dict[SectionKey, time]:
    """The time after which each section is late, if it can be. A night class is not late for being one."""
    wished: dict[SectionKey, time] = {}
    opens = min(problem.week.period(slot.period, slot.day).start for slot in problem.week.slots)
    shift_starts = dict.fromkeys((section.key for section in problem.timetabled), opens)
    for rule in (rule for rule in problem.active_rules if isinstance(rule, WithinHours)):
        for section in rule.sections.resolve(problem):
            if rule.latest and not rule.required:
                wished[section.key] = min(rule.latest, wished.get(section.key, rule.latest))
            if rule.earliest:
                shift_starts[section.key] = max(rule.earliest, shift_starts[section.key])
    return {key: USUALLY_LATE for key, start in shift_starts.items() if start < NOON} | wished


def _late_classes(timetable: Timetable) -> Figure:
    week = timetable.problem.week
    if not (limits := _late_from(timetable.problem)):
        return Figure("late_classes", None, gettext("No wish says how late is too late."))
    judged = (meeting for meeting in timetable.meetings if meeting.section in limits)
    count = sum(week.interval(meeting).end > minute_of(limits[meeting.section]) for meeting in judged)
    if len(times := sorted(set(limits.values()))) > 1:
        meaning = gettext("Meetings that end late in their own shift: after %(time)s.")
    else:
        meaning = gettext("Meetings that end after %(time)s.")
    return Figure("late_classes", count, meaning % {"time": any_of(map(clock, times))})


def _days(name: str, attendees: Sequence[Attendee], timetable: Timetable) -> Figure:
    students = name == "student_days"
    if not (count := sum(bool(timetable.problem.sections_of(attendee)) for attendee in attendees)):
        return Figure(name, None, _no_groups() if students else gettext("No section has a lecturer."))
    days = sum(len({meeting.day for meeting in timetable.meetings_of(attendee)}) for attendee in attendees)
    if students:
        meaning = ngettext(
            "Days with a class, for %(count)s student group.",
            "Days with a class, added up over %(count)s student groups.",
            count,
        )
    else:
        meaning = ngettext(
            "Days with a class, for %(count)s lecturer.",
            "Days with a class, added up over %(count)s lecturers.",
            count,
        )
    return Figure(name, days, meaning % {"count": grouped(count)})
