"""Rooms. A term with none is timetabled without them."""

from django.db import models
from django.utils.translation import gettext_lazy as _

from apps.catalog.models.base import Versioned, limited_as, unique_in_term
from apps.catalog.models.people import Programme
from apps.catalog.models.terms import Term
from scheduler import records
from scheduler.fields import LONGEST_NAME


class Room(Versioned):
    term = models.ForeignKey(Term, models.CASCADE, related_name="rooms")
    name = models.CharField(_("name"), max_length=LONGEST_NAME)
    type = models.CharField(_("type"), max_length=LONGEST_NAME, blank=True)
    seats = models.PositiveIntegerField(_("seats"), null=True, blank=True)
    programme = models.ForeignKey(
        Programme, models.RESTRICT, null=True, blank=True, related_name="rooms", verbose_name=_("owned by")
    )
    tags = models.JSONField(_("tags"), default=list, blank=True)
    unavailable = models.JSONField(_("unavailable"), default=dict, blank=True)

    class Meta:
        verbose_name = _("room")
        verbose_name_plural = _("rooms")
        ordering = ["pk"]
        constraints = [*unique_in_term("name"), *limited_as(records.Room, "seats")]

    def __str__(self) -> str:
        return self.name
