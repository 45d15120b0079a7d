"""A draft in its reader's units, beside the timetable that the office knows."""

from dataclasses import dataclass

from apps.catalog.remembering import remembered
from apps.planning.carrying import RecordIds, Renames, carry_what_fits
from apps.planning.models import Draft
from apps.planning.stored import report_of
from scheduler.checking import Report
from scheduler.timetable import Timetable
from scheduler.verdict.caveats import student_caution
from scheduler.verdict.figures import Figure, compare, comparison_sentences, measure


@dataclass(frozen=True)
class Baseline:
    name: str
    url: str
    draft: int | None  # the id of an imported draft
    release: int | None  # or the number of a release


@dataclass(frozen=True)
class Measurement:
    figures: list[Figure]
    baseline: Baseline | None
    comparison: list[str]  # what is better than in the baseline, and what is worse
    caution: str


def measure_draft(draft: Draft, report: Report) -> Measurement:
    """The baseline is carried into the draft's own term, so the same groups and rules judge both."""
    caution = student_caution(draft.timetable.problem)
    if found := _find_baseline(draft):
        baseline, timetable, record_ids = found
        if figures := _beside(report, timetable, record_ids, draft.record_ids):
            return Measurement(figures, baseline, comparison_sentences(figures), caution)
    return Measurement(_alone(report), None, [], caution)


def _find_baseline(draft: Draft) -> tuple[Baseline, Timetable, RecordIds] | None:
    """The latest imported timetable, or else the last release."""
    term = draft.term
    if not draft.imported and (imported := term.drafts.filter(imported=True).first()):
        baseline = Baseline(imported.name, imported.get_absolute_url(), imported.pk, None)
        return baseline, imported.timetable, imported.record_ids
    if release := term.releases.order_by("-number").first():
        if release.draft_id == draft.pk and not (draft.edited_at and draft.edited_at > release.published_at):
            return None  # it is this very timetable
        baseline = Baseline(str(release), release.get_absolute_url(), None, release.number)
        return baseline, release.timetable, release.record_ids
    return None


_alone = remembered(measure)


@remembered
def _beside(report: Report, baseline: Timetable, then: RecordIds, now: RecordIds) -> list[Figure]:
    """Empty when none of the baseline's meetings is of this term."""
    carried, _lost = carry_what_fits(baseline, report.timetable.problem, Renames(then, now))
    return compare(report, report_of(carried)) if carried.meetings else []
