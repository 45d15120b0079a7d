"""The table itself, the saving of its cells, and one section's form."""

from collections.abc import Sequence
from typing import Any

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpResponse, JsonResponse, QueryDict
from django.shortcuts import redirect, render
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils.translation import gettext
from django.views.decorators.http import require_http_methods, require_POST
from pydantic import ValidationError

from apps.accounts.access import OfficeRequest, office_view, posted
from apps.catalog.access import explain_deletion, held_while_saving, term_for
from apps.catalog.models import Section, Term
from apps.catalog.pickers import picker_words
from apps.catalog.teaching import table
from apps.catalog.teaching.cells import Cells, Outcome, save_cells
from apps.catalog.teaching.filters import FilterForm
from apps.catalog.teaching.forms import BULK_COLUMNS, AddForm, ColumnsForm, SectionForm
from apps.catalog.teaching.sections import Edit, Refused, Saved, add_sections, change_sections
from apps.catalog.teaching.sheet import COLUMNS, Row, Sheet
from apps.catalog.teaching.undoing import last_change
from scheduler.language import all_of

ROWS_A_PAGE = 100


@require_http_methods(["GET", "HEAD", "POST"])
@office_view
def show_table(request: OfficeRequest, term_id: int) -> HttpResponse:
    term = term_for(request, term_id)
    with held_while_saving(request, term):
        sheet = Sheet(term)
        form = AddForm(posted(request), sheet=sheet)
        if form.is_valid() and (onward := _add(request, form, form.values["name"])):
            return onward
    filters = FilterForm(request.GET, sheet)
    found = filters.rows()
    page = Paginator(found, ROWS_A_PAGE).get_page(request.GET.get("page"))
    # New sections stand on top, whatever the order, the filters and the page.
    added = request.GET.getlist("added")
    fresh = [row for row in sheet.rows.values() if str(row.pk) in added][:ROWS_A_PAGE]
    context = {
        "term": term,
        "form": form,
        "filters": filters,
        "page": page,
        "total": len(sheet.rows),
        "added": [str(row.pk) for row in fresh],
        "headings": table.list_headings(filters),
        "bulk_columns": [(column, COLUMNS[column]) for column in BULK_COLUMNS],
        "as_of": sheet.as_of,
        "bulk_change": last_change(request.session, term),
        "view": view_query(request),
        "words": table.script_words(),
        "picker_words": picker_words(),
        **table.describe_rows(sheet, [*fresh, *(row for row in page if str(row.pk) not in added)]),
    }
    return render(request, "catalog/teaching/table.html", context)


def _add(request: OfficeRequest, form: ColumnsForm, names: Sequence[str]) -> HttpResponse | None:
    term = form.sheet.term
    try:
        saved = add_sections(term, names, form.values, request.user, add_missing=True)
    except Refused as refused:
        form.show_refusals(refused)
        return None
    words = {"course": saved.sections[0].course, "names": all_of(one.name for one in saved.sections)}
    report(request, gettext("Added %(course)s %(names)s.") % words, saved)
    return redirect(table_url(request, term, added=[section.pk for section in saved.sections]))


@require_POST
@office_view
def save_table_cells(request: OfficeRequest, term_id: int) -> HttpResponse:
    term = term_for(request, term_id)
    try:
        sent = Cells.model_validate_json(request.body if request.content_type == "application/json" else "")
    except ValidationError:
        return HttpResponse(gettext("These cells could not be read."), "text/plain", status=400)
    outcome = save_cells(term, sent.cells, request.user, add_missing=sent.add_missing)
    sheet = Sheet(term)
    edited = {cell.section for cell in sent.cells}
    courses = {row.course.pk for row in sheet.rows.values() if row.pk in edited}
    renamed = courses if any(cell.column == "course_name" for cell in sent.cells) else set()
    rows = [row for row in sheet.rows.values() if row.pk in edited or row.course.pk in renamed]
    html = render_to_string("catalog/teaching/saved.html", table.describe_rows(sheet, rows))
    return JsonResponse({"html": html, "refused": _explain(outcome, sheet, sent.add_missing)})


def _explain(outcome: Outcome, sheet: Sheet, adding: bool) -> dict[str, dict[str, Any]]:
    explained = {}
    for (section, column), refusal in outcome.refusals.items():
        words: dict[str, Any] = {"cause": refusal.cause}
        if refusal.missing:
            words |= {"retry": gettext("Add to the term"), "adds": True}
        if (section, column) in outcome.conflicts:
            words |= {"retry": gettext("Keep mine"), "adds": adding}
        if (text := outcome.doubts.get((section, column))) is not None:
            words |= {"retry": gettext("Keep mine"), "adds": True, "value": text, "asOf": sheet.as_of}
        if refusal.rule:
            words["link"] = reverse("catalog:rule", args=[sheet.term.pk, refusal.rule])
        explained[f"{section} {column}"] = words
    return explained


@require_http_methods(["GET", "HEAD", "POST"])
@office_view
def edit_section(request: OfficeRequest, term_id: int, section_id: int) -> HttpResponse:
    term = term_for(request, term_id)
    with held_while_saving(request, term):
        sheet = Sheet(term)
        if (row := sheet.rows.get(section_id)) is None:
            return _offer_to_add_again(request, sheet, section_id)
        form = SectionForm(posted(request), sheet=sheet, row=row)
        if form.is_valid():
            edit = Edit(row.pk, row.version, form.values)
            try:
                saved = change_sections(term, [edit], request.user, add_missing=True)
            except Refused as refused:
                form.show_refusals(refused)
            else:
                report(request, gettext("Saved %(name)s.") % {"name": saved.sections[0]}, saved)
                return redirect(table_url(request, term))
    return _section_page(request, form, row)


def _offer_to_add_again(request: OfficeRequest, sheet: Sheet, section_id: int) -> HttpResponse:
    """Keeps what was typed for a section that someone has deleted. Sent once more, it is added."""
    term, form = sheet.term, SectionForm(request.POST, sheet=sheet, row=None)
    explanation = explain_deletion(request, term, Section, section_id)
    if "again" not in request.POST:
        for sentence in explanation:
            form.add_error(None, sentence)
    elif form.is_valid() and (added := _add(request, form, [form.values["name"]])):
        return added
    return _section_page(request, form, None)


def _section_page(request: OfficeRequest, form: SectionForm, row: Row | None) -> HttpResponse:
    term = form.sheet.term
    context = {"term": term, "row": row, "form": form, "back": table_url(request, term)}
    return render(request, "catalog/teaching/section.html", context | table.describe_rows(form.sheet, []))


def report(request: OfficeRequest, sentence: str, saved: Saved) -> None:
    if saved.added:
        sentence += " " + gettext("New in this term: %(names)s.") % {"names": all_of(saved.added)}
    messages.success(request, sentence)


def view_query(request: OfficeRequest) -> QueryDict:
    """The search, filters, order and page, which other pages carry along and return to."""
    query = QueryDict(mutable=True)
    query.update(
        {name: request.GET[name] for name in [*FilterForm.base_fields, "page"] if request.GET.get(name)}
    )
    return query


def table_url(request: OfficeRequest, term: Term, *, added: Sequence[int] = ()) -> str:
    query = view_query(request)
    query.setlist("added", [str(pk) for pk in added])
    return reverse("catalog:teaching", args=[term.pk], query=query)
