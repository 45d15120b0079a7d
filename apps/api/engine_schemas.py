"""OpenAPI schemas of rules and of the term file, made from the engine's one description of each field."""

import dataclasses
from datetime import date, time
from typing import Any, Literal, get_args, get_origin

from django.utils.translation import gettext

from scheduler.fields import Parameter, SectionKey, parameters_of
from scheduler.formats import term_file
from scheduler.formats.plain import to_plain
from scheduler.problem import Problem
from scheduler.rules import KINDS, Rule
from scheduler.week import LAST_MINUTE, MOST_PERIODS, Weekday

Schema = dict[str, Any]

DAY: Schema = {"type": "string", "enum": [day.english for day in Weekday]}
CLOCK: Schema = {"type": "string", "pattern": "^([01][0-9]|2[0-3]):[0-5][0-9]$", "example": "07:30"}
PERIOD: Schema = {"type": "integer", "minimum": 1, "maximum": MOST_PERIODS}
MINUTES: Schema = {"type": "integer", "minimum": 1, "maximum": LAST_MINUTE}
TIMES: Schema = {
    "type": "object",
    "description": "Periods by day, numbered from 1.",
    "properties": {day.english: {"type": "array", "items": PERIOD} for day in Weekday},
    "additionalProperties": False,
    "example": {"Monday": [1, 2]},
}
_SIMPLE: dict[Any, Schema] = {
    bool: {"type": "boolean"},
    int: {"type": "integer"},
    float: {"type": "number"},
    str: {"type": "string"},
    date: {"type": "string", "format": "date"},
    time: CLOCK,
    Weekday: DAY,
    SectionKey: {
        "type": "array",
        "description": "A course's code and a section's name.",
        "items": {"type": "string"},
        "minItems": 2,
        "maxItems": 2,
    },
}


def reference(name: str) -> Schema:
    return {"$ref": f"#/components/schemas/{name}"}


def engine_schemas() -> dict[str, Schema]:
    """`Rule`, `TermFile` and `Times`, with all that they refer to."""
    found = {"Times": TIMES}
    for name, kind in KINDS.items():
        rule = _with_constants(_object(kind, found), kind=name)
        if not kind.weighable:
            del rule["properties"]["weight"]
        found[f"Rule.{name}"] = rule | {"description": gettext(kind.title)}
    kinds = {name: reference(f"Rule.{name}") for name in KINDS}
    found["Rule"] = {
        "description": "A rule as the term file writes it. One with no `weight` is required.",
        "oneOf": list(kinds.values()),
        "discriminator": {"propertyName": "kind", "mapping": {k: v["$ref"] for k, v in kinds.items()}},
    }
    whole = _object(Problem, found)
    found["TermFile"] = _with_constants(whole, format=term_file.FORMAT, version=term_file.VERSION)
    found["TermFile"]["properties"]["version"]["enum"] = list(range(1, term_file.VERSION + 1))
    return found


def _with_constants(schema: Schema, **constants: str | int) -> Schema:
    fixed = {name: _SIMPLE[type(value)] | {"enum": [value]} for name, value in constants.items()}
    return schema | {
        "properties": fixed | schema["properties"],
        "required": [*fixed, *schema.get("required", [])],
    }


def _object(kind: Any, found: dict[str, Schema]) -> Schema:
    parameters = parameters_of(kind)
    properties = {one.name: _property(one, found) for one in parameters}
    schema = {"type": "object", "properties": properties, "additionalProperties": False}
    required = [one.name for one in parameters if one.default is dataclasses.MISSING]
    return schema | ({"required": required} if required else {})


def _property(parameter: Parameter, found: dict[str, Schema]) -> Schema:
    limits = {"minimum": parameter.minimum, "maximum": parameter.maximum}
    stated: Schema = {key: one for key, one in limits.items() if one is not None}
    schema = _value(parameter.type, found) | stated
    if parameter.many or parameter.default == ():
        schema = {"type": "array", "items": schema}
    if "$ref" in schema:
        return schema
    if parameter.optional:
        schema["nullable"] = True
        if choices := schema.get("enum"):
            schema["enum"] = [*choices, None]
    if isinstance(parameter.default, str | int | float | time):
        schema["default"] = to_plain(parameter.default)
    if words := [gettext(text) for text in (parameter.label, parameter.help) if text]:
        schema["description"] = ". ".join(words)
    return schema


def _value(kind: Any, found: dict[str, Schema]) -> Schema:
    if get_origin(kind) is frozenset:
        return reference("Times")
    if get_origin(kind) is Literal:
        return {"type": "string", "enum": list(get_args(kind))}
    if kind is Rule:
        return reference("Rule")
    if kind in _SIMPLE:
        return _SIMPLE[kind]
    name = f"TermFile.{kind.__name__}"
    if name not in found:
        found[name] = _object(kind, found)
    return reference(name)
