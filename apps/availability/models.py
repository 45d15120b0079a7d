"""The round in which lecturers say when they can teach. What they say is kept on `Lecturer`."""

import secrets
from datetime import date
from zoneinfo import ZoneInfo

from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.accounts.models import Department
from apps.catalog.models import Lecturer, Term
from apps.catalog.models.base import Versioned
from scheduler.fields import LONGEST_TEXT


def today_in(term: Term) -> date:
    return timezone.localdate(timezone=ZoneInfo(term.time_zone))


def new_seed() -> str:
    return secrets.token_hex(16)


class Round(Versioned):
    """Its dates are last days, and end at midnight in the term's time zone."""

    term = models.OneToOneField(Term, models.CASCADE, related_name="round")
    deadline = models.DateField(_("last day to answer"))
    cap = models.PositiveSmallIntegerField(_("most unavailable periods"), null=True, blank=True)
    message = models.TextField(_("message to lecturers"), max_length=LONGEST_TEXT, blank=True)
    links_until = models.DateField(_("links work until"), blank=True)
    closed_early = models.BooleanField(_("closed early"), default=False)
    # Goes into every link, so that two installations that share a secret key share no links.
    seed = models.CharField(max_length=32, default=new_seed, editable=False)

    class Meta:
        verbose_name = _("availability round")
        verbose_name_plural = _("availability rounds")
        constraints = [
            models.CheckConstraint(
                condition=models.Q(links_until__gte=models.F("deadline")), name="round_links_last_to_deadline"
            )
        ]

    def __str__(self) -> str:
        return str(self.term)

    @property
    def is_open(self) -> bool:
        return not self.closed_early and today_in(self.term) <= self.deadline

    def last_day_for(self, respondent: "Respondent") -> date | None:
        """None once this lecturer can no longer answer."""
        days = [None if self.closed_early else self.deadline, respondent.reopened_until]
        return max((day for day in days if day and day >= today_in(self.term)), default=None)

    def link_works_for(self, respondent: "Respondent") -> bool:
        last_day = max(self.links_until, respondent.reopened_until or self.links_until)
        return not respondent.revoked and today_in(self.term) <= last_day


class Respondent(models.Model):
    """Where one lecturer stands. One to whom nothing has happened yet has no row: see `respondent_of`."""

    lecturer = models.OneToOneField(Lecturer, models.CASCADE, related_name="respondent")
    link_number = models.PositiveIntegerField(default=1)  # raising it ends every earlier link
    revoked = models.BooleanField(default=False)
    mailed_to = models.EmailField(blank=True)  # where the present link was sent
    mailed_at = models.DateTimeField(null=True)
    reminded_at = models.DateTimeField(null=True)
    answered_at = models.DateTimeField(null=True)
    answered_by = models.TextField(blank=True)  # whoever answered on their behalf
    language = models.CharField(max_length=20, blank=True)  # in which they last answered themselves
    reopened_until = models.DateField(null=True)
    # The unavailable periods that the office last entered for them, which the cap does not take away.
    allowance = models.PositiveSmallIntegerField(default=0)
    # The only reason that their link shows. `Lecturer.reason` may hold the office's words about them.
    own_reason = models.TextField(blank=True, default="")

    class Meta:
        verbose_name = _("personal link")
        verbose_name_plural = _("personal links")

    def __str__(self) -> str:
        return str(self.lecturer)

    @property
    def mailed_elsewhere(self) -> bool:
        """Whether their link went to an address that is no longer theirs."""
        return bool(self.mailed_to) and self.mailed_to.casefold() != self.lecturer.email.casefold()

    @property
    def present_link_number(self) -> int:
        """Worked out, so that a corrected address ends the link whatever stored it: a form or an import."""
        return self.link_number + self.mailed_elsewhere

    @property
    def reason_apart(self) -> str:
        """What they wrote, if the office's reason stands in its place."""
        return "" if self.own_reason in self.lecturer.reason else self.own_reason


def round_of(term: Term) -> Round | None:
    found = Round.objects.filter(term=term).first()
    if found:
        found.term = term
    return found


def mail_language_of(lecturer: Lecturer, department: Department) -> str:
    return respondent_of(lecturer).language or department.mail_language


def respondent_of(lecturer: Lecturer) -> Respondent:
    """Select `respondent` with the lecturers, and this makes no query."""
    return getattr(lecturer, "respondent", None) or Respondent(lecturer=lecturer)
