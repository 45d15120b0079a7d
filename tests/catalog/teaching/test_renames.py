"""A name on a page that was left open goes on meaning the record that it meant."""

import re

import pytest

from apps.catalog.editing import delete_record
from apps.catalog.problems import problem_of
from tests.catalog.pages import errors_of, submit
from tests.catalog.teaching.terms import column_of, rename, rows_of
from tests.catalog.teaching.test_views import url


def rename_all(term):
    """Returns the names that the term then has."""
    rename(term.lecturers, "Budi", "Budi S.")
    rename(term.lecturers, "Budi S.", "Pak Budi")
    rename(term.groups, "Year 1", "First year")
    rename(term.groups, "Lab; A", "Lab A")
    rename(term.courses, "MA2", "MA3")
    return names_in(term)


def names_in(term):
    return [sorted(map(str, records.all())) for records in (term.lecturers, term.groups, term.courses)]


def send_cell(client, term, page, row, column, value, **options):
    as_of = options.pop("as_of", None) or int(re.search(r'data-as-of="(\d+)"', page.text)[1])
    cell = {"section": row.pk, "column": column, "value": value, "seen": row.cells[column], "as_of": as_of}
    answer = client.post(
        url("teaching-cells", term), {"cells": [cell], "add_missing": True}, "application/json"
    )
    return answer.json()["refused"].get(f"{row.pk} {column}")


def test_a_sections_form(office_client, term):
    address = url("section", term, rows_of(term)["MA2 A"].pk)
    opened = office_client.get(address)
    names = rename_all(term)

    submit(office_client, address, opened, size="5", groups="Year 1; Lab; A")

    cells = rows_of(term)["MA3 A"].cells
    assert (cells["lecturers"], cells["groups"], cells["size"]) == ("Pak Budi", "First year; Lab A", "5")
    assert names_in(term) == names


def test_adding_sections(office_client, term):
    opened = office_client.get(url("teaching", term))
    names = rename_all(term)
    submit(office_client, url("teaching", term), opened, **{"add-course": "MA2", "add-lecturers": "budi"})
    assert (column_of(term, "lecturers")["MA3 D"], names_in(term)) == ("Pak Budi", names)


def test_changing_ticked_rows(office_client, term):
    address = url("change-sections", term, column="lecturers", section=rows_of(term)["MA2 C"].pk)
    opened = office_client.get(address)
    names = rename_all(term)
    submit(office_client, address, opened, lecturers="Budi")
    assert (column_of(term, "lecturers")["MA3 C"], names_in(term)) == ("Pak Budi", names)


def test_a_cell(office_client, term):
    page, row = office_client.get(url("teaching", term)), rows_of(term)["MA2 A"]
    names = rename_all(term)
    assert send_cell(office_client, term, page, row, "lecturers", "Budi; José") is None
    assert (column_of(term, "lecturers")["MA3 A"], names_in(term)) == ("José; Pak Budi", names)


@pytest.mark.parametrize("fate", ["deleted", "given to another"])
def test_a_name_that_cannot_be_followed_is_asked_about(office_client, term, fate):
    page, row = office_client.get(url("teaching", term)), rows_of(term)["MA2 C"]
    opened = office_client.get(address := url("section", term, row.pk))
    if fate == "deleted":
        delete_record(term.lecturers.get(name="José"), "Dewi")
    else:
        rename(term.lecturers, "José", "José M.")
        rename(term.lecturers, "Budi", "José")
    before = problem_of(term)

    refusal = send_cell(office_client, term, page, row, "lecturers", "José")
    told = submit(office_client, address, opened, lecturers="José")

    assert (errors_of(told), problem_of(term)) == ({"lecturers": [refusal["cause"]]}, before)
    assert send_cell(office_client, term, page, row, "lecturers", "José", as_of=refusal["asOf"]) is None
    assert column_of(term, "lecturers")["MA2 C"] == "José"


def test_a_form_does_not_bring_back_a_deleted_lecturer_whom_it_only_showed(office_client, term):
    opened = office_client.get(address := url("section", term, rows_of(term)["MA2 A"].pk))
    delete_record(term.lecturers.get(name="Budi"), "Dewi")
    names = names_in(term)
    submit(office_client, address, submit(office_client, address, opened, size="5"))
    assert (column_of(term, "size")["MA2 A"], names_in(term)) == ("5", names)


def test_no_room_is_understood_after_a_switch_of_language(office_client, term):
    opened = office_client.get(address := url("section", term, rows_of(term)["MA2 C"].pk))
    office_client.get("/?language=id")
    submit(office_client, address, opened, room="No room")
    assert term.sections.values_list("needs_room", "room_type").get(name="C") == (False, "")
