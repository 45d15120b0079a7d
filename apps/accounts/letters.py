"""The mail that accounts send."""

from django.template.loader import render_to_string
from django.utils.translation import gettext, override

from apps.accounts.mail import Letter
from apps.accounts.models import Department, User


def write_invitation(department: Department, email: str, inviter: User, url: str) -> Letter:
    context = {"department": department, "inviter": inviter, "url": url}
    with override(department.mail_language):
        return Letter(
            to=email,
            subject=gettext("Join %(department)s on Jadwal") % {"department": department},
            body=render_to_string("accounts/invitation.txt", context),
            reply_to=inviter.email,
        )


def write_password_letter(user: User, url: str) -> Letter:
    return Letter(
        to=user.email,
        name=user.name,
        subject=gettext("Set a new password for Jadwal"),
        body=render_to_string("accounts/password_link.txt", {"url": url}),
    )


def write_address_notice(user: User, old_email: str) -> Letter:
    return Letter(
        to=old_email,
        name=user.name,
        subject=gettext("Your address in Jadwal was changed"),
        body=render_to_string("accounts/address_changed.txt", {"email": user.email}),
    )
