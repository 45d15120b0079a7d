"""How meetings stand to each other."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, Annotated

from annotated_types import Ge, Le
from pydantic import Strict

from scheduler.fields import Length, SectionName, parameter
from scheduler.language import all_of, classes, days, gettext, gettext_noop, ngettext
from scheduler.primitives import (
    BucketLimit,
    GapLimit,
    MeetingLimit,
    Part,
    Partners,
    Primitive,
    Together,
    each_day,
    whole,
)
from scheduler.rules.base import Rule, SectionsRule, Violation, capitalised, names_of, only, untimed_mistakes
from scheduler.selections import PER_CHOICES, Per, divide, per_words
from scheduler.timetable import Meeting, Timetable, by_day
from scheduler.week import Slot, Start, Week

if TYPE_CHECKING:
    from scheduler.problem import Problem


@dataclass(frozen=True, kw_only=True)
class DifferentDays(SectionsRule):
    kind = "different_days"
    title = gettext_noop("Meetings on different days")
    unit = gettext_noop("each extra meeting on a day")

    limit: Length = parameter(gettext_noop("Most meetings on one day"), 1)
    per: Per = parameter(gettext_noop("Counted"), "section", choices=PER_CHOICES)

    def sentence(self, problem: Problem) -> str:
        if self.per == "section":
            if self.limit == 1:
                template = gettext("%(sections)s meets at most once a day.")
            else:
                template = gettext("%(sections)s meets at most %(limit)d times a day.")
            return template % {
                "sections": self.sections.describe(gettext("Each section")),
                "limit": self.limit,
            }
        return gettext("At most %(count)s a day among %(classes)s%(per)s.") % {
            "count": classes(self.limit),
            "classes": self.sections.describe(gettext("the classes")),
            "per": per_words(self.per),
        }

    def violations(self, timetable: Timetable) -> Iterator[Violation]:
        problem = timetable.problem
        for _, sections in divide(self.sections.resolve(problem), self.per, problem):
            for day, meetings in by_day(timetable.meetings_in(sections)).items():
                if len(meetings) > self.limit:
                    keys = list(dict.fromkeys(meeting.section for meeting in meetings))
                    template = ngettext(
                        "%(sections)s meets %(count)d times on %(day)s.",
                        "%(sections)s meet %(count)d times on %(day)s.",
                        len(keys),
                    )
                    words = {"sections": all_of(keys), "count": len(meetings), "day": day.label}
                    yield Violation(template % words, only(sections), meetings, len(meetings) - self.limit)

    def primitives(self, problem: Problem) -> Iterator[Primitive]:
        buckets = each_day(problem.week)
        for name, sections in divide(self.sections.resolve(problem), self.per, problem):
            if sum(len(section.durations) for section in sections) > self.limit:
                parts = whole(sections)
                yield MeetingLimit(
                    weight=self.weight, about=name, parts=parts, buckets=buckets, most=self.limit
                )


@dataclass(frozen=True, kw_only=True)
class SpreadOverDays(SectionsRule):
    """A section that is not placed is not short of days."""

    kind = "spread_over_days"
    title = gettext_noop("A section's least number of days")
    unit = gettext_noop("each day missing")

    days: Annotated[int, Strict(), Ge(2), Le(7)] = parameter(gettext_noop("Least days a week"), 2)

    def sentence(self, problem: Problem) -> str:
        return gettext("%(sections)s meets on at least %(days)s.") % {
            "sections": self.sections.describe(gettext("Each section")),
            "days": days(self.days),
        }

    def violations(self, timetable: Timetable) -> Iterator[Violation]:
        template = gettext("%(section)s meets on %(days)s, short of %(least)d.")
        for section in self.sections.resolve(timetable.problem):
            meetings = timetable.meetings_of(section)
            if 0 < (used := len({meeting.day for meeting in meetings})) < self.days:
                words = {"section": section.label, "days": days(used), "least": self.days}
                yield Violation(template % words, section, meetings, self.days - used)

    def primitives(self, problem: Problem) -> Iterator[Primitive]:
        buckets = each_day(problem.week)
        for section in self.sections.resolve(problem):
            yield BucketLimit(
                weight=self.weight,
                about=section.label,
                parts=(Part(section.key),),
                buckets=buckets,
                least=self.days,
                may_be_empty=True,
            )


@dataclass(frozen=True, kw_only=True)
class InStep(SectionsRule):
    """A section with fewer meetings than the others uses some of their times."""

    kind = "in_step"
    title = gettext_noop("Parallel sections in step")
    unit = gettext_noop("each extra time that they use")

    per: Per = parameter(gettext_noop("Kept in step"), "course", choices=PER_CHOICES)

    def sentence(self, problem: Problem) -> str:
        return gettext("%(sections)s meet at the same times%(per)s.") % {
            "sections": capitalised(self.sections.describe(gettext("sections"))),
            "per": per_words(self.per),
        }

    def violations(self, timetable: Timetable) -> Iterator[Violation]:
        problem = timetable.problem
        for _, sections in divide(self.sections.resolve(problem), self.per, problem):
            meetings = timetable.meetings_in(sections)
            used = {meeting.time for meeting in meetings}
            extra = len(used) - max(len(section.durations) for section in sections)
            if extra > 0:
                sentence = gettext("%(sections)s do not meet at the same times.") % {
                    "sections": all_of(section.label for section in sections)
                }
                yield Violation(sentence, None, meetings, extra)

    def primitives(self, problem: Problem) -> Iterator[Primitive]:
        for name, sections in divide(self.sections.resolve(problem), self.per, problem):
            if len(sections) > 1:
                keys = tuple(section.key for section in sections)
                yield Together(weight=self.weight, about=name, sections=keys)


@dataclass(frozen=True, kw_only=True)
class BackToBack(Rule):
    """Each meeting of the section with fewer meetings has one of the other's right beside it."""

    kind = "back_to_back"
    title = gettext_noop("Two sections back to back")
    unit = gettext_noop("each meeting that stands alone")

    first: SectionName = parameter(gettext_noop("First section"))
    second: SectionName = parameter(gettext_noop("Second section"))
    ordered: bool = parameter(gettext_noop("The first must come first"), False)
    across_closed: bool = parameter(gettext_noop("Closed periods may lie between them"), False)

    def sentence(self, problem: Problem) -> str:
        if self.ordered:
            template = gettext("%(second)s follows %(first)s straight away.")
        else:
            template = gettext("%(first)s and %(second)s run back to back, in either order.")
        return template % {"first": self.first, "second": self.second}

    def mistakes(self, problem: Problem) -> Iterator[tuple[str, str]]:
        if self.first == self.second:
            yield "second", gettext("choose two different sections")
        yield from untimed_mistakes(problem, first=self.first, second=self.second)

    def violations(self, timetable: Timetable) -> Iterator[Violation]:
        first, second = (timetable.problem.section_keyed[key] for key in (self.first, self.second))
        firsts, seconds = timetable.meetings_of(first), timetable.meetings_of(second)
        if not firsts or not seconds:
            return
        paired = [(a, b) for a in firsts for b in seconds if self._touch(a, b, timetable.problem.week)]
        fewer, other = (first, second) if len(firsts) <= len(seconds) else (second, first)
        for meeting in timetable.meetings_of(fewer):
            if not any(meeting in pair for pair in paired):
                if not self.ordered:
                    template = gettext("%(section)s on %(when)s is not next to %(other)s.")
                elif fewer is first:
                    template = gettext("%(section)s on %(when)s is not followed by %(other)s.")
                else:
                    template = gettext("%(section)s on %(when)s does not follow %(other)s.")
                when = timetable.problem.week.when(meeting)
                words = {"section": fewer.label, "when": when, "other": other.label}
                yield Violation(template % words, fewer, [meeting, *timetable.meetings_of(other)])

    def _touch(self, first: Meeting, second: Meeting, week: Week) -> bool:
        def follows(before: Meeting, after: Meeting) -> bool:
            between = {Slot(after.day, period) for period in range(before.last_period + 1, after.period)}
            bridged = not between or (self.across_closed and between <= week.closed)
            return (
                before.day == after.day
                and week.interval(before).end <= week.interval(after).start
                and bridged
            )

        return follows(first, second) or (not self.ordered and follows(second, first))

    def primitives(self, problem: Problem) -> Iterator[Primitive]:
        section, other = problem.section_keyed[self.first], problem.section_keyed[self.second]
        other_after, other_before = True, not self.ordered
        if len(other.durations) < len(section.durations):
            section, other = other, section
            other_after, other_before = other_before, other_after

        week = problem.week

        def next_after(start: Start) -> int:
            """The last period in which a meeting can start, and still follow this one."""
            slot = Slot(start.slot.day, start.slot.period + start.length)
            while self.across_closed and slot in week.closed:
                slot = Slot(slot.day, slot.period + 1)
            return slot.period

        def partners(start: Start) -> Iterator[Start]:
            own = week.interval(start)
            for partner in problem.starts_of(other):
                if (theirs := week.interval(partner)).day == own.day:
                    after = own.end <= theirs.start and partner.slot.period <= next_after(start)
                    before = theirs.end <= own.start and start.slot.period <= next_after(partner)
                    if (after and other_after) or (before and other_before):
                        yield partner

        yield Partners(
            weight=self.weight,
            about=section.label,
            section=section.key,
            other=other.key,
            partners={start: frozenset(partners(start)) for start in problem.starts_of(section)},
        )


@dataclass(frozen=True, kw_only=True)
class OneBlock(SectionsRule):
    """Closed periods may lie inside the block."""

    kind = "one_block"
    title = gettext_noop("A day's meetings in one block")
    unit = gettext_noop("each period between them")

    per: Per = parameter(gettext_noop("Kept together"), "section", choices=PER_CHOICES)

    def sentence(self, problem: Problem) -> str:
        return gettext("%(classes)s form one block on any day%(per)s.") % {
            "classes": capitalised(self.sections.describe()),
            "per": per_words(self.per),
        }

    def violations(self, timetable: Timetable) -> Iterator[Violation]:
        problem = timetable.problem
        for _, sections in divide(self.sections.resolve(problem), self.per, problem):
            for day, meetings in by_day(timetable.meetings_in(sections)).items():
                filled = {slot for meeting in meetings for slot in meeting.slots}
                block = {Slot(day, period) for period in range(min(filled).period, max(filled).period)}
                if holes := block - filled - problem.week.closed:
                    words = {"names": names_of(meetings), "day": day.label}
                    sentence = gettext("%(names)s do not form one block on %(day)s.") % words
                    yield Violation(sentence, only(sections), meetings, len(holes))

    def primitives(self, problem: Problem) -> Iterator[Primitive]:
        closed = problem.week.closed
        for name, sections in divide(self.sections.resolve(problem), self.per, problem):
            if sum(len(section.durations) for section in sections) > 1:
                parts = whole(sections)
                yield GapLimit(
                    weight=self.weight, about=name, parts=parts, excused=closed, most=0, weekly=False
                )
