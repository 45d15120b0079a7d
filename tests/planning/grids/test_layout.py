from dataclasses import replace
from itertools import combinations

from hypothesis import given, settings
from hypothesis import strategies as st

from apps.planning.grids.layout import lay_out
from apps.planning.grids.views import find_view, views_of
from scheduler import Timetable
from scheduler.timetable import by_slot
from scheduler.week import Weekday
from tests.planning.terms import MONDAY, PLACED, SMALL, meet


def grid_of(timetable, by="week", key=None, **options):
    return lay_out(timetable, find_view(views_of(timetable.problem), by, key), **options)


def test_overlapping_meetings_stand_side_by_side_as_tall_cards():
    grid = grid_of(PLACED)
    assert [[(*c.rows, c.lanes) for c in column.clusters] for column in grid.columns] == [
        [(1, 3, 2)],
        [(1, 1, 1)],
    ]
    assert [(c.course_name, c.hours, c.audience, c.colour.label, c.lane, c.rows.first) for c in grid.cards] == [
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
