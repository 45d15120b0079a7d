"""How the periods of a lecturer's or a group's day are filled."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, ClassVar, Literal

from scheduler.fields import Count, DayCount, Length, PeriodCount, Times, parameter
from scheduler.language import all_of, days, gettext, gettext_noop, periods
from scheduler.primitives import (
    BucketLimit,
    FillLimit,
    GapLimit,
    Loneliness,
    Part,
    Primitive,
    RunLimit,
    each_day,
    parts_of,
)
from scheduler.records import Attendee
from scheduler.rules.base import AttendeesRule, Violation, names_of, range_mistakes, range_words
from scheduler.selections import Sections
from scheduler.timetable import Meeting, Timetable, by_day, stretches
from scheduler.week import Slot, Weekday

if TYPE_CHECKING:
    from scheduler.problem import Problem


@dataclass(frozen=True, kw_only=True)
class _CountedRule(AttendeesRule):
    """A limit on everything that someone attends, or on only some of it."""

    sections: Sections = parameter(gettext_noop("Classes that count"), Sections())

    def _of_classes(self, amount: str) -> str:
        if self.sections == Sections():
            return amount
        return gettext("%(periods)s of %(classes)s") % {
            "periods": amount,
            "classes": self.sections.describe(),
        }

    def _attended(self, timetable: Timetable) -> Iterator[tuple[Attendee, list[Meeting]]]:
        counted = {section.key for section in self.sections.resolve(timetable.problem)}
        for attendee in self.who.resolve(timetable.problem):
            yield attendee, [one for one in timetable.meetings_of(attendee) if one.section in counted]

    def _parts(self, problem: Problem) -> Iterator[tuple[str, tuple[Part, ...]]]:
        keys = {section.key for section in self.sections.resolve(problem)}
        for attendee in self.who.resolve(problem):
            yield attendee.label, tuple(part for part in parts_of(attendee, problem) if part.section in keys)


@dataclass(frozen=True, kw_only=True)
class PeriodsPerDay(_CountedRule):
    kind = "periods_per_day"
    title = gettext_noop("Least and most periods a day")
    unit = gettext_noop("each period too many or too few on a day")

    least: Length | None = parameter(gettext_noop("Least periods a day"), None)
    most: PeriodCount | None = parameter(gettext_noop("Most periods a day"), None)
    every_day: bool = parameter(
        gettext_noop("No free days"),
        False,
        help=gettext_noop("Otherwise the least applies only to days with a class."),
    )

    def sentence(self, problem: Problem) -> str:
        if not self.least:
            template = gettext("%(who)s has %(periods)s a day.")
        elif self.every_day:
            template = gettext("%(who)s has %(periods)s every day.")
        else:
            template = gettext("%(who)s has %(periods)s on a day with any.")
        amount = self._of_classes(range_words(self.least, self.most, periods))
        return template % {"who": self.who.describe(), "periods": amount}

    def mistakes(self, problem: Problem) -> Iterator[tuple[str, str]]:
        yield from super().mistakes(problem)
        yield from range_mistakes(self.least, self.most)

    def violations(self, timetable: Timetable) -> Iterator[Violation]:
        over = gettext("%(who)s has %(periods)s on %(day)s, and the limit is %(limit)d.")
        under = gettext("%(who)s has %(periods)s on %(day)s, short of %(limit)d.")
        for attendee, attended in self._attended(timetable):
            on_day = by_day(attended)
            for day in timetable.problem.week.days:
                meetings = on_day.get(day, [])
                filled = len({slot for meeting in meetings for slot in meeting.slots})
                words = {"who": attendee.label, "day": day.label}
                if self.most is not None and filled > self.most:
                    sentence = over % {**words, "periods": self._counted(filled), "limit": self.most}
                    yield Violation(sentence, attendee, meetings, filled - self.most)
                if self.least and filled < self.least and (filled or self.every_day):
                    sentence = under % {**words, "periods": self._counted(filled), "limit": self.least}
                    yield Violation(sentence, attendee, meetings, self.least - filled, shortfall=True)

    def _counted(self, count: int) -> str:
        return self._of_classes(periods(count))

    def primitives(self, problem: Problem) -> Iterator[Primitive]:
        buckets = each_day(problem.week)
        for name, parts in self._parts(problem):
            yield FillLimit(
                weight=self.weight,
                about=name,
                parts=parts,
                buckets=buckets,
                most=self.most,
                least=self.least or 0,
                may_be_empty=not self.every_day,
            )


@dataclass(frozen=True, kw_only=True)
class PeriodsInARow(_CountedRule):
    """Only an empty period ends a row. The minutes between two periods do not."""

    kind = "periods_in_a_row"
    title = gettext_noop("At most so many periods in a row")
    unit = gettext_noop("each period too many in a row")

    limit: Length = parameter(gettext_noop("Most periods in a row"))

    def sentence(self, problem: Problem) -> str:
        return gettext("%(who)s has at most %(periods)s in a row.") % {
            "who": self.who.describe(),
            "periods": self._of_classes(periods(self.limit)),
        }

    def violations(self, timetable: Timetable) -> Iterator[Violation]:
        template = gettext("%(who)s has %(periods)s in a row from %(when)s, and the limit is %(limit)d.")
        for attendee, attended in self._attended(timetable):
            for meetings in stretches(attended):
                length = max(meeting.last_period for meeting in meetings) - meetings[0].period + 1
                if length > self.limit:
                    words = {
                        "who": attendee.label,
                        "periods": self._of_classes(periods(length)),
                        "when": timetable.problem.week.when(meetings[0]),
                        "limit": self.limit,
                    }
                    yield Violation(template % words, attendee, meetings, length - self.limit)

    def primitives(self, problem: Problem) -> Iterator[Primitive]:
        for name, parts in self._parts(problem):
            yield RunLimit(weight=self.weight, about=name, parts=parts, most=self.limit)


@dataclass(frozen=True, kw_only=True)
class DaysPerWeek(AttendeesRule):
    kind = "days_per_week"
    title = gettext_noop("Least and most days a week")
    unit = gettext_noop("each day too many or too few")

    least: DayCount | None = parameter(gettext_noop("Least days a week"), None)
    most: DayCount | None = parameter(gettext_noop("Most days a week"), None)
    times: Times = parameter(
        gettext_noop("Only classes at these times count"),
        frozenset(),
        help=gettext_noop("Leave it empty for the whole week."),
    )

    def sentence(self, problem: Problem) -> str:
        return gettext("%(who)s has %(classes)s on %(days)s a week.") % {
            "who": self.who.describe(),
            "classes": self._classes(problem),
            "days": range_words(self.least, self.most, days),
        }

    def _classes(self, problem: Problem) -> str:
        if not self.times:
            return gettext("classes")
        return gettext("classes %(times)s") % {"times": problem.week.describe(self.times)}

    def mistakes(self, problem: Problem) -> Iterator[tuple[str, str]]:
        yield from super().mistakes(problem)
        yield from range_mistakes(self.least, self.most)

    def violations(self, timetable: Timetable) -> Iterator[Violation]:
        over = gettext("%(who)s has %(classes)s on %(days)s, and the limit is %(limit)d.")
        under = gettext("%(who)s has %(classes)s on %(days)s, short of %(limit)d.")
        classes = self._classes(timetable.problem)
        for attendee in self.who.resolve(timetable.problem):
            attended = timetable.meetings_of(attendee)
            meetings = [one for one in attended if not self.times or self.times.intersection(one.slots)]
            used = len({meeting.day for meeting in meetings})
            words = {"who": attendee.label, "classes": classes, "days": days(used)}
            if self.most is not None and used > self.most:
                yield Violation(over % {**words, "limit": self.most}, attendee, meetings, used - self.most)
            if self.least and used < self.least:
                sentence = under % {**words, "limit": self.least}
                yield Violation(sentence, attendee, meetings, self.least - used, shortfall=True)

    def primitives(self, problem: Problem) -> Iterator[Primitive]:
        windows = (day & self.times if self.times else day for day in each_day(problem.week))
        buckets = tuple(filter(None, windows))
        for attendee in self.who.resolve(problem):
            yield BucketLimit(
                weight=self.weight,
                about=attendee.label,
                parts=parts_of(attendee, problem),
                buckets=buckets,
                most=self.most,
                least=self.least or 0,
            )


@dataclass(frozen=True, kw_only=True)
class _WaitingRule(AttendeesRule):
    """A limit on empty periods in which someone could have had a class."""

    before_the_first: ClassVar[bool]

    limit: Count = parameter(gettext_noop("Most empty periods"), 0)
    each: Literal["day", "week"] = parameter(
        gettext_noop("Counted"),
        "day",
        choices={"day": gettext_noop("Each day"), "week": gettext_noop("Over the week")},
    )

    def violations(self, timetable: Timetable) -> Iterator[Violation]:
        if self.before_the_first:
            template = gettext("%(who)s starts %(periods)s late on %(days)s, and the limit is %(limit)d.")
        else:
            template = gettext("%(who)s waits for %(periods)s on %(days)s, and the limit is %(limit)d.")
        for attendee in self.who.resolve(timetable.problem):
            on_day = by_day(timetable.meetings_of(attendee))
            waits = {day: self._waits(attendee, day, on_day[day], timetable.problem) for day in on_day}
            waited = [day for day in timetable.problem.week.days if waits.get(day)]
            for span in [waited] if self.each == "week" else [[day] for day in waited]:
                if (count := sum(waits[day] for day in span)) > self.limit:
                    words = {
                        "who": attendee.label,
                        "periods": periods(count),
                        "days": all_of(day.label for day in span),
                        "limit": self.limit,
                    }
                    meetings = [meeting for day in span for meeting in on_day[day]]
                    yield Violation(template % words, attendee, meetings, count - self.limit)

    def _waits(self, attendee: Attendee, day: Weekday, meetings: list[Meeting], problem: Problem) -> int:
        filled = {slot.period for meeting in meetings for slot in meeting.slots}
        span = range(1, min(filled)) if self.before_the_first else range(min(filled), max(filled))
        empty = {Slot(day, period) for period in span if period not in filled}
        return len(empty - problem.week.closed - problem.availability_of(attendee).unavailable)

    def primitives(self, problem: Problem) -> Iterator[Primitive]:
        for attendee in self.who.resolve(problem):
            yield GapLimit(
                weight=self.weight,
                about=attendee.label,
                parts=parts_of(attendee, problem),
                excused=problem.week.closed | problem.availability_of(attendee).unavailable,
                most=self.limit,
                weekly=self.each == "week",
                leading=self.before_the_first,
            )


@dataclass(frozen=True, kw_only=True)
class Gaps(_WaitingRule):
    """A gap is an empty period between two classes. Closed and unavailable periods are not gaps."""

    kind = "gaps"
    title = gettext_noop("At most so many gaps")
    unit = gettext_noop("each empty period too many")
    before_the_first = False

    def sentence(self, problem: Problem) -> str:
        if not self.limit:
            template = gettext("%(who)s has no gaps between classes.")
        elif self.each == "day":
            template = gettext("%(who)s waits between classes for at most %(periods)s a day.")
        else:
            template = gettext("%(who)s waits between classes for at most %(periods)s a week.")
        return template % {"who": self.who.describe(), "periods": periods(self.limit)}


@dataclass(frozen=True, kw_only=True)
class EarlyStarts(_WaitingRule):
    """It counts the empty periods before a day's first class, but not closed or unavailable ones."""

    kind = "early_starts"
    title = gettext_noop("Days start early")
    unit = gettext_noop("each period too late")
    before_the_first = True

    def sentence(self, problem: Problem) -> str:
        if not self.limit:
            template = gettext("%(who)s starts each day as early as possible.")
        elif self.each == "day":
            template = gettext("%(who)s starts at most %(periods)s late on any day.")
        else:
            template = gettext("%(who)s starts at most %(periods)s late over the whole week.")
        return template % {"who": self.who.describe(), "periods": periods(self.limit)}


@dataclass(frozen=True, kw_only=True)
class NoLoneClasses(AttendeesRule):
    """A class is lone when no other ends as it starts or starts as it ends."""

    kind = "no_lone_classes"
    title = gettext_noop("No lone classes")
    unit = gettext_noop("each class with none beside it")

    def sentence(self, problem: Problem) -> str:
        return gettext("%(who)s has another class right before or after each class.") % {
            "who": self.who.describe()
        }

    def violations(self, timetable: Timetable) -> Iterator[Violation]:
        template = gettext("%(who)s has no class right before or after %(names)s on %(when)s.")
        for attendee in self.who.resolve(timetable.problem):
            for meetings in stretches(timetable.meetings_of(attendee)):
                if meetings[0].period == meetings[-1].period:
                    when = timetable.problem.week.when(meetings[0])
                    words = {"who": attendee.label, "names": names_of(meetings), "when": when}
                    yield Violation(template % words, attendee, meetings)

    def primitives(self, problem: Problem) -> Iterator[Primitive]:
        for attendee in self.who.resolve(problem):
            yield Loneliness(weight=self.weight, about=attendee.label, parts=parts_of(attendee, problem))
