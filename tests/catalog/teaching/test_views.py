import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from apps.catalog.editing import delete_record
from apps.catalog.problems import create_term, problem_of
from apps.catalog.rule_editor.saving import write_rule
from apps.catalog.teaching.loads import list_loads, measure_of
from apps.catalog.teaching.sheet import Sheet
from scheduler.fields import SectionKey
from scheduler.rules import USUAL_RULES, DifferentDays
from scheduler.selections import Sections
from tests.catalog.full_term import FULL_TERM, SITI
from tests.catalog.pages import errors_of, submit
from tests.catalog.teaching.terms import SMALL, column_of, large, rows_of


def url(name, term, *args, **query):
    return reverse(f"catalog:{name}", args=[term.pk, *args], query=query)


def shown(response):
    return [line["label"] for line in response.context["lines"]]


def said(response):
    return [str(message) for message in response.context["messages"]]


def test_search_filters_and_order(office_client, term):
    jose, lab = term.lecturers.get(name="José"), term.groups.get(name="Lab B")
    term.sections.get(name="C").lecturers.add(jose)
    expected = [
        ({}, "MA2 A|MA2 B|MA2 C|MA10 A"),
        ({"sort": "-credits"}, "MA2 C|MA2 A|MA2 B|MA10 A"),
        ({"sort": "size"}, "MA10 A|MA2 C|MA2 B|MA2 A"),
        ({"sort": "lecturers"}, "MA2 B|MA2 A|MA2 C|MA10 A"),
        ({"sort": "nonsense", "page": "x", "year": "y"}, "MA2 A|MA2 B|MA2 C|MA10 A"),
        ({"q": "JOSE algebra"}, "MA2 C"),
        ({"q": "<b>"}, "MA2 B|MA10 A"),
        ({"lecturer": term.lecturers.get(name="Budi").pk}, "MA2 A|MA10 A"),
        ({"group": lab.pk}, "MA2 A|MA2 C"),
        ({"programme": term.programmes.get().pk, "year": 1}, "MA2 A|MA2 B|MA2 C"),
        ({"show": "no-such-room"}, "MA10 A"),
        ({"show": "no-lecturer"}, ""),
    ]
    found = [
        (query, "|".join(shown(office_client.get(url("teaching", term, **query))))) for query, _ in expected
    ]
    assert found == expected


def test_loads_follow_the_rule_that_keeps_them(term):
    def loads():
        found = list_loads(Sheet(term), measure_of(term))
        return [(name, load.figure, load.state, load.remark) for name, load in found.items()]

    term.sections.get(name="C").lecturers.add(term.lecturers.get(name="Budi"))
    assert loads() == [
        ("Budi", "7/6", "over", "1 too many"),
        ("José", "0", "under", "should have at least 4"),
        (SITI, "3", "", "and up to 2 from pools"),
    ]
    term.rules.filter(kind="teaching_loads").update(parameters={"measure": "sections"})
    assert loads()[2] == ("Budi", "2/6", "", "and up to 1 from pools")


def test_as_many_queries_for_a_thousand_rows_as_for_ten(office_client, department):
    counts = []
    for size in (10, 1000):
        term = create_term(department, large(size))
        with CaptureQueriesContext(connection) as queries:
            response = office_client.get(url("teaching", term))
        counts.append(len(queries))
    assert counts[0] == counts[1]
    assert (len(shown(response)), response.text.count('<option value="L499">')) == (100, 1)


def test_adding_sections(office_client, term):
    def add(**typed):
        data = {f"add-{name}": value for name, value in typed.items()}
        return office_client.post(url("teaching", term, q="topology"), data, follow=True)

    response = add(
        course="PH1", course_name="Optics", name="A to C", credits="2", lecturers="Dewi", groups="year 1"
    )
    assert said(response) == ["Added PH1 A, B and C. New in this term: PH1 and Dewi."]
    assert shown(response) == ["PH1 A", "PH1 B", "PH1 C", "MA10 A"]
    assert said(add(course="PH1")) == ["Added PH1 D."]
    assert [column_of(term, column)["PH1 D"] for column in ("course_name", "credits")] == ["Optics", "2"]

    before = problem_of(term)
    assert add(course="PH2", lecturers="Eko").context["form"].errors == {"credits": ["Enter the credits."]}
    assert add(course="MA2", course_name="Other").context["form"].errors == {
        "course_name": ["MA2 is already called “Algebra”."]
    }
    response = add(course="MA2", name="E, C", lecturers="Eko")
    assert response.context["form"].errors == {"name": ["This course already has a section called “C”."]}
    assert 'value="E, C"' in response.text
    assert problem_of(term) == before


def test_saving_a_form_untouched_changes_nothing(office_client, department):
    term = create_term(department, FULL_TERM)
    for row in rows_of(term).values():
        assert submit(office_client, url("section", term, row.pk)).status_code == 302
    assert (problem_of(term), term.changes.count()) == (FULL_TERM, 0)


def test_the_second_editor_of_a_form_is_told(office_client, term):
    row = rows_of(term)["MA2 C"]
    address = url("section", term, row.pk)
    opened = office_client.get(address)
    submit(office_client, address, size="11")
    told = submit(office_client, address, opened, size="12")
    form = told.context["form"]
    assert (form.conflict.differences, column_of(term, "size")["MA2 C"]) == ([("Size", "11", "12")], "11")
    submit(office_client, address, told)
    assert column_of(term, "size")["MA2 C"] == "12"


def test_bulk_edits(office_client, term):
    def change(column, typed, **query):
        address = url("change-sections", term, column=column, **query)
        return office_client.post(address, {"seen": office_client.get(address).context["seen"], **typed})

    response = change("lecturers", {"lecturers": "José", "way": "add"}, everything="on", q="algebra")
    assert response.url == url("teaching", term, q="algebra")
    change("lecturers", {"lecturers": "budi", "way": "remove"}, section=[rows_of(term)["MA2 A"].pk])
    expected = {"MA10 A": "", "MA2 A": "José", "MA2 B": f"{SITI}; José", "MA2 C": "José"}
    assert column_of(term, "lecturers") == expected

    response = change("lecturers", {"lecturers": "Budi", "way": "replace"}, everything="on")
    assert response.context["form"].errors == {"lecturers": ["MA10 A: Budi already teaches this section."]}
    assert column_of(term, "lecturers") == expected


def test_a_bulk_change_is_undone_except_where_it_was_edited_since(office_client, term):
    before, table = column_of(term, "groups"), url("teaching", term)
    submit(office_client, url("change-sections", term, column="groups", everything="on"), groups="Lab B")
    offer = office_client.get(table)
    submit(office_client, url("section", term, rows_of(term)["MA2 B"].pk), groups="")
    submit(office_client, url("edit-group", term, term.groups.get(name="Year 1").pk), name="First year")
    office_client.get(table)

    submit(office_client, url("undo-change", term), offer)

    assert "Undo the change to “Groups” in 3 sections" in offer.text
    assert column_of(term, "groups") == before | {"MA2 A": "First year", "MA2 B": ""}
    after = office_client.get(table)
    assert said(after) == [
        "Undone for 2 sections.",
        "Not undone for 1 section. "
        "MA2 B: Siti Rahma changed this while you were editing it. It is now empty.",
    ]
    assert "Undo the change to" not in after.text


def test_an_old_page_does_not_undo_a_newer_change(office_client, term):
    address = url("change-sections", term, column="size", everything="on")
    submit(office_client, address, size="1")
    offer = office_client.get(url("teaching", term))
    submit(office_client, address, size="2")
    submit(office_client, url("undo-change", term), offer)
    assert set(column_of(term, "size").values()) == {"2"}


def test_half_a_name_adds_nobody_until_it_is_sent_again(office_client, term):
    table = url("teaching", term)
    asked = submit(office_client, table, **{"add-course": "MA2", "add-lecturers": "jos"})
    assert errors_of(asked)["lecturers"][0].startswith("This term has no “jos”, but it has José.")
    assert problem_of(term) == SMALL
    submit(office_client, table, asked)
    assert column_of(term, "lecturers")["MA2 D"] == "jos"


def test_bulk_delete_says_what_goes_and_waits_for_a_second_look(office_client, term):
    address = url("delete-sections", term, everything="on", q="algebra")
    page = office_client.get(address).context
    assert page["rows"] == ["MA2 A", "MA2 B", "MA2 C"]
    assert list(page["consequences"].values()) == [[SMALL.rules[-1].sentence(SMALL)]]
    office_client.post(url("teaching", term), {"add-course": "MA2"})
    again = office_client.post(address, {"seen": page["seen"]}).context
    assert (again["stale"], term.sections.count()) == (True, 5)
    office_client.post(address, {"seen": again["seen"]})
    assert (list(rows_of(term)), problem_of(term).rules) == (["MA10 A"], USUAL_RULES)


def test_a_filter_that_is_gone_does_not_make_all_mean_everything(office_client, term):
    response = office_client.get(url("delete-sections", term, everything="on", lecturer=10**6), follow=True)
    assert said(response) == ["Tick at least one section first."]


@pytest.mark.parametrize("name", ["teaching", "teaching-cells", "change-sections", "delete-sections"])
def test_another_department_finds_nothing(other_office_client, term, name):
    assert other_office_client.post(url(name, term)).status_code == 404


def test_ids_of_another_term_are_not_this_ones(office_client, term, other_department):
    theirs = create_term(other_department, SMALL).sections.first()
    assert office_client.get(url("section", term, theirs.pk)).status_code == 404
    assert office_client.post(url("delete-sections", term, section=theirs.pk)).url == url("teaching", term)


@pytest.mark.parametrize("with_its_course", [False, True])
def test_a_section_deleted_meanwhile_keeps_what_was_typed(office_client, term, with_its_course):
    section, before = term.sections.get(name="B"), rows_of(term)["MA2 B"].cells
    address = url("section", term, section.pk)
    opened = office_client.get(address)
    delete_record(section.course if with_its_course else section, "Budi")

    told = submit(office_client, address, opened, size="25")

    assert errors_of(told)["__all__"][0] == "Budi deleted this while you were editing it."
    assert ("MA2 B" in rows_of(term), office_client.get(address).status_code) == (False, 404)
    submit(office_client, address, told)
    course_name = "" if with_its_course else "Algebra"
    assert rows_of(term)["MA2 B"].cells == before | {"size": "25", "course_name": course_name}


def test_a_rule_that_was_not_listed_is_not_deleted_with_its_section(term, office_client):
    section = term.sections.first()
    address = url("delete-sections", term, section=section.pk)
    seen = office_client.get(address).context["seen"]
    named = Sections(sections=(SectionKey(section.course.code, section.name),))
    write_rule(term, DifferentDays(sections=named), "Budi")

    again = office_client.post(address, {"seen": seen})

    assert (again.context["stale"], term.sections.contains(section)) == (True, True)
