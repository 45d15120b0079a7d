"""Prints the rule reference, docs/rules.md, from the rules' own definitions."""

import inspect
import json
from collections.abc import Iterator
from dataclasses import MISSING

from scheduler.fields import Data, Holds, Parameter, parameters_of
from scheduler.formats.plain import to_plain
from scheduler.rules import FAMILIES, Rule
from scheduler.selections import PER_CHOICES, Attendees, Lecturers, Rooms, Sections

_OPENING = """\
# Rules

<!-- Made by: python -m scheduler.rules.reference > docs/rules.md -->

A rule has a kind, parameters, and either no `weight`, which makes it required, or a whole weight from 1 to
1,000,000: the cost of each unit by which it is missed. `enabled: false` switches it off, and `note` is free
text. In a term file a rule reads:

```json
{"kind": "gaps", "who": {"role": "groups", "years": [1]}, "limit": 2, "each": "week", "weight": 10}
```

Periods are numbered from 1. A set of times reads `{"Monday": [1, 2]}`, a clock time `"07:30"`, and a
section `["MA2231", "01"]`.

Clashes, overlap, order, starting times and every rule that speaks of minutes go by the clock. Where a rule
speaks of periods, a meeting in minutes fills each period that it touches, or else the nearest. Minutes are
paid for by each ten that are begun.
"""
_SELECTIONS = """\
## Selections

Each filled field narrows a selection, and any one of a field's values is enough. A selection with nothing
filled is everything. A rule on student groups binds each innermost group inside the chosen ones.
"""
_COMMON = {field.name for field in parameters_of(Rule)}


def reference() -> str:
    return "\n".join(_lines())


def _lines() -> Iterator[str]:
    yield _OPENING
    for family, kinds in FAMILIES.items():
        yield f"## {family}\n"
        for kind in kinds:
            yield f"### {kind.title}\n"
            weight = f"A weight is paid for {kind.unit}." if kind.weighable else "It has no weight."
            yield " ".join(filter(None, [f"`{kind.kind}`.", weight, _remark(kind)])) + "\n"
            yield from _table(kind)
    yield _SELECTIONS
    for selection in (Sections, Attendees, Lecturers, Rooms):
        yield f"### {selection.__name__}\n"
        yield from _table(selection)
    yield "### Sets\n\nSome rules divide their sections into sets, and hold within each.\n"
    yield "| `per` | Sets |\n|---|---|"
    yield from (f"| `{name}` | {label} |" for name, label in PER_CHOICES.items())
    yield "\nA lecturer's own sections are those that name the lecturer, and not those with a pool.\n"


def _remark(kind: type[Rule]) -> str:
    """A dataclass with no docstring is given its signature as one."""
    text = inspect.cleandoc(kind.__doc__ or "")
    return "" if text.startswith(f"{kind.__name__}(") else " ".join(text.split())


def _table(kind: type[Data]) -> Iterator[str]:
    yield "| Parameter | Meaning | Values | Default |\n|---|---|---|---|"
    for field in parameters_of(kind):
        if field.name not in _COMMON:
            meaning = f"{field.label}. {field.help}" if field.help else field.label
            yield f"| `{field.name}` | {meaning} | {_values(field)} | {_default(field)} |"
    yield ""


def _values(field: Parameter) -> str:
    if field.holds is Holds.NESTED:
        return f"[{field.type.__name__}](#{field.type.__name__.lower()})"
    if field.choices == PER_CHOICES:
        return "[Sets](#sets)"
    if field.choices:
        return ", ".join(f"`{choice}`" for choice in field.choices)
    one = "true or false" if field.holds is Holds.FLAG else field.holds.name.lower().replace("_", " ")
    if field.holds in (Holds.WHOLE_NUMBER, Holds.NUMBER):
        one += f", {field.minimum:,} to {field.maximum:,}"
    return f"list: {one}" if field.many else one


def _default(field: Parameter) -> str:
    if field.default is MISSING:
        return "must be given"
    if field.default in (None, (), frozenset()) or field.holds is Holds.NESTED:
        return "empty"
    return f"`{json.dumps(to_plain(field.default))}`"


if __name__ == "__main__":
    print(reference(), end="")
