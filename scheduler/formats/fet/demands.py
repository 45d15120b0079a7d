"""What FET's constraints ask for, in our rules, before it is known which activities form a section."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import Literal

from scheduler.formats.fet.document import Element, percent_of
from scheduler.formats.fet.institution import Activity, Institution
from scheduler.rules.base import AttendeesRule, Rule, SectionsRule
from scheduler.week import Slot

# FET's users count broken constraints, so one more breach outweighs a difference in percentages.
_BASE_WEIGHT = 1000

Activities = frozenset[Activity]
Role = Literal["lecturers", "groups"]


class NotExpressible(Exception):
    """No rule says exactly what this constraint does."""

    def __init__(self, housed: Activities = frozenset()) -> None:
        self.housed = housed  # the activities that it would have given a room


@dataclass(frozen=True)
class OfEach:
    """The rule judges each of these activities by itself."""

    rule: SectionsRule
    activities: Activities


@dataclass(frozen=True)
class Among:
    """The rule judges them as one set. With `apart`, each must be a section of its own."""

    rule: SectionsRule
    activities: Activities
    apart: bool = False


@dataclass(frozen=True)
class Sequenced:
    earlier: Activities
    later: Activities
    weight: int | None
    same_day_only: bool = False


@dataclass(frozen=True)
class Adjacent:
    first: Activity
    second: Activity
    weight: int | None
    ordered: bool


@dataclass(frozen=True)
class Fixed:
    activity: Activity
    start: Slot


@dataclass(frozen=True)
class OfPeople:
    rule: AttendeesRule
    role: Role
    names: frozenset[str]  # lecturers or cohorts


@dataclass(frozen=True)
class RoomWish:
    activities: Activities
    rooms: frozenset[str]
    weight: int | None
    home: bool = False


@dataclass(frozen=True)
class Marks:
    """Unavailable times of records, or closed periods of the week."""

    holder: Literal["week", "lecturers", "groups", "rooms"]
    names: tuple[str, ...]
    slots: frozenset[Slot]


Demand = OfEach | Among | Sequenced | Adjacent | Fixed | OfPeople | RoomWish | Marks | Rule


class Constraint:
    """One constraint's fields. Activities that are inactive or gone drop out, as they do in FET."""

    def __init__(self, element: Element, institution: Institution) -> None:
        self.element, self.institution, self.week = element, institution, institution.week
        percent = percent_of(element)
        self.weight = None if percent == 100 else _BASE_WEIGHT + int(percent)

    def number(self, tag: str, most: int) -> int:
        """A limit beyond `most` means the same as `most`."""
        return min(self.element.one(tag).number(), most)

    def periods(self, tag: str) -> int:
        return self.number(tag, len(self.week.periods))

    def days(self, tag: str) -> int:
        return self.number(tag, len(self.week.days))

    def slots(self, tag: str) -> frozenset[Slot]:
        return frozenset(map(self.institution.slot, self.element.each(tag)))

    def listed(self, *path: str) -> Activities:
        numbers = (one.number() for one in self.element.each(*(path or ["Activity_Id"])))
        return frozenset(filter(None, map(self.institution.activities.get, numbers)))

    def matching(self) -> Activities:
        """The activities that it lists, or else those that its filled fields describe."""
        if self.element.each("Activity_Id"):
            return self.listed()
        known, field = self.institution, self.element.optional
        found: Iterable[Activity] = known.activities.values()
        if given := field("Subject"):
            subject = given.among(known.subjects)
            found = [one for one in found if one.subject == subject]
        if given := field("Teacher"):
            teacher = given.among(known.teachers)
            found = [one for one in found if teacher in one.teachers]
        if given := field("Activity_Tag"):
            tag = given.among(known.tags)
            found = [one for one in found if tag in one.tags]
        if given := field("Students"):
            cohorts = given.among(known.students.cohorts)
            found = [one for one in found if not cohorts.isdisjoint(one.cohorts)]
        if given := field("Duration"):
            found = [one for one in found if one.length == given.number()]
        if given := field("Component_Number"):
            found = [one for one in found if one.component == given.number()]
        return frozenset(found)

    def must_be_required(self) -> None:
        if self.weight is not None:
            raise NotExpressible

    def has_unread_fields(self) -> bool:
        """A later FET may add a field that changes the meaning."""
        return any(
            not (
                field.seen
                or field.tag.startswith("Number_of_")
                or field.tag in ("Comments", "Permanently_Locked")
            )
            and bool(field.children or field.text.strip() not in ("", "false"))
            for field in self.element.children
        )


Translation = Callable[[Constraint], Iterator[Demand]]
