import unicodedata
from typing import Any

from django import forms
from django.conf import settings
from django.contrib.auth import authenticate
from django.contrib.auth.forms import AuthenticationForm
from django.contrib.auth.password_validation import validate_password
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from apps.accounts.models import User
from apps.submissions.merging import MergingForm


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
    return fold_email(email)


def fold_email(email: str) -> str:
    return unicodedata.normalize("NFKC", email).strip().casefold()


class NameField(forms.CharField):
    def __init__(self, **options: Any) -> None:
        super().__init__(max_length=200, **options)

    def to_python(self, value: Any) -> str:
        return " ".join((super().to_python(value) or "").split())


def _password_field(label: Any, autocomplete: str, **options: Any) -> forms.CharField:
    widget = forms.PasswordInput(attrs={"autocomplete": autocomplete})
    return forms.CharField(label=label, strip=False, widget=widget, **options)


class NameForm(forms.Form):
    name = NameField(label=_("Your name"), widget=forms.TextInput(attrs={"autocomplete": "name"}))


class AccountForm(MergingForm, NameForm):
    pass


class DepartmentForm(forms.Form):
    department = NameField(label=_("Name of the department"))


class DepartmentSettingsForm(MergingForm, DepartmentForm):
    mail_language = forms.ChoiceField(
        label=_("Language of mail"),
        choices=settings.LANGUAGES,
        help_text=_("A lecturer who has answered through their link gets mail in the language they used."),
    )


class EmailForm(forms.Form):
    email = forms.EmailField(label=_("Email address"), max_length=254)


class NewPasswordForm(forms.Form):
    """`user` is whose password it will be. It must not resemble their address."""

    password = _password_field(
        _("New password"), "new-password", help_text=_("At least 8 characters. A few words work well.")
    )
    password_again = _password_field(_("The same password again"), "new-password")

    def __init__(self, data: Any, *, user: User | None = None) -> None:
        super().__init__(data)
        self.user = user

    def clean(self) -> None:
        password, again = self.cleaned_data.get("password"), self.cleaned_data.get("password_again")
        if password:
            try:
                validate_password(password, self.user or User(email=self.cleaned_data.get("email", "")))
            except forms.ValidationError as error:
                self.add_error("password", error)
        if password and again and password != again:
            self.add_error("password_again", _("The two passwords differ. Type both again."))


class NewAccountForm(NewPasswordForm, NameForm):
    pass


class FirstStartForm(NewAccountForm, EmailForm, DepartmentForm):
    field_order = ["department", "name", "email"]


class ConfirmedForm(forms.Form):
    """Asks for the current password, of someone who has one."""

    current = _password_field(_("Current password"), "current-password")

    def confirm_as(self, request: HttpRequest, user: User) -> None:
        self.request, self.username = request, user.email
        if not user.has_usable_password():
            del self.fields["current"]

    def clean_current(self) -> None:
        # As a sign-in, so that guesses at an unattended desk count towards the same limit.
        if not authenticate(self.request, username=self.username, password=self.cleaned_data["current"]):
            raise forms.ValidationError(_("That is not your current password."))


class ChangePasswordForm(NewPasswordForm, ConfirmedForm):
    field_order = ["current"]

    def __init__(self, data: Any, *, request: HttpRequest, user: User) -> None:
        super().__init__(data, user=user)
        self.confirm_as(request, user)


class ChangeEmailForm(ConfirmedForm):
    email = forms.EmailField(
        label=_("New email address"),
        help_text=_("You will sign in with it, and links for a forgotten password go to it."),
        max_length=254,
    )
    email_again = forms.EmailField(label=_("The same address again"))

    def __init__(self, data: Any, *, request: HttpRequest, user: User) -> None:
        super().__init__(data)
        self.confirm_as(request, user)

    def clean(self) -> None:
        email, again = self.cleaned_data.get("email"), self.cleaned_data.get("email_again")
        if email and again and fold_email(email) != fold_email(again):
            self.add_error("email_again", _("The two addresses differ. Check both."))
