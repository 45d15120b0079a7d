"""The office's pages for repairing, comparing and naming drafts."""

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.core.paginator import Paginator
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from apps.accounts.access import OfficeRequest, office_view, posted
from apps.catalog.access import term_for
from apps.planning.access import draft_for
from apps.planning.explanations.fixing import repair_without_blamed_pins
from apps.planning.naming import delete_draft, rename_draft
from apps.planning.revising.comparing import compare_drafts
from apps.planning.revising.fairness import add_fairness_rule
from apps.planning.revising.forms import AlternativesForm, NameForm
from apps.planning.revising.origins import source_draft_id, source_name
from apps.planning.revising.starting import Source, source_of, start_alternatives, start_repair
from apps.planning.runs import solve_again
from apps.planning.verdicts import judge_draft
from scheduler.errors import InputError

ROWS_ON_A_PAGE = 100
FAULTS_SHOWN = 5
form_page = require_http_methods(["GET", "HEAD", "POST"])


def _in_words(refusal: InputError) -> list[str]:
    return [str(fault) for fault in refusal.faults[:FAULTS_SHOWN]]


def _turn_back(request: OfficeRequest, refusal: InputError, address: str) -> HttpResponse:
    for sentence in _in_words(refusal):
        messages.error(request, sentence)
    return redirect(address)


@office_view
@require_POST
def repair(request: OfficeRequest, term_id: int, draft_id: int) -> HttpResponse:
    draft = draft_for(request, term_id, draft_id)
    if "without_pins" not in request.POST:
        return answer_repair(request, source_of(draft), draft.get_absolute_url())
    try:
        return redirect(repair_without_blamed_pins(draft))
    except InputError as refusal:
        return _turn_back(request, refusal, draft.get_absolute_url())


def answer_repair(request: OfficeRequest, source: Source, back: str) -> HttpResponse:
    try:
        return redirect(start_repair(source, only_unplaced="only_unplaced" in request.POST))
    except InputError as refusal:
        return _turn_back(request, refusal, back)


@office_view
@form_page
def alternatives(request: OfficeRequest, term_id: int) -> HttpResponse:
    term, form = term_for(request, term_id), AlternativesForm(posted(request))
    if form.is_valid():
        try:
            return redirect(start_alternatives(term, **form.cleaned_data))
        except InputError as refusal:
            form.add_error(None, ValidationError(_in_words(refusal)))
    return render(request, "planning/alternatives.html", {"term": term, "form": form})


@office_view
@require_POST
def fairness(request: OfficeRequest, term_id: int, draft_id: int) -> HttpResponse:
    draft = draft_for(request, term_id, draft_id)
    try:
        add_fairness_rule(draft, request.user)
        messages.success(request, _("The rule is added. You can change or remove it among the term’s rules."))
        return redirect(solve_again(draft))
    except InputError as refusal:
        return _turn_back(request, refusal, draft.get_absolute_url())


@office_view
@require_safe
def compare(request: OfficeRequest, term_id: int, draft_id: int) -> HttpResponse:
    """The draft is the second of the two, so a repair reads from what was to what is."""
    second = draft_for(request, term_id, draft_id)
    others = {str(one.pk): one for one in second.term.drafts.exclude(pk=second.pk).only("name", "term")}
    context: dict[str, object] = {"term": second.term, "second": second, "others": others.values()}
    if not others:
        return render(request, "planning/compare.html", context)
    source, by = second.origin.get("source"), request.GET.get("by", "moves")
    chosen = request.GET.get("with", str(source_draft_id(second)) if source else next(iter(others)))
    if "with" not in request.GET and chosen not in others:
        # Any other draft would pass for what was repaired.
        return render(request, "planning/compare.html", context | {"by": by, "source": source_name(second)})
    if chosen not in others or by not in ("moves", "rules", "lecturers"):
        raise Http404
    first = draft_for(request, term_id, others[chosen].pk)
    comparison = compare_drafts(first, second)
    sides = (first, comparison.first), (second, comparison.second)
    context |= {
        "first": first,
        "sides": [(draft, report, judge_draft(draft, report)) for draft, report in sides],
        "comparison": comparison,
        "by": by,
        "page": Paginator(getattr(comparison, by), ROWS_ON_A_PAGE).get_page(request.GET.get("page")),
    }
    return render(request, "planning/compare.html", context)


@office_view
@form_page
def rename(request: OfficeRequest, term_id: int, draft_id: int) -> HttpResponse:
    draft = draft_for(request, term_id, draft_id)
    form = NameForm(posted(request), initial={"name": draft.name})
    if form.is_valid():
        try:
            rename_draft(draft, form.cleaned_data["name"])
            return redirect(draft)
        except ValidationError as error:
            form.add_error(None, error)
    return render(request, "planning/rename.html", {"term": draft.term, "draft": draft, "form": form})


@office_view
@form_page
def delete(request: OfficeRequest, term_id: int, draft_id: int) -> HttpResponse:
    draft = draft_for(request, term_id, draft_id)
    if request.method != "POST":
        return render(request, "planning/delete.html", {"term": draft.term, "draft": draft})
    delete_draft(draft)
    messages.success(request, _("“%(name)s” is deleted.") % {"name": draft.name})
    return redirect("planning:drafts", term_id)
