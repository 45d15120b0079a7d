"""What a draft runs into, now that its term has changed."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

from django.utils.translation import gettext

from apps.planning.grids.views import View, view_of, views_of
from scheduler.checking import Report, check
from scheduler.problem import Problem
from scheduler.records import Lecturer
from scheduler.rules import Violation
from scheduler.timetable import Meeting, Timetable
from scheduler.validation import faults_of


class Conflict(NamedTuple):
    sentence: str
    view: View | None = None  # the draft's grid that shows it


@dataclass(frozen=True)
class Conflicts:
    answered: list[str]  # the lecturers whose marks or requests have changed
    required: list[Conflict]
    wishes: list[Conflict]  # of weighted rules


def find_conflicts(report: Report, now: Problem) -> Conflicts | None:
    """Checks a draft's meetings against the term as it is now, and keeps what `report` did not have.

    None when the term has mistakes of its own, so that nothing can be checked against it.
    """
    if any(faults_of(now)):
        return None
    then = report.timetable.problem
    carried = {meeting: _carry(meeting, then, now) for meeting in report.timetable.meetings}
    fresh = check(Timetable(now, tuple(meeting for meeting in carried.values() if meeting)))
    lost = [meeting for meeting, kept in carried.items() if kept is None]
    grids = {view for views in views_of(then).values() for view in views}
    known = {violation.sentence for violation in (*report.broken, *_missed(report))}

    def new(violations: tuple[Violation, ...]) -> list[Conflict]:
        found = (Conflict(one.sentence, _view(one, now, grids)) for one in violations)
        return list(dict.fromkeys(one for one in found if one.sentence not in known))

    return Conflicts(
        answered=[
            lecturer.name
            for lecturer in now.lecturers
            if (before := then.lecturer_named.get(lecturer.name))
            and (then.week.days, then.week.periods) == (now.week.days, now.week.periods)
            and _wishes_of(before) != _wishes_of(lecturer)
        ],
        required=[*dict.fromkeys(_misfits(lost, then, now)), *new(fresh.broken)],
        wishes=new(_missed(fresh)),
    )


def _carry(meeting: Meeting, then: Problem, now: Problem) -> Meeting | None:
    """The same meeting at the same clock times, less any lecturer or room that the term no longer has."""
    if meeting.section not in now.section_keyed or meeting.day not in now.week.days:
        return None
    bells = then.week.periods[meeting.period - 1 : meeting.last_period]
    first = now.week.periods.index(bells[0]) if bells[0] in now.week.periods else 0
    if now.week.periods[first : first + meeting.length] != bells:
        return None
    return replace(
        meeting,
        period=first + 1,
        lecturers=tuple(name for name in meeting.lecturers if name in now.lecturer_named),
        room=meeting.room if meeting.room in now.room_named else None,
    )


def _misfits(lost: list[Meeting], then: Problem, now: Problem) -> Iterator[Conflict]:
    for meeting in lost:
        if meeting.section in now.section_keyed:
            sentence = gettext("%(section)s meets on %(when)s, at times that the week no longer has.")
        else:
            sentence = gettext("%(section)s is no longer in the term.")
        words = {"section": meeting.section, "when": then.week.when(meeting.start)}
        yield Conflict(sentence % words, view_of(then.section_keyed[meeting.section], then))
    for key in now.section_keyed:
        if key not in then.section_keyed:
            yield Conflict(gettext("%(section)s is new, and has no place in this draft.") % {"section": key})


def _missed(report: Report) -> tuple[Violation, ...]:
    weighted = (outcome for outcome in report.outcomes if not outcome.rule.required)
    return tuple(violation for outcome in weighted for violation in outcome.violations)


def _view(violation: Violation, now: Problem, grids: set[View]) -> View | None:
    view = view_of(violation.subject, now) if violation.subject else None
    return view if view in grids else None


def _wishes_of(lecturer: Lecturer) -> tuple[object, ...]:
    return lecturer.availability, lecturer.wants_free_day, lecturer.daily_limit
