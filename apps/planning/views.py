"""The office's pages for solving a term and reading its drafts."""

from functools import partial
from typing import Any
from urllib.parse import urlencode

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.http import content_disposition_header
from django.utils.text import slugify
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods, require_POST, require_safe
from django_htmx.http import HttpResponseClientRedirect

from apps.accounts.access import OfficeRequest, office_view, posted
from apps.catalog.access import term_for
from apps.catalog.counting import QUICKLY_CHECKED_SECTIONS, warn_of_student_clashes
from apps.planning.access import draft_for
from apps.planning.conflicts import list_broken
from apps.planning.editor.page import editor_context
from apps.planning.forms import SolveForm
from apps.planning.grids.picker import build_picker
from apps.planning.grids.views import By, View, find_view, views_of
from apps.planning.measuring import measure_draft
from apps.planning.models import ACTIVE, Draft, Goal, Run
from apps.planning.overlaps.intending import list_intended
from apps.planning.revising.fairness import offer_fairness
from apps.planning.runs import Busy, freeze_term, start_run, stop_run, tend_runs
from apps.planning.stored import report_of
from apps.planning.summary import summarise_rules, summarise_wishes
from apps.planning.verdicts import describe_run, judge_draft
from scheduler.errors import InputError
from scheduler.formats.timetable_file import write_csv
from scheduler.verdict.caveats import tally_rules

DRAFTS_ON_A_PAGE = 50
BULKY = ("problem", "meetings", "record_ids")


@office_view
@never_cache
@require_http_methods(["GET", "HEAD", "POST"])
def solve(request: OfficeRequest, term_id: int) -> HttpResponse:
    term = term_for(request, term_id)
    form = SolveForm(posted(request))
    context: dict[str, Any] = {"term": term, "form": form}
    try:
        if form.is_valid():
            return redirect(start_run(term, time_limit=form.cleaned_data["time_limit"]))
        context["problem"] = freeze_term(term).problem
        context["caution"] = warn_of_student_clashes(term, context["problem"])
    except Busy as error:
        messages.warning(request, str(error))
        return redirect("planning:solve", term.pk)
    except InputError as error:
        context["faults"] = error.faults
    tend_runs(term.runs.all())
    context["study"] = term.runs.filter(goal=Goal.STUDY, state__in=ACTIVE).defer(*BULKY).first()
    if latest := term.runs.exclude(goal=Goal.STUDY).defer(*BULKY).first():
        context |= {"run": latest, "news": describe_run(latest)}
        if latest.active:
            return render(request, "planning/running.html", context)
        if made := _draft_of(latest):
            context |= {"draft": made, "verdict": judge_draft(made)}
    return render(request, "planning/solve.html", context)


@office_view
@never_cache
@require_safe
def run(request: OfficeRequest, term_id: int, run_id: int) -> HttpResponse:
    """Progress for htmx. Otherwise it leads to wherever the run can be seen now."""
    term = term_for(request, term_id)
    tend_runs(term.runs.all())
    found = get_object_or_404(term.runs.defer(*BULKY), pk=run_id)
    if found.goal == Goal.STUDY:
        return redirect(found)
    if request.htmx and found.active:
        return render(request, "planning/progress.html", {"run": found, "news": describe_run(found)})
    made = None if found.failure else _draft_of(found)  # Solve says why it failed, and links to its draft
    onward = redirect(made) if made else redirect("planning:solve", term.pk)
    return HttpResponseClientRedirect(onward.url) if request.htmx else onward


@office_view
@require_POST
def stop(request: OfficeRequest, term_id: int, run_id: int) -> HttpResponse:
    found = get_object_or_404(term_for(request, term_id).runs.defer(*BULKY), pk=run_id)
    stop_run(found)
    # With htmx, the page's own polling shows what follows.
    return HttpResponse(status=204) if request.htmx else redirect(found)


@office_view
@require_safe
def drafts(request: OfficeRequest, term_id: int) -> HttpResponse:
    term = term_for(request, term_id)
    page = Paginator(term.drafts.defer(*BULKY), DRAFTS_ON_A_PAGE).get_page(request.GET.get("page"))
    rows = [(each, judge_draft(each)) for each in page]
    return render(request, "planning/drafts.html", {"term": term, "page": page, "rows": rows})


@office_view
@require_safe
def draft(request: OfficeRequest, term_id: int, draft_id: int) -> HttpResponse:
    found = draft_for(request, term_id, draft_id)
    problem = found.timetable.problem
    views = views_of(problem)
    view = find_view(views, request.GET.get("by", _first_view(found)), request.GET.get("of"))
    if view is None:
        raise Http404
    context = _draft_context(found)
    context |= {
        # An out-of-date draft lists what it breaks in the term of today instead.
        "broken": [] if found.out_of_date else list_broken(context["report"]),
        "intended": list_intended(found),
        "picker": build_picker(views, view, partial(_grid_address, found)),
        **editor_context(found, context["report"], view),
    }
    return render(request, "planning/draft.html", context)


@office_view
@require_safe
def summary(request: OfficeRequest, term_id: int, draft_id: int) -> HttpResponse:
    found = draft_for(request, term_id, draft_id)
    context = _draft_context(found)
    address = partial(_grid_address, found)
    rules = summarise_rules(context["report"], address)
    wishes = summarise_wishes(found.timetable, address)
    context |= {
        "required": [rule for rule in rules if rule.required],
        "weighted": [rule for rule in rules if not rule.required],
        "wishes": wishes,
        "offer": offer_fairness(found, context["report"]),
        "any_requests": any(row.requests for row in wishes),
    }
    return render(request, "planning/summary.html", context)


@office_view
@require_safe
def conflicts(request: OfficeRequest, term_id: int, draft_id: int) -> HttpResponse:
    """The part of a large, outdated draft's page that takes a moment."""
    return render(request, "planning/conflicts.html", _draft_context(draft_for(request, term_id, draft_id)))


@office_view
@require_safe
def draft_csv(request: OfficeRequest, term_id: int, draft_id: int) -> HttpResponse:
    found = draft_for(request, term_id, draft_id)
    text = write_csv(found.timetable, unplaced=found.timetable.unplaced)
    # Without the byte order mark, Excel misreads accented names.
    response = HttpResponse(text.encode("utf-8-sig"), "text/csv; charset=utf-8")
    name = slugify(f"{found.term.name} {found.name}", allow_unicode=True)
    response["Content-Disposition"] = content_disposition_header(True, f"{name}.csv") or ""
    return response


def _draft_of(run: Run) -> Draft | None:
    return Draft.objects.filter(run=run).defer(*BULKY).first()


def _draft_context(draft: Draft) -> dict[str, Any]:
    report = report_of(draft.timetable)
    problem, measurement = draft.timetable.problem, measure_draft(draft, report)
    return {
        "term": draft.term,
        "draft": draft,
        "report": report,
        "checked_later": _is_large(draft),
        "verdict": judge_draft(draft, report),
        "measurement": measurement,
        "figures": [figure for figure in measurement.figures if figure.worth_showing],
        "placed": len(problem.timetabled) - len(report.unplaced),
        "to_place": len(problem.timetabled),
        "tally": tally_rules(report.outcomes),
    }


def _is_large(draft: Draft) -> bool:
    return len(draft.timetable.problem.sections) > QUICKLY_CHECKED_SECTIONS


def _first_view(draft: Draft) -> By:
    """A whole faculty's week is slow to draw and hard to read."""
    return By.DAY if _is_large(draft) else By.WEEK


def _grid_address(draft: Draft, view: View) -> str:
    url = draft.get_absolute_url()
    if view.by is By.WEEK:
        return f"{url}?by={view.by}" if _is_large(draft) else url
    return f"{url}?{urlencode({'by': view.by, 'of': view.key})}"
