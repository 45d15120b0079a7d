"""Grids as tables of merged cells, which the PDF and the workbook both draw."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import groupby, pairwise
from zoneinfo import ZoneInfo

from django.utils.formats import date_format
from django.utils.translation import gettext as _

from apps.planning.grids.axis import Rows
from apps.planning.grids.layout import ROOMY_LANES, Bell, Card, Column, Grid, lay_out
from apps.planning.grids.names import labels_of
from apps.planning.grids.views import By, View
from apps.publishing.models import Release
from apps.publishing.selections import Selection
from scheduler.records import Section

PAGES = tuple(by.value for by in By)
ON_A_NOTICE_BOARD = (By.WEEK, By.YEAR, By.GROUP, By.LECTURER, By.ROOM)
ROWS_FOR_A_LABEL = 5  # on the clock, a bell that follows another sooner than this is not named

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

    def timeless_in(self, view: View) -> list[Section]:
        """The selection's sections that this view would show if they had a time."""
        return [section for section in self.timeless if view.includes(section, self.release.snapshot.problem)]

    @cached_property
    def timeless(self) -> list[Section]:
        return [*self.selection.unplaced, *self.selection.untimed]


def name_timeless(sections: list[Section], write: Callable[[str], str] = str) -> str:
    """A note that tells those that have no time yet from those that need none."""
    notes = []
    for heading, needs_time in ((_("No time yet:"), True), (_("No time needed:"), False)):
        if labels := [write(labels_of(section)) for section in sections if section.needs_time == needs_time]:
            notes.append(f"{heading} {', '.join(labels)}")
    return " · ".join(notes)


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
    on_a_bell: bool = False  # it is empty, and begins where a period does


@dataclass(frozen=True)
class Board:
    grid: Grid
    boxes: list[Box]  # they cover the table, and none covers another
    time_runs_across: bool
    shares: list[int]  # how many of the grid's rows each step of time stands for

    @property
    def width(self) -> int:
        return max(box.x + box.width for box in self.boxes)

    @property
    def height(self) -> int:
        return max(box.y + box.height for box in self.boxes)


def board_of(grid: Grid, *, may_turn: bool = True) -> Board:
    """Days stand side by side. With too many lanes for that, time runs across and each lane is a line."""
    boxes = list(_boxes(grid))
    # Rows that no edge parts are one step of the table.
    edges = sorted({edge for box in boxes for edge in (box.y, box.y + box.height)})
    if grid.axis.by_clock:
        step = {edge: place for place, edge in enumerate(edges)}
        boxes = [replace(box, y=step[box.y], height=step[box.y + box.height] - step[box.y]) for box in boxes]
    if across := may_turn and grid.lanes > ROOMY_LANES:
        boxes = [replace(box, x=box.y, y=box.x, width=box.height, height=box.width) for box in boxes]
    shares = [end - start for start, end in pairwise(edges[1:])]
    return Board(grid, sorted(boxes, key=lambda box: (box.y, box.x)), across, shares)


def _boxes(grid: Grid) -> Iterator[Box]:
    yield Box(0, 0, 1, 1, "corner")
    yield from _labels(grid, grid.bells, 0)
    left = 1
    for column in grid.columns:
        yield Box(left, 0, column.lanes + bool(column.bells), 1, "day", column.day.label)
        if column.bells:
            yield from _labels(grid, column.bells, left)
            left += 1
        yield from _lanes(grid, column, left)
        left += column.lanes


def _labels(grid: Grid, bells: Iterable[Bell], x: int) -> Iterator[Box]:
    if not grid.axis.by_clock:
        yield from (Box(x, bell.rows.first, 1, 1, "bell", f"{bell.start}–{bell.end}") for bell in bells)
        return
    end, texts = grid.axis.rows + 1, dict[int, str]()
    for bell in bells:
        row = bell.rows.first
        if row + ROWS_FOR_A_LABEL <= end and all(earlier + ROWS_FOR_A_LABEL <= row for earlier in texts):
            texts[row] = bell.start
    for row, following in pairwise([*sorted({1, *texts}), end]):
        yield Box(x, row, 1, following - row, "bell", texts.get(row, ""), on_a_bell=row in texts)


def _lanes(grid: Grid, column: Column, left: int) -> Iterator[Box]:
    cells = {row: cell for cell in column.cells for row in _each(cell.rows)}
    empty = [set(range(1, grid.axis.rows + 1)) for _lane in range(column.lanes)]
    for card in (card for cluster in column.clusters for card in cluster.cards):
        yield Box(left + card.lane, card.rows.first, 1, card.rows.length, "card", card=card)
        empty[card.lane].difference_update(_each(card.rows))
    for lane, rows in enumerate(empty):
        runs = groupby(enumerate(sorted(rows)), key=lambda pair: (pair[1] - pair[0], cells.get(pair[1])))
        for (_offset, cell), run in runs:
            first, *rest = (row for _place, row in run)
            role, on_a_bell = (cell.mark or "free", cell.rows.first == first) if cell else ("free", False)
            yield Box(left + lane, first, 1, 1 + len(rest), role, on_a_bell=on_a_bell)


def _each(rows: Rows) -> range:
    return range(rows.first, rows.last + 1)
