"""Where each meeting of a view stands in its grid, for any medium that draws one."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from apps.planning.grids.views import By, View, year_label, years_of
from scheduler.language import gettext, gettext_noop
from scheduler.problem import Problem
from scheduler.records import Availability, Section
from scheduler.timetable import Meeting, Timetable, by_day
from scheduler.week import Slot, Week, Weekday, clock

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
class Card:
    meeting: Meeting
    course_name: str
    hours: str
    audience: str  # its groups or year: what its colour says, in words
    colour: Colour
    warning: str  # when it covers a time that is closed, unavailable or avoided
    lane: int  # counted from 0 within its cluster
    row: int  # counted from 1 within its cluster


@dataclass(frozen=True)
class Cluster:
    """Cards that overlap, directly or through others. They share the width of their day."""

    period: int
    length: int
    lanes: int
    cards: tuple[Card, ...]


@dataclass(frozen=True)
class Cell:
    period: int
    mark: str  # "closed", "unavailable", "avoided", "preferred" or ""


@dataclass(frozen=True)
class Column:
    day: Weekday
    cells: tuple[Cell, ...]
    clusters: tuple[Cluster, ...]

    @property
    def lanes(self) -> int:
        return max((cluster.lanes for cluster in self.clusters), default=1)


@dataclass(frozen=True)
class Bell:
    period: int
    start: str
    end: str


@dataclass(frozen=True)
class Grid:
    view: View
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
        """A legend, unless there are so many groups that colours repeat."""
        used = sorted({card.colour for card in self.cards if card.colour.number})
        return used if len({colour.number for colour in used}) == len(used) else []

    @property
    def marks(self) -> list[tuple[str, str]]:
        used = {cell.mark for column in self.columns for cell in column.cells}
        return [(mark, gettext(label)) for mark, label in _MARKS.items() if mark in used]


def lay_out(timetable: Timetable, view: View, *, show_availability: bool = False) -> Grid:
    """Availability is private, so it is left out unless it is asked for."""
    problem, week = timetable.problem, timetable.problem.week
    availability = _availability_in(view, problem) if show_availability else Availability()
    meetings = by_day(view.meetings(timetable))
    colours = _colours(problem)
    bells = tuple(Bell(n, clock(period.start), clock(period.end)) for n, period in enumerate(week.periods, 1))
    columns = []
    for day in view.days(problem):
        cells = tuple(Cell(bell.period, _mark(Slot(day, bell.period), week, availability)) for bell in bells)
        clusters = (_cluster(run, timetable, colours, cells) for run in _overlapping(meetings.get(day, [])))
        columns.append(Column(day, cells, tuple(clusters)))
    return Grid(view, bells, tuple(columns))


def _overlapping(meetings: Iterable[Meeting]) -> Iterator[list[Meeting]]:
    run: list[Meeting] = []
    last_period = 0
    for meeting in sorted(meetings, key=lambda meeting: (meeting.period, -meeting.length)):
        if run and meeting.period > last_period:
            yield run
            run = []
        run.append(meeting)
        last_period = max(last_period, meeting.last_period)
    if run:
        yield run


def _cluster(
    meetings: list[Meeting], timetable: Timetable, colours: dict[int | str, Colour], cells: tuple[Cell, ...]
) -> Cluster:
    """Each card takes the first free lane, as a browser does when it is given only the card's rows."""
    problem, first = timetable.problem, meetings[0].period
    busy_until: dict[int, int] = {}
    cards = []
    for meeting in meetings:
        lane = next((lane for lane, last in busy_until.items() if last < meeting.period), len(busy_until))
        busy_until[lane] = meeting.last_period
        section = timetable.section_of(meeting)
        course = problem.course_of(section)
        colour = colours.get(_coloured_by(section, problem), Colour(0, ""))
        cards.append(
            Card(
                meeting=meeting,
                course_name="" if course.name == course.code else course.name,
                hours=problem.week.span(meeting.period, meeting.last_period),
                audience=", ".join(section.groups) or colour.label,
                colour=colour,
                warning=_warning(cells[meeting.period - 1 : meeting.last_period]),
                lane=lane,
                row=meeting.period - first + 1,
            )
        )
    return Cluster(first, max(busy_until.values()) - first + 1, len(busy_until), tuple(cards))


def _warning(covered: tuple[Cell, ...]) -> str:
    marks = {cell.mark for cell in covered} - {"preferred"}
    return next((gettext(label) for mark, label in _MARKS.items() if mark in marks), "")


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
