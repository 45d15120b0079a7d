"""What is known of why a term is impossible: the requirements at odds, and the changes that help."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from typing import Any, Literal

from scheduler.formats.plain import to_plain
from scheduler.language import gettext
from scheduler.problem import Problem
from scheduler.records import Course, Group, Lecturer, Room, Section, Subject
from scheduler.rules import Rule
from scheduler.rules.internal import Pin

Target = Literal["week", "lecturer", "group", "room", "rule", "pin"]
_KINDS = {Lecturer: "lecturer", Group: "group", Room: "room", Course: "course", Section: "section"}


@dataclass(frozen=True)
class Requirement:
    """One rule of the term, as far as it matters."""

    position: int  # of that rule among the term's, from 1
    rule: Rule  # narrowed to its subjects
    sentence: str
    subjects: tuple[Subject, ...] = ()  # none: the whole rule


@dataclass(frozen=True)
class Conflict:
    """Requirements that are proved not to hold together with every section placed."""

    summary: str  # the count that shows it, or empty where no count does
    requirements: tuple[Requirement, ...]
    minimal: bool  # proved that the others hold together when any one is dropped

    @property
    def blames_pins(self) -> bool:
        return any(isinstance(requirement.rule, Pin) for requirement in self.requirements)

    @property
    def caption(self) -> str:
        if not self.requirements:
            return gettext("No rule is to blame: the sections do not fit in the week.")
        if len(self.requirements) == 1:
            return gettext("This requirement cannot be met:")
        if self.minimal:
            return gettext(
                "These requirements cannot hold together, and without any one of them the rest can:"
            )
        return gettext(
            "These requirements cannot hold together. "
            "Time ran out before each was shown to matter, so some may play no part:"
        )


@dataclass(frozen=True)
class Change:
    """New values for some fields of the week, a record or a rule. A pin is only dropped."""

    say: Callable[[], str] = field(compare=False)  # in the language of the moment
    target: Target
    name: str | int | None  # a record's name, or the position of a rule or of a repair's pin
    values: dict[str, Any]


@dataclass(frozen=True)
class Fix:
    """With these changes, a complete timetable has been found and checked."""

    changes: tuple[Change, ...]

    @property
    def sentence(self) -> str:
        return " ".join(change.say() for change in self.changes)


@dataclass(frozen=True)
class Diagnosis:
    conflicts: tuple[Conflict, ...] = ()
    fixes: tuple[Fix, ...] = ()
    more_conflicts: bool = False  # proved that the term has others besides

    @property
    def sentences(self) -> list[str]:
        said: list[str] = []
        for conflict in self.conflicts:
            said += filter(None, [conflict.summary, conflict.caption])
            said += [requirement.sentence for requirement in conflict.requirements]
        if self.more_conflicts:
            said.append(gettext("The term has more conflicts than these."))
        possible = gettext("This makes a complete timetable possible: %(changes)s")
        return said + [possible % {"changes": fix.sentence} for fix in self.fixes]

    def to_data(self) -> dict[str, Any]:
        """As the command line prints it, and as a draft keeps it."""
        conflicts = [
            {
                "summary": conflict.summary,
                "caption": conflict.caption,
                "minimal": conflict.minimal,
                "requirements": [
                    {
                        "sentence": one.sentence,
                        "rule": one.position,
                        "kind": one.rule.kind,
                        "subjects": [subject_to_data(subject) for subject in one.subjects],
                    }
                    for one in conflict.requirements
                ],
            }
            for conflict in self.conflicts
        ]
        fixes = [
            {
                "sentence": fix.sentence,
                "changes": [
                    {
                        "target": change.target,
                        "name": change.name,
                        "values": {name: to_plain(value) for name, value in change.values.items()},
                    }
                    for change in fix.changes
                ],
            }
            for fix in self.fixes
        ]
        return {"conflicts": conflicts, "more_conflicts": self.more_conflicts, "fixes": fixes}


def subject_to_data(subject: Subject) -> dict[str, Any]:
    name = list(subject.key) if isinstance(subject, Section) else subject.label
    return {"kind": _KINDS[type(subject)], "name": name, "label": subject.label}


def changed(problem: Problem, changes: Iterable[Change]) -> Problem:
    for change in changes:
        if change.target == "pin":
            continue  # a term holds none
        if change.target == "week":
            problem = replace(problem, week=replace(problem.week, **change.values))
            continue
        kind = f"{change.target}s"
        records = [
            _with(record, change.values)
            if change.name in (position, getattr(record, "name", None))
            else record
            for position, record in enumerate(getattr(problem, kind), 1)
        ]
        fields: dict[str, Any] = {kind: tuple(records)}
        problem = replace(problem, **fields)
    return problem


def _with(record: Any, values: dict[str, Any]) -> Any:
    if "unavailable" in values and hasattr(record, "availability"):
        return replace(record, availability=replace(record.availability, **values))
    return replace(record, **values)
