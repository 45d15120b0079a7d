"""The lists that grow with use. Each catalog list has its own such test."""

from copy import copy

from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from apps.accounts.models import Membership, Role, User
from apps.catalog.problems import create_term
from tests.publishing.terms import SPRING, release_with


def copies(row, field, numbers):
    made = [copy(row) for _ in numbers]
    for one, number in zip(made, numbers, strict=True):
        one.pk = None
        setattr(one, field, number)
    return type(row).objects.bulk_create(made)


def test_a_thousand_drafts_releases_and_colleagues_take_as_many_queries_as_ten(office_client, department):
    term = create_term(department, SPRING)
    release = release_with(term)
    release.draft.run = None  # a run has only one draft
    pages = [
        reverse("planning:drafts", args=[term.pk]),
        reverse("publishing:releases", args=[term.pk]),
        reverse("accounts:colleagues", args=[department.slug]),
    ]

    def count_queries_with(numbers):
        copies(release, "number", numbers)
        copies(release.draft, "name", numbers)
        users = User.objects.bulk_create(User(email=f"{n}@example.org", name=n) for n in numbers)
        Membership.objects.bulk_create(
            Membership(user=user, department=department, role=Role.OFFICE) for user in users
        )
        counts = {}
        for page in pages:
            with CaptureQueriesContext(connection) as queries:
                assert office_client.get(page).status_code == 200
            counts[page] = len(queries)
        return counts

    assert count_queries_with(range(2, 11)) == count_queries_with(range(11, 1001))
