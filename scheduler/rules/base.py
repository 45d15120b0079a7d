"""What every kind of rule provides."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, ClassVar

from scheduler.fields import Data, Line, SectionKey, Weight, parameter
from scheduler.language import all_of, gettext, gettext_noop
from scheduler.primitives import Primitive
from scheduler.records import Attendee, ListedTime, Section, Subject
from scheduler.selections import Attendees, Lecturers, Rooms, Sections
from scheduler.timetable import Meeting, Timetable

if TYPE_CHECKING:
    from scheduler.problem import Problem

MINUTES_A_UNIT = 10  # rules by the clock are paid for each that is begun


@dataclass(frozen=True)
class Violation:
    """One place where a timetable departs from a rule."""

    sentence: str
    subject: Subject | None  # who or what suffers from it
    meetings: Sequence[Meeting]
    amount: int = 1
    shortfall: bool = False  # too little of something, which a partial timetable may lack


@dataclass(frozen=True, kw_only=True)
class Rule(Data, ABC):
    """A rule is required, or has a weight: the cost of each unit by which it is missed.

    `violations` and `primitives` say the same thing twice on purpose, and must share no logic:
    the first is the check on whatever a solver makes of the second.
    """

    kind: ClassVar[str]  # its name in files and in the API
    title: ClassVar[str]
    unit: ClassVar[str]  # what a weight is paid for
    weighable: ClassVar[bool] = True
    permits: ClassVar[bool] = False  # it only makes an exception to other rules

    weight: Weight | None = parameter(gettext_noop("Weight"), None)
    enabled: bool = parameter(gettext_noop("Switched on"), True)
    note: Line = parameter(gettext_noop("Note"), "")

    @property
    def required(self) -> bool:
        return self.weight is None

    @abstractmethod
    def sentence(self, problem: Problem) -> str:
        """The rule as a person would say it."""

    @abstractmethod
    def violations(self, timetable: Timetable) -> Iterator[Violation]:
        """The direct check of a finished timetable."""

    @abstractmethod
    def primitives(self, problem: Problem) -> Iterator[Primitive]:
        """The translation for solvers."""

    def cost(self, timetable: Timetable, violations: Sequence[Violation]) -> int:
        return (self.weight or 0) * sum(violation.amount for violation in violations)

    def mistakes(self, problem: Problem) -> Iterator[tuple[str, str]]:
        """Parameters that make no sense together or in this term, as (parameter, cause)."""
        return iter(())

    def missing_data(self, problem: Problem) -> str:
        """Why the term has nothing to judge this rule by, so that keeping it says nothing. Usually empty."""
        for name in ("sections", "who", "rooms", "earlier", "later"):
            selection = getattr(self, name, None)
            if isinstance(selection, Sections) and not selection.resolve(problem):
                return gettext("It applies to no class.")
            if isinstance(selection, Rooms) and not selection.resolve(problem):
                return gettext("It applies to no room.")
            if isinstance(selection, Attendees | Lecturers) and not with_classes(selection, problem):
                return gettext("It applies to nobody who has a class.")
        return self._not_entered(problem)

    def _not_entered(self, problem: Problem) -> str:
        """For a kind that points to marks, seats or the like: a sentence, when nobody has entered any."""
        return ""

    def listed_times(self, problem: Problem) -> Iterator[tuple[SectionKey, ListedTime]]:
        """Times that solvers may give sections in minutes, besides their usual starts."""
        return iter(())


@dataclass(frozen=True, kw_only=True)
class SectionsRule(Rule):
    sections: Sections = parameter(gettext_noop("Applies to"), Sections())

    def meetings(self, timetable: Timetable) -> list[Meeting]:
        return timetable.meetings_in(self.sections.resolve(timetable.problem))


@dataclass(frozen=True, kw_only=True)
class AttendeesRule(Rule):
    who: Attendees = parameter(gettext_noop("Applies to"), Attendees())

    def mistakes(self, problem: Problem) -> Iterator[tuple[str, str]]:
        if cause := self.who.mistake():
            yield "who", cause


def with_classes(who: Attendees | Lecturers, problem: Problem) -> list[Attendee]:
    return [attendee for attendee in who.resolve(problem) if problem.sections_of(attendee)]


def names_of(meetings: Iterable[Meeting]) -> str:
    return all_of(meeting.section for meeting in meetings)


def untimed_mistakes(problem: Problem, **named: SectionKey) -> list[tuple[str, str]]:
    cause = gettext("%(section)s has no meetings")
    untimed = ((name, key) for name, key in named.items() if not problem.section_keyed[key].needs_time)
    return [(name, cause % {"section": key}) for name, key in untimed]


def only(sections: Sequence[Section]) -> Section | None:
    """The subject of a violation by a set of sections, when there is just one."""
    return sections[0] if len(sections) == 1 else None


def range_words(least: int | None, most: int | None, counted: Callable[[int], str]) -> str:
    """'at least 2 days', 'at most 4 days' or 'between 2 and 4 days'."""
    if most is None:
        return gettext("at least %(amount)s") % {"amount": counted(least or 0)}
    if not least:
        return gettext("at most %(amount)s") % {"amount": counted(most)}
    if least == most:
        return gettext("exactly %(amount)s") % {"amount": counted(most)}
    return gettext("between %(least)d and %(amount)s") % {"least": least, "amount": counted(most)}


def range_mistakes(least: int | None, most: int | None) -> Iterator[tuple[str, str]]:
    if not least and most is None:
        yield "most", gettext("give a least, a most or both")
    elif least and most is not None and least > most:
        yield "least", gettext("is above the most")


def capitalised(sentence: str) -> str:
    """For a sentence that begins with one of our own words, never with a name."""
    return sentence[:1].upper() + sentence[1:]
