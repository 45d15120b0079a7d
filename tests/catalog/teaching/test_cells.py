from dataclasses import replace

import pytest
from django.urls import reverse

from apps.catalog.problems import create_term, problem_of, snapshot_of
from scheduler.records import Section
from scheduler.validation import require_valid
from tests.catalog.full_term import SITI
from tests.catalog.teaching.terms import SMALL, column_of, rows_of


@pytest.fixture
def save(office_client, term):
    """save(("MA2 A", "credits", "4"), …) answers with the refusals, by section and column."""

    def send(*typed, rows=None, **options):
        rows = rows or rows_of(term)
        cells = [
            {"section": rows[name].pk, "column": column, "value": value, "seen": rows[name].cells[column]}
            for name, column, value in typed
        ]
        url = reverse("catalog:teaching-cells", args=[term.pk])
        refused = office_client.post(url, {"cells": cells, **options}, "application/json").json()["refused"]
        names = {str(row.pk): name for name, row in rows.items()}
        return {(names[key.split()[0]], key.split()[1]): why for key, why in refused.items()}

    return send


def test_every_column_is_saved_and_logged(save, term):
    typed = {
        "course": "ma10",
        "course_name": "Knots",
        "name": "Z",
        "credits": "2,5",
        "pattern": "1 + 2",
        "lecturers": "budi; Budi",
        "pool": f"José;{SITI}",
        "groups": "Lab; A; Lab B",
        "size": "0",
        "room": "LAB",
        "tags": "late; core",
    }
    assert save(*(("MA2 B", column, value) for column, value in typed.items())) == {}
    problem, revision = snapshot_of(term)
    require_valid(problem)
    assert revision > term.revision
    assert problem.sections[2] == Section(
        course="MA10",
        name="Z",
        credits=2.5,
        pattern=(1, 2),
        lecturers=("Budi",),
        pool=("José", SITI),
        groups=("Lab; A", "Lab B"),
        size=0,
        room_type="lab",
        tags=("core", "late"),
    )
    assert [course.name for course in problem.courses] == ["Knots", "Algebra"]
    assert list(term.changes.values_list("actor_name", "label")) == [
        ("Siti Rahma", "MA10 Z"),
        ("Siti Rahma", "MA10"),
    ]


@pytest.mark.parametrize(
    ("column", "value", "cause"),
    [
        ("credits", "three", "Enter a number."),
        ("credits", "", "This field is required."),
        ("credits", "1001", "Ensure this value is less than or equal to 1000."),
        ("pattern", "7", "A meeting of 7 periods is longer than a day, which has 6 periods."),
        ("name", "A", "This course already has a section called “A”."),
        ("name", "two\nlines", "Write one line of ordinary text."),
        ("pool", SITI, f"{SITI} already teaches this section."),
        ("lecturers", "Budii", 'This term has no lecturer “Budii”. Did you mean "Budi"?'),
        ("tags", "x" * 201, "Use at most 200 characters."),
        ("room", "\0", "Null characters are not allowed."),
    ],
)
def test_a_mistake_costs_only_its_own_cell(save, term, column, value, cause):
    before = column_of(term, column)
    refused = save(("MA2 B", column, value), ("MA2 B", "size", "7"), ("MA2 C", "size", ""))
    assert {place: why["cause"] for place, why in refused.items()} == {("MA2 B", column): cause}
    assert column_of(term, column) == before
    assert column_of(term, "size") == {"MA10 A": "", "MA2 A": "", "MA2 B": "7", "MA2 C": ""}


def test_new_names_are_added_only_when_asked_for_and_only_with_their_section(save, term):
    typed = ("MA2 C", "lecturers", "Dewi; Budi")
    assert save(typed)["MA2 C", "lecturers"]["retry"] == "Add to the term"
    assert list(save(("MA2 B", "pool", f"Eko; {SITI}"), add_missing=True)) == [("MA2 B", "pool")]
    assert term.lecturers.count() == 3
    assert save(typed, add_missing=True) == {}
    assert column_of(term, "lecturers")["MA2 C"] == "Budi; Dewi"


def test_two_people_can_share_a_row_but_not_a_cell(save, term):
    seen = rows_of(term)
    save(("MA2 C", "size", "11"))
    assert save(("MA2 C", "size", "12"), ("MA2 C", "room", "no room"), rows=seen) == {
        ("MA2 C", "size"): {
            "cause": "Siti Rahma changed this while you were editing it. It is now “11”.",
            "retry": "Keep mine",
            "adds": False,
        }
    }
    assert problem_of(term).sections[3] == replace(SMALL.sections[3], size=11, needs_room=False)


def test_an_edit_may_not_break_a_rule(save, term):
    assert save(("MA2 A", "credits", "4"), ("MA2 A", "size", "5")) == {
        ("MA2 A", "credits"): {
            "cause": "This would break the rule “A fixed or wanted time”: MA2 A has no meeting of 1 period. "
            "Change that rule first.",
            "link": reverse("catalog:rule", args=[term.pk, term.rules.last().pk]),
        }
    }
    assert problem_of(term).sections[1] == replace(SMALL.sections[1], size=5)
    assert save(("MA2 A", "credits", "4"), ("MA2 A", "pattern", "3+1"), ("MA2 A", "name", "Z")) == {}
    require_valid(problem_of(term))


def test_a_rule_that_was_wrong_already_holds_nothing_up(save, term):
    term.sections.update(pattern=[2])
    assert save(("MA2 A", "size", "5")) == {}
    assert column_of(term, "size")["MA2 A"] == "5"


def test_another_departments_section_is_out_of_reach(save, other_department):
    theirs = create_term(other_department, SMALL)
    assert save(("MA2 A", "size", "5"), rows=rows_of(theirs)) == {
        ("MA2 A", "size"): {"cause": "This section has been deleted."}
    }
    assert problem_of(theirs) == SMALL


@pytest.mark.parametrize(
    "body", ["", "[]", '{"cells": [{"section": 1, "column": "version", "value": "", "seen": ""}]}']
)
def test_nonsense_is_a_bad_request(office_client, term, body):
    response = office_client.post(reverse("catalog:teaching-cells", args=[term.pk]), body, "application/json")
    assert (response.status_code, response.text) == (400, "These cells could not be read.")
