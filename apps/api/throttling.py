"""Counts requests by the minute, in each web process.

REST framework's own throttles keep the time of every request, which is slow at a campus's rate.
"""

from time import time

from django.conf import settings
from django.core.cache import cache
from rest_framework.exceptions import Throttled

MINUTE = 60


def count_request(scope: str, caller: object) -> None:
    """Raises Throttled once the caller has used up this minute's share of `API_REQUESTS_A_MINUTE`."""
    minute, second = divmod(int(time()), MINUTE)
    key = f"api:{scope}:{caller}:{minute}"
    try:
        count = cache.incr(key)
    except ValueError:
        count = 1
        cache.add(key, count, MINUTE)
    if count > settings.API_REQUESTS_A_MINUTE[scope]:
        raise Throttled(wait=MINUTE - second)
