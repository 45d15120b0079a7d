from django import template

from apps.catalog.problems import problem_of
from apps.planning.conflicts import Conflicts, find_conflicts
from apps.planning.models import Draft
from scheduler.checking import Report

register = template.Library()


@register.simple_tag
def conflicts_of(draft: Draft, report: Report) -> Conflicts | None:
    return find_conflicts(report, problem_of(draft.term))
