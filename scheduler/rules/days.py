"""How the periods of a lecturer's or a group's day are filled."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING

from scheduler.language import gettext, gettext_noop
from scheduler.primitives import Loneliness, Primitive, parts_of
from scheduler.rules.base import AttendeesRule, Violation, names_of
from scheduler.timetable import Timetable, stretches

if TYPE_CHECKING:
    from scheduler.problem import Problem


@dataclass(frozen=True, kw_only=True)
class NoLoneClasses(AttendeesRule):
    """A class is lone when no other ends as it starts or starts as it ends."""

    kind = "no_lone_classes"
    title = gettext_noop("No lone classes")
    unit = gettext_noop("each class with none beside it")

    def sentence(self, problem: Problem) -> str:
        return gettext("%(who)s has another class right before or after each class.") % {
            "who": self.who.describe()
        }

    def violations(self, timetable: Timetable) -> Iterator[Violation]:
        template = gettext("%(who)s has no class right before or after %(names)s on %(when)s.")
        for attendee in self.who.resolve(timetable.problem):
            for meetings in stretches(timetable.meetings_of(attendee)):
                if meetings[0].period == meetings[-1].period:
                    when = timetable.problem.week.when(meetings[0].start)
                    words = {"who": attendee.label, "names": names_of(meetings), "when": when}
                    yield Violation(template % words, attendee, meetings)

    def primitives(self, problem: Problem) -> Iterator[Primitive]:
        for attendee in self.who.resolve(problem):
            yield Loneliness(weight=self.weight, about=attendee.label, parts=parts_of(attendee, problem))
