"""The office's pages for importing a spreadsheet, and the workbooks that it can download."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.http import content_disposition_header
from django.utils.translation import gettext
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods, require_safe

from apps.accounts.access import OfficeRequest, office_view
from apps.catalog.access import term_for
from apps.catalog.problems import problem_of
from apps.importing.forms import UploadForm, read_choices
from apps.importing.imports import Plan, TermChanged, apply_import
from apps.importing.preview import describe_plan
from apps.importing.uploads import keep_plan, keep_upload, plan_upload, take_plan
from scheduler.errors import InputError
from scheduler.fields import LONGEST_NAME
from scheduler.formats.spreadsheets.export import write_workbook
from scheduler.rules.base import capitalised

WORKBOOK = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


@office_view
@require_http_methods(["GET", "HEAD", "POST"])
def start(request: OfficeRequest, term_id: int) -> HttpResponse:
    term = term_for(request, term_id)
    form = UploadForm(request.POST, request.FILES) if request.method == "POST" else UploadForm()
    if form.is_valid():
        content, name = form.cleaned_data["content"], form.cleaned_data["name"]
        try:
            return redirect(keep_upload(term, content, name))
        except InputError as error:
            form.add_error("file" if name else "pasted", f"{capitalised(str(error))}.")
    return render(request, "importing/start.html", {"term": term, "form": form})


@office_view
@never_cache
@require_http_methods(["GET", "HEAD", "POST"])
def preview(request: OfficeRequest, term_id: int, upload_id: int) -> HttpResponse:
    term = term_for(request, term_id)
    upload = term.uploads.filter(pk=upload_id).first()
    if upload is None:  # as after Back, or a second click on Import
        messages.info(
            request, gettext("That file has been imported, or has expired. Upload it to see it again.")
        )
        return redirect("importing:start", term.pk)
    if request.method == "POST":
        upload.answers = read_choices(request.POST, "answer-", upload.answers)
        upload.columns = read_choices(request.POST, "column-", upload.columns)
    accepted = request.POST.get("accept")
    try:
        plan = (take_plan(upload) if accepted else None) or plan_upload(upload)
    except InputError as error:
        upload.delete()
        messages.error(request, f"{capitalised(str(error))}.")
        return redirect("importing:start", term.pk)
    if plan.ready and accepted == plan.token and (onward := _apply(request, plan)):
        upload.delete()
        return onward
    if request.method == "POST":
        term.uploads.filter(pk=upload.pk).update(answers=upload.answers, columns=upload.columns)
    context = {"term": term, "upload": upload, "look_again": accepted is not None}
    sought = request.POST.get("find", "")[:LONGEST_NAME]
    page = render(request, "importing/preview.html", context | describe_plan(plan, sought))
    if plan.ready:
        keep_plan(upload, plan)
    return page


def _apply(request: OfficeRequest, plan: Plan) -> HttpResponse | None:
    try:
        draft = apply_import(plan, request.user)
    except TermChanged:
        return None
    counts = {
        "added": sum(len(one.added) for one in plan.tallies),
        "changed": sum(len(one.changed) for one in plan.tallies),
        "deleted": len(plan.removed),
    }
    summary = gettext("Imported. Records added: %(added)d, changed: %(changed)d, deleted: %(deleted)d.")
    messages.success(request, summary % counts)
    return redirect(draft or plan.term)


@office_view
@require_safe
def download_template(request: OfficeRequest, term_id: int) -> HttpResponse:
    term_for(request, term_id)
    return _download(write_workbook(), "jadwal-template.xlsx")


@office_view
@never_cache
@require_safe
def download_term(request: OfficeRequest, term_id: int) -> HttpResponse:
    term = term_for(request, term_id)
    return _download(write_workbook(problem_of(term, with_rules=False)), f"{term.slug}.xlsx")


def _download(content: bytes, name: str) -> HttpResponse:
    return HttpResponse(
        content, WORKBOOK, headers={"Content-Disposition": content_disposition_header(True, name)}
    )
