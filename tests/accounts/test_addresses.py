import pytest
from django.contrib.auth import get_user
from django.test import Client

from apps.accounts.colleagues import remove_colleague
from apps.accounts.passwords import issue_password_link
from tests.conftest import create_office_user


def change(client, email, **fields):
    fields = {"current": "correct horse", "email": email, "email_again": email} | fields
    return client.post("/account/email/", fields)


def signs_in(email):
    client = Client()
    client.post("/account/sign-in/", {"username": email, "password": "correct horse"})
    return get_user(client).is_authenticated


def test_a_new_address_signs_in_and_the_old_one_is_told(office_client, office_user, settings, mailoutbox):
    settings.MAIL_IS_SET_UP = True
    link = issue_password_link(office_user)

    change(office_client, "rahma@example.org")

    assert (signs_in("rahma@example.org"), signs_in("siti@example.org")) == (True, False)
    assert (get_user(office_client), Client().get(link).status_code) == (office_user, 404)
    [letter] = mailoutbox
    assert (letter.to, "rahma@example.org" in letter.body) == (["Siti Rahma <siti@example.org>"], True)


@pytest.mark.parametrize(
    ("email", "fields", "errors"),
    [
        ("new@example.org", {"current": "wrong"}, {"current": ["That is not your current password."]}),
        (
            "a@example.org",
            {"email_again": "b@example.org"},
            {"email_again": ["The two addresses differ. Check both."]},
        ),
        ("BUDI@example.org", {}, {"email": ["Another account has this address."]}),
    ],
)
def test_a_refused_change_changes_nothing(office_client, other_office_user, email, fields, errors):
    assert change(office_client, email, **fields).context["form"].errors == errors
    assert (signs_in("siti@example.org"), signs_in("budi@example.org")) == (True, True)


def test_a_removed_account_gives_up_its_address(office_client, office_user, department):
    remove_colleague(department, create_office_user(department, "office@example.org", "Dewi"))

    change(office_client, "office@example.org")

    office_user.refresh_from_db()
    assert office_user.email == "office@example.org"
