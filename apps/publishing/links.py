"""Addresses below a term's public page, as `public_urls` lays them out."""

from dataclasses import dataclass
from urllib.parse import quote

from apps.planning.grids.views import By, View
from apps.publishing.snapshots import Snapshot, calendar_span


@dataclass(frozen=True)
class Links:
    root: str  # the path of the whole week
    snapshot: Snapshot
    site: str

    def view(self, kind: str, name: object) -> str:
        return f"{self.root}{kind}/{quote(self.snapshot.slugs.of(kind, name))}/"

    def address(self, view: View) -> str:
        return self.root if view.by is By.WEEK else self.view(view.by, view.key)

    def file(self, page: str, format: str, query: str = "") -> str:
        return f"{page}timetable.{format}?{query}".removesuffix("?")

    def calendar(self, page: str, query: str = "") -> str:
        """The whole address to subscribe to, or nothing for a term without dates."""
        return self.site + self.file(page, "ics", query) if calendar_span(self.snapshot.problem) else ""
