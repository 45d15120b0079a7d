"""A lecturer's answer, and the one way to store it."""

import hashlib
from copy import copy
from dataclasses import dataclass, replace

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone
from django.utils.translation import get_language, gettext, ngettext

from apps.availability.models import Respondent, Round, respondent_of, round_of
from apps.catalog.changes import Actor, hold_term, stale_edit
from apps.catalog.editing import save_record
from apps.catalog.models import Lecturer
from apps.catalog.painter import ATTENDEE_BRUSHES, Painting, read_painting, write_painting
from apps.catalog.week_editor.bells import same_bells
from apps.catalog.wording import week_of
from scheduler.week import Week


@dataclass(frozen=True, kw_only=True)
class Answer:
    marks: Painting
    reason: str = ""
    wants_free_day: bool = False
    daily_limit: int | None = None

    @property
    def blank(self) -> bool:
        return not (any(self.marks.values()) or self.reason or self.wants_free_day or self.daily_limit)

    @property
    def digest(self) -> str:
        """Tells whether a stored answer is still the one that a form was filled from."""
        marks = [sorted(self.marks[name]) for name in ATTENDEE_BRUSHES.marking]
        parts = (marks, self.reason, self.wants_free_day, self.daily_limit)
        return hashlib.sha256(repr(parts).encode()).hexdigest()[:16]

    def count(self, brush: str, week: Week) -> int:
        """Closed periods do not count: nobody teaches then."""
        return len(self.marks[brush].intersection(week.slots) - week.closed)

    def write_to(self, lecturer: Lecturer, week: Week) -> None:
        write_painting(lecturer, self.marks, week)
        lecturer.reason = self.reason
        lecturer.wants_free_day = self.wants_free_day
        lecturer.daily_limit = self.daily_limit


def answer_of(lecturer: Lecturer) -> Answer:
    return Answer(
        marks=read_painting(lecturer, ATTENDEE_BRUSHES),
        reason=lecturer.reason,
        wants_free_day=lecturer.wants_free_day,
        daily_limit=lecturer.daily_limit,
    )


def as_seen_by_self(lecturer: Lecturer) -> Lecturer:
    """A copy for their own page, without what the office has written about them. Never save it."""
    seen = copy(lecturer)
    seen.reason = respondent_of(lecturer).own_reason
    return seen


def cap_for(round_: Round | None, respondent: Respondent) -> int | None:
    return None if round_ is None or round_.cap is None else max(round_.cap, respondent.allowance)


def describe_excess(answer: Answer, week: Week, cap: int | None) -> str:
    """Empty for an answer within the cap."""
    marked = answer.count("unavailable", week)
    if cap is None or marked <= cap:
        return ""
    return ngettext(
        "%(marked)d period is marked unavailable, and the head office allows %(cap)d. "
        "Change at least %(excess)d to “Rather not”.",
        "%(marked)d periods are marked unavailable, and the head office allows %(cap)d. "
        "Change at least %(excess)d to “Rather not”.",
        marked,
    ) % {"marked": marked, "cap": cap, "excess": marked - cap}


@transaction.atomic
def save_answer(
    lecturer: Lecturer, answer: Answer, actor: Actor, *, week: Week, replaces: str | None = None
) -> None:
    """Stores an answer that was given for `week`. Only the lecturer is held to the deadline and the cap.

    `replaces` is the digest of the answer that the sender saw, and StaleEdit is raised if another has
    been stored since. Any other refusal is a ValidationError.
    """
    hold_term(lecturer.term)
    stored = Lecturer.objects.select_related("term", "respondent").filter(pk=lecturer.pk).first()
    if stored is None:
        raise stale_edit(lecturer)
    seen = answer_of(as_seen_by_self(stored) if isinstance(actor, Lecturer) else stored)
    if replaces is not None and seen.digest not in (replaces, answer.digest):
        raise stale_edit(lecturer)
    now = week_of(stored.term)
    if not same_bells(now, week):
        raise ValidationError(gettext("The week has just been changed. Save again to see how."))
    outcome: dict[str, object] = {"answered_at": timezone.now(), "answered_by": ""}
    if isinstance(actor, Lecturer):
        _check_own_answer(stored, answer, now)
        outcome |= {"language": get_language(), "own_reason": answer.reason}
        if stored.reason not in ("", seen.reason):  # the office's, which they cannot see and must not erase
            answer = replace(answer, reason=stored.reason)
    else:
        outcome |= {"answered_by": str(actor), "allowance": answer.count("unavailable", now)}
        if not (answer.reason or respondent_of(stored).reason_apart):  # it has erased their words too
            outcome["own_reason"] = ""
    answer.write_to(stored, now)
    save_record(stored, actor)
    Respondent.objects.update_or_create(lecturer=stored, defaults=outcome)


def _check_own_answer(lecturer: Lecturer, answer: Answer, week: Week) -> None:
    round_, respondent = round_of(lecturer.term), respondent_of(lecturer)
    if round_ is None or round_.last_day_for(respondent) is None:
        raise ValidationError(
            gettext(
                "The form has closed, so this was not saved. "
                "Keep this page open, ask the head office to reopen it, then save again."
            )
        )
    if excess := describe_excess(answer, week, cap_for(round_, respondent)):
        raise ValidationError({"marks": excess})
