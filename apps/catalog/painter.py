"""The week painter: a form field on which people mark periods with brushes.

    form.fields["marks"] = PainterField(week, ATTENDEE_BRUSHES, label=_("Availability"))
    form.initial["marks"] = read_painting(lecturer, ATTENDEE_BRUSHES)
    ...
    form.cleaned_data["marks"]  # {"unavailable": frozenset({Slot(...)}), "avoided": ..., "preferred": ...}
    write_painting(lecturer, form.cleaned_data["marks"], week)  # sets the columns; the caller saves

A painting has one entry for each brush but the blank one. Brushes are named after the columns that
store them. Render the field like any other, in a `<form class="form painted">`, which is wide enough
for it, and put `{{ form.media }}` in the page's `scripts` block. A page into which htmx swaps a painter
needs `PainterWidget.media` from the start.

Closed periods are hatched and keep the marks that they had, except under WEEK_BRUSHES. After each
stroke the `<week-painter>` element fires one bubbling `change` event.
"""

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, NamedTuple

from django import forms
from django.db.models import Model
from django.forms.widgets import Script
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.catalog.week_editor.bells import nearest_period
from apps.submissions.merging import CompositeField, Inputs, write_inputs
from scheduler.formats.plain import to_plain
from scheduler.language import all_of
from scheduler.week import Slot, Week, Weekday, clock, minute_of, read_weekday

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise

Painting = dict[str, frozenset[Slot]]


@dataclass(frozen=True)
class Brush:
    name: str
    label: "StrOrPromise"
    symbol: str  # so that colour never carries the meaning alone
    tone: str  # "danger", "warning", "success", "accent", or "blank" for the brush that rubs out


@dataclass(frozen=True)
class Brushes:
    """The first is in hand when the page opens. Exactly one is blank."""

    each: tuple[Brush, ...]
    paints_closed: bool = False

    @property
    def blank(self) -> Brush:
        return next(brush for brush in self.each if brush.tone == "blank")

    @property
    def marking(self) -> list[str]:
        return [brush.name for brush in self.each if brush.tone != "blank"]


_UNAVAILABLE = Brush("unavailable", _("Unavailable"), "✕", "danger")

ATTENDEE_BRUSHES = Brushes(
    (
        _UNAVAILABLE,
        Brush("avoided", _("Rather not"), "▽", "warning"),
        Brush("fine", _("Fine"), "·", "blank"),
        Brush("preferred", _("Preferred"), "★", "success"),
    )
)
WEEK_BRUSHES = Brushes(
    (
        Brush("closed", _("Closed"), "✕", "danger"),
        Brush("discouraged", _("Discouraged"), "▽", "warning"),
        Brush("open", _("Open"), "·", "blank"),
    ),
    paints_closed=True,
)
ROOM_BRUSHES = Brushes((_UNAVAILABLE, Brush("available", _("Available"), "·", "blank")))
TIMES_BRUSHES = Brushes(
    (Brush("chosen", _("Chosen"), "✓", "accent"), Brush("other", _("Not chosen"), "·", "blank"))
)


def read_painting(row: Model, brushes: Brushes) -> Painting:
    return {name: _stored_slots(row, name) for name in brushes.marking}


def write_painting(row: Model, painting: Painting, week: Week) -> None:
    for name, slots in painting.items():
        setattr(row, name, to_plain(slots.intersection(week.slots)))


def _stored_slots(row: Model, column: str) -> frozenset[Slot]:
    stored: dict[str, list[int]] = getattr(row, column)
    return frozenset(Slot(read_weekday(day), period) for day, periods in stored.items() for period in periods)


class Strokes(NamedTuple):
    """What a browser sent, not yet checked."""

    brushes: dict[Slot, str]
    same_week: bool


class PainterWidget(forms.Widget):
    """One menu for each period, day and row, which painter.js turns into a grid to paint on.

    Inputs are named by day and clock time, never by number, so no mark can slide onto another period.
    """

    template_name = "components/painter.html"
    use_fieldset = True
    media = forms.Media(css={"all": ["css/painter.css"]}, js=[Script("js/painter.js", type="module")])  # type: ignore[list-item]

    def __init__(self, week: Week, brushes: Brushes) -> None:
        super().__init__()
        self.week = week
        self.brushes = brushes
        self.locked = frozenset() if brushes.paints_closed else week.closed

    def input_name(self, name: str, day: Weekday | None = None, period: int | None = None) -> str:
        """Of one period, or with only a day or a period, of a whole column or row."""
        parts = [name]
        if day is not None:
            parts.append(day.english.lower())
        if period is not None:
            bell = self.week.period(period, day)
            parts += [f"{bell.start:%H%M}", f"{bell.end:%H%M}"]
        return "-".join(parts)

    @property
    def fingerprint(self) -> str:
        inputs = sorted(self.input_name("", *slot) for slot in self.week.slots)
        return hashlib.sha256("".join(inputs).encode()).hexdigest()[:16]

    def value_from_datadict(self, data: Mapping[str, Any], files: Any, name: str) -> Strokes:
        brushes = {}
        for slot in self.week.slots:
            inputs = [self.input_name(name, *slot)]
            if slot not in self.locked:
                row = [self.input_name(name, period=number)] if (number := self._row_of(slot)) else []
                inputs[:0] = [self.input_name(name, day=slot.day), *row]
            if chosen := next(filter(None, map(data.get, inputs)), None):
                brushes[slot] = chosen
        return Strokes(brushes, same_week=data.get(f"{name}-week") == self.fingerprint)

    def _row_of(self, slot: Slot) -> int | None:
        """The row whose heading paints this slot. On a day with its own bells, that goes by the clock."""
        return nearest_period(self.week.period(slot.period, slot.day), self.week.periods)

    def value_omitted_from_data(self, data: Mapping[str, Any], files: Any, name: str) -> bool:
        return f"{name}-week" not in data

    def id_for_label(self, id_: str) -> str:
        return ""

    def get_context(self, name: str, value: Painting | None, attrs: dict[str, Any] | None) -> dict[str, Any]:
        painted = _brush_by_slot(value)
        rows = [
            {
                "start": clock(bell.start),
                "end": clock(bell.end),
                "span": self.week.span(period, period),
                "minutes": f"{minute_of(bell.start)} {minute_of(bell.end)}",
                "input": self.input_name(name, period=period),
                "cells": [self._cell(name, Slot(day, period), painted) for day in self.week.days],
            }
            for period, bell in enumerate(self.week.periods, 1)
        ]
        return {
            "name": name,
            "id": (attrs or {}).get("id", name),
            "fingerprint": self.fingerprint,
            "brushes": [{**vars(brush), "label": str(brush.label)} for brush in self.brushes.each],
            "days": [{"label": day.label, "input": self.input_name(name, day=day)} for day in self.week.days],
            "rows": rows,
            "has_locked": bool(self.locked),
            "own_bells": self._own_bells(),
        }

    def _own_bells(self) -> str:
        days = [day.label for day in self.week.days if self.week.periods_on(day) != self.week.periods]
        sentence = gettext("On %(days)s the bells differ, and each period shows when it starts.")
        return sentence % {"days": all_of(days)} if days else ""

    def _cell(self, name: str, slot: Slot, painted: Mapping[Slot, str]) -> dict[str, Any] | None:
        bells = self.week.periods_on(slot.day)
        if slot.period > len(bells):
            return None
        bell = bells[slot.period - 1]
        return {
            "input": self.input_name(name, *slot),
            "label": f"{slot.day.label} {self.week.interval(slot).hours}",
            "minutes": f"{minute_of(bell.start)} {minute_of(bell.end)}",
            "row": self._row_of(slot) or "",
            "own_start": "" if bells == self.week.periods else clock(bell.start),
            "brush": painted.get(slot, self.brushes.blank.name),
            "locked": slot in self.locked,
        }


class PainterField(CompositeField):
    """Cleans to a `Painting`. With `required=True`, at least one period must be marked."""

    default_error_messages = {
        "required": _("Mark at least one period."),
        "invalid": _("Some marks could not be read. Check the week below and save again."),
        "week_changed": _(
            "The days or times of the week were changed after this page was opened. "
            "Your marks are kept where the times are the same. Check the week and save again."
        ),
    }

    def __init__(self, week: Week, brushes: Brushes, *, required: bool = False, **options: Any) -> None:
        super().__init__(widget=PainterWidget(week, brushes), required=required, **options)
        self.week = week
        self.brushes = brushes

    def to_python(self, value: Strokes | Painting | None) -> Painting:
        if not isinstance(value, Strokes):  # a disabled field cleans its initial value
            return self._gather(_brush_by_slot(value))
        if not value.same_week:
            raise forms.ValidationError(self.error_messages["week_changed"], code="week_changed")
        if set(value.brushes.values()) - {brush.name for brush in self.brushes.each}:
            raise forms.ValidationError(self.error_messages["invalid"], code="invalid")
        return self._gather(value.brushes)

    def validate(self, value: Painting) -> None:
        if self.required and not any(value.values()):
            raise forms.ValidationError(self.error_messages["required"], code="required")

    def bound_data(self, data: Strokes, initial: Painting | None) -> Painting:
        """Periods that the sender never saw are shown as they are stored."""
        unseen = {} if data.same_week else _brush_by_slot(initial)
        return self._gather(unseen | data.brushes)

    def has_changed(self, initial: Painting | None, data: Any) -> bool:
        return not data.same_week or self._gather(data.brushes) != self._gather(_brush_by_slot(initial))

    def inputs_for(self, name: str, value: Painting | None) -> Inputs:
        painted, blank = _brush_by_slot(value), self.brushes.blank.name
        return {self.widget.input_name(name, *slot): [painted.get(slot, blank)] for slot in self.week.slots}

    def describe_inputs(self, name: str, inputs: Inputs) -> str:
        painting = self._gather(self.widget.value_from_datadict(write_inputs(inputs), None, name).brushes)
        used = [brush for brush in self.brushes.each if painting.get(brush.name)]
        return ". ".join(f"{brush.label}: {self.week.describe(painting[brush.name])}" for brush in used)

    def _gather(self, painted: Mapping[Slot, str]) -> Painting:
        return {
            name: frozenset(slot for slot in self.week.slots if painted.get(slot) == name)
            for name in self.brushes.marking
        }


def _brush_by_slot(painting: Painting | None) -> dict[Slot, str]:
    return {slot: name for name, slots in (painting or {}).items() for slot in slots}
