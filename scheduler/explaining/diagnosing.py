"""The conflicts of an impossible term, and the changes that are shown to end them."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import islice
from typing import Any

from scheduler.checking import check
from scheduler.diagnosis import Change, Conflict, Diagnosis, Fix, Requirement, changed
from scheduler.explaining.conflicts import ConflictSearch, Member
from scheduler.explaining.loosening import (
    can_give,
    gives_by_degrees,
    loosened,
    looser_numbers,
    rule_change,
    steps_towards,
)
from scheduler.explaining.more_starts import with_more_starts
from scheduler.explaining.narrowing import narrowed, shares_of
from scheduler.explaining.trials import Trials, Verdict
from scheduler.explaining.unpinning import with_unpinning
from scheduler.primitives import sections_in
from scheduler.problem import Problem
from scheduler.rules import MayOverlap, Rule
from scheduler.rules.internal import MayStay, Pin
from scheduler.solving.tracker import Interrupted, Tracker
from scheduler.timetable import Timetable

_MOST_CONFLICTS = 5
_MOST_FIXES = 4
_STEPS_TRIED = 3  # of one rule's numbers, before the rule is weighted instead


def diagnose(problem: Problem, tracker: Tracker, pins: Sequence[Pin] = ()) -> Diagnosis:
    """For a problem that is proved impossible with these pins. It gives what it has when the time is up.

    Pins are blamed only when the term is not shown to be impossible without them.
    """
    term = _Doctor(problem, tracker)
    doctor = pinned = _Doctor(replace(problem, rules=(*problem.rules, *pins)), tracker) if pins else term
    with suppress(Interrupted):
        if pins and term.trials.judge([member.rule for member in term.members]) is Verdict.IMPOSSIBLE:
            doctor = term

    def find_fixes() -> Iterator[Fix | None]:
        if doctor is not term:
            yield with_unpinning((), problem, pins, tracker)
        yield from pinned.fixes(conflicts)
        if pins and doctor is term and not fixes:
            yield from (with_unpinning(fix.changes, problem, pins, tracker) for fix in term.fixes(conflicts))

    first = ConflictSearch(doctor.members, doctor.trials).run()
    conflicts, fixes = [first], list[Fix]()
    with suppress(Interrupted):
        # A fix for one conflict is of no use while another remains.
        while further := doctor.next_conflict(conflicts):
            conflicts.append(further)
        for fix in filter(None, find_fixes()):
            fixes += [fix] if fix not in fixes else []
            if len(fixes) == _MOST_FIXES:
                break
    named = tuple(conflicts[:_MOST_CONFLICTS])
    return Diagnosis(named, tuple(sorted(fixes, key=_size)), more_conflicts=len(conflicts) > len(named))


def _size(fix: Fix) -> tuple[bool, int]:
    """Giving up a rule is the largest of changes."""
    return any("weight" in change.values for change in fix.changes), len(fix.changes)


class _Doctor:
    def __init__(self, problem: Problem, tracker: Tracker) -> None:
        self.problem, self.trials = problem, Trials(problem, tracker)
        # A permission is never to blame. It stays in the problem, so it holds in every trial.
        self.members = [
            Member(position, rule)
            for position, rule in enumerate(problem.rules, 1)
            if rule.enabled and rule.required and not isinstance(rule, MayOverlap | MayStay)
        ]

    def _giving(self, conflicts: Sequence[Conflict]) -> list[Requirement]:
        """Past the conflicts that are named, whole kinds of rule give. There may be hundreds more."""
        giving = [one for conflict in conflicts for one in conflict.requirements if can_give(one.rule)]
        if len(conflicts) <= _MOST_CONFLICTS:
            return giving
        kinds = {one.rule.kind for one in giving}
        return [Requirement(one.position, one.whole, "") for one in self.members if one.whole.kind in kinds]

    def _without(self, requirements: Sequence[Requirement]) -> list[Member]:
        left = []
        for member in self.members:
            dropped = [one for one in requirements if one.position == member.position]
            gone = {subject for one in dropped for subject in one.subjects}
            if not dropped:
                left.append(member)
            elif all(one.subjects for one in dropped) and (
                shares := [share for share in shares_of(member.whole, self.problem) if gone.isdisjoint(share)]
            ):
                left.append(Member(member.position, narrowed(member.whole, shares)))
        return left

    def next_conflict(self, conflicts: Sequence[Conflict]) -> Conflict | None:
        """One that remains when all that can give in these has given."""
        if not self._giving(conflicts[-1:]):
            return None
        left = self._without(self._giving(conflicts))
        if self.trials.judge([member.rule for member in left]) is not Verdict.IMPOSSIBLE:
            return None
        return ConflictSearch(left, self.trials).run()

    def fixes(self, conflicts: Sequence[Conflict]) -> Iterator[Fix]:
        giving, found = self._giving(conflicts), False
        # A term's particular rules come last, and are the likeliest to be meant to give.
        for requirement in reversed(giving) if len(conflicts) == 1 else ():
            if fix := self._by_a_step(requirement) or self._by_weighting([requirement]):
                found = True
                yield fix
        untried = len(giving) > 1 or (giving and len(conflicts) > 1)
        if not found and untried and (fix := self._by_weighting(giving)):
            yield fix
        if self.problem.in_minutes and (fix := self._by_more_starts(conflicts)):
            yield fix

    def _by_more_starts(self, conflicts: Sequence[Conflict]) -> Fix | None:
        """First for the sections of these conflicts, whose program is small, and then for all."""
        rules = [requirement.rule for conflict in conflicts for requirement in conflict.requirements]
        named = self.trials.suspects.union(*(sections_in(one) or () for one in self.trials.primitives(rules)))
        every = [section for section in self.problem.timetabled if section.minutes]
        involved = [section for section in every if section.key in named]
        for sections in [involved, every] if 0 < len(involved) < len(every) else [every]:
            if found := with_more_starts(sections, [member.rule for member in self.members], self.trials):
                return self._confirmed([found[0]], found[1])
        return None

    def _by_a_step(self, requirement: Requirement) -> Fix | None:
        position = requirement.position
        others = [member.rule for member in self.members if member.position != position]
        for values in islice(looser_numbers(self.problem.rules[position - 1], self.problem), _STEPS_TRIED):
            looser = replace(self.problem.rules[position - 1], **values)
            if timetable := self.trials.timetable([*others, looser]):
                return self._confirmed([rule_change(position, values, self.problem)], timetable)
        return None

    def _by_weighting(self, requirements: Sequence[Requirement]) -> Fix | None:
        """The timetable that misses these least shows how far they must give."""
        rules: list[Rule] = [member.rule for member in self._without(requirements)]
        rules += [
            replace(one.rule, weight=1)
            for one in requirements
            if gives_by_degrees(one.rule, self.problem) or len(requirements) > 1
        ]
        if (timetable := self.trials.timetable(rules)) is None:
            return None
        changes: list[Change] = []
        for position in sorted({one.position for one in requirements}):
            changes += loosened(position, Timetable(changed(self.problem, changes), timetable.meetings))
        fix = self._confirmed(changes, timetable)
        for place in range(len(changes)):
            fix = fix and self._tightened(fix, place)
        return fix

    def _tightened(self, fix: Fix, place: int) -> Fix:
        """A timetable that misses a limit least in all may miss it by far more than it must in one place."""
        position = fix.changes[place].name
        if fix.changes[place].target != "rule" or not isinstance(position, int):
            return fix
        working = [fix]

        def works(values: dict[str, Any]) -> bool:
            changes = list(fix.changes)
            changes[place] = rule_change(position, values, self.problem)
            problem = changed(self.problem, changes)
            required = [rule for rule in problem.active_rules if rule.required]
            timetable = Trials(problem, self.trials.tracker).timetable(required)
            if lesser := timetable and self._confirmed(changes, timetable):
                working.append(lesser)
            return bool(lesser)

        steps = steps_towards(self.problem.rules[position - 1], fix.changes[place].values)
        with suppress(Interrupted):
            bisect_left(steps, True, key=works)
        return working[-1]

    def _confirmed(self, changes: list[Change], timetable: Timetable) -> Fix | None:
        """The direct check accepts any time, so it is also asked whether a solver could choose these."""
        if not changes:
            return None
        problem = changed(self.problem, changes)
        report = check(Timetable(problem, timetable.meetings))
        within_reach = all(
            meeting.time in problem.starts_of(problem.section_keyed[meeting.section])
            for meeting in report.timetable.meetings
            if meeting.minutes
        )
        return Fix(tuple(changes)) if report.valid and within_reach else None
