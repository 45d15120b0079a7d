"""Courses and their sections."""

from django.db import models
from django.utils.translation import gettext_lazy as _

from apps.catalog.models.base import Versioned, filled, limited_as, unique_in_term
from apps.catalog.models.people import Group, Lecturer, Programme
from apps.catalog.models.terms import Term
from scheduler import records
from scheduler.fields import LONGEST_NAME, SectionKey


class Course(Versioned):
    term = models.ForeignKey(Term, models.CASCADE, related_name="courses")
    code = models.CharField(_("code"), max_length=LONGEST_NAME)
    name = models.CharField(_("name"), max_length=LONGEST_NAME, blank=True)
    programme = models.ForeignKey(
        Programme, models.RESTRICT, null=True, blank=True, related_name="courses", verbose_name=_("programme")
    )
    year = models.PositiveSmallIntegerField(_("year"), null=True, blank=True)
    tags = models.JSONField(_("tags"), default=list, blank=True)

    class Meta:
        verbose_name = _("course")
        verbose_name_plural = _("courses")
        ordering = ["pk"]
        constraints = [*unique_in_term("code"), *limited_as(records.Course, "year")]

    def __str__(self) -> str:
        return self.code


class Section(Versioned):
    term = models.ForeignKey(Term, models.CASCADE, related_name="sections")
    course = models.ForeignKey(Course, models.CASCADE, related_name="sections", verbose_name=_("course"))
    name = models.CharField(_("section"), max_length=LONGEST_NAME)
    credits = models.DecimalField(_("credits"), max_digits=6, decimal_places=2)
    # The lengths of its meetings, such as [2, 1] or [100, 50]. When both are empty, they follow the credits.
    pattern = models.JSONField(_("meetings"), default=list, blank=True)
    minutes = models.JSONField(_("meetings in minutes"), default=list, blank=True)
    needs_time = models.BooleanField(_("has meetings"), default=True)
    # These two are stored as the term file writes them.
    listed_times = models.JSONField(_("listed times"), default=list, blank=True)
    also_listed_as = models.JSONField(_("also listed as"), default=list, blank=True)
    lecturers = models.ManyToManyField(
        Lecturer, blank=True, related_name="sections", verbose_name=_("lecturers")
    )
    pool = models.ManyToManyField(
        Lecturer, blank=True, related_name="pooled_sections", verbose_name=_("pool")
    )
    groups = models.ManyToManyField(
        Group, blank=True, related_name="sections", verbose_name=_("student groups")
    )
    size = models.PositiveIntegerField(_("students"), null=True, blank=True)
    needs_room = models.BooleanField(_("needs a room"), default=True)
    room_type = models.CharField(_("room type"), max_length=LONGEST_NAME, blank=True)
    tags = models.JSONField(_("tags"), default=list, blank=True)

    class Meta:
        verbose_name = _("section")
        verbose_name_plural = _("sections")
        ordering = ["pk"]
        constraints = [
            models.UniqueConstraint(
                fields=["course", "name"],
                name="section_name_unique_in_course",
                violation_error_message=_("This course already has a section with that name."),
            ),
            filled("name"),
            *limited_as(records.Section, "credits", "size"),
        ]

    def __str__(self) -> str:
        return str(self.key)

    @property
    def key(self) -> SectionKey:
        return SectionKey(self.course.code, self.name)
