"""The fewest other moves that would let a meeting have a slot."""

from collections.abc import Collection
from dataclasses import dataclass, replace

from scheduler.adjusting.holding import weighed
from scheduler.adjusting.moved import after_moves
from scheduler.moves import Move
from scheduler.repairing import repair_placed
from scheduler.result import Options, Status
from scheduler.timetable import Meeting, Timetable


@dataclass(frozen=True)
class Way:
    timetable: Timetable | None  # with the wanted move made, and no required rule broken
    proved: bool  # that none moves fewer other meetings or, with no timetable, that there is no way


def make_way(timetable: Timetable, wanted: Move, pins: Collection[Meeting], options: Options) -> Way:
    """The wanted meeting keeps its lecturers and may take any room. What is unplaced stays so.

    Meetings in step with it are moved like any others, since a rule that keeps them so may be only a wish.
    """
    assert wanted.after
    # Having no room, it counts as one move whichever it gets, so only the others decide what is fewest.
    roomless = replace(wanted.after, room=None)
    moved = after_moves(timetable, [Move(wanted.before, roomless)])
    found = repair_placed(moved, options, [*pins, roomless])
    if not found.succeeded:
        return Way(None, found.status is Status.IMPOSSIBLE)
    return Way(_in_own_room(found.timetable, wanted.after), found.fewest_moves)


def _in_own_room(timetable: Timetable, wanted: Meeting) -> Timetable:
    """The solver had no reason to leave it in the room that it came with."""
    given = next(
        one for one in timetable.meetings_of(timetable.section_of(wanted)) if one.time == wanted.time
    )
    option = weighed(timetable, [Move(given, replace(given, room=wanted.room))])
    return (
        timetable if option.effect.breaks or option.effect.cost > 0 else after_moves(timetable, option.moves)
    )
