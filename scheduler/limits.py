"""The largest term that Jadwal takes. The limit on periods is `scheduler.week.MOST_PERIODS`."""

import itertools
from collections.abc import Iterator, Mapping
from typing import TypeVar

from scheduler.errors import Fault, InputError
from scheduler.language import gettext
from scheduler.problem import Problem
from scheduler.rules.internal import InternalRule

Key = TypeVar("Key")

DEEPEST_NESTING = 20  # of groups
# By their names in `Problem`.
MOST = {
    "sections": 50_000,
    "courses": 50_000,
    "lecturers": 20_000,
    "groups": 50_000,
    "rooms": 5_000,
    "programmes": 1_000,
    "holidays": 1_000,
    "rules": 50_000,
}


def state_limit(records: str) -> str:
    return {
        "sections": gettext("A term may have at most %(most)d sections."),
        "courses": gettext("A term may have at most %(most)d courses."),
        "lecturers": gettext("A term may have at most %(most)d lecturers."),
        "groups": gettext("A term may have at most %(most)d groups."),
        "rooms": gettext("A term may have at most %(most)d rooms."),
        "programmes": gettext("A term may have at most %(most)d programmes."),
        "holidays": gettext("A term may have at most %(most)d holidays."),
        "rules": gettext("A term may have at most %(most)d rules."),
    }[records] % {"most": MOST[records]}


def require_counts(counts: Mapping[str, int]) -> None:
    """For a reader, before it builds the records that it has counted."""
    if faults := list(_count_faults(counts)):
        raise InputError(faults)


def size_faults(problem: Problem) -> Iterator[Fault]:
    """This takes linear time, and comes before any other look at a term."""
    counts = {records: len(getattr(problem, records)) for records in MOST}
    if counts["rules"] > MOST["rules"]:
        # The rules that the engine adds for itself, such as pins, are not the term's.
        counts["rules"] = sum(not isinstance(rule, InternalRule) for rule in problem.rules)
    yield from _count_faults(counts)
    for name in nested_too_deeply({group.name: group.parent for group in problem.groups}):
        place = gettext('group "%(name)s"') % {"name": name}
        cause = gettext("groups can be nested at most %(most)d deep") % {"most": DEEPEST_NESTING}
        yield Fault(f"{place}, parent", cause)


def _count_faults(counts: Mapping[str, int]) -> Iterator[Fault]:
    for records, count in counts.items():
        if count > MOST[records]:
            size = gettext("This one would have %(count)d.") % {"count": count}
            yield Fault("", f"{state_limit(records)} {size}")


def nested_too_deeply(parents: Mapping[Key, Key | None]) -> list[Key]:
    """The groups that lie one level past the limit. A ring counts as a chain of its length."""
    depths: dict[Key | None, int] = {}
    for group in parents:
        chain: dict[Key, None] = {}
        outer: Key | None = group
        while outer is not None and outer in parents and outer not in depths and outer not in chain:
            chain[outer] = None
            outer = parents[outer]
        depths.update(zip(reversed(chain), itertools.count(depths.get(outer, 0) + 1)))
    return [group for group in parents if depths[group] == DEEPEST_NESTING + 1]
