"""What an import changes in a term besides its records: how credits become meetings, marks and rules."""

from collections import Counter
from dataclasses import dataclass
from functools import cached_property

from apps.catalog.changes import Actor, Difference, claim_version, compare, draft_change, log_change
from apps.catalog.lengths import Lengths
from apps.catalog.models import Action, Change, Rule, RuleTarget, Section, Term
from apps.catalog.rule_editor.reading import Reading, read_back
from apps.catalog.rule_rows import columns_for, ids_in, targets_for
from scheduler import rules
from scheduler.formats.plain import to_plain
from scheduler.problem import Problem


@dataclass(frozen=True)
class TermChanges:
    before: Problem
    after: Problem

    def __bool__(self) -> bool:
        return bool(self.settings or self.added_rules or self.dropped_rules)

    @cached_property
    def settings(self) -> list[Difference]:
        return compare(Term, _settings(self.before), _settings(self.after))

    @cached_property
    def added_rules(self) -> list[Reading]:
        return _rules_only_in(self.after, self.before)

    @cached_property
    def dropped_rules(self) -> list[Reading]:
        return _rules_only_in(self.before, self.after)


def _settings(problem: Problem) -> dict[str, str]:
    week = problem.week
    return {
        "credit_minutes": str(problem.credit_minutes or ""),
        "longest_meeting": str(problem.longest_meeting),
        "closed": week.describe(week.closed),
        "discouraged": week.describe(week.discouraged),
    }


def _rules_only_in(problem: Problem, other: Problem) -> list[Reading]:
    return [read_back(rule, problem) for rule in (Counter(problem.rules) - Counter(other.rules)).elements()]


def store_settings(term: Term, changes: TermChanges, actor: Actor) -> None:
    """Call it before the records are stored, since their rows depend on the term's."""
    if not changes.settings:
        return
    before, after = changes.before, changes.after
    claim_version(term)
    term.credit_minutes, term.longest_meeting = after.credit_minutes, after.longest_meeting
    term.closed, term.discouraged = to_plain(after.week.closed), to_plain(after.week.discouraged)
    term.save(update_fields=["credit_minutes", "longest_meeting", "closed", "discouraged"])
    log_change(term, actor, Action.CHANGED, term, old=_settings(before), new=_settings(after))
    _keep_lengths(term, before)


def _keep_lengths(term: Term, before: Problem) -> None:
    """A section that followed its credits must not take other meetings from the new settings."""
    kept = []
    for row in term.sections.filter(pattern=[], minutes=[], needs_time=True).select_related("course"):
        lengths = Lengths.of(before.section_keyed[row.key])
        if lengths != Lengths().in_effect(row.credits, term):
            row.pattern, row.minutes = list(lengths.pattern), list(lengths.minutes)
            kept.append(row)
    Section.objects.bulk_update(kept, ["pattern", "minutes"], batch_size=200)


def store_rules(term: Term, changes: TermChanges, actor: Actor) -> None:
    """Call it after the records are stored. A rule that stays keeps its row."""
    if not (changes.added_rules or changes.dropped_rules):
        return
    spare: dict[rules.Rule, list[Rule]] = {}
    for rule, row in zip(changes.before.rules, term.rules.all(), strict=True):
        spare.setdefault(rule, []).append(row)
    kept, added = [], []
    for position, rule in enumerate(changes.after.rules, 1):
        if spare.get(rule):
            kept.append(row := spare[rule].pop(0))
            row.position = position
        else:
            added.append((rule, Rule(term=term, position=position, **columns_for(rule))))
    dropped = [(read_back(rule, changes.before), row) for rule, rows in spare.items() for row in rows]
    entries = [
        draft_change(term, actor, Action.DELETED, row, label=reading.sentence, old=reading.in_words)
        for reading, row in dropped
    ]
    term.rules.filter(pk__in=[row.pk for _, row in dropped]).delete()
    Rule.objects.bulk_update(kept, ["position"], batch_size=200)
    Rule.objects.bulk_create(row for _, row in added)
    ids, readings = ids_in(term), {reading.rule: reading for reading in changes.added_rules}
    RuleTarget.objects.bulk_create(target for rule, row in added for target in targets_for(rule, row, ids))
    for rule, row in added:
        reading = readings[rule]
        entries.append(
            draft_change(term, actor, Action.ADDED, row, label=reading.sentence, new=reading.in_words)
        )
    Change.objects.bulk_create(entries)
