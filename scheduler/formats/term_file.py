"""The term file: a whole problem as versioned JSON."""

from dataclasses import replace
from itertools import chain
from typing import Any

from scheduler.errors import Fault, InputError
from scheduler.formats.plain import (
    Path,
    dotted,
    from_plain,
    parse_json,
    render_json,
    require_readable,
    to_plain,
)
from scheduler.language import gettext
from scheduler.limits import MOST, require_counts
from scheduler.problem import Problem
from scheduler.rules import KINDS, Rule
from scheduler.validation import require_valid, rule_place, suggestion

FORMAT = "jadwal-term"
VERSION = 2
# What version 2 added: fields, and kinds of rule. A selection's `minutes` is a list, as a section's is.
_FIELDS_OF_2 = frozenset(
    {
        "credit_minutes",
        "day_bells",
        "usual_starts",
        "needs_time",
        "listed_times",
        "also_listed_as",
        "without_tags",
    }
)
_KINDS_OF_2 = frozenset(
    {
        "may_overlap",
        "within_hours",
        "avoid_hours",
        "held_at",
        "meeting_room",
        "waiting",
        "lunch_break",
        "minutes_per_day",
        "few_days",
    }
)


def read_term(content: bytes) -> Problem:
    """Read and validate a term file. Raises InputError with every fault found."""
    return term_from_data(parse_json(content))


def write_term(problem: Problem) -> str:
    return render_json(term_to_data(problem))


def term_to_data(problem: Problem) -> dict[str, Any]:
    # The rules are always written, so that a file does not change when the usual ones do.
    rules = [rule_to_data(rule) for rule in problem.rules]
    fields = to_plain(replace(problem, rules=())) | {"rules": rules}
    return {"format": FORMAT, "version": _oldest_version(fields), **fields}


def _oldest_version(fields: dict[str, Any]) -> int:
    """A term that uses nothing new stays readable by whatever read it before."""
    rules = fields["rules"]
    selections = (value for rule in rules for value in rule.values() if isinstance(value, dict))
    newer = any(rule["kind"] in _KINDS_OF_2 for rule in rules) or any(
        "minutes" in record or not _FIELDS_OF_2.isdisjoint(record)
        for record in chain([fields, fields["week"]], fields.get("sections", ()), selections)
    )
    return 2 if newer else 1


def term_from_data(data: Any, *, trusted: bool = False) -> Problem:
    """A `trusted` term was valid when Jadwal stored it, so its references are not checked again."""
    _require_known_format(data)
    fields = {key: value for key, value in data.items() if key not in ("format", "version")}
    if not trusted:
        require_counts({key: len(fields[key]) for key in MOST if isinstance(fields.get(key), list)})
    faults: list[Fault] = []
    if isinstance(fields.get("rules"), list):
        fields["rules"] = _read_rules(fields["rules"], faults)
    try:
        problem = from_plain(Problem, fields, lambda path: _place(data, path))
    except InputError as error:
        raise InputError([*error.faults, *faults]) from None
    if faults:
        raise InputError(faults)
    if not trusted:
        require_valid(problem)
    return problem


def rule_to_data(rule: Rule) -> dict[str, Any]:
    fields = to_plain(rule)
    common = {key: fields.pop(key) for key in ("weight", "enabled", "note") if key in fields}
    return {"kind": rule.kind, **fields, **common}


def rule_from_data(data: Any) -> Rule:
    """Each fault's place is the dotted name of a parameter."""
    if not isinstance(data, dict) or not isinstance(data.get("kind"), str):
        raise InputError.at("kind", gettext("is missing"))
    fields = dict(data)
    kind = fields.pop("kind")
    if kind not in KINDS:
        cause = gettext('"%(kind)s" is not a kind of rule') % {"kind": kind}
        raise InputError.at("kind", cause + suggestion(kind, KINDS))
    return from_plain(KINDS[kind], fields)


def _read_rules(entries: list[Any], faults: list[Fault]) -> list[Rule]:
    rules = []
    for position, entry in enumerate(entries, 1):
        try:
            rules.append(rule_from_data(entry))
        except InputError as error:
            place = rule_place(position, entry.get("kind", "?") if isinstance(entry, dict) else "?")
            faults += [Fault(f"{place}, {fault.place}", fault.cause) for fault in error.faults]
    return rules


def _require_known_format(data: Any) -> None:
    if not isinstance(data, dict) or data.get("format") != FORMAT:
        cause = gettext('this is not a term file, which begins {"format": "%(format)s"')
        raise InputError.at("format", cause % {"format": FORMAT})
    require_readable(data.get("version"), VERSION)


def _place(data: Any, path: Path) -> str:
    """'sections, item 4 (MA2231 01), credits'."""
    split = next((at for at, step in enumerate(path) if isinstance(step, int)), None)
    if split is None:
        return dotted(path)
    for step in path[: split + 1]:
        try:
            data = data[step]
        except (LookupError, TypeError):
            return dotted(path)
    item = gettext("item %(position)d") % {"position": int(path[split]) + 1}
    if isinstance(data, dict):
        names = [str(data[key]) for key in ("code", "course", "name") if key in data]
        item += f" ({' '.join(names)[:80]})" if names else ""
    return ", ".join(filter(None, [dotted(path[:split]), item, dotted(path[split + 1 :])]))
