"""The drafts that a run leaves, and what each remembers of how it came about."""

from collections import defaultdict
from copy import copy
from dataclasses import asdict, dataclass, replace
from itertools import islice
from typing import Any

from django.db.models import QuerySet
from django.utils import translation
from django.utils.translation import gettext as _

from apps.catalog.models import Term
from apps.planning.changes import MovedMeeting, Place, describe_move
from apps.planning.models import Draft, Goal, Run
from apps.planning.naming import free_names
from scheduler.alternatives import slack_of, too_alike
from scheduler.formats.timetable_file import timetable_from_rows, timetable_to_rows
from scheduler.moves import moves_between
from scheduler.rules.internal import Pin
from scheduler.timetable import Timetable


@dataclass(frozen=True)
class Repaired:
    """What the repair that made a draft did."""

    source: dict[str, Any]  # its id as a `draft` or its number as a `release`
    only_unplaced: bool
    moves: list[MovedMeeting]
    fewest_moves: bool  # proved, and the draft has not been edited since
    blocked: bool  # proved that not every section fits with these pins, or without a move
    reasons: list[str]
    diagnosis: dict[str, Any]  # the same, as a draft's
    pins: int
    lost_pins: int  # they were at times that the week no longer has
    edited: bool

    @property
    def moved(self) -> int:
        return sum(bool(move.before and move.after) for move in self.moves)

    @property
    def placed(self) -> int:
        return sum(not move.before for move in self.moves)

    @property
    def removed(self) -> int:
        return sum(not move.after for move in self.moves)


def save_drafts(run: Run, draft: Draft) -> None:
    """Names and saves the draft of the run's best timetable, with whatever else its goal found."""
    with translation.override(run.language):
        if run.goal == Goal.ALTERNATIVES:
            _save_alternatives(run, draft)
        elif run.goal == Goal.REPAIR:
            _save_repair(run, draft)
        else:
            draft.name = next(free_names(run.term, _("Draft %(number)d"), run.term.drafts.count() + 1))
            draft.save()


def _save_alternatives(run: Run, first: Draft) -> None:
    drafts, dearest = [first], first.cost + slack_of(first.cost, run.request["slack_percent"])
    for found in run.outcome.get("others", []):
        # After a second try, these may have been sought beside another timetable.
        timetable = timetable_from_rows(first.timetable.problem, found["meetings"])
        if found["cost"] <= dearest and not too_alike(timetable, first.timetable):
            drafts.append(other := copy(first))
            other.stopped = False
            for field, value in found.items():
                setattr(other, field, value)
    drafts.sort(key=lambda draft: draft.cost)  # one that was found later may beat an unproved first
    best = drafts[0]
    for draft in drafts[1:]:
        draft.run = None
    names = islice(free_names(run.term, _("Alternative %(number)d")), len(drafts))
    origin = {"goal": run.goal, "run": run.pk, "asked": run.request["count"], "found": len(drafts)}
    # The best is saved last, since the newest draft is the one that every page suggests.
    for name, draft in reversed(list(zip(names, drafts, strict=True))):
        draft.name, draft.origin = name, origin | {"first": draft is best}
        draft.save()


def _save_repair(run: Run, draft: Draft) -> None:
    request, repaired = run.request, draft.timetable
    problem = repaired.problem
    pins = [Pin(meeting=meeting) for meeting in timetable_from_rows(problem, request["pins"]).meetings]
    kept = {
        meeting
        for pin in pins
        for meeting in repaired.meetings_of(repaired.section_of(pin.meeting))
        if pin.kept_by(meeting, problem)
    }
    draft.name = next(free_names(run.term, _("Repair %(number)d")))
    draft.pins = timetable_to_rows(Timetable(problem, tuple(kept)))
    draft.origin = {
        "goal": run.goal,
        "moves": [asdict(move) for move in _moves(request, repaired)],
        "pins": len(pins),
        **{key: request[key] for key in ("source", "only_unplaced", "lost_pins")},
        **run.outcome,
    }
    draft.save()


def _moves(request: dict[str, Any], repaired: Timetable) -> list[MovedMeeting]:
    """To the engine, a meeting whose time has left the week is a new one. To its students it has moved."""
    base = timetable_from_rows(repaired.problem, request["meetings"])
    lost: dict[tuple[str, ...], list[Place]] = defaultdict(list)
    for one in request["lost"]:
        lost[tuple(one["section"])].append(Place(**one["place"]))
    moves = []
    for move in moves_between(base, repaired):
        moved = describe_move(move, base, repaired)
        if move.after and not move.before and (places := lost[move.after.section]):
            moved = replace(moved, before=places.pop(0))
        moves.append(moved)
    keys = repaired.problem.section_keyed
    return moves + [MovedMeeting(str(key), place, None) for key in keys for place in lost.get(key, [])]


def repair_of(draft: Draft) -> Repaired | None:
    origin, edited = draft.origin, draft.edited
    if origin.get("goal") != Goal.REPAIR:
        return None
    return Repaired(
        source=origin["source"],
        only_unplaced=origin["only_unplaced"],
        moves=[
            MovedMeeting(
                move["section"], *(move[side] and Place(**move[side]) for side in ("before", "after"))
            )
            for move in origin["moves"]
        ],
        fewest_moves=origin.get("fewest_moves", False) and not edited,
        blocked=origin.get("blocked", False) and not edited,
        reasons=[] if edited else origin.get("reasons", []),
        diagnosis={} if edited else origin.get("diagnosis", {}),
        pins=origin["pins"],
        lost_pins=origin["lost_pins"],
        edited=edited,
    )


def alternatives_to(draft: Draft) -> QuerySet[Draft]:
    """The other drafts of the same search, in the order in which they were found."""
    if draft.origin.get("goal") != Goal.ALTERNATIVES:
        return Draft.objects.none()
    found = draft.term.drafts.filter(origin__run=draft.origin["run"]).exclude(pk=draft.pk)
    return found.only("name", "term", "cost")


def source_name(repaired: Draft) -> str | None:
    """What its source is called now. None for a draft that has been deleted."""
    source = repaired.origin["source"]
    if source["release"]:
        return _("Release %(number)d") % {"number": source["release"]}
    return repaired.term.drafts.filter(pk=source["draft"]).values_list("name", flat=True).first()


def source_draft_id(repaired: Draft) -> int | None:
    """The draft that was repaired, or the one that stands for the release that was."""
    source = repaired.origin["source"]
    unedited = repaired.term.drafts.exclude(edited_at__gt=repaired.created_at)
    return (
        source["draft"]
        or unedited.filter(pk=source.get("published_from")).values_list("pk", flat=True).first()
    )


def latest_with_pins(term: Term) -> Draft | None:
    """A blocked repair is passed over, since it lacks the pins that it could not keep."""
    blocked = term.drafts.filter(origin__blocked=True)
    return term.drafts.exclude(pins=[]).exclude(pk__in=blocked).only("name", "term", "pins").first()
