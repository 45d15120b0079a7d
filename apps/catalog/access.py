"""Finds the term that an office page is about, and what was sent to it."""

from django.db.models import Model
from django.http import Http404
from django.utils.translation import gettext

from apps.accounts.access import OfficeRequest, get_owned_or_404
from apps.catalog.changes import StaleEdit
from apps.catalog.log import history_of
from apps.catalog.models import Action, Term


def term_for(request: OfficeRequest, term_id: int) -> Term:
    """Another department's term is a 404, like one that does not exist."""
    return get_owned_or_404(request.department, Term, pk=term_id)


def explain_deletion(request: OfficeRequest, term: Term, model: type[Model], record_id: int) -> list[str]:
    """What to tell someone who saves a record that is gone. One that the term never had is a 404."""
    deletion = history_of(term, model, record_id).filter(action=Action.DELETED).first()
    if request.method != "POST" or deletion is None:
        raise Http404
    offer = gettext("What you typed is still here. Save it to add it as a new record.")
    return [str(StaleEdit(change=deletion)), offer]
