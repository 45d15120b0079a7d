"""Teaching days and hours, lunch, Friday prayers, and the rows that people paint."""

from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple

from scheduler.formats.spreadsheets.findings import Topic
from scheduler.formats.spreadsheets.inference.evidence import (
    STUDIO_MINUTES,
    Evidence,
    Held,
    Offering,
    hour,
    meeting_cells,
    meetings_in,
    names_of,
)
from scheduler.language import all_of, gettext
from scheduler.rules import AvoidHours, NotAcrossBreaks
from scheduler.selections import Sections
from scheduler.week import LAST_MINUTE, Interval, Period, Week, Weekday, minute_of, time_at

FRIDAY = Weekday.FRIDAY
NOON = 12 * 60
FEW_MEETINGS = 8  # with fewer, a time that nobody uses shows nothing
_HANDFUL = 5
_ODD_BY = 75  # minutes by which a lone class lies outside all the others
_LONGEST_ROW = 180

Meetings = Sequence[tuple[Offering, Held]]


class Span(NamedTuple):
    """Minutes after midnight, on no day in particular."""

    start: int
    end: int

    @property
    def minutes(self) -> int:
        return self.end - self.start

    @property
    def words(self) -> dict[str, str]:
        return {"first": hour(self.start), "last": hour(self.end)}

    def meets(self, interval: Interval) -> bool:
        return interval.start < self.end and self.start < interval.end


class Hours(NamedTuple):
    """When a department's ordinary classes may be."""

    days: tuple[Weekday, ...]
    span: Span
    lunch: Span | None = None
    prayers: Span | None = None
    half_days: tuple[tuple[Weekday, int], ...] = ()  # each with its last minute
    bells: tuple[int, ...] = ()  # the term's own starts, where the file has too few

    def admits(self, interval: Interval, *, through_lunch: bool) -> bool:
        day, start, end = interval
        if start < self.span.start or end > dict(self.half_days).get(day, self.span.end):
            return False
        pause = self.prayers if day == FRIDAY and self.prayers else None if through_lunch else self.lunch
        return not (pause and pause.meets(interval))


def learn_hours(evidence: Evidence, meetings: Meetings, nightly: Meetings) -> Hours:
    """From the meetings of the day. Those of an evening shift only add their days."""
    intervals = [meeting.interval for _, meeting in meetings]
    days = _learn_days(evidence, [*meetings, *nightly])
    span, bells = _learn_span(evidence, meetings, has_shift=bool(nightly))
    if len(meetings) < FEW_MEETINGS:
        return Hours(days, span, bells=bells)
    prayers = _learn_prayers(evidence, meetings)
    lunch = _learn_lunch(
        evidence, [pair for pair in meetings if not prayers or pair[1].interval.day != FRIDAY]
    )
    half_days = []
    for day in (FRIDAY, Weekday.SATURDAY, Weekday.SUNDAY):
        ends = [interval.end for interval in intervals if interval.day == day]
        if len(ends) > 4 and max(ends) <= 13 * 60 <= span.end - 120:
            own = [pair for pair in meetings if pair[1].interval.day == day]
            if evidence.holds(
                f"half-day-{day.english.lower()}",
                Topic.TIME,
                gettext("On %(day)s, teaching ends at %(time)s.")
                % {"day": day.label, "time": hour(max(ends))},
                gettext("Yes, keep the afternoon free"),
                gettext("No, classes may be held then"),
                meeting_cells(sorted(own, key=lambda pair: -pair[1].interval.end)),
            ):
                half_days.append((day, max(ends)))
    return Hours(days, span, lunch, prayers, tuple(half_days), bells)


def in_week_order(days: Iterable[Weekday], first: Weekday) -> tuple[Weekday, ...]:
    days = set(days)
    if Weekday.SUNDAY in days and days.isdisjoint((FRIDAY, Weekday.SATURDAY)):
        first = Weekday.SUNDAY
    return tuple(sorted(days, key=lambda day: (day - first) % 7))


def _learn_days(evidence: Evidence, meetings: Meetings) -> tuple[Weekday, ...]:
    first_of = {meeting.interval.day: (offering, meeting) for offering, meeting in reversed(meetings)}
    every = {interval.day for offering in evidence.timed for interval in offering.intervals}
    reserved = {Weekday.SATURDAY, Weekday.SUNDAY} & every - first_of.keys()  # for a shift
    first, usual = evidence.term.week.days[0], set(evidence.term.week.days) - reserved
    used = in_week_order(first_of, first)
    choices = {
        "file": used,
        "term": in_week_order({*used, *usual}, first),
        "saturday": in_week_order({*used, *usual, Weekday.SATURDAY}, first),
    }
    keyed = {days: key for key, days in reversed(choices.items())}
    # A handful of rows says little about the days that they happen to miss.
    assumed = used if len(used) > 3 or len(meetings) >= 2 * FEW_MEETINGS else choices["term"]
    key = evidence.choose(
        "days",
        Topic.TIME,
        gettext("The file has classes on %(days)s.") % {"days": all_of(day.label for day in used)},
        {
            key: gettext("Teach on %(days)s") % {"days": all_of(day.label for day in days)}
            for key, days in choices.items()
            if keyed[days] == key
        },
        meeting_cells(first_of[day] for day in used),
        keyed[assumed],
    )
    return choices[key]


def _learn_span(evidence: Evidence, meetings: Meetings, *, has_shift: bool) -> tuple[Span, tuple[int, ...]]:
    """With the term's bells, if its hours are kept."""
    by_start = sorted(meetings, key=lambda pair: pair[1].interval.start)
    by_end = sorted(meetings, key=lambda pair: -pair[1].interval.end)
    whole = span = Span(by_start[0][1].interval.start, by_end[0][1].interval.end)
    if len(meetings) >= FEW_MEETINGS:
        first, last = by_start[1][1].interval.start, by_end[1][1].interval.end
        span = Span(
            first if first - whole.start >= _ODD_BY else whole.start,
            last if whole.end - last >= _ODD_BY else whole.end,
        )
    week = evidence.term.week
    periods = week.intervals_on(week.days[0])
    choices = {"usual": span, "all": whole, "longer": Span(span.start, min(span.end + 60, LAST_MINUTE))}
    label = gettext("From %(first)s to %(last)s")
    keyed = {choice: key for key, choice in reversed(choices.items())}
    labels = {key: label for key, choice in choices.items() if keyed[choice] == key}
    # A handful of rows leaves a solve no choice, and the term no room for more.
    if scant := len(meetings) < _HANDFUL and not has_shift:
        choices["term"] = Span(min(span.start, periods[0].start), max(span.end, periods[-1].end))
        labels["term"] = gettext("From %(first)s to %(last)s, at the term’s bells too")
    if has_shift:
        sentence = gettext("Day classes run from %(first)s to %(last)s.")
    else:
        sentence = gettext("Classes run from %(first)s to %(last)s.")
    key = evidence.choose(
        "hours",
        Topic.TIME,
        sentence % span.words,
        {key: label % choices[key].words for key, label in labels.items()},
        meeting_cells([*by_start[:2], *by_end[:2]]),
        "term" if scant else "usual",
    )
    # A period that an earlier import added to cover its hours is no bell.
    known = {minute_of(moment) for starts in week.usual_starts if not starts.tag for moment in starts.times}
    bells = (period.start for period in periods if period.start in known or not known)
    return choices[key], tuple(bells) if key == "term" else ()


def _pauses(intervals: Collection[Interval], within: Span, strays: int) -> list[Span]:
    """The stretches in which no more than a few classes are under way."""
    changes: Counter[int] = Counter({within.start: 0, within.end: 0})
    for _, start, end in intervals:
        changes[start] += 1
        changes[end] -= 1
    pauses: list[Span] = []
    running = 0
    for minute, following in pairwise(sorted(changes)):
        running += changes[minute]
        if running <= strays and within.start <= minute and following <= within.end:
            start = pauses.pop().start if pauses and pauses[-1].end == minute else minute
            pauses.append(Span(start, following))
    return pauses


def _beside(meetings: Meetings, pause: Span) -> Meetings:
    """Those nearest to it first."""

    def distance(interval: Interval) -> int:
        return min(abs(pause.start - interval.end), abs(interval.start - pause.end))

    return sorted(meetings, key=lambda pair: distance(pair[1].interval))


def _learn_lunch(evidence: Evidence, meetings: Meetings) -> Span | None:
    intervals = [m.interval for _, m in meetings if m.interval.minutes < STUDIO_MINUTES]
    pauses = [
        pause
        for pause in _pauses(intervals, Span(11 * 60, 16 * 60), len(intervals) // 30)
        if pause.minutes >= 30
        and pause.start <= 14 * 60 + 30
        and any(interval.end <= pause.start for interval in intervals)
        and any(interval.start >= pause.end for interval in intervals)
    ]
    if not pauses:
        return None
    lunch = max(pauses, key=lambda pause: pause.minutes)
    holds = evidence.holds(
        "lunch",
        Topic.TIME,
        gettext("Lunch is from %(first)s to %(last)s.") % lunch.words,
        gettext("Yes, keep it free"),
        gettext("No, classes may be held then"),
        meeting_cells(_beside(meetings, lunch)[:6]),
    )
    return lunch if holds else None


def _learn_prayers(evidence: Evidence, meetings: Meetings) -> Span | None:
    """A long pause around Friday's noon, some of which other days teach through."""
    friday = [pair for pair in meetings if pair[1].interval.day == FRIDAY]
    intervals = [meeting.interval for _, meeting in friday]
    # Where Friday repeats other days, as in Monday, Wednesday and Friday, it has no pause of its own.
    repeated = [sum(i.start == held.interval.start for i in one.intervals) > 2 for one, held in friday]
    if 2 * sum(repeated) > len(repeated):
        return None
    midday = Span(11 * 60, 14 * 60 + 30)
    strict, lenient = (
        [
            pause
            for pause in _pauses(intervals, midday, strays)
            if pause.minutes >= 90 and pause.end > 12 * 60 + 30
        ]
        for strays in (0, len(friday) // 10)
    )
    if not (pauses := strict or lenient) or len(friday) < 2:
        return None
    pause = max(pauses, key=lambda pause: pause.minutes)
    if pause.end == midday.end and pause.start <= NOON:
        pause = pause._replace(end=13 * 60 + 30)  # nothing shows when it ends
    taught = {meeting.interval.day for _, meeting in meetings if pause.meets(meeting.interval)} - {FRIDAY}
    if len(taught) < 2 or not evidence.holds(
        "prayers",
        Topic.TIME,
        gettext("On Friday, %(first)s to %(last)s is kept free, as for prayers.") % pause.words,
        gettext("Yes, keep it free"),
        gettext("No, classes may be held then"),
        meeting_cells(_beside(friday, pause)[:6]),
    ):
        return None
    inside = [o for o in evidence.timed if any(i.day == FRIDAY and pause.meets(i) for i in o.intervals)]
    for offering in inside:
        offering.tags.add(prayers_tag())
    others = Sections(without_tags=(prayers_tag(),) if inside else ())
    evidence.rules.append(
        AvoidHours(sections=others, days=(FRIDAY,), start=time_at(pause.start), end=time_at(pause.end))
    )
    return pause


def prayers_tag() -> str:
    return gettext("Friday noon")


def learn_crossings(evidence: Evidence, week: Week) -> bool:
    """Tags the sections that the office lets run across a break between the term's own periods."""
    limits = [rule.minutes for rule in evidence.term.active_rules if isinstance(rule, NotAcrossBreaks)]
    breaks = [
        Interval(day, before.end, after.start)
        for day in week.days
        for before, after in pairwise(week.intervals_on(day))
        if limits and after.start - before.end > min(limits)
    ]
    crossing = [
        offering
        for offering in evidence.timed
        if any(
            day == pause.day and start < pause.start and pause.end < end
            for day, start, end in offering.intervals
            for pause in breaks
        )
    ]
    holds = bool(crossing) and evidence.holds(
        "across-breaks",
        Topic.TIME,
        gettext("A long break between the term’s periods falls within %(sections)s.")
        % {"sections": names_of(crossing)},
        gettext("Yes, that is allowed"),
        gettext("No, they must be moved"),
        meeting_cells(meetings_in(crossing)),
    )
    for offering in crossing if holds else ():
        offering.tags.add(crossing_tag())
    return holds


def crossing_tag() -> str:
    return gettext("across a break")


def painted_rows(intervals: Collection[Interval]) -> tuple[Period, ...]:
    """A few periods with no gaps, each from one of the commonest starts, which cover all these times."""
    first, last = min(interval.start for interval in intervals), max(interval.end for interval in intervals)
    ((length, _),) = Counter(interval.minutes for interval in sorted(intervals)).most_common(1)
    spacing, cuts = min(max(length, 50), 90), [first]
    for start, _ in Counter(sorted(interval.start for interval in intervals)).most_common():
        if all(abs(start - cut) >= spacing for cut in cuts) and last - start >= spacing:
            cuts.append(start)
    for start, end in pairwise([*sorted(cuts), last]):
        count = -(-(end - start) // _LONGEST_ROW)
        cuts += ((start + (end - start) * step // count) // 30 * 30 for step in range(1, count))
    return tuple(Period(time_at(start), time_at(end)) for start, end in pairwise([*sorted(cuts), last]))
