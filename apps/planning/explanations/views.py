from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods, require_POST

from apps.accounts.access import OfficeRequest, office_view
from apps.accounts.mail import MailFailure, can_send_mail
from apps.planning.access import draft_for
from apps.planning.explanations.asking import requests_for, send_request
from apps.planning.explanations.fixing import apply_fix, fix_of, frees_a_lecturer, is_worth_keeping
from apps.planning.explanations.reading import diagnosis_of, in_readers_language
from apps.planning.models import Draft
from scheduler.errors import InputError


@office_view
@require_POST
def fix(request: OfficeRequest, term_id: int, draft_id: int, number: int) -> HttpResponse:
    draft = draft_for(request, term_id, draft_id)
    try:
        changes = fix_of(draft, number)["changes"]
        if "agreed" not in request.POST and any(map(frees_a_lecturer, changes)):
            return redirect("planning:ask", term_id, draft_id, number)
        run = apply_fix(draft, number, request.user)
    except InputError as error:
        return _turn_back(request, draft, error)
    if any(change["target"] != "pin" for change in changes):
        messages.success(request, _("The change was made, and is in the term’s log."))
    return redirect(run)


@office_view
@never_cache
@require_http_methods(["GET", "HEAD", "POST"])
def ask(request: OfficeRequest, term_id: int, draft_id: int, number: int) -> HttpResponse:
    draft = draft_for(request, term_id, draft_id)
    try:
        requests = requests_for(draft, number, request.user)
    except InputError as error:
        return _turn_back(request, draft, error)
    if not requests:
        return redirect(draft)
    if request.method == "POST":
        try:
            for chosen in requests:
                if request.POST.get("lecturer") == str(chosen.lecturer.pk):
                    send_request(draft, chosen, request.user)
        except MailFailure as failure:
            messages.error(request, str(failure))
        return redirect(request.path)
    context = {
        "term": draft.term,
        "draft": draft,
        "number": number,
        "fix": in_readers_language(diagnosis_of(draft))["fixes"][number - 1],
        "requests": requests,
        "can_send": can_send_mail(),
        "repairs": is_worth_keeping(draft),
    }
    return render(request, "planning/ask.html", context)


def _turn_back(request: OfficeRequest, draft: Draft, error: InputError) -> HttpResponse:
    messages.error(request, " ".join(fault.cause for fault in error.faults))
    return redirect(draft)
