"""Rules that judge meetings two by two: how far apart they are, and in which order."""

from __future__ import annotations

from abc import abstractmethod
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import combinations_with_replacement, product
from math import comb
from typing import TYPE_CHECKING, Literal

from scheduler.fields import DayCount, Length, PeriodCount, SectionKey, parameter
from scheduler.language import all_of, days, gettext, gettext_noop, periods
from scheduler.primitives import Pairs, Part, Primitive, Relation, StartPrices
from scheduler.records import Section
from scheduler.rules import spans
from scheduler.rules.base import Rule, SectionsRule, Violation, capitalised, range_mistakes, range_words
from scheduler.selections import PER_CHOICES, Per, Sections, divide, few, per_words
from scheduler.timetable import Meeting, Timetable
from scheduler.week import Week

if TYPE_CHECKING:
    from scheduler.problem import Problem


def _in_week(meeting: Meeting, week: Week) -> tuple[int, int]:
    return week.days.index(meeting.day), week.interval(meeting).start


def _by_time(meetings: Iterable[Meeting]) -> list[list[Meeting]]:
    """Meetings at one time fare alike, so their pairs are counted and not listed."""
    alike = defaultdict(list)
    for meeting in meetings:
        alike[meeting.time].append(meeting)
    return list(alike.values())


def _pairs_at_fault(
    template: str, some: list[Meeting], others: list[Meeting], amount: int, timetable: Timetable
) -> Violation:
    def named(meetings: list[Meeting]) -> str:
        sections = all_of(few([meeting.section for meeting in meetings]))
        words = {"section": sections, "when": timetable.problem.week.when(meetings[0])}
        return gettext("%(section)s on %(when)s") % words

    meetings = some if some is others else [*some, *others]
    if some is others:
        some, others = some[:1], some[1:]
    sentence = template % {"one": named(some), "other": named(others)}
    return Violation(sentence, timetable.section_of(some[0]), meetings, amount)


@dataclass(frozen=True, kw_only=True)
class _PairsRule(SectionsRule):
    """Two meetings that share several sets are still one pair."""

    unit = gettext_noop("each pair of meetings that breaks it")

    per: Per = parameter(gettext_noop("Compared"), "section", choices=PER_CHOICES)

    @abstractmethod
    def _fault(self, one: Meeting, other: Meeting, week: Week) -> str | None:
        """A sentence about %(one)s and %(other)s, which starts no earlier in the week."""

    @abstractmethod
    def _relation(self, week: Week) -> Relation: ...

    @property
    def _attracts(self) -> bool:
        return False

    def _say(self, template: str, **words: str) -> str:
        classes = capitalised(self.sections.describe())
        return template % {"classes": classes, "per": per_words(self.per), **words}

    def violations(self, timetable: Timetable) -> Iterator[Violation]:
        problem, week = timetable.problem, timetable.problem.week
        sets_of: dict[SectionKey, list[int]] = defaultdict(list)
        sets = [sections for _, sections in divide(self.sections.resolve(problem), self.per, problem)]
        for number, sections in enumerate(sets):
            for section in sections:
                sets_of[section.key].append(number)
        for number, sections in enumerate(sets):
            alike = defaultdict(list)
            for meeting in sorted(timetable.meetings_in(sections), key=lambda m: _in_week(m, week)):
                alike[meeting.time, frozenset(sets_of[meeting.section])].append(meeting)
            for one, other in combinations_with_replacement(alike, 2):
                some, others = alike[one], alike[other]
                amount = comb(len(some), 2) if some is others else len(some) * len(others)
                first_shared = amount and min(one[1] & other[1]) == number
                if first_shared and (template := self._fault(some[0], others[0], week)):
                    yield _pairs_at_fault(template, some, others, amount, timetable)

    def primitives(self, problem: Problem) -> Iterator[Primitive]:
        relation = self._relation(problem.week)
        paired: set[tuple[SectionKey, SectionKey]] = set()
        for name, sections in divide(self.sections.resolve(problem), self.per, problem):
            for one, other in combinations_with_replacement(sections, 2):
                if (one is not other or len(one.durations) > 1) and (one.key, other.key) not in paired:
                    paired.add((one.key, other.key))
                    yield Pairs(
                        weight=self.weight,
                        about=name,
                        section=one.key,
                        other=other.key,
                        relation=relation,
                        attracts=self._attracts,
                    )


@dataclass(frozen=True, kw_only=True)
class DaysApart(_PairsRule):
    """Only teaching days are counted. Monday and Tuesday are 1 day apart."""

    kind = "days_apart"
    title = gettext_noop("Days between meetings")

    least: DayCount | None = parameter(gettext_noop("Least days apart"), None)
    most: DayCount | None = parameter(
        gettext_noop("Most days apart"), None, help=gettext_noop("0 keeps them on the same day.")
    )

    def sentence(self, problem: Problem) -> str:
        if self.most == 0:
            return self._say(gettext("%(classes)s are on the same day%(per)s."))
        distance = range_words(self.least, self.most, days)
        return self._say(gettext("%(classes)s are %(days)s apart%(per)s."), days=distance)

    def mistakes(self, problem: Problem) -> Iterator[tuple[str, str]]:
        return range_mistakes(self.least, self.most)

    def _fault(self, one: Meeting, other: Meeting, week: Week) -> str | None:
        apart = week.days.index(other.day) - week.days.index(one.day)
        if self.least and apart < self.least:
            return gettext("%(one)s and %(other)s are too few days apart.")
        if self.most is not None and apart > self.most:
            return gettext("%(one)s and %(other)s are too many days apart.")
        return None

    def _relation(self, week: Week) -> Relation:
        return spans.DayDistance(self.least or 0, self.most)

    @property
    def _attracts(self) -> bool:
        return self.most is not None


@dataclass(frozen=True, kw_only=True)
class PeriodsApart(_PairsRule):
    """It applies to meetings on the same day, and they may never overlap. Closed periods count."""

    kind = "periods_apart"
    title = gettext_noop("Periods between meetings on one day")

    least: PeriodCount | None = parameter(gettext_noop("Least periods between"), None)
    most: PeriodCount | None = parameter(
        gettext_noop("Most periods between"), None, help=gettext_noop("0 keeps them back to back.")
    )

    def sentence(self, problem: Problem) -> str:
        if self.most == 0:
            return self._say(gettext("%(classes)s are back to back when on the same day%(per)s."))
        template = gettext("%(classes)s are %(periods)s apart when on the same day%(per)s.")
        return self._say(template, periods=range_words(self.least, self.most, periods))

    def mistakes(self, problem: Problem) -> Iterator[tuple[str, str]]:
        return range_mistakes(self.least, self.most)

    def _fault(self, one: Meeting, other: Meeting, week: Week) -> str | None:
        if one.day != other.day:
            return None
        between = max(0, other.period - one.last_period - 1)
        if between < (self.least or 0) or week.interval(one).overlaps(week.interval(other)):
            return gettext("%(one)s and %(other)s are too close.")
        if self.most is not None and between > self.most:
            return gettext("%(one)s and %(other)s are too far apart.")
        return None

    def _relation(self, week: Week) -> Relation:
        return spans.PeriodDistance(self.least or 0, self.most)


@dataclass(frozen=True, kw_only=True)
class SameStart(_PairsRule):
    """The meetings may differ in length."""

    kind = "same_start"
    title = gettext_noop("The same starting time")

    same_day: bool = parameter(gettext_noop("On the same day too"), False)

    def sentence(self, problem: Problem) -> str:
        if self.same_day:
            return self._say(gettext("%(classes)s start together%(per)s."))
        return self._say(gettext("%(classes)s start at the same time of day%(per)s."))

    def _fault(self, one: Meeting, other: Meeting, week: Week) -> str | None:
        if week.interval(one).start != week.interval(other).start or (self.same_day and one.day != other.day):
            return gettext("%(one)s and %(other)s start at different times.")
        return None

    def _relation(self, week: Week) -> Relation:
        return spans.EqualStart(on_any_day=not self.same_day)

    @property
    def _attracts(self) -> bool:
        return True


@dataclass(frozen=True, kw_only=True)
class DaySpan(_PairsRule):
    """From the start of a day's first meeting to the end of its last, closed periods included."""

    kind = "day_span"
    title = gettext_noop("A day no longer than so many periods")
    unit = gettext_noop("each meeting, or pair of meetings, that spans more")

    per: Per = parameter(gettext_noop("Compared"), "group", choices=PER_CHOICES)
    limit: Length = parameter(gettext_noop("Most periods from first to last"))

    def sentence(self, problem: Problem) -> str:
        template = gettext("%(classes)s span at most %(periods)s of a day%(per)s.")
        return self._say(template, periods=periods(self.limit))

    def violations(self, timetable: Timetable) -> Iterator[Violation]:
        yield from super().violations(timetable)
        for meeting in timetable.meetings_in(self._compared(timetable.problem)):
            if meeting.length > self.limit:
                words = {"section": meeting.section, "when": timetable.problem.week.when(meeting)}
                sentence = gettext("%(section)s on %(when)s is too long for one day.") % words
                yield Violation(sentence, timetable.section_of(meeting), [meeting])

    def _compared(self, problem: Problem) -> list[Section]:
        sets = divide(self.sections.resolve(problem), self.per, problem)
        return list({section.key: section for _, sections in sets for section in sections}.values())

    def _fault(self, one: Meeting, other: Meeting, week: Week) -> str | None:
        longest = max(other.last_period - one.period, one.last_period - other.period) + 1
        if one.day == other.day and longest > self.limit:
            return gettext("%(one)s and %(other)s make the day too long.")
        return None

    def primitives(self, problem: Problem) -> Iterator[Primitive]:
        yield from super().primitives(problem)
        for section in self._compared(problem):
            if amounts := {start: 1 for start in problem.starts_of(section) if start.length > self.limit}:
                part = Part(section.key)
                yield StartPrices(weight=self.weight, about=section.label, part=part, amounts=amounts)

    def _relation(self, week: Week) -> Relation:
        return spans.Reach(self.limit)


@dataclass(frozen=True, kw_only=True)
class RestOvernight(_PairsRule):
    """It adds the periods after a meeting to those before a meeting of the next teaching day."""

    kind = "rest_overnight"
    title = gettext_noop("No early start after a late finish")

    per: Per = parameter(gettext_noop("Compared"), "lecturer", choices=PER_CHOICES)
    least: Length = parameter(gettext_noop("Least free periods"))
    round_the_week: bool = parameter(gettext_noop("The week's first day follows its last"), False)

    def sentence(self, problem: Problem) -> str:
        template = gettext("%(classes)s leave at least %(periods)s free from one day to the next%(per)s.")
        return self._say(template, periods=periods(self.least))

    def _fault(self, one: Meeting, other: Meeting, week: Week) -> str | None:
        earlier, later = week.days.index(one.day), week.days.index(other.day)
        nights = [(one, other)] if later == earlier + 1 else []
        if self.round_the_week and earlier == 0 and 0 < later == len(week.days) - 1:
            nights.append((other, one))
        rests = (len(week.periods) - late.last_period + early.period - 1 for late, early in nights)
        if any(rest < self.least for rest in rests):
            return gettext("%(one)s and %(other)s leave too little rest.")
        return None

    def _relation(self, week: Week) -> Relation:
        last_day = len(week.days) - 1 if self.round_the_week else None
        return spans.Night(self.least + 1 - len(week.periods), last_day)


@dataclass(frozen=True, kw_only=True)
class InOrder(Rule):
    """A section that is among both the earlier and the later is not compared with itself."""

    kind = "in_order"
    title = gettext_noop("Some classes before others")
    unit = gettext_noop("each pair of meetings out of order")

    earlier: Sections = parameter(gettext_noop("Earlier classes"))
    later: Sections = parameter(gettext_noop("Later classes"))
    same_day_only: bool = parameter(gettext_noop("Only when on the same day"), False)

    def sentence(self, problem: Problem) -> str:
        if self.same_day_only:
            template = gettext("%(earlier)s end before %(later)s start, when on the same day.")
        else:
            template = gettext("%(earlier)s end before %(later)s start in the week.")
        return template % {"earlier": capitalised(self.earlier.describe()), "later": self.later.describe()}

    def violations(self, timetable: Timetable) -> Iterator[Violation]:
        problem, week = timetable.problem, timetable.problem.week
        sides = (
            _by_time(timetable.meetings_in(side.resolve(problem))) for side in (self.earlier, self.later)
        )
        template = gettext("%(one)s does not end before %(other)s.")
        for some, others in product(*sides):
            one, other = some[0], others[0]
            too_late = (week.days.index(one.day), week.interval(one).end) > _in_week(other, week)
            if too_late and (one.day == other.day or not self.same_day_only):
                own = Counter(meeting.section for meeting in some)
                if amount := sum(len(some) - own[meeting.section] for meeting in others):
                    yield _pairs_at_fault(template, some, others, amount, timetable)

    def primitives(self, problem: Problem) -> Iterator[Primitive]:
        relation = spans.Precedence(within_a_day=self.same_day_only)
        for one, other in product(self.earlier.resolve(problem), self.later.resolve(problem)):
            if one is not other:
                yield Pairs(
                    weight=self.weight, about=one.label, section=one.key, other=other.key, relation=relation
                )


@dataclass(frozen=True, kw_only=True)
class EdgeOfDay(SectionsRule):
    """For lecturers it heeds the sections that name them, and not those with a pool."""

    kind = "edge_of_day"
    title = gettext_noop("First or last of the day")
    unit = gettext_noop("each pair of meetings that breaks it")

    edge: Literal["first", "last"] = parameter(
        gettext_noop("They come"),
        "last",
        choices={"first": gettext_noop("First"), "last": gettext_noop("Last")},
    )
    role: Literal["groups", "lecturers"] = parameter(
        gettext_noop("In the day of"),
        "groups",
        choices={"groups": gettext_noop("Their students"), "lecturers": gettext_noop("Their lecturers")},
    )

    def sentence(self, problem: Problem) -> str:
        template = {
            ("first", "groups"): gettext("%(classes)s begin their students' day."),
            ("last", "groups"): gettext("%(classes)s end their students' day."),
            ("first", "lecturers"): gettext("%(classes)s begin their lecturers' day."),
            ("last", "lecturers"): gettext("%(classes)s end their lecturers' day."),
        }[self.edge, self.role]
        return template % {"classes": capitalised(self.sections.describe())}

    def _sharing(self, section: Section, problem: Problem) -> list[Section]:
        """The sections with some of the same people, itself among them."""
        if self.role == "groups":
            found = [other for cohort in problem.cohorts_of(section) for other in problem.sections_of(cohort)]
        else:
            team = (problem.lecturer_named[name] for name in section.lecturers)
            found = [
                other for one in team for other in problem.sections_of(one) if one.name in other.lecturers
            ]
        return list({other.key: other for other in found}.values())

    def violations(self, timetable: Timetable) -> Iterator[Violation]:
        problem, week = timetable.problem, timetable.problem.week
        alike = defaultdict(list)
        for section in self.sections.resolve(problem):
            alike[section.groups if self.role == "groups" else section.lecturers].append(section)
        if self.edge == "last":
            template = gettext("%(one)s is followed by %(other)s.")
        else:
            template = gettext("%(one)s comes after %(other)s.")
        for sections in alike.values():
            sharing = timetable.meetings_in(self._sharing(sections[0], problem))
            for some, others in product(_by_time(timetable.meetings_in(sections)), _by_time(sharing)):
                one, other = week.interval(some[0]), week.interval(others[0])
                beyond = other.start >= one.end if self.edge == "last" else other.end <= one.start
                if one.day == other.day and beyond:
                    yield _pairs_at_fault(template, some, others, len(some) * len(others), timetable)

    def primitives(self, problem: Problem) -> Iterator[Primitive]:
        for section in self.sections.resolve(problem):
            for other in self._sharing(section, problem):
                if other is not section or len(section.durations) > 1:
                    yield Pairs(
                        weight=self.weight,
                        about=section.label,
                        section=section.key,
                        other=other.key,
                        relation=spans.Edge(last=self.edge == "last", mutual=other is section),
                    )
