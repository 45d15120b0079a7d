"""What the editor adds to a draft's page."""

from typing import Any

from django.utils.translation import gettext as _

from apps.planning.conflicts import mark_broken
from apps.planning.editor.history import next_to_redo, next_to_undo
from apps.planning.grids.layout import Badge, lay_out
from apps.planning.grids.names import labels_of, list_untimed, titles_of
from apps.planning.grids.views import View
from apps.planning.models import Draft
from scheduler.adjusting.effects import missing_lengths
from scheduler.checking import Report
from scheduler.records import Section


def editor_context(draft: Draft, report: Report, view: View) -> dict[str, Any]:
    timetable, badges = draft.timetable, mark_broken(report)
    problem = timetable.problem
    untimed = (
        section for section in problem.sections if not section.needs_time and view.includes(section, problem)
    )
    for meeting in draft.pinned:
        badges[meeting] = [*badges.get(meeting, ()), Badge(_("Pinned"), "pinned")]
    begun = {one.subject for one in report.malformed if isinstance(one.subject, Section)}
    lacking = {*timetable.unplaced, *(one for one in begun if missing_lengths(one, timetable))}
    return {
        "grid": lay_out(timetable, view, show_availability=True, badges=badges, editable=True),
        "unplaced": [
            (section, labels_of(section), titles_of(section, problem), section in begun)
            for section in (problem.sections if lacking else ())
            if section in lacking
        ],
        "untimed": list_untimed(untimed, problem),
        "to_undo": next_to_undo(draft),
        "to_redo": next_to_redo(draft),
    }
