"""Every failure under /api/ as one shape: {"code", "message", "faults": [{"place", "cause"}]}."""

from collections.abc import Callable, Iterable, Iterator
from http import HTTPStatus
from typing import Any

from django.core import exceptions as django
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.utils.translation import gettext as _
from rest_framework import exceptions
from rest_framework.response import Response

from apps.catalog.changes import StaleEdit
from apps.catalog.teaching import sections
from apps.importing.imports import TermChanged
from apps.planning.explanations.fixing import OutdatedFix
from apps.planning.overlaps.intending import ClashGone
from apps.planning.runs import Busy
from apps.publishing.documents import TooManyDocuments
from apps.publishing.exports.typesetting import NotTypeset
from apps.publishing.previews import Refused
from apps.publishing.releases import StalePreview, UnplacedSections
from scheduler.errors import Fault, InputError
from scheduler.formats.text import LARGEST_FILE

PREFIX = "/api/"
DISK_FULL_HEADER = "Jadwal-Disk-Full"
CODES = {
    400: "invalid",
    401: "not_authenticated",
    404: "not_found",
    405: "method_not_allowed",
    413: "too_large",
    415: "unsupported_media_type",
    429: "throttled",
    500: "server_error",
    503: "unavailable",
}


class Failure(Exception):
    def __init__(self, status: int, message: str = "", faults: Iterable[Fault] = (), code: str = "") -> None:
        super().__init__(message)
        self.status, self.faults = status, list(faults)
        self.code = code or CODES.get(status, "error")
        self.message = message or _usual_message(status)

    @property
    def body(self) -> dict[str, Any]:
        faults = [{"place": _sendable(one.place), "cause": _sendable(one.cause)} for one in self.faults]
        return {"code": self.code, "message": _sendable(self.message), "faults": faults}


def conflict(code: str, message: str, faults: Iterable[Fault] = ()) -> Failure:
    return Failure(HTTPStatus.CONFLICT, message, faults, code)


def _usual_message(status: int) -> str:
    messages = {
        400: _("The request cannot be used, and nothing was changed."),
        404: _("There is nothing at this address."),
        413: _("A request may hold at most %(size)d MB.") % {"size": LARGEST_FILE >> 20},
        500: _("Jadwal made a mistake, which the server’s log describes."),
        503: _("Jadwal cannot use its database. Try again in a minute."),
    }
    return messages.get(status) or HTTPStatus(status).phrase


def _sendable(text: str) -> str:
    """A fault may quote the very character that is wrong."""
    return str(text).encode(errors="backslashreplace").decode()


def _faults(detail: Any, path: tuple[str, ...] = ()) -> Iterator[Fault]:
    if isinstance(detail, dict):
        for key, inner in detail.items():
            general = key in ("non_field_errors", django.NON_FIELD_ERRORS, "")
            yield from _faults(inner, path if general else (*path, str(key)))
    elif isinstance(detail, list):
        for inner in detail:
            yield from _faults(inner, path)
    else:
        yield Fault(".".join(path), str(detail))


def failure_of(error: Exception) -> Failure | None:
    """None for a mistake of our own."""
    match error:
        case Failure():
            return error
        case Busy():
            return conflict("busy", str(error))
        case OutdatedFix() | ClashGone():
            return conflict("stale", str(error))
        case InputError():
            return Failure(400, faults=error.faults)
        case sections.Refused():
            return Failure(400, faults=(Fault(one.column, one.cause) for one in error.refusals))
        case django.ValidationError():
            return Failure(400, faults=_faults(getattr(error, "message_dict", None) or error.messages))
        case exceptions.ValidationError() | exceptions.ParseError():
            return Failure(400, faults=_faults(error.detail))
        case StaleEdit():
            return conflict("stale", str(error))
        case StalePreview() | TermChanged():
            return conflict("stale", str(error) or _("The term changed meanwhile. Try again."))
        case UnplacedSections():
            return conflict("unplaced_sections", str(error), [Fault("allow_unplaced", str(error))])
        case Refused():
            return conflict("refused", _("Nothing was done."), (Fault("", one) for one in error.reasons))
        case TooManyDocuments():
            return Failure(429, str(error))
        case NotTypeset():
            return Failure(503, str(error))
        case Http404():
            return Failure(404)
        case django.RequestDataTooBig():
            return Failure(413, _("A form’s fields are too large. Send the table as a file."))
        case django.TooManyFieldsSent() | django.TooManyFilesSent():
            return Failure(400, _("The request has too many fields."))
        case exceptions.APIException():
            return Failure(error.status_code, str(error.detail))
    return None


def handle_exception(error: Exception, context: dict[str, Any]) -> Response | None:
    if (failure := failure_of(error)) is None:
        return None
    headers = {"WWW-Authenticate": "Bearer"} if failure.status == HTTPStatus.UNAUTHORIZED else {}
    if wait := getattr(error, "wait", None):
        headers["Retry-After"] = str(wait)
    return Response(failure.body, failure.status, headers=headers)


class ErrorShapeMiddleware:
    """Covers what never reaches a view of the API, such as an unknown address, and a crash inside one."""

    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        response = self.get_response(request)
        if not request.path_info.startswith(PREFIX):
            return response
        if response.status_code == HTTPStatus.MOVED_PERMANENTLY:
            # The closing slash was missing. After a 301, a client would turn its POST into a GET.
            response.status_code = HTTPStatus.PERMANENT_REDIRECT
        elif response.status_code >= HTTPStatus.BAD_REQUEST and not isinstance(response, Response):
            full = DISK_FULL_HEADER in response
            message = _("The server’s disk is full, so this was not saved.") if full else ""
            response.content = JsonResponse(Failure(response.status_code, message).body).content
            response["Content-Type"], response["Content-Length"] = "application/json", len(response.content)
        return response
