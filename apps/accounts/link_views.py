"""Pages that a link for one use opens. Only sending the form uses the link up, so a mail scanner cannot."""

from collections.abc import Callable
from functools import wraps
from http import HTTPStatus

from django.contrib import messages
from django.contrib.auth import login
from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext
from django.views.decorators.cache import never_cache
from django.views.decorators.debug import sensitive_post_parameters
from django.views.decorators.http import require_http_methods

from apps.accounts import colleagues, departments, passwords
from apps.accounts.access import CHOSEN_DEPARTMENT, posted
from apps.accounts.forms import EmailForm, FirstStartForm, NewAccountForm, NewPasswordForm
from apps.accounts.links import LinkUsed
from apps.accounts.mail import can_send_mail
from apps.accounts.models import Department, User
from apps.accounts.site import site_of


def refuse_link(request: HttpRequest) -> HttpResponse:
    return render(request, "accounts/link_expired.html", status=HTTPStatus.NOT_FOUND)


def admit(request: HttpRequest, user: User, department: Department | None = None) -> HttpResponse:
    login(request, user, backend="django.contrib.auth.backends.ModelBackend")
    if department:
        request.session[CHOSEN_DEPARTMENT] = department.pk
    return redirect("home")


def link_view(view: Callable[[HttpRequest, str], HttpResponse]) -> Callable[..., HttpResponse]:
    @login_not_required
    @sensitive_post_parameters()
    @never_cache
    @require_http_methods(["GET", "HEAD", "POST"])
    @wraps(view)
    def guarded(request: HttpRequest, token: str) -> HttpResponse:
        try:
            return view(request, token)
        except LinkUsed:
            return refuse_link(request)

    return guarded


@link_view
def start(request: HttpRequest, token: str) -> HttpResponse:
    if not departments.first_start_link_works(token):
        return refuse_link(request)
    form = FirstStartForm(posted(request))
    if form.is_valid():
        given = {name: form.cleaned_data[name] for name in ("department", "name", "email", "password")}
        return admit(request, departments.complete_first_start(token, **given))
    return render(request, "accounts/first_start.html", {"form": form})


@link_view
def accept_invitation(request: HttpRequest, token: str) -> HttpResponse:
    if (invitation := colleagues.find_invitation(token)) is None:
        return refuse_link(request)
    account, form = colleagues.find_account(invitation.email), None
    if account is None:
        data = posted(request)
        form = NewAccountForm(data, user=User(email=invitation.email))
        if form.is_valid():
            name, password = form.cleaned_data["name"], form.cleaned_data["password"]
            user = colleagues.join_with_new_account(invitation, name, password)
            return admit(request, user, invitation.department)
    elif request.method == "POST" and request.user == account:
        colleagues.join(invitation, account)
        return admit(request, account, invitation.department)
    context = {"invitation": invitation, "account": account, "form": form}
    return render(request, "accounts/invitation.html", context)


@link_view
def use_password_link(request: HttpRequest, token: str) -> HttpResponse:
    if (link := passwords.find_password_link(token)) is None:
        return refuse_link(request)
    form = NewPasswordForm(posted(request), user=link.user)
    if form.is_valid():
        passwords.reset_password(link, form.cleaned_data["password"])
        messages.success(request, gettext("Your new password is set."))
        return admit(request, link.user)
    return render(request, "accounts/reset_password.html", {"form": form, "email": link.user.email})


@login_not_required
@require_http_methods(["GET", "HEAD", "POST"])
def ask_for_password_link(request: HttpRequest) -> HttpResponse:
    form = EmailForm(posted(request))
    if can_send_mail() and form.is_valid():
        passwords.mail_password_link(form.cleaned_data["email"], site_of(request))
        sentence = gettext("If %(email)s has an account, a link is on its way. It works for a day.")
        messages.success(request, sentence % form.cleaned_data)
        return redirect("accounts:forgotten-password")
    return render(request, "accounts/forgotten_password.html", {"form": form, "can_mail": can_send_mail()})
