import pytest

from scheduler import InputError, Status, check, read_term, solve, write_term
from scheduler.formats.itc import read_ctt, read_sol, write_sol

INSTANCE = """\
Name: Small
Courses: 3
Rooms: 2
Days: 2
Periods_per_day: 3
Curricula: 2
Constraints: 2

COURSES:
alg ani 3 2 30
bio ani 1 1 12
che budi 2 2 45

ROOMS:
hall 40
lab 20

CURRICULA:
first 2 alg che
second 1 bio

UNAVAILABILITY_CONSTRAINTS:
bio 0 0
che 0 0

END.
"""
SOLUTION = "alg hall 0 0\nalg lab 0 1\nalg hall 0 2\nbio lab 1 0\nche hall 1 0\nche hall 1 2\n"
PROBLEM = read_ctt(INSTANCE.encode())


def faults(read, *arguments):
    with pytest.raises(InputError) as caught:
        read(*arguments)
    return str(caught.value)


def test_a_solution_costs_what_the_competition_says():
    report = check(read_sol(PROBLEM, SOLUTION.encode()))
    assert report.valid
    assert {one.rule.sentence(PROBLEM): one.cost for one in report.outcomes if one.cost} == {
        "Classes get a room with a seat for every student.": 10 + 2 * 5,
        "Each section of alg or che meets on at least 2 days.": 2 * 5,
        "Each student group has another class right before or after each class.": 3 * 2,
        "Classes use at most 1 room, within each section.": 1,
    }
    assert write_sol(report.timetable) == SOLUTION


def test_courses_with_equal_closed_times_share_a_rule():
    report = check(read_sol(PROBLEM, SOLUTION.replace("che hall 1 0", "che lab 0 0").encode()))
    assert [
        one.rule.sentence(PROBLEM) for one in report.outcomes if one.rule.required and one.violations
    ] == [
        "Each student group has one class at a time.",
        "No classes of bio or che are held on Monday at 08:00–09:00.",
    ]


def test_it_is_an_ordinary_term():
    assert read_term(write_term(PROBLEM).encode()) == PROBLEM
    result = solve(PROBLEM)
    assert (result.status, result.cost) == (Status.OPTIMAL, 2 * 5 + 2)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_it_is_read_however_it_was_saved(encoding):
    assert read_ctt(INSTANCE.replace("\n", " \r\n").replace(" ", "\t").encode(encoding)) == PROBLEM


@pytest.mark.parametrize(
    ("old", "new", "fault"),
    [
        ("Days: 2", "Days: 8", 'line 4: "8" is not a whole number from 1 to 7'),
        ("Days: 2", "", 'this is not an ITC-2007 instance: it has no line "Days:"'),
        ("che 0 0\n", "", "line 7: announces 2, but UNAVAILABILITY_CONSTRAINTS lists 1"),
        ("che 0 0", "che 0 3", 'line 24: "3" is not a whole number from 0 to 2'),
        ("1 1 12", "1 12", 'line 11: should read "course teacher lectures days students"'),
        ("1 bio", "1 geo", 'line 20: the term has no course "geo"'),
        ("2 alg che", "2 alg alg", "line 19: does not list as many different courses as it announces"),
        ("lab 20", "hall 20", 'room "hall": is listed 2 times'),
    ],
)
def test_a_damaged_instance_is_refused(old, new, fault):
    assert faults(read_ctt, INSTANCE.replace(old, new).encode()) == fault


def test_every_bad_line_of_a_solution_is_named():
    assert faults(read_sol, PROBLEM, b"alg attic 0 0\n\nalg hall 2 0\nalg hall\n").splitlines() == [
        'line 1: the term has no room "attic"',
        'line 3: "2" is not a whole number from 0 to 1',
        'line 4: should read "course room day period"',
    ]
