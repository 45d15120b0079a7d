"""Carries marks and rule parameters from one week over to another."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from enum import StrEnum
from functools import cached_property
from typing import Any

from apps.catalog.week_editor.bells import minutes_shared
from scheduler.fields import Holds, parameters_of
from scheduler.rules import Rule, TimePreferences
from scheduler.selections import Sections
from scheduler.week import Period, Slot, Week, Weekday, minute_of

Marks = Mapping[str, frozenset[Slot]]


class Follow(StrEnum):
    CLOCK = "clock"  # a mark stays at its time of day
    NUMBER = "number"  # a mark on the third period stays on the third period


@dataclass(frozen=True)
class Remap:
    old: Week
    new: Week
    follow: Follow

    @cached_property
    def heirs(self) -> dict[Weekday | None, dict[int, list[int]]]:
        """The new periods that take over the marks of each old one: on each day, and under None on most."""
        return {day: self._heirs_on(day) for day in (None, *Weekday)}

    def _heirs_on(self, day: Weekday | None) -> dict[int, list[int]]:
        return {
            number: [
                heir
                for heir, bell in enumerate(self.new.periods_on(day), 1)
                if (heir == number if self.follow is Follow.NUMBER else _coincide(before, bell))
            ]
            for number, before in enumerate(self.old.periods_on(day), 1)
        }

    def slots(self, slots: frozenset[Slot]) -> frozenset[Slot]:
        """A mark on a whole day also covers the periods that the day gains."""
        whole_days = self._whole_days(slots)
        inherited = {
            (day, heir) for day in whole_days for heirs in self.heirs[day].values() for heir in heirs
        }
        gained = (slot for slot in self.new.slots if slot.day in whole_days and slot not in inherited)
        kept = (Slot(day, heir) for day, period in slots for heir in self.heirs[day].get(period, ()))
        return frozenset(slot for slot in (*kept, *gained) if slot.day in self.new.days)

    def _whole_days(self, slots: frozenset[Slot]) -> set[Weekday]:
        """Those that stay teaching days. Closed periods cannot be painted, so they need no mark."""
        unmarked = {slot.day for slot in self.old.slots if slot not in slots and slot not in self.old.closed}
        return {slot.day for slot in slots if slot.day in self.new.days} - unmarked

    def marks(self, marks: Marks) -> Marks:
        """The strictest mark comes first, and wins where two periods become one."""
        taken: frozenset[Slot] = frozenset()
        carried = {}
        for name, slots in marks.items():
            carried[name] = self.slots(slots) - taken
            taken |= carried[name]
        return carried

    def moves(self, before: frozenset[Slot], after: frozenset[Slot]) -> bool:
        """Whether a set of slots covers other days or clock times than it did."""
        differing = _times(self.old, before) ^ _times(self.new, after)
        return bool({day for day, _ in differing} - self._whole_days(before))

    def rule(self, rule: Rule) -> Rule | None:
        """None when the new week has nothing left of a time that the rule needs."""
        changes: dict[str, Any] = {}
        for field in parameters_of(type(rule)):
            value = getattr(rule, field.name)
            if field.holds is Holds.TIMES and value:
                changes[field.name] = self.slots(value) or None
            elif field.holds in (Holds.DAY, Holds.PERIOD) and value not in (None, ()):
                kept = self._kept(field.holds, value if field.many else (value,), getattr(rule, "day", None))
                changes[field.name] = (kept if field.many else kept[0]) if kept else None
        if None not in changes.values():
            return replace(rule, **changes)
        if isinstance(rule, TimePreferences):  # only its one extra factor is tied to times
            return replace(rule, extra_factor=1, extra_sections=Sections(), extra_times=frozenset())
        return None

    def _kept(self, holds: Holds, values: tuple[Any, ...], on: Weekday | None) -> tuple[Any, ...]:
        if holds is Holds.DAY:
            return tuple(day for day in values if day in self.new.days)
        return tuple(self.heirs[on][start][0] for start in values if self.heirs[on].get(start))


def _coincide(one: Period, other: Period) -> bool:
    """They share at least half of the shorter one."""
    shared = minutes_shared(one, other)
    return 2 * shared >= min(minute_of(bell.end) - minute_of(bell.start) for bell in (one, other))


def _times(week: Week, slots: Iterable[Slot]) -> set[tuple[Weekday, Period]]:
    return {(day, week.period(period, day)) for day, period in slots}
