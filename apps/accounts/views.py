"""Signing in and out, and the pages of one's own account."""

from contextlib import suppress

from django.contrib import messages
from django.contrib.auth import update_session_auth_hash
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.views import LoginView, LogoutView
from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext
from django.views.decorators.cache import never_cache
from django.views.decorators.debug import sensitive_post_parameters
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from apps.accounts.access import (
    CHOSEN_DEPARTMENT,
    OfficeRequest,
    list_office_departments,
    office_view,
    posted,
)
from apps.accounts.colleagues import change_email
from apps.accounts.departments import awaits_first_account
from apps.accounts.forms import AccountForm, ChangeEmailForm, ChangePasswordForm, SignInForm, fold_email
from apps.accounts.letters import write_address_notice
from apps.accounts.link_views import admit, refuse_link
from apps.accounts.links import find_link_holder
from apps.accounts.mail import MailFailure, can_send_mail, send_letter
from apps.accounts.passwords import change_password, count_api_tokens

sign_in = require_http_methods(["GET", "HEAD", "POST"])(
    LoginView.as_view(
        form_class=SignInForm,
        template_name="accounts/sign_in.html",
        redirect_authenticated_user=True,
        extra_context={"awaits_first_account": awaits_first_account},
    )
)
sign_out = login_not_required(require_POST(LogoutView.as_view()))


@login_not_required
@require_safe
@never_cache
def open_link(request: HttpRequest, token: str) -> HttpResponse:
    user = find_link_holder(token)
    if user is None:
        return refuse_link(request)
    return admit(request, user)


@require_POST
@office_view
def switch_department(request: OfficeRequest, slug: str) -> HttpResponse:
    department = get_object_or_404(list_office_departments(request.user), slug=slug)
    request.session[CHOSEN_DEPARTMENT] = department.pk
    return redirect("home")


@office_view
@require_http_methods(["GET", "HEAD", "POST"])
def edit_account(request: OfficeRequest) -> HttpResponse:
    form = AccountForm(posted(request), initial={"name": request.user.name})
    if form.is_valid():
        request.user.name = form.cleaned_data["name"]
        request.user.save(update_fields=["name"])
        messages.success(request, gettext("Your name was saved."))
        return redirect("accounts:account")
    return render(request, "accounts/account.html", {"form": form})


@sensitive_post_parameters()
@office_view
@require_http_methods(["GET", "HEAD", "POST"])
def edit_password(request: OfficeRequest) -> HttpResponse:
    data = posted(request)
    form = ChangePasswordForm(data, request=request, user=request.user)
    if form.is_valid():
        change_password(request.user, form.cleaned_data["password"])
        update_session_auth_hash(request, request.user)
        messages.success(request, gettext("Your password was changed, and other devices are signed out."))
        return redirect("accounts:account")
    context = {"form": form, "tokens": count_api_tokens(request.user)}
    return render(request, "accounts/change_password.html", context)


@sensitive_post_parameters()
@office_view
@require_http_methods(["GET", "HEAD", "POST"])
def edit_email(request: OfficeRequest) -> HttpResponse:
    user, old_email = request.user, request.user.email
    form = ChangeEmailForm(posted(request), request=request, user=user)
    if form.is_valid():
        try:
            change_email(user, form.cleaned_data["email"])
        except ValidationError as error:
            form.add_error("email", error)
        else:
            if can_send_mail() and fold_email(old_email) != fold_email(user.email):
                with suppress(MailFailure):  # often the old address is changed because it is dead
                    send_letter(write_address_notice(user, old_email))
            messages.success(request, gettext("From now on, sign in as %(email)s.") % {"email": user.email})
            return redirect("accounts:account")
    return render(request, "accounts/change_email.html", {"form": form})
