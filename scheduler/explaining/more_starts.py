"""The fix for a term whose classes would fit if they could start at other times."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace

from scheduler.diagnosis import Change
from scheduler.explaining.trials import Trials
from scheduler.fields import SectionKey
from scheduler.language import all_of, gettext, gettext_noop
from scheduler.primitives import Part, Primitive, StartPrices
from scheduler.problem import Problem
from scheduler.records import ListedTime, Section
from scheduler.rules import Rule, Violation
from scheduler.rules.internal import InternalRule
from scheduler.timetable import Meeting, Timetable
from scheduler.week import Interval, Start, UsualStarts, Week, minute_of, time_at

_ROUND_MINUTES = 30


@dataclass(frozen=True, kw_only=True)
class _OtherStarts(InternalRule):
    """Solvers may choose these starts too, and pay for each."""

    kind = "other_starts"
    title = gettext_noop("Starts")

    starts: tuple[tuple[SectionKey, frozenset[Start]], ...]

    def sentence(self, problem: Problem) -> str:
        return gettext(self.title)

    def listed_times(self, problem: Problem) -> Iterator[tuple[SectionKey, ListedTime]]:
        for key, starts in self.starts:
            for start in starts:
                yield key, ListedTime(start.slot.day, time_at(start.first_minute), start.minutes)

    def violations(self, timetable: Timetable) -> Iterator[Violation]:
        others = dict(self.starts)
        for meeting in timetable.meetings:
            if meeting.time in others.get(meeting.section, ()):
                yield Violation(self.sentence(timetable.problem), None, [meeting])

    def primitives(self, problem: Problem) -> Iterator[Primitive]:
        for key, starts in self.starts:
            yield StartPrices(weight=self.weight, part=Part(key), amounts=dict.fromkeys(starts, 1))


def with_more_starts(
    sections: Collection[Section], required: Sequence[Rule], trials: Trials
) -> tuple[Change, Timetable] | None:
    """A timetable in which these sections take as few new starts as a short search finds, and the change."""
    problem = trials.problem
    candidates = _candidates(problem, {minutes for section in sections for minutes in section.minutes})
    others = _OtherStarts(
        starts=tuple(
            (
                section.key,
                frozenset(s for n in section.lengths for s in candidates[n]) - {*problem.starts_of(section)},
            )
            for section in sections
        ),
        weight=1,
    )
    wider = replace(problem, rules=(*problem.rules, others))
    if (timetable := Trials(wider, trials.tracker).timetable([*required, others])) is None:
        return None
    meetings = [violation.meetings[0] for violation in others.violations(timetable)]
    return (_allowing(meetings, problem), timetable) if meetings else None


def _candidates(problem: Problem, lengths: set[int]) -> dict[int, list[Start]]:
    """Within the hours that the term already uses: round times, bells, and right after another class."""
    week, found = problem.week, defaultdict[int, list[Start]](list)
    allowed = {start for starts in set(map(problem.starts_of, problem.timetabled)) for start in starts}
    for day in week.days:
        known = [*week.intervals_on(day), *(week.interval(s) for s in allowed if s.slot.day == day)]
        opens, closes = min(known).start, max(interval.end for interval in known)
        shared = {minute for interval in known for minute in interval[1:]}
        shared.update(range(opens + -opens % _ROUND_MINUTES, closes, _ROUND_MINUTES))
        for minutes in lengths:
            moments = shared | {*range(opens, closes, minutes), closes - minutes}
            fitting = (minute for minute in sorted(moments) if opens <= minute <= closes - minutes)
            found[minutes] += [week.start_at(day, minute, minutes) for minute in fitting]
    return found


def _allowing(meetings: Sequence[Meeting], problem: Problem) -> Change:
    """A new start is only for the length and the tag that need it."""
    week, added = problem.week, defaultdict[tuple[int, str | None], set[Interval]](set)
    lists = list(week.usual_starts)
    for meeting in meetings:
        tags = problem.tags_of(problem.section_keyed[meeting.section])
        own = _lists_for(meeting.duration, tags, week)
        lists += [starts for starts in own if starts not in lists]
        added[meeting.duration, own[0].tag if own else None].add(week.interval(meeting))
    for (minutes, tag), intervals in added.items():
        for day in (day for day in week.days if any(interval.day == day for interval in intervals)):
            times = tuple(time_at(interval.start) for interval in sorted(intervals) if interval.day == day)
            lists.append(UsualStarts(times=times, minutes=minutes, days=(day,), tag=tag))

    def say() -> str:
        sentences = []
        for (minutes, tag), intervals in added.items():
            if tag:
                sentence = gettext(
                    "Let meetings of %(minutes)d minutes tagged %(tag)s also start on %(times)s."
                )
            else:
                sentence = gettext("Let meetings of %(minutes)d minutes also start on %(times)s.")
            times = all_of(map(week.when, sorted(intervals)))
            sentences.append(sentence % {"minutes": minutes, "tag": tag, "times": times})
        return " ".join(sentences)

    return Change(say, "week", None, {"usual_starts": tuple(lists)})


def _lists_for(minutes: int, tags: Sequence[str], week: Week) -> list[UsualStarts]:
    """Today's starts of such a meeting, as lists for its length, since one of those hides any wider list."""
    if own := week.starts_listed_for(minutes, tags):
        return [replace(starts, minutes=minutes) for starts in own]
    alike = defaultdict(list)
    for day in week.days:
        bells = week.periods_on(day)
        fitting = (
            bell.start for bell in bells if minute_of(bell.start) + minutes <= minute_of(bells[-1].end)
        )
        alike[tuple(fitting)].append(day)
    return [
        UsualStarts(times=times, minutes=minutes, days=tuple(days)) for times, days in alike.items() if times
    ]
