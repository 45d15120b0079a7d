"""The page behind a personal link.

The link is the only credential, and no other site can know it. So these views need no CSRF token, and
work in a chat application's browser that keeps no cookies.
"""

from http import HTTPStatus

from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.csrf import csrf_exempt
from django.views.decorators.http import require_http_methods, require_POST

from apps.accounts.access import posted
from apps.availability.answer_page import AnswerPage
from apps.availability.links import find_link_holder
from apps.availability.panels import render_panels


@login_not_required
@csrf_exempt
@never_cache
@require_http_methods(["GET", "HEAD", "POST"])
def answer(request: HttpRequest, token: str) -> HttpResponse:
    lecturer = find_link_holder(token)
    if lecturer is None:
        return _dead_link(request)
    page = AnswerPage(request, lecturer, posted(request), own=True)
    if page.form.commit(lecturer):
        return redirect(f"{request.path}?saved")
    saved = "saved" in request.GET and not page.form.is_bound
    context = page.context(just_saved=saved)
    context |= {
        "form_first": page.form.is_bound or (context["last_day"] and not page.respondent.answered_at),
        "panels": render_panels(request, lecturer),
        "token": token,
        "saved": saved,
    }
    return render(request, "availability/form.html", context)


@login_not_required
@csrf_exempt
@never_cache
@require_POST
def review(request: HttpRequest, token: str) -> HttpResponse:
    lecturer = find_link_holder(token)
    if lecturer is None:
        return _dead_link(request)
    page = AnswerPage(request, lecturer, request.POST, own=True)
    return render(request, "availability/review.html", page.review())


def _dead_link(request: HttpRequest) -> HttpResponse:
    return render(request, "availability/dead_link.html", status=HTTPStatus.NOT_FOUND)
