"""Grids as tables of merged cells, which the PDF and the workbook both draw."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from zoneinfo import ZoneInfo

from django.utils.formats import date_format
from django.utils.translation import gettext as _

from apps.planning.grids.layout import ROOMY_LANES, Card, Grid, lay_out
from apps.planning.grids.views import By, View
from apps.publishing.models import Release
from apps.publishing.selections import Selection
from scheduler.records import Section

PAGES = tuple(by.value for by in By)
ON_A_NOTICE_BOARD = (By.WEEK, By.YEAR, By.GROUP, By.LECTURER, By.ROOM)

# The fill and the edge of each of a grid's colours, close to those of css/grid.css.
COLOURS = (
    ("#eaedf1", "#7e8791"),
    ("#fcead1", "#b37903"),
    ("#daf0ff", "#418ad1"),
    ("#dcf5df", "#449b5a"),
    ("#ffe3e4", "#c8626d"),
    ("#f0e8ff", "#9372c8"),
    ("#d0f5f6", "#009ca3"),
    ("#edf0d4", "#898c1c"),
    ("#fee3f4", "#b7659f"),
    ("#ffe6d8", "#c5683e"),
    ("#e6ebff", "#707dd4"),
)


@dataclass(frozen=True)
class Job:
    """What every writer is given."""

    release: Release
    selection: Selection
    pages: str = ""

    @property
    def title(self) -> str:
        view = [self.selection.view.title] if self.selection.names else []
        return " · ".join([*view, self.release.term_name])

    @property
    def imprint(self) -> str:
        release = self.release
        day = release.published_at.astimezone(ZoneInfo(release.snapshot.problem.time_zone)).date()
        edition = _("Release %(number)d of %(date)s") % {
            "number": release.number,
            "date": date_format(day, "j F Y"),
        }
        return f"{release.department_name} · {release.term_name} · {edition}"

    def grids(self) -> list[Grid]:
        """A view is one grid, and the whole release is all that a notice board shows. None is empty."""
        selection = self.selection
        kinds = [By(self.pages)] if self.pages else [] if selection.names else ON_A_NOTICE_BOARD
        views = [view for by in kinds for view in selection.snapshot.views.get(by, [])]
        grids = [lay_out(selection.timetable, view) for view in views if view.meetings(selection.timetable)]
        return grids or [lay_out(selection.timetable, selection.view)]

    def unplaced_in(self, view: View) -> list[Section]:
        """The selection's sections that this view would show if they had a time."""
        selection = self.selection
        return [
            section
            for section in selection.unplaced
            if view.by is By.WEEK or (view.by.value, view.key) in selection.snapshot.facets_of(section)
        ]


def no_time_yet(labels: Iterable[str]) -> str:
    listed = ", ".join(labels)
    return listed and f"{_('No time yet:')} {listed}"


@dataclass(frozen=True)
class Box:
    """Counted from 0 at the top left."""

    x: int
    y: int
    width: int
    height: int
    role: str  # "corner", "day", "bell", "card", "closed" or "free"
    text: str = ""
    card: Card | None = None


@dataclass(frozen=True)
class Board:
    grid: Grid
    boxes: list[Box]  # they cover the table, and none covers another
    time_runs_across: bool

    @property
    def width(self) -> int:
        return max(box.x + box.width for box in self.boxes)

    @property
    def height(self) -> int:
        return max(box.y + box.height for box in self.boxes)


def board_of(grid: Grid) -> Board:
    """Days stand side by side. With too many lanes for that, time runs across and each lane is a line."""
    boxes = list(_boxes(grid))
    if across := grid.lanes > ROOMY_LANES:
        boxes = [replace(box, x=box.y, y=box.x, width=box.height, height=box.width) for box in boxes]
    return Board(grid, sorted(boxes, key=lambda box: (box.y, box.x)), across)


def _boxes(grid: Grid) -> Iterator[Box]:
    yield Box(0, 0, 1, 1, "corner")
    yield from (Box(0, bell.period, 1, 1, "bell", f"{bell.start}–{bell.end}") for bell in grid.bells)
    left = 1
    for column in grid.columns:
        yield Box(left, 0, column.lanes, 1, "day", column.day.label)
        covered = set()
        for card in (card for cluster in column.clusters for card in cluster.cards):
            yield Box(left + card.lane, card.meeting.period, 1, card.meeting.length, "card", card=card)
            covered |= {(card.lane, slot.period) for slot in card.meeting.slots}
        for cell in column.cells:
            lanes = (lane for lane in range(column.lanes) if (lane, cell.period) not in covered)
            yield from (Box(left + lane, cell.period, 1, 1, cell.mark or "free") for lane in lanes)
        left += column.lanes
