from dataclasses import replace
from itertools import combinations, product

from hypothesis import given, settings
from hypothesis import strategies as st

from apps.planning.grids.axis import Axis
from apps.planning.grids.layout import lay_out
from apps.planning.grids.views import find_view, views_of
from apps.publishing.exports.boards import board_of
from scheduler import Timetable
from scheduler.timetable import by_slot
from scheduler.week import Weekday, time_at
from tests.planning.clock_term import CLOCKED, ON_THE_CLOCK, meet_at
from tests.planning.terms import MONDAY, PLACED, SMALL, meet


def grid_of(timetable, by="week", key=None, **options):
    return lay_out(timetable, find_view(views_of(timetable.problem), by, key), **options)


def test_overlapping_meetings_stand_side_by_side_as_tall_cards():
    grid = grid_of(PLACED)
    assert [[(*c.rows, c.lanes) for c in column.clusters] for column in grid.columns] == [
        [(1, 3, 2)],
        [(1, 1, 1)],
    ]
    assert [
        (c.course_name, c.hours, c.audience, c.colour.label, c.lane, c.rows.first) for c in grid.cards
    ] == [
        ("Algebra", "07:00–08:50", "1A", "Year 1", 0, 1),
        ("Algebra", "08:00–09:50", "1B", "Year 1", 1, 2),
        ("", "07:00–07:50", "Year 2", "Year 2", 0, 1),
    ]


def test_availability_shows_only_when_asked_for():
    def marks(grid):
        cells = [cell.mark for column in grid.columns for cell in column.cells if cell.mark]
        return cells, [card.warning for card in grid.cards]

    assert marks(grid_of(PLACED, "lecturer", "Ani")) == (["closed"], ["", ""])
    assert marks(grid_of(PLACED, "lecturer", "Ani", show_availability=True)) == (
        ["preferred", "avoided", "closed"],
        ["Would rather not", ""],
    )


def test_a_year_keeps_its_colour_in_every_view():
    assert [card.colour for card in grid_of(PLACED, "course", "GEO").cards] == grid_of(PLACED).colours[1:]


def test_a_crowded_week_is_spread_evenly_over_bands():
    days = tuple(Weekday)[:5]
    problem = replace(SMALL, week=replace(SMALL.week, days=days))
    grid = grid_of(Timetable(problem, tuple(meet("GEO A", day, 1, 1) for day in days for _ in range(4))))
    assert (grid.density, [len(band) for band in grid.bands]) == ("crowded", [3, 2])


@settings(derandomize=True, max_examples=100, deadline=None)
@given(st.lists(st.tuples(st.integers(1, 5), st.integers(1, 3)), min_size=1, max_size=12))
def test_cards_never_cover_each_other_and_use_the_fewest_lanes(spans):
    meetings = tuple(meet("GEO A", MONDAY, start, min(length, 6 - start)) for start, length in spans)
    grid = grid_of(Timetable(SMALL, meetings))
    assert sorted(card.meeting.slots for card in grid.cards) == sorted(m.slots for m in meetings)
    for cluster in grid.columns[0].clusters:
        for one, other in combinations(cluster.cards, 2):
            assert one.lane != other.lane or set(one.meeting.slots).isdisjoint(other.meeting.slots)
    assert grid.columns[0].lanes == max(map(len, by_slot(meetings).values()))


def test_a_term_in_minutes_has_a_row_for_five_minutes_and_each_day_its_bells():
    grid = grid_of(ON_THE_CLOCK)
    monday, friday = grid.columns
    assert (grid.axis, monday.lanes) == (Axis(60, 7 * 60), 1)
    assert [(card.hours, *card.rows) for card in grid.cards] == [
        ("07:30–09:10", 7, 20),
        ("09:11–11:41", 27, 30),
        ("08:15–09:00", 16, 9),
    ]
    assert (monday.bells, [bell.start for bell in friday.bells]) == ((), ["07:30", "08:15", "10:15"])
    assert [(*cell.rows, cell.mark) for cell in friday.cells] == [(7, 9, ""), (16, 9, ""), (40, 9, "closed")]
    assert grid_of(ON_THE_CLOCK, "day", "friday").bells == friday.bells


@settings(derandomize=True, max_examples=100, deadline=None)
@given(st.lists(st.tuples(st.integers(0, 14 * 60), st.integers(1, 570)), min_size=1, max_size=12))
def test_cards_stand_at_their_times_and_a_board_is_covered_once(spans):
    meetings = (meet_at("GEO A", MONDAY, time_at(start), minutes) for start, minutes in spans)
    grid = grid_of(Timetable(CLOCKED, tuple(meetings)))
    assert len(grid.cards) == len(spans)
    for card in grid.cards:
        hours, top = CLOCKED.week.interval(card.meeting), grid.axis.first_minute + 5 * (card.rows.first - 1)
        assert abs(top - hours.start) <= 2 and abs(top + 5 * card.rows.length - hours.end) <= 6
    board = board_of(grid)
    covered = [
        (box.x + x, box.y + y) for box in board.boxes for x in range(box.width) for y in range(box.height)
    ]
    assert sorted(covered) == list(product(range(board.width), range(board.height)))
    assert sum(board.shares) == grid.axis.rows
