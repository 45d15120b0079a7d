"""The shape of a lecturer's or a group's day and week."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from math import ceil
from typing import TYPE_CHECKING, Annotated, Literal

from annotated_types import Ge, Le
from pydantic import Strict

from scheduler.fields import Count, parameter
from scheduler.language import classes, decimal, gettext, gettext_noop, ngettext
from scheduler.primitives import (
    Adjacency,
    BucketLimit,
    Load,
    MeetingLimit,
    Primitive,
    each_day,
    parts_of,
)
from scheduler.records import Attendee, Lecturer, Section
from scheduler.rules.base import AttendeesRule, Rule, Violation, names_of
from scheduler.selections import Lecturers
from scheduler.timetable import Timetable, by_day

if TYPE_CHECKING:
    from scheduler.problem import Problem


def _crowded_days(attendee: Attendee, limit: int, timetable: Timetable) -> Iterator[Violation]:
    for day, meetings in by_day(timetable.meetings_of(attendee)).items():
        if len(meetings) > limit:
            sentence = gettext("%(who)s has %(classes)s on %(day)s, and the limit is %(limit)d.") % {
                "who": attendee.label,
                "classes": classes(len(meetings)),
                "day": day.label,
                "limit": limit,
            }
            yield Violation(sentence, attendee, meetings, len(meetings) - limit)


def _daily_limit(rule: Rule, attendee: Attendee, limit: int, problem: Problem) -> Primitive:
    return MeetingLimit(
        weight=rule.weight,
        about=attendee.label,
        parts=parts_of(attendee, problem),
        buckets=each_day(problem.week),
        most=limit,
    )


def _free_days(count: int) -> str:
    return ngettext("%(count)d free day", "%(count)d free days", count) % {"count": count}


def _missing_days(attendee: Attendee, wanted: int, timetable: Timetable) -> Iterator[Violation]:
    meetings = timetable.meetings_of(attendee)
    free = len(set(timetable.problem.week.days) - {meeting.day for meeting in meetings})
    if free < wanted:
        template = gettext("%(who)s has only %(days)s.") if free else gettext("%(who)s has no free day.")
        sentence = template % {"who": attendee.label, "days": _free_days(free)}
        yield Violation(sentence, attendee, meetings, wanted - free)


def _busy_days_limit(rule: Rule, attendee: Attendee, free: int, problem: Problem) -> Primitive:
    return BucketLimit(
        weight=rule.weight,
        about=attendee.label,
        parts=parts_of(attendee, problem),
        buckets=each_day(problem.week),
        most=len(problem.week.days) - free,
    )


@dataclass(frozen=True, kw_only=True)
class ClassesPerDay(AttendeesRule):
    kind = "classes_per_day"
    title = gettext_noop("At most so many classes a day")
    unit = gettext_noop("each class too many on a day")

    limit: Count = parameter(gettext_noop("Most classes a day"))

    def sentence(self, problem: Problem) -> str:
        return gettext("%(who)s has at most %(classes)s a day.") % {
            "who": self.who.describe(),
            "classes": classes(self.limit),
        }

    def violations(self, timetable: Timetable) -> Iterator[Violation]:
        for attendee in self.who.resolve(timetable.problem):
            yield from _crowded_days(attendee, self.limit, timetable)

    def primitives(self, problem: Problem) -> Iterator[Primitive]:
        for attendee in self.who.resolve(problem):
            yield _daily_limit(self, attendee, self.limit, problem)


@dataclass(frozen=True, kw_only=True)
class NoAdjacentClasses(AttendeesRule):
    kind = "no_adjacent_classes"
    title = gettext_noop("A pause between classes")
    unit = gettext_noop("each class that follows another at once")

    def sentence(self, problem: Problem) -> str:
        return gettext("%(who)s has no two classes in adjacent periods.") % {"who": self.who.describe()}

    def violations(self, timetable: Timetable) -> Iterator[Violation]:
        template = gettext("%(who)s goes straight from %(before)s to %(after)s on %(when)s.")
        for attendee in self.who.resolve(timetable.problem):
            meetings = timetable.meetings_of(attendee)
            week, starting = timetable.problem.week, defaultdict(list)
            for meeting in meetings:
                starting[meeting.start].append(meeting)
            for start, after in sorted(starting.items()):
                latest = max(map(week.interval, after))
                near = (m for m in meetings if m.day == start.day and m.last_period >= start.period - 1)
                before = [meeting for meeting in near if week.interval(meeting).end <= latest.start]
                if before:
                    words = {
                        "who": attendee.label,
                        "before": names_of(before),
                        "after": names_of(after),
                        "when": week.when(latest),
                    }
                    yield Violation(template % words, attendee, before + after)

    def primitives(self, problem: Problem) -> Iterator[Primitive]:
        for attendee in self.who.resolve(problem):
            parts = parts_of(attendee, problem)
            yield Adjacency(weight=self.weight, about=attendee.label, parts=parts)


@dataclass(frozen=True, kw_only=True)
class FreeDays(AttendeesRule):
    kind = "free_days"
    title = gettext_noop("Free days")
    unit = gettext_noop("each free day missing")

    days: Annotated[int, Strict(), Ge(1), Le(6)] = parameter(gettext_noop("Free days a week"), 1)

    def sentence(self, problem: Problem) -> str:
        return gettext("%(who)s has at least %(days)s a week.") % {
            "who": self.who.describe(),
            "days": _free_days(self.days),
        }

    def mistakes(self, problem: Problem) -> Iterator[tuple[str, str]]:
        yield from super().mistakes(problem)
        if self.days > len(problem.week.days):
            yield "days", gettext("the week does not have that many teaching days")

    def violations(self, timetable: Timetable) -> Iterator[Violation]:
        for attendee in self.who.resolve(timetable.problem):
            yield from _missing_days(attendee, self.days, timetable)

    def primitives(self, problem: Problem) -> Iterator[Primitive]:
        for attendee in self.who.resolve(problem):
            yield _busy_days_limit(self, attendee, self.days, problem)


@dataclass(frozen=True, kw_only=True)
class _LecturersRule(Rule):
    who: Lecturers = parameter(gettext_noop("Applies to"), Lecturers())

    def _teaching(self, problem: Problem) -> list[Lecturer]:
        return [lecturer for lecturer in self.who.resolve(problem) if problem.sections_of(lecturer)]


@dataclass(frozen=True, kw_only=True)
class RequestedFreeDay(_LecturersRule):
    kind = "requested_free_day"
    title = gettext_noop("A free day for those who ask")
    unit = gettext_noop("each lecturer left without one")

    def sentence(self, problem: Problem) -> str:
        return gettext("%(who)s gets a free day on request.") % {"who": self.who.describe()}

    def _not_entered(self, problem: Problem) -> str:
        asked = any(lecturer.wants_free_day for lecturer in self._teaching(problem))
        return "" if asked else gettext("Nobody has asked for one.")

    def violations(self, timetable: Timetable) -> Iterator[Violation]:
        for lecturer in self.who.resolve(timetable.problem):
            if lecturer.wants_free_day:
                yield from _missing_days(lecturer, 1, timetable)

    def primitives(self, problem: Problem) -> Iterator[Primitive]:
        for lecturer in self.who.resolve(problem):
            if lecturer.wants_free_day:
                yield _busy_days_limit(self, lecturer, 1, problem)


@dataclass(frozen=True, kw_only=True)
class RequestedDailyLimit(_LecturersRule):
    kind = "requested_daily_limit"
    title = gettext_noop("A daily limit for those who ask")
    unit = gettext_noop("each class too many on a day")

    def sentence(self, problem: Problem) -> str:
        return gettext("%(who)s has no more classes a day than they asked for.") % {
            "who": self.who.describe()
        }

    def _not_entered(self, problem: Problem) -> str:
        asked = any(lecturer.daily_limit for lecturer in self._teaching(problem))
        return "" if asked else gettext("Nobody has asked for one.")

    def violations(self, timetable: Timetable) -> Iterator[Violation]:
        for lecturer in self.who.resolve(timetable.problem):
            if lecturer.daily_limit:
                yield from _crowded_days(lecturer, lecturer.daily_limit, timetable)

    def primitives(self, problem: Problem) -> Iterator[Primitive]:
        for lecturer in self.who.resolve(problem):
            if lecturer.daily_limit:
                yield _daily_limit(self, lecturer, lecturer.daily_limit, problem)


_LOAD_MEASURES = {
    "credits": gettext_noop("credits"),
    "sections": gettext_noop("sections"),
    "periods": gettext_noop("periods"),
}


@dataclass(frozen=True, kw_only=True)
class TeachingLoads(_LecturersRule):
    """A team-taught section counts in full for each of its lecturers."""

    kind = "teaching_loads"
    title = gettext_noop("Teaching loads")
    unit = gettext_noop("each credit, section or period outside a load")

    measure: Literal["credits", "sections", "periods"] = parameter(
        gettext_noop("Loads are counted in"), "credits", choices=_LOAD_MEASURES
    )

    def sentence(self, problem: Problem) -> str:
        return gettext("%(who)s teaches within their load, counted in %(measure)s.") % {
            "who": self.who.describe(),
            "measure": gettext(_LOAD_MEASURES[self.measure]),
        }

    def load_sentence(self, lecturer: Lecturer) -> str:
        """What the rule asks of one lecturer."""
        if lecturer.max_load is None:
            template = gettext("%(who)s teaches at least %(least)s %(measure)s.")
        elif not lecturer.min_load:
            template = gettext("%(who)s teaches at most %(most)s %(measure)s.")
        else:
            template = gettext("%(who)s teaches from %(least)s to %(most)s %(measure)s.")
        return template % self._words(lecturer)

    def _words(self, lecturer: Lecturer, load: Decimal = Decimal(0)) -> dict[str, str]:
        return {
            "who": lecturer.label,
            "load": decimal(float(load)),
            "measure": gettext(_LOAD_MEASURES[self.measure]),
            "least": decimal(lecturer.min_load or 0),
            "most": decimal(lecturer.max_load or 0),
        }

    def _not_entered(self, problem: Problem) -> str:
        given = any(
            lecturer.min_load or lecturer.max_load is not None for lecturer in self._teaching(problem)
        )
        return "" if given else gettext("No lecturer has a load to keep.")

    def violations(self, timetable: Timetable) -> Iterator[Violation]:
        for lecturer in self.who.resolve(timetable.problem):
            if not lecturer.min_load and lecturer.max_load is None:
                continue
            meetings = timetable.meetings_of(lecturer)
            load = self.taught_by(lecturer, timetable)
            if (short := Decimal(str(lecturer.min_load or 0)) - load) > 0:
                template = gettext("%(who)s has a load of %(load)s, short of %(least)s %(measure)s.")
                sentence = template % self._words(lecturer, load)
                yield Violation(sentence, lecturer, meetings, ceil(short), shortfall=True)
            if lecturer.max_load is not None and (over := load - Decimal(str(lecturer.max_load))) > 0:
                template = gettext("%(who)s has a load of %(load)s, over %(most)s %(measure)s.")
                yield Violation(template % self._words(lecturer, load), lecturer, meetings, ceil(over))

    def taught_by(self, lecturer: Lecturer, timetable: Timetable) -> Decimal:
        meetings = timetable.meetings_of(lecturer)
        if self.measure == "periods":
            counted = timetable.problem.periods_in
            return Decimal(sum(counted(m.minutes) if m.minutes else m.length for m in meetings))
        sections = {timetable.section_of(meeting) for meeting in meetings}
        if self.measure == "sections":
            return Decimal(len(sections))
        return Decimal(sum(Decimal(str(section.credits)) for section in sections))

    def primitives(self, problem: Problem) -> Iterator[Primitive]:
        def hundredths(value: float) -> int:
            return round(value * 100)

        for lecturer in self.who.resolve(problem):
            if lecturer.min_load or lecturer.max_load is not None:
                yield Load(
                    weight=self.weight,
                    about=lecturer.label,
                    units={
                        part: hundredths(self.load_of(problem.section_keyed[part.section], problem))
                        for part in parts_of(lecturer, problem)
                    },
                    least=hundredths(lecturer.min_load) if lecturer.min_load else None,
                    most=None if lecturer.max_load is None else hundredths(lecturer.max_load),
                    step=hundredths(1),
                )

    def load_of(self, section: Section, problem: Problem) -> float:
        """What the section adds to the load of each of its lecturers."""
        loads = {"credits": section.credits, "sections": 1, "periods": problem.periods_of(section)}
        return loads[self.measure]
