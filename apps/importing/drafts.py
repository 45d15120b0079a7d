"""An existing timetable, kept as a draft however many rules it breaks."""

from django.utils.translation import gettext

from apps.catalog.models import Term
from apps.catalog.problems import snapshot_of
from apps.planning.carrying import record_ids_of
from apps.planning.models import Draft
from scheduler.checking import check
from scheduler.formats.term_file import term_to_data
from scheduler.formats.timetable_file import timetable_to_rows
from scheduler.result import Status
from scheduler.timetable import Timetable


def find_draft(term: Term, timetable: Timetable) -> Draft | None:
    """The draft that importing this very timetable has already made, unless it is out of date."""
    revision = Term.objects.values_list("revision", flat=True).get(pk=term.pk)
    rows = timetable_to_rows(timetable)
    drafts = term.drafts.filter(imported=True, term_revision=revision).defer("problem")
    return next((draft for draft in drafts if draft.meetings == rows), None)


def load_draft(term: Term, timetable: Timetable, file_name: str) -> Draft:
    if loaded := find_draft(term, timetable):
        return loaded
    problem, revision = snapshot_of(term)
    report = check(Timetable(problem, timetable.meetings))
    name = gettext("From %(file)s") % {"file": file_name[:150]} if file_name else gettext("Pasted timetable")
    return term.drafts.create(
        name=name,
        imported=True,
        term_revision=revision,
        problem=term_to_data(problem),
        record_ids=record_ids_of(term),
        meetings=timetable_to_rows(report.timetable),
        status=Status.FEASIBLE if report.valid else Status.UNKNOWN,
        cost=report.cost,
        unplaced=len(report.unplaced),
    )
