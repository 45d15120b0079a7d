"""Weights in plain words. Each level counts ten times the next."""

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

LEVELS = {
    1000: _("Very important"),
    100: _("Important"),
    10: _("Nice to have"),
    1: _("Minor"),
}


def describe_importance(weight: int | None) -> str:
    if weight is None:
        return gettext("Required")
    return str(LEVELS.get(weight) or gettext("Weight %(weight)d") % {"weight": weight})
