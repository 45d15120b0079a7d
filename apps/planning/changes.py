"""Which meeting of one timetable is which of another, and what changed. The term may have changed between."""

from collections import defaultdict
from dataclasses import dataclass

from django.db import models
from django.utils.translation import gettext_lazy as _

from apps.planning.carrying import Renames
from apps.planning.grids.names import labels_of
from scheduler.moves import Move, pair_up
from scheduler.timetable import Meeting, Timetable
from scheduler.week import read_weekday


class Kind(models.TextChoices):
    MOVED = "moved", _("Moved")
    NEW_ROOM = "new_room", _("New room")
    NEW_LECTURER = "new_lecturer", _("New lecturer")
    NEW_GROUPS = "new_groups", _("New groups")
    ADDED = "added", _("Added")
    UNPLACED = "unplaced", _("No time yet")
    REMOVED = "removed", _("Removed")


@dataclass(frozen=True)
class Place:
    day: str  # in English
    hours: str
    room: str | None
    lecturers: list[str]
    groups: list[str] | None = None  # only where they are what changed

    @property
    def when(self) -> str:
        return f"{read_weekday(self.day).label} {self.hours}"

    def __str__(self) -> str:
        groups = None if self.groups is None else ", ".join(self.groups) or str(_("No group"))
        return " · ".join(filter(None, [self.when, self.room, ", ".join(self.lecturers), groups]))


@dataclass(frozen=True)
class MovedMeeting:
    """One that was added or removed has only one side."""

    section: str
    before: Place | None
    after: Place | None


def match_meetings(before: Timetable, after: Timetable, renames: Renames) -> list[Move]:
    """Every meeting of both, paired within its section so that as few as possible have moved."""

    def retimed(old: Meeting, new: Meeting) -> tuple[bool]:
        return (_time(old, before) != _time(new, after),)

    earlier: dict[object, list[Meeting]] = defaultdict(list)
    for meeting in before.meetings:
        earlier[renames.follow("section", meeting.section)].append(meeting)
    pairs: list[Move] = []
    for section in after.problem.sections:
        pairs += pair_up(earlier.pop(section.key, []), after.meetings_of(section), retimed)
    return pairs + [Move(meeting, None) for gone in earlier.values() for meeting in gone]


def kinds_of_change(pair: Move, before: Timetable, after: Timetable, renames: Renames) -> list[Kind]:
    """Empty when nothing changed, or only a name did."""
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


def describe_move(pair: Move, before: Timetable, after: Timetable) -> MovedMeeting:
    old, new = pair
    section = next(side.section_of(meeting) for meeting, side in ((new, after), (old, before)) if meeting)
    return MovedMeeting(
        labels_of(section), place_of(old, before) if old else None, place_of(new, after) if new else None
    )


def place_of(meeting: Meeting, timetable: Timetable) -> Place:
    return Place(*_time(meeting, timetable), meeting.room, list(meeting.lecturers))


def _time(meeting: Meeting, timetable: Timetable) -> tuple[str, str]:
    """By the clock, since the bells themselves may have changed."""
    return meeting.day.english, timetable.problem.week.interval(meeting).hours
