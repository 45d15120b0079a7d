import unicodedata
from typing import Any

from django import forms
from django.contrib.auth.forms import AuthenticationForm
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _


class SignInForm(AuthenticationForm):
    username = forms.EmailField(
        label=_("Email address"),
        widget=forms.EmailInput(attrs={"autofocus": True, "autocomplete": "username"}),
    )

    error_messages = {
        **AuthenticationForm.error_messages,
        "invalid_login": _("That email address and password do not match. Check both and try again."),
    }


def read_attempted_email(request: HttpRequest, credentials: dict[str, Any] | None) -> str:
    """The name that failed sign-ins count against: every spelling of one address shares a count."""
    credentials = credentials or {}
    email = credentials.get("username") or credentials.get("email") or request.POST.get("username", "")
    return unicodedata.normalize("NFKC", email).strip().casefold()
