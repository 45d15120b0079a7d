"""Common weeks for a new term to start from."""

from datetime import time

from django.utils.translation import gettext

from apps.catalog.week_editor.bells import generate_bells, order_days
from scheduler.language import periods
from scheduler.week import Week, Weekday


def _days(first: Weekday, count: int) -> tuple[Weekday, ...]:
    return order_days(list(Weekday), first)[:count]


_FROM_SEVEN = generate_bells(time(7), 50, 10, breaks={6: 60})
_FROM_EIGHT = generate_bells(time(8), 50, 8, gap=10, breaks={4: 70})

PRESETS = {
    "monday-friday": Week(days=_days(Weekday.MONDAY, 5), periods=_FROM_EIGHT),
    "monday-friday-early": Week(days=_days(Weekday.MONDAY, 5), periods=_FROM_SEVEN),
    "monday-saturday": Week(days=_days(Weekday.MONDAY, 6), periods=_FROM_SEVEN),
    "sunday-thursday": Week(days=_days(Weekday.SUNDAY, 5), periods=_FROM_EIGHT),
    "saturday-wednesday": Week(days=_days(Weekday.SATURDAY, 5), periods=_FROM_EIGHT),
}


def describe_preset(week: Week) -> str:
    return gettext("%(first)s to %(last)s, %(periods)s, %(hours)s") % {
        "first": week.days[0].label,
        "last": week.days[-1].label,
        "periods": periods(len(week.periods)),
        "hours": week.span(1, len(week.periods)),
    }
