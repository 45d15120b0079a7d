"""The independent check of a timetable. It knows nothing of primitives or solvers."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise

from scheduler.errors import Fault, InputError
from scheduler.fields import Holds
from scheduler.language import all_of, any_of, gettext
from scheduler.problem import Problem
from scheduler.records import Section, pattern_text
from scheduler.rules import Rule, Violation
from scheduler.timetable import Meeting, Timetable
from scheduler.validation import unknown
from scheduler.week import LAST_MINUTE


@dataclass(frozen=True)
class Outcome:
    """How one rule fared."""

    rule: Rule
    violations: tuple[Violation, ...]
    cost: int
    problem: Problem | None = field(default=None, compare=False, repr=False)

    @cached_property
    def missing_data(self) -> str:
        """Why the rule is neither met nor missed, if the term has nothing to judge it by."""
        return self.rule.missing_data(self.problem) if self.problem and not self.violations else ""

    @property
    def deviation(self) -> int:
        return sum(violation.amount for violation in self.violations)


@dataclass(frozen=True)
class Report:
    timetable: Timetable
    malformed: tuple[Violation, ...]  # meetings that are not what their section asks for
    outcomes: tuple[Outcome, ...]  # one for each rule that is switched on

    @property
    def unplaced(self) -> tuple[Section, ...]:
        return self.timetable.unplaced

    @cached_property
    def cost(self) -> int:
        return sum(outcome.cost for outcome in self.outcomes)

    @cached_property
    def broken(self) -> tuple[Violation, ...]:
        """Every breach of something required."""
        required = (outcome for outcome in self.outcomes if outcome.rule.required)
        return self.malformed + tuple(v for outcome in required for v in outcome.violations)

    @cached_property
    def breaches(self) -> tuple[Violation, ...]:
        """`broken`, less the minimums that a partial timetable misses for want of its other sections."""
        return tuple(one for one in self.broken if not (one.shortfall and self.unplaced))

    @property
    def valid(self) -> bool:
        """Complete, with every required rule kept."""
        return not self.unplaced and not self.broken


def check(timetable: Timetable) -> Report:
    """Judge any timetable against the rules of its problem. Raises InputError for one of another term."""
    if strays := list(_strays(timetable)):
        raise InputError(strays)
    outcomes = []
    for rule in timetable.problem.active_rules:
        violations = tuple(rule.violations(timetable))
        outcomes.append(Outcome(rule, violations, rule.cost(timetable, violations), timetable.problem))
    malformed = (
        Violation(sentence, section, meetings)
        for section in timetable.problem.sections
        if (meetings := timetable.meetings_of(section))
        for sentence in malformations(section, meetings, timetable)
    )
    return Report(timetable, tuple(malformed), tuple(outcomes))


def _strays(timetable: Timetable) -> Iterator[Fault]:
    """What no file can hold, and no rule could judge."""
    problem = timetable.problem
    for meeting in timetable.meetings:
        if (meeting.minutes is None) != (meeting.starts_at is None):
            yield Fault(str(meeting.section), gettext("needs both its start and its minutes"))
        elif meeting.minutes and not 0 < meeting.minutes <= LAST_MINUTE - meeting.time.first_minute:
            yield Fault(str(meeting.section), gettext("must end after it starts, and before midnight"))
        elif not 1 <= meeting.period <= meeting.last_period <= len(problem.week.periods_on(meeting.day)):
            yield Fault(str(meeting.section), gettext("meets outside the periods of the day"))
        if meeting.room and meeting.room not in problem.room_named:
            yield Fault(str(meeting.section), unknown(Holds.ROOM, meeting.room, problem.room_named))
        for name in meeting.lecturers:
            if name not in problem.lecturer_named:
                yield Fault(str(meeting.section), unknown(Holds.LECTURER, name, problem.lecturer_named))


def malformations(section: Section, meetings: list[Meeting], timetable: Timetable) -> Iterator[str]:
    problem = timetable.problem
    lengths = sorted((meeting.duration for meeting in meetings), reverse=True)
    if not section.needs_time:
        yield gettext("%(section)s has a time, and needs none.") % {"section": section.label}
    elif any(bool(meeting.minutes) != bool(section.minutes) for meeting in meetings):
        yield gettext("%(section)s mixes lengths in minutes and in periods.") % {"section": section.label}
    elif lengths != sorted(section.durations, reverse=True):
        template = gettext("%(section)s meets for %(found)s periods, and should for %(pattern)s.")
        if section.minutes:
            template = gettext("%(section)s meets for %(found)s minutes, and should for %(pattern)s.")
        yield template % {
            "section": section.label,
            "found": pattern_text(lengths),
            "pattern": pattern_text(section.durations),
        }
    for earlier, later in pairwise(sorted(map(problem.week.interval, meetings))):
        if earlier.overlaps(later):
            words = {"section": section.label, "when": problem.week.when(later)}
            yield gettext("%(section)s overlaps itself on %(when)s.") % words
    if not _rightly_taught(section, meetings):
        yield gettext("%(section)s should be taught by %(team)s at every meeting.") % {
            "section": section.label,
            "team": _team(section),
        }
    for meeting in meetings:
        if problem.takes_room(section) and not meeting.room:
            words = {"section": section.label, "when": problem.week.when(meeting)}
            yield gettext("%(section)s has no room on %(when)s.") % words


def _rightly_taught(section: Section, meetings: list[Meeting]) -> bool:
    teams = {frozenset(meeting.lecturers) for meeting in meetings}
    allowed = [{*section.lecturers, name} for name in section.pool] or [set(section.lecturers)]
    return len(teams) == 1 and teams.pop() in allowed


def _team(section: Section) -> str:
    names = list(section.lecturers)
    if section.pool:
        names.append(gettext("the same one of %(names)s") % {"names": any_of(section.pool)})
    return all_of(names) or gettext("nobody from the department")
