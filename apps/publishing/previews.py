"""What publishing a draft or restoring a release would do, worked out before anything is stored."""

import hashlib
import json
from dataclasses import dataclass
from functools import cached_property
from uuid import uuid4

from django.db import transaction
from django.utils.translation import gettext as _

from apps.catalog.models import Term
from apps.catalog.problems import faults_in, problem_of
from apps.catalog.remembering import remembered
from apps.planning.carrying import RecordIds, Renames, carry_over, record_ids_of
from apps.planning.changes import match_meetings
from apps.planning.models import Draft
from apps.planning.stored import report_of
from apps.publishing.addresses import assign_slugs
from apps.publishing.changes import Change, list_changes
from apps.publishing.models import Publication, Release
from apps.publishing.snapshots import Snapshot, make_public
from scheduler.errors import InputError
from scheduler.formats.term_file import term_to_data
from scheduler.formats.timetable_file import timetable_to_rows
from scheduler.records import Section
from scheduler.timetable import Timetable
from scheduler.verdict.clashes import breach_sentences

_make_public = remembered(make_public)


class Refused(Exception):
    """Nothing was published. `reasons` holds a sentence for each thing that stands in the way."""

    def __init__(self, *reasons: str) -> None:
        super().__init__(" ".join(reasons))
        self.reasons = reasons


@dataclass(frozen=True)
class Preview:
    previous: Release | None  # the term's last release, even if it was withdrawn
    withdrawn: bool
    snapshot: Snapshot
    record_ids: RecordIds
    changes: list[Change]  # in a first release, every meeting is added
    changes_by_lecturer: dict[int, list[Change]]  # under the lecturer's id
    conflicts: tuple[str, ...] = ()  # what a restored release breaks in the term as it stands

    @property
    def number(self) -> int:
        return self.previous.number + 1 if self.previous else 1

    @property
    def unplaced(self) -> tuple[Section, ...]:
        return self.snapshot.timetable.unplaced

    @property
    def already_published(self) -> bool:
        """Students see exactly this timetable now."""
        if self.previous is None or self.withdrawn:
            return False
        if self.previous.department_name != self.previous.term.department.name:
            return False
        return _digest(self.previous.timetable) == _digest(self.snapshot.timetable)

    @cached_property
    def fingerprint(self) -> str:
        """Differs as soon as another release is out or the timetable to publish would be another."""
        return f"{self.number}-{int(self.withdrawn)}-{_digest(self.snapshot.timetable)}"


@transaction.atomic
def preview_draft(draft: Draft) -> Preview:
    """The draft's meetings in the term as it stands, checked afresh. Raises Refused."""
    timetable, ids = _in_term_as_it_stands(draft.term, draft.timetable, draft.record_ids)
    if broken := _broken_rules(timetable):
        raise Refused(*broken)
    if not timetable.meetings:
        raise Refused(_("This draft places no class, so there is nothing to publish."))
    return _compare(draft.term, _make_public(timetable), ids, ids_now=ids)


@transaction.atomic
def preview_restoring(release: Release) -> Preview:
    """A release comes back exactly as it was. What it would break today is told, and does not refuse it."""
    try:
        conflicts = _broken_rules(
            _in_term_as_it_stands(release.term, release.timetable, release.record_ids)[0]
        )
    except Refused as refusal:
        conflicts = refusal.reasons
    ids_now = record_ids_of(release.term)
    return _compare(release.term, release.timetable, release.record_ids, ids_now=ids_now, conflicts=conflicts)


def _in_term_as_it_stands(term: Term, timetable: Timetable, ids: RecordIds) -> tuple[Timetable, RecordIds]:
    # Reading the problem holds the term's row, so no edit and no other release lands until we are done.
    problem, ids_now = problem_of(term), record_ids_of(term)
    if problem == timetable.problem:
        problem = timetable.problem  # with all that it has worked out
    elif faults := faults_in(problem):
        raise Refused(*map(str, faults))
    try:
        return carry_over(timetable, problem, Renames(ids, ids_now)), ids_now
    except InputError as error:
        raise Refused(*map(str, error.faults)) from None


def _broken_rules(timetable: Timetable) -> tuple[str, ...]:
    return tuple(breach_sentences(report_of(timetable)))


def _compare(
    term: Term, timetable: Timetable, ids: RecordIds, *, ids_now: RecordIds, conflicts: tuple[str, ...] = ()
) -> Preview:
    previous = term.releases.order_by("-number").first()
    before = previous.snapshot if previous else Snapshot.empty(timetable.problem)
    ids_before = previous.record_ids if previous else ids
    renames = Renames(ids_before, ids)
    pairs = match_meetings(before.timetable, timetable, renames)
    uids = {new: before.uids[old] if old else str(uuid4()) for old, new in pairs if new}
    after = Snapshot(timetable, uids, assign_slugs(timetable.problem, before.slugs, renames))
    changes, by_lecturer = list_changes(pairs, before, after, (ids_before, ids), ids_now)
    withdrawn = Publication.objects.filter(term=term, release=None).exists()
    return Preview(previous, withdrawn, after, ids, changes, by_lecturer, conflicts)


@remembered
def _digest(timetable: Timetable) -> str:
    data = [term_to_data(timetable.problem), timetable_to_rows(timetable)]
    return hashlib.sha256(json.dumps(data, sort_keys=True).encode()).hexdigest()
