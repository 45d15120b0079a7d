"""Why a meeting cannot have a slot, and the fewest other moves that would let it."""

import json
import logging
import subprocess
import sys
import threading
from typing import Any

from django.conf import settings
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from apps.planning.editor.edits import require_unpinned
from apps.planning.editor.finding import Order, find_start, hold, require_current
from apps.planning.editor.history import moves_to_data
from apps.planning.editor.proposals import write_proposal
from apps.planning.editor.wording import cost_words, describe_move, describe_slot
from apps.planning.models import Draft
from scheduler.adjusting.holding import weighed
from scheduler.adjusting.moved import after_moves
from scheduler.formats.timetable_file import timetable_from_rows
from scheduler.moves import Move, moves_between
from scheduler.timetable import Meeting, Timetable

logger = logging.getLogger(__name__)

SEARCH_SECONDS = 5
PATIENCE_SECONDS = 15  # for starting, reading the term and searching
# Each search holds one of the web server's threads while it waits.
_searches = threading.BoundedSemaphore(2)
OUTCOMES = ("allowed", "possible", "impossible", "unknown", "busy")


def why_not(draft: Draft, order: Order) -> dict[str, Any]:
    """Raises StaleDraft, OutOfDate or InputError."""
    require_current(draft, order)
    held = hold(draft, order)
    start = find_start(held, order)
    option = held.at(start)
    require_unpinned(draft, (before for before, after in option.moves if before != after))
    slot = describe_slot(start, option, draft.timetable.problem)
    answer = {"slot": slot, "moves": [], "fewest": False, "cost_change": None, "proposal": None}
    if not option.effect.breaks and not option.effect.remains:
        sentence = f"{_('No required rule forbids it.')} {cost_words(option.effect.cost)}"
        return answer | {"outcome": "allowed", "sentence": sentence, "cost_change": option.effect.cost}
    if not _searches.acquire(blocking=False):
        sentence = _("Other searches are under way. Try again in a few seconds.")
        return answer | {"outcome": "busy", "sentence": sentence}
    try:
        found = _search(draft, option.moves[0])
    finally:
        _searches.release()
    if found["meetings"]:
        timetable = timetable_from_rows(draft.timetable.problem, found["meetings"])
        return answer | _describe_way(draft, option.moves[0], timetable, found["proved"])
    if found["proved"]:
        return answer | {"outcome": "impossible", "sentence": _impossible(draft, bool(held.section.pool))}
    sentence = _("No way was found in the few seconds allowed, but one may exist.")
    return answer | {"outcome": "unknown", "sentence": sentence}


def _impossible(draft: Draft, pooled: bool) -> str:
    sentences = [_("It is proved that no moves of other meetings can allow it and keep every required rule.")]
    if draft.pins:
        sentences.append(_("Pinned meetings were left where they are."))
    if pooled:
        sentences.append(_("Another lecturer from its pool was not tried."))
    return " ".join(sentences)


def _search(draft: Draft, wanted: Move) -> dict[str, Any]:
    question = {
        "problem": draft.problem,
        "meetings": draft.meetings,
        "pins": draft.pins,
        "wanted": moves_to_data(draft, [wanted])[0],
        "time_limit": SEARCH_SECONDS,
        "patience": PATIENCE_SECONDS,
        "memory_mb": settings.SOLVER_MEMORY_MB,
    }
    try:
        ended = subprocess.run(
            [sys.executable, "-P", "-m", "apps.planning.editor.way_process"],
            input=json.dumps(question).encode(),
            stdout=subprocess.PIPE,
            timeout=PATIENCE_SECONDS,
            check=True,
        )
    except (subprocess.SubprocessError, OSError) as error:
        logger.warning("The search for a way in draft %s gave no answer: %s", draft.pk, error)
        return {"meetings": None, "proved": False}
    return dict(json.loads(ended.stdout))


def _describe_way(draft: Draft, wanted: Move, timetable: Timetable, fewest: bool) -> dict[str, Any]:
    problem = timetable.problem
    arrival = next(one for one in timetable.meetings if _same_time(one, wanted.after))
    others = moves_between(
        after_moves(draft.timetable, [Move(wanted.before, None)]),
        after_moves(timetable, [Move(arrival, None)]),
    )
    moves = [move for move in (Move(wanted.before, arrival), *others) if move.before != move.after]
    cost = weighed(draft.timetable, moves).effect.cost
    if not others:
        sentence = _("It is possible with no other meeting moved.")
    elif fewest:
        sentence = ngettext(
            "It is possible if %(count)d other meeting moves, and that is proved to be the fewest.",
            "It is possible if %(count)d other meetings move, and that is proved to be the fewest.",
            len(others),
        ) % {"count": len(others)}
    else:
        sentence = ngettext(
            "It is possible if %(count)d other meeting moves. Fewer may be enough.",
            "It is possible if %(count)d other meetings move. Fewer may be enough.",
            len(others),
        ) % {"count": len(others)}
    return {
        "outcome": "possible",
        "sentence": f"{sentence} {cost_words(cost)}",
        "moves": [describe_move(move, problem) for move in moves],
        "fewest": fewest or not others,
        "cost_change": cost,
        "proposal": write_proposal(draft, moves),
    }


def _same_time(one: Meeting, other: Meeting | None) -> bool:
    return other is not None and (one.section, one.time) == (other.section, other.time)
