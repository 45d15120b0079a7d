"""Starting a term, and deleting one."""

import logging
from dataclasses import replace
from typing import Any

from django.conf import settings
from django.db import transaction
from django.utils.text import capfirst

from apps.accounts.models import Department
from apps.catalog.changes import Actor, hold_term, log_change, stale_edit
from apps.catalog.models import Action, Period, Section, Term
from apps.catalog.problems import create_term, problem_of
from scheduler.problem import Problem
from scheduler.records import Availability

logger = logging.getLogger(__name__)


@transaction.atomic
def start_term(department: Department, actor: Actor, problem: Problem) -> Term:
    """Stores a new term and opens its log. Raises InputError."""
    term = create_term(department, problem)
    log_change(term, actor, Action.ADDED, term)
    return term


def usual_time_zone(department: Department) -> str:
    last_term = department.terms.first()
    return last_term.time_zone if last_term else settings.TIME_ZONE


@transaction.atomic
def copy_term(source: Term, actor: Actor, *, keep_answers: bool = False, **own: Any) -> Term:
    """Starts a later term from this one, with its `own` name and dates. Raises InputError."""
    hold_term(source)
    term = start_term(source.department, actor, replace(_carry_over(source, keep_answers), **own))
    # A problem cannot say that lengths were typed when the credits would give the same ones.
    columns = ["pattern", "minutes"]
    sections = zip(source.sections.values(*columns), term.sections.values("pk", *columns), strict=True)
    typed = [Section(**new | old) for old, new in sections if new | old != new]
    Section.objects.bulk_update(typed, columns)
    return term


def _carry_over(source: Term, keep_answers: bool) -> Problem:
    """All that a later term can reuse. Dates and holidays belong to their own term, as answers mostly do."""
    problem = replace(problem_of(source), description="", starts_on=None, ends_on=None, holidays=())
    if keep_answers:
        return problem
    lecturers = tuple(
        replace(lecturer, availability=Availability(), reason="", wants_free_day=False, daily_limit=None)
        for lecturer in problem.lecturers
    )
    return replace(problem, lecturers=lecturers)


def count_contents(term: Term) -> list[tuple[str, int]]:
    """How many of each kind of record would go with the term, those of later apps included."""
    counts = []
    for relation in Term._meta.related_objects:
        model = relation.related_model
        if isinstance(model, type) and model is not Period:
            count = model._default_manager.filter(**{relation.field.name: term}).count()
            counts.append((str(capfirst(model._meta.verbose_name_plural)), count))
    return sorted((label, count) for label, count in counts if count)


def count_records(term: Term) -> int:
    return sum(count for _, count in count_contents(term))


@transaction.atomic
def delete_term(term: Term, actor: Actor, *, records: int | None = None) -> None:
    """Deletes the term with all that is in it. Raises StaleEdit unless `term.revision` is the latest.

    A draft or a release raises no revision, so `records` says how many the person saw counted in all.
    """
    hold_term(term)
    unchanged = Term.objects.filter(pk=term.pk, revision=term.revision).exists()
    if not unchanged or records not in (None, count_records(term)):
        raise stale_edit(term)
    # The term's own log goes with it, so the server's keeps the fact.
    logger.info("%r deleted term %d, %r", str(actor), term.pk, term.name)
    term.delete()
