"""Changes to rules that leave an entry in the term's log."""

from dataclasses import replace

from django.db import transaction

from apps.catalog.changes import Actor, claim_version, hold_term, log_change, stale_edit, touch_term
from apps.catalog.models import Action, Rule, Term
from apps.catalog.problems import problem_of
from apps.catalog.rule_editor.reading import read_back
from apps.catalog.rules import rule_of, save_rule
from scheduler import rules


@transaction.atomic
def write_rule(term: Term, rule: rules.Rule, actor: Actor, row: Rule | None = None) -> Rule:
    """`save_rule`, logged. A save that changes nothing leaves no trace, and outdates no draft."""
    hold_term(term)
    problem, old = problem_of(term, with_rules=False), {}
    if row is not None:
        if (stored := term.rules.filter(pk=row.pk).first()) is None:
            raise stale_edit(row)
        if (before := rule_of(stored)) == rule:
            return stored
        old = read_back(before, problem).in_words
    saved, reading = save_rule(term, rule, row), read_back(rule, problem)
    action = Action.CHANGED if old else Action.ADDED
    log_change(term, actor, action, saved, label=reading.sentence, old=old, new=reading.in_words)
    return saved


@transaction.atomic
def switch_rule(term: Term, rule_id: int, actor: Actor, *, enabled: bool) -> None:
    """Touches nothing else of the rule, so it needs no version, and works on one that has a mistake."""
    hold_term(term)
    row = term.rules.get(pk=rule_id)
    if row.enabled == enabled:
        return
    before = read_back(rule_of(row), problem_of(term, with_rules=False))
    after = replace(before, rule=replace(before.rule, enabled=enabled))
    touch_term(term)
    claim_version(row)
    row.enabled = enabled
    row.save(update_fields=["enabled"])
    log_change(
        term, actor, Action.CHANGED, row, label=before.sentence, old=before.in_words, new=after.in_words
    )
