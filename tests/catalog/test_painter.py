from dataclasses import replace
from datetime import time

import pytest
from django import forms

from apps.catalog.painter import ATTENDEE_BRUSHES, ROOM_BRUSHES, TIMES_BRUSHES, WEEK_BRUSHES, PainterField
from scheduler.week import DayBells, Period, Slot, Week, Weekday
from tests.painting import painted

SUNDAY, MONDAY = Weekday.SUNDAY, Weekday.MONDAY
BELLS = tuple(Period(time(hour), time(hour, 50)) for hour in (8, 9, 10))
WEEK = Week(days=(SUNDAY, MONDAY), periods=BELLS, closed=frozenset({Slot(MONDAY, 3)}))


def form_for(data, week=WEEK, brushes=ATTENDEE_BRUSHES, initial=None, **options):
    form = forms.Form(data, initial={"marks": initial})
    form.fields["marks"] = PainterField(week, brushes, **options)
    return form


def cleaned(form):
    assert form.errors == {}
    return form.cleaned_data["marks"]


def test_a_day_overrides_a_row_and_a_row_a_period_and_closed_periods_keep_their_mark():
    data = painted("marks", WEEK, preferred={"Sunday": [1, 3], "Monday": [3]})

    marks = cleaned(form_for(data | {"marks-monday": "unavailable", "marks-0800-0850": "avoided"}))

    assert marks == {
        "unavailable": {Slot(MONDAY, 1), Slot(MONDAY, 2)},
        "avoided": {Slot(SUNDAY, 1)},
        "preferred": {Slot(SUNDAY, 3), Slot(MONDAY, 3)},
    }


def test_the_weeks_own_brushes_reach_closed_periods():
    form = form_for(painted("marks", WEEK) | {"marks-monday": "discouraged"}, brushes=WEEK_BRUSHES)

    assert cleaned(form) == {"closed": set(), "discouraged": {Slot(MONDAY, n) for n in (1, 2, 3)}}
    assert "painter-closed" not in str(form)


@pytest.mark.parametrize(
    ("week", "shown"),
    [
        (replace(WEEK, periods=(Period(time(7), time(7, 50)), *BELLS)), {Slot(SUNDAY, 1), Slot(SUNDAY, 3)}),
        (replace(WEEK, periods=BELLS[1:]), {Slot(SUNDAY, 1)}),
        (replace(WEEK, periods=(BELLS[0], Period(time(9), time(9, 40)), BELLS[2])), {Slot(SUNDAY, 1)}),
        (replace(WEEK, days=(MONDAY,)), set()),
    ],
)
def test_a_form_for_other_bells_is_refused_and_its_marks_follow_the_clock(week, shown):
    stored = {"unavailable": frozenset({Slot(SUNDAY, 1)})}
    form = form_for(painted("marks", WEEK, unavailable={"Sunday": [2]}), week, initial=stored)

    assert form.has_error("marks", "week_changed")
    assert form["marks"].value()["unavailable"] == shown


def test_a_post_without_the_painter_does_not_wipe_the_marks():
    assert not form_for({}).is_valid()


def test_a_brush_from_another_set_is_refused():
    form = form_for(painted("marks", WEEK, preferred={"Sunday": [1]}), brushes=ROOM_BRUSHES)

    assert form.has_error("marks", "invalid")


def test_a_required_painter_needs_a_mark():
    form = form_for(painted("marks", WEEK), brushes=TIMES_BRUSHES, required=True)

    assert form.errors == {"marks": ["Mark at least one period."]}


@pytest.mark.parametrize(("period", "changed"), [(1, False), (2, True)])
def test_it_knows_whether_it_has_changed(period, changed):
    data = painted("marks", WEEK, avoided={"Sunday": [period]})

    assert form_for(data, initial={"avoided": frozenset({Slot(SUNDAY, 1)})}).has_changed() == changed


def test_on_a_day_with_its_own_bells_a_row_paints_by_the_clock():
    week = Week(days=WEEK.days, periods=BELLS, day_bells=(DayBells(days=(MONDAY,), periods=BELLS[1:]),))

    form = form_for(painted("marks", week) | {"marks-0900-0950": "avoided"}, week)

    assert cleaned(form)["avoided"] == {Slot(SUNDAY, 2), Slot(MONDAY, 1)}
    assert form_for(painted("marks", WEEK), week).has_error("marks", "week_changed")
