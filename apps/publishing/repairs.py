"""A release as the timetable that a repair starts from."""

from apps.planning.carrying import Renames, carry_what_fits
from apps.planning.revising.starting import Source
from apps.publishing.models import Release
from scheduler.timetable import Meeting, Timetable


def source_of_release(release: Release) -> Source:
    draft = release.draft
    unedited = draft.pk if draft and (draft.edited_at or draft.created_at) <= release.published_at else None
    return Source(
        release.term,
        release.timetable,
        release.record_ids,
        _pins(release),
        release=release.number,
        published_from=unedited,
    )


def _pins(release: Release) -> list[Meeting]:
    """Its meetings whose time and room are pinned in the draft that it was published from."""
    if (draft := release.draft) is None or not draft.pins:
        return []
    pinned, published = Timetable(draft.timetable.problem, tuple(draft.pinned)), release.timetable
    carried, _ = carry_what_fits(pinned, published.problem, Renames(draft.record_ids, release.record_ids))
    places = {(pin.section, pin.time, pin.room) for pin in carried.meetings}
    return [one for one in published.meetings if (one.section, one.time, one.room) in places]
