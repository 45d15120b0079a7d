"""Importing a spreadsheet into a term. `plan_import` is the dry run, and `apply_import` writes it.

plan = plan_import(term, content, "teaching.xlsx", Choices(answers={"credits": "3"}))
if plan.ready:
    draft = apply_import(plan, request.user)
"""

from dataclasses import dataclass
from functools import cached_property, partial
from hashlib import sha256

from django.db import transaction
from django.utils.translation import gettext, ngettext

from apps.catalog.changes import Actor, hold_term, touch_term
from apps.catalog.editing import delete_records
from apps.catalog.models import Term
from apps.catalog.problems import problem_of, snapshot_of
from apps.catalog.week_editor.changing import Effect, NeedsAgreement, change_week, merge_effects
from apps.importing.comparing import Tally, compare_terms
from apps.importing.drafts import find_draft, load_draft
from apps.importing.last_term import read_after_last
from apps.importing.remembering import REMOVE, recall_choices, remember_choices
from apps.importing.storing import store_records
from apps.importing.term_changes import TermChanges, store_rules, store_settings
from apps.planning.models import Draft
from scheduler.errors import Fault, InputError
from scheduler.fields import SectionKey
from scheduler.formats.plain import to_plain
from scheduler.formats.spreadsheets import Choices, Findings
from scheduler.formats.spreadsheets.importing import Imported, import_spreadsheet
from scheduler.formats.spreadsheets.reading import Reading
from scheduler.problem import Problem
from scheduler.timetable import Timetable
from scheduler.week import Week

__all__ = ["Plan", "TermChanged", "apply_import", "plan_import"]


class TermChanged(Exception):
    """The term was edited after the plan was made. Nothing was written, so plan again."""


@dataclass(frozen=True)
class Plan:
    term: Term
    revision: int
    name: str
    digest: str
    reading: Reading
    week: Week | None  # the new days and bells, if they change
    week_effects: list[Effect]
    term_changes: TermChanges
    tallies: list[Tally]
    removed: list[SectionKey]
    timetable: Timetable | None

    @property
    def findings(self) -> Findings:
        return self.reading.findings

    @property
    def obstacles(self) -> list[Fault]:
        """The errors, and the questions that must be answered, each under its key."""
        questions = self.findings.questions.values()
        return [*self.findings.errors, *(Fault(one.key, one.text) for one in questions if one.blocks)]

    @property
    def ready(self) -> bool:
        return not self.obstacles

    @property
    def changes_term(self) -> bool:
        records = any(tally.added or tally.changed for tally in self.tallies)
        return bool(self.week or self.term_changes or self.removed or records)

    @cached_property
    def adds_draft(self) -> bool:
        return self.timetable is not None and (self.changes_term or not find_draft(self.term, self.timetable))

    @cached_property
    def token(self) -> str:
        """The same for two plans that do the same, so that a person accepts only what they were shown."""
        edits = [(edit.key, edit.words) for one in self.tallies for edit in (*one.added, *one.changed)]
        week = self.week and (to_plain(self.week), self.week_effects)
        changes = self.term_changes
        rules = [[rule.in_words for rule in rules] for rules in (changes.added_rules, changes.dropped_rules)]
        meetings = self.timetable and self.timetable.meetings
        return sha256(
            repr((edits, week, changes.settings, rules, self.removed, meetings)).encode()
        ).hexdigest()[:32]


def plan_import(term: Term, content: bytes, name: str = "", choices: Choices | None = None) -> Plan:
    """Changes nothing. Raises InputError only for a file that cannot be opened at all."""
    digest = sha256(content).hexdigest()
    stored, revision = snapshot_of(term)
    given = recall_choices(term, digest, choices or Choices())
    weeks: list[tuple[Week, list[Effect]]] = []

    def rehearse(week: Week) -> Problem:
        carried, effects = _rehearse_week(term, week)
        weeks.append((week, effects))
        return carried

    def read(previous: Problem | None) -> Imported:
        weeks.clear()
        return import_spreadsheet(
            content, name, term=stored, choices=given, previous=previous, change_week=rehearse
        )

    imported = read_after_last(term, given, read)
    before, reading = imported.before, imported.reading
    tallies, removed = compare_terms(before, imported.problem), _ask_to_remove(before, reading)
    tallies[-1].left_alone -= len(removed)
    week, effects = weeks[0] if weeks else (None, [])
    changes = TermChanges(before, imported.problem)
    return Plan(
        term, revision, name, digest, reading, week, effects, changes, tallies, removed, imported.timetable
    )


@transaction.atomic
def apply_import(plan: Plan, actor: Actor) -> Draft | None:
    """All of the plan or none of it. Returns the draft of a timetable. Raises InputError or TermChanged."""
    if not plan.ready:
        raise InputError(plan.obstacles)
    hold_term(plan.term)
    term = Term.objects.filter(pk=plan.term.pk, revision=plan.revision).first()
    if term is None:
        raise TermChanged
    if plan.week:
        _set_week(term, plan.week, actor)
    if plan.changes_term:
        touch_term(term)
        store_settings(term, plan.term_changes, actor)
        store_records(term, plan.tallies, actor)
        store_rules(term, plan.term_changes, actor)
    if removed := set(plan.removed):
        delete_records([one for one in term.sections.select_related("course") if one.key in removed], actor)
    remember_choices(term, plan.digest, plan.reading)
    return load_draft(term, plan.timetable, plan.name) if plan.timetable else None


def _set_week(term: Term, week: Week, actor: Actor) -> list[Effect]:
    change = partial(
        change_week,
        term,
        actor,
        week.days,
        week.periods,
        day_bells=week.day_bells,
        usual_starts=week.usual_starts,
    )
    try:
        change()
    except NeedsAgreement as asked:
        change(agreed=asked.token)
        return merge_effects(asked.effects)
    return []


def _rehearse_week(term: Term, week: Week) -> tuple[Problem, list[Effect]]:
    """The term as the week's editor would leave it, with its marks and rules carried over."""
    with transaction.atomic():
        copy = Term.objects.get(pk=term.pk)
        effects = _set_week(copy, week, "")
        problem = problem_of(copy)
        transaction.set_rollback(True)
    return problem, effects


def _ask_to_remove(term: Problem, reading: Reading) -> list[SectionKey]:
    listed = reading.contents.first_rows
    absent = [key for key in term.section_keyed if key not in listed] if listed else []
    if not absent:
        return []
    text = ngettext(
        "The term has a section that is not in the file: %(section)s. What should become of it?",
        "The term has %(count)d sections that are not in the file, such as %(section)s. "
        "What should become of them?",
        len(absent),
    ) % {"count": len(absent), "section": absent[0]}
    options = {"keep": gettext("Leave alone"), "delete": gettext("Delete, with any rule about nothing else")}
    return absent if reading.findings.ask(REMOVE, text, options, "keep") == "delete" else []
