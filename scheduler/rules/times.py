"""When a meeting may be held."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING

from scheduler.fields import Bell, Count, Length, SectionKey, SectionName, TeachingDay, Times, parameter
from scheduler.language import any_of, gettext, gettext_noop, periods
from scheduler.primitives import (
    Appointment,
    Part,
    Primitive,
    StartPrices,
    parts_of,
)
from scheduler.rules.base import (
    AttendeesRule,
    Rule,
    SectionsRule,
    Violation,
    capitalised,
    untimed_mistakes,
    with_classes,
)
from scheduler.timetable import Meeting, Timetable
from scheduler.week import Slot, Start, clock

if TYPE_CHECKING:
    from scheduler.problem import Problem


@dataclass(frozen=True, kw_only=True)
class StartsRule(SectionsRule):
    """A rule that judges each meeting by its own start and length."""

    def _prices(self, problem: Problem, amount: Callable[[Start], int]) -> Iterator[Primitive]:
        prices = _price_lists(problem, amount)
        for section in self.sections.resolve(problem):
            if amounts := prices(section.key):
                part = Part(section.key)
                yield StartPrices(weight=self.weight, about=section.label, part=part, amounts=amounts)


def _price_lists(
    problem: Problem, amount: Callable[[Start], int]
) -> Callable[[SectionKey], dict[Start, int]]:
    """The amounts of a section's starts, or nothing if all are zero. Like sections share one list."""
    lists: dict[int, dict[Start, int]] = {}

    def prices(key: SectionKey) -> dict[Start, int]:
        starts = problem.starts_of(problem.section_keyed[key])
        if id(starts) not in lists:
            amounts = {start: amount(start) for start in starts}
            lists[id(starts)] = amounts if any(amounts.values()) else {}
        return lists[id(starts)]

    return prices


def _periods_in(slots: frozenset[Slot]) -> Callable[[Start], int]:
    return lambda start: sum(slot in slots for slot in start.slots)


def at_fault(timetable: Timetable, meeting: Meeting, template: str, amount: int = 1) -> Violation:
    words = {"section": meeting.section, "when": timetable.problem.week.when(meeting)}
    return Violation(template % words, timetable.section_of(meeting), [meeting], amount)


@dataclass(frozen=True, kw_only=True)
class ClosedPeriods(StartsRule):
    kind = "closed_periods"
    title = gettext_noop("Closed periods stay empty")
    unit = gettext_noop("each closed period used")

    def sentence(self, problem: Problem) -> str:
        return gettext("No %(classes)s are held in closed periods.") % {"classes": self.sections.describe()}

    def _not_entered(self, problem: Problem) -> str:
        return "" if problem.week.closed else gettext("The week has no closed period.")

    def violations(self, timetable: Timetable) -> Iterator[Violation]:
        template = gettext("%(section)s on %(when)s uses a closed period.")
        for meeting in self.meetings(timetable):
            if closed := timetable.problem.week.closed.intersection(meeting.slots):
                yield at_fault(timetable, meeting, template, len(closed))

    def primitives(self, problem: Problem) -> Iterator[Primitive]:
        return self._prices(problem, _periods_in(problem.week.closed))


@dataclass(frozen=True, kw_only=True)
class UnavailableTimes(AttendeesRule):
    kind = "unavailable_times"
    title = gettext_noop("Unavailable times are kept free")
    unit = gettext_noop("each unavailable period used")

    def sentence(self, problem: Problem) -> str:
        return gettext("%(who)s has no class at a time marked unavailable.") % {"who": self.who.describe()}

    def _not_entered(self, problem: Problem) -> str:
        marks = map(problem.availability_of, with_classes(self.who, problem))
        return (
            ""
            if any(mark.unavailable for mark in marks)
            else gettext("Nobody has a time marked unavailable.")
        )

    def violations(self, timetable: Timetable) -> Iterator[Violation]:
        problem = timetable.problem
        for attendee in self.who.resolve(problem):
            unavailable = problem.availability_of(attendee).unavailable
            for meeting in timetable.meetings_of(attendee) if unavailable else ():
                if away := unavailable.intersection(meeting.slots):
                    sentence = gettext("%(who)s is unavailable for %(section)s on %(when)s.") % {
                        "who": attendee.label,
                        "section": meeting.section,
                        "when": problem.week.when(meeting if meeting.minutes else min(away)),
                    }
                    yield Violation(sentence, attendee, [meeting], len(away))

    def primitives(self, problem: Problem) -> Iterator[Primitive]:
        for attendee in self.who.resolve(problem):
            away = problem.availability_of(attendee).unavailable
            prices = _price_lists(problem, _periods_in(away))
            for part in parts_of(attendee, problem) if away else ():
                amounts = prices(part.section)
                yield StartPrices(weight=self.weight, about=attendee.label, part=part, amounts=amounts)


@dataclass(frozen=True, kw_only=True)
class AvoidTimes(StartsRule):
    kind = "avoid_times"
    title = gettext_noop("Keep classes out of certain times")
    unit = gettext_noop("each such period used")

    times: Times = parameter(gettext_noop("Times to keep out of"))

    def sentence(self, problem: Problem) -> str:
        return gettext("No %(classes)s are held %(times)s.") % {
            "classes": self.sections.describe(),
            "times": problem.week.describe(self.times),
        }

    def mistakes(self, problem: Problem) -> Iterator[tuple[str, str]]:
        if not self.times:
            yield "times", gettext("choose at least one period")

    def violations(self, timetable: Timetable) -> Iterator[Violation]:
        template = gettext("%(section)s on %(when)s uses a time that it should keep out of.")
        for meeting in self.meetings(timetable):
            if used := self.times.intersection(meeting.slots):
                yield at_fault(timetable, meeting, template, len(used))

    def primitives(self, problem: Problem) -> Iterator[Primitive]:
        return self._prices(problem, _periods_in(self.times))


@dataclass(frozen=True, kw_only=True)
class AllowedTimes(StartsRule):
    kind = "allowed_times"
    title = gettext_noop("Only at certain times")
    unit = gettext_noop("each meeting at another time")

    times: Times = parameter(gettext_noop("Times"))
    start_only: bool = parameter(
        gettext_noop("A meeting need only start in them"),
        False,
        help=gettext_noop("Otherwise all of its periods lie in them."),
    )

    def sentence(self, problem: Problem) -> str:
        if self.start_only:
            template = gettext("%(classes)s start only in the periods %(times)s.")
        else:
            template = gettext("%(classes)s are held only %(times)s.")
        classes = capitalised(self.sections.describe())
        return template % {"classes": classes, "times": problem.week.describe(self.times)}

    def mistakes(self, problem: Problem) -> Iterator[tuple[str, str]]:
        if not self.times:
            yield "times", gettext("choose at least one period")

    def violations(self, timetable: Timetable) -> Iterator[Violation]:
        template = gettext("%(section)s on %(when)s is not at one of its times.")
        for meeting in self.meetings(timetable):
            if not self.times.issuperset([meeting.start] if self.start_only else meeting.slots):
                yield at_fault(timetable, meeting, template)

    def primitives(self, problem: Problem) -> Iterator[Primitive]:
        judged = slice(1 if self.start_only else None)
        return self._prices(problem, lambda start: int(any(s not in self.times for s in start.slots[judged])))


@dataclass(frozen=True, kw_only=True)
class AllowedDays(StartsRule):
    kind = "allowed_days"
    title = gettext_noop("Only on certain days")
    unit = gettext_noop("each meeting on another day")

    days: tuple[TeachingDay, ...] = parameter(gettext_noop("Days"))

    def sentence(self, problem: Problem) -> str:
        return gettext("%(classes)s are held only on %(days)s.") % {
            "classes": capitalised(self.sections.describe()),
            "days": any_of(day.label for day in problem.week.days if day in self.days),
        }

    def mistakes(self, problem: Problem) -> Iterator[tuple[str, str]]:
        if not self.days:
            yield "days", gettext("choose at least one day")

    def violations(self, timetable: Timetable) -> Iterator[Violation]:
        template = gettext("%(section)s is on %(when)s, which is not one of its days.")
        for meeting in self.meetings(timetable):
            if meeting.day not in self.days:
                yield at_fault(timetable, meeting, template)

    def primitives(self, problem: Problem) -> Iterator[Primitive]:
        return self._prices(problem, lambda start: int(start.slot.day not in self.days))


@dataclass(frozen=True, kw_only=True)
class AllowedStarts(StartsRule):
    kind = "allowed_starts"
    title = gettext_noop("Start only in certain periods")
    unit = gettext_noop("each meeting that starts elsewhere")

    periods: tuple[Bell, ...] = parameter(gettext_noop("May start at"))
    length: Length | None = parameter(
        gettext_noop("Only meetings of this many periods"),
        None,
        help=gettext_noop("Leave it empty for meetings of any length."),
    )

    def sentence(self, problem: Problem) -> str:
        noun = ""
        if self.length:
            noun = gettext("%(length)d-period classes") % {"length": self.length}
        return gettext("%(classes)s start only at %(times)s.") % {
            "classes": capitalised(self.sections.describe(noun)),
            "times": any_of(clock(problem.week.period(number).start) for number in self.periods),
        }

    def mistakes(self, problem: Problem) -> Iterator[tuple[str, str]]:
        if not self.periods:
            yield "periods", gettext("choose at least one period")

    def violations(self, timetable: Timetable) -> Iterator[Violation]:
        template = gettext("%(section)s starts on %(when)s, which is not an allowed start.")
        for meeting in self.meetings(timetable):
            if self.length in (None, meeting.length) and meeting.period not in self.periods:
                yield at_fault(timetable, meeting, template)

    def primitives(self, problem: Problem) -> Iterator[Primitive]:
        def amount(start: Start) -> int:
            if self.length is not None and start.length != self.length:
                return 0
            return int(start.slot.period not in self.periods)

        return self._prices(problem, amount)


@dataclass(frozen=True, kw_only=True)
class NotAcrossBreaks(StartsRule):
    kind = "not_across_breaks"
    title = gettext_noop("No meeting across a long break")
    unit = gettext_noop("each break that a meeting runs across")

    minutes: Count = parameter(gettext_noop("Longest break inside a meeting, in minutes"), 30)

    def sentence(self, problem: Problem) -> str:
        return gettext("No %(classes)s run across a break of more than %(minutes)d minutes.") % {
            "classes": self.sections.describe(),
            "minutes": self.minutes,
        }

    def violations(self, timetable: Timetable) -> Iterator[Violation]:
        template = gettext("%(section)s on %(when)s runs across a long break.")
        for meeting in self.meetings(timetable):
            inner_bells = range(meeting.period, meeting.last_period)
            breaks = [timetable.problem.week.minutes_after(period, meeting.day) for period in inner_bells]
            if crossed := sum(minutes > self.minutes for minutes in breaks):
                yield at_fault(timetable, meeting, template, crossed)

    def primitives(self, problem: Problem) -> Iterator[Primitive]:
        week = problem.week
        later = (slot for slot in week.slots if slot.period > 1)
        resumes = {slot for slot in later if week.minutes_after(slot.period - 1, slot.day) > self.minutes}
        return self._prices(problem, lambda start: sum(slot in resumes for slot in start.slots[1:]))


@dataclass(frozen=True, kw_only=True)
class StartsAt(Rule):
    """Required, it fixes a meeting. Weighted, it is a wanted start."""

    kind = "starts_at"
    title = gettext_noop("A fixed or wanted time")
    unit = gettext_noop("missing the time")

    section: SectionName = parameter(gettext_noop("Section"))
    day: TeachingDay = parameter(gettext_noop("Day"))
    period: Bell = parameter(gettext_noop("Starts at"))
    length: Length | None = parameter(
        gettext_noop("Only a meeting of this many periods"),
        None,
        help=gettext_noop("Leave it empty if any of the section's meetings will do."),
    )

    def sentence(self, problem: Problem) -> str:
        if self.length:
            template = gettext("%(section)s meets on %(when)s for %(periods)s.")
        else:
            template = gettext("%(section)s meets on %(when)s.")
        return template % self._words(problem)

    def _words(self, problem: Problem) -> dict[str, object]:
        when = problem.week.when(Slot(self.day, self.period))
        return {"section": self.section, "when": when, "periods": periods(self.length or 1)}

    def mistakes(self, problem: Problem) -> Iterator[tuple[str, str]]:
        pattern = problem.section_keyed[self.section].pattern
        last = len(problem.week.periods_on(self.day))
        if untimed := untimed_mistakes(problem, section=self.section):
            yield from untimed
        elif self.period > last:
            yield (
                "period",
                gettext("%(day)s has no period %(period)d") % {"day": self.day.label, "period": self.period},
            )
        elif self.length and self.length not in pattern:
            yield "length", gettext("%(section)s has no meeting of %(periods)s") % self._words(problem)
        elif self.period + (self.length or min(pattern, default=1)) - 1 > last:
            cause = gettext("%(section)s would run past the end of the day from %(when)s")
            yield "period", cause % self._words(problem)

    def violations(self, timetable: Timetable) -> Iterator[Violation]:
        section = timetable.problem.section_keyed[self.section]
        meetings = timetable.meetings_of(section)
        kept = any(
            meeting.start == (self.day, self.period) and self.length in (None, meeting.length)
            for meeting in meetings
        )
        if meetings and not kept:
            if self.length:
                template = gettext("%(section)s does not meet on %(when)s for %(periods)s.")
            else:
                template = gettext("%(section)s does not start on %(when)s.")
            yield Violation(template % self._words(timetable.problem), section, meetings)

    def primitives(self, problem: Problem) -> Iterator[Primitive]:
        starts = frozenset(
            start
            for start in problem.starts_of(problem.section_keyed[self.section])
            if start.slot == (self.day, self.period) and self.length in (None, start.length)
        )
        yield Appointment(weight=self.weight, about=str(self.section), section=self.section, starts=starts)
