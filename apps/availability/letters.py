"""Mails lecturers their links, and reminds those who have not answered."""

import time
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import timedelta

from django.db.models import Q
from django.template.loader import render_to_string
from django.utils import timezone
from django.utils.translation import gettext, override

from apps.accounts.mail import SECONDS_TO_SEND, Letter, LetterFailure, Mailer, MailFailure
from apps.accounts.models import User
from apps.availability.links import link_path
from apps.availability.models import Respondent, Round, mail_language_of, respondent_of
from apps.catalog.models import Lecturer

BETWEEN_REMINDERS = timedelta(hours=1)


@dataclass
class Mailing:
    sent: int = 0
    left: int = 0  # not tried
    failures: list[str] = field(default_factory=list)


def can_be_mailed(round_: Round, respondent: Respondent) -> bool:
    return bool(respondent.lecturer.email and not respondent.revoked and round_.last_day_for(respondent))


def needs_link(round_: Round, respondent: Respondent) -> bool:
    return can_be_mailed(round_, respondent) and (not respondent.mailed_to or respondent.mailed_elsewhere)


def needs_reminder(round_: Round, respondent: Respondent) -> bool:
    lately = respondent.reminded_at and timezone.now() - respondent.reminded_at < BETWEEN_REMINDERS
    return can_be_mailed(round_, respondent) and not respondent.answered_at and not lately


def mail_links(round_: Round, sender: User, site: str) -> Mailing:
    """To everyone whose present link has not gone to their present address. `site` is scheme and host."""
    return _mail(round_, [one for one in _everyone(round_) if needs_link(round_, one)], sender, site)


def mail_reminders(round_: Round, sender: User, site: str) -> Mailing:
    waiting = [one for one in _everyone(round_) if needs_reminder(round_, one)]
    return _mail(round_, waiting, sender, site, reminder=True)


def mail_link(round_: Round, lecturer: Lecturer, sender: User, site: str) -> Mailing:
    """To one lecturer, even if they have had it before."""
    respondent = respondent_of(lecturer)
    return _mail(round_, [respondent] if can_be_mailed(round_, respondent) else [], sender, site)


def _everyone(round_: Round) -> Iterable[Respondent]:
    return map(respondent_of, round_.term.lecturers.select_related("respondent"))


def _mail(
    round_: Round, respondents: list[Respondent], sender: User, site: str, *, reminder: bool = False
) -> Mailing:
    mailing = Mailing(left=len(respondents))
    if not respondents:
        return mailing
    stop_at = time.monotonic() + SECONDS_TO_SEND
    try:
        with Mailer() as mailer:
            for respondent in respondents:
                with override(mail_language_of(respondent.lecturer, round_.term.department)):
                    letter = _write(round_, respondent, sender, site, reminder)
                try:
                    mailing.sent += _send_once(mailer, letter, respondent, reminder)
                except LetterFailure as refusal:
                    mailing.failures.append(str(refusal))
                mailing.left -= 1
                if time.monotonic() > stop_at:
                    break
    except MailFailure as failure:
        mailing.failures.append(str(failure))
    return mailing


def _send_once(mailer: Mailer, letter: Letter, seen: Respondent, reminder: bool) -> bool:
    """The row is claimed before the letter goes, so a button pressed twice sends one letter."""
    Respondent.objects.get_or_create(lecturer_id=seen.lecturer_id)
    row = Respondent.objects.filter(lecturer=seen.lecturer_id)
    now = timezone.now()
    claim = {"link_number": seen.present_link_number, "mailed_to": letter.to, "mailed_at": now}
    claim |= {"reminded_at": now} if reminder else {}
    before = {name: getattr(seen, name) for name in claim}
    if not row.filter(Q(**before)).update(**claim):
        return False
    try:
        mailer.send(letter)
    except MailFailure:
        row.filter(link_number=seen.present_link_number).update(**before)
        raise
    return True


def _write(round_: Round, respondent: Respondent, sender: User, site: str, reminder: bool) -> Letter:
    if reminder:
        subject = gettext("Reminder: when can you teach in %(term)s?")
    else:
        subject = gettext("When can you teach in %(term)s?")
    context = {
        "lecturer": respondent.lecturer,
        "round": round_,
        "reminder": reminder,
        "last_day": round_.last_day_for(respondent),
        "url": f"{site}{link_path(round_, respondent)}",
        "sender": sender,
    }
    return Letter(
        to=respondent.lecturer.email,
        name=respondent.lecturer.name,
        subject=subject % {"term": round_.term.name},
        body=render_to_string("availability/letter.txt", context),
        reply_to=sender.email,
    )
