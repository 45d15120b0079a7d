from collections.abc import Sequence
from typing import Any

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext
from django.views.decorators.http import require_http_methods

from apps.accounts.access import OfficeRequest, office_view, posted
from apps.catalog.access import term_for
from apps.catalog.changes import StaleEdit
from apps.catalog.models import Term
from apps.catalog.problems import problem_of
from apps.catalog.week_editor.changing import (
    NeedsAgreement,
    change_week,
    merge_effects,
)
from apps.catalog.week_editor.forms import (
    BellsForm,
    BellTableForm,
    ClosedPeriodsForm,
    DayBellsForm,
    GeneratorForm,
)
from apps.catalog.week_editor.remapping import Follow
from apps.catalog.week_editor.starts import StartsForm
from apps.catalog.wording import describe_day_bells, describe_starts, week_of
from apps.submissions.merging import Conflict
from scheduler.errors import InputError
from scheduler.language import all_of
from scheduler.week import Period, Week, Weekday


@require_http_methods(["GET", "HEAD", "POST"])
@office_view
def paint_week(request: OfficeRequest, term_id: int) -> HttpResponse:
    term = term_for(request, term_id)
    form = ClosedPeriodsForm(posted(request), term=term, instance=term)
    if form.commit(request.user):
        messages.success(request, gettext("The week was saved."))
        return redirect("catalog:week", term.pk)
    return render(
        request,
        "catalog/week/paint.html",
        {"term": term, "form": form, "usual_starts": _list_starts(term), **_unusual(term, form.week)},
    )


def _list_starts(term: Term) -> list[tuple[str, bool]]:
    """Each list in words, and whether any section has a meeting of its length and its tag."""
    if not term.usual_starts:
        return []
    problem = problem_of(term, with_rules=False)
    kinds = {
        (minutes, tag)
        for section in problem.timetabled
        if section.minutes
        for minutes in (None, *section.minutes)
        for tag in (None, *problem.tags_of(section))
    }
    return [
        (describe_starts(starts), (starts.minutes, starts.tag) in kinds)
        for starts in problem.week.usual_starts
    ]


def _unusual(term: Term, week: Week) -> dict[str, Any]:
    """What goes beyond one list of bells. All of it is empty for most departments."""
    return {
        "day_bells": [(describe_day_bells(own), own.days[0].english.lower()) for own in week.day_bells],
        "in_minutes": bool(
            term.credit_minutes or week.usual_starts or term.sections.exclude(minutes=[]).exists()
        ),
    }


@require_http_methods(["GET", "HEAD", "POST"])
@office_view
def edit_bells(request: OfficeRequest, term_id: int) -> HttpResponse:
    term = term_for(request, term_id)
    week = week_of(term)
    generator, bells = _generate(request, week.periods)
    form = BellsForm(posted(request), term, week, bells)
    days = [(day.label, day.english.lower()) for day in week.days if week.periods]
    return _bells_page(request, form, {"generator": generator, "days": days, **_unusual(term, week)})


@require_http_methods(["GET", "HEAD", "POST"])
@office_view
def edit_day_bells(request: OfficeRequest, term_id: int, day: str) -> HttpResponse:
    term = term_for(request, term_id)
    week = week_of(term)
    weekday = Weekday.__members__.get(day.upper())
    # What was typed for a day that has just gone is shown again, with the reason.
    if weekday is None or (weekday not in week.days and request.method != "POST"):
        raise Http404
    generator, bells = _generate(request, week.periods_on(weekday))
    form = DayBellsForm(posted(request), term, week, bells, weekday)
    return _bells_page(
        request, form, {"generator": generator, "own_days": all_of(day.label for day in form.sharing)}
    )


@require_http_methods(["GET", "HEAD", "POST"])
@office_view
def edit_starts(request: OfficeRequest, term_id: int) -> HttpResponse:
    term = term_for(request, term_id)
    form = StartsForm(posted(request), term=term, instance=term)
    if form.commit(request.user):
        messages.success(request, gettext("The lengths and starts were saved."))
        return redirect("catalog:starts" if "more" in request.POST else "catalog:week", term.pk)
    return render(request, "catalog/week/starts.html", {"term": term, "form": form})


def _generate(request: OfficeRequest, stored: Sequence[Period]) -> tuple[GeneratorForm, Sequence[Period]]:
    generator = GeneratorForm(request.GET if "generate-start" in request.GET else None, stored)
    return generator, generator.cleaned_data["bells"] if generator.is_valid() else stored


def _bells_page(request: OfficeRequest, form: BellTableForm, context: dict[str, Any]) -> HttpResponse:
    term = form.term
    context |= {"term": term, "form": form}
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
                "retimed": "own_days" in context or form.cleaned_data["bells"] != form.stored,
            }
            return render(request, "catalog/week/agree.html", context)
    return render(request, "catalog/week/bells.html", context)


def _save_bells(request: OfficeRequest, term: Term, form: BellTableForm, follow: Follow) -> bool:
    try:
        change_week(
            term, request.user, **form.new_week(), follow=follow, agreed=request.POST.get("agreed", "")
        )
    except InputError as error:
        form.add_error(None, "\n".join(map(str, error.faults)))
        return False
    except StaleEdit as stale:
        form.conflict = Conflict(str(stale))
        return False
    return True
