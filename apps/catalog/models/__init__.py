"""A term as the office edits it. `apps.catalog.problems` turns these rows into the engine's data."""

from apps.catalog.models.log import Action, Change
from apps.catalog.models.people import Group, Lecturer, Programme
from apps.catalog.models.rooms import Room
from apps.catalog.models.rules import Rule, RuleTarget
from apps.catalog.models.teaching import Course, Section
from apps.catalog.models.terms import Holiday, Period, Term

__all__ = [
    "Action",
    "Change",
    "Course",
    "Group",
    "Holiday",
    "Lecturer",
    "Period",
    "Programme",
    "Room",
    "Rule",
    "RuleTarget",
    "Section",
    "Term",
]
