"""A rule read back in words."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import MISSING, dataclass
from typing import Any

from django.utils.translation import gettext, gettext_noop, ngettext

from apps.catalog.rule_editor.importance import describe_importance
from scheduler.errors import InputError
from scheduler.fields import REFERENCES, Holds, Parameter, parameters_of, values_of
from scheduler.formats.plain import to_plain
from scheduler.formats.term_file import rule_from_data
from scheduler.problem import Problem
from scheduler.rules import Rule
from scheduler.selections import Attendees, Lecturers, Rooms, Sections
from scheduler.validation import rule_mistakes


@dataclass(frozen=True)
class Reading:
    rule: Rule
    sentence: str
    mistakes: Sequence[str]

    @property
    def title(self) -> str:
        return gettext(self.rule.title)

    @property
    def importance(self) -> str:
        return gettext("Exception") if self.rule.permits else describe_importance(self.rule.weight)

    @property
    def names(self) -> list[str]:
        return [str(value) for _path, _field, value in values_of(self.rule, REFERENCES)]

    @property
    def unsaid(self) -> list[str]:
        """The names for which a long sentence had no room."""
        return [
            name for name in self.names if not re.search(rf"(?<!\w){re.escape(name)}(?!\w)", self.sentence)
        ]

    @property
    def in_words(self) -> dict[str, str]:
        """For the log, and for showing two people's edits side by side."""
        return {
            gettext_noop("Rule"): self.sentence,
            gettext_noop("Also named"): ", ".join(self.unsaid),
            gettext_noop("Importance"): self.importance,
            "enabled": gettext("yes") if self.rule.enabled else gettext("no"),
            "note": self.rule.note,
        }


def read_back(rule: Rule, problem: Problem, mistakes: Sequence[str] | None = None) -> Reading:
    """A rule that no longer fits the term may have no sentence, so it goes by its kind's title."""
    if mistakes is None:
        mistakes = [cause for _path, cause in rule_mistakes(rule, problem)]
    return Reading(rule, gettext(rule.title) if mistakes else rule.sentence(problem), mistakes)


def describe_reach(rule: Rule, problem: Problem) -> tuple[int, str] | None:
    """How many records the rule's first selection takes in, and a sentence that says so."""
    nested = (getattr(rule, one.name) for one in parameters_of(type(rule)) if one.holds is Holds.NESTED)
    selection = next(nested, None)
    if not isinstance(selection, Sections | Lecturers | Attendees | Rooms):
        return None
    count = len(selection.resolve(problem))
    if not count:
        return 0, gettext("Nothing in this term matches yet, so the rule has no effect.")
    match selection:
        case Sections():
            words = ngettext("It applies to %(count)d section.", "It applies to %(count)d sections.", count)
        case Rooms():
            words = ngettext("It applies to %(count)d room.", "It applies to %(count)d rooms.", count)
        case Attendees(role="groups"):
            words = ngettext("It applies to %(count)d group.", "It applies to %(count)d groups.", count)
        case _:
            words = ngettext("It applies to %(count)d lecturer.", "It applies to %(count)d lecturers.", count)
    return count, words % {"count": count}


def example_of(kind: type[Rule], problem: Problem) -> Rule | None:
    """A rule of this kind that fits the term, if one is easily made, to show what the kind is for."""
    needed = [parameter for parameter in parameters_of(kind) if parameter.default is MISSING]
    # Some kinds need one of their optional parameters, such as a least or a most.
    extras = [[one] for one in reversed(parameters_of(kind)) if one.optional]
    for filled in (needed + extra for extra in [[], *extras]):
        data = {parameter.name: _sample(parameter, problem, at) for at, parameter in enumerate(filled)}
        with suppress(InputError):
            rule = rule_from_data({"kind": kind.kind, **data})
            if not rule_mistakes(rule, problem):
                return rule
    return None


def _sample(parameter: Parameter, problem: Problem, place: int) -> Any:
    week = problem.week
    if parameter.holds is Holds.NESTED:
        first = parameters_of(parameter.type)[0]
        return {first.name: _sample(first, problem, place)}
    if parameter.holds is Holds.TIMES:
        return to_plain(frozenset(week.slots[:2]))
    if parameter.holds in (Holds.WHOLE_NUMBER, Holds.NUMBER):
        number = int(min(max(2, parameter.minimum or 0), parameter.maximum or 2))
        return [number] if parameter.many else number
    known: dict[Holds, Sequence[Any]] = {
        Holds.SECTION: [section.key for section in problem.sections[: place + 1]],
        Holds.COURSE: [course.code for course in problem.courses[: place + 1]],
        Holds.LECTURER: list(problem.lecturer_named),
        Holds.GROUP: list(problem.group_named),
        Holds.ROOM: list(problem.room_named),
        Holds.DAY: week.days,
        Holds.CLOCK: [period.start for period in week.periods[1:] or week.periods],
        Holds.PERIOD: range(1, len(week.periods) + 1),
    }
    values = known.get(parameter.holds) or list(parameter.choices)
    if not values:
        return None
    value = to_plain(values[place % len(values)])
    return [value] if parameter.many else value
