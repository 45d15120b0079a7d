from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.http import content_disposition_header
from django.utils.translation import gettext
from django.views.decorators.http import require_http_methods, require_safe

from apps.accounts.access import OfficeRequest, office_view
from apps.catalog import overview
from apps.catalog.access import term_for
from apps.catalog.forms import TermFileForm
from apps.catalog.problems import create_term, problem_of
from scheduler.formats.term_file import write_term


@require_safe
@office_view
def list_terms(request: OfficeRequest) -> HttpResponse:
    return render(
        request, "catalog/terms.html", {"terms": overview.list_terms_with_sizes(request.department)}
    )


@require_safe
@office_view
def show_term(request: OfficeRequest, term_id: int) -> HttpResponse:
    term = term_for(request, term_id)
    problem = problem_of(term)
    context = {
        "term": term,
        "holidays": problem.holidays,
        "counts": overview.count_records(problem),
        "week": overview.describe_week(problem),
        "rules": overview.group_rules(problem),
    }
    return render(request, "catalog/term.html", context)


@require_safe
@office_view
def download_term(request: OfficeRequest, term_id: int) -> HttpResponse:
    term = term_for(request, term_id)
    return HttpResponse(
        write_term(problem_of(term)),
        content_type="application/json",
        headers={"Content-Disposition": content_disposition_header(True, f"{term.slug}.json")},
    )


@require_http_methods(["GET", "HEAD", "POST"])
@office_view
def upload_term(request: OfficeRequest) -> HttpResponse:
    form = TermFileForm(request.POST, request.FILES) if request.method == "POST" else TermFileForm()
    if form.is_valid():
        term = create_term(request.department, form.cleaned_data["file"])
        messages.success(request, gettext("The term was added."))
        return redirect(term)
    return render(request, "catalog/upload_term.html", {"form": form})
