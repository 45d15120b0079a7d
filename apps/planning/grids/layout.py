"""Where each meeting of a view stands in its grid, for any medium that draws one."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace

from apps.catalog.remembering import remembered
from apps.planning.grids.axis import Axis, Rows, axis_of
from apps.planning.grids.names import labels_of, titles_of
from apps.planning.grids.views import By, View, year_label, years_of
from scheduler.language import gettext, gettext_noop
from scheduler.problem import Problem
from scheduler.records import Availability, Section
from scheduler.timetable import Meeting, Timetable
from scheduler.week import Period, Slot, Week, Weekday, clock

COLOURS = 10
# More cards than this side by side are too narrow to read, so the week continues in another band.
LANES_IN_A_BAND = 16
# Up to here a card is wide enough for its time as well.
ROOMY_LANES = 8

_MARKS = {
    "closed": gettext_noop("Closed"),
    "unavailable": gettext_noop("Unavailable"),
    "avoided": gettext_noop("Would rather not"),
    "preferred": gettext_noop("Preferred"),
}


@dataclass(frozen=True, order=True)
class Colour:
    number: int  # from 1 to COLOURS, or 0 for a class of no year or group
    label: str


@dataclass(frozen=True)
class Badge:
    text: str
    tone: str = "warning"  # a class of badges and notices


@dataclass(frozen=True)
class Card:
    meeting: Meeting
    label: str
    course_name: str
    hours: str
    audience: str  # its groups or year: what its colour says, in words, unless the grid's title does
    colour: Colour
    warning: str  # when it covers a time that is closed, unavailable or avoided
    rows: Rows
    lane: int = 0  # counted from 0 within its cluster
    badges: tuple[Badge, ...] = ()
    position: int | None = None  # among the timetable's meetings, in a grid that can be edited

    @property
    def details(self) -> list[str]:
        return [
            text for text in (", ".join(self.meeting.lecturers), self.meeting.room, self.audience) if text
        ]


@dataclass(frozen=True)
class Cluster:
    """Cards that overlap, directly or through others. They share the width of their day."""

    rows: Rows
    lanes: int
    cards: tuple[Card, ...]


@dataclass(frozen=True)
class Bell:
    rows: Rows
    start: str
    end: str


@dataclass(frozen=True)
class Cell:
    rows: Rows
    mark: str  # "closed", "unavailable", "avoided", "preferred" or ""


@dataclass(frozen=True)
class Column:
    day: Weekday
    cells: tuple[Cell, ...]
    clusters: tuple[Cluster, ...]
    bells: tuple[Bell, ...]  # its own, where they are not the grid's

    @property
    def lanes(self) -> int:
        return max((cluster.lanes for cluster in self.clusters), default=1)


@dataclass(frozen=True)
class Grid:
    view: View
    axis: Axis
    bells: tuple[Bell, ...]
    columns: tuple[Column, ...]

    @property
    def cards(self) -> list[Card]:
        return [card for column in self.columns for cluster in column.clusters for card in cluster.cards]

    @property
    def lanes(self) -> int:
        return sum(column.lanes for column in self.columns)

    @property
    def density(self) -> str:
        if self.lanes <= ROOMY_LANES:
            return "roomy"
        return "compact" if self.lanes <= LANES_IN_A_BAND else "crowded"

    @property
    def bands(self) -> list[list[Column]]:
        """The days, spread evenly over as few rows as keep every card readable."""
        return min((self._bands_of(most) for most in range(1, LANES_IN_A_BAND + 1)), key=len)

    def _bands_of(self, most_lanes: int) -> list[list[Column]]:
        bands: list[list[Column]] = []
        for column in self.columns:
            if bands and sum(each.lanes for each in [*bands[-1], column]) <= most_lanes:
                bands[-1].append(column)
            else:
                bands.append([column])
        return bands

    @property
    def colours(self) -> list[Colour]:
        """A legend, unless there is one colour, or so many groups that colours repeat."""
        used = sorted({card.colour for card in self.cards if card.colour.number})
        return used if len({colour.number for colour in used}) == len(used) > 1 else []

    @property
    def marks(self) -> list[tuple[str, str]]:
        used = {cell.mark for column in self.columns for cell in column.cells}
        return [(mark, gettext(label)) for mark, label in _MARKS.items() if mark in used]


def lay_out(
    timetable: Timetable,
    view: View,
    *,
    show_availability: bool = False,
    badges: Mapping[Meeting, Iterable[Badge]] | None = None,
    editable: bool = False,
) -> Grid:
    """Availability is private, so it is left out unless it is asked for."""
    problem, week = timetable.problem, timetable.problem.week
    availability = _availability_in(view, problem) if show_availability else Availability()
    colours = _colours(problem)
    positions = {meeting: place for place, meeting in enumerate(timetable.meetings)} if editable else {}
    meetings = view.meetings(timetable)
    axis = axis_of(problem, meetings, editable=editable)
    cells = {day: _cells(day, week, axis, availability) for day in view.days(problem)}
    cards: dict[Weekday, list[Card]] = {day: [] for day in cells}
    for meeting in meetings:
        section = timetable.section_of(meeting)
        colour = colours.get(_coloured_by(section, problem), Colour(0, ""))
        audience = ", ".join(section.groups) or colour.label
        card = Card(
            meeting=meeting,
            label=labels_of(section),
            course_name=titles_of(section, problem),
            hours=week.interval(meeting).hours,
            audience="" if audience == view.title else audience,
            colour=colour,
            warning=_warning(cells[meeting.day][meeting.period - 1 : meeting.last_period]),
            rows=axis.of_meeting(meeting, week),
            badges=tuple((badges or {}).get(meeting, ())),
            position=positions.get(meeting),
        )
        cards[meeting.day].append(card)
    # A grid of one day has that day's bells beside it.
    usual = week.periods_on(next(iter(cells))) if len(cells) == 1 else week.periods
    columns = (
        Column(
            day,
            cells[day],
            tuple(map(_cluster, _overlapping(cards[day]))),
            () if week.periods_on(day) == usual else _bells(week.periods_on(day), axis),
        )
        for day in cells
    )
    return Grid(view, axis, _bells(usual, axis), tuple(columns))


def _bells(periods: Iterable[Period], axis: Axis) -> tuple[Bell, ...]:
    return tuple(
        Bell(axis.of_period(number, period), clock(period.start), clock(period.end))
        for number, period in enumerate(periods, 1)
    )


def _cells(day: Weekday, week: Week, axis: Axis, availability: Availability) -> tuple[Cell, ...]:
    return tuple(
        Cell(axis.of_period(number, period), _mark(Slot(day, number), week, availability))
        for number, period in enumerate(week.periods_on(day), 1)
    )


def _overlapping(cards: Iterable[Card]) -> Iterator[list[Card]]:
    run: list[Card] = []
    last_row = 0
    # Classes that start together stand in order of colour, so a year is easy to follow.
    for card in sorted(cards, key=lambda card: (card.rows.first, -card.rows.length, card.colour)):
        if run and card.rows.first > last_row:
            yield run
            run = []
        run.append(card)
        last_row = max(last_row, card.rows.last)
    if run:
        yield run


def _cluster(cards: list[Card]) -> Cluster:
    """Each card takes the first free lane, as a browser does when it is given only the card's rows."""
    first = cards[0].rows.first
    busy_until: dict[int, int] = {}
    placed = []
    for card in cards:
        lane = next((lane for lane, last in busy_until.items() if last < card.rows.first), len(busy_until))
        busy_until[lane] = card.rows.last
        placed.append(replace(card, lane=lane) if lane else card)
    return Cluster(Rows(first, max(busy_until.values()) - first + 1), len(busy_until), tuple(placed))


def _warning(covered: tuple[Cell, ...]) -> str:
    marks = {cell.mark for cell in covered} - {"preferred"}
    return next((gettext(label) for mark, label in _MARKS.items() if mark in marks), "")


@remembered
def _colours(problem: Problem) -> dict[int | str, Colour]:
    """Taken from the whole term, so that a year or a group has the same colour in every view."""
    keys = {_coloured_by(section, problem) for section in problem.sections} - {""}
    years = sorted(key for key in keys if isinstance(key, int))
    groups = sorted(key for key in keys if isinstance(key, str))
    colours: dict[int | str, Colour] = {}
    for year in years:
        colours[year] = Colour((year - 1) % COLOURS + 1, year_label(year))
    for place, name in enumerate(groups, max(years, default=0)):
        colours[name] = Colour(place % COLOURS + 1, name)
    return colours


def _coloured_by(section: Section, problem: Problem) -> int | str:
    """Its year, or else the outermost group around its students."""
    if years := years_of(section, problem):
        return years[0]
    return problem.lineage[section.groups[0]][-1].name if section.groups else ""


def _availability_in(view: View, problem: Problem) -> Availability:
    match view.by:
        case By.LECTURER:
            return problem.lecturer_named[view.key].availability
        case By.GROUP:
            return problem.availability_of(problem.group_named[view.key])
        case By.ROOM:
            return Availability(unavailable=problem.room_named[view.key].unavailable)
    return Availability()


def _mark(slot: Slot, week: Week, availability: Availability) -> str:
    marked = {
        "closed": week.closed,
        "unavailable": availability.unavailable,
        "avoided": availability.avoided,
        "preferred": availability.preferred,
    }
    return next((mark for mark, slots in marked.items() if slot in slots), "")
