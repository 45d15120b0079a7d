"""FET's constraints on teachers and students. Each has four forms: for one or all of either."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial

from scheduler import rules
from scheduler.formats.fet.demands import (
    Constraint,
    Demand,
    Marks,
    NotExpressible,
    OfPeople,
    Role,
    Translation,
)
from scheduler.rules.base import AttendeesRule
from scheduler.selections import Sections
from scheduler.week import MOST_PERIODS

_Limit = rules.DaySpan | rules.RestOvernight | rules.PeriodsApart
_Reading = Callable[[Constraint, Role], Iterator[AttendeesRule | _Limit]]


def _tagged(given: Constraint) -> Sections:
    tag = given.element.optional("Activity_Tag")
    return Sections(tags=(tag.among(given.institution.tags),) if tag else ())


def _most_days(given: Constraint, role: Role) -> Iterator[AttendeesRule]:
    yield rules.DaysPerWeek(most=given.days("Max_Days_Per_Week"))


def _least_days(given: Constraint, role: Role) -> Iterator[AttendeesRule]:
    if least := given.element.one("Minimum_Days_Per_Week").number(0, len(given.week.days)):
        yield rules.DaysPerWeek(least=least)


def _most_days_in_interval(given: Constraint, role: Role) -> Iterator[AttendeesRule]:
    """The end is the first hour outside it, and is empty for the end of the day."""
    hours, end = given.institution.hours, given.element.optional("Interval_End_Hour")
    interval = range(
        given.element.one("Interval_Start_Hour").among(hours), end.among(hours) if end else len(hours) + 1
    )
    if not interval:
        raise NotExpressible
    times = frozenset(slot for slot in given.week.slots if slot.period in interval)
    yield rules.DaysPerWeek(most=given.days("Max_Days_Per_Week"), times=times)


def _most_periods(given: Constraint, role: Role) -> Iterator[AttendeesRule]:
    yield rules.PeriodsPerDay(most=given.periods("Maximum_Hours_Daily"), sections=_tagged(given))


def _least_periods(given: Constraint, role: Role) -> Iterator[AttendeesRule]:
    least, sections = given.element.one("Minimum_Hours_Daily").number(0, MOST_PERIODS), _tagged(given)
    every_day = not given.element.flag("Allow_Empty_Days", role == "lecturers")
    if least:
        yield rules.PeriodsPerDay(least=least, every_day=every_day, sections=sections)


def _most_in_a_row(given: Constraint, role: Role) -> Iterator[AttendeesRule]:
    if limit := given.periods("Maximum_Hours_Continuously"):
        yield rules.PeriodsInARow(limit=limit, sections=_tagged(given))
    else:
        yield rules.PeriodsPerDay(most=0, sections=_tagged(given))


def _daily_gaps(given: Constraint, role: Role) -> Iterator[AttendeesRule]:
    yield rules.Gaps(limit=given.periods("Max_Gaps"))


def _weekly_gaps(given: Constraint, role: Role) -> Iterator[AttendeesRule]:
    limit = given.number("Max_Gaps", len(given.week.slots))
    yield rules.Gaps(limit=limit, each="week" if limit else "day")


def _early(given: Constraint, role: Role) -> Iterator[AttendeesRule]:
    """A day may begin one period late, so many times a week, and never later."""
    late_days = given.days("Max_Beginnings_At_Second_Hour")
    yield rules.EarlyStarts(limit=min(late_days, 1))
    if 0 < late_days < len(given.week.days):
        yield rules.EarlyStarts(limit=late_days, each="week")


def _span(given: Constraint, role: Role) -> Iterator[_Limit]:
    if not (limit := given.periods("Max_Span")):
        raise NotExpressible
    yield rules.DaySpan(limit=limit)


def _rest(given: Constraint, role: Role) -> Iterator[_Limit]:
    least, circular = (
        given.element.one("Minimum_Resting_Hours").number(),
        given.element.flag("Circular", True),
    )
    if least > len(given.week.periods) or (circular and len(given.week.days) == 1):
        raise NotExpressible
    if least:
        yield rules.RestOvernight(least=least, round_the_week=circular)


def _gaps_within_tag(given: Constraint, role: Role) -> Iterator[_Limit]:
    least, sections = given.periods("MinGaps"), _tagged(given)
    if least:
        yield rules.PeriodsApart(least=least, sections=sections)


def _translate(given: Constraint, reading: _Reading, role: Role, everyone: bool) -> Iterator[Demand]:
    known = given.institution
    if role == "lecturers":
        names = frozenset(
            known.teachers.values() if everyone else [given.element.one("Teacher").among(known.teachers)]
        )
    else:
        names = (
            known.students.everyone
            if everyone
            else given.element.one("Students").among(known.students.cohorts)
        )
    for rule in reading(given, role):
        if isinstance(rule, AttendeesRule):
            yield OfPeople(replace(rule, weight=given.weight), role, names)
        elif everyone:
            yield replace(rule, weight=given.weight, per="lecturer" if role == "lecturers" else "group")
        else:
            for name in sorted(names):
                own = (
                    replace(rule.sections, lecturers=(name,))
                    if role == "lecturers"
                    else replace(rule.sections, groups=(name,))
                )
                yield replace(rule, weight=given.weight, per="together", sections=own)


def _teacher_away(given: Constraint) -> Iterator[Demand]:
    given.must_be_required()
    name = given.element.one("Teacher").among(given.institution.teachers)
    yield Marks("lecturers", (name,), given.slots("Not_Available_Time"))


def _students_away(given: Constraint) -> Iterator[Demand]:
    given.must_be_required()
    students, named = given.institution.students, given.element.one("Students")
    named.among(students.names)
    yield Marks("groups", students.groups_of(named.text), given.slots("Not_Available_Time"))


_READINGS: dict[str, _Reading] = {
    "MaxDaysPerWeek": _most_days,
    "MinDaysPerWeek": _least_days,
    "IntervalMaxDaysPerWeek": _most_days_in_interval,
    "MaxHoursDaily": _most_periods,
    "ActivityTagMaxHoursDaily": _most_periods,
    "MinHoursDaily": _least_periods,
    "ActivityTagMinHoursDaily": _least_periods,
    "MaxHoursContinuously": _most_in_a_row,
    "ActivityTagMaxHoursContinuously": _most_in_a_row,
    "MaxGapsPerDay": _daily_gaps,
    "MaxGapsPerWeek": _weekly_gaps,
    "EarlyMaxBeginningsAtSecondHour": _early,
    "MaxSpanPerDay": _span,
    "MinRestingHours": _rest,
    "MinGapsBetweenActivityTag": _gaps_within_tag,
}
FORMS: dict[str, tuple[Role, bool]] = {
    "Teacher": ("lecturers", False),
    "Teachers": ("lecturers", True),
    "StudentsSet": ("groups", False),
    "Students": ("groups", True),
}
TRANSLATIONS: dict[str, Translation] = {
    "TeacherNotAvailableTimes": _teacher_away,
    "StudentsSetNotAvailableTimes": _students_away,
    **{
        form + name: partial(_translate, reading=reading, role=role, everyone=everyone)
        for name, reading in _READINGS.items()
        for form, (role, everyone) in FORMS.items()
    },
}
