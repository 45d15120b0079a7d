"""What a draft runs into, now that its term has changed."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from django.utils.translation import gettext

from apps.catalog.problems import faults_in, problem_of
from apps.planning.carrying import Renames, carry_over, record_ids_of
from apps.planning.grids.layout import Badge
from apps.planning.grids.views import View, view_of
from apps.planning.models import Draft
from apps.planning.stored import report_of
from scheduler.checking import Report
from scheduler.errors import InputError
from scheduler.problem import Problem
from scheduler.records import Lecturer, Subject
from scheduler.rules import Violation
from scheduler.timetable import Meeting
from scheduler.verdict.clashes import find_clashes, other_breaches


class Conflict(NamedTuple):
    sentence: str
    view: View | None = None  # the draft's grid that shows it
    clash: str = ""  # its id, if the office can answer that it is intended


@dataclass(frozen=True)
class Conflicts:
    answered: list[str]  # the lecturers whose marks or requests have changed
    required: list[Conflict]
    wishes: list[Conflict]  # of those lecturers, and not missed before


def list_broken(report: Report) -> list[Conflict]:
    """The required rules that a draft itself breaks, as one made by hand may. Clashes come first."""
    problem = report.timetable.problem
    return _list_breaches(report, lambda subject: view_of(subject, problem) if subject else None)


def _list_breaches(report: Report, view_for: Callable[[Subject | None], View | None]) -> list[Conflict]:
    return [
        *(Conflict(clash.sentence, view_for(clash.subjects[0]), clash.id) for clash in find_clashes(report)),
        *(Conflict(breach.sentence, view_for(breach.subject)) for breach in other_breaches(report)),
    ]


def mark_broken(report: Report) -> dict[Meeting, list[Badge]]:
    badge = Badge(gettext("Conflict"), "error")
    return {meeting: [badge] for one in report.breaches for meeting in one.meetings}


def find_conflicts(draft: Draft, report: Report) -> Conflicts | None:
    """Checks a draft's meetings against the term as it is now. `report` is its check as it was made.

    None when the term has mistakes of its own, so that nothing can be checked against it.
    """
    then, now = draft.timetable.problem, problem_of(draft.term)
    if faults_in(now):
        return None
    renames = Renames(draft.record_ids, record_ids_of(draft.term))
    try:
        fresh = report_of(carry_over(draft.timetable, now, renames))
    except InputError as error:
        return Conflicts([], [Conflict(fault.cause) for fault in error.faults], [])
    earlier = _as_they_were(then, now, renames)

    def view_for(subject: Subject | None) -> View | None:
        return view_of(earlier[subject], then) if subject in earlier else None

    def list_conflicts(violations: Iterable[Violation]) -> list[Conflict]:
        return list(
            dict.fromkeys(Conflict(missed.sentence, view_for(missed.subject)) for missed in violations)
        )

    added = gettext("%(section)s is new, and has no place in this draft.")
    answered = [
        lecturer
        for lecturer in now.lecturers
        if isinstance(before := earlier.get(lecturer), Lecturer)
        and (then.week.days, len(then.week.periods)) == (now.week.days, len(now.week.periods))
        and _wishes_of(before) != _wishes_of(lecturer)
    ]
    known = {violation.sentence for violation in _missed(report)}
    return Conflicts(
        answered=[lecturer.name for lecturer in answered],
        required=[
            *_list_breaches(fresh, view_for),
            *(Conflict(added % {"section": one.label}) for one in fresh.unplaced if one not in earlier),
        ],
        wishes=list_conflicts(
            one for one in _missed(fresh) if one.subject in answered and one.sentence not in known
        ),
    )


def _as_they_were(then: Problem, now: Problem, renames: Renames) -> dict[Subject | None, Subject]:
    """For each record of today, the draft's copy of it."""
    kinds: dict[str, tuple[Mapping[Any, Subject], Mapping[Any, Subject]]] = {
        "lecturer": (then.lecturer_named, now.lecturer_named),
        "group": (then.group_named, now.group_named),
        "room": (then.room_named, now.room_named),
        "course": (then.course_coded, now.course_coded),
        "section": (then.section_keyed, now.section_keyed),
    }
    return {
        today[followed]: record
        for kind, (before, today) in kinds.items()
        for name, record in before.items()
        if (followed := renames.follow(kind, name)) in today
    }


def _missed(report: Report) -> list[Violation]:
    return [one for outcome in report.outcomes if not outcome.rule.required for one in outcome.violations]


def _wishes_of(lecturer: Lecturer) -> tuple[object, ...]:
    return lecturer.availability, lecturer.wants_free_day, lecturer.daily_limit
