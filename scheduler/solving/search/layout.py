"""The arrays that the compiled search works on.

A slot is a bit position: each word holds as many whole days as fit, with a spare bit after each
day, so one word usually shows a person's whole week. Fields that end in `_from` and `_to` are a
range of another array.

The search never allows a required clash or a forbidden choice. It leaves a meeting unplaced
instead. Any other required limit may be broken for a while, under a pressure that grows.
"""

from typing import Any, NamedTuple

import numpy as np

NONE = -1  # no start, room, bucket or meeting. As a price: forbidden
ANY_ROOM = -2
UNLIMITED = 2**40
MOST_CHANGES = 64  # in one move
LEAST_PRESSURE = 6.0  # in units of the temperature


def record(small: str = "", large: str = "", real: str = "") -> np.dtype[Any]:
    kinds = ((large, np.int64), (real, np.float64), (small, np.int32))
    return np.dtype([(name, kind) for names, kind in kinds for name in names.split()], align=True)


MEETING = record(
    "start room option variant length section queued_at pairs_from pairs_to ties_from ties_to",
    large="moved_in",  # the number of the last move that included it
    real="urgency",  # the pressure to place it
)

# A variant is a section with one choice of lecturer. An option is a meeting under one variant.
# Its `rivals` are pairs of a meeting and the variant under which that has the same lecturer.
OPTION = record(
    "prices starts_from starts_to shapes_from shapes_to tallies_from tallies_to rivals_from rivals_to"
)
SECTION = record(
    "meetings_from meetings_to variants_from variants_to rooms_from rooms_to varieties_from varieties_to",
    large="cheapest_room",
)
ROOM = record("exclusive priced sharing")  # `sharing` is a watch, or NONE

# A watch measures one primitive. A tally counts, and the other kinds read the shape of a day.
TALLY, LONE_PERIODS, LONE_CLASSES, ADJACENT, RUNS, GAPS, LEADING_GAPS = range(7)
WATCH = record(
    "kind required exclusive weekly may_be_empty step cells amount excused members_from members_to",
    large="weight least most",
    real="pressure",
)

# With `cells`, a tally counts the cells that hold anything. Without, it adds up `units`.
TALLY_LINK = record("watch table reach cells units")
PAIR_LINK = record("watch total other table")
TIE = record("other table")  # the table says at which starts the other meeting comes along

PLACEMENT = record("start room variant")
CHANGE = record("meeting old_start new_start old_room new_room old_variant new_variant")

LEDGER = record(
    "changes suspects loading feels_variety best_is_new",
    large=(
        "cost variety breaches unplaced "  # `variety` is the part of `cost` paid for different rooms
        "more_cost more_variety more_breaches journal_top random moves next_review "
        "best_cost best_variety best_faults"
    ),
    real="more_strain coolness climbed",
)

SHIFT, SWAP, SHIFT_IN_ROOM, BUMP, CHANGE_ROOM, REHOUSE, CHANGE_LECTURER = range(7)
MIX_SIZE = 256


class State(NamedTuple):
    """All of one search. The arrays down to `best` change; the others can be shared."""

    ledger: Any  # one LEDGER
    memory: Any  # every count and mask. Writes are journalled, so a move is undone by replaying
    journal: Any
    meetings: Any
    watches: Any
    holders: Any  # [slot, variant]: its meeting there. Stale where the variant is not present
    changes: Any  # the move being tried
    queue: Any  # the unplaced meetings come first. `queued_at` is a meeting's place in it
    suspects: Any  # meetings that took part in a breach at the last review
    mix: Any  # kinds of move, in the proportions in which they are tried
    wanted: Any  # placements to load
    best: Any

    options: Any
    sections: Any
    rooms: Any
    tally_links: Any
    pair_links: Any
    ties: Any
    numbers: Any  # lists of starts, rooms, watches and meetings
    start_prices: Any  # [OPTION.prices, slot]
    room_prices: Any  # [section, room]
    room_slot_prices: Any  # [room, slot]
    allowed_rooms: Any  # [section, word]
    cheapest_rooms: Any  # [section, word]
    conflicts: Any  # [variant, word]: the variants that it must not overlap, itself included
    bucket_tables: Any  # [table, slot, (cell, total)]
    pair_tables: Any  # [table, own start, the other's start]
    day_masks: Any  # [slot]

    # Where things begin in `memory`.
    present_at: int  # [slot, word] of variants
    taken_at: int  # [slot, word] of rooms that are closed or in exclusive use
    occupants_at: int  # [slot, room]
