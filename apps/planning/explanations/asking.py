"""Asking lecturers for the times that a fix needs. Asking changes nobody's answer."""

from dataclasses import dataclass
from urllib.parse import quote, urlencode

from django.db import transaction
from django.template.loader import render_to_string
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop, override

from apps.accounts.mail import Letter, MailFailure, send_letter
from apps.accounts.models import User
from apps.availability.answers import answer_of
from apps.availability.models import Respondent, mail_language_of
from apps.catalog.changes import hold_term, log_change
from apps.catalog.models import Action, Lecturer
from apps.catalog.wording import week_of
from apps.planning.explanations.fixing import answer_after, fix_of, frees_a_lecturer
from apps.planning.models import Draft


@dataclass(frozen=True)
class TimeRequest:
    lecturer: Lecturer
    times: str  # in the office's language, while the letter is in the lecturer's
    letter: Letter
    key: str  # under which the draft's `origin` notes that the letter was sent
    sent: bool

    @property
    def mailto(self) -> str:
        fields = urlencode({"subject": self.letter.subject, "body": self.letter.body}, quote_via=quote)
        return f"mailto:{quote(self.letter.to, safe='@')}?{fields}"


def requests_for(draft: Draft, number: int, sender: User) -> list[TimeRequest]:
    """One for each lecturer whom the draft's fix of this number frees. Raises InputError."""
    term, week, requests = draft.term, week_of(draft.term), []
    for change in filter(frees_a_lecturer, fix_of(draft, number)["changes"]):
        lecturer = term.lecturers.select_related("respondent").get(name=change["name"])
        times = answer_of(lecturer).marks["unavailable"] - answer_after(change, lecturer).marks["unavailable"]
        with override(mail_language_of(lecturer, term.department)):
            context = {"lecturer": lecturer, "term": term, "times": week.describe(times), "sender": sender}
            letter = Letter(
                to=lecturer.email,
                name=lecturer.name,
                subject=_("Could you teach at another time in %(term)s?") % {"term": term.name},
                body=render_to_string("planning/request.txt", context).strip() + "\n",
                reply_to=sender.email,
            )
        key = f"mailed:{number}:{lecturer.pk}"
        requests.append(TimeRequest(lecturer, week.describe(times), letter, key, key in draft.origin))
    return requests


def send_request(draft: Draft, request: TimeRequest, sender: User) -> None:
    """It goes once, however often this is called. Raises MailFailure."""
    if not _note_sent(draft, request.key, sent=True):
        return
    try:
        send_letter(request.letter)
    except MailFailure:
        _note_sent(draft, request.key, sent=False)
        raise
    respondent, _created = Respondent.objects.get_or_create(lecturer=request.lecturer)
    words = {gettext_noop("Asked to be available"): request.times}
    log_change(draft.term, sender, Action.CHANGED, respondent, new=words)


@transaction.atomic
def _note_sent(draft: Draft, key: str, *, sent: bool) -> bool:
    """Returns whether that was news."""
    hold_term(draft.term)
    draft.refresh_from_db(fields=["origin"])
    if draft.origin.pop(key, False) == sent:
        return False
    Draft.objects.filter(pk=draft.pk).update(origin=draft.origin | ({key: True} if sent else {}))
    return True
