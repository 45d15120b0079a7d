"""Who may open an office page, and which records it may reach.

@office_view
def term(request: OfficeRequest, term_id: int) -> HttpResponse:
    term = get_owned_or_404(request.department, Term, pk=term_id)
"""

from collections.abc import Callable
from functools import wraps
from typing import Any, Concatenate, ParamSpec, TypeVar, cast

from django.core.exceptions import PermissionDenied
from django.db.models import Model, QuerySet
from django.http import HttpRequest, QueryDict
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404
from django_htmx.middleware import HtmxDetails

from apps.accounts.models import Department, Role, User

CHOSEN_DEPARTMENT = "department_id"

Arguments = ParamSpec("Arguments")
Record = TypeVar("Record", bound=Model)
Response = TypeVar("Response", bound=HttpResponseBase)


class OfficeRequest(HttpRequest):
    """A request that `office_view` has let through."""

    user: User
    department: Department
    other_departments: list[Department]
    htmx: HtmxDetails


def list_office_departments(user: User) -> QuerySet[Department]:
    return Department.objects.filter(memberships__user=user, memberships__role=Role.OFFICE)


def office_view(
    view: Callable[Concatenate[OfficeRequest, Arguments], Response],
) -> Callable[Concatenate[HttpRequest, Arguments], Response]:
    """Admits only a department's head office, and sets `request.department`."""

    @wraps(view)
    def admit(request: HttpRequest, /, *args: Arguments.args, **kwargs: Arguments.kwargs) -> Response:
        departments = list(list_office_departments(request.user)) if request.user.is_authenticated else []
        if not departments:
            raise PermissionDenied
        chosen = request.session.get(CHOSEN_DEPARTMENT)
        current = next((each for each in departments if each.pk == chosen), departments[0])
        admitted = cast(OfficeRequest, request)
        admitted.department = current
        admitted.other_departments = [each for each in departments if each != current]
        return view(admitted, *args, **kwargs)

    return admit


def get_owned_or_404(
    department: Department,
    records: type[Record] | QuerySet[Record],
    *,
    via: str = "department",
    **lookup: Any,
) -> Record:
    """Finds one of a department's records. Another department's looks exactly like one that does not exist.

    `via` is the path from the record to its department, such as "term__department".
    """
    return get_object_or_404(records, **{via: department}, **lookup)


def posted(request: HttpRequest) -> QueryDict | None:
    """What to bind a form to. Unlike `request.POST or None`, it binds an empty submission too."""
    return request.POST if request.method == "POST" else None
