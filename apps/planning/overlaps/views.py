from django import forms
from django.contrib import messages
from django.http import HttpResponse, HttpResponseBadRequest
from django.shortcuts import redirect
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from apps.accounts.access import OfficeRequest, office_view
from apps.planning.access import draft_for
from apps.planning.overlaps import intending
from scheduler.errors import InputError


class TakeBackForm(forms.Form):
    rule = forms.IntegerField()


@office_view
@require_POST
def intend(request: OfficeRequest, term_id: int, draft_id: int) -> HttpResponse:
    draft = draft_for(request, term_id, draft_id)
    try:
        intending.intend(draft, request.POST.get("clashes", "").split(), request.user)
    except InputError as error:
        messages.warning(request, " ".join(fault.cause for fault in error.faults))
    else:
        messages.success(request, _("These classes may now overlap, in this draft and in later solves."))
    return redirect(draft)


@office_view
@require_POST
def take_back(request: OfficeRequest, term_id: int, draft_id: int) -> HttpResponse:
    draft, form = draft_for(request, term_id, draft_id), TakeBackForm(request.POST)
    if not form.is_valid():
        return HttpResponseBadRequest()
    try:
        intending.take_back(draft, form.cleaned_data["rule"], request.user)
    except InputError:
        messages.info(request, _("That has been taken back already."))
    else:
        messages.success(request, _("The rule that let these classes overlap is deleted."))
    return redirect(draft)
