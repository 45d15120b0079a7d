"""What the editor's script asks of the server. Each answer is JSON, and a dialog comes as its `html`."""

from collections.abc import Callable
from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpResponse, JsonResponse
from django.shortcuts import redirect
from django.template.loader import render_to_string
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe

from apps.accounts.access import OfficeRequest, office_view
from apps.planning.access import draft_for
from apps.planning.editor.edits import Forbidden, copy_up_to_date, edit_draft, require_unpinned
from apps.planning.editor.finding import Order, OutOfDate, find_meeting, hold, require_current
from apps.planning.editor.history import StaleDraft, require_version
from apps.planning.editor.why_not import why_not
from apps.planning.editor.wording import describe_choices, describe_option, describe_slots
from apps.planning.grids.names import labels_of, titles_of
from apps.planning.models import Draft
from scheduler.adjusting.holding import Option, swapped
from scheduler.adjusting.starts import start_with
from scheduler.errors import Fault, InputError

SWAPS_OFFERED = 3
Answer = dict[str, Any]


class OrderForm(forms.Form):
    version = forms.IntegerField()
    meeting = forms.IntegerField(required=False)
    other = forms.IntegerField(required=False)
    alone = forms.BooleanField(required=False)
    force = forms.BooleanField(required=False)
    action = forms.CharField(required=False)
    course = forms.CharField(required=False, strip=False)
    section = forms.CharField(required=False, strip=False)
    day = forms.CharField(required=False)
    start = forms.CharField(required=False)
    room = forms.CharField(required=False, strip=False)
    lecturer = forms.CharField(required=False, strip=False)
    proposal = forms.CharField(required=False)


def _answer(
    request: OfficeRequest, term_id: int, draft_id: int, work: Callable[[Draft, Order], Answer]
) -> HttpResponse:
    draft = draft_for(request, term_id, draft_id)
    form = OrderForm(request.POST if request.method == "POST" else request.GET)
    try:
        if not form.is_valid():
            raise InputError(Fault(field, str(errors[0])) for field, errors in form.errors.items())
        return JsonResponse(work(draft, Order(**form.cleaned_data)))
    except (StaleDraft, OutOfDate) as refusal:
        return JsonResponse({"refused": str(refusal), "stale": True}, status=409)
    except InputError as error:
        return JsonResponse({"refused": " ".join(map(str, error.faults))}, status=400)


def _dialog(name: str, order: Order, **context: Any) -> Answer:
    return {"html": render_to_string(f"planning/editor/{name}.html", {"order": order, **context})}


@office_view
@never_cache
@require_safe
def slots(request: OfficeRequest, term_id: int, draft_id: int) -> HttpResponse:
    def work(draft: Draft, order: Order) -> Answer:
        require_current(draft, order)
        held = hold(draft, order)
        require_unpinned(draft, held.meetings)
        return describe_slots(held)

    return _answer(request, term_id, draft_id, work)


@office_view
@never_cache
@require_safe
def menu(request: OfficeRequest, term_id: int, draft_id: int) -> HttpResponse:
    def work(draft: Draft, order: Order) -> Answer:
        require_version(draft, order.version)
        held, problem = hold(draft, order), draft.timetable.problem
        meeting = held.meetings[0] if held.meetings else None
        context: Answer = {
            "held": held,
            "label": labels_of(held.section),
            "title": titles_of(held.section, problem),
            "days": problem.week.days,
            "meeting": meeting,
            "hours": meeting and problem.week.interval(meeting).hours,
            "pinned": meeting in draft.pinned,
            "out_of_date": draft.out_of_date,
        }
        if not context["pinned"] and not draft.out_of_date:
            context |= describe_slots(held) | describe_choices(held)
        return _dialog("menu", order, **context)

    return _answer(request, term_id, draft_id, work)


@office_view
@require_POST
def edit(request: OfficeRequest, term_id: int, draft_id: int) -> HttpResponse:
    def work(draft: Draft, order: Order) -> Answer:
        try:
            done = edit_draft(draft, request.user, order)
        except Forbidden as refusal:
            swaps = _swaps(draft, order, refusal.option)
            return _dialog("forbidden", order, reasons=refusal.reasons, swaps=swaps)
        return {"done": done.summary, "meeting": done.meeting}

    return _answer(request, term_id, draft_id, work)


def _swaps(draft: Draft, order: Order, option: Option) -> list[Answer]:
    """With the meetings that are in the way of a move, where that would break nothing."""
    if order.action != "move" or order.meeting is None or order.alone or not (there := option.moves[0].after):
        return []
    timetable, held = draft.timetable, find_meeting(draft, order.meeting)
    week = timetable.problem.week
    moving = {move.after for move in option.moves}
    in_the_way = {
        one: None for breach in option.effect.breaks for one in breach.meetings if one not in moving
    }
    offers = []
    together = [other for other in in_the_way if start_with(held, other.time, week) == there.time]
    for other in together[:SWAPS_OFFERED]:
        swap = swapped(timetable, held, other)
        if swap and not swap.effect.breaks and draft.pinned.isdisjoint(move.before for move in swap.moves):
            named = {"section": other.section, "other": timetable.meetings.index(other)}
            offers.append(describe_option(swap, timetable.problem) | named)
    return offers


@office_view
@require_POST
def why_not_here(request: OfficeRequest, term_id: int, draft_id: int) -> HttpResponse:
    return _answer(
        request, term_id, draft_id, lambda draft, order: _dialog("why_not", order, **why_not(draft, order))
    )


@office_view
@require_POST
def copy(request: OfficeRequest, term_id: int, draft_id: int) -> HttpResponse:
    draft = draft_for(request, term_id, draft_id)
    try:
        made = copy_up_to_date(draft)
    except InputError as error:
        messages.error(request, " ".join([_("No copy was made."), *map(str, error.faults[:5])]))
        return redirect(draft)
    sentence = _("This is a copy of “%(name)s”, checked against the term as it is now.")
    messages.success(request, sentence % {"name": draft.name})
    return redirect(made)
