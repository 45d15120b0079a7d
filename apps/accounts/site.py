"""The address at which others will reach this installation, as far as a request shows it."""

from django.http import HttpRequest
from django.http.request import split_domain_port


def site_of(request: HttpRequest) -> str:
    return f"{request.scheme}://{request.get_host()}"


def is_local(request: HttpRequest) -> bool:
    """Whether a link made now would open on this computer only."""
    return split_domain_port(request.get_host())[0] in ("localhost", "127.0.0.1", "[::1]")
