"""Who is in which room, and when."""

from typing import Any

from scheduler.solving.search.general.layout import State
from scheduler.solving.search.kernel.machine import between, inlined
from scheduler.solving.search.layout import NONE, UNLIMITED


@inlined
def overlap(s: State, time: int, other_time: int) -> bool:
    one, other = s.times[time], s.times[other_time]
    return bool(one.day == other.day and one.start < other.end and other.start < one.end)


@inlined
def enter(s: State, index: int, time: int, room: int) -> None:
    meeting = s.meetings[index]
    meeting.start, meeting.room = time, room
    if room != NONE:
        day = s.times[time].day
        meeting.next_in_room, s.first_in_room[room, day] = s.first_in_room[room, day], index


@inlined
def leave(s: State, index: int) -> None:
    meeting = s.meetings[index]
    if meeting.room != NONE:
        day = s.times[meeting.start].day
        before = s.first_in_room[meeting.room, day]
        if before == index:
            s.first_in_room[meeting.room, day] = meeting.next_in_room
        else:
            while s.meetings[before].next_in_room != index:
                before = s.meetings[before].next_in_room
            s.meetings[before].next_in_room = meeting.next_in_room
    meeting.start = meeting.room = NONE


@inlined
def occupant(s: State, section: Any, time: int, room: int) -> int:
    """A meeting that keeps the section out of the room."""
    index: int = s.first_in_room[room, s.times[time].day] if s.rooms[room].exclusive else NONE
    while index != NONE:
        other = s.meetings[index]
        if overlap(s, time, other.start):
            theirs = s.sections[other.section].sharer if section.sharer != NONE else NONE
            if theirs == NONE or not s.rooms[room].excusing or not s.may_share[section.sharer, theirs]:
                return index
        index = other.next_in_room
    return NONE


@inlined
def room_price(s: State, number: int, time: int, room: int) -> int:
    """NONE if the section may not have the room then."""
    own, timed, demands = (
        s.room_prices[number, room],
        s.room_time_prices[room, time],
        s.sections[number].demands,
    )
    demanded = NONE if demands == NONE else s.demanded_rooms[demands, time]
    if own == NONE or timed == NONE or (demanded != NONE and demanded != room):
        return NONE
    return int(own + timed)


@inlined
def free_room(s: State, number: int, time: int, liked: int) -> int:
    """The cheapest, and of those the liked one, or else the least sought after."""
    section, best, lowest = s.sections[number], NONE, UNLIMITED
    for position in range(section.rooms_from - (liked != NONE), section.rooms_to):
        room = liked if position < section.rooms_from else s.numbers[position]
        price = room_price(s, number, time, room)
        if price != NONE and price < lowest and occupant(s, section, time, room) == NONE:
            best, lowest = room, price
            if price == section.cheapest_room:
                break
    return best


@inlined
def random_room(s: State, section: Any) -> int:
    return int(s.numbers[between(s, section.rooms_from, section.rooms_to)])
