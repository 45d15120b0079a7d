import re
import smtplib
from dataclasses import replace
from datetime import timedelta
from importlib import import_module

import pytest
from django.apps import apps
from django.core.mail.backends.locmem import EmailBackend
from django.utils import timezone

from apps.publishing.models import Delivery, Notice
from apps.publishing.notices import drop_notices, reopen_interrupted, send_notices
from apps.publishing.previews import Refused
from apps.publishing.releases import current_release, restore
from tests.publishing.terms import BUDI, GEO, MEETINGS, MOVED, ROOT, edit, release_with

SITE = "http://testserver"


@pytest.fixture(autouse=True)
def mail_server(settings):
    settings.MAIL_IS_SET_UP = True


def recipients(outbox):
    return [message.to[0].rpartition("<")[2].rstrip(">") for message in outbox]


def before_each_mail(monkeypatch, action):
    deliver = EmailBackend.send_messages

    def send(backend, messages):
        action(*recipients(messages))
        return deliver(backend, messages)

    monkeypatch.setattr(EmailBackend, "send_messages", send)


def test_only_the_lecturer_of_a_moved_class_is_told_and_only_when_the_office_says(term, release, mailoutbox):
    drop_notices(release)
    second = release_with(term, MOVED, note="Monday is needed for exams & <tests>.")
    assert mailoutbox == []
    assert [send_notices(second, SITE).count for _ in range(2)] == [1, 0]
    [mail] = mailoutbox
    assert (mail.to, mail.subject) == (
        ["Ani Núñez <ani@example.org>"],
        "Your timetable for Spring has changed",
    )
    assert mail.body.splitlines() == [
        "Dear Ani Núñez,",
        "",
        "Release 2 of the timetable for Spring is published.",
        "",
        "Monday is needed for exams & <tests>.",
        "",
        "What changed for you:",
        "",
        "ALG 01 Algebra (Moved)",
        "  Was: Monday 07:00–08:50 · R1 · Ani Núñez",
        "  Now: Thursday 07:00–08:50 · R1 · Ani Núñez",
        "",
        "Your week:",
        "",
        "  Wednesday 07:00–08:50 · ALG 01 Algebra · R1",
        "  Thursday 07:00–08:50 · ALG 01 Algebra · R1",
        "",
        "Your timetable, always up to date:",
        f"{SITE}{ROOT}lecturer/ani-nunez/",
        "",
        "To follow it in your calendar, subscribe to:",
        f"{SITE}{ROOT}lecturer/ani-nunez/timetable.ics",
        "",
        "Mathematics",
    ]


def test_both_lecturers_hear_of_a_class_that_changes_hands(term, release, mailoutbox):
    drop_notices(release)
    send_notices(release_with(term, (*MEETINGS[:3], replace(GEO, lecturers=(BUDI,)))), SITE)
    assert recipients(mailoutbox) == ["budi@example.org", "citra@example.org"]
    assert mailoutbox[0].body.startswith(f"Dear {BUDI},")
    assert "You have no classes in this release." in mailoutbox[1].body


@pytest.mark.parametrize(
    ("error", "first_round"), [(smtplib.SMTPServerDisconnected(), 1), (smtplib.SMTPRecipientsRefused({}), 2)]
)
def test_a_failure_loses_no_release_and_a_retry_sends_nothing_twice(
    term, release, mailoutbox, monkeypatch, error, first_round
):
    def fail_for_budi(address):
        if address == "budi@example.org":
            raise error

    with monkeypatch.context() as patch:
        before_each_mail(patch, fail_for_budi)
        sent = send_notices(release, SITE)
    assert (sent.count, len(sent.failures), sent.left) == (first_round, 1, 3 - first_round)
    assert current_release(term) == release
    assert send_notices(release, SITE).left == 0
    assert sorted(recipients(mailoutbox)) == ["ani@example.org", "budi@example.org", "citra@example.org"]


def test_a_colleague_who_sends_at_the_same_moment_doubles_nothing(release, mailoutbox, monkeypatch):
    before_each_mail(monkeypatch, lambda address: address.startswith("ani") and send_notices(release, SITE))
    send_notices(release, SITE)
    assert sorted(recipients(mailoutbox)) == ["ani@example.org", "budi@example.org", "citra@example.org"]


def test_an_interrupted_notice_is_sent_again_only_at_the_offices_word(release):
    Notice.objects.update(delivery=Delivery.SENDING, tried_at=timezone.now())
    assert reopen_interrupted(release) == 0
    Notice.objects.update(tried_at=timezone.now() - timedelta(hours=1))
    assert send_notices(release, SITE).count == 0
    assert (reopen_interrupted(release), send_notices(release, SITE).count) == (3, 3)


def test_what_was_never_sent_goes_with_the_next_releases_notice(term, release, mailoutbox):
    drop_notices(release)
    second = release_with(term, MOVED)
    third = release_with(term, (*MOVED[:3], replace(GEO, room="R2")))
    with pytest.raises(Refused):
        send_notices(second, SITE)
    send_notices(third, SITE)
    assert recipients(mailoutbox) == ["ani@example.org", "citra@example.org"]
    assert "Was: Monday 07:00–08:50" in mailoutbox[0].body


def test_a_lecturer_without_an_address_is_told_once_they_have_one(term, release, mailoutbox):
    edit(term, term.lecturers.filter(name="Citra"), email="")
    assert send_notices(release, SITE).count == 2
    edit(term, term.lecturers.filter(name="Citra"), email="new@example.org", name="Dr Citra")
    send_notices(release, SITE)
    assert (recipients(mailoutbox)[2:], mailoutbox[2].subject) == (
        ["new@example.org"],
        "Your timetable for Spring",
    )
    assert "Tuesday 09:00–09:50 · GEO 01 · R1" in mailoutbox[2].body


def test_a_mail_that_fails_while_the_next_release_comes_out_goes_with_that(term, release, monkeypatch):
    def publish_and_fail(address):
        release_with(term, (*MEETINGS[:3], replace(GEO, period=4)))
        raise smtplib.SMTPServerDisconnected

    before_each_mail(monkeypatch, publish_and_fail)
    send_notices(release, SITE)

    waiting = current_release(term).notices.filter(delivery=Delivery.WAITING)
    assert {one.lecturer.name: len(one.changes) for one in waiting} == {"Ani Núñez": 2, BUDI: 1, "Citra": 1}
    assert set(release.notices.values_list("delivery", flat=True)) == {Delivery.DROPPED}


def test_a_change_that_a_later_release_undid_is_not_mailed(term, release, mailoutbox):
    drop_notices(release)
    release_with(term, (*MOVED[:3], replace(GEO, room="R2")))
    third = release_with(term, (*MEETINGS[:3], replace(GEO, period=4)))
    send_notices(third, SITE)
    [mail] = mailoutbox
    assert [line.strip() for line in mail.body.splitlines()[6:9]] == [
        "GEO 01 (Moved)",
        "Was: Tuesday 09:00–09:50 · R1 · Citra",
        "Now: Tuesday 10:00–10:50 · R1 · Citra",
    ]
    # Citra has heard of the move, so its undoing is news to her.
    assert [notice.lecturer.name for notice in restore(release, None).release.notices.all()] == ["Citra"]


def test_every_page_counts_the_same_lecturers_until_they_are_marked_as_told(
    term, release, office_client, settings
):
    settings.MAIL_IS_SET_UP = False
    edit(term, term.lecturers.exclude(name="Citra"), email="")
    address, citra = f"{release.get_absolute_url()}notices/", release.notices.get(lecturer__name="Citra")

    def counts():
        pages = (f"/terms/{term.pk}/", release.get_absolute_url(), address)
        text = "".join(office_client.get(page).text for page in pages)
        return [
            "".join(found)
            for found in re.findall(r"Tell (\d) lecturer|(\d) lecturers have not been told", text)
        ]

    assert counts() == ["3"] * 3
    office_client.post(address, {"action": "told", "notice": citra.pk})
    assert counts() == ["2"] * 3
    office_client.post(address, {"action": "untold", "notice": citra.pk})
    assert counts() == ["3"] * 3
    office_client.post(address, {"action": "all-told"})
    assert counts() == []
    assert [(notice.since, len(notice.changes)) for notice in release_with(term, MOVED).notices.all()] == [
        (1, 1)
    ]


def test_a_notice_from_before_the_upgrade_learns_what_its_lecturer_last_heard(term, release):
    release.notices.exclude(lecturer__name=BUDI).update(delivery=Delivery.SENT)
    release_with(term, MOVED)
    third = release_with(term, (*MOVED[:3], replace(GEO, period=4)))
    Notice.objects.update(since=0)
    import_module("apps.publishing.migrations.0002_notice_since").find_since(apps, None)
    assert dict(third.notices.values_list("lecturer__name", "since")) == {BUDI: 0, "Ani Núñez": 1, "Citra": 2}
