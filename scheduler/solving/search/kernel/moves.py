"""Proposals. Each lists its changes, and returns False when it comes to nothing."""

from typing import Any

from scheduler.solving.search.kernel.housing import cheapest_free_room, clashing, is_clear, occupant
from scheduler.solving.search.kernel.machine import below, between, inlined, lowest_bit, one_in
from scheduler.solving.search.kernel.trying import add_change, is_moving, may_start, option_of
from scheduler.solving.search.layout import (
    ANY_ROOM,
    BUMP,
    CHANGE_LECTURER,
    CHANGE_ROOM,
    MIX_SIZE,
    MOST_CHANGES,
    NONE,
    REHOUSE,
    SHIFT_IN_ROOM,
    SWAP,
    State,
)

# What becomes of a meeting that is in another's way.
_EXCHANGED, _SENT_ELSEWHERE, _UNPLACED = range(3)
_TRIES_FOR_A_CLEAR_START = 12
_USUAL_CHAIN = 8  # longer chains are dear and seldom kept, but a full week cannot do without them


@inlined
def _random_start(s: State, meeting: Any, variant: int) -> int:
    option = option_of(s, meeting, variant)
    if option.starts_from == option.starts_to:
        return NONE
    return int(s.numbers[between(s, option.starts_from, option.starts_to)])


@inlined
def _random_room(s: State, meeting: Any) -> int:
    """Cheap rooms are listed first, and drawn more often."""
    section = s.sections[meeting.section]
    end = section.rooms_to if one_in(s, 2) else between(s, section.rooms_from, section.rooms_to) + 1
    return int(s.numbers[between(s, section.rooms_from, end)])


@inlined
def _make_way(s: State, index: int, shift: int, fate: int, keep_rooms: bool, limit: int) -> bool:
    meeting = s.meetings[index]
    if is_moving(s, index):
        return True
    if s.ledger[0].changes >= limit:
        return False
    start = NONE if fate == _UNPLACED else meeting.start + shift
    if fate == _SENT_ELSEWHERE:
        for _ in range(_TRIES_FOR_A_CLEAR_START):
            start = _random_start(s, meeting, meeting.variant)
            if is_clear(s, meeting.variant, start, meeting.length):
                break
    elif fate == _EXCHANGED and not may_start(s, meeting, meeting.variant, start):
        return False
    add_change(s, index, start, meeting.room if keep_rooms else ANY_ROOM)
    return True


@inlined
def _bring_tied(s: State, change: Any, limit: int) -> bool:
    meeting = s.meetings[change.meeting]
    for position in range(meeting.ties_from, meeting.ties_to):
        tie = s.ties[position]
        theirs = s.meetings[tie.other].start
        tied = theirs != NONE and s.pair_tables[tie.table, change.old_start, theirs]
        if tied and not _make_way(
            s, tie.other, change.new_start - change.old_start, _EXCHANGED, False, limit
        ):
            return False
    return True


@inlined
def _clear_path(s: State, change: Any, fate: int, keep_rooms: bool, limit: int) -> bool:
    length = s.meetings[change.meeting].length
    back = change.old_start - change.new_start
    if abs(back) < length:
        back = length if back > 0 else -length  # those in the way leap over it
    for slot in range(change.new_start, change.new_start + length):
        for word in range(s.conflicts.shape[1]):
            in_the_way = clashing(s, change.new_variant, slot, word)
            while in_the_way:
                other = s.holders[slot, word * 64 + lowest_bit(in_the_way)]
                in_the_way &= in_the_way - 1
                if not _make_way(s, other, back, fate, keep_rooms, limit):
                    return False
        other = occupant(s, slot, change.new_room) if change.new_room >= 0 else NONE
        if other != NONE and not _make_way(s, other, back, fate, keep_rooms, limit):
            return False
    return True


@inlined
def _complete_chain(s: State, fate: int, keep_rooms: bool, limit: int) -> bool:
    """A Kempe chain: whatever is in a meeting's way goes to where that meeting came from, and so on."""
    ledger, position = s.ledger[0], 0
    with_ties = s.meetings[s.changes[0].meeting].ties_to > 0 and not one_in(s, 4)
    if with_ties:
        limit = MOST_CHANGES
    while position < ledger.changes:
        change = s.changes[position]
        position += 1
        if change.new_start == NONE:
            continue
        if with_ties and change.old_start != NONE and not _bring_tied(s, change, limit):
            return False
        if not _clear_path(s, change, fate, keep_rooms, limit):
            return False
        if fate == _SENT_ELSEWHERE:
            fate = _EXCHANGED
    return True


@inlined
def _is_twin_there(s: State, meeting: Any, start: int) -> bool:
    """Whether the move would only exchange two meetings that nothing tells apart."""
    there = s.meetings[s.holders[start, meeting.variant]]
    return bool(there.start == start and there.section == meeting.section and there.length == meeting.length)


@inlined
def _begin_shift(s: State, index: int, kind: int) -> bool:
    meeting = s.meetings[index]
    other = below(s, len(s.meetings)) if kind == SWAP else index
    partner = s.meetings[other]
    start = partner.start if kind == SWAP else _random_start(s, meeting, meeting.variant)
    if start == NONE or _is_twin_there(s, meeting, start):
        return False
    add_change(s, index, start, meeting.room if kind == SHIFT_IN_ROOM else ANY_ROOM)
    if kind != SWAP:
        return True
    add_change(s, other, meeting.start, ANY_ROOM)
    return may_start(s, meeting, meeting.variant, start) and may_start(
        s, partner, partner.variant, meeting.start
    )


@inlined
def _begin_insertion(s: State, index: int) -> bool:
    meeting = s.meetings[index]
    section, start, room = s.sections[meeting.section], _random_start(s, meeting, meeting.variant), ANY_ROOM
    if start == NONE or _is_twin_there(s, meeting, start):
        return False
    if section.rooms_from < section.rooms_to and cheapest_free_room(s, meeting, start)[0] == NONE:
        room = _random_room(s, meeting)
    add_change(s, index, start, room)
    return True


@inlined
def _give_section(s: State, section: Any, variant: int) -> bool:
    """Each meeting keeps its time where the new lecturer may have it."""
    if s.ledger[0].changes + section.meetings_to - section.meetings_from > MOST_CHANGES:
        return False
    for index in range(section.meetings_from, section.meetings_to):
        meeting = s.meetings[index]
        start, room = meeting.start, meeting.room
        if start != NONE and (one_in(s, 8) or not may_start(s, meeting, variant, start)):
            start, room = _random_start(s, meeting, variant), ANY_ROOM
            if start == NONE:
                return False
        add_change(s, index, start, room).new_variant = variant
    return True


@inlined
def _begin_change_of_lecturer(s: State, index: int) -> bool:
    """Often a second section changes too, since a full load has no space until one leaves."""
    for _ in range(1 + below(s, 2)):
        meeting = s.meetings[index]
        section = s.sections[meeting.section]
        variant = between(s, section.variants_from, section.variants_to)
        if variant == meeting.variant or is_moving(s, index) or not _give_section(s, section, variant):
            return False
        index = _taught_by_same(s, option_of(s, meeting, variant), index)
    return True


@inlined
def _taught_by_same(s: State, option: Any, index: int) -> int:
    """A meeting that the option's lecturer now has from a pool. Failing that, `index`."""
    for _ in range(min(16, option.rivals_to - option.rivals_from)):
        position = option.rivals_from + 2 * below(s, (option.rivals_to - option.rivals_from) // 2)
        if s.meetings[s.numbers[position]].variant == s.numbers[position + 1]:
            return int(s.numbers[position])
    return index


@inlined
def _move_to_room(s: State, index: int, room: int, with_section: bool) -> bool:
    """With its section: the meetings of it that share its room come too."""
    meeting = s.meetings[index]
    section, left = s.sections[meeting.section], meeting.room
    if s.room_prices[meeting.section, room] == NONE:
        return False
    first, end = (section.meetings_from, section.meetings_to) if with_section else (index, index + 1)
    for sibling in range(first, end):
        if s.meetings[sibling].room == left and not is_moving(s, sibling):
            if s.ledger[0].changes == MOST_CHANGES:
                return False
            add_change(s, sibling, s.meetings[sibling].start, room)
    return True


@inlined
def _change_room(s: State, index: int, whole_sections: bool) -> bool:
    """Whoever is in the new room takes the old one. With whole sections this is a chain too."""
    ledger, meeting = s.ledger[0], s.meetings[index]
    section = s.sections[meeting.section]
    if meeting.room == NONE:
        return False
    room = s.meetings[between(s, section.meetings_from, section.meetings_to)].room
    if room == NONE or room == meeting.room:
        room = _random_room(s, meeting)
    if room == meeting.room or not _move_to_room(s, index, room, whole_sections):
        return False
    deep, position = whole_sections and not one_in(s, 3), 0
    while position < ledger.changes:
        change = s.changes[position]
        position += 1
        for slot in range(change.new_start, change.new_start + s.meetings[change.meeting].length):
            other = occupant(s, slot, change.new_room)
            if (
                other != NONE
                and not is_moving(s, other)
                and not _move_to_room(s, other, change.old_room, deep)
            ):
                return False
    return True


@inlined
def propose(s: State, index: int) -> bool:
    kind = s.mix[below(s, MIX_SIZE)]
    fate, limit = _EXCHANGED, MOST_CHANGES if one_in(s, 8) else _USUAL_CHAIN
    if kind == CHANGE_LECTURER:
        begun, fate = _begin_change_of_lecturer(s, index), _SENT_ELSEWHERE
    elif s.meetings[index].start == NONE:
        begun, fate, limit = _begin_insertion(s, index), _UNPLACED, MOST_CHANGES
    elif kind == CHANGE_ROOM or kind == REHOUSE:
        return _change_room(s, index, kind == REHOUSE)
    else:
        begun, fate = _begin_shift(s, index, kind), _SENT_ELSEWHERE if kind == BUMP else _EXCHANGED
    return begun and _complete_chain(s, fate, kind == SHIFT_IN_ROOM, limit)
