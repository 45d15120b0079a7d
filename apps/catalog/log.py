"""Reading a term's log."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from django.apps import apps
from django.db.models import Model, Q, QuerySet

from apps.catalog.changes import Difference, differences_of
from apps.catalog.models import Change, Term


class Entry(NamedTuple):
    change: Change
    kind: str
    differences: list[Difference]


def search_log(term: Term, words: Sequence[str]) -> QuerySet[Change]:
    changes = term.changes.all()
    for word in words:
        changes = changes.filter(Q(label__icontains=word) | Q(actor_name__icontains=word))
    return changes


def history_of(term: Term, model: type[Model], record_id: int) -> QuerySet[Change]:
    return term.changes.filter(record_type=model._meta.label_lower, record_id=record_id)


def entries_of(changes: Iterable[Change]) -> list[Entry]:
    return [
        Entry(change, str(apps.get_model(change.record_type)._meta.verbose_name), differences_of(change))
        for change in changes
    ]
