"""What changed for a meeting from one release to the next."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import asdict, dataclass, replace
from typing import Any

from apps.planning.carrying import RecordIds, Renames
from apps.planning.changes import Kind, Place, kinds_of_change, place_of
from apps.planning.grids.names import labels_of, titles_of
from apps.publishing.snapshots import Snapshot
from scheduler.moves import Move
from scheduler.timetable import Meeting, Timetable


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


def list_changes(
    pairs: Iterable[Move],
    before: Snapshot,
    after: Snapshot,
    ids: tuple[RecordIds, RecordIds],
    ids_now: RecordIds,
) -> tuple[list[Change], dict[int, list[Change]]]:
    """All of them, and those of each lecturer under their id of today. `ids` are those of the two sides."""
    renames, sides = Renames(*ids), [Renames(side, ids_now) for side in ids]
    changes, by_lecturer = [], defaultdict(list)
    for pair in pairs:
        if change := describe_change(pair, before, after, renames):
            changes.append(change)
            concerned = {
                side.id_now("lecturer", name)
                for side, meeting in zip(sides, pair, strict=True)
                if meeting
                for name in meeting.lecturers
            }
            for lecturer_id in filter(None, concerned):
                by_lecturer[lecturer_id].append(change)
    return changes, dict(by_lecturer)


def describe_change(pair: Move, before: Snapshot, after: Snapshot, renames: Renames) -> Change | None:
    """None when nothing changed, or only a name did."""
    old, new = pair
    if not (kinds := _kinds(pair, before.timetable, after.timetable, renames)):
        return None
    sides = [(meeting, snapshot) for meeting, snapshot in ((old, before), (new, after)) if meeting]
    meeting, snapshot = sides[-1]
    section = snapshot.timetable.section_of(meeting)
    views = {
        (kind, side.slugs.of(kind, name)) for one, side in sides for kind, name in side.facets_of_meeting(one)
    }
    return Change(
        uid=snapshot.uids[meeting],
        section=labels_of(section),
        course_name=titles_of(section, snapshot.problem),
        kinds=kinds,
        before=_place(old, before.timetable, kinds) if old else None,
        after=_place(new, after.timetable, kinds) if new else None,
        shown_in=[list(view) for view in sorted(views)],
    )


def _kinds(pair: Move, before: Timetable, after: Timetable, renames: Renames) -> list[Kind]:
    """Besides what happened to the meeting, readers need to know what happened to its section."""
    (old, new), kinds = pair, kinds_of_change(pair, before, after, renames)
    if old and new:
        groups = {renames.follow("group", name) for name in before.section_of(old).groups}
        return kinds if groups == set(after.section_of(new).groups) else [*kinds, Kind.NEW_GROUPS]
    if old and renames.follow("section", old.section) in {section.key for section in after.unplaced}:
        return [Kind.UNPLACED]
    return kinds


def _place(meeting: Meeting, timetable: Timetable, kinds: list[Kind]) -> Place:
    place = place_of(meeting, timetable)
    return (
        replace(place, groups=list(timetable.section_of(meeting).groups))
        if Kind.NEW_GROUPS in kinds
        else place
    )
