"""People who sign in, and the departments they work for."""

from typing import Any, ClassVar

from django.conf import settings
from django.contrib.auth.base_user import AbstractBaseUser, BaseUserManager
from django.db import models, transaction
from django.db.models.functions import Lower
from django.utils.translation import gettext_lazy as _


class UserManager(BaseUserManager["User"]):
    def create_user(self, email: str, password: str | None = None, name: str = "") -> "User":
        """Without a password, the person can sign in only through a link."""
        user = self.model(email=self.normalize_email(email.strip()), name=name)
        user.set_password(password)
        user.save(using=self._db)
        return user

    def get_by_natural_key(self, username: str | None) -> "User":
        return self.get(email__iexact=username)


class User(AbstractBaseUser):
    email = models.EmailField(_("email address"), unique=True)
    name = models.CharField(_("name"), max_length=200, blank=True)
    is_active = models.BooleanField(_("active"), default=True)

    objects: ClassVar[UserManager] = UserManager()

    USERNAME_FIELD = "email"
    EMAIL_FIELD = "email"

    class Meta:
        constraints = [models.UniqueConstraint(Lower("email"), name="user_email_unique_in_any_case")]

    def __str__(self) -> str:
        return self.name or self.email

    @transaction.atomic
    def save(self, *args: Any, **kwargs: Any) -> None:
        """A new password ends the sessions, links and API tokens that a thief of the old one could keep.

        It is done here, so that Django's `changepassword` does it too.
        """
        new_password = self._password is not None and not self._state.adding  # type: ignore[attr-defined]
        super().save(*args, **kwargs)
        if new_password:
            PasswordLink.objects.filter(models.Q(user=self) | models.Q(made_by=self)).delete()
            self.sign_in_links.all().delete()
            for membership in self.memberships.all():
                membership.api_tokens.all().delete()


class Department(models.Model):
    """Owns every other record."""

    name = models.CharField(_("name"), max_length=200)
    slug = models.SlugField(_("short name in addresses"), unique=True)
    mail_language = models.CharField(max_length=20, default=settings.LANGUAGE_CODE)

    class Meta:
        ordering = ["name"]

    def __str__(self) -> str:
        return self.name


class Role(models.TextChoices):
    OFFICE = "office", _("Head office")
    LECTURER = "lecturer", _("Lecturer")


class Membership(models.Model):
    user = models.ForeignKey(User, models.CASCADE, related_name="memberships")
    department = models.ForeignKey(Department, models.CASCADE, related_name="memberships")
    role = models.CharField(_("role"), max_length=20, choices=Role)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["user", "department"], name="membership_once_per_department"),
            models.CheckConstraint(condition=models.Q(role__in=Role.values), name="membership_role_known"),
        ]

    def __str__(self) -> str:
        return f"{self.user}, {self.department}"


class SignInLink(models.Model):
    """Signs one person in until it expires. Only a hash is kept, so a copy of the database opens nothing."""

    user = models.ForeignKey(User, models.CASCADE, related_name="sign_in_links")
    token_hash = models.CharField(max_length=64, unique=True)
    created_at = models.DateTimeField(auto_now_add=True)
    expires_at = models.DateTimeField()

    def __str__(self) -> str:
        return str(self.user)


class FirstStartLink(models.Model):
    """Creates the installation's first account, once."""

    token_hash = models.CharField(max_length=64, unique=True)
    expires_at = models.DateTimeField()

    def __str__(self) -> str:
        return self.expires_at.isoformat()


class Invitation(models.Model):
    """Lets whoever holds the link join a department's head office under this address, once."""

    department = models.ForeignKey(Department, models.CASCADE, related_name="invitations")
    email = models.EmailField(_("email address"))
    invited_by = models.ForeignKey(User, models.CASCADE, related_name="+")
    token_hash = models.CharField(max_length=64, unique=True)
    expires_at = models.DateTimeField()

    class Meta:
        ordering = ["email"]

    def __str__(self) -> str:
        return self.email


class PasswordLink(models.Model):
    """Sets one person's password, once."""

    user = models.ForeignKey(User, models.CASCADE, related_name="password_links")
    # Empty when the person asked by mail, or the link came from the command line.
    made_by = models.ForeignKey(User, models.CASCADE, null=True, related_name="+")
    mailed_at = models.DateTimeField(null=True)
    token_hash = models.CharField(max_length=64, unique=True)
    created_at = models.DateTimeField(auto_now_add=True)
    expires_at = models.DateTimeField()

    def __str__(self) -> str:
        return str(self.user)
