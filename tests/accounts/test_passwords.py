import re
import shlex
import shutil
import sqlite3
import subprocess
from contextlib import closing
from datetime import timedelta
from io import StringIO
from smtplib import SMTPDataError
from unittest.mock import Mock

import pytest
from django.contrib.auth import get_user
from django.core.mail.backends.locmem import EmailBackend
from django.core.management import CommandError, call_command
from django.test import Client
from django.utils import timezone

from apps.accounts import rates
from apps.accounts.colleagues import remove_colleague
from apps.accounts.links import issue_sign_in_link
from apps.accounts.models import Membership, PasswordLink, Role
from apps.accounts.passwords import issue_password_link
from apps.api.tokens import find_token, issue_token
from tests.conftest import create_office_user, sign_in
from tests.servers import clean_environment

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


def test_a_new_password_ends_its_owners_tokens_and_links_and_nobody_elses(
    client, office_user, dewi, department
):
    own, other = (issue_token(department, user, "Script") for user in (office_user, dewi))
    links = [issue_password_link(dewi, made_by=office_user), issue_sign_in_link(office_user, timedelta(1))]
    link = issue_password_link(office_user)
    assert "A new password ends your API token." in client.get(link).text

    client.post(link, NEW)

    assert (find_token(own), find_token(other).membership.user) == (None, dewi)
    assert [Client().get(ended).status_code for ended in links] == [404, 404]


def test_a_mail_that_failed_is_sent_at_the_next_try(client, office_user, settings, mailoutbox, monkeypatch):
    settings.MAIL_IS_SET_UP = True
    issue_password_link(office_user)  # from the command line, which is no mail either
    with monkeypatch.context() as patch:
        patch.setattr(EmailBackend, "send_messages", Mock(side_effect=SMTPDataError(554, b"No")))
        client.post(FORGOTTEN, {"email": office_user.email})

    client.post(FORGOTTEN, {"email": office_user.email})

    assert len(mailoutbox) == 1


def test_a_server_that_is_down_is_admitted_alike_for_any_address(client, office_user, settings, monkeypatch):
    settings.MAIL_IS_SET_UP = True
    monkeypatch.setattr(EmailBackend, "open", Mock(side_effect=ConnectionRefusedError))

    for email in (office_user.email, "nobody@example.org"):
        page = client.post(FORGOTTEN, {"email": email}, REMOTE_ADDR="192.0.2.9").text
        assert ("No link was sent" in page, "on its way" in page) == (True, False)


def test_one_network_can_ask_for_only_so_many_links(client, db, settings, monkeypatch):
    settings.MAIL_IS_SET_UP = True
    monkeypatch.setattr(rates, "time", lambda: 2**33)

    pages = [client.post(FORGOTTEN, {"email": "a@example.org"}, REMOTE_ADDR="192.0.2.1") for _ in range(11)]

    assert [page.status_code for page in pages] == [302] * 10 + [200]
    assert "Too many links" in pages[-1].text


def test_the_command_works_as_the_page_prints_it(client, db, settings, tmp_path, migrated_database):
    def command_for(folder, **visitor):
        settings.DATA_DIR = folder
        return shlex.split(
            client.get(FORGOTTEN, **visitor).context["command"].replace("EMAIL", "a@b.example")
        )

    def run(command):
        ran = subprocess.run(command, capture_output=True, text=True, env=clean_environment())
        return ran.returncode, ran.stdout + ran.stderr

    settings.ALLOWED_HOSTS = ["localhost"]
    (folder := tmp_path / "my data").mkdir()
    with closing(sqlite3.connect(shutil.copy(migrated_database, folder))) as database, database:
        database.execute(
            "INSERT INTO accounts_user (email, name, password, is_active) VALUES ('a@b.example', '', '', 1)"
        )

    code, printed = run(command_for(folder, HTTP_HOST="localhost:8123"))
    assert (code, printed.partition("jdw_")[0]) == (0, "http://localhost:8123/account/password/reset/")
    code, printed = run(command_for(tmp_path / "elsewhere", HTTP_HOST="localhost"))
    assert (code, len(printed.splitlines()), "holds nothing of Jadwal's" in printed) == (2, 1, True)
    assert "--data-dir" not in command_for(folder, HTTP_HOST="localhost", REMOTE_ADDR="192.0.2.1")
