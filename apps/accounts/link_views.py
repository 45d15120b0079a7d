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
from apps.accounts.mail import MailFailure, can_send_mail
from apps.accounts.models import Department, User
from apps.accounts.rates import seconds_to_wait
from apps.accounts.site import manage_command, site_of

PASSWORD_MAILS_A_MINUTE = 10  # from one address. Each one opens a connection to the mail server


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
    context = {"form": form, "email": link.user.email, "tokens": passwords.count_api_tokens(link.user)}
    return render(request, "accounts/reset_password.html", context)


@login_not_required
@require_http_methods(["GET", "HEAD", "POST"])
def ask_for_password_link(request: HttpRequest) -> HttpResponse:
    form = EmailForm(posted(request))
    if can_send_mail() and form.is_valid():
        if not (failure := _mail_password_link(request, form.cleaned_data["email"])):
            sentence = gettext(
                "If %(email)s has an account, a link is on its way. It works for a day. "
                "If none comes, ask again in five minutes."
            )
            messages.success(request, sentence % form.cleaned_data)
            return redirect("accounts:forgotten-password")
        form.add_error(None, failure)
    command = manage_command(request, "password_link", "EMAIL")
    context = {"form": form, "can_mail": can_send_mail(), "command": command}
    return render(request, "accounts/forgotten_password.html", context)


def _mail_password_link(request: HttpRequest, email: str) -> str:
    """Returns why not, if no mail can go at all."""
    if seconds_to_wait(f"password:{request.META.get('REMOTE_ADDR')}", PASSWORD_MAILS_A_MINUTE):
        return gettext("Too many links were asked for from your network. Try again in a minute.")
    try:
        passwords.mail_password_link(email, site_of(request))
    except MailFailure:  # its own words name the server and the settings, which are not for strangers
        return gettext(
            "No link was sent, because Jadwal cannot send mail just now. The server’s log says why."
        )
    return ""
