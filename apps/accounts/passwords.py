"""Links that set a forgotten password."""

from datetime import timedelta

from axes.utils import reset as forgive_failed_sign_ins
from django.db import transaction
from django.urls import reverse
from django.utils import timezone

from apps.accounts.access import list_office_departments
from apps.accounts.colleagues import find_account
from apps.accounts.forms import fold_email
from apps.accounts.letters import write_password_letter
from apps.accounts.links import LinkUsed
from apps.accounts.mail import Mailer, MailFailure
from apps.accounts.models import PasswordLink, User
from apps.accounts.tokens import hash_token, new_token

PASSWORD_LINK_LIFETIME = timedelta(days=1)
BETWEEN_MAILS = timedelta(minutes=5)


def may_reset_password(helper: User, user: User) -> bool:
    """Whoever makes the link can use it, so it must open no department that they are not already in."""
    beyond = user.memberships.exclude(department__in=list_office_departments(helper))
    return helper != user and user.memberships.exists() and not beyond.exists()


def issue_password_link(user: User, made_by: User | None = None) -> str:
    """Returns the link's path, which cannot be recovered later."""
    return _path_of(_issue_token(user, made_by=made_by))


def _issue_token(user: User, **fields: object) -> str:
    now, token = timezone.now(), new_token()
    PasswordLink.objects.filter(expires_at__lte=now).delete()
    user.password_links.create(
        token_hash=hash_token(token), expires_at=now + PASSWORD_LINK_LIFETIME, **fields
    )
    return token


def _path_of(token: str) -> str:
    return reverse("accounts:reset-password", args=[token])


def mail_password_link(email: str, site: str) -> None:
    """Raises MailFailure only for what would fail for any address: a stranger must not learn who has one."""
    with Mailer() as mailer:
        with transaction.atomic():
            if (user := find_account(email)) is None:
                return
            User.objects.select_for_update(no_key=True).get(pk=user.pk)
            if user.password_links.filter(mailed_at__gt=timezone.now() - BETWEEN_MAILS).exists():
                return
            token = _issue_token(user, mailed_at=timezone.now())
        try:
            mailer.send(write_password_letter(user, site + _path_of(token)))
        except MailFailure:
            # The link stays, since a server that broke off may have taken the letter.
            user.password_links.filter(token_hash=hash_token(token)).update(mailed_at=None)


def find_password_link(token: str) -> PasswordLink | None:
    live = PasswordLink.objects.filter(expires_at__gt=timezone.now(), user__is_active=True)
    link = live.filter(token_hash=hash_token(token)).first()
    # Either of the two may have joined or left a department since the link was made.
    if link and link.made_by and not may_reset_password(link.made_by, link.user):
        return None
    return link


@transaction.atomic
def reset_password(link: PasswordLink, password: str) -> None:
    deleted, _ = PasswordLink.objects.filter(pk=link.pk).delete()
    if not deleted:
        raise LinkUsed
    change_password(link.user, password)
    forgive_failed_sign_ins(username=fold_email(link.user.email))


def change_password(user: User, password: str) -> None:
    user.set_password(password)
    user.save(update_fields=["password"])


def count_api_tokens(user: User) -> int:
    return user.memberships.filter(api_tokens__isnull=False).count()
