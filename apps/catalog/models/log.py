"""The log of who changed what in a term."""

from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _

from apps.catalog.models.terms import Term


class Action(models.TextChoices):
    ADDED = "added", _("Added")
    CHANGED = "changed", _("Changed")
    DELETED = "deleted", _("Deleted")


class Change(models.Model):
    """Written by `log_change`. It holds words, so it still reads well after what it names has gone."""

    term = models.ForeignKey(Term, models.CASCADE, related_name="changes")
    made_at = models.DateTimeField(auto_now_add=True)
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+")
    actor_name = models.TextField()
    action = models.CharField(max_length=20, choices=Action)
    record_type = models.CharField(max_length=100)  # such as "catalog.lecturer"
    record_id = models.BigIntegerField(null=True)
    record_version = models.PositiveIntegerField(null=True)  # the one that this change made
    label = models.TextField()
    differences = models.JSONField(default=list)  # [{"field": "seats", "old": "30", "new": "40"}]

    class Meta:
        verbose_name = _("log entry")
        verbose_name_plural = _("log entries")
        ordering = ["-pk"]
        indexes = [models.Index(fields=["record_type", "record_id"])]
        constraints = [
            models.CheckConstraint(condition=models.Q(action__in=Action.values), name="change_action_known")
        ]

    def __str__(self) -> str:
        return self.label
