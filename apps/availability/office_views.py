"""The office's pages for running the round."""

from collections.abc import Callable
from datetime import timedelta
from typing import Any

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext, ngettext
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from apps.accounts.access import OfficeRequest, office_view, posted
from apps.accounts.mail import can_send_mail
from apps.accounts.site import is_local, site_of
from apps.availability import letters, links, rounds
from apps.availability.answer_page import AnswerPage
from apps.availability.forms import ReopenForm, RoundForm
from apps.availability.models import Respondent, Round, round_of, today_in
from apps.availability.overview import Standing, build_heat_map, list_standings, slot_key
from apps.availability.wishes import add_wish_rules, unread_wishes
from apps.catalog.access import term_for
from apps.catalog.models import Lecturer, Term
from apps.catalog.painter import ATTENDEE_BRUSHES
from apps.catalog.searching import matches
from apps.catalog.wording import week_of
from scheduler.errors import InputError

LECTURERS_ON_A_PAGE = 50
FAILURES_SHOWN = 10
USUAL_REOPENING = timedelta(days=3)
FILTERS: dict[str, Callable[[Standing], object]] = {
    "answered": lambda one: one.respondent.answered_at,
    "waiting": lambda one: not one.respondent.answered_at,
    "reasons": lambda one: one.answer.reason or one.respondent.own_reason,
    "short": lambda one: one.shortage,
}


@office_view
@never_cache
@require_safe
def show_round(request: OfficeRequest, term_id: int) -> HttpResponse:
    term = term_for(request, term_id)
    round_, week = round_of(term), week_of(term)
    everyone = list_standings(term, week)
    brushes = [brush for brush in ATTENDEE_BRUSHES.each if brush.tone != "blank"]
    brush = next((one for one in brushes if one.name == request.GET.get("mark")), brushes[0])
    slot = next((one for one in week.slots if slot_key(one) == request.GET.get("at")), None)
    show = request.GET.get("show", "") if request.GET.get("show") in FILTERS else ""
    search = request.GET.get("q", "").strip()
    shown = [
        one
        for one in everyone
        if matches(search, one.lecturer.name)
        and (not show or FILTERS[show](one))
        and (slot is None or slot in one.answer.marks[brush.name])
    ]
    page = Paginator(shown, LECTURERS_ON_A_PAGE).get_page(request.GET.get("page"))
    context = {
        "term": term,
        "round": round_,
        "week": week,
        "unread": unread_wishes(term),
        "everyone": everyone,
        "groups": {name: [one for one in everyone if belongs(one)] for name, belongs in FILTERS.items()},
        "show": show,
        "search": search,
        "page": page,
        "rows": [(one, _address(request, round_, one.respondent)) for one in page],
        "brushes": brushes,
        "brush": brush,
        "when": week.when(slot) if slot else "",
        "in_minutes": any(standing.teaching.in_minutes for standing in everyone),
        "heat_map": build_heat_map(everyone, week, brush.name),
        **_delivery(request),
    }
    if round_:
        context |= {
            "unmailed": sum(letters.needs_link(round_, one.respondent) for one in everyone),
            "remindable": sum(letters.needs_reminder(round_, one.respondent) for one in everyone),
            "without_email": sum(not one.lecturer.email for one in everyone),
        }
    else:
        context["form"] = RoundForm(None, term=term)
    return render(request, "availability/round.html", context)


@office_view
@require_http_methods(["GET", "HEAD", "POST"])
def edit_round(request: OfficeRequest, term_id: int) -> HttpResponse:
    term = term_for(request, term_id)
    form = RoundForm(posted(request), term=term)
    if form.commit(request.user):
        was_open = form.stored and form.stored.is_open
        messages.success(
            request, gettext("The round was changed.") if was_open else gettext("The round is open.")
        )
        return redirect("availability:round", term.pk)
    return render(request, "availability/edit_round.html", {"term": term, "form": form, "round": form.stored})


@office_view
@require_POST
def close_round(request: OfficeRequest, term_id: int) -> HttpResponse:
    rounds.close_round(_round_for(term_for(request, term_id)).term, request.user)
    messages.success(request, gettext("The round is closed. You can reopen it at any time."))
    return redirect("availability:round", term_id)


@office_view
@require_POST
def heed_wishes(request: OfficeRequest, term_id: int) -> HttpResponse:
    try:
        add_wish_rules(term_for(request, term_id), request.user)
    except InputError as error:
        messages.error(request, str(error))
    else:
        messages.success(
            request, gettext("The lecturers’ wishes now count. You can weigh them among the term’s rules.")
        )
    return redirect("availability:round", term_id)


@office_view
@require_POST
def mail_links(request: OfficeRequest, term_id: int) -> HttpResponse:
    round_ = _round_for(term_for(request, term_id))
    _report(request, letters.mail_links(round_, request.user, site_of(request)))
    return redirect("availability:round", term_id)


@office_view
@require_POST
def mail_reminders(request: OfficeRequest, term_id: int) -> HttpResponse:
    round_ = _round_for(term_for(request, term_id))
    _report(request, letters.mail_reminders(round_, request.user, site_of(request)))
    return redirect("availability:round", term_id)


@office_view
@never_cache
@require_http_methods(["GET", "HEAD", "POST"])
def answer_on_behalf(request: OfficeRequest, term_id: int, lecturer_id: int) -> HttpResponse:
    lecturer = _lecturer_for(request, term_id, lecturer_id)
    page = AnswerPage(request, lecturer, posted(request))
    if page.form.commit(request.user):
        messages.success(request, gettext("The answer of %(name)s was saved.") % {"name": lecturer})
        return redirect("availability:round", term_id)
    return _render_lecturer(
        request, page, ReopenForm(initial={"until": today_in(page.term) + USUAL_REOPENING})
    )


@office_view
@require_POST
def review_on_behalf(request: OfficeRequest, term_id: int, lecturer_id: int) -> HttpResponse:
    page = AnswerPage(request, _lecturer_for(request, term_id, lecturer_id), request.POST)
    return render(request, "availability/review.html", page.review() | {"on_behalf": True})


@office_view
@never_cache
@require_POST
def reopen_form(request: OfficeRequest, term_id: int, lecturer_id: int) -> HttpResponse:
    lecturer = _lecturer_for(request, term_id, lecturer_id)
    _round_for(lecturer.term)
    form = ReopenForm(request.POST)
    if not form.commit(lecturer, request.user):
        return _render_lecturer(request, AnswerPage(request, lecturer, None), form)
    messages.success(request, gettext("%(name)s can answer again, with the same link.") % {"name": lecturer})
    return redirect("availability:lecturer", term_id, lecturer_id)


@office_view
@require_POST
def mail_link(request: OfficeRequest, term_id: int, lecturer_id: int) -> HttpResponse:
    lecturer = _lecturer_for(request, term_id, lecturer_id)
    _report(request, letters.mail_link(_round_for(lecturer.term), lecturer, request.user, site_of(request)))
    return redirect("availability:lecturer", term_id, lecturer_id)


@office_view
@require_POST
def revoke_link(request: OfficeRequest, term_id: int, lecturer_id: int) -> HttpResponse:
    links.revoke_link(_lecturer_for(request, term_id, lecturer_id), request.user)
    messages.success(request, gettext("The link no longer works. The answer is kept."))
    return redirect("availability:lecturer", term_id, lecturer_id)


@office_view
@require_POST
def renew_link(request: OfficeRequest, term_id: int, lecturer_id: int) -> HttpResponse:
    links.renew_link(_lecturer_for(request, term_id, lecturer_id), request.user)
    messages.success(request, gettext("Here is a new link to send. Earlier ones do not work."))
    return redirect("availability:lecturer", term_id, lecturer_id)


def _lecturer_for(request: OfficeRequest, term_id: int, lecturer_id: int) -> Lecturer:
    return get_object_or_404(
        term_for(request, term_id).lecturers.select_related("respondent"), pk=lecturer_id
    )


def _round_for(term: Term) -> Round:
    if (round_ := round_of(term)) is None:
        raise Http404
    return round_


def _address(request: OfficeRequest, round_: Round | None, respondent: Respondent) -> str:
    path = round_ and links.link_path(round_, respondent)
    return f"{site_of(request)}{path}" if path else ""


def _delivery(request: OfficeRequest) -> dict[str, Any]:
    return {"can_mail": can_send_mail(), "local_only": is_local(request)}


def _render_lecturer(request: OfficeRequest, page: AnswerPage, reopening: ReopenForm) -> HttpResponse:
    context = {
        "on_behalf": True,
        "address": _address(request, page.round, page.respondent),
        "reopening": reopening,
        **_delivery(request),
    }
    return render(request, "availability/lecturer.html", page.context() | context)


def _report(request: OfficeRequest, mailing: letters.Mailing) -> None:
    if mailing.sent:
        sent = ngettext("%(count)d email was sent.", "%(count)d emails were sent.", mailing.sent)
        messages.success(request, sent % {"count": mailing.sent})
    if mailing.failures:
        # The last one may be what ended the mailing.
        shown, others = mailing.failures[-FAILURES_SHOWN:], len(mailing.failures) - FAILURES_SHOWN
        if others > 0:
            more = ngettext("%(count)d other email failed.", "%(count)d other emails failed.", others)
            shown.append(more % {"count": others})
        messages.error(request, " ".join(shown))
    if mailing.left:
        left = ngettext(
            "%(count)d email has not gone yet. Send again, or copy the link: nobody gets it twice.",
            "%(count)d emails have not gone yet. Send again, or copy the links: nobody gets one twice.",
            mailing.left,
        )
        messages.warning(request, left % {"count": mailing.left})
    if mailing == letters.Mailing():
        messages.info(request, gettext("There was nobody to write to."))
