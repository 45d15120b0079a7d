"""How meetings stand to each other."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, Annotated

from annotated_types import Ge, Le
from pydantic import Strict

from scheduler.fields import SectionName, parameter
from scheduler.language import all_of, days, gettext, gettext_noop
from scheduler.primitives import (
    BucketLimit,
    MeetingLimit,
    Part,
    Partners,
    Primitive,
    Start,
    Together,
    each_day,
    starts_of,
)
from scheduler.rules.base import Rule, SectionsRule, Violation, capitalised
from scheduler.selections import PER_CHOICES, Per, divide, per_words
from scheduler.timetable import Meeting, Timetable, by_day

if TYPE_CHECKING:
    from scheduler.problem import Problem


@dataclass(frozen=True, kw_only=True)
class DifferentDays(SectionsRule):
    kind = "different_days"
    title = gettext_noop("A section's meetings on different days")
    unit = gettext_noop("each extra meeting on a day")

    def sentence(self, problem: Problem) -> str:
        return gettext("%(sections)s meets at most once a day.") % {
            "sections": self.sections.describe(gettext("Each section"))
        }

    def violations(self, timetable: Timetable) -> Iterator[Violation]:
        for section in self.sections.resolve(timetable.problem):
            for day, meetings in by_day(timetable.meetings_of(section)).items():
                if len(meetings) > 1:
                    sentence = gettext("%(section)s meets %(count)d times on %(day)s.") % {
                        "section": section.label,
                        "count": len(meetings),
                        "day": day.label,
                    }
                    yield Violation(sentence, section, meetings, len(meetings) - 1)

    def primitives(self, problem: Problem) -> Iterator[Primitive]:
        days = each_day(problem.week)
        for section in self.sections.resolve(problem):
            if len(section.pattern) > 1:
                parts = (Part(section.key),)
                yield MeetingLimit(weight=self.weight, about=section.label, parts=parts, buckets=days, most=1)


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
            used = {meeting.slots for meeting in meetings}
            extra = len(used) - max(len(section.pattern) for section in sections)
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

    def sentence(self, problem: Problem) -> str:
        if self.ordered:
            template = gettext("%(second)s follows %(first)s straight away.")
        else:
            template = gettext("%(first)s and %(second)s run back to back, in either order.")
        return template % {"first": self.first, "second": self.second}

    def mistakes(self, problem: Problem) -> Iterator[tuple[str, str]]:
        if self.first == self.second:
            yield "second", gettext("choose two different sections")

    def violations(self, timetable: Timetable) -> Iterator[Violation]:
        first, second = (timetable.problem.section_keyed[key] for key in (self.first, self.second))
        firsts, seconds = timetable.meetings_of(first), timetable.meetings_of(second)
        if not firsts or not seconds:
            return
        paired = [(a, b) for a in firsts for b in seconds if self._touch(a, b)]
        fewer, other = (first, second) if len(firsts) <= len(seconds) else (second, first)
        for meeting in timetable.meetings_of(fewer):
            if not any(meeting in pair for pair in paired):
                if not self.ordered:
                    template = gettext("%(section)s on %(when)s is not next to %(other)s.")
                elif fewer is first:
                    template = gettext("%(section)s on %(when)s is not followed by %(other)s.")
                else:
                    template = gettext("%(section)s on %(when)s does not follow %(other)s.")
                when = timetable.problem.week.when(meeting.start)
                words = {"section": fewer.label, "when": when, "other": other.label}
                yield Violation(template % words, fewer, [meeting, *timetable.meetings_of(other)])

    def _touch(self, first: Meeting, second: Meeting) -> bool:
        return first.day == second.day and (
            first.last_period + 1 == second.period
            or (not self.ordered and second.last_period + 1 == first.period)
        )

    def primitives(self, problem: Problem) -> Iterator[Primitive]:
        section, other = problem.section_keyed[self.first], problem.section_keyed[self.second]
        other_after, other_before = True, not self.ordered
        if len(other.pattern) < len(section.pattern):
            section, other = other, section
            other_after, other_before = other_before, other_after

        def partners(start: Start) -> Iterator[Start]:
            for length in other.lengths:
                if other_after:
                    yield Start(length, start.slot._replace(period=start.slot.period + start.length))
                if other_before:
                    yield Start(length, start.slot._replace(period=start.slot.period - length))

        yield Partners(
            weight=self.weight,
            about=section.label,
            section=section.key,
            other=other.key,
            partners={start: frozenset(partners(start)) for start in starts_of(section, problem.week)},
        )
