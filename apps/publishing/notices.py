"""Telling lecturers what changed. Nothing is sent until the office says so, and nothing is sent twice."""

import time
from collections.abc import Collection, Iterable
from dataclasses import dataclass, field
from functools import cache, partial

from django.db import transaction
from django.db.models import QuerySet
from django.template.loader import render_to_string
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import override

from apps.accounts.mail import SECONDS_TO_SEND, Letter, LetterFailure, Mailer, MailFailure
from apps.availability.models import mail_language_of
from apps.catalog.changes import hold_term
from apps.catalog.models import Lecturer
from apps.planning.carrying import Renames, record_ids_of
from apps.planning.changes import match_meetings
from apps.planning.grids.layout import lay_out
from apps.planning.grids.views import By, View
from apps.publishing.changes import Change, list_changes
from apps.publishing.links import Links
from apps.publishing.models import SENDING_TAKES_AT_MOST, UNSENT, Delivery, Notice, Publication, Release
from apps.publishing.previews import Preview, Refused
from apps.publishing.snapshots import Snapshot


@dataclass
class Sent:
    count: int = 0
    failures: list[str] = field(default_factory=list)  # sentences
    left: int = 0  # notices that the next attempt would try


def prepare_notices(release: Release, preview: Preview) -> None:
    Notice.objects.bulk_create(
        Notice(
            release=release,
            lecturer_id=pk,
            since=release.number - 1,
            changes=[change.to_data() for change in changes],
        )
        for pk, changes in sorted(preview.changes_by_lecturer.items())
    )
    if preview.previous:
        _hand_on(preview.previous)


@transaction.atomic
def _hand_on(release: Release) -> None:
    """Gives the latest release what this one has still to say, so a lecturer gets one mail with all of it.

    That mail compares the latest release with the one that they last heard of. So it leaves out a change
    that was undone, and there is none if everything was.
    """
    hold_term(release.term)
    latest = release.term.releases.latest("number")
    if latest == release:
        return
    changes_since = cache(partial(_changes_by_lecturer, latest))
    # Locked, so that none is claimed for sending while it is being moved.
    for earlier in untold(release).select_for_update(of=["self"]):
        notice, _ = latest.notices.get_or_create(
            lecturer_id=earlier.lecturer_id, defaults={"since": earlier.since, "changes": []}
        )
        since, row = min(earlier.since, notice.since), untold(latest).filter(pk=notice.pk)
        if changes := changes_since(since).get(earlier.lecturer_id):
            row.update(since=since, changes=[change.to_data() for change in changes])
        else:
            row.delete()
    drop_notices(release)


def _changes_by_lecturer(release: Release, since: int) -> dict[int, list[Change]]:
    known = release.term.releases.filter(number=since).first()
    before = known.snapshot if known else Snapshot.empty(release.snapshot.problem)
    ids = (known or release).record_ids, release.record_ids
    pairs = match_meetings(before.timetable, release.timetable, Renames(*ids))
    return list_changes(pairs, before, release.snapshot, ids, record_ids_of(release.term))[1]


def untold(release: Release) -> QuerySet[Notice]:
    """Every count of lecturers who are still to be told is a count of these."""
    return release.notices.filter(delivery__in=UNSENT)


def sendable(release: Release) -> QuerySet[Notice]:
    return untold(release).exclude(lecturer__email="")


def mark_told(release: Release, notice_ids: Collection[int] | None = None) -> int:
    """The office has told them in some other way. Without ids, it has told everyone."""
    notices = untold(release) if notice_ids is None else untold(release).filter(pk__in=notice_ids)
    return notices.update(delivery=Delivery.TOLD, failure="")


def mark_untold(release: Release, notice_ids: Collection[int]) -> None:
    release.notices.filter(pk__in=notice_ids, delivery=Delivery.TOLD).update(delivery=Delivery.WAITING)
    _hand_on(release)


def drop_notices(release: Release) -> int:
    return untold(release).update(delivery=Delivery.DROPPED)


def reopen_interrupted(release: Release) -> int:
    """Only at the office's word, since these lecturers may have had their notice."""
    overdue = timezone.now() - SENDING_TAKES_AT_MOST
    interrupted = release.notices.filter(delivery=Delivery.SENDING, tried_at__lt=overdue)
    count = interrupted.update(delivery=Delivery.WAITING)
    _hand_on(release)
    return count


def published_names(release: Release) -> dict[int | None, str]:
    """The name that each lecturer has in the release, under their id of today."""
    renames = Renames(release.record_ids, record_ids_of(release.term))
    return {renames.id_now("lecturer", name): name for name in release.snapshot.problem.lecturer_named}


def write_letters(release: Release, notices: Iterable[Notice], site: str, reply_to: str = "") -> list[Letter]:
    """Exactly what is sent. `site` is the start of an absolute address, such as "https://example.org"."""
    links = Links(Publication.objects.get(term=release.term_id).get_absolute_url(), release.snapshot, site)
    names = published_names(release)
    letters = []
    for notice in notices:
        with override(mail_language_of(notice.lecturer, release.term.department)):
            letters.append(_letter(notice, release, names.get(notice.lecturer_id), links, reply_to))
    return letters


def _letter(notice: Notice, release: Release, name: str | None, links: Links, reply_to: str) -> Letter:
    lecturer: Lecturer = notice.lecturer
    changes = [Change.from_data(change) for change in notice.changes]
    cards = lay_out(release.timetable, View(By.LECTURER, name, name)).cards if name else []
    # To someone who hears of their classes for the first time, the week says it all.
    first = all(change.before is None for change in changes) and len(changes) == len(cards)
    context = {"lecturer": lecturer, "release": release, "changes": [] if first else changes, "cards": cards}
    if name:
        context["page"] = links.site + links.view("lecturer", name)
        context["calendar"] = links.calendar(links.view("lecturer", name))
    subject = _("Your timetable for %(term)s") if first else _("Your timetable for %(term)s has changed")
    return Letter(
        to=lecturer.email,
        name=lecturer.name,
        subject=subject % {"term": release.term_name},
        body=render_to_string("publishing/notice.txt", context).strip() + "\n",
        reply_to=reply_to,
    )


def send_notices(release: Release, site: str, reply_to: str = "") -> Sent:
    """Sends those that are waiting or failed. Raises Refused unless students see this release.

    Call it outside a transaction: each notice's claim must be stored before its mail leaves.
    """
    if not Publication.objects.filter(release=release).exists():
        raise Refused(_("Students no longer see this release, so its notices cannot be sent."))
    notices = list(sendable(release).select_related("lecturer__respondent").order_by("-delivery", "lecturer"))
    letters = write_letters(release, notices, site, reply_to)
    sent, deadline = Sent(), time.monotonic() + SECONDS_TO_SEND
    try:
        if notices:
            with Mailer() as mailer:
                for notice, letter in zip(notices, letters, strict=True):
                    _send(notice, letter, mailer, sent)
                    if time.monotonic() > deadline:
                        break
    except MailFailure as failure:
        sent.failures.append(str(failure))
    _hand_on(release)  # a mail may have failed while the next release came out
    sent.left = sendable(release).count()
    return sent


def _send(notice: Notice, letter: Letter, mailer: Mailer, sent: Sent) -> None:
    row = Notice.objects.filter(pk=notice.pk)
    if not row.filter(delivery__in=UNSENT).update(delivery=Delivery.SENDING, tried_at=timezone.now()):
        return  # a colleague is sending it, or a newer release took it over
    try:
        mailer.send(letter)
    except MailFailure as failure:
        row.update(delivery=Delivery.FAILED, failure=str(failure))
        if not isinstance(failure, LetterFailure):
            raise
        sent.failures.append(str(failure))
    else:
        row.update(delivery=Delivery.SENT, failure="")
        sent.count += 1
