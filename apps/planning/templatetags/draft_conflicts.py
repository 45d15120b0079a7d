from django import template

from apps.planning.conflicts import find_conflicts

register = template.Library()
register.simple_tag(find_conflicts)
