from django import template

from apps.catalog.checklist import list_tabs

register = template.Library()
register.simple_tag(list_tabs, name="term_tabs")
