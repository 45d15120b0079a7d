"""No one lecturer bears the times that nobody wants."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING

from scheduler.fields import Count, parameter
from scheduler.language import gettext, gettext_noop, ngettext
from scheduler.primitives import FillLimit, Primitive, parts_of
from scheduler.records import Lecturer
from scheduler.rules.base import Rule, Violation, with_classes
from scheduler.selections import Lecturers
from scheduler.timetable import Timetable
from scheduler.week import Slot

if TYPE_CHECKING:
    from scheduler.problem import Problem


def unwanted_periods(lecturer: Lecturer, timetable: Timetable) -> set[Slot]:
    """The periods in which they teach against their wishes."""
    taught = {slot for meeting in timetable.meetings_of(lecturer) for slot in meeting.slots}
    marks = lecturer.availability
    return taught - marks.preferred if marks.preferred and not marks.avoided else taught & marks.avoided


@dataclass(frozen=True, kw_only=True)
class UnwantedPeriods(Rule):
    """A time is unwanted when the lecturer would rather not teach then. For a lecturer who marked
    preferred times and none to avoid, every other time is unwanted.
    """

    kind = "unwanted_periods"
    title = gettext_noop("A fair share of unwanted times")
    unit = gettext_noop("each period too many")

    who: Lecturers = parameter(gettext_noop("Applies to"), Lecturers())
    most: Count = parameter(gettext_noop("Most periods a week"), 2)

    def sentence(self, problem: Problem) -> str:
        return ngettext(
            "%(who)s teaches at most %(count)d period a week at times they do not want.",
            "%(who)s teaches at most %(count)d periods a week at times they do not want.",
            self.most,
        ) % {"who": self.who.describe(), "count": self.most}

    def _not_entered(self, problem: Problem) -> str:
        marks = map(problem.availability_of, with_classes(self.who, problem))
        marked = any(mark.preferred or mark.avoided for mark in marks)
        return "" if marked else gettext("Nobody has marked a time to prefer or to avoid.")

    def violations(self, timetable: Timetable) -> Iterator[Violation]:
        for lecturer in self.who.resolve(timetable.problem):
            if len(unwanted := unwanted_periods(lecturer, timetable)) > self.most:
                sentence = ngettext(
                    "%(who)s teaches %(count)d period at an unwanted time, and the limit is %(limit)d.",
                    "%(who)s teaches %(count)d periods at unwanted times, and the limit is %(limit)d.",
                    len(unwanted),
                ) % {"who": lecturer.label, "count": len(unwanted), "limit": self.most}
                meetings = [
                    one for one in timetable.meetings_of(lecturer) if unwanted.intersection(one.slots)
                ]
                yield Violation(sentence, lecturer, meetings, len(unwanted) - self.most)

    def primitives(self, problem: Problem) -> Iterator[Primitive]:
        for lecturer in self.who.resolve(problem):
            marks = lecturer.availability
            if marks.avoided or marks.preferred:
                yield FillLimit(
                    weight=self.weight,
                    about=lecturer.label,
                    parts=parts_of(lecturer, problem),
                    buckets=(marks.avoided or frozenset(problem.week.slots) - marks.preferred,),
                    most=self.most,
                )
