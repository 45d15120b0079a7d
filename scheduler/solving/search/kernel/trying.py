"""A move is a list of changes. It is judged by times first, since most fail there, and then by rooms."""

from typing import Any

from scheduler.solving.search.kernel.housing import (
    attend,
    cheapest_free_room,
    familiar_room,
    is_clear,
    is_free,
    most_saved_by_leaving,
    occupant,
    room_worth_clearing,
)
from scheduler.solving.search.kernel.machine import AnyState, inlined
from scheduler.solving.search.kernel.watching import move_in_pairs, move_in_shapes, move_in_tallies
from scheduler.solving.search.layout import ANY_ROOM, MOST_CHANGES, NONE, State


@inlined
def option_of(s: AnyState, meeting: Any, variant: int) -> Any:
    return s.options[meeting.option + variant]


@inlined
def may_start(s: State, meeting: Any, variant: int, start: int) -> bool:
    prices = option_of(s, meeting, variant).prices
    return 0 <= start < len(s.day_masks) and s.start_prices[prices, start] != NONE


@inlined
def is_moving(s: AnyState, index: int) -> bool:
    return bool(s.meetings[index].moved_in == s.ledger[0].moves)


@inlined
def add_change(s: AnyState, index: int, start: int, room: int) -> Any:
    ledger, meeting = s.ledger[0], s.meetings[index]
    change = s.changes[ledger.changes]
    ledger.changes += 1
    meeting.moved_in = ledger.moves
    change.meeting = index
    change.old_start, change.new_start = meeting.start, start
    change.old_room, change.new_room = meeting.room, room
    change.old_variant = change.new_variant = meeting.variant
    return change


@inlined
def rise(s: AnyState) -> float:
    """How far uphill the pending move goes, in units of the temperature."""
    ledger = s.ledger[0]
    felt = ledger.more_cost - ledger.more_variety * (1 - ledger.feels_variety)
    return float(felt * ledger.coolness + ledger.more_strain)


@inlined
def _retime(s: State, meeting: Any, variant: int, old: int, new: int) -> None:
    ledger, option = s.ledger[0], option_of(s, meeting, variant)
    if old != NONE:
        ledger.more_cost -= s.start_prices[option.prices, old]
    if new != NONE:
        ledger.more_cost += s.start_prices[option.prices, new]
    move_in_shapes(s, option, meeting.length, old, new)
    move_in_tallies(s, option, old, new)
    move_in_pairs(s, meeting, old, new)


@inlined
def change_times(s: State) -> float:
    """Returns the least that the move can rise once it has rooms."""
    ledger, saving = s.ledger[0], 0.0
    for position in range(ledger.changes):
        change = s.changes[position]
        meeting = s.meetings[change.meeting]
        saving += most_saved_by_leaving(s, meeting)
        if (change.old_start == NONE) != (change.new_start == NONE):
            ledger.more_strain += meeting.urgency if change.new_start == NONE else -meeting.urgency
        # A new lecturer takes two steps: out of the old one's week, and into the new one's.
        variant, old = change.old_variant, change.old_start
        while variant != change.new_variant or old != change.new_start:
            new = change.new_start if variant == change.new_variant else NONE
            if old != new:
                _retime(s, meeting, variant, old, new)
            variant, old = change.new_variant, new
        meeting.start, meeting.variant = change.new_start, change.new_variant
    return float(rise(s) - saving * ledger.coolness)


@inlined
def _find_room(s: State, change: Any) -> int:
    """May add a change that takes another meeting out of the room."""
    ledger, meeting, start = s.ledger[0], s.meetings[change.meeting], change.new_start
    if ledger.feels_variety:
        room = familiar_room(s, meeting, start)
        if room != NONE:
            return room
        if (
            change.old_room != NONE
            and start != change.old_start
            and is_free(s, meeting, start, change.old_room)
        ):
            return int(change.old_room)
    room, price = cheapest_free_room(s, meeting, start)
    if price == s.sections[meeting.section].cheapest_room or ledger.changes == MOST_CHANGES:
        return room
    better = room_worth_clearing(s, meeting, start, price)
    if better == NONE:
        return room
    index = occupant(s, start, better)
    add_change(s, index, s.meetings[index].start, ANY_ROOM)
    return better


@inlined
def change_rooms(s: State) -> bool:
    """False if some meeting has a clash or finds no room."""
    ledger, lifted, placed = s.ledger[0], 0, 0
    while placed < ledger.changes:
        change = s.changes[placed]
        meeting = s.meetings[change.meeting]
        section = s.sections[meeting.section]
        if lifted < ledger.changes:
            change, sign = s.changes[lifted], -1
            variant, start, room = change.old_variant, change.old_start, change.old_room
            lifted += 1
        else:
            variant, start, sign = change.new_variant, change.new_start, 1
            if start == NONE or section.rooms_from == section.rooms_to:
                change.new_room = NONE
            elif change.new_room == ANY_ROOM:
                change.new_room = _find_room(s, change)
                if change.new_room == NONE:
                    return False
                continue
            elif not is_free(s, meeting, start, change.new_room):
                return False
            if start != NONE and not is_clear(s, variant, start, meeting.length):
                return False
            room = meeting.room = change.new_room
            placed += 1
        if start != NONE:
            attend(s, change.meeting, variant, start, room, sign)
    return True


@inlined
def forget_writes(s: AnyState) -> None:
    for top in range(s.ledger[0].journal_top - 2, -1, -2):
        s.memory[s.journal[top]] = s.journal[top + 1]


@inlined
def undo(s: State) -> None:
    forget_writes(s)
    for position in range(s.ledger[0].changes):
        change = s.changes[position]
        meeting = s.meetings[change.meeting]
        meeting.start, meeting.room, meeting.variant = change.old_start, change.old_room, change.old_variant


@inlined
def _queue_at(s: AnyState, index: int, place: int) -> None:
    other, former = s.queue[place], s.meetings[index].queued_at
    s.queue[former], s.meetings[other].queued_at = other, former
    s.queue[place], s.meetings[index].queued_at = index, place


@inlined
def settle_accounts(s: AnyState) -> None:
    ledger = s.ledger[0]
    ledger.cost += ledger.more_cost
    ledger.variety += ledger.more_variety
    ledger.breaches += ledger.more_breaches
    for position in range(ledger.changes):
        change = s.changes[position]
        if change.new_start == NONE and change.old_start != NONE:
            _queue_at(s, change.meeting, ledger.unplaced)
            ledger.unplaced += 1
        elif change.old_start == NONE and change.new_start != NONE:
            ledger.unplaced -= 1
            _queue_at(s, change.meeting, ledger.unplaced)


@inlined
def keep(s: State) -> None:
    settle_accounts(s)
    for position in range(s.ledger[0].changes):
        change = s.changes[position]
        if change.new_start != NONE:
            for slot in range(change.new_start, change.new_start + s.meetings[change.meeting].length):
                s.holders[slot, change.new_variant] = change.meeting
