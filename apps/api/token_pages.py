"""The office's page for making and revoking API tokens."""

from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods, require_POST

from apps.accounts.access import OfficeRequest, office_view, posted
from apps.accounts.site import site_of
from apps.api.models import Token
from apps.api.tokens import issue_token, list_tokens
from apps.submissions.repeats import keep_for_repeats


class TokenForm(forms.Form):
    name = Token._meta.get_field("name").formfield(help_text=_("What will use it, such as “Nightly import”."))


@office_view
@never_cache
@require_http_methods(["GET", "HEAD", "POST"])
def tokens(request: OfficeRequest) -> HttpResponse:
    form = TokenForm(posted(request))
    context: dict[str, Any] = {"form": form, "site": site_of(request)}
    if form.is_valid():
        name = form.cleaned_data["name"]
        secret = issue_token(request.department, request.user, name)
        context |= {"form": TokenForm(), "name": name, "secret": secret}
    response = render(request, "api/tokens.html", context | {"tokens": list_tokens(request.department)})
    return keep_for_repeats(response) if "secret" in context else response


@office_view
@require_POST
def revoke(request: OfficeRequest, token_id: int) -> HttpResponse:
    token = get_object_or_404(list_tokens(request.department), pk=token_id)
    token.delete()
    messages.success(request, gettext("“%(name)s” no longer works.") % {"name": token.name})
    return redirect("api:tokens")
