from typing import Any

from django import template

from apps.planning.explanations.fixing import frees_a_lecturer, is_worth_keeping
from apps.planning.explanations.reading import in_readers_language, linked_conflicts

register = template.Library()
register.simple_tag(in_readers_language)
register.simple_tag(linked_conflicts)
register.simple_tag(is_worth_keeping)


@register.filter
def needs_asking(fix: dict[str, Any]) -> bool:
    return any(map(frees_a_lecturer, fix["changes"]))


@register.filter
def offers_unpinning(diagnosis: dict[str, Any]) -> bool:
    return any(change["target"] == "pin" for fix in diagnosis.get("fixes", []) for change in fix["changes"])
