"""The office's pages for publishing."""

from collections import Counter
from collections.abc import Callable
from typing import Any

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.http import content_disposition_header
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from apps.accounts.access import OfficeRequest, office_view
from apps.accounts.mail import can_send_mail
from apps.accounts.site import is_local, site_of
from apps.catalog.access import term_for
from apps.catalog.models import Term
from apps.planning.access import draft_for
from apps.planning.changes import Kind
from apps.planning.grids.views import By
from apps.planning.revising.views import answer_repair
from apps.publishing.changes import Change
from apps.publishing.documents import TooManyDocuments, get_file
from apps.publishing.exports import export_warnings
from apps.publishing.exports.typesetting import NotTypeset
from apps.publishing.forms import ReleaseForm
from apps.publishing.models import Publication, Release
from apps.publishing.notices import (
    drop_notices,
    mark_told,
    mark_untold,
    reopen_interrupted,
    send_notices,
    sendable,
    untold,
    write_letters,
)
from apps.publishing.previews import Preview, Refused, preview_draft, preview_restoring
from apps.publishing.releases import Published, publish, restore, withdraw
from apps.publishing.repairs import source_of_release
from apps.publishing.views.students import answer_without_file
from scheduler.errors import InputError

RELEASES_ON_A_PAGE = 50
NOTICES_ON_A_PAGE = 50
RARE_KINDS = (Kind.NEW_GROUPS, Kind.UNPLACED)  # left out of a tally that has none
form_page = require_http_methods(["GET", "HEAD", "POST"])


@office_view
@require_safe
def list_releases(request: OfficeRequest, term_id: int) -> HttpResponse:
    term = term_for(request, term_id)
    releases = term.releases.light().select_related("published_by")
    draft = term.drafts.only("name", "term", "term_revision", "created_at", "edited_at").first()
    context: dict[str, Any] = _context(request, term) | {
        "page": Paginator(releases, RELEASES_ON_A_PAGE).get_page(request.GET.get("page")),
        "draft": draft,
    }
    if draft and not draft.out_of_date:
        since = draft.releases.filter(published_at__gte=draft.edited_at or draft.created_at)
        context["draft_is_out"] = since.filter(pk=context["current_id"]).exists()
    return render(request, "publishing/releases.html", context)


@office_view
@never_cache
@form_page
def publish_draft(request: OfficeRequest, term_id: int, draft_id: int) -> HttpResponse:
    draft = draft_for(request, term_id, draft_id)
    return _confirm(
        request,
        {"term": draft.term, "draft": draft},
        lambda: preview_draft(draft),
        lambda answers: publish(draft, request.user, **answers),
    )


@office_view
@never_cache
@form_page
def restore_release(request: OfficeRequest, term_id: int, number: int) -> HttpResponse:
    release = _release_for(request, term_id, number)
    return _confirm(
        request,
        {"term": release.term, "restored": release},
        lambda: preview_restoring(release),
        lambda answers: restore(release, request.user, **answers),
    )


@office_view
@require_POST
def repair_release(request: OfficeRequest, term_id: int, number: int) -> HttpResponse:
    release = _release_for(request, term_id, number)
    return answer_repair(request, source_of_release(release), release.get_absolute_url())


def _confirm(
    request: OfficeRequest,
    context: dict[str, Any],
    look: Callable[[], Preview],
    act: Callable[[dict[str, Any]], Published],
) -> HttpResponse:
    """Shows what would change, and does it when the office agrees to just that."""
    try:
        preview = look()
    except Refused as refusal:
        return render(request, "publishing/refused.html", context | {"reasons": refusal.reasons})
    unplaced = len(preview.unplaced) if "draft" in context else 0
    answers = request.POST.copy() if request.method == "POST" else None
    form = ReleaseForm(answers, unplaced=unplaced, initial={"seen": preview.fingerprint})
    if answers is not None and form.is_valid():
        try:
            release, created = act(form.cleaned_data)
        except Refused as refusal:
            form.add_error(None, str(refusal))
            answers["seen"] = preview.fingerprint  # this page shows it
        else:
            done = _("%(release)s is published.") if created else _("This timetable is already %(release)s.")
            messages.success(request, done % {"release": release})
            return redirect(release)
    context |= {
        "preview": preview,
        "form": form,
        "tally": _tally(preview.changes),
        "warnings": export_warnings(preview.snapshot.timetable),
    }
    return render(request, "publishing/preview.html", context)


@office_view
@require_safe
def show_release(request: OfficeRequest, term_id: int, number: int) -> HttpResponse:
    release = _release_for(request, term_id, number)
    context = _context(request, release.term) | {
        "release": release,
        "tally": _tally(release.listed_changes),
        "warnings": export_warnings(release.timetable),
        "boards": [by for by in release.snapshot.views if by is not By.COURSE],
        "notices": release.notices.count(),
        "untold": untold(release).count(),
    }
    return render(request, "publishing/release.html", context)


@office_view
@require_safe
def download(request: OfficeRequest, term_id: int, number: int, format: str) -> HttpResponse:
    try:
        file = get_file(_release_for(request, term_id, number), format, pages=request.GET.get("pages", ""))
    except InputError:
        raise Http404 from None
    except (TooManyDocuments, NotTypeset) as error:
        return answer_without_file(error)
    headers = {"Content-Disposition": content_disposition_header(True, file.filename) or ""}
    return HttpResponse(file.content, file.content_type, headers=headers)


@office_view
@form_page
def withdraw_term(request: OfficeRequest, term_id: int) -> HttpResponse:
    term = term_for(request, term_id)
    if request.method != "POST":
        return render(request, "publishing/withdraw.html", {"term": term})
    if withdraw(term, request.user):
        messages.success(request, _("The timetable is withdrawn."))
    return redirect("publishing:releases", term.pk)


@office_view
@never_cache
@form_page
def notices(request: OfficeRequest, term_id: int, number: int) -> HttpResponse:
    release = _release_for(request, term_id, number)
    if request.method == "POST":
        chosen = [
            notice.pk
            for notice in release.notices.only("release")
            if str(notice.pk) == request.POST.get("notice")
        ]
        match request.POST.get("action"):
            case "told":
                mark_told(release, chosen)
            case "untold":
                mark_untold(release, chosen)
            case "all-told":
                mark_told(release)
            case "send":
                _send(request, release)
            case "drop":
                drop_notices(release)
            case "reopen":
                reopen_interrupted(release)
        return redirect(request.get_full_path())
    every = list(release.notices.select_related("lecturer__respondent"))
    page = Paginator(every, NOTICES_ON_A_PAGE).get_page(request.GET.get("page"))
    found = list(page)
    context = _context(request, release.term) | {
        "release": release,
        "page": page,
        "opened": next((notice for notice in found if notice.untold), None),
        "rows": list(zip(found, write_letters(release, found, site_of(request)), strict=True)),
        "untold": untold(release).count(),
        "sendable": sendable(release).count(),
        "without_address": untold(release).filter(lecturer__email="").count(),
        "interrupted": any(notice.interrupted for notice in every),
        "can_send": can_send_mail(),
    }
    return render(request, "publishing/notices.html", context)


def _send(request: OfficeRequest, release: Release) -> None:
    try:
        sent = send_notices(release, site_of(request), reply_to=request.user.email)
    except Refused as refusal:
        messages.error(request, str(refusal))
        return
    if sent.count or not sent.left:
        done = ngettext("%(count)d notice was sent.", "%(count)d notices were sent.", sent.count)
        messages.success(request, done % {"count": sent.count})
    if sent.left:
        left = ngettext(
            "%(count)d notice is still to be sent. Sending again goes only to that lecturer.",
            "%(count)d notices are still to be sent. Sending again goes only to those lecturers.",
            sent.left,
        )
        messages.warning(request, " ".join([*sent.failures[-3:], left % {"count": sent.left}]))


def _release_for(request: OfficeRequest, term_id: int, number: int) -> Release:
    return get_object_or_404(term_for(request, term_id).releases, number=number)


def _context(request: OfficeRequest, term: Term) -> dict[str, Any]:
    publication = Publication.objects.filter(term=term).first()
    address = site_of(request) + publication.get_absolute_url() if publication else ""
    current_id = publication and publication.release_id
    return {"term": term, "current_id": current_id, "address": address, "local_only": is_local(request)}


def _tally(changes: list[Change]) -> list[tuple[Kind, int]]:
    counts = Counter(kind for change in changes for kind in change.kinds)
    return [(kind, counts[kind]) for kind in Kind if counts[kind] or kind not in RARE_KINDS]
