"""API tokens. Only a hash is kept, so a copy of the database opens nothing."""

from datetime import timedelta

from django.db.models import QuerySet
from django.utils import timezone

from apps.accounts.models import Department, Membership, Role, User
from apps.accounts.tokens import hash_token, new_token
from apps.api.models import Token

USE_NOTED_EVERY = timedelta(minutes=5)  # so that reading does not write each time


def issue_token(department: Department, user: User, name: str) -> str:
    """Returns the secret, which cannot be had again."""
    membership = Membership.objects.get(department=department, user=user, role=Role.OFFICE)
    secret = new_token()
    Token.objects.create(membership=membership, name=name, token_hash=hash_token(secret))
    return secret


def list_tokens(department: Department) -> QuerySet[Token]:
    return Token.objects.filter(membership__department=department).select_related("membership__user")


def find_token(secret: str) -> Token | None:
    live = Token.objects.filter(membership__role=Role.OFFICE, membership__user__is_active=True)
    found = live.filter(token_hash=hash_token(secret))
    return found.select_related("membership__user", "membership__department").first()


def note_use(token: Token) -> None:
    now = timezone.now()
    if token.used_at is None or now - token.used_at > USE_NOTED_EVERY:
        Token.objects.filter(pk=token.pk).update(used_at=now)
