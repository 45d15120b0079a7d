"""Time preferences, as factors on the cost of each taught period."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import ROUND_HALF_UP, Decimal
from fractions import Fraction
from functools import cache, lru_cache
from math import floor, prod
from typing import TYPE_CHECKING, Literal

from scheduler.fields import Amount, Times, parameter
from scheduler.language import all_of, decimal, gettext, gettext_noop
from scheduler.primitives import Part, Primitive, StartPrices
from scheduler.records import Attendee, Availability, Section
from scheduler.rules.base import SectionsRule, Violation
from scheduler.selections import Sections
from scheduler.timetable import Meeting, Timetable
from scheduler.week import Slot, Start

if TYPE_CHECKING:
    from scheduler.problem import Problem

# Beyond this, floating point could no longer tell two whole costs apart, and a proof would be void.
DEAREST_PERIOD = 100_000_000


@dataclass(frozen=True, kw_only=True)
class TimePreferences(SectionsRule):
    """A period costs the weight times every factor that applies, rounded to a whole number.

    Among several people, one who would rather not outweighs any who prefer the time. Required,
    the rule forbids every time that someone would rather not have, and discouraged periods. A meeting in
    minutes counts as the same number of periods wherever it is, at the average cost of its minutes.
    """

    kind = "time_preferences"
    title = gettext_noop("Preferred and avoided times")
    unit = gettext_noop("each ordinary period taught")

    per: Literal["lecturer", "section"] = parameter(
        gettext_noop("A team-taught period counts"),
        "lecturer",
        choices={
            "lecturer": gettext_noop("Once for each lecturer"),
            "section": gettext_noop("Once"),
        },
    )
    lecturer_prefers: Amount = parameter(gettext_noop("Factor when a lecturer prefers it"), 1)
    lecturer_avoids: Amount = parameter(gettext_noop("Factor when a lecturer would rather not"), 1)
    students_prefer: Amount = parameter(gettext_noop("Factor when students prefer it"), 1)
    students_avoid: Amount = parameter(gettext_noop("Factor when students would rather not"), 1)
    discouraged: Amount = parameter(gettext_noop("Factor in a discouraged period"), 1)
    extra_factor: Amount = parameter(
        gettext_noop("One more factor"),
        1,
        help=gettext_noop("For the classes and times chosen below. 1 changes nothing."),
    )
    extra_sections: Sections = parameter(gettext_noop("Classes with that factor"), Sections())
    extra_times: Times = parameter(gettext_noop("Times with that factor"), frozenset())

    def sentence(self, problem: Problem) -> str:
        if self.weight is None:
            return gettext(
                "No %(classes)s are held in a discouraged period, "
                "or when a lecturer or their students would rather not."
            ) % {"classes": self.sections.describe()}
        factors = [
            gettext("by %(factor)s %(case)s") % {"factor": decimal(factor), "case": case}
            for factor, case in self._cases(problem)
            if factor != 1
        ]
        if self.per == "lecturer":
            template = gettext("Each period of %(classes)s costs %(weight)d for each lecturer")
        else:
            template = gettext("Each period of %(classes)s costs %(weight)d")
        cost = template % {
            "classes": self.sections.describe(gettext("the classes")),
            "weight": self.weight,
        }
        if not factors:
            return cost + "."
        return gettext("%(cost)s, multiplied %(factors)s.") % {
            "cost": cost,
            "factors": all_of(factors),
        }

    def _cases(self, problem: Problem) -> list[tuple[float, str]]:
        extra = gettext("for %(classes)s %(times)s") % {
            "classes": self.extra_sections.describe(),
            "times": problem.week.describe(self.extra_times),
        }
        return [
            (self.lecturer_prefers, gettext("when the lecturer prefers the time")),
            (self.lecturer_avoids, gettext("when the lecturer would rather not")),
            (self.students_prefer, gettext("when the students prefer the time")),
            (self.students_avoid, gettext("when the students would rather not")),
            (self.discouraged, gettext("in a discouraged period")),
            (self.extra_factor, extra),
        ]

    def mistakes(self, problem: Problem) -> Iterator[tuple[str, str]]:
        if self.extra_factor != 1 and not self.extra_times:
            yield "extra_times", gettext("choose at least one period")
        dearest = (self.weight or 0) * prod(max(1, factor) for factor, _ in self._cases(problem))
        if dearest > DEAREST_PERIOD:
            cause = gettext("the weight times all the factors may be at most %(most)d")
            yield "weight", cause % {"most": DEAREST_PERIOD}

    def _not_entered(self, problem: Problem) -> str:
        sections = self.sections.resolve(problem)
        names = {name for section in sections for name in section.lecturers + section.pool}
        people: set[Attendee] = {problem.lecturer_named[name] for name in names}
        people.update(cohort for section in sections for cohort in problem.cohorts_of(section))
        marked = any(mark.preferred or mark.avoided for mark in map(problem.availability_of, people))
        if marked or problem.week.discouraged or self.extra_factor != 1:
            return ""
        return gettext("Nobody has marked a time to prefer or to avoid.")

    def violations(self, timetable: Timetable) -> Iterator[Violation]:
        problem = timetable.problem
        unwilling = gettext("%(who)s would rather not have %(section)s on %(when)s.")
        discouraged = gettext("%(section)s on %(when)s uses a discouraged period.")

        def words(meeting: Meeting) -> dict[str, object]:
            return {"section": meeting.section, "when": problem.week.when(meeting)}

        for meeting in self.meetings(timetable):
            section = timetable.section_of(meeting)
            heeded: list[Attendee] = []
            if self.required or self.lecturer_avoids > 1:
                heeded += [problem.lecturer_named[name] for name in meeting.lecturers]
            if self.required or self.students_avoid > 1:
                heeded += problem.cohorts_of(section)
            for person in heeded:
                if avoided := problem.availability_of(person).avoided.intersection(meeting.slots):
                    sentence = unwilling % {"who": person.label, **words(meeting)}
                    yield Violation(sentence, person, [meeting], len(avoided))
            used = problem.week.discouraged.intersection(meeting.slots)
            if used and (self.required or self.discouraged > 1):
                yield Violation(discouraged % words(meeting), section, [meeting], len(used))

    def cost(self, timetable: Timetable, violations: Sequence[Violation]) -> int:
        if self.required:
            return 0
        return sum(self._cost_of(meeting, timetable) for meeting in self.meetings(timetable))

    def _cost_of(self, meeting: Meeting, timetable: Timetable) -> int:
        problem, section = timetable.problem, timetable.section_of(meeting)
        lecturers = [problem.lecturer_named[name].availability for name in meeting.lecturers]
        students = [problem.availability_of(cohort) for cohort in problem.cohorts_of(section)]
        payers = [[one] for one in lecturers] if self.per == "lecturer" else []
        costs = dict.fromkeys(meeting.slots, 0)
        for slot in meeting.slots:
            for payer in payers or [lecturers]:
                factors = [
                    _feeling(payer, slot, self.lecturer_prefers, self.lecturer_avoids),
                    _feeling(students, slot, self.students_prefer, self.students_avoid),
                ]
                if slot in problem.week.discouraged:
                    factors.append(self.discouraged)
                if slot in self.extra_times and self.extra_sections.includes(section, problem):
                    factors.append(self.extra_factor)
                costs[slot] += _rounded_product(self.weight or 0, *factors)
        if not meeting.minutes:
            return sum(costs.values())
        own = problem.week.interval(meeting)
        periods = {slot: problem.week.interval(slot) for slot in costs}
        inside = {slot: max(1, min(own.end, p.end) - max(own.start, p.start)) for slot, p in periods.items()}
        average = Fraction(sum(costs[slot] * inside[slot] for slot in costs), sum(inside.values()))
        return floor(average * problem.periods_in(meeting.minutes) + Fraction(1, 2))

    def primitives(self, problem: Problem) -> Iterator[Primitive]:
        for section in self.sections.resolve(problem):
            for chosen in section.pool or (None,):
                team = [*section.lecturers, *filter(None, [chosen])]
                prices = dict.fromkeys(problem.week.slots, 0)
                apart = self.per == "lecturer" and team
                for names in [[name] for name in team] if apart else [team]:
                    for slot, price in self._slot_prices(section, names, problem).items():
                        prices[slot] += price
                yield StartPrices(
                    weight=None if self.required else 1,
                    about=section.label,
                    part=Part(section.key, chosen),
                    amounts={
                        start: self._amount(start, prices, problem) for start in problem.starts_of(section)
                    },
                )

    def _amount(self, start: Start, prices: dict[Slot, int], problem: Problem) -> int:
        if self.required or not start.minutes:
            return sum(prices[slot] for slot in start.slots)
        paid = minutes = 0
        for slot in start.slots:
            _, first, end = problem.week.interval(slot)
            shared = (
                len(range(max(first, start.first_minute), min(end, start.first_minute + start.minutes))) or 1
            )
            paid, minutes = paid + prices[slot] * shared, minutes + shared
        return (2 * paid * problem.periods_in(start.minutes) + minutes) // (2 * minutes)

    def _slot_prices(self, section: Section, team: list[str], problem: Problem) -> dict[Slot, int]:
        teachers = _merged([problem.lecturer_named[name].availability for name in team])
        students = _merged([problem.availability_of(c) for c in problem.cohorts_of(section)])
        if self.weight is None:
            unwanted = teachers.avoided | students.avoided | problem.week.discouraged
            return dict.fromkeys(unwanted, 1)
        layers = [
            (teachers.preferred, self.lecturer_prefers),
            (teachers.avoided, self.lecturer_avoids),
            (students.preferred, self.students_prefer),
            (students.avoided, self.students_avoid),
            (problem.week.discouraged, self.discouraged),
        ]
        if self.extra_sections.includes(section, problem):
            layers.append((self.extra_times, self.extra_factor))
        return {
            slot: _price(self.weight, tuple(factor for slots, factor in layers if slot in slots))
            for slot in problem.week.slots
        }


@lru_cache(maxsize=1024)
def _rounded_product(*factors: float) -> int:
    exact = prod((Decimal(str(factor)) for factor in factors), start=Decimal(1))
    return int(exact.to_integral_value(ROUND_HALF_UP))


def _feeling(people: list[Availability], slot: Slot, prefers: float, avoids: float) -> float:
    factor: float = 1
    for person in people:
        if slot in person.avoided:
            return avoids
        if slot in person.preferred:
            factor = prefers
    return factor


def _merged(people: list[Availability]) -> Availability:
    avoided = frozenset[Slot]().union(*(person.avoided for person in people))
    preferred = frozenset[Slot]().union(*(person.preferred for person in people))
    return Availability(avoided=avoided, preferred=preferred - avoided)


@cache
def _price(weight: int, factors: tuple[float, ...]) -> int:
    exact = weight * prod(Fraction(round(factor * 100), 100) for factor in factors)
    return floor(exact + Fraction(1, 2))
