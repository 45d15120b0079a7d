"""The earlier term whose habits a teaching list follows."""

from collections.abc import Callable, Sequence

from django.db.models import Exists, OuterRef, Q
from django.utils.translation import gettext

from apps.catalog.models import Term
from apps.catalog.problems import problem_of
from apps.planning.models import Draft
from scheduler.formats.spreadsheets.findings import Choices, Findings, Topic
from scheduler.formats.spreadsheets.importing import Imported
from scheduler.formats.spreadsheets.inference.habits import FOLLOW, resembles
from scheduler.problem import Problem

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


def read_after_last(term: Term, choices: Choices, read: Callable[[Problem | None], Imported]) -> Imported:
    """`read` imports the file as the term after another.

    That is the one that the office chose, or else the most recent that the file resembles.
    """
    terms = timetabled_terms(term)
    if not terms:
        return read(None)
    chosen = next((other for other in terms if str(other.pk) == choices.answers.get(KEY)), None)
    last = chosen or terms[0]
    imported = read(problem_of(last))
    if len(terms) < 2 or (following := imported.findings.inferences.get(FOLLOW)) is None:
        return imported
    if not chosen and following.assumed == "no":
        reader = imported.reading.reader
        if alike := next((other for other in terms[1:] if resembles(reader, problem_of(other))), None):
            last, imported = alike, read(problem_of(alike))
    _offer_others(terms, last, imported.findings)
    return imported


def _offer_others(terms: Sequence[Term], last: Term, findings: Findings) -> None:
    """Many courses come round once a year, so the term before last may know them better."""
    sentence = gettext("Several of the department’s terms have a timetable.")
    options = {str(term.pk): gettext("Take %(term)s as the last") % {"term": term.name} for term in terms}
    findings.infer(KEY, Topic.TIME, sentence, options, str(last.pk))
    findings.inferences = {KEY: findings.inferences[KEY]} | findings.inferences
