"""A day and a week that people like, by the clock."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import time
from math import ceil
from typing import TYPE_CHECKING, Annotated

from annotated_types import Ge, Le
from pydantic import Strict

from scheduler import language
from scheduler.day_shape import busy_minutes, has_break, waiting_minutes
from scheduler.fields import TimeOfDay, parameter
from scheduler.language import days, gettext, gettext_noop
from scheduler.primitives import (
    BucketLimit,
    FreeWindow,
    MinuteLimit,
    Primitive,
    WaitLimit,
    each_day,
    parts_of,
)
from scheduler.records import Attendee, Group, Section
from scheduler.rules.base import MINUTES_A_UNIT, AttendeesRule, Violation
from scheduler.rules.overlaps import Shared
from scheduler.timetable import Meeting, Timetable, by_day
from scheduler.week import LAST_MINUTE, Interval, Minutes, clock, minute_of

if TYPE_CHECKING:
    from scheduler.problem import Problem


@dataclass(frozen=True, kw_only=True)
class _DayRule(AttendeesRule):
    def _days(self, timetable: Timetable) -> Iterator[tuple[Attendee, list[Meeting], list[Interval]]]:
        for attendee in self.who.resolve(timetable.problem):
            for meetings in by_day(timetable.meetings_of(attendee)).values():
                yield attendee, meetings, [timetable.problem.week.interval(meeting) for meeting in meetings]

    def _beyond(
        self, template: str, attendee: Attendee, meetings: list[Meeting], found: int, limit: int
    ) -> Iterator[Violation]:
        if found > limit:
            words = {"who": attendee.label, "minutes": language.minutes(found), "day": meetings[0].day.label}
            amount = ceil((found - limit) / MINUTES_A_UNIT)
            yield Violation(template % {**words, "limit": limit}, attendee, meetings, amount)


@dataclass(frozen=True, kw_only=True)
class Waiting(_DayRule):
    """Every free minute between a day's first start and its last end counts, lunch too."""

    kind = "waiting"
    title = gettext_noop("Little waiting between classes")
    unit = gettext_noop("each 10 minutes too many on a day")

    minutes: Annotated[int, Strict(), Ge(0), Le(LAST_MINUTE)] = parameter(
        gettext_noop("Most minutes a day"), 60
    )

    def sentence(self, problem: Problem) -> str:
        template = gettext("%(who)s waits between classes for at most %(minutes)s a day.")
        return template % {"who": self.who.describe(), "minutes": language.minutes(self.minutes)}

    def violations(self, timetable: Timetable) -> Iterator[Violation]:
        template = gettext("%(who)s waits for %(minutes)s on %(day)s, and the limit is %(limit)d.")
        for attendee, meetings, intervals in self._days(timetable):
            yield from self._beyond(template, attendee, meetings, waiting_minutes(intervals), self.minutes)

    def primitives(self, problem: Problem) -> Iterator[Primitive]:
        for attendee in self.who.resolve(problem):
            parts = parts_of(attendee, problem)
            yield WaitLimit(
                weight=self.weight, about=attendee.label, parts=parts, most=self.minutes, step=MINUTES_A_UNIT
            )


@dataclass(frozen=True, kw_only=True)
class MinutesPerDay(_DayRule):
    """Minutes in which two classes overlap count once."""

    kind = "minutes_per_day"
    title = gettext_noop("At most so many minutes a day")
    unit = gettext_noop("each 10 minutes too many on a day")

    minutes: Minutes = parameter(gettext_noop("Most minutes a day"), 400)

    def sentence(self, problem: Problem) -> str:
        template = gettext("%(who)s has at most %(minutes)s of classes a day.")
        return template % {"who": self.who.describe(), "minutes": language.minutes(self.minutes)}

    def violations(self, timetable: Timetable) -> Iterator[Violation]:
        template = gettext("%(who)s has %(minutes)s of classes on %(day)s, and the limit is %(limit)d.")
        for attendee, meetings, intervals in self._days(timetable):
            yield from self._beyond(template, attendee, meetings, busy_minutes(intervals), self.minutes)

    def primitives(self, problem: Problem) -> Iterator[Primitive]:
        for attendee in self.who.resolve(problem):
            parts = parts_of(attendee, problem)
            yield MinuteLimit(
                weight=self.weight, about=attendee.label, parts=parts, most=self.minutes, step=MINUTES_A_UNIT
            )


@dataclass(frozen=True, kw_only=True)
class LunchBreak(_DayRule):
    """The break may be at another time on each day, and for each person or group."""

    kind = "lunch_break"
    title = gettext_noop("Time for lunch")
    unit = gettext_noop("each day without it")

    earliest: TimeOfDay = parameter(gettext_noop("From"), time(11))
    latest: TimeOfDay = parameter(gettext_noop("Until"), time(14))
    minutes: Minutes = parameter(gettext_noop("Free minutes in a row"), 30)

    def _words(self) -> dict[str, str]:
        minutes = language.minutes(self.minutes)
        return {"minutes": minutes, "earliest": clock(self.earliest), "latest": clock(self.latest)}

    def sentence(self, problem: Problem) -> str:
        template = gettext("%(who)s has %(minutes)s free for lunch between %(earliest)s and %(latest)s.")
        return template % {"who": self.who.describe(), **self._words()}

    def mistakes(self, problem: Problem) -> Iterator[tuple[str, str]]:
        yield from super().mistakes(problem)
        if minute_of(self.latest) - minute_of(self.earliest) < self.minutes:
            cause = gettext("%(minutes)s do not fit between %(earliest)s and %(latest)s")
            yield "minutes", cause % self._words()

    def violations(self, timetable: Timetable) -> Iterator[Violation]:
        template = gettext("%(who)s has no time for lunch on %(day)s.")
        for attendee, meetings, intervals in self._days(timetable):
            if not has_break(intervals, minute_of(self.earliest), minute_of(self.latest), self.minutes):
                words = {"who": attendee.label, "day": meetings[0].day.label}
                yield Violation(template % words, attendee, meetings)

    def primitives(self, problem: Problem) -> Iterator[Primitive]:
        for attendee in self.who.resolve(problem):
            yield FreeWindow(
                weight=self.weight,
                about=attendee.label,
                parts=parts_of(attendee, problem),
                earliest=minute_of(self.earliest),
                latest=minute_of(self.latest),
                minutes=self.minutes,
            )


@dataclass(frozen=True, kw_only=True)
class FewDays(AttendeesRule):
    """Someone needs a day for each so many minutes of their classes, and for each meeting of one section.
    Only the longest counts of a group's sections of one course, and of those that may overlap. A lecturer's
    pooled sections do not count.
    """

    kind = "few_days"
    title = gettext_noop("Few days on campus")
    unit = gettext_noop("each day more than is needed")

    minutes: Minutes = parameter(gettext_noop("Minutes of classes that fill a day"), 400)

    def sentence(self, problem: Problem) -> str:
        template = gettext("%(who)s comes on as few days as their classes need, at %(minutes)s a day.")
        return template % {"who": self.who.describe(), "minutes": language.minutes(self.minutes)}

    def needed(self, attendee: Attendee, problem: Problem) -> int:
        """The rule's limit for one lecturer or group. It does not depend on the timetable."""
        loads: dict[object, int] = {}
        meetings = 1
        is_group = isinstance(attendee, Group)
        shared: Shared = "students" if is_group else "lecturers"
        own = [one for one in problem.sections_of(attendee) if is_group or attendee.name in one.lecturers]
        for section in own:
            alike: object = section.course if is_group else section.key
            others = own if problem.overlap_sets(shared) else ()
            if any(problem.may_overlap(section.key, other.key, shared) for other in others):
                alike = None
            loads[alike] = max(loads.get(alike, 0), self._load(section, problem))
            meetings = max(meetings, len(section.durations))
        return max(meetings, ceil(sum(loads.values()) / self.minutes))

    def _load(self, section: Section, problem: Problem) -> int:
        period = 1 if section.minutes else problem.week.intervals_on(problem.week.days[0])[0].minutes
        return sum(min(self.minutes, duration * period) for duration in section.durations)

    def violations(self, timetable: Timetable) -> Iterator[Violation]:
        template = gettext("%(who)s comes on %(days)s, and the classes would fill %(limit)d.")
        for attendee in self.who.resolve(timetable.problem):
            meetings, needed = timetable.meetings_of(attendee), self.needed(attendee, timetable.problem)
            if (used := len({meeting.day for meeting in meetings})) > needed:
                words = {"who": attendee.label, "days": days(used), "limit": needed}
                yield Violation(template % words, attendee, meetings, used - needed)

    def primitives(self, problem: Problem) -> Iterator[Primitive]:
        buckets = each_day(problem.week)
        for attendee in self.who.resolve(problem):
            parts, most = parts_of(attendee, problem), self.needed(attendee, problem)
            yield BucketLimit(
                weight=self.weight, about=attendee.label, parts=parts, buckets=buckets, most=most
            )
