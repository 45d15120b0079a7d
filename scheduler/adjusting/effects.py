"""What some moves would break, mend and cost."""

from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import cast

from scheduler.adjusting.moved import Moved
from scheduler.adjusting.narrowing import narrower
from scheduler.checking import Outcome, malformations
from scheduler.moves import Move
from scheduler.records import Section
from scheduler.rules import Rule, SpreadOverDays, Violation
from scheduler.timetable import Meeting, Timetable


@dataclass(frozen=True)
class Effect:
    cost: int  # how much the timetable's cost rises. Negative when it falls.
    breaks: tuple[Violation, ...]  # breaches of required rules that the moves cause or worsen
    remains: tuple[Violation, ...]  # earlier breaches in which a moved meeting still takes part
    misses: tuple[Violation, ...]  # wishes that the moves newly miss
    dearer: tuple[Rule, ...]  # the rules whose cost rises with no such wish to show for it


def missing_lengths(section: Section, timetable: Timetable) -> list[int]:
    """The durations of the meetings that the section still lacks, longest first."""
    placed = Counter(meeting.duration for meeting in timetable.meetings_of(section))
    return sorted((Counter(section.durations) - placed).elements(), reverse=True)


class Scales:
    """Weighs moves of the `held` sections' meetings against `timetable`, by all rules or by some `kinds`."""

    def __init__(
        self, timetable: Timetable, held: Iterable[Section], kinds: tuple[type[Rule], ...] | None = None
    ) -> None:
        self.timetable, self._kinds = timetable, kinds
        self._rank: dict[object, int] = {key: n for n, key in enumerate(timetable.problem.section_keyed)}
        self._held = sorted(set(held), key=lambda section: self._rank[section.key])
        rules = (rule for rule in timetable.problem.active_rules if isinstance(rule, kinds or Rule))
        self._narrowers = list(filter(None, (narrower(rule, timetable, self._held) for rule in rules)))
        self._before: dict[int, Outcome] = {}

    def weigh(self, moves: Sequence[Move]) -> Effect:
        after = cast(Timetable, Moved(self.timetable, moves, self._rank))
        pairs = []
        for place, narrow in enumerate(self._narrowers):
            if narrowed := narrow(moves):
                rule, was_kept = narrowed
                if place not in self._before or self._before[place].rule is not rule:
                    self._before[place] = Outcome(rule, (), 0) if was_kept else _outcome(rule, self.timetable)
                pairs.append((self._before[place], _outcome(rule, after)))
        partial = self._others_unplaced or any(missing_lengths(one, after) for one in self._held)
        return compare(pairs, self.timetable, after, moves, partial=partial, shapes=self._kinds is None)

    @cached_property
    def _others_unplaced(self) -> bool:
        return any(section not in self._held for section in self.timetable.unplaced)


def _outcome(rule: Rule, timetable: Timetable) -> Outcome:
    violations = tuple(rule.violations(timetable))
    return Outcome(rule, violations, rule.cost(timetable, violations))


def compare(
    outcomes: Iterable[tuple[Outcome, Outcome]],
    before: Timetable,
    after: Timetable,
    moves: Sequence[Move],
    *,
    partial: bool,
    shapes: bool = True,
) -> Effect:
    """From how each rule fared before and after. A `partial` timetable may fall short of minimums."""
    arrived = {move.after for move in moves if move.after}
    sections = list(dict.fromkeys(after.section_of(one) for move in moves for one in move if one))
    unfinished = [section for section in sections if missing_lengths(section, after)]
    breaks: list[Violation] = []
    remains: list[Violation] = []
    if shapes:
        breaks, remains = _blame(_malformed(sections, before), _malformed(sections, after), arrived)
    cost, misses, dearer = 0, [], []
    for old, new in outcomes:
        cost += new.cost - old.cost
        if not new.rule.required:
            missed = _blame(old.violations, new.violations, arrived)[0]
            misses += missed
            dearer += [new.rule] if new.cost > old.cost and not missed else []
        elif new.violations:
            # The meetings that are yet to be placed will bring the missing days.
            awaited = unfinished if isinstance(new.rule, SpreadOverDays) else []
            counted = [
                v for v in new.violations if not (partial and v.shortfall) and v.subject not in awaited
            ]
            caused, kept = _blame(old.violations, counted, arrived)
            breaks += caused
            remains += kept
    return Effect(cost, tuple(breaks), tuple(remains), tuple(misses), tuple(dearer))


def _malformed(sections: Iterable[Section], timetable: Timetable) -> list[Violation]:
    """A section that is being placed meeting by meeting is not blamed for those that it still lacks."""
    found = []
    for section in sections:
        meetings = timetable.meetings_of(section)
        sentences = list(malformations(section, meetings, timetable)) if meetings else []
        awaited = len(meetings) < len(section.durations)  # then its first sentence is about the pattern
        found += [Violation(sentence, section, meetings) for sentence in sentences[awaited:]]
    return found


def _blame(
    before: Sequence[Violation], after: Sequence[Violation], arrived: Collection[Meeting]
) -> tuple[list[Violation], list[Violation]]:
    """Those of `after` that the moves caused, and the others in which an arrived meeting takes part."""
    if not before or not after:
        return list(after), []
    rise: Counter[object] = Counter()
    surplus: Counter[tuple[object, str]] = Counter()
    for sign, violations in ((-1, before), (1, after)):
        for one in violations:
            rise[_whose(one)] += sign * one.amount
            surplus[_whose(one), one.sentence] += sign * one.amount
    caused, kept = [], []
    for one in after:
        involved = any(meeting in arrived for meeting in one.meetings)
        if surplus[_whose(one), one.sentence] > 0 and (involved or rise[_whose(one)] > 0):
            caused.append(one)
        elif involved:
            kept.append(one)
    return caused, kept


def _whose(violation: Violation) -> object:
    subject = violation.subject
    return subject and (type(subject), subject.label)
