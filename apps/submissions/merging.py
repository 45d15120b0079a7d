"""A form for something that a colleague may change while the form is open.

The page carries the values that it was filled from, in the hidden field `original`. If what is stored has
moved on from them, the form is not valid and has a `conflict`. What the user left alone then holds the
stored values, so that saving again keeps both edits.

`{{ form }}` shows all of it. A template that lays the fields out itself renders `{{ form.original }}` and
includes "components/conflict.html".
"""

import json
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import partial
from typing import Any, NamedTuple

from django import forms
from django.utils.choices import flatten_choices
from django.utils.datastructures import MultiValueDict
from django.utils.translation import gettext
from pydantic import TypeAdapter, ValidationError

# What a browser sends: the values of each input, under its name.
Inputs = dict[str, list[str]]

_INPUTS = TypeAdapter(Inputs)


class Disagreement(NamedTuple):
    label: str
    stored: str
    typed: str


@dataclass(frozen=True)
class Conflict:
    sentence: str
    differences: list[Disagreement] = field(default_factory=list)  # what both changed
    # What only the colleague changed, with its label and its stored value.
    taken_over: list[tuple[str, str]] = field(default_factory=list)


@dataclass(frozen=True)
class Part:
    """Inputs that a conflict reports as one line. Unless it is `divisible`, they are merged as one too."""

    label: str
    stored: Inputs
    describe: Callable[[Inputs], str]
    divisible: bool = False


class CompositeField(forms.Field):
    """A field of many inputs, each of which is merged by itself."""

    def inputs_for(self, name: str, value: Any) -> Inputs:
        raise NotImplementedError

    def describe_inputs(self, name: str, inputs: Inputs) -> str:
        raise NotImplementedError


class MergingForm(forms.Form):
    """Its initial values must be what is stored now. Otherwise override `stored_value`."""

    original = forms.CharField(widget=forms.HiddenInput, required=False)

    conflict: Conflict | None = None
    merges = True  # False for a new record, of which nothing is stored
    unmerged: tuple[str, ...] = ()  # fields that are no part of the record

    def stored_value(self, name: str) -> Any:
        return self.get_initial_for_field(self.fields[name], name)

    def explain_conflict(self) -> str:
        return gettext("%(name)s changed this while you were editing it.") % {"name": gettext("Someone else")}

    def list_parts(self) -> Iterator[Part]:
        for name, form_field in self.fields.items():
            if name == "original" or name in self.unmerged or form_field.disabled:
                continue
            label, key, value = str(self[name].label), self.add_prefix(name), self.stored_value(name)
            if isinstance(form_field, CompositeField):
                describe = partial(form_field.describe_inputs, key)
                yield Part(label, form_field.inputs_for(key, value), describe, divisible=True)
            else:
                yield Part(label, {key: _sent_for(form_field, value)}, partial(_describe, form_field, key))

    def read_original(self) -> Inputs | None:
        """None from a script that never fetched the page. It overwrites, as the API does with no version."""
        if not (text := self.data.get(self.add_prefix("original"))):
            return None
        try:
            return _INPUTS.validate_json(text)
        except ValidationError:
            return {}

    def get_initial_for_field(self, field: forms.Field, field_name: str) -> Any:
        if field_name == "original":
            return self._write_original() if self.merges else ""
        return super().get_initial_for_field(field, field_name)

    def full_clean(self) -> None:
        if self.is_bound and self.merges:
            self._merge()
        super().full_clean()

    def is_valid(self) -> bool:
        return super().is_valid() and self.conflict is None

    def _write_original(self) -> str:
        stored = {name: _tidy(values) for part in self.list_parts() for name, values in part.stored.items()}
        return json.dumps(stored, ensure_ascii=False, separators=(",", ":"))

    def _merge(self) -> None:
        original, sent = self.read_original(), read_inputs(self.data)
        differences, taken_over = [], []
        for part in self.list_parts() if original is not None else ():
            taken, contested = _merge_part(part, original or {}, sent)
            sent |= taken
            if contested:
                differences.append(Disagreement(part.label, part.describe(part.stored), part.describe(sent)))
            elif taken:
                taken_over.append((part.label, part.describe(part.stored)))
        if differences or taken_over:
            self.conflict = Conflict(self.explain_conflict(), differences, taken_over)
        # Whoever has been shown the other edit replaces it on purpose by saving again.
        self.data = write_inputs(sent | {self.add_prefix("original"): [self._write_original()]})


def read_inputs(data: Mapping[str, Any]) -> Inputs:
    pairs = data.lists() if isinstance(data, MultiValueDict) else data.items()
    return {name: list(value) if isinstance(value, list) else [value] for name, value in pairs}


def write_inputs(inputs: Inputs) -> MultiValueDict[str, str]:
    return MultiValueDict({name: values for name, values in inputs.items() if values})


def _merge_part(part: Part, original: Inputs, sent: Inputs) -> tuple[Inputs, bool]:
    """The stored inputs that replace untouched ones, and whether both people changed any."""
    units = [[name] for name in part.stored if name in original] if part.divisible else [list(part.stored)]
    taken: Inputs = {}
    contested = False
    for names in units:
        was, mine, now = (
            [_tidy(side.get(name, [])) for name in names] for side in (original, sent, part.stored)
        )
        if now in (was, mine):
            continue
        if mine == was:
            taken |= {name: part.stored[name] for name in names}
        else:
            contested = True
    return taken, contested


def _tidy(values: list[str]) -> list[str]:
    """Leaves out what a browser changes by itself: order, line endings and empty values."""
    return sorted(filter(None, ("\n".join(str(value).strip().splitlines()) for value in values)))


def _sent_for(form_field: forms.Field, value: Any) -> list[str]:
    if isinstance(form_field, forms.BooleanField) and isinstance(form_field.widget, forms.CheckboxInput):
        return ["on"] if value else []
    shown = form_field.widget.format_value(form_field.prepare_value(value))
    return [] if shown is None else shown if isinstance(shown, list) else [shown]


def _describe(form_field: forms.Field, name: str, inputs: Inputs) -> str:
    values = inputs.get(name, [])
    if isinstance(form_field, forms.BooleanField):
        return gettext("yes") if form_field.to_python(next(iter(values), "")) else gettext("no")
    choices: Any = flatten_choices(getattr(form_field, "choices", ()))
    labels = {str(key): str(label) for key, label in choices}
    return ", ".join(labels.get(value, value) for value in values if value)
