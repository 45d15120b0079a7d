from dataclasses import replace

import pytest

from scheduler.coverage import students_kept_apart
from scheduler.problem import Problem
from scheduler.records import Course, Group, Section
from scheduler.rules import AtOnce, NoClashes
from scheduler.selections import Attendees
from scheduler.week import Week, Weekday, even_periods

STUDENTS = NoClashes(who=Attendees(role="groups"))


def term(groups, *rules):
    return Problem(
        name="Term",
        week=Week(days=(Weekday.MONDAY,), periods=even_periods(4)),
        groups=tuple(Group(name=name) for name in "XYZ"),
        courses=(Course(code="MA", year=1),),
        sections=tuple(
            Section(course="MA", name=str(number), credits=1, groups=tuple(names))
            for number, names in enumerate(groups)
        ),
        rules=rules,
    )


@pytest.mark.parametrize(
    ("groups", "rule", "kept"),
    [
        (["X", "X", ""], STUDENTS, True),
        (["X", "X", ""], replace(STUDENTS, weight=5), True),
        (["X", "Y", "Z"], STUDENTS, True),
        ([""], NoClashes(), True),
        (["", "", ""], STUDENTS, False),
        (["X", "", ""], STUDENTS, False),
        (["X", "X", ""], NoClashes(), False),
        (["X", "X", ""], replace(STUDENTS, enabled=False), False),
        (["X", "X", ""], NoClashes(who=Attendees(role="groups", groups=("Y",))), False),
        (["", "", ""], AtOnce(limit=2, per="year"), True),
        (["", "", ""], AtOnce(limit=1), True),
        (["", "", ""], AtOnce(limit=3, per="year"), False),
        (["", "", ""], AtOnce(limit=2), False),
        (["", "", ""], AtOnce(limit=1, count="lecturers"), False),
    ],
)
def test_whether_students_are_kept_apart(groups, rule, kept):
    assert students_kept_apart(term(groups, rule)) is kept
