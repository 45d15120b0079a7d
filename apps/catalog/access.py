"""Finds the term that an office page is about."""

from django.http import QueryDict

from apps.accounts.access import OfficeRequest, get_owned_or_404
from apps.catalog.models import Term


def term_for(request: OfficeRequest, term_id: int) -> Term:
    """Another department's term is a 404, like one that does not exist."""
    return get_owned_or_404(request.department, Term, pk=term_id)


def posted(request: OfficeRequest) -> QueryDict | None:
    """What to bind a form to. Unlike `request.POST or None`, it binds an empty submission too."""
    return request.POST if request.method == "POST" else None
