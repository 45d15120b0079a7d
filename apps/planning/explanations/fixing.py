"""Making in a term the changes that a draft's diagnosis offers."""

from copy import copy
from decimal import Decimal
from typing import Any

from django.db import transaction
from django.utils.translation import gettext as _

from apps.availability.answers import Answer, answer_of, save_answer
from apps.catalog.changes import Actor, hold_term
from apps.catalog.editing import save_record
from apps.catalog.models import Lecturer, Term
from apps.catalog.rule_editor.saving import write_rule
from apps.catalog.rules import rule_of
from apps.catalog.wording import week_of
from apps.planning.explanations.reading import diagnosis_of
from apps.planning.models import Draft, Goal, Run
from apps.planning.revising.starting import repair_again
from apps.planning.runs import solve_again
from scheduler.errors import InputError
from scheduler.formats.term_file import rule_from_data, rule_to_data
from scheduler.rules.internal import Pin


class OutdatedFix(InputError):
    """The fix was confirmed for the term as it was."""


def fix_of(draft: Draft, number: int) -> dict[str, Any]:
    """The draft's fix of this number, from 1, while it still applies. Or raises InputError."""
    fixes = diagnosis_of(draft).get("fixes", [])
    if not 1 <= number <= len(fixes):
        raise InputError.at("fix", _("This draft offers no such change."))
    _require_unchanged(draft)
    return dict(fixes[number - 1])


def _require_unchanged(draft: Draft) -> None:
    if Term.objects.get(pk=draft.term_id).revision != draft.term_revision:
        cause = _("The term has changed since this was suggested, so nothing was done. Solve it again.")
        raise OutdatedFix.at("", cause)


def is_worth_keeping(draft: Draft) -> bool:
    """After a fix, such a draft is repaired. A new solve would move everything."""
    return draft.origin.get("goal") == Goal.REPAIR or draft.edited or bool(draft.pins)


@transaction.atomic
def apply_fix(draft: Draft, number: int, actor: Actor) -> Run:
    """Makes the draft's fix of this number, and repairs or solves again. Or raises InputError."""
    hold_term(draft.term)
    changes, term = fix_of(draft, number)["changes"], Term.objects.get(pk=draft.term_id)
    for change in changes:
        if change["target"] != "pin":
            _make(change, term, actor)
    if not is_worth_keeping(draft):
        return solve_again(draft)
    return repair_again(draft, [change["name"] for change in changes if change["target"] == "pin"])


@transaction.atomic
def repair_without_blamed_pins(draft: Draft) -> Run:
    """For a blocked repair that had no time to find a fix. Its other pins stay. Raises InputError."""
    hold_term(draft.term)
    _require_unchanged(draft)
    rules = len(draft.timetable.problem.rules)  # the pins are numbered after them
    blamed = [
        requirement["rule"] - rules
        for conflict in diagnosis_of(draft).get("conflicts", [])
        for requirement in conflict["requirements"]
        if requirement["kind"] == Pin.kind
    ]
    return repair_again(draft, blamed)


def frees_a_lecturer(change: dict[str, Any]) -> bool:
    """Such a change alters what the lecturer answered, so it needs their word."""
    return change["target"] == "lecturer" and "unavailable" in change["values"]


def answer_after(change: dict[str, Any], lecturer: Lecturer) -> Answer:
    freed = copy(lecturer)
    freed.unavailable = change["values"]["unavailable"]
    return answer_of(freed)


def _make(change: dict[str, Any], term: Term, actor: Actor) -> None:
    target, values = change["target"], change["values"]
    if target == "rule":
        row = term.rules.all()[change["name"] - 1]
        write_rule(term, rule_from_data(rule_to_data(rule_of(row)) | values), actor, row)
        return
    if frees_a_lecturer(change):
        lecturer = term.lecturers.get(name=change["name"])
        save_answer(lecturer, answer_after(change, lecturer), actor, week=week_of(term))
        return
    if target == "week":
        record = Term.objects.get(pk=term.pk)
    else:
        record = getattr(term, f"{target}s").get(name=change["name"])
    for field, value in values.items():
        setattr(record, field, value if isinstance(value, dict | list) else Decimal(str(value)))
    save_record(record, actor)
