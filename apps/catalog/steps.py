"""The catalog's own steps of a term's checklist, and its tabs."""

from django.utils.translation import gettext_lazy as _

from apps.catalog.checklist import register_tab

register_tab("overview", _("Overview"), "catalog:term")
register_tab("week", _("Week"), "catalog:week")
register_tab("teaching", _("Teaching"), "catalog:teaching")
register_tab("courses", _("Courses"), "catalog:courses")
register_tab("lecturers", _("Lecturers"), "catalog:lecturers")
register_tab("groups", _("Groups"), "catalog:groups")
register_tab("programmes", _("Programmes"), "catalog:programmes")
register_tab("rooms", _("Rooms"), "catalog:rooms")
register_tab("rules", _("Rules"), "catalog:rules")
register_tab("log", _("Log"), "catalog:log")
