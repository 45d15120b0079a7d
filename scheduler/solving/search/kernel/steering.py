"""What both searches do between moves: press on faults, choose a meeting and remember the best."""

from scheduler.solving.search.kernel.machine import AnyState, below, between, inlined, one_in
from scheduler.solving.search.layout import LEAST_PRESSURE, NONE

_MOST_PRESSURE = 1e12
_EASING = 0.995


@inlined
def _suspect(s: AnyState, index: int) -> None:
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
def review(s: AnyState) -> None:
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
def choose_meeting(s: AnyState) -> int:
    ledger = s.ledger[0]
    if ledger.unplaced and not one_in(s, 3):
        return int(s.queue[below(s, ledger.unplaced)])
    if ledger.suspects and ledger.breaches and one_in(s, 2):
        return int(s.suspects[below(s, ledger.suspects)])
    return below(s, len(s.meetings))


@inlined
def remember_if_best(s: AnyState) -> None:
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
