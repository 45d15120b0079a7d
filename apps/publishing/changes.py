"""What changed for a meeting from one release to the next."""

from dataclasses import asdict, dataclass
from typing import Any

from apps.planning.carrying import Renames
from apps.planning.changes import Kind, Place, kinds_of_change, place_of
from apps.planning.grids.names import labels_of, titles_of
from apps.publishing.snapshots import Snapshot
from scheduler.moves import Move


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


def describe_change(pair: Move, before: Snapshot, after: Snapshot, renames: Renames) -> Change | None:
    """None when nothing changed, or only a name did."""
    old, new = pair
    if not (kinds := kinds_of_change(pair, before.timetable, after.timetable, renames)):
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
        before=place_of(old, before.timetable) if old else None,
        after=place_of(new, after.timetable) if new else None,
        shown_in=[list(view) for view in sorted(views)],
    )
