"""The few shapes into which every rule is translated. Solvers know only these.

Each primitive measures an amount of any timetable. With no weight the amount must be zero.
With a weight, each unit of it costs that much. A section that is not placed has no meetings.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, NamedTuple, Protocol

from scheduler.fields import SectionKey
from scheduler.records import Attendee, Lecturer, Section
from scheduler.week import Slot, Start, Week

if TYPE_CHECKING:
    from scheduler.problem import Problem


class Part(NamedTuple):
    """A section's meetings. With `chosen`, only when that lecturer is taken from its pool."""

    section: SectionKey
    chosen: str | None = None


# A meeting is in a bucket when it fills any of the bucket's slots. There is one for each slot, or one
# for each day, which may be only a part of it, or one in all.
Buckets = tuple[frozenset[Slot], ...]


@dataclass(frozen=True, kw_only=True)
class Primitive:
    weight: int | None
    about: str = ""  # whom it concerns, for explanations


@dataclass(frozen=True, kw_only=True)
class StartPrices(Primitive):
    """Each meeting adds the amount of its start."""

    part: Part
    amounts: Mapping[Start, int]


@dataclass(frozen=True, kw_only=True)
class RoomPrices(Primitive):
    """Each meeting of the section adds the amount of its room. A room that is not listed adds nothing."""

    section: SectionKey
    amounts: Mapping[str, int]


@dataclass(frozen=True, kw_only=True)
class RoomClosure(Primitive):
    """Each of these slots that a meeting fills in the room adds one."""

    room: str
    slots: frozenset[Slot]


@dataclass(frozen=True, kw_only=True)
class Placement(Primitive):
    """A meeting of the section at this start has this room. Always required."""

    section: SectionKey
    start: Start
    room: str


@dataclass(frozen=True, kw_only=True)
class RoomSharing(Primitive):
    """In each slot, each meeting beyond the first that is in the room at one moment adds one."""

    room: str
    excused: tuple[frozenset[SectionKey], ...] = ()  # if required: any two of one set may share it


@dataclass(frozen=True, kw_only=True)
class MeetingLimit(Primitive):
    """In each bucket, each meeting beyond `most` adds one.

    With `at_once`, each bucket is one slot, and only its busiest moment counts. A moment between two periods
    belongs to the earlier.
    """

    parts: tuple[Part, ...]
    buckets: Buckets
    most: int
    at_once: bool = False


@dataclass(frozen=True, kw_only=True)
class PartyLimit(Primitive):
    """Each bucket is one slot. At its busiest moment, each party in a meeting beyond `most` adds one."""

    parties: tuple[tuple[Part, ...], ...]
    buckets: Buckets
    most: int


@dataclass(frozen=True, kw_only=True)
class BucketLimit(Primitive):
    """Each bucket that holds a meeting, beyond `most`, adds one. So does each short of `least`."""

    parts: tuple[Part, ...]
    buckets: Buckets
    most: int | None = None
    least: int = 0
    may_be_empty: bool = False  # with no meeting in any bucket, nothing is short


@dataclass(frozen=True, kw_only=True)
class FillLimit(Primitive):
    """In each bucket, each filled slot beyond `most` adds one. So does each short of `least`."""

    parts: tuple[Part, ...]
    buckets: Buckets
    most: int | None = None
    least: int = 0
    may_be_empty: bool = False  # a bucket with no filled slot is not short


@dataclass(frozen=True, kw_only=True)
class RunLimit(Primitive):
    """In each run of filled slots, each slot beyond `most` adds one."""

    parts: tuple[Part, ...]
    most: int


@dataclass(frozen=True, kw_only=True)
class GapLimit(Primitive):
    """Each gap beyond `most` adds one, in each day or else in the whole week.

    A gap is an empty slot, not excused, that has filled slots before and after it on its day.
    With `leading`, it is one that has filled slots only after it.
    """

    parts: tuple[Part, ...]
    excused: frozenset[Slot]
    most: int
    weekly: bool
    leading: bool = False


@dataclass(frozen=True, kw_only=True)
class Loneliness(Primitive):
    """Each run of filled slots in which no meeting starts after the first slot adds one."""

    parts: tuple[Part, ...]


@dataclass(frozen=True, kw_only=True)
class WaitLimit(Primitive):
    """On each day, each `step` begun of free minutes between meetings, beyond `most`, adds one."""

    parts: tuple[Part, ...]
    most: int
    step: int


@dataclass(frozen=True, kw_only=True)
class MinuteLimit(Primitive):
    """On each day, each `step` begun of minutes with any meeting, beyond `most`, adds one."""

    parts: tuple[Part, ...]
    most: int
    step: int


@dataclass(frozen=True, kw_only=True)
class FreeWindow(Primitive):
    """Each day without this many free minutes in a row, between two minutes of the day, adds one."""

    parts: tuple[Part, ...]
    earliest: int
    latest: int
    minutes: int


@dataclass(frozen=True, kw_only=True)
class RoomVariety(Primitive):
    """Each different room that these sections use, beyond `most`, adds one."""

    sections: tuple[SectionKey, ...]
    most: int


class Span(NamedTuple):
    """A meeting's place: its day's position in the week, from 0, its periods and its clock times."""

    day: Any
    first: Any
    last: Any
    start: Any
    end: Any


def span_of(start: Start, week: Week) -> Span:
    day, first_minute, end = week.interval(start)
    period = start.slot.period
    return Span(week.days.index(day), period, period + start.length - 1, first_minute, end)


class Relation(Protocol):
    """Equal relations must hash alike, since solvers tabulate each one once."""

    def __hash__(self) -> int: ...

    def broken_by(self, one: Span, other: Span) -> Any:
        """The fields are numpy arrays that broadcast, so use `&`, `|`, `~` and `abs`."""


@dataclass(frozen=True, kw_only=True)
class Pairs(Primitive):
    """Each pair of a meeting of `section` and a meeting of `other` that breaks the relation adds one.

    When both are one section the relation is symmetric, and each pair of its meetings counts once.
    """

    section: SectionKey
    other: SectionKey
    relation: Relation
    attracts: bool = False  # the relation keeps them near, so a search should move them together


@dataclass(frozen=True, kw_only=True)
class Adjacency(Primitive):
    """Each slot in which a meeting starts, when another has ended in it or in the one before, adds one."""

    parts: tuple[Part, ...]


@dataclass(frozen=True, kw_only=True)
class Load(Primitive):
    """The units of the placed parts add up. Each `step` begun outside the range adds one."""

    units: Mapping[Part, int]
    least: int | None
    most: int | None
    step: int


@dataclass(frozen=True, kw_only=True)
class Appointment(Primitive):
    """Adds one if the section is placed and has none of these starts."""

    section: SectionKey
    starts: frozenset[Start]


@dataclass(frozen=True, kw_only=True)
class StartLimit(Primitive):
    """Each of these starts that its section uses, beyond `most`, adds one."""

    starts: frozenset[tuple[SectionKey, Start]]
    most: int


@dataclass(frozen=True, kw_only=True)
class Together(Primitive):
    """Each different start that they use, beyond the most meetings that one has, adds one."""

    sections: tuple[SectionKey, ...]


@dataclass(frozen=True, kw_only=True)
class Partners(Primitive):
    """If `other` is placed, each meeting of `section` with no partner start in it adds one."""

    section: SectionKey
    other: SectionKey
    partners: Mapping[Start, frozenset[Start]]


def sections_in(primitive: Primitive) -> set[SectionKey] | None:
    """The sections that it speaks of. None for one about a room, which any section may come to use."""
    match primitive:
        case RoomClosure() | RoomSharing():
            return None
        case StartPrices():
            return {primitive.part.section}
        case RoomPrices() | Placement() | Appointment():
            return {primitive.section}
        case Pairs() | Partners():
            return {primitive.section, primitive.other}
        case RoomVariety() | Together():
            return set(primitive.sections)
        case PartyLimit():
            return {part.section for party in primitive.parties for part in party}
        case StartLimit():
            return {key for key, _ in primitive.starts}
        case Load():
            return {part.section for part in primitive.units}
    return {part.section for part in vars(primitive)["parts"]}


def each_slot(week: Week) -> Buckets:
    return tuple(frozenset([slot]) for slot in week.slots)


def each_day(week: Week) -> Buckets:
    return tuple(frozenset(slot for slot in week.slots if slot.day == day) for day in week.days)


def whole(sections: Iterable[Section]) -> tuple[Part, ...]:
    return tuple(Part(section.key) for section in sections)


def kept_apart(
    sections: Sequence[SectionKey], excused: Iterable[frozenset[SectionKey]]
) -> list[tuple[SectionKey, ...]]:
    """Sets in which no two are excused together. Every other pair is in at least one."""
    companions: dict[SectionKey, set[SectionKey]] = {}
    for keys in excused:
        if len(present := keys.intersection(sections)) > 1:
            for key in present:
                companions.setdefault(key, set()).update(present - {key})
    loose = [key for key in sections if key in companions]
    uncovered = {key: set(loose) - companions[key] for key in loose}
    sets = []
    for key in loose:
        while uncovered[key]:
            chosen = {key}
            for other in sorted(loose, key=lambda other: other not in uncovered[key]):
                if companions[other].isdisjoint(chosen):
                    chosen.add(other)
            for member in chosen:
                uncovered[member] -= chosen
            sets.append(chosen)
    return [
        tuple(key for key in sections if key in chosen or key not in companions) for chosen in sets or [set()]
    ]


def parts_of(attendee: Attendee, problem: Problem) -> tuple[Part, ...]:
    """What a lecturer or cohort attends."""
    may_be_chosen = isinstance(attendee, Lecturer)
    return tuple(
        Part(section.key, attendee.name if may_be_chosen and attendee.name in section.pool else None)
        for section in problem.sections_of(attendee)
    )
