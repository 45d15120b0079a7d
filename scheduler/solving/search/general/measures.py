"""What each kind of watch measures, from where the meetings of its roster now are."""

from typing import Any

from scheduler.solving.search.general import layout
from scheduler.solving.search.general.layout import State
from scheduler.solving.search.kernel.machine import count_bits, inlined, leading_zeros
from scheduler.solving.search.kernel.watching import add_to_total, charge, lone_runs, outside, write
from scheduler.solving.search.layout import NONE

_LOW_HALF = (1 << 32) - 1


@inlined
def _time_at(s: State, place: int) -> Any:
    return s.times[s.agenda[place] >> 32]


@inlined
def _value_at(s: State, place: int) -> int:
    return int(s.members[s.agenda[place] & _LOW_HALF].value)


@inlined
def _fill_agenda(s: State, roster: Any, day: int) -> int:
    count = 0
    for position in range(roster.members_from, roster.members_to):
        member = s.members[position]
        meeting = s.meetings[member.meeting]
        if meeting.start == NONE or (s.times[meeting.start].day != day and not roster.whole):
            continue
        if meeting.variant == member.variant and (roster.room == NONE or meeting.room == roster.room):
            key, place = (meeting.start << 32) + position, count
            while place and s.agenda[place - 1] > key:
                s.agenda[place] = s.agenda[place - 1]
                place -= 1
            s.agenda[place] = key
            count += 1
    return count


@inlined
def _is_new(s: State, value: int) -> bool:
    """Since `s.seen[-1]` last rose."""
    new: bool = s.seen[value] != s.seen[-1]
    s.seen[value] = s.seen[-1]
    return new


@inlined
def _crowd(s: State, watch: Any, day: int, count: int) -> int:
    """The parties beyond the limit at each period's busiest moment: its bell, or a start in it."""
    amount = place = period = 0
    while count > watch.limit and period + 1 < s.bells.shape[1]:
        peak, moment = 0, s.bells[day, period]
        while True:
            s.seen[-1] += 1
            present = 0
            for other in range(count):
                time = _time_at(s, other)
                if time.start > moment:
                    break
                present += moment < time.end and _is_new(s, _value_at(s, other))
            peak = max(peak, present)
            if place == count or _time_at(s, place).start >= s.bells[day, period + 1]:
                break
            moment = _time_at(s, place).start
            while place < count and _time_at(s, place).start == moment:
                place += 1
        if s.memory[watch.masks + day] >> period & 1:
            amount += max(0, peak - watch.limit)
        period += 1
    return amount


@inlined
def _lacks_window(s: State, watch: Any, count: int) -> int:
    free_from = watch.earliest
    for place in range(count):
        time = _time_at(s, place)
        if time.start - free_from >= watch.limit:
            break
        free_from = max(free_from, time.end)
    return int(free_from + watch.limit > watch.latest)


@inlined
def _by_pairs(s: State, watch: Any, count: int) -> int:
    """In a watch on two sections, a member's value is its side. With `limit`, both sides are one section."""
    amount = adjacent = 0
    for place in range(count):
        time, side, related, others = _time_at(s, place), _value_at(s, place), 0, 0
        for other in range(count):
            if watch.kind == layout.ADJACENT:
                earlier = _time_at(s, other)
                if earlier.end <= time.start and earlier.last >= time.first - 1:
                    adjacent |= 1 << time.first
            elif other > place if watch.limit else side < _value_at(s, other):
                related += s.pair_tables[watch.table, s.agenda[place] >> 32, s.agenda[other] >> 32]
                others += 1
        amount += related if watch.kind == layout.PAIRS else others > 0 and related == 0
    return amount + count_bits(adjacent)


@inlined
def _by_meetings(s: State, watch: Any, day: int, count: int) -> int:
    amount = 0
    s.seen[-1] += 1
    for place in range(count):
        time = s.agenda[place] >> 32
        if watch.kind == layout.MEETINGS:
            amount += s.times[time].periods & s.memory[watch.masks + day] != 0
        elif watch.kind == layout.UNITS:
            amount += _value_at(s, place)
        elif watch.kind == layout.FLAGGED:
            amount += s.time_flags[_value_at(s, place), time]
        elif watch.kind == layout.TIMES:
            amount += place == 0 or time != s.agenda[place - 1] >> 32
        else:
            room = s.meetings[s.members[s.agenda[place] & _LOW_HALF].meeting].room
            amount += room != NONE and _is_new(s, room)
    return amount


@inlined
def _by_periods(watch: Any, filled: int, starts: int, mask: int) -> int:
    if watch.kind == layout.ANY_MEETING:
        return int(filled & mask != 0)
    if watch.kind == layout.FILLED:
        return count_bits(filled & mask)
    if watch.kind == layout.LONE:
        return lone_runs(filled, starts)
    if watch.kind == layout.RUNS:
        for _ in range(watch.limit):
            filled &= filled << 1
        return count_bits(filled)
    before_first = (filled & -filled) - 1
    if watch.kind == layout.LEADING_GAPS:
        return count_bits(before_first & mask)
    return count_bits(((1 << (63 - leading_zeros(filled))) - 1) & ~before_first & ~filled & mask)


@inlined
def measure_day(s: State, roster: Any, day: int) -> None:
    """Brings the roster's watches up to date, and charges the difference to the pending move."""
    count = _fill_agenda(s, roster, day)
    filled = starts = busy = last_end = 0
    for place in range(count):
        time = _time_at(s, place)
        filled, starts = filled | time.periods, starts | 1 << time.first
        busy += max(0, time.end - max(time.start, last_end))
        last_end = max(last_end, time.end)
    for number in range(roster.watches_from, roster.watches_to):
        watch = s.watches[s.numbers[number]]
        kind = watch.kind
        if count == 0:
            now = 0
        elif kind == layout.WAITING:
            now = last_end - _time_at(s, 0).start - busy
        elif kind == layout.MINUTES:
            now = busy
        elif kind == layout.NO_WINDOW:
            now = _lacks_window(s, watch, count)
        elif kind == layout.CROWD:
            now = _crowd(s, watch, day, count)
        elif kind == layout.ADJACENT or kind == layout.PAIRS or kind == layout.PARTNERLESS:
            now = _by_pairs(s, watch, count)
        elif kind == layout.MEETINGS or kind >= layout.UNITS:
            now = _by_meetings(s, watch, day, count)
        else:
            now = _by_periods(watch, filled, starts, s.memory[watch.masks + day])
        before = s.memory[watch.days + day]
        if now != before:
            write(s, watch.days + day, now)
            if watch.weekly:
                add_to_total(s, watch, watch.cells, now - before)
            else:
                charge(s, watch, outside(watch, now) - outside(watch, before))
