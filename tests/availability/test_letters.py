import smtplib
from email import message_from_bytes, policy

import pytest
from django.core.mail.backends.locmem import EmailBackend

from apps.availability import letters
from apps.availability.models import Respondent, respondent_of
from tests.availability.terms import SITI, answer_data


@pytest.fixture(autouse=True)
def mail_server(settings):
    settings.MAIL_IS_SET_UP = True


def recipients(outbox):
    return [one.to[0].split("<")[-1].split("@")[0] for one in outbox]


def test_each_lecturer_is_mailed_their_own_link_once(office_client, link, term, overview, mailoutbox):
    term.name = SITI
    term.save()

    pages = [office_client.post(f"{overview}mail-links/", follow=True).text for _ in range(2)]

    assert recipients(mailoutbox) == ["siti", "budi"]
    assert ("2 emails were sent." in pages[0], "nobody to write to" in pages[1]) == (True, True)
    assert "1 lecturer has no email address." in pages[0]
    read = message_from_bytes(mailoutbox[0].message().as_bytes(), policy=policy.default)
    assert [(one.display_name, one.addr_spec) for one in read["To"].addresses] == [
        (SITI, "siti@lecturers.example")
    ]
    assert (read["Subject"], read["Reply-To"]) == (f"When can you teach in {SITI}?", "siti@example.org")
    assert read.get_content().startswith(f"Dear {SITI},")
    assert [f"\nhttp://testserver{link}\n" in one.body for one in mailoutbox] == [True, False]


def test_a_new_address_or_a_new_link_is_mailed_and_a_revoked_one_is_not(
    office_client, link, siti, term, overview, mailoutbox
):
    office_client.post(f"{overview}mail-links/")
    mailoutbox.clear()
    term.lecturers.filter(name="Budi").update(email="budi2@lecturers.example")

    for action in ("revoke-link", "renew-link"):
        office_client.post(f"{overview}{siti.pk}/{action}/")
        office_client.post(f"{overview}mail-links/")
    office_client.post(f"{overview}{siti.pk}/mail-link/")

    assert recipients(mailoutbox) == ["budi2", "siti", "siti"]


def test_only_those_who_have_not_answered_are_reminded_and_once(
    client, office_client, link, siti, overview, mailoutbox
):
    client.post(link, answer_data(siti))

    for _ in range(2):
        office_client.post(f"{overview}remind/")

    assert recipients(mailoutbox) == ["budi"]
    assert mailoutbox[0].subject == "Reminder: when can you teach in Odd term?"


def test_two_people_pressing_at_once_send_one_letter(round_, office_user, mailoutbox, monkeypatch):
    both_saw = [respondent_of(one) for one in round_.term.lecturers.select_related("respondent")]
    monkeypatch.setattr(letters, "_everyone", lambda round_: both_saw)

    assert [letters.mail_links(round_, office_user, "http://testserver").sent for _ in range(2)] == [2, 0]
    assert recipients(mailoutbox) == ["siti", "budi"]


@pytest.mark.parametrize(
    ("error", "first", "sentence"),
    [
        (
            smtplib.SMTPRecipientsRefused({"siti@lecturers.example": (550, b"unknown")}),
            ["budi"],
            "The address siti@lecturers.example was refused.",
        ),
        (smtplib.SMTPDataError(554, b"spam"), ["budi"], "The message to siti@lecturers.example was refused."),
        (smtplib.SMTPServerDisconnected(), [], "The mail server cannot be reached."),
    ],
)
def test_a_failure_is_reported_and_can_be_retried(
    office_client, round_, overview, mailoutbox, error, first, sentence
):
    deliver = EmailBackend.send_messages

    def fail_for_siti(backend, messages):
        if "siti@" in messages[0].to[0]:
            raise error
        return deliver(backend, messages)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(EmailBackend, "send_messages", fail_for_siti)
        page = office_client.post(f"{overview}mail-links/", follow=True)

    assert (recipients(mailoutbox), sentence in page.text) == (first, True)
    office_client.post(f"{overview}mail-links/")
    assert sorted(recipients(mailoutbox)) == ["budi", "siti"]


def test_a_slow_server_gets_the_rest_at_the_next_press(round_, office_user, monkeypatch):
    monkeypatch.setattr(letters, "SECONDS_TO_SEND", -1)

    mailings = [letters.mail_links(round_, office_user, "http://testserver") for _ in range(2)]

    assert mailings == [letters.Mailing(sent=1, left=1), letters.Mailing(sent=1)]


def test_with_no_server_nothing_is_recorded_as_sent(office_client, round_, overview, settings, mailoutbox):
    settings.MAIL_IS_SET_UP = False

    page = office_client.post(f"{overview}mail-links/", follow=True)

    assert ("2 emails have not gone yet." in page.text, mailoutbox, Respondent.objects.count()) == (
        True,
        [],
        0,
    )
