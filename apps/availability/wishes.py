"""The wishes on a lecturer's form that none of the term's rules reads, so that no solve heeds them."""

from dataclasses import replace

from django.db import transaction
from django.utils.translation import gettext_lazy as _

from apps.catalog.changes import Actor, hold_term
from apps.catalog.models import Term
from apps.catalog.rule_editor.saving import write_rule
from apps.catalog.rules import rule_of
from scheduler.rules import RequestedDailyLimit, RequestedFreeDay, Rule, TimePreferences, UnwantedPeriods

# Under the names of the form's brushes and fields.
WISHES = {
    "preferred": _("preferred times"),
    "avoided": _("times marked “Rather not”"),
    "wants_free_day": _("requests for a free day"),
    "daily_limit": _("requests for a daily limit"),
}
_READERS = (TimePreferences, UnwantedPeriods, RequestedFreeDay, RequestedDailyLimit)


def unread_wishes(term: Term) -> dict[str, str]:
    """Those of `WISHES` that no rule reads for any lecturer."""
    rows = term.rules.filter(enabled=True, kind__in=[reader.kind for reader in _READERS])
    read = {wish for row in rows for wish in _read_by(rule_of(row))}
    return {wish: str(label) for wish, label in WISHES.items() if wish not in read}


def _read_by(rule: Rule) -> list[str]:
    match rule:
        case TimePreferences() if rule.required:
            return ["avoided"]
        case TimePreferences():
            factors = {"preferred": rule.lecturer_prefers, "avoided": rule.lecturer_avoids}
            return [wish for wish, factor in factors.items() if factor != 1]
        case UnwantedPeriods():
            return ["preferred", "avoided"]
        case RequestedFreeDay():
            return ["wants_free_day"]
    return ["daily_limit"]


@transaction.atomic
def add_wish_rules(term: Term, actor: Actor) -> None:
    """Adds a weighted rule for each wish that none reads, as a new term has. Raises InputError."""
    hold_term(term)
    unread, times = unread_wishes(term), TimePreferences(weight=10)
    if "preferred" in unread:
        times = replace(times, lecturer_prefers=0.1)
    if "avoided" in unread:
        times = replace(times, lecturer_avoids=10)
    for rule in (times, RequestedFreeDay(weight=100), RequestedDailyLimit(weight=100)):
        if unread.keys() & _read_by(rule):
            write_rule(term, rule, actor)
