"""What may still be said of a draft once its meetings are no longer those that it was made with."""

import hashlib
import json
from copy import copy
from typing import Any

from django.utils.translation import gettext as _

from apps.planning.models import Draft
from scheduler.checking import Report
from scheduler.formats.timetable_file import timetable_to_rows
from scheduler.result import Status
from scheduler.timetable import Timetable


def claims_after(draft: Draft, report: Report) -> dict[str, Any]:
    """The draft's fields for the timetable of `report`. They depend on it alone, so undoing regains them."""
    made = _as_made(draft)
    edited, unplaced = _digest(report.timetable) != made["digest"], len(report.unplaced)
    sound, rejudged = not report.breaches, edited or made.get("new_rules", False)
    return {
        "as_made": made,
        "edited": edited,
        "cost": report.cost,
        "unplaced": unplaced,
        "status": _status(report, made["status"], draft.bound) if rejudged else made["status"],
        "fewest_unplaced": made["fewest_unplaced"]
        and (not rejudged or (sound and unplaced == made["unplaced"])),
    }


def claims_under_new_rules(draft: Draft, report: Report, *, loosened: bool) -> dict[str, Any]:
    """The fields of a draft that follows a change to the rules. No proof outlasts looser ones."""
    draft, dropped = copy(draft), dict[str, Any]()
    draft.as_made = _as_made(draft) | {"new_rules": True}
    if loosened:
        draft.as_made |= {"status": Status.UNKNOWN, "fewest_unplaced": False}
        draft.bound = None
        proofs = ("fewest_moves", "blocked", "reasons", "diagnosis")
        origin = {key: value for key, value in draft.origin.items() if key not in proofs}
        dropped = {"bound": None, "explanation": [], "diagnosis": {}, "origin": origin}
    elif draft.diagnosis:  # it knows rules by their places, and its fixes were tried under the old ones
        dropped = {"diagnosis": {}, "explanation": [_("The rules have changed. Solve again to see why.")]}
    return claims_after(draft, report) | dropped


def _as_made(draft: Draft) -> dict[str, Any]:
    return draft.as_made or {
        "digest": _digest(draft.timetable),
        "status": draft.status,
        "unplaced": draft.unplaced,
        "fewest_unplaced": draft.fewest_unplaced,
    }


def _status(report: Report, as_made: str, bound: int | None) -> Status:
    """A bound and a proof of impossibility are about the term, so they outlast any edit."""
    if report.valid:
        return Status.OPTIMAL if report.cost == bound else Status.FEASIBLE
    return Status.IMPOSSIBLE if as_made == Status.IMPOSSIBLE else Status.UNKNOWN


def _digest(timetable: Timetable) -> str:
    rows = sorted(json.dumps(row) for row in timetable_to_rows(timetable))
    return hashlib.sha256(json.dumps(rows).encode()).hexdigest()
