"""From the names in a request to the meetings, sections and slots of a draft."""

from dataclasses import dataclass

from django.utils.translation import gettext as _

from apps.planning.editor.history import require_version
from apps.planning.models import Draft
from scheduler.adjusting.effects import missing_lengths
from scheduler.adjusting.holding import Held
from scheduler.adjusting.starts import start_from
from scheduler.errors import InputError
from scheduler.fields import SectionKey
from scheduler.timetable import Meeting
from scheduler.week import Start, minute_of, read_clock, read_weekday


@dataclass(frozen=True, kw_only=True)
class Order:
    """What the office asks of a draft. Each action reads the fields that it needs."""

    version: int
    action: str = ""
    meeting: int | None = None  # a position among the meetings of that version
    course: str = ""  # with `section` and in place of `meeting`: the next meeting that this section lacks
    section: str = ""
    alone: bool = False  # leave the sections in step with it where they are
    day: str = ""
    start: str = ""
    room: str = ""
    lecturer: str = ""
    other: int | None = None  # the meeting to swap with
    proposal: str = ""
    force: bool = False  # even if it breaks a required rule


class OutOfDate(Exception):
    """Verdicts by the rules of a term that has since changed would mislead."""

    def __init__(self) -> None:
        super().__init__(
            _("The term has changed since this draft was made. Adjust an up-to-date copy of it.")
        )


def require_current(draft: Draft, order: Order) -> None:
    require_version(draft, order.version)
    if draft.out_of_date:
        raise OutOfDate


def find_meeting(draft: Draft, position: int | None, field: str = "meeting") -> Meeting:
    if position is None or not 0 <= position < len(draft.timetable.meetings):
        raise InputError.at(field, _("is not one of this draft’s meetings"))
    return draft.timetable.meetings[position]


def hold(draft: Draft, order: Order) -> Held:
    timetable = draft.timetable
    if order.meeting is not None or not order.course:
        return Held(timetable, find_meeting(draft, order.meeting), alone=order.alone)
    if (section := timetable.problem.section_keyed.get(SectionKey(order.course, order.section))) is None:
        raise InputError.at("section", _("is not one of this draft’s sections"))
    if not section.needs_time:
        raise InputError.at("section", _("needs no time"))
    if not missing_lengths(section, timetable):
        raise InputError.at("section", _("already has all its meetings"))
    if not (held := Held(timetable, section)).starts:
        raise InputError.at("section", _("has a meeting that is longer than the day"))
    return held


def find_start(held: Held, order: Order) -> Start:
    week = held.timetable.problem.week
    try:
        day = read_weekday(order.day)
    except ValueError as error:
        raise InputError.at("day", str(error)) from None
    if day not in week.days:
        raise InputError.at("day", _("%(day)s is not a teaching day") % {"day": day.label})
    in_minutes = bool(held.section.minutes)
    try:
        moment = read_clock(order.start)
    except ValueError as error:
        raise InputError.at(
            "start", str(error) if in_minutes else _("is not the start of a period")
        ) from None
    if not in_minutes and moment not in (period.start for period in week.periods_on(day)):
        raise InputError.at("start", _("is not the start of a period"))
    if (start := start_from(week, day, minute_of(moment), held.duration, in_minutes=in_minutes)) is None:
        raise InputError.at("start", _("is too late for the meeting to end on the same day"))
    return start
