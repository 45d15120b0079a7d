import hashlib
from typing import Any

from django.contrib import messages
from django.core.paginator import Paginator
from django.db import transaction
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext
from django.views.decorators.http import require_http_methods, require_safe

from apps.accounts.access import OfficeRequest, office_view, posted
from apps.catalog.access import explain_deletion, term_for
from apps.catalog.changes import hold_term
from apps.catalog.editing import delete_record, dependants_of, group_dependants
from apps.catalog.forms import read_search
from apps.catalog.log import entries_of, history_of
from apps.catalog.models import Term
from apps.catalog.record_form import RecordForm
from apps.catalog.record_pages.kinds import Kind

PAGE_SIZE = 50
RECENT_CHANGES = 5


@require_safe
@office_view
def list_records(request: OfficeRequest, term_id: int, kind: Kind) -> HttpResponse:
    term, words = term_for(request, term_id), read_search(request.GET)
    page = Paginator(kind.find(term, words), PAGE_SIZE).get_page(request.GET.get("page"))
    # A column that nobody has filled would only push the others off a small screen.
    columns = [one for one in kind.columns if any(one.read(record) not in (None, "") for record in page)]
    rows = [(record, [(column, column.read(record)) for column in columns]) for record in page]
    context = {
        "term": term,
        "kind": kind,
        "page": page,
        "columns": columns,
        "rows": rows,
        "search": " ".join(words),
    }
    return render(request, "catalog/records/list.html", context)


@require_http_methods(["GET", "HEAD", "POST"])
@office_view
def add_record(request: OfficeRequest, term_id: int, kind: Kind) -> HttpResponse:
    term = term_for(request, term_id)
    form = kind.form(posted(request), term=term)
    if form.commit(request.user):
        messages.success(request, gettext("“%(name)s” was added.") % {"name": form.instance})
        return redirect(kind.routes["add" if "another" in request.POST else "list"], term.pk)
    return _form_page(request, kind, form)


@require_http_methods(["GET", "HEAD", "POST"])
@office_view
def edit_record(request: OfficeRequest, term_id: int, record_id: int, kind: Kind) -> HttpResponse:
    term = term_for(request, term_id)
    record = kind.model.objects.filter(term=term, pk=record_id).first()
    if record is None:
        return _offer_to_add_again(request, term, kind, record_id)
    name = str(record)
    form = kind.form(posted(request), term=term, instance=record)
    if form.commit(request.user):
        messages.success(request, gettext("“%(name)s” was saved.") % {"name": record})
        return redirect(kind.routes["list"], term.pk)
    history = entries_of(history_of(term, kind.model, record_id)[:RECENT_CHANGES])
    return _form_page(request, kind, form, record=record, name=name, entries=history)


@require_http_methods(["GET", "HEAD", "POST"])
@office_view
def confirm_deletion(request: OfficeRequest, term_id: int, record_id: int, kind: Kind) -> HttpResponse:
    term = term_for(request, term_id)
    with transaction.atomic():
        hold_term(term)
        record = get_object_or_404(kind.model, term=term, pk=record_id)
        consequences = group_dependants(dependants_of(record))
        # What was agreed to is this version with these consequences, and no others.
        token = hashlib.sha256(repr((record.version, consequences)).encode()).hexdigest()[:32]
        if request.POST.get("agreed") == token:
            delete_record(record, request.user)
            messages.success(request, gettext("“%(name)s” was deleted.") % {"name": record})
            return redirect(kind.routes["list"], term.pk)
    context = {"term": term, "kind": kind, "record": record, "consequences": consequences, "token": token}
    return render(request, "catalog/records/delete.html", context)


def _offer_to_add_again(request: OfficeRequest, term: Term, kind: Kind, record_id: int) -> HttpResponse:
    """Keeps what was typed into the form of a record that someone has deleted meanwhile."""
    form = kind.form(request.POST, term=term)
    for sentence in explain_deletion(request, term, kind.model, record_id):
        form.add_error(None, sentence)
    return _form_page(request, kind, form)


def _form_page(request: OfficeRequest, kind: Kind, form: RecordForm, **context: Any) -> HttpResponse:
    context |= {"term": form.term, "kind": kind, "form": form}
    return render(request, "catalog/records/form.html", context)
