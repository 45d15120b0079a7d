import sys
from http import HTTPStatus
from typing import Any

from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.views import redirect_to_login
from django.db import InterfaceError, OperationalError
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import redirect
from django.template.loader import render_to_string
from django.views import defaults
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from apps.api.errors import DISK_FULL_HEADER
from apps.config import health
from apps.publishing.models import Release

broker_watch = health.BrokerWatch()


@login_not_required
@require_safe
def home(request: HttpRequest) -> HttpResponse:
    if request.user.is_authenticated:
        return redirect("catalog:terms")
    if Release.objects.public().exists():
        return redirect("timetables:index")
    return redirect_to_login(request.get_full_path())


@login_not_required
@require_safe
@never_cache
def healthz(request: HttpRequest) -> HttpResponse:
    return HttpResponse("ok\n", content_type="text/plain")


@login_not_required
@require_safe
@never_cache
def readyz(request: HttpRequest) -> HttpResponse:
    services = health.check_services()
    ready = set(services.values()) == {"ok"}
    return JsonResponse(services, status=HTTPStatus.OK if ready else HTTPStatus.SERVICE_UNAVAILABLE)


PROBES = {"/healthz": healthz, "/readyz": readyz}


def server_error(request: HttpRequest) -> HttpResponse:
    full = health.note_full_disk(sys.exception())
    if not (full or isinstance(sys.exception(), OperationalError | InterfaceError)):
        return defaults.server_error(request)
    page = render_to_string("disk_full.html" if full else "503.html")  # the request's user is in the database
    headers = {"Retry-After": "30"} | ({DISK_FULL_HEADER: "true"} if full else {})
    return HttpResponse(page, status=HTTPStatus.SERVICE_UNAVAILABLE, headers=headers)


def outage(request: HttpRequest) -> dict[str, Any]:
    """A context processor. Only a whole page of the office's calls the function."""

    def find_missing_service() -> str:
        if health.database_is_full():
            return "room"
        if broker_watch.is_missing():
            return "broker"
        if not (lacking := list(health.live_workers().values_list("lacks_search", flat=True))):
            return "workers"
        return "search" if any(lacking) else ""

    return {"missing_service": find_missing_service}
