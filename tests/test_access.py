"""Walks every route with every method, as every kind of visitor. Expectations are in tests/access/."""

import re
from contextlib import contextmanager
from copy import deepcopy
from importlib import import_module
from itertools import product
from pathlib import Path

import pytest
from django import forms
from django.conf import settings
from django.db import connection, transaction
from django.test import Client
from django.urls import URLResolver, get_resolver, reverse

from apps.accounts.models import Membership, Role, User
from apps.api.tokens import issue_token
from apps.catalog.models import Section
from scheduler.rules import KINDS
from tests.access.expectations import SERVED, SIGN_IN
from tests.access.world import build_world, secrets_of
from tests.conftest import sign_in

METHODS = ("GET", "HEAD", "POST", "PUT", "PATCH", "DELETE", "OPTIONS")
APPS = [
    file.stem
    for file in sorted(Path(__file__).with_name("access").glob("*.py"))
    if (settings.APPS_DIR / file.stem).is_dir()
]
ROUTES_OF = {app: import_module(f"tests.access.{app}").ROUTES for app in APPS}
ROUTES = {name: expectation for routes in ROUTES_OF.values() for name, expectation in routes.items()}


def list_routes(patterns, namespaces=(), parameters=()):
    for entry in patterns:
        names = (*parameters, *entry.pattern.regex.groupindex)
        if isinstance(entry, URLResolver):
            yield from list_routes(entry.url_patterns, (*namespaces, *filter(None, [entry.namespace])), names)
        else:
            yield ":".join((*namespaces, entry.name or f"unnamed {entry.pattern}")), names


URLCONF = list(list_routes(get_resolver().url_patterns))
PARAMETERS = dict(URLCONF)


def address(name, world, **fixed):
    expectation = ROUTES[name]
    entries = {parameter: expectation.parameters.get(parameter, parameter) for parameter in PARAMETERS[name]}
    values = {parameter: world.get(entry, entry) for parameter, entry in entries.items()}
    return f"{reverse(name, kwargs=values | fixed)}?{expectation.query.format(**world)}"


@contextmanager
def undone():
    """Yields the statements that write, and takes them back afterwards."""
    writes = []

    def record(execute, sql, *arguments):
        if re.match("INSERT|UPDATE|DELETE", sql) and "django_session" not in sql:
            writes.append(sql)
        return execute(sql, *arguments)

    with transaction.atomic(), connection.execute_wrapper(record):
        yield writes
        transaction.set_rollback(True)


def visit(client, method, path):
    """Returns the outcome, the content and what was written, and leaves everything as it was."""
    cookies = deepcopy(client.cookies)
    with undone() as writes:
        response = client.generic(method, path)
    client.cookies = cookies
    if response.get("Location", "").startswith(f"{reverse('accounts:sign-in')}?next="):
        outcome = SIGN_IN
    else:
        # Nothing is posted, which a view that has let the visitor in may call a bad request.
        outcome = SERVED if response.status_code <= 400 else response.status_code
    return outcome, response.getvalue().decode(errors="replace"), writes


def carry_token(client, department, user):
    """An office comes with its session for the pages, and its token for the API."""
    client.defaults["HTTP_AUTHORIZATION"] = f"Bearer {issue_token(department, user, 'Walk')}"


@pytest.fixture
def ours(department, office_user, office_client):
    carry_token(office_client, department, office_user)
    return build_world(department, office_user)


@pytest.fixture
def theirs(other_department, other_office_user, other_office_client):
    carry_token(other_office_client, other_department, other_office_user)
    return build_world(other_department, other_office_user)


@pytest.fixture
def visitors(ours, department, office_client, other_office_client):
    """The lecturer has opened their link, and has an account in the department as well."""
    lecturer = User.objects.create_user("ani@example.org", "correct horse")
    Membership.objects.create(user=lecturer, department=department, role=Role.LECTURER)
    lecturer_client = sign_in(lecturer)
    assert lecturer_client.get(address("availability:form", ours)).status_code == 200
    return {
        "anonymous": Client(),
        "lecturer": lecturer_client,
        "own office": office_client,
        "other office": other_office_client,
    }


def test_every_route_has_one_stated_expectation():
    stated = [name for routes in ROUTES_OF.values() for name in routes]

    assert sorted(name for name, _ in URLCONF) == sorted(stated), (
        "Say who may open it, in tests/access/APP.py"
    )


@pytest.mark.parametrize("app", APPS)
def test_each_visitor_gets_what_is_stated(app, visitors, ours, theirs, department):
    surprises = []
    for name, expectation in ROUTES_OF[app].items():
        for visitor, client in visitors.items():
            for method in METHODS:
                outcome, content, writes = visit(client, method, address(name, ours))
                stated = expectation.outcomes[visitor]
                allowed = {stated} if method in expectation.methods else {stated, 405} - {SERVED}
                if outcome not in allowed:
                    surprises.append(f"{method} {name} as {visitor}: {outcome}, not {allowed}")
                if outcome != SERVED and writes:
                    surprises.append(f"{method} {name} as {visitor} was refused, and wrote {writes[0]}")
                if visitor != "own office" and any(secret in content for secret in secrets_of(department)):
                    surprises.append(f"{method} {name} as {visitor} shows something private")

    assert surprises == []


def test_the_private_words_are_there_for_the_office(office_client, ours, department):
    content = office_client.get(address("catalog:download-term", ours)).text

    assert [secret in content for secret in secrets_of(department)] == [True, True]


def test_no_other_site_can_post_for_the_office(office_client, ours):
    client = Client(enforce_csrf_checks=True)
    client.cookies = office_client.cookies
    guarded = [name for name, one in ROUTES.items() if "POST" in one.methods and one.checks_csrf]

    assert [name for name in guarded if visit(client, "POST", address(name, ours))[0] != 403] == []


def test_their_record_under_our_address_is_not_found(office_client, ours, theirs):
    found, stated = {}, {}
    for name, expectation in ROUTES.items():
        if expectation.outcomes["anonymous"] == SERVED:  # anyone may read any published release
            continue
        records = [one for one in PARAMETERS[name] if one.endswith("_id") and one != "term_id"]
        onward = expectation.missing_leads_to and address(expectation.missing_leads_to, ours).rstrip("?")
        for parameter, method in product(records, expectation.methods):
            foreign = {parameter: theirs[expectation.parameters.get(parameter, parameter)]}
            with undone():
                response = office_client.generic(method, address(name, ours, **foreign))
            found[name, parameter, method] = response.get("Location", response.status_code)
            stated[name, parameter, method] = onward or 404

    assert found and found == stated


def test_their_ids_inside_any_form_are_refused(office_client, ours, theirs):
    pages = [address(name, ours) for name, one in ROUTES.items() if {"GET", "POST"} <= set(one.methods)]
    pages += [address("catalog:add-rule", ours, kind=kind) for kind in KINDS]
    accepted, tried = [], set()
    for page in pages:
        with undone():
            context = office_client.get(page).context
            form = context.get("form") if context else None
            fields = {
                name: field.queryset.model._meta.model_name
                for name, field in getattr(form, "fields", {}).items()
                if isinstance(field, forms.ModelChoiceField)
            }
            if fields:
                sent = {form.add_prefix(name): theirs[f"{kind}_id"] for name, kind in fields.items()}
                refused = office_client.post(page, sent).context["form"]
                tried.update(fields.values())
                accepted += [(page, name) for name in fields if name in refused.cleaned_data]

    assert accepted == []
    assert tried == {"course", "group", "lecturer", "programme", "room", "section", "term"}


def test_their_sections_cannot_be_reached_through_the_table(office_client, ours, theirs):
    section = Section.objects.get(pk=theirs["section_id"])
    cell = {"section": section.pk, "column": "name", "seen": section.name, "value": "Z"}
    mixed = ours | {"section_id": section.pk}

    with undone() as writes:
        typed = office_client.post(
            address("catalog:teaching-cells", ours), {"cells": [cell]}, "application/json"
        )
        ticked = [
            office_client.post(address(f"catalog:{verb}-sections", mixed)) for verb in ("change", "delete")
        ]

    assert (list(typed.json()["refused"]), writes) == ([f"{section.pk} name"], [])
    assert [response.url for response in ticked] == [reverse("catalog:teaching", args=[ours["term_id"]])] * 2
