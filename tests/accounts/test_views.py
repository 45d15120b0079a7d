import pytest
from django.contrib.auth import get_user

SIGN_IN = "/account/sign-in/"


def attempt(client, email="siti@example.org", password="correct horse", **more):
    return client.post(SIGN_IN, {"username": email, "password": password, **more})


def test_signing_in_ignores_the_case_of_the_address(client, office_user):
    response = attempt(client, "Siti@Example.ORG", next="/somewhere/")

    assert (response.url, get_user(client)) == ("/somewhere/", office_user)


def test_signing_in_never_leads_to_another_site(client, office_user):
    assert attempt(client, next="https://example.org/").url == "/"


@pytest.mark.parametrize("email", ["siti@example.org", "nobody@example.org"])
def test_a_failed_attempt_keeps_the_address_and_hides_whether_it_exists(client, office_user, email):
    response = attempt(client, email, "wrong")

    assert "That email address and password do not match." in response.text
    assert f'value="{email}"' in response.text
    assert get_user(client).is_anonymous


def test_five_failures_lock_that_person_out_and_nobody_else(client, office_user, other_office_user):
    for spelling in ["siti", "Siti", "SITI", " siti", "sitI"]:
        attempt(client, f"{spelling}@example.org", "wrong")

    response = attempt(client)

    assert (response.status_code, get_user(client).is_anonymous) == (429, True)
    assert "Too many attempts" in response.text
    attempt(client, "budi@example.org")
    assert get_user(client) == other_office_user


def test_a_good_sign_in_forgives_earlier_failures(client, office_user):
    for _ in range(2):
        client.logout()
        for _ in range(4):
            attempt(client, password="wrong")
        attempt(client)
        assert get_user(client) == office_user


def test_signing_out_takes_a_post(office_client, office_user):
    office_client.get("/account/sign-out/")
    assert get_user(office_client) == office_user

    assert office_client.post("/account/sign-out/").url == SIGN_IN
    assert get_user(office_client).is_anonymous
