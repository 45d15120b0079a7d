"""The earlier term whose habits a teaching list follows."""

from collections.abc import Sequence

from django.db.models import Exists, OuterRef, Q
from django.utils.translation import gettext

from apps.catalog.models import Term
from apps.planning.models import Draft
from scheduler.formats.spreadsheets.findings import Choices, Findings, Topic
from scheduler.formats.spreadsheets.inference.habits import FOLLOW

KEY = "last-term"
MOST_OFFERED = 6


def timetabled_terms(term: Term) -> list[Term]:
    """The department's other terms that have a timetable, the most recent first, and later ones last."""
    drafted = Exists(Draft.objects.filter(term=OuterRef("pk")).exclude(meetings=[]))
    others = Term.objects.filter(department=term.department_id).exclude(pk=term.pk)
    found = others.filter(drafted | Q(publication__isnull=False))

    def recency(other: Term) -> tuple[bool, int]:
        return bool(term.starts_on and other.starts_on and other.starts_on > term.starts_on), -other.pk

    return sorted(found, key=recency)[:MOST_OFFERED]


def choose_last(terms: Sequence[Term], choices: Choices) -> Term | None:
    chosen = (term for term in terms if str(term.pk) == choices.answers.get(KEY))
    return next(chosen, terms[0] if terms else None)


def offer_others(terms: Sequence[Term], findings: Findings) -> None:
    """Many courses come round once a year, so the term before last may know them better."""
    if len(terms) < 2 or FOLLOW not in findings.inferences:
        return
    sentence = gettext("Several terms of the department have a timetable.")
    options = {str(term.pk): gettext("Compare with %(term)s.") % {"term": term.name} for term in terms}
    findings.infer(KEY, Topic.TIME, sentence, options, str(terms[0].pk))
    findings.inferences = {KEY: findings.inferences[KEY]} | findings.inferences
