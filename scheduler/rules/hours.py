"""When a meeting may be held, by the clock."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from math import ceil
from typing import TYPE_CHECKING

from scheduler.fields import SectionKey, SectionName, TeachingDay, TimeOfDay, parameter
from scheduler.language import all_of, gettext, gettext_noop
from scheduler.primitives import Appointment, Primitive
from scheduler.records import ListedTime
from scheduler.rules.base import MINUTES_A_UNIT, Rule, Violation, capitalised, untimed_mistakes
from scheduler.rules.times import StartsRule, at_fault
from scheduler.timetable import Timetable
from scheduler.week import Interval, Minutes, Start, clock, minute_of

if TYPE_CHECKING:
    from scheduler.problem import Problem


@dataclass(frozen=True, kw_only=True)
class WithinHours(StartsRule):
    """Required, it keeps a shift. As a wish, it makes early or late classes few."""

    kind = "within_hours"
    title = gettext_noop("Within certain hours")
    unit = gettext_noop("each 10 minutes of a meeting outside them")

    earliest: TimeOfDay | None = parameter(gettext_noop("Start no earlier than"), None)
    latest: TimeOfDay | None = parameter(gettext_noop("End no later than"), None)

    def sentence(self, problem: Problem) -> str:
        if self.earliest is None:
            template = gettext("%(classes)s end by %(latest)s.")
        elif self.latest is None:
            template = gettext("%(classes)s start no earlier than %(earliest)s.")
        else:
            template = gettext("%(classes)s are held between %(earliest)s and %(latest)s.")
        return template % {
            "classes": capitalised(self.sections.describe()),
            "earliest": self.earliest and clock(self.earliest),
            "latest": self.latest and clock(self.latest),
        }

    def mistakes(self, problem: Problem) -> Iterator[tuple[str, str]]:
        if self.earliest is None and self.latest is None:
            yield "latest", gettext("enter an earliest start, a latest end or both")
        elif self.earliest and self.latest and self.latest <= self.earliest:
            yield "latest", gettext("is not after the start")

    def violations(self, timetable: Timetable) -> Iterator[Violation]:
        for meeting in self.meetings(timetable):
            _, start, end = timetable.problem.week.interval(meeting)
            early = max(0, min(end, minute_of(self.earliest)) - start) if self.earliest else 0
            late = max(0, end - max(start, minute_of(self.latest))) if self.latest else 0
            if early or late:
                if late:
                    template = gettext("%(section)s on %(when)s ends late.")
                else:
                    template = gettext("%(section)s on %(when)s starts early.")
                yield at_fault(timetable, meeting, template, ceil((early + late) / MINUTES_A_UNIT))

    def primitives(self, problem: Problem) -> Iterator[Primitive]:
        first = minute_of(self.earliest) if self.earliest else 0
        last = minute_of(self.latest) if self.latest else 24 * 60

        def amount(start: Start) -> int:
            interval = problem.week.interval(start)
            inside = len(range(max(first, interval.start), min(last, interval.end)))
            return -((inside - interval.minutes) // MINUTES_A_UNIT)

        return self._prices(problem, amount)


@dataclass(frozen=True, kw_only=True)
class AvoidHours(StartsRule):
    """For prayers or a common lunch, which need not begin and end with a period."""

    kind = "avoid_hours"
    title = gettext_noop("Keep classes out of certain hours")
    unit = gettext_noop("each 10 minutes of a meeting inside them")

    days: tuple[TeachingDay, ...] = parameter(
        gettext_noop("Days"), (), help=gettext_noop("Leave it empty for the whole week.")
    )
    start: TimeOfDay = parameter(gettext_noop("From"))
    end: TimeOfDay = parameter(gettext_noop("Until"))

    def sentence(self, problem: Problem) -> str:
        words = {
            "days": all_of(day.label for day in problem.week.days if day in self.days),
            "hours": f"{clock(self.start)}\N{EN DASH}{clock(self.end)}",
        }
        times = gettext("on %(days)s at %(hours)s") if self.days else gettext("at %(hours)s")
        return gettext("No %(classes)s are held %(times)s.") % {
            "classes": self.sections.describe(),
            "times": times % words,
        }

    def mistakes(self, problem: Problem) -> Iterator[tuple[str, str]]:
        if self.end <= self.start:
            yield "end", gettext("is not after the start")

    def violations(self, timetable: Timetable) -> Iterator[Violation]:
        template = gettext("%(section)s on %(when)s uses a time that it should keep out of.")
        for meeting in self.meetings(timetable):
            day, start, end = timetable.problem.week.interval(meeting)
            used = min(end, minute_of(self.end)) - max(start, minute_of(self.start))
            if used > 0 and (day in self.days or not self.days):
                yield at_fault(timetable, meeting, template, ceil(used / MINUTES_A_UNIT))

    def primitives(self, problem: Problem) -> Iterator[Primitive]:
        days, first, last = self.days or problem.week.days, minute_of(self.start), minute_of(self.end)

        def amount(start: Start) -> int:
            interval = problem.week.interval(start)
            steps = range(max(first, interval.start), min(last, interval.end), MINUTES_A_UNIT)
            return len(steps) if interval.day in days else 0

        return self._prices(problem, amount)


@dataclass(frozen=True, kw_only=True)
class HeldAt(Rule):
    """For a class that the office does not control. Required, the time need not be a usual start."""

    kind = "held_at"
    title = gettext_noop("A fixed or wanted time, by the clock")
    unit = gettext_noop("missing the time")

    section: SectionName = parameter(gettext_noop("Section"))
    day: TeachingDay = parameter(gettext_noop("Day"))
    time: TimeOfDay = parameter(gettext_noop("Starts at"))
    minutes: Minutes | None = parameter(
        gettext_noop("Only a meeting of this many minutes"),
        None,
        help=gettext_noop("Leave it empty if any of the section's meetings will do."),
    )

    def _words(self, problem: Problem) -> dict[str, object]:
        when = problem.week.when(Interval(self.day, minute_of(self.time), minute_of(self.time)))
        return {"section": self.section, "when": when, "minutes": self.minutes}

    def sentence(self, problem: Problem) -> str:
        if self.minutes:
            template = gettext("%(section)s meets on %(when)s for %(minutes)d minutes.")
        else:
            template = gettext("%(section)s meets on %(when)s.")
        return template % self._words(problem)

    def mistakes(self, problem: Problem) -> Iterator[tuple[str, str]]:
        if untimed := untimed_mistakes(problem, section=self.section):
            yield from untimed
        elif self.minutes and self.minutes not in problem.section_keyed[self.section].minutes:
            yield (
                "minutes",
                gettext("%(section)s has no meeting of %(minutes)d minutes") % self._words(problem),
            )
        elif self.enabled and not self._starts(problem) and not any(self.listed_times(problem)):
            yield "time", gettext("%(when)s is not one of the starts of %(section)s") % self._words(problem)

    def listed_times(self, problem: Problem) -> Iterator[tuple[SectionKey, ListedTime]]:
        if self.required and (section := problem.section_keyed.get(self.section)):
            for minutes in section.minutes:
                if self.minutes in (None, minutes) and minute_of(self.time) + minutes < 24 * 60:
                    yield self.section, ListedTime(self.day, self.time, minutes)

    def violations(self, timetable: Timetable) -> Iterator[Violation]:
        problem = timetable.problem
        section = problem.section_keyed[self.section]
        meetings = timetable.meetings_of(section)
        kept = any(
            problem.week.interval(meeting)[:2] == (self.day, minute_of(self.time))
            and self.minutes in (None, meeting.minutes)
            for meeting in meetings
        )
        if meetings and not kept:
            sentence = gettext("%(section)s does not start on %(when)s.") % self._words(problem)
            yield Violation(sentence, section, meetings)

    def _starts(self, problem: Problem) -> frozenset[Start]:
        return frozenset(
            start
            for start in problem.starts_of(problem.section_keyed[self.section])
            if start.slot.day == self.day
            and problem.week.interval(start).start == minute_of(self.time)
            and start.minutes == (self.minutes or start.minutes)
        )

    def primitives(self, problem: Problem) -> Iterator[Primitive]:
        starts = self._starts(problem)
        yield Appointment(weight=self.weight, about=str(self.section), section=self.section, starts=starts)
