"""Who may open an office page, and for which department.

@office_view
def term(request: OfficeRequest, term_id: int) -> HttpResponse:
    term = term_for(request, term_id)
"""

from collections.abc import Callable
from functools import wraps
from typing import Concatenate, ParamSpec, TypeVar, cast

from django.core.exceptions import PermissionDenied
from django.db.models import QuerySet
from django.http import HttpRequest, QueryDict
from django.http.response import HttpResponseBase
from django.utils.cache import add_never_cache_headers
from django_htmx.middleware import HtmxDetails

from apps.accounts.models import Department, Role, User

CHOSEN_DEPARTMENT = "department_id"

Arguments = ParamSpec("Arguments")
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
        admitted = cast(OfficeRequest, request)
        admitted.department, *admitted.other_departments = departments
        act_for(admitted, request.session.get(CHOSEN_DEPARTMENT))
        # Another tab may have switched departments since this form was opened.
        if (named := request.POST.get("acting_for")) and not act_for(admitted, named):
            raise PermissionDenied
        response = view(admitted, *args, **kwargs)
        if request.method != "POST" and not response.has_header("Cache-Control"):
            add_never_cache_headers(response)  # or Back would show the page as it was before an edit
        return response

    return admit


def act_for(request: OfficeRequest, department_id: object) -> bool:
    """Makes that department the request's, if it is one of the user's."""
    departments = sorted([request.department, *request.other_departments], key=str)
    chosen = next((each for each in departments if str(each.pk) == str(department_id)), None)
    if chosen:
        request.department = chosen
        request.other_departments = [each for each in departments if each != chosen]
    return chosen is not None


def posted(request: HttpRequest) -> QueryDict | None:
    """What to bind a form to. Unlike `request.POST or None`, it binds an empty submission too."""
    return request.POST if request.method == "POST" else None
