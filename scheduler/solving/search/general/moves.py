"""A move lifts some meetings and puts them down in turn. Each lifts whatever is in its way."""

from typing import Any

from scheduler.solving.search.general.layout import (
    BUMP,
    CHANGE_DAY,
    CHANGE_LECTURER,
    CHANGE_ROOM,
    EXCHANGE_DAYS,
    REHOUSE,
    SWAP,
    State,
)
from scheduler.solving.search.general.rooms import (
    enter,
    free_room,
    leave,
    occupant,
    overlap,
    random_room,
    room_price,
)
from scheduler.solving.search.kernel.machine import below, between, inlined, one_in
from scheduler.solving.search.kernel.trying import add_change, is_moving, option_of
from scheduler.solving.search.layout import ANY_ROOM, MIX_SIZE, MOST_CHANGES, NONE

# What becomes of a meeting that is in another's way, and a move that comes to nothing.
EXCHANGED, _OTHER_DAY, _SENT_ELSEWHERE, _UNPLACED, NO_MOVE = range(5)
# In place of a lifted meeting's new time, until its turn comes.
_DISPLACED, _UNHOUSED, _TIED = -2, -3, -4
_TRIES_FOR_A_CLEAR_START = 10


@inlined
def lift(s: State, index: int, time: int, room: int) -> Any:
    change = add_change(s, index, time, room)
    leave(s, index)
    return change


@inlined
def _random_time(s: State, option: Any) -> int:
    if option.starts_from == option.starts_to:
        return NONE
    return int(s.numbers[between(s, option.starts_from, option.starts_to)])


@inlined
def _next_clash(s: State, option: Any, time: int, first: int) -> int:
    """The position of the next rival that is in the way, or NONE."""
    for position in range(first, option.rivals_to, 2):
        other = s.meetings[s.numbers[position]]
        if other.start != NONE and overlap(s, time, other.start) and other.variant == s.numbers[position + 1]:
            return position
    return NONE


@inlined
def _same_hour_on(s: State, option: Any, time: int, day: int) -> int:
    there = s.on_day[time, day]
    return NONE if there == NONE else int(s.nearest[option.prices, there])


@inlined
def _tied_time(s: State, change: Any, option: Any) -> int:
    """It keeps the most ties to meetings that have moved, clashes with none, and stays on its day."""
    meeting, count = s.meetings[change.meeting], option.starts_to - option.starts_from
    best, highest, offset = NONE, 0, below(s, count)
    for step in range(count):
        time, kept = s.numbers[option.starts_from + (offset + step) % count], 0
        for position in range(meeting.ties_from, meeting.ties_to):
            tie = s.ties[position]
            if is_moving(s, tie.other) and s.meetings[tie.other].start != NONE:
                kept += s.pair_tables[tie.table, time, s.meetings[tie.other].start]
        score = 2 * kept + (s.times[time].day == s.times[change.old_start].day)
        if kept and score > highest:
            clash = _next_clash(s, option, time, option.rivals_from)
            if clash == NONE or not is_moving(s, s.numbers[clash]):
                best, highest = time, score
    return best


@inlined
def _destination(s: State, change: Any, option: Any, fate: int) -> int:
    if change.new_start == _TIED:
        return _tied_time(s, change, option)
    if change.new_start == _UNHOUSED:
        change.new_room = free_room(s, s.meetings[change.meeting].section, change.old_start, NONE)
        if change.new_room != NONE:
            return int(change.old_start)
        change.new_room = ANY_ROOM
    if fate == _UNPLACED:
        return NONE
    if fate == EXCHANGED:
        return int(s.nearest[option.prices, change.vacated])
    if fate == _OTHER_DAY:
        return _same_hour_on(s, option, change.old_start, s.times[change.vacated].day)
    time = NONE
    for _ in range(_TRIES_FOR_A_CLEAR_START):
        time = _random_time(s, option)
        if time == NONE or _next_clash(s, option, time, option.rivals_from) == NONE:
            break
    return time


@inlined
def _displace(s: State, index: int, why: int, by: Any, limit: int) -> bool:
    if is_moving(s, index) or s.ledger[0].changes >= limit:
        return False
    lift(s, index, why, ANY_ROOM).vacated = by.old_start
    return True


@inlined
def _take_room(s: State, change: Any, limit: int) -> bool:
    number, time = s.meetings[change.meeting].section, change.new_start
    section = s.sections[number]
    if section.rooms_from == section.rooms_to:
        change.new_room = NONE
        return True
    if change.new_room == ANY_ROOM:
        liked = s.meetings[between(s, section.meetings_from, section.meetings_to)].room
        change.new_room = free_room(s, number, time, change.old_room if liked == NONE else liked)
        if change.new_room != NONE:
            return True
        change.new_room = random_room(s, section)
    if room_price(s, number, time, change.new_room) == NONE:
        return False
    while True:
        other = occupant(s, section, time, change.new_room)
        if other == NONE:
            return True
        if not _displace(s, other, _UNHOUSED, change, limit):
            return False


@inlined
def _bring_tied(s: State, change: Any, limit: int) -> None:
    meeting = s.meetings[change.meeting]
    for position in range(meeting.ties_from, meeting.ties_to):
        tie = s.ties[position]
        theirs = s.meetings[tie.other].start
        if theirs != NONE and (
            s.pair_tables[tie.table, change.old_start, theirs]
            > s.pair_tables[tie.table, meeting.start, theirs]
        ):
            _displace(s, tie.other, _TIED, change, limit)


@inlined
def put_down(s: State, fate: int, limit: int) -> bool:
    """False if the chain grows past the limit, or comes back to a meeting that has moved."""
    ledger, turn = s.ledger[0], 0
    with_ties = limit > 1 and not one_in(s, 6)
    while turn < ledger.changes:
        change = s.changes[turn]
        turn += 1
        meeting = s.meetings[change.meeting]
        meeting.variant = change.new_variant
        option = option_of(s, meeting, meeting.variant)
        if change.new_start < NONE:
            change.new_start = _destination(s, change, option, fate)
        if change.new_start == NONE:
            if change.old_start != NONE and fate != _UNPLACED:
                return False
            continue
        if s.start_prices[option.prices, change.new_start] == NONE:
            return False
        position = option.rivals_from
        while True:
            position = _next_clash(s, option, change.new_start, position)
            if position == NONE:
                break
            if not _displace(s, s.numbers[position], _DISPLACED, change, limit):
                return False
        if not _take_room(s, change, limit):
            return False
        enter(s, change.meeting, change.new_start, change.new_room)
        if with_ties and meeting.ties_to and change.old_start != NONE and fate != _UNPLACED:
            limit = MOST_CHANGES
            _bring_tied(s, change, limit)
    return True


@inlined
def _change_lecturer(s: State, first: int) -> int:
    """Often one of the new lecturer's sections changes too, since a full load has no space for more."""
    index = first
    for _ in range(1 + below(s, 2)):
        meeting = s.meetings[index]
        section = s.sections[meeting.section]
        variant = between(s, section.variants_from, section.variants_to)
        crowded = s.ledger[0].changes + section.meetings_to - section.meetings_from > MOST_CHANGES
        if variant == meeting.variant or is_moving(s, index) or crowded:
            break
        for sibling in range(section.meetings_from, section.meetings_to):
            time, prices = s.meetings[sibling].start, option_of(s, s.meetings[sibling], variant).prices
            stays = time == NONE or (s.start_prices[prices, time] != NONE and not one_in(s, 8))
            lift(s, sibling, time if stays else _DISPLACED, ANY_ROOM).new_variant = variant
        option = option_of(s, meeting, variant)
        index = s.numbers[option.rivals_from + 2 * below(s, (option.rivals_to - option.rivals_from) // 2)]
        if option.rivals_from == option.rivals_to:
            break
    return _SENT_ELSEWHERE if s.ledger[0].changes else NO_MOVE


@inlined
def _change_room(s: State, index: int, with_section: bool) -> int:
    meeting = s.meetings[index]
    section = s.sections[meeting.section]
    room = s.meetings[between(s, section.meetings_from, section.meetings_to)].room
    if meeting.room == NONE:
        return NO_MOVE
    if room == NONE or room == meeting.room:
        room = random_room(s, section)
    first, end = (section.meetings_from, section.meetings_to) if with_section else (index, index + 1)
    for sibling in range(first, min(end, first + MOST_CHANGES)):
        if s.meetings[sibling].room != NONE and s.meetings[sibling].room != room:
            lift(s, sibling, s.meetings[sibling].start, room)
    return _SENT_ELSEWHERE if s.ledger[0].changes else NO_MOVE


@inlined
def _exchange_days(s: State, option: Any, day: int, other_day: int) -> int:
    """Someone's whole day goes to another, whose meetings often come back in its place."""
    if option.rosters_from == option.rosters_to:
        return NO_MOVE
    roster, both_ways = s.rosters[s.numbers[between(s, option.rosters_from, option.rosters_to)]], one_in(s, 2)
    for position in range(roster.members_from, min(roster.members_to, roster.members_from + MOST_CHANGES)):
        index = s.members[position].meeting
        meeting = s.meetings[index]
        if meeting.start != NONE:
            now = s.times[meeting.start].day
            if now == day or (both_ways and now == other_day):
                own = option_of(s, meeting, meeting.variant)
                time = _same_hour_on(s, own, meeting.start, day + other_day - now)
                if time != NONE:
                    lift(s, index, time, ANY_ROOM)
    return _OTHER_DAY if s.ledger[0].changes else NO_MOVE


@inlined
def propose(s: State, index: int) -> int:
    """Lifts the first meetings of a move, and returns the fate of those that they will displace."""
    kind, meeting = s.mix[below(s, MIX_SIZE)], s.meetings[index]
    option, now = option_of(s, meeting, meeting.variant), meeting.start
    time, fate = _random_time(s, option), EXCHANGED
    if kind == CHANGE_LECTURER:
        return _change_lecturer(s, index)
    if time == NONE:
        return NO_MOVE
    if now == NONE:
        fate = _UNPLACED
    elif kind == CHANGE_ROOM or kind == REHOUSE:
        return _change_room(s, index, kind == REHOUSE)
    elif kind == CHANGE_DAY or kind == EXCHANGE_DAYS:
        if s.times[time].day == s.times[now].day:
            return NO_MOVE
        if kind == EXCHANGE_DAYS:
            return _exchange_days(s, option, s.times[now].day, s.times[time].day)
        time, fate = _same_hour_on(s, option, now, s.times[time].day), _OTHER_DAY
    elif kind == SWAP:
        other = below(s, len(s.meetings))
        if other == index or s.meetings[other].start == NONE:
            return NO_MOVE
        time = s.nearest[option.prices, s.meetings[other].start]
        if time != NONE and time != now:
            lift(s, other, _DISPLACED, ANY_ROOM).vacated = now
    elif kind == BUMP:
        fate = _SENT_ELSEWHERE
    if time == NONE or time == now:
        return NO_MOVE
    lift(s, index, time, ANY_ROOM)
    return fate
