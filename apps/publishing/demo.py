"""The demo's published timetable."""

import logging

from django.db import transaction

from apps.accounts.models import Department
from apps.planning.runs import start_run
from apps.planning.working import work_on
from apps.publishing.models import Publication
from apps.publishing.previews import Refused
from apps.publishing.releases import publish
from scheduler.errors import InputError

logger = logging.getLogger(__name__)


@transaction.atomic
def publish_example(department: Department, slug: str) -> str | None:
    """Solves and publishes an example that has no timetable yet. Returns the students' path, if it has one.

    The run is solved here, by the worker's own code. No worker sees it before the transaction ends.
    """
    term = department.terms.get(slug=slug)
    if not term.drafts.exists() and not term.releases.exists():
        try:
            work_on(start_run(term).pk)
            if draft := term.drafts.first():
                publish(draft, by=None)
        except (InputError, Refused) as error:
            logger.warning("%s is not published: %s", term, error)
    publication = Publication.objects.filter(term=term).first()
    return publication.get_absolute_url() if publication else None
