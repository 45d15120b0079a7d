"""What differs between two timetables of one problem."""

from collections.abc import Callable, Iterator, Sequence
from itertools import product
from typing import NamedTuple

from scheduler.timetable import Meeting, Timetable


class Move(NamedTuple):
    """A meeting whose time, room or lecturers changed. One that was added or dropped has only one side."""

    before: Meeting | None
    after: Meeting | None


def moves_between(before: Timetable, after: Timetable) -> tuple[Move, ...]:
    """The fewest moves that lead from one to the other, in the order of the sections."""
    return tuple(
        move
        for section in after.problem.sections
        for move in pair_up(before.meetings_of(section), after.meetings_of(section), _change)
        if not (move.before and move.after) or any(_change(move.before, move.after))
    )


def _change(old: Meeting, new: Meeting) -> tuple[bool, bool]:
    retimed = old.time != new.time
    return retimed, old.room != new.room or set(old.lecturers) != set(new.lecturers)


def pair_up(
    olds: Sequence[Meeting], news: Sequence[Meeting], change: Callable[[Meeting, Meeting], tuple[bool, ...]]
) -> Iterator[Move]:
    """One section's meetings, each with the one that it most likely became. The least `change` goes first."""

    # A section never meets twice at once, so taking the pairs that did not move first loses nothing.
    def distance(pair: tuple[int, int]) -> tuple[int, ...]:
        old, new = olds[pair[0]], news[pair[1]]
        apart = abs(old.day - new.day), abs(old.period - new.period)
        return *change(old, new), old.duration != new.duration, *apart

    if len(olds) == len(news) and not any(any(change(*pair)) for pair in zip(olds, news, strict=True)):
        yield from map(Move, olds, news)
        return
    origins: dict[int, int] = {}
    for old, new in sorted(product(range(len(olds)), range(len(news))), key=distance):
        if new not in origins and old not in origins.values():
            origins[new] = old
    yield from (Move(olds[origins[n]] if n in origins else None, new) for n, new in enumerate(news))
    yield from (Move(old, None) for n, old in enumerate(olds) if n not in origins.values())
