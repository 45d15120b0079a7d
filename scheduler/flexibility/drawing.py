"""The problem of each trial: a term's required rules, in a new order and with some bookings."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from random import Random

from scheduler.errors import Fault, InputError
from scheduler.explaining.narrowing import narrowed, shares_of, touches
from scheduler.fields import Holds, SectionKey
from scheduler.flexibility.plans import LONGEST_TRIAL, MOST_ROWS, MOST_TRIALS, Draw, Plan
from scheduler.language import gettext, ngettext
from scheduler.problem import Problem
from scheduler.records import Section
from scheduler.rules import (
    BackToBack,
    DaysPerWeek,
    EarlyStarts,
    FewDays,
    Gaps,
    HeldAt,
    InStep,
    MeetingRoom,
    NoLoneClasses,
    OneBlock,
    PeriodsPerDay,
    PeriodsUsed,
    Rule,
    StartsAt,
    Waiting,
)
from scheduler.selections import Sections
from scheduler.solving.domains import Domains
from scheduler.validation import unknown
from scheduler.week import Start, time_at

_USUAL_MOST_BOOKINGS = 30
Booking = StartsAt | HeldAt


class Deck:
    """What the trials of a valid term, or of one of its programmes, are drawn from."""

    def __init__(self, problem: Problem, programme: str | None = None) -> None:
        if programme is not None:
            problem = _programme_alone(problem, programme)
        rules = problem.active_rules
        kept = (replace(rule, weight=None, note="") for rule in rules if isinstance(rule, Booking))
        self.own_bookings: list[Rule] = list(dict.fromkeys(kept))
        required = tuple(rule for rule in rules if rule.required and not isinstance(rule, Booking))
        self.unbooked = replace(problem, sections=_keeping_booked_starts(problem), rules=required)

    def most_bookings(self, draw: Draw) -> int:
        return len(self.own_bookings if draw is Draw.OWN else self.unbooked.timetabled)

    def deal(self, count: int, draw: Draw, chance: Random) -> Problem:
        problem = self.unbooked
        if draw is Draw.OWN:
            bookings = chance.sample(self.own_bookings, count)
        else:
            bookings = [
                self._book(section.key, chance) for section in chance.sample(problem.timetabled, count)
            ]
        sections = chance.sample(problem.sections, len(problem.sections))
        return replace(problem, sections=tuple(sections), rules=(*problem.rules, *bookings))

    def _book(self, key: SectionKey, chance: Random) -> Rule:
        length, (day, period), first_minute, minutes = chance.choice(self._open_starts[key])
        if minutes:
            return HeldAt(section=key, day=day, time=time_at(first_minute), minutes=minutes)
        return StartsAt(section=key, day=day, period=period, length=length)

    @cached_property
    def _open_starts(self) -> dict[SectionKey, list[Start]]:
        """Nobody books a closed period. Only an impossible term has a section with no open start."""
        problem = self.unbooked
        domains = Domains(problem, (one for rule in problem.rules for one in rule.primitives(problem)))
        return {section.key: domains.open_starts(section.key) for section in problem.timetabled}

    @property
    def every_section_fits(self) -> bool:
        return all(self._open_starts.values())


def _keeping_booked_starts(problem: Problem) -> tuple[Section, ...]:
    """A booking can add a start. It is kept, so that fewer bookings never make a term impossible."""
    booked = defaultdict(list)
    for rule in problem.active_rules:
        for key, time in rule.listed_times(problem):
            booked[key].append(time)
    return tuple(
        replace(section, listed_times=tuple(dict.fromkeys([*section.listed_times, *booked[section.key]])))
        for section in problem.sections
    )


def settle_plan(problem: Problem, plan: Plan) -> Plan:
    """The plan with its numbers of bookings filled in and in order. Each fault's place is a field's name."""
    deck = Deck(problem, plan.programme)
    most = deck.most_bookings(plan.draw)
    usual = (min(most, _USUAL_MOST_BOOKINGS) * step // 3 for step in range(4))
    plan = replace(plan, bookings=tuple(sorted(set(plan.bookings or usual))))
    if faults := list(_faults(plan, most)):
        raise InputError(faults)
    return plan


def _faults(plan: Plan, most: int) -> Iterator[Fault]:
    if not 1 <= plan.trials <= MOST_TRIALS:
        yield Fault("trials", gettext("Choose from 1 to %(most)d trials.") % {"most": MOST_TRIALS})
    if not 0 < plan.trial_time_limit <= LONGEST_TRIAL:
        cause = gettext("A trial needs some time, and may have at most %(most)d seconds.")
        yield Fault("trial_time_limit", cause % {"most": LONGEST_TRIAL})
    if len(plan.bookings) > MOST_ROWS:
        yield Fault("bookings", gettext("Give at most %(most)d numbers.") % {"most": MOST_ROWS})
    if plan.bookings[0] < 0:
        yield Fault("bookings", gettext("A number of bookings cannot be below zero."))
    if plan.bookings[-1] > most:
        yield Fault("bookings", _too_few(plan.draw, most))


def _too_few(draw: Draw, most: int) -> str:
    if draw is Draw.RANDOM:
        cause = ngettext(
            "There is only %(count)d section to book.", "There are only %(count)d sections to book.", most
        )
    elif most:
        cause = ngettext(
            "There is only %(count)d fixed or wanted time to draw from. Keep fewer, or draw at random.",
            "There are only %(count)d fixed or wanted times to draw from. Keep fewer, or draw at random.",
            most,
        )
    else:
        return gettext("There are no fixed or wanted times to draw from. Draw the bookings at random.")
    return cause % {"count": most}


def _programme_alone(problem: Problem, programme: str) -> Problem:
    if programme not in (names := [one.name for one in problem.programmes]):
        raise InputError.at("programme", unknown(Holds.PROGRAMME, programme, names))
    if not (sections := Sections(programmes=(programme,)).resolve(problem)):
        cause = gettext("No course of %(programme)s has a section.") % {"programme": programme}
        raise InputError.at("programme", cause)
    return with_only(sections, problem)


def with_only(sections: Sequence[Section], problem: Problem) -> Problem:
    """Whatever it may take the other sections to keep is dropped, so that a possible term stays possible."""
    others = set(problem.sections).difference(sections)
    return replace(
        problem,
        sections=tuple(sections),
        lecturers=tuple(replace(lecturer, min_load=None) for lecturer in problem.lecturers),
        rules=tuple(kept for rule in problem.active_rules if (kept := _without(others, rule, problem))),
    )


def _without(others: set[Section], rule: Rule, problem: Problem) -> Rule | None:
    keyed = problem.section_keyed
    match rule:
        case StartsAt() | HeldAt() | MeetingRoom():
            return None if keyed[rule.section] in others else rule
        case BackToBack():
            return rule if others.isdisjoint([keyed[rule.first], keyed[rule.second]]) else None
        case InStep() | OneBlock() if not shares_of(rule, problem):
            return rule if others.isdisjoint(rule.sections.resolve(problem)) else None
        case InStep() | OneBlock() | NoLoneClasses() | Gaps() | EarlyStarts() | Waiting() | FewDays():
            own = [share for share in shares_of(rule, problem) if not touches(share, others, problem)]
            return narrowed(rule, own) if own else None
        case PeriodsUsed() | PeriodsPerDay() | DaysPerWeek():
            return None if rule.most is None else replace(rule, least=None)
    return rule
