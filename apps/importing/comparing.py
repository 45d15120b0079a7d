"""What an import adds, changes and leaves alone, in the words of the log."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from django.db.models import Model
from django.utils.text import capfirst
from django.utils.translation import gettext

from apps.catalog.changes import Difference, compare
from apps.catalog.lengths import Lengths
from apps.catalog.models import Course, Group, Lecturer, Programme, Room, Section
from apps.catalog.wording import describe_listed_time, describe_listing
from scheduler.fields import Data
from scheduler.language import number
from scheduler.problem import Problem
from scheduler.records import Availability, pattern_text
from scheduler.week import Week

# In the order in which they can be stored, under the names that a term and a problem give them.
KINDS: dict[str, type[Model]] = {
    "programmes": Programme,
    "groups": Group,
    "lecturers": Lecturer,
    "rooms": Room,
    "courses": Course,
    "sections": Section,
}


@dataclass(frozen=True)
class Edit:
    model: type[Model]
    key: Any  # a name, a code or a section's key
    before: Data | None  # None for a new record
    after: Data
    week: Week

    @cached_property
    def words(self) -> tuple[dict[str, str], dict[str, str]]:
        return describe(self.before, self.week) if self.before else {}, describe(self.after, self.week)

    @property
    def differences(self) -> list[Difference]:
        old, new = self.words
        named = {"code"} if self.model is Course else {"name", "course"}
        return compare(
            self.model, *({k: v for k, v in side.items() if k not in named} for side in (old, new))
        )


@dataclass
class Tally:
    kind: str
    added: list[Edit] = field(default_factory=list)
    changed: list[Edit] = field(default_factory=list)
    left_alone: int = 0

    @property
    def title(self) -> str:
        return str(capfirst(KINDS[self.kind]._meta.verbose_name_plural))


def compare_terms(before: Problem, after: Problem) -> list[Tally]:
    tallies = []
    for kind, model in KINDS.items():
        stored = _keyed(before, kind)
        tallies.append(tally := Tally(kind))
        for key, record in _keyed(after, kind).items():
            if (old := stored.get(key)) == record:
                tally.left_alone += 1
            else:
                (tally.changed if old else tally.added).append(Edit(model, key, old, record, after.week))
    return tallies


def _keyed(problem: Problem, kind: str) -> Mapping[Any, Data]:
    return {getattr(record, "key", None) or record.label: record for record in getattr(problem, kind)}


def describe(record: Data, week: Week) -> dict[str, str]:
    """Each value that is not the usual one, under the name of its field."""
    words: dict[str, str] = {}
    for name, value in vars(record).items():
        if isinstance(value, Availability):
            words |= describe(value, week)
        elif name in ("needs_room", "needs_time"):
            words |= {} if value else {name: gettext("no")}
        elif value is True:
            words[name] = gettext("yes")
        elif isinstance(value, frozenset):
            words |= {name: week.describe(value)} if value else {}
        elif isinstance(value, tuple):
            words |= {name: _listed(name, value)} if value else {}
        elif value is not None and value is not False and value != "":
            words[name] = number(value) if isinstance(value, float) else str(value)
    return words


def _listed(name: str, values: tuple[Any, ...]) -> str:
    match name:
        case "pattern":
            return pattern_text(values)
        case "minutes":
            return str(Lengths(minutes=values))
        case "listed_times":
            return "; ".join(map(describe_listed_time, values))
        case "also_listed_as":
            return "; ".join(map(describe_listing, values))
    return "; ".join(values)
