"""A term, its calendar and its week.

Here and on lecturers, groups and rooms, days, bells and sets of slots are stored as the term file
writes them: ["Monday", "Tuesday"] and {"Monday": [1, 2]}.
"""

from django.db import models
from django.db.models import F, Q
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from apps.accounts.models import Department
from apps.catalog.models.base import Versioned, filled
from scheduler.fields import LONGEST_NAME, LONGEST_TEXT
from scheduler.week import LAST_MINUTE, MOST_PERIODS, clock

LONGEST_SLUG = 60


class Term(Versioned):
    department = models.ForeignKey(Department, models.CASCADE, related_name="terms")
    name = models.CharField(_("name"), max_length=LONGEST_NAME)
    slug = models.SlugField(_("short name in addresses"), max_length=LONGEST_SLUG, db_index=False)
    description = models.TextField(_("description"), max_length=LONGEST_TEXT, blank=True)
    starts_on = models.DateField(_("first day"), null=True, blank=True)
    ends_on = models.DateField(_("last day"), null=True, blank=True)
    time_zone = models.CharField(_("time zone"), max_length=LONGEST_NAME, default="UTC")
    days = models.JSONField(_("teaching days"), default=list)
    day_bells = models.JSONField(_("days with their own bells"), default=list, blank=True)
    usual_starts = models.JSONField(_("usual starts"), default=list, blank=True)
    closed = models.JSONField(_("closed periods"), default=dict, blank=True)
    discouraged = models.JSONField(_("discouraged periods"), default=dict, blank=True)
    longest_meeting = models.PositiveSmallIntegerField(_("longest meeting, in periods"), default=2)
    credit_minutes = models.PositiveSmallIntegerField(_("minutes a credit"), null=True, blank=True)
    # Counts changes to anything in the term, where `version` counts edits of this row alone.
    revision = models.PositiveIntegerField(default=1, editable=False)

    class Meta:
        verbose_name = _("term")
        verbose_name_plural = _("terms")
        ordering = ["-pk"]
        constraints = [
            models.UniqueConstraint(fields=["department", "slug"], name="term_slug_unique_in_department"),
            filled("name"),
            filled("slug"),
            models.CheckConstraint(
                condition=Q(ends_on__gte=F("starts_on")),
                name="term_ends_after_it_starts",
                violation_error_message=_("The term ends before it starts."),
            ),
            models.CheckConstraint(
                condition=Q(longest_meeting__range=(1, MOST_PERIODS)), name="term_longest_meeting_in_range"
            ),
            models.CheckConstraint(
                condition=Q(credit_minutes__range=(1, LAST_MINUTE)), name="term_credit_minutes_in_range"
            ),
        ]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("catalog:term", args=[self.pk])


class Holiday(Versioned):
    term = models.ForeignKey(Term, models.CASCADE, related_name="holidays")
    name = models.CharField(_("name"), max_length=LONGEST_NAME, blank=True)
    starts_on = models.DateField(_("first day off"))
    ends_on = models.DateField(_("last day off"))

    class Meta:
        verbose_name = _("holiday")
        verbose_name_plural = _("holidays")
        ordering = ["pk"]
        constraints = [
            models.CheckConstraint(
                condition=Q(ends_on__gte=F("starts_on")),
                name="holiday_ends_after_it_starts",
                violation_error_message=_("The holiday ends before it starts."),
            ),
        ]

    def __str__(self) -> str:
        return self.name or self.starts_on.isoformat()


class Period(Versioned):
    """Its number is its place in the day, counted from 1."""

    term = models.ForeignKey(Term, models.CASCADE, related_name="periods")
    start = models.TimeField(_("start"))
    end = models.TimeField(_("end"))

    class Meta:
        verbose_name = _("period")
        verbose_name_plural = _("periods")
        ordering = ["start"]
        constraints = [
            models.UniqueConstraint(fields=["term", "start"], name="period_start_unique_in_term"),
            models.CheckConstraint(
                condition=Q(end__gt=F("start")),
                name="period_ends_after_it_starts",
                violation_error_message=_("The period must end after it starts."),
            ),
        ]

    def __str__(self) -> str:
        return f"{clock(self.start)}\N{EN DASH}{clock(self.end)}"
