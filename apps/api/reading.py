"""Reading a request: its token, its body and the text in it."""

import math
import re
from collections.abc import Mapping
from typing import IO, Any

from django.utils.translation import gettext as _
from rest_framework.authentication import BaseAuthentication
from rest_framework.exceptions import AuthenticationFailed
from rest_framework.negotiation import DefaultContentNegotiation
from rest_framework.parsers import BaseParser
from rest_framework.request import Request

from apps.accounts.models import User
from apps.api.errors import Failure
from apps.api.models import Token
from apps.api.tokens import find_token
from scheduler.errors import InputError
from scheduler.formats.plain import parse_json
from scheduler.formats.text import LARGEST_FILE

DEEPEST = 20
_UNSTORABLE = re.compile("[\0\ud800-\udfff]")


class TokenAuthentication(BaseAuthentication):
    """A browser's session counts for nothing here, so no other site can act through one."""

    def authenticate(self, request: Request) -> tuple[User, Token]:
        scheme, _space, secret = request.META.get("HTTP_AUTHORIZATION", "").strip().partition(" ")
        if scheme.lower() != "bearer":
            raise AuthenticationFailed(_("Send a token in the header “Authorization: Bearer TOKEN”."))
        if (token := find_token(secret.strip())) is None:
            raise AuthenticationFailed(_("This token is unknown, or has been revoked."))
        return token.membership.user, token

    def authenticate_header(self, request: Request) -> str:
        return "Bearer"


class AnyAccept(DefaultContentNegotiation):
    """The address says what comes back. Calendar programs and browsers ask for all sorts of things."""

    def select_renderer(self, request: Request, renderers: Any, format_suffix: str | None = None) -> Any:
        return renderers[0], renderers[0].media_type


class JSONParser(BaseParser):
    media_type = "application/json"

    def parse(
        self, stream: IO[Any], media_type: str | None = None, parser_context: Mapping[str, Any] | None = None
    ) -> Any:
        content = stream.read(LARGEST_FILE + 1)
        if len(content) > LARGEST_FILE:
            raise Failure(413)
        data = parse_json(content)
        if not isinstance(data, dict):
            raise InputError.at("", _("The body must be an object in { }."))
        require_storable(data)
        return data


def require_storable(value: Any, path: tuple[str, ...] = ()) -> None:
    """JSON can spell a NUL and half of a surrogate pair, which databases refuse."""
    if len(path) > DEEPEST:
        raise InputError.at(path[0], _("This is nested too deeply."))
    if isinstance(value, str) and _UNSTORABLE.search(value):
        raise InputError.at(".".join(path), _("Text may not hold a NUL or half of a surrogate pair."))
    if isinstance(value, float) and not math.isfinite(value):
        raise InputError.at(".".join(path), _("A number must be finite."))
    if isinstance(value, dict):
        for key, inner in value.items():
            require_storable(key, path)
            require_storable(inner, (*path, key))
    elif isinstance(value, list):
        for position, inner in enumerate(value):
            require_storable(inner, (*path, str(position)))
