"""Links that sign a person in without a password."""

from datetime import timedelta

from django.urls import reverse
from django.utils import timezone

from apps.accounts.models import SignInLink, User
from apps.accounts.tokens import hash_token, new_token


class LinkUsed(Exception):
    """A link for one use was used, or withdrawn, while its form was being sent."""


def issue_sign_in_link(user: User, valid_for: timedelta) -> str:
    """Returns the link's path, which cannot be recovered later."""
    now = timezone.now()
    SignInLink.objects.filter(expires_at__lte=now).delete()
    token = new_token()
    SignInLink.objects.create(user=user, token_hash=hash_token(token), expires_at=now + valid_for)
    return reverse("accounts:link", args=[token])


def find_link_holder(token: str) -> User | None:
    return User.objects.filter(
        is_active=True,
        sign_in_links__token_hash=hash_token(token),
        sign_in_links__expires_at__gt=timezone.now(),
    ).first()
