import re
from dataclasses import replace
from pathlib import Path

import pytest
from django.test import RequestFactory

from apps.api.tokens import issue_token
from apps.catalog.problems import create_term, problem_of
from apps.importing.forms import UploadForm
from apps.importing.imports import apply_import, plan_import
from apps.planning.models import MOST_ACTIVE_RUNS, Run
from apps.planning.runs import start_run, stop_run
from scheduler import InputError, read_term, write_term
from scheduler.formats.term_file import rule_to_data, term_to_data
from scheduler.limits import DEEPEST_NESTING, MOST
from scheduler.records import Room
from tests.api.script import Script
from tests.catalog.pages import submit
from tests.planning.terms import SMALL


@pytest.fixture
def api(department, office_user):
    return Script(issue_token(department, office_user, "Tests"))


@pytest.fixture
def full_term(department, monkeypatch):
    """It has as much of everything as a term may."""
    for records in MOST:
        monkeypatch.setitem(MOST, records, len(getattr(SMALL, records)))
    return create_term(department, SMALL)


def with_rooms(count):
    return replace(SMALL, rooms=tuple(Room(name=f"R{number}") for number in range(count)))


def test_a_term_file_may_reach_a_limit_and_not_pass_it(api):
    assert len(read_term(write_term(with_rooms(5000)).encode()).rooms) == 5000
    refusal = "A term may have at most 5000 rooms. This one would have 5001."
    assert api.faults("POST", "terms/upload/", term_to_data(with_rooms(5001))) == {"": refusal}


def test_the_api_adds_nothing_to_a_full_term_and_still_changes_it(api, full_term):
    additions = {
        "sections": {"course": full_term.courses.first().pk, "name": "Z", "credits": 2},
        "courses": {"code": "NEW"},
        "holidays": {"name": "New", "starts_on": "2030-01-01", "ends_on": "2030-01-01"},
        "rules": {"rule": rule_to_data(SMALL.rules[0])},
        **{records: {"name": "New"} for records in ("lecturers", "groups", "rooms", "programmes")},
    }
    before = problem_of(full_term)
    for records, most in MOST.items():
        faults = api.faults("POST", f"terms/{full_term.pk}/{records}/", additions[records])
        assert list(faults.values()) == [f"A term may have at most {most} {records}."]
    assert problem_of(full_term) == before
    assert (
        api("PATCH", f"terms/{full_term.pk}/rooms/{full_term.rooms.first().pk}/", {"seats": 9})["seats"] == 9
    )


def test_a_form_and_an_import_name_the_limit(office_client, full_term):
    page = submit(office_client, f"/terms/{full_term.pk}/rooms/add/", name="New")
    assert "A term may have at most 2 rooms." in page.text

    plan = plan_import(full_term, b"Code,Section,Credits\nALG,C,2\n", "more.csv")
    with pytest.raises(InputError, match=r"A term may have at most 3 sections\. This one would have 4\."):
        apply_import(plan, "Siti")
    assert (full_term.rooms.count(), full_term.sections.count()) == (2, 3)


def test_a_department_has_only_so_many_runs_under_way(api, office_client, department, other_department):
    runs = [start_run(create_term(department, SMALL)) for _ in range(MOST_ACTIVE_RUNS)]
    term = create_term(department, SMALL)

    refusal = "A department may have at most 20 runs waiting or solving. Wait for one, or stop one."
    answer = api("POST", f"terms/{term.pk}/runs/", {}, 409)
    assert (answer["code"], answer["message"]) == ("busy", refusal)
    assert refusal in office_client.post(f"/terms/{term.pk}/solve/", {"time_limit": 10}, follow=True).text
    assert Run.objects.count() == MOST_ACTIVE_RUNS

    assert start_run(runs[0].term) == runs[0]
    assert start_run(create_term(other_department, SMALL)).active
    stop_run(runs[0])
    assert start_run(term).active


def test_the_manual_gives_the_limits_on_a_term():
    manual = (Path(__file__).parents[2] / "docs" / "faults.md").read_text()
    rows = re.findall(r"^\| (\w+) in a term \| ([\d,]+) \|$", manual, re.MULTILINE)
    assert {records.lower(): int(most.replace(",", "")) for records, most in rows} == MOST


def test_no_group_is_stored_past_the_deepest_nesting(api, department):
    term = create_term(department, SMALL)
    address, chain = f"terms/{term.pk}/groups/", [None]
    for depth in range(DEEPEST_NESTING):
        chain.append(api("POST", address, {"name": f"G{depth}", "parent": chain[-1]}, 201)["id"])
    refusal = {"parent": "Groups can be nested at most 20 deep."}
    assert api.faults("POST", address, {"name": "Deeper", "parent": chain[-1]}) == refusal
    outer = api("POST", address, {"name": "Outer"}, 201)["id"]
    assert api.faults("PATCH", f"{address}{chain[1]}/", {"parent": outer}) == refusal


def test_the_manual_gives_the_limit_on_pasted_text():
    manual = (Path(__file__).parents[2] / "docs" / "spreadsheets.md").read_text()
    most = int(re.search(r"pasted text \| (\d+) MB", manual)[1]) * 2**20

    def errors(size):
        return UploadForm(RequestFactory().post("/", {"pasted": "x" * size}).POST).errors

    assert (errors(most), errors(most + 1)) == ({}, {"pasted": ["The pasted cells are more than 10 MB."]})
