"""Keeps a file between its upload and its import."""

from datetime import timedelta

from django.utils import timezone

from apps.catalog.models import Term
from apps.importing.imports import Plan, plan_import
from apps.importing.models import Upload
from scheduler.fields import LONGEST_NAME
from scheduler.formats.spreadsheets import Choices, Findings
from scheduler.formats.spreadsheets.opening import is_workbook, open_sheets
from scheduler.formats.spreadsheets.words import flat, tidy
from scheduler.formats.text import require_small

KEPT_FOR = timedelta(days=1)
MOST_KEPT = 10  # in one term


def keep_upload(term: Term, content: bytes, name: str) -> Upload:
    """Raises InputError for a file that is too large, and for text that cannot be opened.

    A workbook is slow to open, so that is left to its preview.
    """
    require_small(content)
    if not is_workbook(content):
        open_sheets(content, name, Findings())
    Upload.objects.filter(created_at__lt=timezone.now() - KEPT_FOR).only("pk").delete()
    surplus = list(term.uploads.order_by("-pk").values_list("pk", flat=True)[MOST_KEPT - 1 :])
    term.uploads.filter(pk__in=surplus).only("pk").delete()
    return term.uploads.create(name=flat(tidy(name))[-LONGEST_NAME:], content=content)


def plan_upload(upload: Upload) -> Plan:
    return plan_import(
        upload.term, bytes(upload.content), upload.name, Choices(upload.answers, upload.columns)
    )
