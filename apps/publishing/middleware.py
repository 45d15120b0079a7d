from collections.abc import Callable
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.utils.deprecation import MiddlewareMixin


class PublicPagesMiddleware(MiddlewareMixin):
    """Answers the students' pages before Django's sign-in check, which would load the reader's session."""

    def process_view(
        self, request: HttpRequest, view: Callable[..., HttpResponse], args: Any, kwargs: Any
    ) -> HttpResponse | None:
        match = request.resolver_match
        public = match and match.app_name == "timetables" and not getattr(view, "login_required", True)
        return view(request, *args, **kwargs) if public else None
