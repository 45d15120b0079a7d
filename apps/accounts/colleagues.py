"""Who is in a department's head office: inviting, joining and removing."""

from datetime import timedelta

from django.core.exceptions import ValidationError
from django.db import IntegrityError, transaction
from django.db.models import QuerySet
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext

from apps.accounts.links import LinkUsed
from apps.accounts.models import Department, Invitation, Membership, Role, User
from apps.accounts.tokens import hash_token, new_token

INVITATION_LIFETIME = timedelta(days=7)


def list_colleagues(department: Department) -> QuerySet[User]:
    in_office = User.objects.filter(memberships__department=department, memberships__role=Role.OFFICE)
    return in_office.order_by("name", "email")


def find_account(email: str) -> User | None:
    return User.objects.filter(email__iexact=email, is_active=True).first()


def open_account(email: str, name: str, password: str) -> User:
    """An earlier account gives up the address and keeps its past: whoever holds a link may be anyone."""
    _give_up_address(User.objects.filter(email__iexact=email))
    return User.objects.create_user(email, password, name)


def _give_up_address(accounts: QuerySet[User]) -> None:
    for earlier in accounts:
        earlier.name, earlier.email = str(earlier)[:200], f"{earlier.pk}@removed.invalid"
        earlier.is_active = False
        earlier.save()


def change_email(user: User, email: str) -> None:
    """Links that went to the old address end. Raises ValidationError."""
    email = User.objects.normalize_email(email)
    try:
        with transaction.atomic():
            _give_up_address(User.objects.filter(email__iexact=email, is_active=False))
            User.objects.filter(pk=user.pk).update(email=email)
            user.password_links.all().delete()
    except IntegrityError:
        raise ValidationError(gettext("Another account has this address.")) from None
    user.email = email


@transaction.atomic
def invite_colleague(department: Department, email: str, inviter: User) -> str:
    """Returns the path of a link that replaces any earlier one to that address. Raises ValidationError."""
    if list_colleagues(department).filter(email__iexact=email).exists():
        raise ValidationError(gettext("%(email)s is already in this head office.") % {"email": email})
    department.invitations.filter(email__iexact=email).delete()
    token = new_token()
    department.invitations.create(
        email=email,
        invited_by=inviter,
        token_hash=hash_token(token),
        expires_at=timezone.now() + INVITATION_LIFETIME,
    )
    return reverse("accounts:invitation", args=[token])


def find_invitation(token: str) -> Invitation | None:
    return Invitation.objects.filter(token_hash=hash_token(token), expires_at__gt=timezone.now()).first()


@transaction.atomic
def join_with_new_account(invitation: Invitation, name: str, password: str) -> User:
    """Never for an address that has an account: the inviter holds the link too, and could take it over."""
    if find_account(invitation.email):
        raise LinkUsed
    user = open_account(invitation.email, name, password)
    join(invitation, user)
    return user


@transaction.atomic
def join(invitation: Invitation, user: User) -> None:
    deleted, _ = Invitation.objects.filter(pk=invitation.pk).delete()
    if not deleted:
        raise LinkUsed
    Membership.objects.update_or_create(
        user=user, department=invitation.department, defaults={"role": Role.OFFICE}
    )


@transaction.atomic
def remove_colleague(department: Department, colleague: User) -> None:
    """Their open invitations go too, and so does an account with no department left."""
    # Held so that the last two cannot remove each other at once.
    Department.objects.select_for_update(no_key=True).get(pk=department.pk)
    if not list_colleagues(department).exclude(pk=colleague.pk).exists():
        raise ValidationError(
            gettext("A department needs someone in its head office. Invite a colleague first.")
        )
    department.memberships.filter(user=colleague).delete()
    department.invitations.filter(invited_by=colleague).delete()
    if not colleague.memberships.exists():
        colleague.is_active = False
        colleague.set_unusable_password()
        colleague.save()
        colleague.sign_in_links.all().delete()
        colleague.password_links.all().delete()
