"""Moves tried one after another at one temperature."""

from math import inf

from scheduler.solving.search.kernel.machine import below, between, entry_point, exponential, inlined, one_in
from scheduler.solving.search.kernel.moves import propose
from scheduler.solving.search.kernel.trying import add_change, change_rooms, change_times, keep, rise, undo
from scheduler.solving.search.layout import LEAST_PRESSURE, NONE, State

# A rise beyond this is kept less than once in a million times.
_HOPELESS = 14.0
_MOST_PRESSURE = 1e12
_EASING = 0.995


@inlined
def _suspect(s: State, index: int) -> None:
    ledger = s.ledger[0]
    if ledger.suspects < len(s.suspects):
        s.suspects[ledger.suspects] = index
        ledger.suspects += 1


@inlined
def _pressed(pressure: float, at_fault: bool) -> float:
    if at_fault:
        return min(_MOST_PRESSURE, pressure * 1.01 + 1)
    return max(LEAST_PRESSURE, pressure * _EASING)


@inlined
def _review(s: State) -> None:
    """Press harder on whatever is still wrong, and note which meetings could mend it."""
    ledger = s.ledger[0]
    ledger.suspects = 0
    for index in range(len(s.meetings)):
        meeting = s.meetings[index]
        meeting.urgency = _pressed(meeting.urgency, meeting.start == NONE)
    for watch in s.watches:
        if watch.required:
            watch.pressure = _pressed(watch.pressure, s.memory[watch.amount] > 0)
            for _ in range(min(8, watch.members_to - watch.members_from) if s.memory[watch.amount] else 0):
                _suspect(s, s.numbers[between(s, watch.members_from, watch.members_to)])
    ledger.next_review = ledger.moves + 1000 + len(s.meetings)


@inlined
def _choose_meeting(s: State) -> int:
    ledger = s.ledger[0]
    if ledger.unplaced and not one_in(s, 3):
        return int(s.queue[below(s, ledger.unplaced)])
    if ledger.suspects and ledger.breaches and one_in(s, 2):
        return int(s.suspects[below(s, ledger.suspects)])
    return below(s, len(s.meetings))


@inlined
def _propose_wanted(s: State) -> bool:
    ledger = s.ledger[0]
    ledger.loading -= 1
    wanted = s.wanted[ledger.loading]
    add_change(s, ledger.loading, wanted.start, wanted.room).new_variant = wanted.variant
    return True


@inlined
def _remember_if_best(s: State) -> None:
    ledger = s.ledger[0]
    faults = ledger.unplaced + ledger.breaches
    dearer = (
        ledger.cost - ledger.best_cost - (ledger.variety - ledger.best_variety) * (1 - ledger.feels_variety)
    )
    if faults < ledger.best_faults or (faults == ledger.best_faults and dearer < 0):
        ledger.best_faults, ledger.best_cost, ledger.best_variety = faults, ledger.cost, ledger.variety
        ledger.best_is_new = 1
        for index in range(len(s.meetings)):
            meeting, best = s.meetings[index], s.best[index]
            best.start, best.room, best.variant = meeting.start, meeting.room, meeting.variant


@entry_point
def try_moves(s: State, count: int) -> None:
    """While `ledger.loading` lasts, each move places one meeting as `wanted` says, at any cost."""
    ledger = s.ledger[0]
    for _ in range(count):
        ledger.moves += 1
        ledger.changes = 0
        loading = ledger.loading > 0
        if not loading and ledger.moves >= ledger.next_review:
            _review(s)
        if not (_propose_wanted(s) if loading else propose(s, _choose_meeting(s))):
            continue
        ledger.journal_top = ledger.more_cost = ledger.more_variety = ledger.more_breaches = 0
        ledger.more_strain = 0.0
        least_rise = change_times(s)
        allowed = inf if loading else exponential(s) if least_rise < _HOPELESS else 0.0
        if least_rise > allowed or not change_rooms(s) or rise(s) > allowed:
            undo(s)
            continue
        ledger.climbed += max(0.0, rise(s) - ledger.more_strain)
        keep(s)
        if not ledger.loading:
            _remember_if_best(s)
