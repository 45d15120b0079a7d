"""Turns a clash into a rule that allows it, and takes that back."""

from collections.abc import Collection, Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from django.db import transaction
from django.utils.translation import gettext as _

from apps.catalog.changes import Actor, hold_term
from apps.catalog.editing import delete_record
from apps.catalog.models import Rule, Term
from apps.catalog.problems import faults_in, problem_of, snapshot_of
from apps.catalog.remembering import remembered
from apps.catalog.rule_editor.saving import write_rule
from apps.planning.carrying import Renames, carry_what_fits, record_ids_of
from apps.planning.editor.claims import claims_under_new_rules
from apps.planning.models import Draft
from apps.planning.stored import report_of
from scheduler.errors import InputError
from scheduler.formats.term_file import term_to_data
from scheduler.rules import MayOverlap
from scheduler.timetable import Timetable
from scheduler.verdict.clashes import Clash, find_clashes, find_intended, permissions_for


class ClashGone(InputError):
    """The draft does not have the clash that the office was shown."""


@dataclass(frozen=True)
class Intended:
    rule: int  # its id
    sentence: str
    overlaps: list[Clash]


@remembered
def _intended_in(timetable: Timetable) -> list[tuple[int, list[Clash]]]:
    return list(find_intended(timetable))


def _as_it_stands(draft: Draft) -> Timetable | None:
    """The draft in the term of today, which is what publishing judges. None if that term has mistakes."""
    if not draft.out_of_date:
        return draft.timetable
    if faults_in(problem := problem_of(draft.term)):
        return None
    return carry_what_fits(draft.timetable, problem, Renames(draft.record_ids, record_ids_of(draft.term)))[0]


def list_clashes(draft: Draft) -> list[Clash]:
    timetable = _as_it_stands(draft)
    return find_clashes(report_of(timetable)) if timetable else []


def list_intended(draft: Draft) -> list[Intended]:
    """The rules that allow an overlap which this draft has."""
    allowing = draft.term.rules.filter(kind=MayOverlap.kind)
    if not allowing.exists() or (timetable := _as_it_stands(draft)) is None:
        return []
    ids, revision = list(draft.term.rules.values_list("pk", flat=True)), draft.term.revision
    if not Term.objects.filter(pk=draft.term_id, revision=revision).exists():
        return []  # the rules changed while they were read, so a button might take back the wrong one
    problem = timetable.problem
    return [
        Intended(ids[position - 1], problem.rules[position - 1].sentence(problem), overlaps)
        for position, overlaps in _intended_in(timetable)
    ]


def intend(draft: Draft, clash_ids: Collection[str], actor: Actor) -> list[Rule]:
    """Adds the rules that allow these clashes, from now on. Raises ClashGone, and then adds none."""
    with _keeping_up(draft, loosened=True) as held:
        clashes = {clash.id: clash for clash in list_clashes(held)}
        if not clash_ids or not clashes.keys() >= set(clash_ids):
            cause = _(
                "This draft no longer has that clash, so nothing was changed. It may be answered already."
            )
            raise ClashGone.at("", cause)
        chosen = (clash for key, clash in clashes.items() if key in clash_ids)
        return [write_rule(held.term, rule, actor) for rule in permissions_for(chosen)]


def take_back(draft: Draft, rule_id: int, actor: Actor) -> None:
    """Deletes a rule that lets sections overlap. Raises InputError for any other."""
    with _keeping_up(draft, loosened=False) as held:
        if (rule := held.term.rules.filter(pk=rule_id, kind=MayOverlap.kind).first()) is None:
            raise InputError.at("rule", _("is not a rule of this term that lets classes overlap"))
        delete_record(rule, actor)


@contextmanager
def _keeping_up(draft: Draft, *, loosened: bool) -> Iterator[Draft]:
    """Yields the draft as it is now. If it is up to date, it stays so through the change to the rules."""
    with transaction.atomic():
        hold_term(draft.term)
        held = Draft.objects.select_for_update().get(pk=draft.pk)
        up_to_date = not held.out_of_date
        yield held
        if up_to_date:
            problem, revision = snapshot_of(held.term)
            report = report_of(Timetable(problem, held.timetable.meetings))
            Draft.objects.filter(pk=held.pk).update(
                problem=term_to_data(problem),
                term_revision=revision,
                version=held.version + 1,  # an edit that was judged by the old rules must not land
                **claims_under_new_rules(held, report, loosened=loosened),
            )
