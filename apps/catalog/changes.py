"""What every change to a term does, so that stale drafts and simultaneous edits are noticed."""

from django.db.models import F
from django.utils.translation import gettext

from apps.catalog.models import Term
from apps.catalog.models.base import Versioned


class StaleEdit(Exception):
    """Someone else changed or deleted the record after this copy of it was read."""


def touch_term(term: Term) -> None:
    """Call this first in the transaction of every change to a term or to anything in it.

    It also holds the term's row until that transaction ends. Changes to one term therefore take
    turns, and `problem_of` never sees half of one.
    """
    Term.objects.filter(pk=term.pk).update(revision=F("revision") + 1)
    term.refresh_from_db(fields=["revision"])


def claim_version(row: Versioned) -> None:
    """Raises the version of a row that is about to be saved, unless it has moved on from `row.version`."""
    unchanged = type(row)._default_manager.filter(pk=row.pk, version=row.version)
    if not unchanged.update(version=F("version") + 1):
        raise StaleEdit(gettext("Someone else changed this while you were editing it."))
    row.version += 1
