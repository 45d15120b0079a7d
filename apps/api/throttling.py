"""REST framework's own throttles keep the time of every request, which is slow at a campus's rate."""

from django.conf import settings
from rest_framework.exceptions import Throttled

from apps.accounts.rates import seconds_to_wait


def count_request(scope: str, caller: object) -> None:
    """Raises Throttled once the caller has used up this minute's share of `API_REQUESTS_A_MINUTE`."""
    if wait := seconds_to_wait(f"api:{scope}:{caller}", settings.API_REQUESTS_A_MINUTE[scope]):
        raise Throttled(wait=wait)
