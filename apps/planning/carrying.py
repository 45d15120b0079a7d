"""Carries a timetable that was made for a term as it was over to the term as it is."""

from collections.abc import Iterable
from typing import Any

from django.utils.translation import gettext as _

from apps.catalog.models import Term
from apps.catalog.rule_rows import ids_in
from scheduler.errors import Fault, InputError
from scheduler.fields import Holds, SectionKey
from scheduler.problem import Problem
from scheduler.records import Section
from scheduler.timetable import Meeting, Timetable
from scheduler.week import Period, Slot, Start, Week, minute_of

# A timetable knows records by name. Their ids, kept beside it, tell a renamed record from a new one:
# {"room": [[7, "R2"]], "section": [[12, ["ALG", "A"]]]}
RecordIds = dict[str, list[list[Any]]]

FOLLOWED = (Holds.GROUP, Holds.COURSE, Holds.SECTION, Holds.LECTURER, Holds.ROOM)


def record_ids_of(term: Term) -> RecordIds:
    ids = ids_in(term)
    return {
        holds.name.lower(): sorted([pk, name_to_data(name)] for name, pk in ids[holds].items())
        for holds in FOLLOWED
    }


def name_to_data(name: Any) -> Any:
    return list(name) if isinstance(name, SectionKey) else name


def name_from_data(data: Any) -> Any:
    return SectionKey(*data) if isinstance(data, list) else data


class Renames:
    """What each record of one moment is called at another."""

    def __init__(self, then: RecordIds, now: RecordIds) -> None:
        self._ids: dict[str, dict[Any, int]] = {}
        self._names: dict[str, dict[Any, Any]] = {}
        for kind, records in now.items():
            named = {pk: name_from_data(name) for pk, name in records}
            earlier = [] if then.get(kind) == records else then.get(kind, [])
            kept = {name_from_data(name): named[pk] for pk, name in earlier if pk in named}
            # A record that was deleted and entered again has a new id, and is known by its name.
            taken = set(kept.values())
            self._names[kind] = {name: name for name in named.values() if name not in taken} | kept
            self._ids[kind] = {name: pk for pk, name in named.items()}

    def follow(self, kind: str, name: Any) -> Any:
        """None when the record is gone."""
        return self._names[kind].get(name)

    def follow_all(self, kind: str, names: Iterable[str]) -> set[str]:
        return {found for name in names if (found := self.follow(kind, name))}

    def id_now(self, kind: str, name: Any) -> int | None:
        return self._ids[kind].get(self.follow(kind, name))


def carry_over(timetable: Timetable, problem: Problem, renames: Renames) -> Timetable:
    """Keeps each meeting's time and room, under today's names and with its section's lecturers of today.

    Meetings of sections that were deleted or need no time are dropped. The result may break rules, so
    `check` it. Raises InputError for meetings at a time that the week no longer has.
    """
    carried, lost = carry_what_fits(timetable, problem, renames)
    if lost:
        cause, week = (
            _("%(section)s meets on %(when)s, which the week no longer has."),
            timetable.problem.week,
        )
        raise InputError(
            Fault("", cause % {"section": renames.follow("section", one.section), "when": week.when(one)})
            for one in lost
        )
    return carried


def carry_what_fits(
    timetable: Timetable, problem: Problem, renames: Renames
) -> tuple[Timetable, list[Meeting]]:
    """As `carry_over`, but the meetings whose time is gone are returned apart, as they were."""
    meetings, lost = [], []
    for meeting in timetable.meetings:
        section = problem.section_keyed.get(renames.follow("section", meeting.section))
        if section is None or not section.needs_time:
            continue
        start = _start_now(meeting, section, timetable.problem.week, problem.week)
        if start is None:
            lost.append(meeting)
            continue
        chosen = renames.follow_all("lecturer", meeting.lecturers).intersection(section.pool)
        lecturers = tuple(sorted(chosen.union(section.lecturers)))
        room = renames.follow("room", meeting.room) if problem.takes_room(section) else None
        if (section.key, start, lecturers, room) == (
            meeting.section,
            meeting.time,
            meeting.lecturers,
            meeting.room,
        ):
            meetings.append(meeting)  # with the slots that it has worked out
        else:
            meetings.append(Meeting.at(start, section=section.key, lecturers=lecturers, room=room))
    return Timetable(problem, tuple(meetings)), lost


def _start_now(meeting: Meeting, section: Section, then: Week, now: Week) -> Start | None:
    """A class in minutes keeps its hours. One in periods follows bells that were retimed, and keeps its hours
    when periods were added or removed.
    """
    day = meeting.day
    if day not in now.days:
        return None
    if (
        not section.minutes
        and not meeting.minutes
        and _same_numbers(then.periods_on(day), now.periods_on(day))
    ):
        return meeting.time
    hours = then.interval(meeting)
    if section.minutes:
        return now.start_at(day, hours.start, hours.minutes)
    periods = list(enumerate(now.periods_on(day), 1))
    first = next((number for number, period in periods if minute_of(period.start) == hours.start), None)
    last = next((number for number, period in periods if minute_of(period.end) == hours.end), None)
    if first is None or last is None or not (meeting.minutes or last - first + 1 == meeting.length):
        return None
    return Start(last - first + 1, Slot(day, first))


def _same_numbers(then: tuple[Period, ...], now: tuple[Period, ...]) -> bool:
    """The bells are as they were or only retimed: no period has another's number."""
    if then == now:
        return True
    numbers = {period.start: number for number, period in enumerate(now)}
    return len(then) == len(now) and all(
        numbers.get(period.start, number) == number for number, period in enumerate(then)
    )
