from django import template

from apps.planning.revising.origins import alternatives_to, latest_with_pins, repair_of, source_name

register = template.Library()
register.simple_tag(alternatives_to)
register.simple_tag(repair_of)
register.simple_tag(source_name)
register.simple_tag(latest_with_pins)
