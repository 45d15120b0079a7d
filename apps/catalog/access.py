"""Finds the term that an office page is about, and what was sent to it."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.db import transaction
from django.db.models import Model
from django.http import Http404
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext

from apps.accounts.access import CHOSEN_DEPARTMENT, OfficeRequest, act_for
from apps.catalog.changes import StaleEdit, hold_term
from apps.catalog.log import history_of
from apps.catalog.models import Action, Term


def term_for(request: OfficeRequest, term_id: int) -> Term:
    """A term of any of the user's departments. Anyone else's is a 404, like one that does not exist."""
    term = get_object_or_404(
        Term, pk=term_id, department__in=[request.department, *request.other_departments]
    )
    if term.department_id != request.department.pk:
        act_for(request, term.department_id)
        if not request.htmx:  # a page in the background must not switch the one in front
            request.session[CHOSEN_DEPARTMENT] = term.department_id
    return term


@contextmanager
def held_while_saving(request: OfficeRequest, term: Term) -> Iterator[None]:
    """For a POST, lets nothing in the term change between reading it and saving to it."""
    if request.method != "POST":
        yield
        return
    with transaction.atomic():
        hold_term(term)
        yield


def explain_deletion(request: OfficeRequest, term: Term, model: type[Model], record_id: int) -> list[str]:
    """What to tell someone who saves a record that is gone. One that the term never had is a 404."""
    deletion = history_of(term, model, record_id).filter(action=Action.DELETED).first()
    if request.method != "POST" or deletion is None:
        raise Http404
    offer = gettext("What you typed is still here. Save it to add it as a new record.")
    return [str(StaleEdit(change=deletion)), offer]
