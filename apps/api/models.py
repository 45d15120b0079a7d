from django.db import models
from django.utils.translation import gettext_lazy as _

from apps.accounts.models import Membership


class Token(models.Model):
    """Lets a script act as one member of one head office. It goes when the membership does."""

    membership = models.ForeignKey(Membership, models.CASCADE, related_name="api_tokens")
    name = models.CharField(_("name"), max_length=100)
    token_hash = models.CharField(max_length=64, unique=True)
    created_at = models.DateTimeField(auto_now_add=True)
    used_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return self.name
