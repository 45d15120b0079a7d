from datetime import timedelta

import pytest
from django.apps import apps
from django.contrib.auth import get_user
from django.core import serializers

from apps.accounts.links import issue_sign_in_link
from apps.accounts.models import SignInLink

DAY = timedelta(days=1)


def test_a_link_signs_in_each_time_it_is_opened(client, office_user):
    path = issue_sign_in_link(office_user, DAY)

    for _ in range(2):
        client.logout()
        assert client.get(path).url == "/"
        assert get_user(client) == office_user


def test_the_token_is_stored_nowhere(client, office_user):

    path = issue_sign_in_link(office_user, DAY)
    client.get(path)

    rows = [row for model in apps.get_models() for row in model._default_manager.all()]
    assert path.split("/")[-2] not in serializers.serialize("json", rows)


@pytest.mark.parametrize("fault", ["expired", "cut short", "deactivated"])
def test_a_bad_link_says_so_and_signs_nobody_in(client, office_user, fault):
    path = issue_sign_in_link(office_user, -DAY if fault == "expired" else DAY)
    office_user.is_active = fault != "deactivated"
    office_user.save()

    response = client.get(path[:-3] + "/" if fault == "cut short" else path)

    assert response.status_code == 404
    assert "This link does not work" in response.text
    assert get_user(client).is_anonymous


def test_expired_links_are_cleared_away(office_user):
    for lifetime in (DAY, -DAY, DAY):
        issue_sign_in_link(office_user, lifetime)

    assert SignInLink.objects.count() == 2
