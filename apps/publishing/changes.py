"""Which meeting of one release is which of the next, and what changed for it."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import asdict, dataclass
from itertools import product
from typing import Any

from django.db import models
from django.utils.translation import gettext_lazy as _

from apps.planning.carrying import Renames
from apps.publishing.snapshots import Snapshot
from scheduler.timetable import Meeting, Timetable
from scheduler.week import read_weekday

Pair = tuple[Meeting | None, Meeting | None]  # as it was and as it is


class Kind(models.TextChoices):
    MOVED = "moved", _("Moved")
    NEW_ROOM = "new_room", _("New room")
    NEW_LECTURER = "new_lecturer", _("New lecturer")
    ADDED = "added", _("Added")
    REMOVED = "removed", _("Removed")


@dataclass(frozen=True)
class Place:
    day: str  # in English
    hours: str
    room: str | None
    lecturers: list[str]

    @property
    def when(self) -> str:
        return f"{read_weekday(self.day).label} {self.hours}"

    def __str__(self) -> str:
        return " · ".join(filter(None, [self.when, self.room, ", ".join(self.lecturers)]))


@dataclass(frozen=True)
class Change:
    uid: str
    section: str
    course_name: str
    kinds: list[Kind]
    before: Place | None
    after: Place | None
    shown_in: list[list[str]]  # the kind and slug of each view that held the meeting or holds it now

    @classmethod
    def from_data(cls, data: dict[str, Any]) -> "Change":
        places = {side: data[side] and Place(**data[side]) for side in ("before", "after")}
        fields: dict[str, Any] = data | places | {"kinds": [Kind(kind) for kind in data["kinds"]]}
        return cls(**fields)

    def to_data(self) -> dict[str, Any]:
        return asdict(self) | {"kinds": [kind.value for kind in self.kinds]}


def match_meetings(before: Timetable, after: Timetable, renames: Renames) -> list[Pair]:
    """Pairs each section's meetings so that as few as possible have moved."""
    earlier: dict[object, list[Meeting]] = defaultdict(list)
    for meeting in before.meetings:
        earlier[renames.follow("section", meeting.section)].append(meeting)
    pairs: list[Pair] = []
    for section in after.problem.sections:
        pairs += _match(earlier.pop(section.key, []), list(after.meetings_of(section)), before, after)
    return pairs + [(meeting, None) for gone in earlier.values() for meeting in gone]


def _match(olds: list[Meeting], news: list[Meeting], before: Timetable, after: Timetable) -> Iterator[Pair]:
    # A section never meets twice at once, so taking the pairs that did not move first loses nothing.
    def distance(pair: tuple[Meeting, Meeting]) -> tuple[int, ...]:
        old, new = pair
        moved = _time(old, before) != _time(new, after)
        return moved, old.length != new.length, abs(old.day - new.day), abs(old.period - new.period)

    partners: dict[Meeting, Meeting] = {}
    for old, new in sorted(product(olds, news), key=distance):
        if new not in partners and old not in partners.values():
            partners[new] = old
    yield from ((partners.get(new), new) for new in news)
    yield from ((old, None) for old in olds if old not in partners.values())


def describe_change(pair: Pair, before: Snapshot, after: Snapshot, renames: Renames) -> Change | None:
    """None when nothing changed, or only a name did."""
    old, new = pair
    if not (kinds := _kinds(pair, before.timetable, after.timetable, renames)):
        return None
    sides = [(meeting, snapshot) for meeting, snapshot in ((old, before), (new, after)) if meeting]
    meeting, snapshot = sides[-1]
    course = snapshot.problem.course_coded[meeting.section.course]
    views = {(kind, side.slugs.of(kind, name)) for one, side in sides for kind, name in side.facets[one]}
    return Change(
        uid=snapshot.uids[meeting],
        section=str(meeting.section),
        course_name="" if course.name == course.code else course.name,
        kinds=kinds,
        before=_place(old, before.timetable),
        after=_place(new, after.timetable),
        shown_in=[list(view) for view in sorted(views)],
    )


def _kinds(pair: Pair, before: Timetable, after: Timetable, renames: Renames) -> list[Kind]:
    old, new = pair
    if old is None or new is None:
        return [Kind.ADDED if new else Kind.REMOVED]
    # A room or a lecturer that is gone must differ from having had none.
    room = old.room and (renames.follow("room", old.room) or "")
    team = {renames.follow("lecturer", name) for name in old.lecturers}
    differs = {
        Kind.MOVED: _time(old, before) != _time(new, after),
        Kind.NEW_ROOM: room != new.room,
        Kind.NEW_LECTURER: team != set(new.lecturers),
    }
    return [kind for kind in differs if differs[kind]]


def _time(meeting: Meeting, timetable: Timetable) -> tuple[str, str]:
    """By the clock, since the bells themselves may have changed."""
    return meeting.day.english, timetable.problem.week.span(meeting.period, meeting.last_period)


def _place(meeting: Meeting | None, timetable: Timetable) -> Place | None:
    return Place(*_time(meeting, timetable), meeting.room, list(meeting.lecturers)) if meeting else None
