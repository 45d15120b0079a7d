"""Overlaps that the office means."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal

from scheduler.fields import parameter
from scheduler.language import all_of, gettext, gettext_noop
from scheduler.primitives import Primitive
from scheduler.rules.base import SectionsRule, Violation, capitalised
from scheduler.timetable import Timetable

if TYPE_CHECKING:
    from scheduler.problem import Problem

Shared = Literal["students", "lecturers", "rooms"]


@dataclass(frozen=True, kw_only=True)
class MayOverlap(SectionsRule):
    """Any two of these sections are excused from the required rules against clashes. It is for a choice
    among electives, and for an overlap that is intended. A wish against clashes still counts them.
    """

    kind = "may_overlap"
    title = gettext_noop("Classes that may overlap")
    unit = ""
    weighable = False
    permits = True

    students: bool = parameter(gettext_noop("For their students, who choose among them"), True)
    lecturers: bool = parameter(gettext_noop("With the same lecturer"), False)
    rooms: bool = parameter(gettext_noop("In the same room"), False)

    @property
    def shared(self) -> list[Shared]:
        flags: dict[Shared, bool] = {
            "students": self.students,
            "lecturers": self.lecturers,
            "rooms": self.rooms,
        }
        return [shared for shared, flag in flags.items() if flag]

    def sentence(self, problem: Problem) -> str:
        words = {
            "students": gettext("the same student group"),
            "lecturers": gettext("the same lecturer"),
            "rooms": gettext("the same room"),
        }
        return gettext("%(classes)s may overlap each other with %(shared)s.") % {
            "classes": capitalised(self.sections.describe()),
            "shared": all_of(words[shared] for shared in self.shared),
        }

    def mistakes(self, problem: Problem) -> Iterator[tuple[str, str]]:
        if self.weight is not None:
            yield "weight", gettext("this rule only allows something, so it has no weight")
        if not self.shared:
            yield "students", gettext("choose what they may share")

    def violations(self, timetable: Timetable) -> Iterator[Violation]:
        return iter(())

    def primitives(self, problem: Problem) -> Iterator[Primitive]:
        return iter(())
