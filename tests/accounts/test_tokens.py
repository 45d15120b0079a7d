import logging
from io import StringIO

import pytest
from django.test import Client

from apps.accounts.tokens import new_token

PAGES = {
    "/account/link/{}/": "apps.accounts.views.find_link_holder",
    "/account/first-start/{}/": "apps.accounts.departments.first_start_link_works",
    "/account/invitation/{}/": "apps.accounts.colleagues.find_invitation",
    "/account/password/reset/{}/": "apps.accounts.passwords.find_password_link",
    "/lecturer/{}/": "apps.availability.lecturer_views.find_link_holder",
}


@pytest.fixture
def log(monkeypatch):
    """What the product's own handler writes."""
    [handler] = [one for one in logging.root.handlers if one.name == "stderr"]
    monkeypatch.setattr(handler, "stream", StringIO())
    return handler.stream


@pytest.mark.parametrize("page", PAGES)
def test_a_crash_is_logged_without_the_token(db, log, monkeypatch, page):
    token = new_token()
    monkeypatch.setattr(PAGES[page], lambda token: {}[token])

    response = Client(raise_request_exception=False).get(page.format(token))

    assert (response.status_code, response.headers["Referrer-Policy"]) == (500, "strict-origin")
    assert f"Internal Server Error: {page.format('[token]')}" in log.getvalue()
    assert ("KeyError: '[token]'" in log.getvalue(), token[-20:] in log.getvalue()) == (True, False)


def test_a_refused_form_is_logged_without_the_token(db, log):
    Client(enforce_csrf_checks=True).post(f"/account/invitation/{new_token()}/")

    assert log.getvalue().endswith("/account/invitation/[token]/\n")
