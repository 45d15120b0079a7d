"""What a meeting's move does to each watch. Every effect is pending until the move is kept."""

from typing import Any

from scheduler.solving.search.kernel.machine import AnyState, count_bits, inlined, leading_zeros
from scheduler.solving.search.layout import (
    ADJACENT,
    GAPS,
    LONE_CLASSES,
    LONE_PERIODS,
    NONE,
    RUNS,
    State,
)


@inlined
def write(s: AnyState, cell: int, value: int) -> None:
    ledger = s.ledger[0]
    top = ledger.journal_top
    ledger.journal_top = top + 2
    s.journal[top], s.journal[top + 1] = cell, s.memory[cell]
    s.memory[cell] = value


@inlined
def charge(s: AnyState, watch: Any, amount: int) -> None:
    ledger = s.ledger[0]
    if not watch.required:
        ledger.more_cost += watch.weight * amount
    elif amount:
        write(s, watch.amount, s.memory[watch.amount] + amount)
        ledger.more_breaches += amount
        ledger.more_strain += watch.pressure * amount


@inlined
def outside(watch: Any, total: int) -> int:
    short = 0 if watch.may_be_empty and total == 0 else max(0, watch.least - total)
    amount: int = short + max(0, total - watch.most)
    return amount if watch.step == 1 else (amount + watch.step - 1) // watch.step


@inlined
def add_to_total(s: AnyState, watch: Any, cell: int, units: int) -> None:
    before = s.memory[cell]
    write(s, cell, before + units)
    charge(s, watch, outside(watch, before + units) - outside(watch, before))


@inlined
def count_in(s: State, cell: int, sign: int) -> bool:
    """True if the cell has just become empty, or has just ceased to be."""
    before = s.memory[cell]
    write(s, cell, before + sign)
    return bool(2 * before + sign == 1)


@inlined
def _tally(s: State, link: Any, start: int, sign: int) -> None:
    watch, last = s.watches[link.watch], NONE
    for slot in range(start, start + link.reach):
        cell = s.bucket_tables[link.table, slot, 0]
        if cell != NONE and cell != last:
            last = cell
            if link.cells == NONE or count_in(s, link.cells + cell, sign):
                add_to_total(s, watch, watch.cells + s.bucket_tables[link.table, slot, 1], sign * link.units)


@inlined
def move_in_tallies(s: State, option: Any, old: int, new: int) -> None:
    for position in range(option.tallies_from, option.tallies_to):
        link = s.tally_links[position]
        if old != NONE:
            _tally(s, link, old, -1)
        if new != NONE:
            _tally(s, link, new, 1)


@inlined
def move_in_pairs(s: State, meeting: Any, old: int, new: int) -> None:
    for position in range(meeting.pairs_from, meeting.pairs_to):
        link = s.pair_links[position]
        theirs = s.meetings[link.other].start
        if theirs != NONE:
            before = s.pair_tables[link.table, old, theirs] if old != NONE else 0
            after = s.pair_tables[link.table, new, theirs] if new != NONE else 0
            if after != before:
                add_to_total(s, s.watches[link.watch], link.total, after - before)


@inlined
def _lone_periods(filled: int) -> int:
    return count_bits(filled & ~(filled << 1) & ~(filled >> 1))


@inlined
def lone_runs(filled: int, starts: int) -> int:
    """A carry runs along each run until it meets an inner start, or leaves the run."""
    unbroken, openings = filled & ~(starts & (filled << 1)), filled & ~(filled << 1)
    return count_bits((unbroken + openings) & ~filled)


@inlined
def _measure(s: State, watch: Any, first: int, second: int, slot: int) -> int:
    """`first` marks filled slots, or for ADJACENT last slots. `second` marks starts."""
    if watch.kind == LONE_PERIODS:
        return _lone_periods(first)
    if watch.kind == LONE_CLASSES:
        return lone_runs(first, second)
    if watch.kind == ADJACENT:
        return count_bits(second & (first << 1))
    if watch.kind == RUNS:
        for _ in range(watch.most):
            first &= first << 1
        return count_bits(first)
    day = s.day_masks[slot]
    filled = first & day
    if not filled:
        return 0
    before_first = (filled & -filled) - 1
    before_last = (1 << (63 - leading_zeros(filled))) - 1
    idle = before_last & ~before_first & ~filled if watch.kind == GAPS else before_first & day
    return count_bits(idle & ~s.memory[watch.excused + (slot >> 6)])


@inlined
def _flip(s: State, watch: Any, layer: int, slot: int, length: int, sign: int) -> int:
    """Mark or unmark slots in one of the watch's two masks. Returns the word that holds them."""
    slots = len(s.day_masks)
    cell = watch.cells + 2 * (slot >> 6) + layer
    bits = ((1 << length) - 1) << (slot & 63)
    if not watch.exclusive:
        counts = watch.cells + 2 * ((slots + 63) >> 6) + layer * slots
        for one in range(slot, slot + length):
            if not count_in(s, counts + one, sign):
                bits ^= 1 << (one & 63)
    word: int = s.memory[cell] ^ bits
    write(s, cell, word)
    return word


@inlined
def _reshape(s: State, watch: Any, start: int, length: int, sign: int) -> None:
    cell = watch.cells + 2 * (start >> 6)
    first, second = s.memory[cell], s.memory[cell + 1]
    before = _measure(s, watch, first, second, start)
    skipped = length - 1 if watch.kind == ADJACENT else 0
    first = _flip(s, watch, 0, start + skipped, length - skipped, sign)
    if watch.kind == ADJACENT or watch.kind == LONE_CLASSES:
        second = _flip(s, watch, 1, start, 1, sign)
    after = _measure(s, watch, first, second, start)
    if watch.kind < GAPS:
        charge(s, watch, after - before)
    elif not watch.weekly:
        charge(s, watch, outside(watch, after) - outside(watch, before))
    elif after != before:
        add_to_total(s, watch, watch.cells - 1, after - before)


@inlined
def move_in_shapes(s: State, option: Any, length: int, old: int, new: int) -> None:
    within_a_word = old >> 6 == new >> 6
    for position in range(option.shapes_from, option.shapes_to):
        watch = s.watches[s.numbers[position]]
        if watch.kind == LONE_PERIODS and watch.exclusive and within_a_word:
            cell = watch.cells + 2 * (old >> 6)
            before = s.memory[cell]
            after = before ^ (1 << (old & 63)) ^ (1 << (new & 63))
            write(s, cell, after)
            charge(s, watch, _lone_periods(after) - _lone_periods(before))
            continue
        for sign in range(-1, 2, 2):
            start = old if sign < 0 else new
            if start != NONE:
                _reshape(s, watch, start, length, sign)
