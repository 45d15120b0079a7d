"""Links that sign a person in without a password."""

import hashlib
import secrets
from datetime import timedelta

from django.urls import reverse
from django.utils import timezone

from apps.accounts.models import SignInLink, User


def hash_token(token: str) -> str:
    # A token is 256 random bits, so unlike a password it needs no salt and no slow hash.
    return hashlib.sha256(token.encode()).hexdigest()


def issue_sign_in_link(user: User, valid_for: timedelta) -> str:
    """Returns the link's path, which cannot be recovered later."""
    now = timezone.now()
    SignInLink.objects.filter(expires_at__lte=now).delete()
    token = secrets.token_urlsafe(32)
    SignInLink.objects.create(user=user, token_hash=hash_token(token), expires_at=now + valid_for)
    return reverse("accounts:link", args=[token])


def find_link_holder(token: str) -> User | None:
    return User.objects.filter(
        is_active=True,
        sign_in_links__token_hash=hash_token(token),
        sign_in_links__expires_at__gt=timezone.now(),
    ).first()
