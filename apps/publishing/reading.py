"""A release as students read it: grids, recent changes, clashes and search."""

import json
from collections import defaultdict
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from functools import cached_property
from itertools import combinations
from typing import Any, NamedTuple

from django.utils.translation import gettext as _

from apps.catalog.searching import search_key
from apps.planning.grids.layout import Badge, lay_out
from apps.planning.grids.names import labels_of, list_untimed
from apps.planning.grids.picker import Link
from apps.planning.grids.views import By, View
from apps.publishing.changes import Change
from apps.publishing.links import Links
from apps.publishing.models import Release
from apps.publishing.selections import Selection
from apps.publishing.snapshots import Snapshot
from scheduler.formats.plain import to_plain
from scheduler.timetable import Meeting, Timetable

RECENT = timedelta(days=14)
RELEASES_LISTED = 20


def is_recent(published_at: datetime, today: date) -> bool:
    return today - published_at.date() <= RECENT


class Clash(NamedTuple):
    first: Meeting
    second: Meeting
    sentence: str


class Choice(NamedTuple):
    """A section that a student can tick."""

    slug: str
    name: str
    lecturers: str
    times: list[str]
    ticked: bool
    needs_time: bool


@dataclass(frozen=True)
class Reading:
    release: Release
    links: Links
    today: date

    @property
    def snapshot(self) -> Snapshot:
        return self.release.snapshot

    @cached_property
    def history(self) -> list[Release]:
        """Newest first."""
        earlier = Release.objects.filter(term=self.release.term_id, number__lte=self.release.number)
        return list(earlier.only("number", "note", "published_at", "changes")[:RELEASES_LISTED])

    @cached_property
    def recent(self) -> list[tuple[Release, Change]]:
        releases = (one for one in self.history if is_recent(one.published_at, self.today))
        return [(release, change) for release in releases for change in release.listed_changes]

    @cached_property
    def views(self) -> dict[By, list[View]]:
        """Those worth offering: a room or a lecturer without classes is left out."""
        timeless = [*self.snapshot.timetable.unplaced, *self.snapshot.untimed]
        shown = set().union(*self.snapshot.facets.values(), *map(self.snapshot.facets_of, timeless))
        views = {
            by: [view for view in found if by in (By.WEEK, By.DAY) or (by.value, view.key) in shown]
            for by, found in self.snapshot.views.items()
        }
        return {by: found for by, found in views.items() if found}

    def sheet(self, selection: Selection, page: str, query: str = "") -> dict[str, Any]:
        """The context of publishing/sheet.html. `page` and `query` lead to the selection's files."""
        problem = self.snapshot.problem
        changes = [(release, change) for release, change in self.recent if self._concerns(change, selection)]
        clashes = find_clashes(selection.timetable) if "section" in selection.names else []
        return {
            "release": self.release,
            "links": self.links,
            "grid": lay_out(selection.timetable, selection.view, badges=self._badges(clashes)),
            "clashes": clashes,
            "recent": changes,
            "unplaced": list(map(labels_of, selection.unplaced)),
            "untimed": list_untimed(selection.untimed, problem),
            "files": {
                name: self.links.file(page, name, query) for name in ("pdf", "xlsx", "ics", "csv", "json")
            },
            "calendar": self.links.calendar(page, query),
            # The browser works out which day it is, so no cached page can be wrong about that.
            "dates": json.dumps(
                {
                    "zone": problem.time_zone,
                    "first": to_plain(problem.starts_on),
                    "last": to_plain(problem.ends_on),
                    "holidays": to_plain(problem.holidays),
                }
            ),
        }

    def _concerns(self, change: Change, selection: Selection) -> bool:
        names = self.snapshot.slugs.names
        return selection.holds({(kind, names[kind][slug]) for kind, slug in change.shown_in})

    def _badges(self, clashes: list[Clash]) -> dict[Meeting, list[Badge]]:
        clashing = {meeting for clash in clashes for meeting in (clash.first, clash.second)}
        changed = self._change_badges
        return changed | {one: [Badge(_("Clash"), "error"), *changed.get(one, ())] for one in clashing}

    @cached_property
    def _change_badges(self) -> dict[Meeting, list[Badge]]:
        labels: dict[str, dict[str, None]] = defaultdict(dict)
        for _release, change in self.recent:
            labels[change.uid] |= dict.fromkeys(str(kind.label) for kind in change.kinds)
        uids = self.snapshot.uids
        return {meeting: list(map(Badge, labels[uid])) for meeting, uid in uids.items() if uid in labels}

    def search(self, query: str) -> list[tuple[str, list[Link]]]:
        """Views whose title has every word, however it is typed, under their kind."""
        words = search_key(query).split()
        found = []
        for by, views in self.views.items():
            titles = ((view, search_key(self._searched(view)).replace(" ", "")) for view in views)
            matches = [view for view, title in titles if words and all(word in title for word in words)]
            if matches:
                found.append((by.label, [Link(view.title, self.links.address(view)) for view in matches]))
        return found

    def _searched(self, view: View) -> str:
        """A course is also found by what its cards say, such as "MA1201 03"."""
        return "\n".join([view.title, *(self._section_names[view.key] if view.by is By.COURSE else [])])

    @cached_property
    def _section_names(self) -> dict[str, list[str]]:
        names = defaultdict(list)
        for section in self.snapshot.problem.sections:
            for key in section.keys:
                names[key.course].append(str(key))
        return names

    def choices(self, selection: Selection) -> list[tuple[str, list[Choice]]]:
        """Every section, under its course's title."""
        problem, timetable = self.snapshot.problem, self.snapshot.timetable
        by_course = defaultdict(list)
        for section in problem.sections:
            times = [problem.week.when(meeting) for meeting in timetable.meetings_of(section)]
            for key in section.keys:
                choice = Choice(
                    slug=self.snapshot.slugs.of("section", key),
                    name=str(key),
                    lecturers=", ".join(section.lecturers),
                    times=times,
                    ticked=key in selection.names.get("section", []),
                    needs_time=section.needs_time,
                )
                by_course[key.course].append(choice)
        return [(view.title, by_course[view.key]) for view in self.views[By.COURSE]]


def find_clashes(timetable: Timetable) -> list[Clash]:
    week = timetable.problem.week
    timed = sorted(
        ((week.interval(meeting), meeting) for meeting in timetable.meetings), key=lambda pair: pair[0].start
    )
    clashes = []
    for day in week.days:
        for (hours, first), (later, second) in combinations(
            [pair for pair in timed if pair[0].day == day], 2
        ):
            if hours.overlaps(later):
                words = {
                    "first": labels_of(timetable.section_of(first)),
                    "second": labels_of(timetable.section_of(second)),
                    "when": week.when(second),
                }
                clashes.append(Clash(first, second, _("%(first)s and %(second)s clash on %(when)s.") % words))
    return clashes
