"""Lecturers' personal links.

A link is worked out from the secret key and is stored nowhere. So the office can copy it again at any
time, opening it changes nothing, and a copy of the database alone opens nothing.
"""

import re

from django.db import transaction
from django.urls import reverse
from django.utils.crypto import constant_time_compare, salted_hmac
from django.utils.translation import gettext, gettext_noop

from apps.accounts.tokens import PREFIX
from apps.availability.models import Respondent, Round, respondent_of, round_of
from apps.catalog.changes import Actor, hold_term, log_change
from apps.catalog.models import Action, Lecturer

_TOKEN = re.compile(rf"{PREFIX}([0-9]{{1,18}})-[0-9a-f]{{32}}")


def link_path(round_: Round, respondent: Respondent) -> str | None:
    """None for a link that is revoked or has expired."""
    if not round_.link_works_for(respondent):
        return None
    return reverse("availability:form", args=[_token(round_, respondent)])


def find_link(lecturer: Lecturer) -> str | None:
    round_ = round_of(lecturer.term)
    return link_path(round_, respondent_of(lecturer)) if round_ else None


def find_link_holder(token: str) -> Lecturer | None:
    if not (parts := _TOKEN.fullmatch(token)):
        return None
    asked = Lecturer.objects.filter(pk=parts[1], term__round__isnull=False)
    lecturer = asked.select_related("respondent", "term__round", "term__department").first()
    if lecturer is None:
        return None
    round_, respondent = lecturer.term.round, respondent_of(lecturer)
    genuine = constant_time_compare(token, _token(round_, respondent))
    return lecturer if genuine and round_.link_works_for(respondent) else None


def revoke_link(lecturer: Lecturer, actor: Actor) -> None:
    _end_link(lecturer, actor, revoked=True, outcome=gettext("revoked"))


def renew_link(lecturer: Lecturer, actor: Actor) -> None:
    _end_link(lecturer, actor, revoked=False, outcome=gettext("replaced by a new one"))


@transaction.atomic
def _end_link(lecturer: Lecturer, actor: Actor, *, revoked: bool, outcome: str) -> None:
    hold_term(lecturer.term)
    respondent, _ = Respondent.objects.get_or_create(lecturer=lecturer)
    respondent.link_number += 2 if respondent.mailed_to else 1  # past `present_link_number` too
    respondent.revoked = revoked
    respondent.mailed_to, respondent.mailed_at = "", None
    respondent.save(update_fields=["link_number", "revoked", "mailed_to", "mailed_at"])
    lecturer.respondent = respondent
    log_change(lecturer.term, actor, Action.CHANGED, respondent, new={gettext_noop("Personal link"): outcome})


def _token(round_: Round, respondent: Respondent) -> str:
    claim = f"{round_.seed}:{respondent.lecturer.seed}:{respondent.present_link_number}"
    signature = salted_hmac("jadwal.personal-link", claim, algorithm="sha256").hexdigest()[:32]
    return f"{PREFIX}{respondent.lecturer_id}-{signature}"
