from django import template

from apps.planning.conflicts import Conflict, find_conflicts

register = template.Library()
register.simple_tag(find_conflicts)


@register.simple_tag
def clash_ids(conflicts: list[Conflict]) -> list[str]:
    return [conflict.clash for conflict in conflicts if conflict.clash]
