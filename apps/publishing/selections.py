"""The part of a release that a page or an export is about."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from django.utils.translation import gettext as _

from apps.planning.grids.views import By, View, find_view
from apps.publishing.snapshots import Facet, Snapshot
from scheduler.errors import Fault, InputError
from scheduler.records import Section
from scheduler.timetable import Timetable
from scheduler.validation import suggestion

FILTERS = ("day", "year", "group", "lecturer", "room", "course", "section")

Filters = Mapping[str, str | Iterable[str]]


@dataclass(frozen=True)
class Selection:
    """A meeting is chosen when it matches one name of every kind. None stands for a record that is gone."""

    snapshot: Snapshot
    names: dict[str, list[Any]]

    def holds(self, facets: set[Facet]) -> bool:
        return all(any((kind, name) in facets for name in names) for kind, names in self.names.items())

    @cached_property
    def timetable(self) -> Timetable:
        chosen = (meeting for meeting, facets in self.snapshot.facets.items() if self.holds(facets))
        return Timetable(self.snapshot.problem, tuple(chosen))

    @cached_property
    def unplaced(self) -> list[Section]:
        """Its sections that have no time yet."""
        snapshot = self.snapshot
        return [one for one in snapshot.timetable.unplaced if self.holds(snapshot.facets_of(one))]

    @property
    def untimed(self) -> list[Section]:
        """Its sections that need no time, such as a thesis."""
        snapshot = self.snapshot
        return [section for section in snapshot.untimed if self.holds(snapshot.facets_of(section))]

    @cached_property
    def view(self) -> View:
        """One of the release's own views, or else a week under a title that says what it holds."""
        if not self.names:
            return self.snapshot.views[By.WEEK][0]
        if "section" in self.names:
            return View(By.WEEK, "", _("My timetable"))
        chosen = [(kind, name) for kind, names in self.names.items() for name in names]
        views = [
            view for kind, name in chosen if name and (view := find_view(self.snapshot.views, kind, name))
        ]
        if len(views) == len(chosen) == 1:
            return views[0]
        return View(By.WEEK, "", ", ".join(view.title for view in views) or _("No classes"))


def select(snapshot: Snapshot, filters: Filters) -> Selection:
    """Each value is a name or its slug. Raises InputError for one that the term never published."""
    names: dict[str, list[Any]] = {}
    faults = [Fault(kind, _("is not a filter")) for kind in filters if kind not in FILTERS]
    for kind in FILTERS:
        given = filters.get(kind, ())
        for text in [given] if isinstance(given, str) else given:
            try:
                name = snapshot.slugs.find(kind, text.lower() if kind == "day" else text)
            except KeyError:
                cause = _('this timetable has no "%(name)s"') % {"name": text[:80]}
                faults.append(Fault(kind, cause + suggestion(text[:80], snapshot.slugs.names[kind])))
            else:
                names[kind] = list(dict.fromkeys([*names.get(kind, []), name]))
    if faults:
        raise InputError(faults)
    return Selection(snapshot, names)
