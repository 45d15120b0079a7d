"""A form for any kind of rule, made from the engine's description of its parameters.

Fields are named by their dotted paths, which are also the places of the engine's faults.
"""

from collections.abc import Iterator
from dataclasses import MISSING, dataclass, field
from typing import Any

from django import forms
from django.utils.text import capfirst
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.catalog import models
from apps.catalog.changes import stale_edit
from apps.catalog.rule_editor.fields import Fields
from apps.catalog.rule_editor.importance import LEVELS
from apps.catalog.rules import rule_of
from apps.submissions.merging import MergingForm
from scheduler.errors import Fault, InputError
from scheduler.fields import HIGHEST_WEIGHT, LONGEST_NAME, Data, Holds, Parameter, parameters_of
from scheduler.formats.term_file import rule_from_data
from scheduler.problem import Problem
from scheduler.rules import Rule
from scheduler.selections import Attendees
from scheduler.validation import rule_mistakes

COMMON = {parameter.name for parameter in parameters_of(Rule)}
# Parameters of `Attendees` that mean something for one role alone. The page hides the other role's.
ROLE_OF = {"lecturers": "lecturers", "groups": "groups", "years": "groups"}
FILTERS_IN_SIGHT = 2


@dataclass
class Part:
    """Fields that stand together on the page: a selection's, or a run of the rule's own."""

    title: str = ""
    help: str = ""
    shown: list[tuple[forms.BoundField, str]] = field(default_factory=list)  # each with the role it is for
    folded: list[tuple[forms.BoundField, str]] = field(default_factory=list)


class RuleForm(MergingForm):
    """When it is valid, `rule` is the engine's rule."""

    importance = forms.ChoiceField(label=_("How much it matters"), widget=forms.RadioSelect)
    weight = forms.IntegerField(label=_("Weight"), required=False)
    enabled = forms.BooleanField(label=_("Switched on"), required=False, initial=True)
    note = forms.CharField(
        label=_("Note"),
        help_text=_("For your colleagues: who asked for it, or why."),
        required=False,
        max_length=LONGEST_NAME,
    )

    rule: Rule

    def __init__(
        self,
        *args: Any,
        term: models.Term,
        problem: Problem,
        kind: type[Rule],
        row: models.Rule | None = None,
        **options: Any,
    ) -> None:
        super().__init__(*args, **options)
        self.problem, self.kind, self.maker = problem, kind, Fields(term, problem)
        self.row, self.merges = row, row is not None
        self.stored = stored = rule_of(row) if row else None
        self.parameters = {path: (parameter, value) for path, parameter, value in _flatten(kind, stored)}
        for path, (parameter, value) in self.parameters.items():
            self.fields[path] = self.maker.make(path, parameter, value)
        self.fields["importance"].choices = {  # type: ignore[attr-defined]
            "required": gettext("Required: no timetable may break it"),
            **{str(weight): label for weight, label in LEVELS.items()},
            "exact": gettext("An exact weight"),
        }
        explained = gettext("The cost of %(unit)s. The levels above are 1000, 100, 10 and 1.")
        self.fields["weight"].help_text = explained % {"unit": gettext(kind.unit)}
        weight = stored.weight if stored else None
        self.initial["importance"] = (
            "required" if weight is None else str(weight) if weight in LEVELS else "exact"
        )
        if not kind.weighable:
            del self.fields["importance"], self.fields["weight"]
        if stored:
            self.initial.update(weight=weight, enabled=stored.enabled, note=stored.note)

    def explain_conflict(self) -> str:
        assert self.row is not None
        return str(stale_edit(self.row))

    def clean(self) -> None:
        data: dict[str, Any] = {"kind": self.kind.kind, "weight": self._weight()}
        idle = [path for path in self.parameters if self._is_idle(path)]
        for path in idle:
            self.errors.pop(path, None)
        if self.errors:
            return
        data |= {"enabled": self.cleaned_data["enabled"], "note": self.cleaned_data["note"]}
        for path, (parameter, before) in self.parameters.items():
            *outer, name = path.split(".")
            holder = data
            for step in outer:
                holder = holder.setdefault(step, {})
            if path not in idle:
                holder[name] = self.maker.read(parameter, self.cleaned_data[path], before)
        try:
            self.rule = rule_from_data(data)
            if mistakes := rule_mistakes(self.rule, self.problem):
                raise InputError(Fault(*mistake) for mistake in mistakes)
        except InputError as error:
            self.show_faults(error)

    def show_faults(self, error: InputError) -> None:
        for fault in error.faults:
            inside = (path for path in self.fields if path.startswith(f"{fault.place}."))
            place = fault.place if fault.place in self.fields else next(inside, None)
            if place == "weight" and self.data.get("importance") != "exact":
                place = "importance"
            # A cause may begin with a course's code, whose case is not ours to change.
            named = any(fault.cause.startswith(f"{course.code} ") for course in self.problem.courses)
            self.add_error(
                place, f"{fault.cause if named else capfirst(fault.cause)}".removesuffix(".") + "."
            )

    def _weight(self) -> int | None:
        importance = self.cleaned_data.get("importance", "required")
        if importance != "exact":
            self.errors.pop("weight", None)  # it is out of sight
            return None if importance == "required" else int(importance)
        weight: int | None = self.cleaned_data.get("weight")
        if "weight" not in self.errors and not 1 <= (weight or 0) <= HIGHEST_WEIGHT:
            limits = {"lowest": 1, "highest": HIGHEST_WEIGHT}
            self.add_error("weight", gettext("Enter a number from %(lowest)d to %(highest)d.") % limits)
        return weight

    def _role_of(self, path: str) -> str:
        outer, _dot, name = path.rpartition(".")
        attendees = any(one.name == outer and one.type is Attendees for one in parameters_of(self.kind))
        return ROLE_OF.get(name, "") if attendees else ""

    def _is_idle(self, path: str) -> bool:
        role = self._role_of(path)
        return bool(role) and role != self.cleaned_data.get(f"{path.rpartition('.')[0]}.role")

    def parts(self) -> list[Part]:
        """What is seldom needed is folded away, unless it holds something."""
        parts: list[Part] = []
        for parameter in _own(self.kind):
            if parameter.holds is Holds.NESTED:
                secondary = parameter.default is not MISSING and any(part.title for part in parts)
                parts.append(self._selection(parameter, 0 if secondary else FILTERS_IN_SIGHT))
                continue
            if not parts or parts[-1].title:
                parts.append(Part())
            own = self[parameter.name]
            unpainted = (
                parameter.holds is Holds.TIMES and not own.field.required and not own.value()["chosen"]
            )
            (parts[-1].folded if unpainted and not own.errors else parts[-1].shown).append((own, ""))
        return parts

    def _selection(self, selection: Parameter, in_sight: int) -> Part:
        part = Part(gettext(selection.label), gettext(selection.help))
        paths = [path for path in self.parameters if path.startswith(f"{selection.name}.")]
        rare = [path for path in paths if self.parameters[path][0].many][in_sight:]
        for path in paths:
            fold = path in rare and not self[path].value() and not self[path].errors
            (part.folded if fold else part.shown).append((self[path], self._role_of(path)))
        return part


def _own(kind: type[Rule]) -> list[Parameter]:
    return [parameter for parameter in parameters_of(kind) if parameter.name not in COMMON]


def _flatten(kind: type[Data], data: Data | None, prefix: str = "") -> Iterator[tuple[str, Parameter, Any]]:
    """Each single parameter with its path, and its value in `data` or else its default."""
    for parameter in _own(kind) if issubclass(kind, Rule) else parameters_of(kind):
        default = None if parameter.default is MISSING else parameter.default
        value = default if data is None else getattr(data, parameter.name)
        if parameter.holds is Holds.NESTED:
            yield from _flatten(parameter.type, value, f"{prefix}{parameter.name}.")
        else:
            yield prefix + parameter.name, parameter, value
