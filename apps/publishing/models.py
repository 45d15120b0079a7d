"""Releases, the one that students see, and the notices that tell lecturers of it."""

from datetime import timedelta
from functools import cached_property
from typing import Any
from uuid import uuid4

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.catalog.models import Lecturer, Term
from apps.planning.models import Draft
from apps.planning.stored import read_stored
from apps.publishing.addresses import Slugs
from apps.publishing.changes import Change
from apps.publishing.snapshots import Snapshot
from scheduler.fields import LONGEST_NAME, LONGEST_TEXT
from scheduler.timetable import Timetable

BULKY = ("problem", "meetings", "slugs", "record_ids", "changes")
SENDING_TAKES_AT_MOST = timedelta(minutes=5)


class ReleaseQuerySet(models.QuerySet["Release"]):
    def public(self) -> "ReleaseQuerySet":
        """Those that anyone may read: every release of a term that is not withdrawn."""
        return self.filter(term__publication__release__isnull=False)

    def light(self) -> "ReleaseQuerySet":
        """For lists."""
        return self.defer(*BULKY)


class Release(models.Model):
    """A timetable as it was published. It is written once, and owes nothing to the catalog's rows."""

    term = models.ForeignKey(Term, models.CASCADE, related_name="releases")
    number = models.PositiveIntegerField(_("number"))
    note = models.TextField(_("note"), max_length=LONGEST_TEXT, blank=True)
    published_at = models.DateTimeField(default=timezone.now)
    published_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+")
    draft = models.ForeignKey(Draft, models.SET_NULL, null=True, related_name="releases")
    restores = models.PositiveIntegerField(null=True)  # the number of the release that it brings back

    term_name = models.CharField(max_length=LONGEST_NAME)
    department_name = models.CharField(max_length=LONGEST_NAME)
    problem = models.JSONField()  # as in a term file, with nothing private
    meetings = models.JSONField()  # as in a timetable file, each with its "uid"
    slugs = models.JSONField()
    record_ids = models.JSONField()
    changes = models.JSONField()  # since the release before; none in the first

    objects = ReleaseQuerySet.as_manager()

    class Meta:
        verbose_name = _("release")
        verbose_name_plural = _("releases")
        ordering = ["-pk"]
        constraints = [
            models.UniqueConstraint(fields=["term", "number"], name="release_number_once_per_term")
        ]

    def __str__(self) -> str:
        return gettext("Release %(number)d") % {"number": self.number}

    def save(self, *args: Any, **kwargs: Any) -> None:
        if not self._state.adding:
            raise TypeError("A release cannot be changed. Publish another.")
        super().save(*args, **kwargs)

    def get_absolute_url(self) -> str:
        return reverse("publishing:release", args=[self.term_id, self.number])

    @cached_property
    def snapshot(self) -> Snapshot:
        timetable = read_stored(self.problem, self.meetings)
        uids = dict(zip(timetable.meetings, (row["uid"] for row in self.meetings), strict=True))
        return Snapshot(timetable, uids, Slugs.from_data(self.slugs))

    @property
    def timetable(self) -> Timetable:
        return self.snapshot.timetable

    @cached_property
    def listed_changes(self) -> list[Change]:
        return [Change.from_data(change) for change in self.changes]


class Publication(models.Model):
    """A term's public address, and the release that stands there."""

    term = models.OneToOneField(Term, models.CASCADE, related_name="publication")
    # "department/term", fixed by the first release so that no later renaming breaks a link.
    address = models.CharField(max_length=200, unique=True)
    release = models.OneToOneField(Release, models.CASCADE, null=True, related_name="+")  # None: withdrawn
    # New whenever `release` is. Every web process keeps its cached pages under it.
    stamp = models.UUIDField(default=uuid4)

    class Meta:
        verbose_name = _("public address")
        verbose_name_plural = _("public addresses")

    def __str__(self) -> str:
        return self.address

    def get_absolute_url(self) -> str:
        return reverse("timetables:week", args=self.address.split("/"))


class Delivery(models.TextChoices):
    WAITING = "waiting", _("Not sent yet")
    SENDING = "sending", _("Being sent")
    SENT = "sent", _("Sent")
    TOLD = "told", _("Told by the office")
    FAILED = "failed", _("Failed")
    DROPPED = "dropped", _("Will not be sent")


UNSENT = [Delivery.WAITING, Delivery.FAILED]


class Notice(models.Model):
    """The one mail that tells a lecturer what a release changed for them."""

    release = models.ForeignKey(Release, models.CASCADE, related_name="notices")
    lecturer = models.ForeignKey(Lecturer, models.CASCADE, related_name="notices")
    since = models.PositiveIntegerField(default=0)  # the number of the last release that they know of, or 0
    changes = models.JSONField()  # from that release to this one
    delivery = models.CharField(max_length=20, choices=Delivery, default=Delivery.WAITING)
    tried_at = models.DateTimeField(null=True)
    failure = models.TextField(blank=True)

    class Meta:
        verbose_name = _("notice")
        verbose_name_plural = _("notices")
        ordering = ["pk"]
        constraints = [
            models.UniqueConstraint(fields=["release", "lecturer"], name="notice_once_per_lecturer"),
            models.CheckConstraint(
                condition=models.Q(delivery__in=Delivery.values), name="notice_delivery_known"
            ),
        ]

    def __str__(self) -> str:
        return f"{self.release}: {self.lecturer}"

    @property
    def untold(self) -> bool:
        return self.delivery in UNSENT

    @property
    def interrupted(self) -> bool:
        """The server stopped in the middle of sending it, so nobody knows whether it left."""
        overdue = self.tried_at is not None and timezone.now() - self.tried_at > SENDING_TAKES_AT_MOST
        return self.delivery == Delivery.SENDING and overdue
