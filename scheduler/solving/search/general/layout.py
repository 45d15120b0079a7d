"""The arrays of the general search. Those that the period search has too mean the same here.

A meeting's `start` is the number of a time. Times are numbered in the order of the week.
"""

from typing import Any, NamedTuple

from scheduler.solving.search.layout import record

# `periods` has a bit for each that it touches, from `first` to `last`, counted from 0.
TIME = record("day start end first last", large="periods")

MEETING = record(
    "start room option variant section queued_at ties_from ties_to "
    "next_in_room",  # the next meeting in its room on its day
    large="moved_in",
    real="urgency",
)
# Its `rivals` are pairs of a meeting and the variant under which the two must not overlap.
OPTION = record("prices starts_from starts_to rosters_from rosters_to rivals_from rivals_to")
SECTION = record(
    "meetings_from meetings_to variants_from variants_to rooms_from rooms_to "
    "varied "  # the number of its rooms is watched
    "sharer demands",  # rows of `may_share` and `demanded_rooms`, or NONE
    large="cheapest_room",
)
ROOM = record("exclusive excusing roster")

# A roster is the meetings that some watches look at, such as a lecturer's. With a room, only those in it.
ROSTER = record("members_from members_to watches_from watches_to room whole touched_days")
# It counts only under its variant. Its `value` is its party, units, side or row of `time_flags`.
MEMBER = record("meeting variant value")

# What a watch measures on each day. The last three see the whole week at once.
(
    MEETINGS,
    ANY_MEETING,
    FILLED,
    CROWD,
    RUNS,
    GAPS,
    LEADING_GAPS,
    LONE,
    ADJACENT,
    WAITING,
    MINUTES,
    NO_WINDOW,
    UNITS,
    FLAGGED,
    TIMES,
    PAIRS,
    PARTNERLESS,
    ROOMS,
) = range(18)
WATCH = record(
    "kind required weekly may_be_empty step cells amount members_from members_to "
    "days masks "  # in `memory`: each day's measure, and the periods that matter on each day
    "limit earliest latest table",
    large="weight least most",
    real="pressure",
)

CHANGE = record(
    "meeting old_start new_start old_room new_room old_variant new_variant "
    "vacated"  # the time left by the meeting that displaced it
)

SHIFT, SWAP, BUMP, CHANGE_DAY, EXCHANGE_DAYS, CHANGE_ROOM, REHOUSE, CHANGE_LECTURER = range(8)


class State(NamedTuple):
    """All of one search. The arrays down to `best` change; the others can be shared."""

    ledger: Any
    memory: Any
    journal: Any
    meetings: Any
    watches: Any
    rosters: Any
    first_in_room: Any  # [room, day]
    touched: Any  # the rosters that the move being tried affects
    agenda: Any  # one day of one roster, sorted: a time in the high half, a member in the low
    seen: Any  # marks by party or room, for counting the different ones
    changes: Any
    queue: Any
    suspects: Any
    mix: Any
    wanted: Any
    best: Any

    times: Any
    options: Any
    sections: Any
    rooms: Any
    members: Any
    ties: Any
    numbers: Any
    bells: Any  # [day, period]: its start, and then the end of the day
    start_prices: Any  # [OPTION.prices, time]
    nearest: Any  # [OPTION.prices, time]: the allowed time that starts closest on that day
    on_day: Any  # [time, day]: the time that starts closest on that day
    room_prices: Any  # [section, room]
    room_time_prices: Any  # [room, time]
    demanded_rooms: Any  # [SECTION.demands, time]
    may_share: Any  # [SECTION.sharer, SECTION.sharer]
    time_flags: Any  # [row, time]
    pair_tables: Any  # [table, own time, the other's time]
