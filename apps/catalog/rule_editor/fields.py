"""The form field for each type of parameter. Nothing here knows any kind of rule.

A field starts from the engine's value and cleans to the value that a term file would hold.
"""

import re
from dataclasses import MISSING, dataclass, field
from functools import cached_property
from typing import Any

from django import forms
from django.db.models import Model
from django.utils.safestring import SafeString
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.catalog.forms import ClockField
from apps.catalog.models import Course, Group, Lecturer, Programme, Room, Section, Term
from apps.catalog.painter import TIMES_BRUSHES, PainterField
from apps.catalog.pickers import NamePicker, RecordField, RecordsField, read_names, suggestions, write_names
from apps.catalog.rule_rows import Ids, ids_in
from scheduler.fields import Holds, Parameter
from scheduler.formats.plain import to_plain
from scheduler.language import all_of, number
from scheduler.problem import Problem
from scheduler.week import Week, Weekday, clock

MODELS: dict[Holds, type[Model]] = {
    Holds.PROGRAMME: Programme,
    Holds.GROUP: Group,
    Holds.COURSE: Course,
    Holds.SECTION: Section,
    Holds.LECTURER: Lecturer,
    Holds.ROOM: Room,
}
NUMBERS = (Holds.WHOLE_NUMBER, Holds.NUMBER)
WEEK_CHANGED = _(
    "The week was changed after this page was opened, and no longer has %(value)s. Choose again."
)


class NumbersField(forms.CharField):
    def __init__(self, one: forms.Field, **options: Any) -> None:
        super().__init__(**options)
        self.one = one

    def clean(self, value: Any) -> list[Any]:
        return [self.one.clean(part) for part in re.split(r"[\s,;]+", super().clean(value)) if part]


@dataclass
class Fields:
    """Makes the fields of one form."""

    term: Term
    problem: Problem
    suggested: dict[str, SafeString] = field(default_factory=dict)

    @cached_property
    def ids(self) -> Ids:
        return ids_in(self.term)

    def make(self, path: str, parameter: Parameter, value: Any) -> forms.Field:
        """`value` is what the rule has now, or None."""
        holds, many = parameter.holds, parameter.many
        values = [] if value is None else list(value) if many else [value]
        may_be_empty = parameter.optional or parameter.default in ((), "", frozenset())
        options: dict[str, Any] = {
            "label": gettext(parameter.label),
            "help_text": gettext(parameter.help),
            "required": not may_be_empty,
        }
        if holds in MODELS:
            ids = [self.ids[holds].get(one) for one in values]
            kind = RecordsField if many else RecordField
            return kind(
                MODELS[holds], term=self.term, initial=ids if many else next(iter(ids), None), **options
            )
        if holds is Holds.TIMES:
            return PainterField(
                self.problem.week, TIMES_BRUSHES, initial={"chosen": value or frozenset()}, **options
            )
        if holds is Holds.FLAG:
            options["required"] = False
            return forms.BooleanField(initial=value, **options)
        if holds is Holds.CLOCK:
            return ClockField(initial=value, **options)
        if holds in NUMBERS:
            return _numbers(parameter, values, options)
        if holds in (Holds.DAY, Holds.PERIOD, Holds.CHOICE):
            return self._choices(parameter, [to_plain(one) for one in values], options)
        if holds in (Holds.TAG, Holds.ROOM_TYPE):
            source = f"suggested-{path}"
            self.suggested[source] = suggestions(source, ((word, "") for word in self._words(holds, values)))
            options["widget"] = NamePicker(source, many=many)
        return forms.CharField(initial=write_names(values), **options)

    def read(self, parameter: Parameter, cleaned: Any, before: Any) -> Any:
        """The field's cleaned value, as a term file would hold it."""
        if parameter.holds in MODELS and cleaned is not None:
            return [_name_of(one) for one in cleaned] if parameter.many else _name_of(cleaned)
        if parameter.holds is Holds.TIMES:
            return to_plain(cleaned["chosen"])
        if parameter.holds is Holds.CLOCK:
            return to_plain(cleaned)
        if parameter.many and isinstance(cleaned, str):
            return read_names(cleaned, self._words(parameter.holds, before or ()))
        return None if cleaned == "" and parameter.optional else cleaned

    def _words(self, holds: Holds, own: Any) -> list[str]:
        problem = self.problem
        if holds is Holds.ROOM_TYPE:
            return sorted({room.type for room in problem.rooms if room.type}.union(own))
        tagged: Any = (
            *problem.courses,
            *problem.sections,
            *problem.lecturers,
            *problem.groups,
            *problem.rooms,
        )
        return sorted({tag for record in tagged for tag in record.tags}.union(own))

    def _choices(self, parameter: Parameter, values: list[Any], options: dict[str, Any]) -> forms.Field:
        offered = self._offer(parameter, values)
        choices = dict(offered.values())
        meanings = {key: value for value, (key, _label) in offered.items()}
        initial = [offered[value][0] for value in values]
        if parameter.holds in (Holds.DAY, Holds.PERIOD):
            options["error_messages"] = {"invalid_choice": WEEK_CHANGED}
        if parameter.many:
            widget = forms.CheckboxSelectMultiple({"class": "side-by-side"})
            return forms.TypedMultipleChoiceField(
                choices=choices, coerce=meanings.get, initial=initial, widget=widget, **options
            )
        if parameter.optional or parameter.default is MISSING:
            choices = {"": "—", **choices}
        elif len(choices) == 2:
            options["widget"] = forms.RadioSelect({"class": "side-by-side"})
        return forms.TypedChoiceField(
            choices=choices, coerce=meanings.get, initial=next(iter(initial), None), **options
        )

    def _offer(self, parameter: Parameter, values: list[Any]) -> dict[Any, tuple[str, str]]:
        """Each value that may be chosen, with what the browser sends for it and its label.

        What the week no longer has stays on offer, so that it is put right and not silently dropped.
        """
        week = self.problem.week
        if parameter.holds is Holds.DAY:
            days = [*week.days, *(day for day in Weekday if day.english in values)]
            return {day.english: (day.english, day.label) for day in days}
        if parameter.holds is Holds.PERIOD:
            # By the clock, since new bells may give the number to another time while the form is open.
            bells = {
                at: (f"{bell.start:%H:%M}", _period_label(week, at))
                for at, bell in enumerate(week.periods, 1)
            }
            lost = gettext("Period %(period)d")
            return bells | {at: (str(at), lost % {"period": at}) for at in values if at not in bells}
        return {key: (str(key), gettext(label)) for key, label in parameter.choices.items()}


def _period_label(week: Week, number: int) -> str:
    """'10:00', or '10:00 (Friday 09:20)' where a day's own bells put that period elsewhere."""
    usual = week.period(number).start
    others = [
        f"{all_of(day.label for day in own.days)} {clock(own.periods[number - 1].start)}"
        for own in week.day_bells
        if number <= len(own.periods) and own.periods[number - 1].start != usual
    ]
    return f"{clock(usual)} ({'; '.join(others)})" if others else clock(usual)


def _numbers(parameter: Parameter, values: list[float], options: dict[str, Any]) -> forms.Field:
    kind: Any = forms.IntegerField if parameter.holds is Holds.WHOLE_NUMBER else forms.FloatField
    limits = {"min_value": parameter.minimum, "max_value": parameter.maximum}
    shown = ", ".join(map(number, values))
    if parameter.many:
        options["help_text"] = options["help_text"] or gettext("One or more, such as 2, 3.")
        return NumbersField(kind(**limits), initial=shown, **options)
    one: forms.Field = kind(initial=shown, **limits, **options)
    return one


def _name_of(record: Model) -> Any:
    return list(record.key) if isinstance(record, Section) else str(record)
