"""Moves tried one after another at one temperature."""

from typing import Any

from scheduler.solving.search.general.layout import State
from scheduler.solving.search.general.measures import measure_day
from scheduler.solving.search.general.moves import EXCHANGED, NO_MOVE, lift, propose, put_down
from scheduler.solving.search.general.rooms import enter, leave, room_price
from scheduler.solving.search.kernel.machine import entry_point, exponential, inlined, lowest_bit, one_in
from scheduler.solving.search.kernel.steering import choose_meeting, remember_if_best, review
from scheduler.solving.search.kernel.trying import forget_writes, option_of, rise, settle_accounts
from scheduler.solving.search.layout import MOST_CHANGES, NONE

_USUAL_CHAIN = 6  # meetings displaced in one move


@inlined
def _touch(s: State, number: int, day: int, touched: int) -> int:
    roster = s.rosters[number]
    if not roster.touched_days:
        s.touched[touched] = number
        touched += 1
    roster.touched_days |= 1 if roster.whole else 1 << day
    return touched


@inlined
def _price_side(s: State, change: Any, sign: int, touched: int) -> int:
    """Where the meeting now is, or with a negative sign where it was."""
    meeting, ledger = s.meetings[change.meeting], s.ledger[0]
    time, room, variant = meeting.start, meeting.room, meeting.variant
    if sign < 0:
        time, room, variant = change.old_start, change.old_room, change.old_variant
    if time == NONE:
        ledger.more_strain += sign * meeting.urgency
        return touched
    option, day = option_of(s, meeting, variant), s.times[time].day
    ledger.more_cost += sign * s.start_prices[option.prices, time]
    if room != NONE:
        ledger.more_cost += sign * room_price(s, meeting.section, time, room)
        if s.rooms[room].roster != NONE:
            touched = _touch(s, s.rooms[room].roster, day, touched)
    only_rehoused = meeting.start == change.old_start and meeting.variant == change.old_variant
    if not only_rehoused or s.sections[meeting.section].varied:
        for position in range(option.rosters_from, option.rosters_to):
            touched = _touch(s, s.numbers[position], day, touched)
    return touched


@inlined
def _price(s: State) -> None:
    touched = 0
    for side in range(2 * s.ledger[0].changes):
        touched = _price_side(s, s.changes[side >> 1], 2 * (side & 1) - 1, touched)
    for place in range(touched):
        roster = s.rosters[s.touched[place]]
        while roster.touched_days:
            measure_day(s, roster, lowest_bit(roster.touched_days))
            roster.touched_days &= roster.touched_days - 1


@inlined
def _undo(s: State) -> None:
    forget_writes(s)
    for turn in range(s.ledger[0].changes):
        change = s.changes[turn]
        leave(s, change.meeting)
        enter(s, change.meeting, change.old_start, change.old_room)
        s.meetings[change.meeting].variant = change.old_variant


@inlined
def _propose_wanted(s: State) -> int:
    ledger = s.ledger[0]
    ledger.loading -= 1
    wanted = s.wanted[ledger.loading]
    lift(s, ledger.loading, wanted.start, wanted.room)
    return EXCHANGED


@inlined
def _longest_chain(s: State) -> int:
    return MOST_CHANGES if one_in(s, 8) else int(min(MOST_CHANGES, s.ledger[0].changes + _USUAL_CHAIN))


@entry_point
def try_moves(s: State, count: int) -> None:
    """While `ledger.loading` lasts, each move places one meeting as `wanted` says, at any cost."""
    ledger = s.ledger[0]
    for _ in range(count):
        ledger.moves += 1
        ledger.changes = ledger.journal_top = ledger.more_cost = ledger.more_breaches = 0
        ledger.more_strain = 0.0
        loading = ledger.loading > 0
        if not loading and ledger.moves >= ledger.next_review:
            review(s)
        fate = _propose_wanted(s) if loading else propose(s, choose_meeting(s))
        if fate == NO_MOVE:
            continue
        if not put_down(s, fate, 1 if loading else _longest_chain(s)):
            _undo(s)
            continue
        _price(s)
        if not loading and rise(s) > exponential(s):
            _undo(s)
            continue
        ledger.climbed += max(0.0, rise(s) - ledger.more_strain)
        settle_accounts(s)
        if not ledger.loading:
            remember_if_best(s)
