from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext
from django.views.decorators.http import require_http_methods

from apps.accounts.access import OfficeRequest, office_view, posted
from apps.catalog.access import term_for
from apps.catalog.changes import StaleEdit
from apps.catalog.models import Term
from apps.catalog.week_editor.changing import (
    NeedsAgreement,
    change_week,
    merge_effects,
)
from apps.catalog.week_editor.forms import BellsForm, ClosedPeriodsForm, GeneratorForm
from apps.catalog.week_editor.remapping import Follow
from apps.catalog.wording import week_of
from apps.submissions.merging import Conflict
from scheduler.errors import InputError


@require_http_methods(["GET", "HEAD", "POST"])
@office_view
def paint_week(request: OfficeRequest, term_id: int) -> HttpResponse:
    term = term_for(request, term_id)
    form = ClosedPeriodsForm(posted(request), term=term, instance=term)
    if form.commit(request.user):
        messages.success(request, gettext("The week was saved."))
        return redirect("catalog:week", term.pk)
    return render(request, "catalog/week/paint.html", {"term": term, "form": form})


@require_http_methods(["GET", "HEAD", "POST"])
@office_view
def edit_bells(request: OfficeRequest, term_id: int) -> HttpResponse:
    term = term_for(request, term_id)
    week = week_of(term)
    generator = GeneratorForm(request.GET if "generate-start" in request.GET else None, week)
    bells = generator.cleaned_data["bells"] if generator.is_valid() else week.periods
    form = BellsForm(posted(request), term, week, bells)
    context: dict[str, Any] = {"term": term, "form": form, "generator": generator}
    if form.is_valid() and "back" not in request.POST:
        follow = Follow.NUMBER if request.POST.get("follow") == Follow.NUMBER else Follow.CLOCK
        try:
            if _save_bells(request, term, form, follow):
                messages.success(request, gettext("The days and bells were saved."))
                return redirect("catalog:week", term.pk)
        except NeedsAgreement as question:
            context |= {
                "question": question,
                "effects": merge_effects(question.effects),
                "follow": follow,
                "retimed": form.cleaned_data["bells"] != week.periods,
            }
            return render(request, "catalog/week/agree.html", context)
    return render(request, "catalog/week/bells.html", context)


def _save_bells(request: OfficeRequest, term: Term, form: BellsForm, follow: Follow) -> bool:
    days, bells = form.cleaned_data["days"], form.cleaned_data["bells"]
    try:
        change_week(term, request.user, days, bells, follow=follow, agreed=request.POST.get("agreed", ""))
    except InputError as error:
        form.add_error(None, "\n".join(map(str, error.faults)))
        return False
    except StaleEdit as stale:
        form.conflict = Conflict(str(stale))
        return False
    return True
