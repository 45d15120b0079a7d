"""One table for every kind of rule, and one for the records that rules name."""

from functools import reduce
from operator import or_

from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from apps.catalog.models.base import Versioned, filled, limited_as
from apps.catalog.models.people import Group, Lecturer, Programme
from apps.catalog.models.rooms import Room
from apps.catalog.models.teaching import Course, Section
from apps.catalog.models.terms import Term
from scheduler import rules
from scheduler.fields import LONGEST_NAME, Holds

TARGET_FIELDS = {
    Holds.PROGRAMME: "programme",
    Holds.GROUP: "group",
    Holds.COURSE: "course",
    Holds.SECTION: "section",
    Holds.LECTURER: "lecturer",
    Holds.ROOM: "room",
}


class Rule(Versioned):
    """Write one with `save_rule` and read it with `rule_of`, both in `apps.catalog.rules`."""

    term = models.ForeignKey(Term, models.CASCADE, related_name="rules")
    kind = models.CharField(_("kind"), max_length=60)
    weight = models.PositiveIntegerField(_("weight"), null=True, blank=True)  # empty: required
    enabled = models.BooleanField(_("switched on"), default=True)
    note = models.CharField(_("note"), max_length=LONGEST_NAME, blank=True)
    position = models.PositiveIntegerField()
    parameters = models.JSONField(default=dict, blank=True)  # as in the term file, less its targets

    class Meta:
        verbose_name = _("rule")
        verbose_name_plural = _("rules")
        ordering = ["position", "pk"]
        constraints = [filled("kind"), *limited_as(rules.Rule, "weight")]

    def __str__(self) -> str:
        return self.kind


def _only(chosen: str) -> Q:
    return Q(*((f"{field}__isnull", field != chosen) for field in TARGET_FIELDS.values()))


class RuleTarget(models.Model):
    """One record that a rule names.

    An empty selection means everything, so a target that vanished with its record could widen the
    rule. RESTRICT lets the record go only together with the rule, or after the rule has been changed.
    """

    rule = models.ForeignKey(Rule, models.CASCADE, related_name="targets")
    path = models.CharField(max_length=100)  # the parameter, such as "sections.courses"
    programme = models.ForeignKey(Programme, models.RESTRICT, null=True, related_name="rule_targets")
    group = models.ForeignKey(Group, models.RESTRICT, null=True, related_name="rule_targets")
    course = models.ForeignKey(Course, models.RESTRICT, null=True, related_name="rule_targets")
    section = models.ForeignKey(Section, models.RESTRICT, null=True, related_name="rule_targets")
    lecturer = models.ForeignKey(Lecturer, models.RESTRICT, null=True, related_name="rule_targets")
    room = models.ForeignKey(Room, models.RESTRICT, null=True, related_name="rule_targets")

    class Meta:
        constraints = [
            filled("path"),
            models.CheckConstraint(
                condition=reduce(or_, map(_only, TARGET_FIELDS.values())), name="ruletarget_names_one_record"
            ),
            *(
                models.UniqueConstraint(fields=["rule", "path", field], name=f"ruletarget_{field}_once")
                for field in TARGET_FIELDS.values()
            ),
        ]

    def __str__(self) -> str:
        return self.path
