"""Moves tried one after another at one temperature."""

from math import inf

from scheduler.solving.search.kernel.machine import entry_point, exponential, inlined
from scheduler.solving.search.kernel.moves import propose
from scheduler.solving.search.kernel.steering import choose_meeting, remember_if_best, review
from scheduler.solving.search.kernel.trying import add_change, change_rooms, change_times, keep, rise, undo
from scheduler.solving.search.layout import State

# A rise beyond this is kept less than once in a million times.
_HOPELESS = 14.0


@inlined
def _propose_wanted(s: State) -> bool:
    ledger = s.ledger[0]
    ledger.loading -= 1
    wanted = s.wanted[ledger.loading]
    add_change(s, ledger.loading, wanted.start, wanted.room).new_variant = wanted.variant
    return True


@entry_point
def try_moves(s: State, count: int) -> None:
    """While `ledger.loading` lasts, each move places one meeting as `wanted` says, at any cost."""
    ledger = s.ledger[0]
    for _ in range(count):
        ledger.moves += 1
        ledger.changes = 0
        loading = ledger.loading > 0
        if not loading and ledger.moves >= ledger.next_review:
            review(s)
        if not (_propose_wanted(s) if loading else propose(s, choose_meeting(s))):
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
            remember_if_best(s)
