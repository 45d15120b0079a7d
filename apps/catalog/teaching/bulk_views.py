"""Changing or deleting the ticked rows.

Each page lists its rows and sends their versions back. If the rows are then no longer the same, it
does nothing and shows them as they now are.
"""

from collections.abc import Iterable
from hashlib import sha256

from django.contrib import messages
from django.db import transaction
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext, ngettext
from django.views.decorators.http import require_http_methods, require_POST

from apps.accounts.access import OfficeRequest, office_view, posted
from apps.catalog.access import held_while_saving, term_for
from apps.catalog.changes import hold_term
from apps.catalog.editing import delete_records, dependants_of, group_dependants
from apps.catalog.models import Section
from apps.catalog.teaching import table
from apps.catalog.teaching.cells import save_cells
from apps.catalog.teaching.filters import FilterForm
from apps.catalog.teaching.forms import BULK_COLUMNS, BulkForm
from apps.catalog.teaching.sections import Edit, Refused, change_sections
from apps.catalog.teaching.sheet import COLUMNS, Row, Sheet
from apps.catalog.teaching.undoing import forget_change, last_change, remember_change
from apps.catalog.teaching.views import report, table_url

REFUSALS_SHOWN = 5


@require_http_methods(["GET", "HEAD", "POST"])
@office_view
def change_ticked(request: OfficeRequest, term_id: int) -> HttpResponse:
    term = term_for(request, term_id)
    with held_while_saving(request, term):
        return _change(request, Sheet(term))


def _change(request: OfficeRequest, sheet: Sheet) -> HttpResponse:
    term = sheet.term
    if not (rows := _ticked(request, sheet)):
        return _nothing_ticked(request, sheet)
    if (column := request.GET.get("column", "")) not in BULK_COLUMNS:
        raise Http404
    form = BulkForm(posted(request), sheet=sheet, column=column)
    stale = form.is_bound and request.POST.get("seen") != _mark(rows)
    if form.is_valid() and not stale:
        edits = [Edit(row.pk, row.version, form.values_for(row)) for row in rows]
        try:
            saved = change_sections(term, edits, request.user, add_missing=True)
        except Refused as refused:
            form.show_refusals(refused, naming=True)
        else:
            remember_change(request.session, rows, column, Sheet(term))
            said = ngettext("Changed %(count)d section.", "Changed %(count)d sections.", len(rows))
            report(request, said % {"count": len(rows)}, saved)
            return redirect(table_url(request, term))
    context = {
        "term": term,
        "form": form,
        "label": COLUMNS[column],
        "rows": [(str(row), row.cells[column]) for row in rows],
        "seen": _mark(rows),
        "stale": stale,
        "back": table_url(request, term),
    }
    return render(request, "catalog/teaching/change.html", context | table.describe_rows(sheet, []))


@require_POST
@office_view
def undo_change(request: OfficeRequest, term_id: int) -> HttpResponse:
    """Cells that were edited since the change stay as they are."""
    term = term_for(request, term_id)
    change = last_change(request.session, term)
    if change is None or request.POST.get("change") != str(change.as_of):
        messages.warning(request, gettext("That change can no longer be undone."))
        return redirect(table_url(request, term))
    refusals = save_cells(term, change.reversed_cells(), request.user).refusals
    forget_change(request.session)
    if count := len(change.texts) - len(refusals):
        said = ngettext("Undone for %(count)d section.", "Undone for %(count)d sections.", count)
        messages.success(request, said % {"count": count})
    if refusals:
        said = ngettext(
            "Not undone for %(count)d section.", "Not undone for %(count)d sections.", len(refusals)
        )
        rows, first = Sheet(term).rows, list(refusals.items())[:REFUSALS_SHOWN]
        causes = (f"{rows[pk]}: {why.cause}" if pk in rows else why.cause for (pk, _), why in first)
        messages.warning(request, " ".join([said % {"count": len(refusals)}, *causes]))
    return redirect(table_url(request, term))


@require_http_methods(["GET", "HEAD", "POST"])
@office_view
def delete_ticked(request: OfficeRequest, term_id: int) -> HttpResponse:
    term = term_for(request, term_id)
    sheet = Sheet(term)
    if not (rows := _ticked(request, sheet)):
        return _nothing_ticked(request, sheet)
    with transaction.atomic():
        hold_term(term)
        sections = list(term.sections.select_related("course").filter(pk__in=[row.pk for row in rows]))
        consequences = group_dependants(dependants_of(*sections))
        if request.POST.get("seen") == (seen := _mark(sections, consequences)):
            delete_records(sections, request.user)
            said = ngettext("Deleted %(count)d section.", "Deleted %(count)d sections.", len(sections))
            messages.success(request, said % {"count": len(sections)})
            return redirect(table_url(request, term))
    context = {
        "term": term,
        "rows": [str(row) for row in rows],
        "consequences": consequences,
        "seen": seen,
        "stale": request.method == "POST",
        "back": table_url(request, term),
    }
    return render(request, "catalog/teaching/delete.html", context)


def _ticked(request: OfficeRequest, sheet: Sheet) -> list[Row]:
    filters = FilterForm(request.GET, sheet)
    if request.GET.get("everything"):
        return [] if filters.errors else filters.rows()  # a filter that was dropped would widen "all"
    ticked = set(request.GET.getlist("section"))
    return filters.in_order(row for row in sheet.rows.values() if str(row.pk) in ticked)


def _nothing_ticked(request: OfficeRequest, sheet: Sheet) -> HttpResponse:
    messages.warning(request, gettext("Tick at least one section first."))
    return redirect(table_url(request, sheet.term))


def _mark(rows: Iterable[Row | Section], consequences: object = None) -> str:
    versions = sorted((row.pk, row.version) for row in rows)
    return sha256(repr((versions, consequences)).encode()).hexdigest()
