"""The people, places and teaching of a term. Records refer to each other by name."""

from dataclasses import dataclass
from datetime import date
from typing import Annotated

from pydantic import ConfigDict

from scheduler.fields import (
    Amount,
    Count,
    CourseCode,
    Data,
    GroupName,
    LecturerName,
    Length,
    Line,
    Name,
    Ordered,
    ProgrammeName,
    RoomType,
    SectionKey,
    Tag,
    Text,
    Times,
    Year,
)
from scheduler.week import Clock, Day, Minutes


@dataclass(frozen=True, kw_only=True)
class Holiday(Data):
    name: Line = ""
    starts_on: date
    ends_on: date  # the last day off


@dataclass(frozen=True, kw_only=True)
class Availability(Data):
    """A slot is in at most one of the three. Any other slot is fine."""

    unavailable: Times = frozenset()
    avoided: Times = frozenset()
    preferred: Times = frozenset()


@dataclass(frozen=True, kw_only=True)
class Named(Data):
    name: Name

    @property
    def label(self) -> str:
        return self.name


@dataclass(frozen=True, kw_only=True)
class Programme(Named):
    """A degree programme or major."""


@dataclass(frozen=True, kw_only=True)
class Group(Named):
    """Students who attend together. A group's classes are also those of each group inside it."""

    parent: GroupName | None = None
    programme: ProgrammeName | None = None
    year: Year | None = None
    size: Count | None = None
    tags: tuple[Tag, ...] = ()
    availability: Availability = Availability()


@dataclass(frozen=True, kw_only=True)
class Lecturer(Named):
    email: Line = ""
    programme: ProgrammeName | None = None
    tags: tuple[Tag, ...] = ()
    min_load: Amount | None = None  # in the unit of the rule that keeps loads
    max_load: Amount | None = None
    availability: Availability = Availability()
    reason: Text = ""  # why they are unavailable; never published
    wants_free_day: bool = False
    daily_limit: Length | None = None  # the most classes a day that they asked for


@dataclass(frozen=True, kw_only=True)
class Room(Named):
    type: RoomType | None = None
    seats: Count | None = None  # None: large enough for anything
    programme: ProgrammeName | None = None  # its owner
    tags: tuple[Tag, ...] = ()
    unavailable: Times = frozenset()


@dataclass(frozen=True, kw_only=True)
class Course(Data):
    code: Name
    name: Line = ""
    programme: ProgrammeName | None = None
    year: Year | None = None
    tags: tuple[Tag, ...] = ()

    @property
    def label(self) -> str:
        return self.code


@dataclass(frozen=True, order=True)
class ListedTime:
    """A time that one section may have, whatever the usual starts are."""

    __pydantic_config__ = ConfigDict(extra="forbid")

    day: Day
    start: Clock
    minutes: Minutes


@dataclass(frozen=True, order=True)
class Listing:
    """Another name of a joint class. Its course need not be among the term's."""

    __pydantic_config__ = ConfigDict(extra="forbid")

    course: Name
    name: Name
    title: Line = ""

    @property
    def key(self) -> SectionKey:
        return SectionKey(self.course, self.name)


@dataclass(frozen=True, kw_only=True)
class Section(Data):
    """One class of a course. Its meetings of equal length are interchangeable."""

    course: CourseCode
    name: Name
    credits: Amount
    pattern: Annotated[tuple[Length, ...], Ordered] = ()  # in periods
    minutes: Annotated[tuple[Minutes, ...], Ordered] = ()  # with neither, the term splits the credits
    lecturers: tuple[LecturerName, ...] = ()  # all of them teach every meeting
    pool: tuple[LecturerName, ...] = ()  # the solver adds one of these
    groups: tuple[GroupName, ...] = ()
    size: Count | None = None  # None: the sum of its groups' sizes
    needs_room: bool = True
    room_type: RoomType | None = None
    tags: tuple[Tag, ...] = ()
    needs_time: bool = True  # a thesis has no meetings
    listed_times: tuple[ListedTime, ...] = ()  # only for meetings in minutes
    also_listed_as: tuple[Listing, ...] = ()

    @property
    def key(self) -> SectionKey:
        return SectionKey(self.course, self.name)

    @property
    def label(self) -> str:
        return str(self.key)

    @property
    def keys(self) -> tuple[SectionKey, ...]:
        """Every name that it is listed under, its own first."""
        return (self.key, *(listing.key for listing in self.also_listed_as))

    @property
    def durations(self) -> tuple[int, ...]:
        """The length of each meeting, in minutes if it has those, and else in periods."""
        return (self.minutes or self.pattern) if self.needs_time else ()

    @property
    def lengths(self) -> list[int]:
        """The different durations, longest first."""
        return sorted(set(self.durations), reverse=True)


Attendee = Lecturer | Group
Subject = Lecturer | Group | Room | Course | Section


def split_credits(credits: float, longest: int) -> tuple[int, ...]:
    """One period a credit, in the fewest and most even meetings: 3 is 2+1 and 4 is 2+2."""
    periods = max(1, -int(-credits // 1))
    meetings = -(-periods // longest)
    length, longer = divmod(periods, meetings)
    return (length + 1,) * longer + (length,) * (meetings - longer)


def credits_in_minutes(credits: float, longest: int, credit_minutes: int) -> tuple[int, ...]:
    """Split as periods are: 4 credits of 50 minutes, at most 3 to a meeting, are 100+100."""
    return tuple(count * credit_minutes for count in split_credits(credits, longest))


def pattern_text(pattern: tuple[int, ...] | list[int]) -> str:
    return "+".join(map(str, pattern))
