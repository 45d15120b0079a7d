"""Starting a repair, or a search for alternatives."""

from collections.abc import Collection
from dataclasses import asdict, dataclass, replace
from typing import Any

from django.utils.translation import gettext as _

from apps.catalog.models import Term
from apps.planning.carrying import RecordIds, Renames, carry_what_fits
from apps.planning.changes import place_of
from apps.planning.conflicts import list_broken
from apps.planning.models import Draft, Goal, Run
from apps.planning.runs import DEFAULT_TIME_LIMIT, start_run
from scheduler.checking import check
from scheduler.errors import Fault, InputError
from scheduler.formats.timetable_file import timetable_from_rows, timetable_to_rows
from scheduler.problem import Problem
from scheduler.timetable import Meeting, Timetable

MOST_ALTERNATIVES, DEFAULT_ALTERNATIVES = 6, 3
MOST_SLACK, DEFAULT_SLACK = 100, 5  # percent


@dataclass(frozen=True)
class Source:
    """A timetable to repair, made for the term as it was at any time."""

    term: Term
    timetable: Timetable
    record_ids: RecordIds
    pins: Collection[Meeting]
    draft: int | None = None  # its id
    release: int | None = None  # its number
    published_from: int | None = None  # the id of a draft that still has the release's meetings


def source_of(draft: Draft) -> Source:
    return Source(draft.term, draft.timetable, draft.record_ids, draft.pinned, draft=draft.pk)


def start_repair(
    source: Source, *, only_unplaced: bool = False, keep_pins: bool = True, **options: int
) -> Run:
    """`options` are `time_limit` and `seed`. Raises InputError."""

    def make_request(problem: Problem, record_ids: RecordIds) -> dict[str, Any]:
        earlier, renames = source.timetable, Renames(source.record_ids, record_ids)
        base, lost = carry_what_fits(earlier, problem, renames)
        if only_unplaced:
            _require_sound(base, lost)
        pinned = Timetable(earlier.problem, tuple(source.pins) if keep_pins else ())
        pins, lost_pins = carry_what_fits(pinned, problem, renames)
        return {
            "source": {
                "draft": source.draft,
                "release": source.release,
                "published_from": source.published_from,
            },
            "only_unplaced": only_unplaced,
            "meetings": timetable_to_rows(base),
            "pins": timetable_to_rows(pins),
            "lost_pins": len(lost_pins),
            "lost": [
                {
                    "section": list(renames.follow("section", meeting.section)),
                    "place": asdict(place_of(meeting, earlier)),
                }
                for meeting in lost
            ],
        }

    return start_run(source.term, goal=Goal.REPAIR, make_request=make_request, **options)


def repair_again(draft: Draft, unpinned: Collection[int] = ()) -> Run:
    """Repeats the repair that made the draft, less the pins at these positions, from 1. Raises InputError.

    A failed repair leaves meetings out, so only its own source knows where they were. The term must still
    have the draft's records and week. A draft that no repair made, or that was edited, is repaired itself.
    """
    problem, run = draft.timetable.problem, draft.run
    request = run.request if run and run.goal == Goal.REPAIR else {}
    asked = list(dict.fromkeys(timetable_from_rows(problem, request.get("pins", [])).meetings))
    dropped = {pin for position, pin in enumerate(asked, 1) if position in unpinned}
    pins = tuple(set(asked if request and draft.version == 1 else draft.pinned) - dropped)
    time_limit = run.time_limit if run else DEFAULT_TIME_LIMIT
    if not request or draft.edited:
        return start_repair(replace(source_of(draft), pins=pins), time_limit=time_limit)
    request = request | {"pins": timetable_to_rows(Timetable(problem, pins)), "only_unplaced": False}
    return start_run(
        draft.term, time_limit=time_limit, goal=Goal.REPAIR, make_request=lambda problem, record_ids: request
    )


def _require_sound(base: Timetable, lost: Collection[Meeting]) -> None:
    if (broken := list_broken(check(base))) or lost:
        advice = _("Some meetings of this timetable cannot stay where they are, so it needs a full repair.")
        raise InputError(Fault("", cause) for cause in [advice, *(one.sentence for one in broken)])


def start_alternatives(
    term: Term, *, count: int = DEFAULT_ALTERNATIVES, slack_percent: int = DEFAULT_SLACK, **options: int
) -> Run:
    """`count` includes the best timetable. Raises InputError."""
    limits = [("count", count, 2, MOST_ALTERNATIVES), ("slack_percent", slack_percent, 0, MOST_SLACK)]
    for name, value, least, most in limits:
        if not least <= value <= most:
            raise InputError.at(
                name, _("must be from %(least)d to %(most)d") % {"least": least, "most": most}
            )
    request = {"count": count, "slack_percent": slack_percent}
    return start_run(
        term, goal=Goal.ALTERNATIVES, make_request=lambda problem, record_ids: request, **options
    )
