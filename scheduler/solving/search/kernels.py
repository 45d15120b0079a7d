"""Which search a problem gets. Nothing here loads numba."""

from collections.abc import Sequence

from scheduler.primitives import FreeWindow, MinuteLimit, Primitive, WaitLimit
from scheduler.solving.domains import Domains
from scheduler.solving.search.encoding import Encoding
from scheduler.solving.search.general.encoding import GeneralEncoding

AnyEncoding = Encoding | GeneralEncoding


def encoding_for(domains: Domains, primitives: Sequence[Primitive]) -> type[AnyEncoding]:
    """The period search does better where it applies, but knows no clock, shared room or pinned room."""
    by_clock = any(isinstance(primitive, FreeWindow | MinuteLimit | WaitLimit) for primitive in primitives)
    general = by_clock or domains.problem.in_minutes or domains.sharers or domains.placements
    return GeneralEncoding if general else Encoding
