import pytest

from apps.planning.grids.views import By, find_view, views_of
from scheduler import load_example
from tests.planning.terms import PLACED, SMALL


def test_each_view_holds_its_own_meetings():
    found = [
        (view.by, view.title, [str(meeting.section) for meeting in view.meetings(PLACED)])
        for views in views_of(SMALL).values()
        for view in views
    ]
    assert found == [
        ("week", "Whole week", ["ALG A", "ALG B", "GEO A"]),
        ("day", "Monday", ["ALG A", "ALG B"]),
        ("day", "Tuesday", ["GEO A"]),
        ("year", "Year 1", ["ALG A", "ALG B"]),
        ("year", "Year 2", ["GEO A"]),
        ("group", "First", ["ALG A", "ALG B"]),
        ("group", "1A", ["ALG A"]),
        ("group", "1B", ["ALG B"]),
        ("lecturer", "Ani", ["ALG A", "GEO A"]),
        ("lecturer", "Budi <b>&", ["ALG B"]),
        ("room", "R2", ["ALG A", "GEO A"]),
        ("room", "R10", ["ALG B"]),
        ("course", "ALG Algebra", ["ALG A", "ALG B"]),
        ("course", "GEO", ["GEO A"]),
    ]


@pytest.mark.parametrize(("example", "missing"), [("itb", {By.GROUP, By.ROOM}), ("its", {By.YEAR})])
def test_a_term_has_only_the_views_that_make_sense(example, missing):
    assert set(By) - set(views_of(load_example(example))) == missing


def test_a_view_is_found_by_its_address():
    views = views_of(SMALL)
    assert find_view(views, "room", "R10").title == "R10"
    assert find_view(views, "room").title == "R2"
    assert find_view(views, "room", "R3") is None
    assert find_view(views, "planet") is None
