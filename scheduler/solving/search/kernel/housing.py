"""Who is present in each slot, and in which room."""

from typing import Any

from scheduler.solving.search.kernel.machine import between, inlined, lowest_bit
from scheduler.solving.search.kernel.watching import add_to_total, count_in, write
from scheduler.solving.search.layout import NONE, UNLIMITED, State


@inlined
def clashing(s: State, variant: int, slot: int, word: int) -> int:
    present: int = s.memory[s.present_at + slot * s.conflicts.shape[1] + word]
    return present & int(s.conflicts[variant, word])


@inlined
def is_clear(s: State, variant: int, start: int, length: int) -> bool:
    found = 0
    for slot in range(start, start + length):
        for word in range(s.conflicts.shape[1]):
            found |= clashing(s, variant, slot, word)
    return found == 0


@inlined
def occupant(s: State, slot: int, room: int) -> int:
    return int(s.memory[s.occupants_at + slot * len(s.rooms) + room])


@inlined
def _free_rooms(s: State, section: int, start: int, length: int, word: int) -> int:
    free: int = s.allowed_rooms[section, word]
    for slot in range(start, start + length):
        free &= ~s.memory[s.taken_at + slot * s.allowed_rooms.shape[1] + word]
    return free


@inlined
def is_free(s: State, meeting: Any, start: int, room: int) -> bool:
    return bool(_free_rooms(s, meeting.section, start, meeting.length, room >> 6) >> (room & 63) & 1)


@inlined
def room_price(s: State, meeting: Any, start: int, room: int) -> int:
    price: int = s.room_prices[meeting.section, room]
    if s.rooms[room].priced:
        for slot in range(start, start + meeting.length):
            price += s.room_slot_prices[room, slot]
    return price


@inlined
def cheapest_free_room(s: State, meeting: Any, start: int) -> tuple[int, int]:
    """The room and its price. Rooms are numbered with the least sought after first."""
    best, lowest = NONE, UNLIMITED
    for word in range(s.allowed_rooms.shape[1]):
        free = _free_rooms(s, meeting.section, start, meeting.length, word)
        ideal = free & s.cheapest_rooms[meeting.section, word]
        if ideal:
            return word * 64 + lowest_bit(ideal), s.sections[meeting.section].cheapest_room
        while free:
            room = word * 64 + lowest_bit(free)
            free &= free - 1
            price = room_price(s, meeting, start, room)
            if s.rooms[room].sharing != NONE:
                sharing = s.watches[s.rooms[room].sharing]
                price += sharing.weight * min(1, s.memory[sharing.cells + start])
            if price < lowest:
                best, lowest = room, price
    return best, lowest


@inlined
def familiar_room(s: State, meeting: Any, start: int) -> int:
    """A free room that the meeting's section already uses."""
    section = s.sections[meeting.section]
    for position in range(section.varieties_from, section.varieties_to):
        watch = s.watches[s.numbers[position]]
        member = between(s, watch.members_from, watch.members_to)
        for _ in range(min(8, watch.members_to - watch.members_from)):
            member = member + 1 if member + 1 < watch.members_to else watch.members_from
            room: int = s.meetings[s.numbers[member]].room
            if room >= 0 and s.memory[watch.cells + 1 + room] and is_free(s, meeting, start, room):
                return room
    return NONE


@inlined
def room_worth_clearing(s: State, meeting: Any, start: int, price_now: int) -> int:
    """A cheaper room whose occupant can go elsewhere for less than the saving."""
    section, best = s.sections[meeting.section], NONE
    for position in range(section.rooms_from, section.rooms_to):
        room = s.numbers[position]
        price = s.room_prices[meeting.section, room]
        if price >= price_now:
            break
        index = occupant(s, start, room)
        if index == NONE or s.meetings[index].moved_in == s.ledger[0].moves:
            continue
        other = s.meetings[index]
        refuge, their_price = cheapest_free_room(s, other, other.start)
        price += their_price - s.room_prices[other.section, room]
        if refuge != NONE and price < price_now and other.start + other.length >= start + meeting.length:
            best, price_now = room, price
    return best


@inlined
def most_saved_by_leaving(s: State, meeting: Any) -> float:
    """About the most that a better room could save, to reject a move before rooms are sought."""
    if meeting.room == NONE:
        return 0.0
    section = s.sections[meeting.section]
    saving = float(room_price(s, meeting, meeting.start, meeting.room) - section.cheapest_room)
    if s.rooms[meeting.room].sharing != NONE:
        saving += s.watches[s.rooms[meeting.room].sharing].weight * meeting.length
    if s.ledger[0].feels_variety:
        for position in range(section.varieties_from, section.varieties_to):
            watch = s.watches[s.numbers[position]]
            if s.memory[watch.cells] > watch.most and s.memory[watch.cells + 1 + meeting.room] == 1:
                saving += watch.weight
    return saving


@inlined
def _use_room(s: State, index: int, start: int, room: int, sign: int) -> None:
    meeting, ledger = s.meetings[index], s.ledger[0]
    ledger.more_cost += sign * room_price(s, meeting, start, room)
    for slot in range(start, start + meeting.length):
        if s.rooms[room].exclusive:
            cell = s.taken_at + slot * s.allowed_rooms.shape[1] + (room >> 6)
            write(s, cell, s.memory[cell] ^ (1 << (room & 63)))
            write(s, s.occupants_at + slot * len(s.rooms) + room, index if sign > 0 else NONE)
        elif s.rooms[room].sharing != NONE:
            sharing = s.watches[s.rooms[room].sharing]
            add_to_total(s, sharing, sharing.cells + slot, sign)
    section, before = s.sections[meeting.section], ledger.more_cost
    for position in range(section.varieties_from, section.varieties_to):
        watch = s.watches[s.numbers[position]]
        if count_in(s, watch.cells + 1 + room, sign):
            add_to_total(s, watch, watch.cells, sign)
    ledger.more_variety += ledger.more_cost - before


@inlined
def attend(s: State, index: int, variant: int, start: int, room: int, sign: int) -> None:
    """Enter a meeting into its slots and room, or with a negative sign take it out."""
    for slot in range(start, start + s.meetings[index].length):
        cell = s.present_at + slot * s.conflicts.shape[1] + (variant >> 6)
        write(s, cell, s.memory[cell] ^ (1 << (variant & 63)))
    if room != NONE:
        _use_room(s, index, start, room, sign)
