import re
from io import StringIO

import pytest
from django.contrib.auth import get_user
from django.core.management import CommandError, call_command
from django.test import Client
from django.utils import timezone

from apps.accounts.colleagues import remove_colleague
from apps.accounts.models import Membership, PasswordLink, Role
from apps.accounts.passwords import issue_password_link
from tests.conftest import create_office_user, sign_in

NEW = {"password": "a few plain words", "password_again": "a few plain words"}
FORGOTTEN = "/account/password/forgotten/"


@pytest.fixture
def dewi(department):
    return create_office_user(department, "dewi@example.org", "Dewi")


def has_new_password(user):
    user.refresh_from_db()
    return user.check_password(NEW["password"])


def ask_for_link(client, user):
    return client.post(f"/account/departments/mathematics/colleagues/{user.pk}/password-link/", follow=True)


def test_changing_needs_the_current_password_and_ends_other_sessions_and_links(office_client, office_user):
    elsewhere, link = sign_in(office_user), issue_password_link(office_user)
    refused = office_client.post("/account/password/", NEW | {"current": "wrong"})
    assert refused.context["form"].errors == {"current": ["That is not your current password."]}

    office_client.post("/account/password/", NEW | {"current": "correct horse"})

    assert (has_new_password(office_user), get_user(office_client)) == (True, office_user)
    assert (get_user(elsewhere).is_anonymous, Client().get(link).status_code) == (True, 404)


def test_guessing_the_current_password_is_limited(office_client, office_user):
    for _ in range(5):
        office_client.post("/account/password/", NEW | {"current": "wrong"})

    response = office_client.post("/account/password/", NEW | {"current": "correct horse"})

    assert (response.status_code, has_new_password(office_user)) == (429, False)


def test_a_mailed_link_works_once_and_lifts_a_lock(client, office_user, settings, mailoutbox):
    settings.MAIL_IS_SET_UP = True
    for _ in range(5):
        client.post("/account/sign-in/", {"username": office_user.email, "password": "wrong"})

    for email in ("SITI@example.org", "siti@example.org", "nobody@example.org"):
        assert f"If {email} has an account" in client.post(FORGOTTEN, {"email": email}, follow=True).text

    [letter] = mailoutbox
    link = re.search(r"http\S+", letter.body)[0]
    assert [client.get(link).status_code, *(client.post(link, NEW).status_code for _ in range(2))] == [
        200,
        302,
        404,
    ]
    again = Client().post("/account/sign-in/", {"username": office_user.email, "password": NEW["password"]})
    assert again.url == "/"


def test_with_no_mail_server_the_page_says_who_can_help(client, office_user):
    page = client.post(FORGOTTEN, {"email": office_user.email})

    assert ("No mail server is set up" in page.text, PasswordLink.objects.count()) == (True, 0)


def test_a_colleague_can_make_the_link(client, office_client, dewi):
    client.post(ask_for_link(office_client, dewi).context["link"], NEW)

    assert (has_new_password(dewi), get_user(client)) == (True, dewi)


def test_a_colleagues_link_never_opens_another_department(client, office_client, dewi, other_department):
    link = ask_for_link(office_client, dewi).context["link"]

    Membership.objects.create(user=dewi, department=other_department, role=Role.OFFICE)

    assert (client.post(link, NEW).status_code, has_new_password(dewi)) == (404, False)
    assert "Only a colleague who is in every department of Dewi" in ask_for_link(office_client, dewi).text


@pytest.mark.parametrize("fate", ["its maker was removed", "expired"])
def test_a_link_can_end(client, office_user, dewi, department, fate):
    link = issue_password_link(dewi, made_by=office_user)
    if fate == "expired":
        PasswordLink.objects.update(expires_at=timezone.now())
    else:
        remove_colleague(department, office_user)

    assert (client.post(link, NEW).status_code, has_new_password(dewi)) == (404, False)


def test_the_command_makes_a_link(client, office_user):
    call_command(
        "password_link", "Siti@example.org", site="http://testserver", stdout=(printed := StringIO())
    )

    client.post(printed.getvalue().strip(), NEW)

    assert has_new_password(office_user)
    with pytest.raises(CommandError, match="No account has the address nobody@example"):
        call_command("password_link", "nobody@example.org")
