"""Every change that the office can make to a draft by hand."""

from collections.abc import Callable, Iterable

from django.db import transaction
from django.utils.translation import gettext as _

from apps.accounts.models import User
from apps.planning.carrying import Renames, carry_what_fits, record_ids_of
from apps.planning.editor import history
from apps.planning.editor.finding import Order, find_meeting, find_start, hold, require_current
from apps.planning.editor.history import Done
from apps.planning.editor.proposals import read_proposal
from apps.planning.editor.wording import sentences_of, summarise
from apps.planning.models import Draft
from apps.planning.naming import free_names
from apps.planning.runs import freeze_term
from apps.planning.stored import report_of
from scheduler.adjusting.holding import Held, Option, swapped, weighed
from scheduler.errors import Fault, InputError
from scheduler.formats.term_file import term_to_data
from scheduler.formats.timetable_file import timetable_to_rows
from scheduler.moves import Move
from scheduler.result import Status
from scheduler.timetable import Meeting, Timetable


class Forbidden(Exception):
    """The edit would break a required rule, and was not forced."""

    def __init__(self, option: Option) -> None:
        super().__init__(_("This would break a required rule."))
        self.option, self.reasons = option, sentences_of(option.effect.breaks)


def edit_draft(draft: Draft, by: User, order: Order) -> Done:
    """Raises StaleDraft, OutOfDate, Forbidden or InputError, and then nothing has changed."""
    history.require_version(draft, order.version)
    if order.action in ("undo", "redo"):
        return (history.undo if order.action == "undo" else history.redo)(draft, by)
    if order.action in ("pin", "unpin"):
        return _pin(draft, by, order)
    if order.action not in _OPTIONS:
        raise InputError.at("action", _("is not a known action"))
    require_current(draft, order)
    option = _OPTIONS[order.action](draft, order)
    if not (moves := [move for move in option.moves if move.before != move.after]):
        raise InputError.at("", _("That would change nothing."))
    require_unpinned(draft, (move.before for move in moves))
    if option.effect.breaks and not order.force:
        raise Forbidden(option)
    return history.record(draft, by, summarise(moves, draft.timetable.problem), moves=moves)


def require_unpinned(draft: Draft, meetings: Iterable[Meeting | None]) -> None:
    sentence = _("%(section)s on %(when)s is pinned. Unpin it first.")
    if pinned := [one for one in meetings if one and one in draft.pinned]:
        raise InputError(Fault("", sentence % _named(draft, one)) for one in pinned)


def _named(draft: Draft, meeting: Meeting) -> dict[str, object]:
    return {"section": meeting.section, "when": draft.timetable.problem.week.when(meeting)}


def _pin(draft: Draft, by: User, order: Order) -> Done:
    meeting = find_meeting(draft, order.meeting)
    if (meeting in draft.pinned) == (order.action == "pin"):
        raise InputError.at("", _("That would change nothing."))
    if order.action == "pin":
        summary, pin = _("%(section)s on %(when)s is pinned."), Move(None, meeting)
    else:
        summary, pin = _("%(section)s on %(when)s is unpinned."), Move(meeting, None)
    return history.record(draft, by, summary % _named(draft, meeting), pins=[pin])


def _move(draft: Draft, order: Order) -> Option:
    held = hold(draft, order)
    return held.at(find_start(held, order))


def _change_room(draft: Draft, order: Order) -> Option:
    held, problem = (
        Held(draft.timetable, find_meeting(draft, order.meeting), alone=True),
        draft.timetable.problem,
    )
    if not problem.takes_room(held.section):
        raise InputError.at("room", _("%(section)s needs no room") % {"section": held.section.label})
    if order.room not in problem.room_named:
        raise InputError.at("room", _("is not one of this draft’s rooms"))
    return held.in_room(order.room)


def _change_lecturer(draft: Draft, order: Order) -> Option:
    meeting = find_meeting(draft, order.meeting)
    held = Held(draft.timetable, meeting, alone=True)
    if order.lecturer not in held.section.pool:
        raise InputError.at("lecturer", _("is not in the pool of %(section)s") % {"section": meeting.section})
    option = held.taught_by(order.lecturer)
    return Option(tuple(sorted(option.moves, key=lambda move: move.before != meeting)), option.effect)


def _swap(draft: Draft, order: Order) -> Option:
    one, other = find_meeting(draft, order.meeting), find_meeting(draft, order.other, "other")
    if one == other:
        raise InputError.at("", _("That would change nothing."))
    if (option := swapped(draft.timetable, one, other)) is None:
        if bool(one.minutes) != bool(other.minutes):
            cause = _("These two cannot swap: one would start between bells or run past the end of the day.")
            raise InputError.at("", cause)
        raise InputError.at("", _("These two cannot swap: one would run past the end of the day."))
    return option


def _unplace(draft: Draft, order: Order) -> Option:
    section = draft.timetable.section_of(find_meeting(draft, order.meeting))
    return weighed(draft.timetable, [Move(one, None) for one in draft.timetable.meetings_of(section)])


def _accept(draft: Draft, order: Order) -> Option:
    return weighed(draft.timetable, read_proposal(draft, order.proposal))


_OPTIONS: dict[str, Callable[[Draft, Order], Option]] = {
    "move": _move,
    "change_room": _change_room,
    "change_lecturer": _change_lecturer,
    "swap": _swap,
    "unplace": _unplace,
    "accept": _accept,
}
ACTIONS = (*_OPTIONS, "pin", "unpin", "undo", "redo")


@transaction.atomic
def copy_up_to_date(draft: Draft) -> Draft:
    """A new draft with the same meetings and pins, in the term as it is now. Raises InputError.

    A meeting at a time that the week no longer has is left to be placed again.
    """
    snapshot, record_ids = freeze_term(draft.term), record_ids_of(draft.term)
    renames = Renames(draft.record_ids, record_ids)
    report = report_of(carry_what_fits(draft.timetable, snapshot.problem, renames)[0])
    pins = carry_what_fits(
        Timetable(draft.timetable.problem, tuple(draft.pinned)), snapshot.problem, renames
    )[0]
    status = Status.FEASIBLE if report.valid else Status.UNKNOWN
    return draft.term.drafts.create(
        name=next(free_names(draft.term, _("Draft %(number)d"), draft.term.drafts.count() + 1)),
        term_revision=snapshot.revision,
        problem=term_to_data(snapshot.problem),
        record_ids=record_ids,
        meetings=timetable_to_rows(report.timetable),
        pins=timetable_to_rows(pins),
        status=status,
        cost=report.cost,
        unplaced=len(report.unplaced),
        # No search made these meetings for this term, so no edit can ever lead back to a search's claims.
        edited=True,
        as_made={"digest": "", "status": status, "unplaced": len(report.unplaced), "fewest_unplaced": False},
    )
