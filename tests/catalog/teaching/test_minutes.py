from dataclasses import replace

import pytest
from django.core.exceptions import ValidationError

from apps.catalog.editing import save_record
from apps.catalog.problems import create_term, problem_of
from apps.catalog.teaching.loads import list_loads
from apps.catalog.teaching.sheet import Sheet
from scheduler.records import Listing
from tests.catalog.full_term import CLOCK_TERM, OPTICS, SITI
from tests.catalog.pages import errors_of, inputs_of, submit
from tests.catalog.teaching.terms import column_of

STORED = CLOCK_TERM.section_keyed[OPTICS]


def form_of(term, name):
    return f"/terms/{term.pk}/teaching/{term.sections.get(name=name).pk}/"


def section_of(term, name):
    return next(section for section in problem_of(term).sections if section.name == name)


def test_the_table_shows_minutes_and_finds_a_class_by_its_other_names(office_client, clock_term):
    lines = office_client.get(f"/terms/{clock_term.pk}/teaching/?sort=pattern").context["lines"]
    assert [(line["cells"]["pattern"], line["meetings"], line["joint"]) for line in lines] == [
        ("No meetings", "No meetings", ""),
        ("1+2+1", "1+2+1", ""),
        ("3", "3", ""),
        ("100+75 min", "100+75 min", "PH 1 B and PH 1 A"),
        ("", "2 x 100 min", ""),
    ]
    found = office_client.get(f"/terms/{clock_term.pk}/teaching/?q=light").context["lines"]
    assert [line["label"] for line in found] == ["MA Optics"]


@pytest.mark.parametrize(
    ("typed", "lengths"),
    [
        ("3 x 50", ((), (50, 50, 50), True)),
        ("2+2", ((2, 2), (), True)),
        ("none", ((), (), False)),
        ("", ((), (100, 100), True)),
    ],
)
@pytest.mark.parametrize("name", ["Usual", "Thesis"])
def test_typed_lengths_replace_those_of_any_other_kind(office_client, clock_term, name, typed, lengths):
    submit(office_client, form_of(clock_term, name), pattern=typed, credits="4")
    section = section_of(clock_term, name)
    assert (section.pattern, section.minutes, section.needs_time) == lengths


def test_a_length_that_a_rule_needs_stays(office_client, clock_term):
    errors = errors_of(submit(office_client, form_of(clock_term, "Optics"), pattern="2 x 75"))
    assert "MA Optics has no meeting of 100 minutes" in errors["pattern"][0]


def test_a_form_saved_untouched_changes_nothing(office_client, clock_term):
    for section in clock_term.sections.filter(needs_room=True):
        assert submit(office_client, form_of(clock_term, section.name)).status_code == 302
    assert (problem_of(clock_term), clock_term.changes.count()) == (CLOCK_TERM, 0)


def test_joint_names_are_edited_and_a_listed_time_is_removed(office_client, clock_term):
    typed = {"also_listed_as": "PH; 1 B\r\n\r\nEE 3 ;C; Light", "listed_times": "Monday 10:10 75"}
    submit(office_client, form_of(clock_term, "Optics"), **typed)
    names = (Listing("EE 3", "C", "Light"), Listing("PH", "1 B"))
    kept = STORED.listed_times[:1]
    assert section_of(clock_term, "Optics") == replace(STORED, also_listed_as=names, listed_times=kept)
    assert clock_term.changes.get().differences[0] == {
        "field": "listed_times",
        "old": "Monday 10:10–11:25; Sunday 08:05–09:45",
        "new": "Monday 10:10–11:25",
    }
    assert "listed_times" not in inputs_of(office_client.get(form_of(clock_term, "Usual")))


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        ("PH 9", "Write line 1 as a code, a section and a name, such as PH101; A; Optics."),
        ("\nPH; " + "A" * 201, "A name on line 1 may have at most 200 characters."),
        ("MA; Thesis", "MA Thesis is already the name of a class."),
        ("MA; Usual", "MA Usual is already the name of a class."),
        ("PH 1; A", "PH 1 A is already the name of a class."),
        ("X; A; One\nX; A; Two", "X A is already the name of a class."),
    ],
)
def test_a_wrong_joint_name_is_refused(office_client, clock_term, typed, cause):
    response = submit(office_client, form_of(clock_term, "Usual"), also_listed_as=typed)
    assert errors_of(response) == {"also_listed_as": [cause]}


def test_no_section_takes_a_joint_classes_name(office_client, clock_term):
    response = submit(office_client, form_of(clock_term, "Usual"), course="PH 1", name="A")
    assert errors_of(response) == {"name": ["Another class is already listed as PH 1 A."]}
    clock_term.sections.filter(name="01").update(name="A")
    course = clock_term.courses.get(code="MA 2")
    course.code = "PH 1"
    with pytest.raises(ValidationError, match="already listed as PH 1 A"):
        save_record(course, "Ani")


def test_loads_count_what_the_rule_counts(clock_term):
    loads = {unit: list_loads(Sheet(clock_term), unit)[SITI].given for unit in ("credits", "periods")}
    assert loads == {"credits": 2.5 + 3, "periods": 4 + 2 + 2}


def test_a_copy_keeps_it_all_and_knows_which_minutes_were_typed(office_client, department):
    term = create_term(department, CLOCK_TERM)
    term.sections.filter(name="Usual").update(minutes=[100, 100])
    submit(office_client, "/terms/copy/", name="Next", keep_answers="on")
    copy = department.terms.get(name="Next")
    undated = {"description": "", "starts_on": None, "ends_on": None, "holidays": ()}
    assert problem_of(copy) == replace(CLOCK_TERM, name="Next", **undated)
    assert column_of(copy, "pattern") == column_of(term, "pattern")
