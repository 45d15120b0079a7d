"""Sends every form twice, as a double click or a reload does."""

import re
import zlib
from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta
from threading import Barrier

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection
from django.db.models import F
from django.test import Client
from django.urls import reverse

from apps.accounts.colleagues import find_invitation
from apps.catalog.problems import create_term
from apps.submissions.models import Submission
from scheduler import write_term
from tests.access.expectations import ACTION
from tests.catalog.pages import inputs_of, submit
from tests.conftest import create_office_user, sign_in
from tests.planning.terms import SMALL
from tests.submissions.walking import find_forms, route_of, trial
from tests.test_access import ROUTES, address

KNOWN = {
    "accounts:add-department",
    "accounts:colleagues",
    "accounts:password-link",
    "api:tokens",
    "catalog:add-rule",
    "catalog:add-term",
    "catalog:copy-term",
    "catalog:delete-sections",
    "catalog:teaching",
    "catalog:upload-term",
    "importing:start",
    "planning:alternatives",
    "planning:copy",
    "planning:repair",
    "planning:solve",
    "planning:studies",
    "publishing:repair",
    *(f"catalog:{verb}-{kind}" for verb in ("add", "delete") for kind in ("course", "holiday", "room")),
}
FILES = {"catalog:upload-term": ("term.json", write_term(SMALL))}


def filled_in(form):
    """With something in every field that is empty. Files are made anew, since sending uses them up."""
    values = form.values
    for name, control in form.controls.items():
        if control.kind == "file":
            file_name, content = FILES.get(form.route, ("list.csv", "code,section,credits\nNEW,A,2"))
            values[name] = SimpleUploadedFile(file_name, content.encode())
        elif name in form.editable and not any(control.values) and control.kind not in ("select", "textarea"):
            values[name] = next(reversed(control.other_values()), control.values)
    return values


def list_requests(client, world):
    """Each button of each form, and the actions for which no page of this world has a button."""
    requests = [
        (url, lambda form=form, added=added: filled_in(form) | added)
        for _page, form in find_forms(client, world)
        for url, added in form.buttons
        if ROUTES[route_of(url)].checks_csrf  # a lecturer's own page only replaces her answer
    ]
    found = {route_of(url) for url, _values in requests}
    unseen = [
        name
        for name, one in ROUTES.items()
        if one.methods == ACTION and one.checks_csrf and name not in found
    ]
    return requests + [(address(name, world), lambda: {"submission": "key"}) for name in unseen]


def test_no_request_acts_twice(office_client, world):
    creating, surprises = set(), []
    for url, values in list_requests(office_client, world):
        with trial(office_client) as writes:
            first = office_client.post(url, values())
            if any(sql.startswith("INSERT") and "submissions_" not in sql for sql in writes):
                creating.add(route_of(url))
            writes.clear()
            second = office_client.post(url, values())
        # A page that only stores its own state, as an import's preview does, may store the same again.
        harmless = "UPDATE" if first.status_code == 200 else ()
        if again := [sql for sql in writes if "submissions_" not in sql and not sql.startswith(harmless)]:
            surprises.append(f"{route_of(url)} ran twice: {again[0][:60]}")
        outcomes = [(response.status_code, response.get("Location")) for response in (first, second)]
        if outcomes[0] != outcomes[1] and route_of(url) != "accounts:sign-out":
            surprises.append(f"{route_of(url)} was answered {outcomes}")

    assert surprises == []
    assert creating >= KNOWN


@pytest.mark.django_db(transaction=True)
def test_two_requests_at_once_make_one_term_and_both_lead_to_it(office_client, department):
    create_term(department, SMALL)
    url, together = reverse("catalog:copy-term"), Barrier(2)
    values = inputs_of(office_client.get(url)) | {"name": "Next"}

    def click(_number):
        client = Client()
        client.cookies.load({name: cookie.value for name, cookie in office_client.cookies.items()})
        together.wait()
        try:
            page = client.post(url, values, follow=True)
            return page.redirect_chain, "The term was added." in page.text
        finally:
            connection.close()

    with ThreadPoolExecutor(2) as pool:
        outcomes = list(pool.map(click, range(2)))

    assert outcomes == [([(department.terms.get(name="Next").get_absolute_url(), 302)], True)] * 2


def test_the_same_values_from_a_new_page_are_meant(office_client, department):
    for _ in range(2):
        submit(office_client, reverse("catalog:add-term"), name="Twin")
    assert department.terms.count() == 2


def test_a_refusal_is_not_repeated_once_its_cause_is_gone(office_client, department):
    term = create_term(department, SMALL)
    url, taken = reverse("catalog:add-room", args=[term.pk]), term.rooms.create(name="Attic")
    opened = office_client.get(url)
    refused = submit(office_client, url, opened, name="Attic")
    taken.delete()
    assert (refused.status_code, submit(office_client, url, opened, name="Attic").status_code) == (200, 302)


def test_a_reload_shows_the_same_invitation_which_only_its_maker_can_read(office_client, department):
    url = reverse("accounts:colleagues", args=[department.slug])
    opened = office_client.get(url)

    def invite(client):
        page = submit(client, url, opened, email="new@example.org")
        return re.search(r"/invitation/([\w-]+)/", page.text)[1]

    token = invite(office_client)
    assert (invite(office_client), bool(find_invitation(token))) == (token, True)
    stored = bytes(Submission.objects.get().response)
    assert token.encode() not in stored
    with pytest.raises(zlib.error):
        zlib.decompress(stored[16:])
    assert invite(sign_in(create_office_user(department, "other@example.org", "Other"))) != token


def test_a_request_that_died_is_not_run_again_unseen_and_old_ones_are_dropped(office_client, department):
    url = reverse("catalog:add-term")
    opened = office_client.get(url)
    submit(office_client, url, opened, name="Once")
    Submission.objects.update(response=None, received_at=F("received_at") - timedelta(days=8))

    again = submit(office_client, url, opened, name="Once")

    assert (again.status_code, "may or may not" in again.text, department.terms.count()) == (409, True, 1)
    submit(office_client, url, name="Later")
    assert Submission.objects.count() == 1


def test_no_page_of_the_office_may_be_kept_for_the_back_button(office_client, world):
    pages = [name for name, one in ROUTES.items() if "GET" in one.methods and one.outcomes["lecturer"] == 403]
    with trial(office_client):
        kept = [
            name
            for name in pages
            if "no-store" not in office_client.get(address(name, world)).get("Cache-Control", "")
        ]
    assert (len(pages) > 50, kept) == (True, [])
