from dataclasses import replace
from datetime import time

import pytest

from apps.availability.answers import Answer
from apps.availability.links import find_link
from apps.availability.teaching import Teaching, describe_shortage, describe_strain
from apps.catalog.problems import create_term
from scheduler.records import Section
from scheduler.week import DayBells, Slot, UsualStarts
from tests.availability.terms import ASKED, DAYS, SITI, WEEK, open_round


def answer(picture, **requests):
    """One word a day: x is unavailable, and ? is rather not."""
    signs = {
        Slot(day, n): sign
        for day, word in zip(DAYS, picture.split(), strict=True)
        for n, sign in enumerate(word, 1)
    }
    marks = {
        brush: frozenset(slot for slot in signs if signs[slot] == sign)
        for brush, sign in [("unavailable", "x"), ("avoided", "?"), ("preferred", "*")]
    }
    return Answer(marks=marks, **requests)


@pytest.mark.parametrize(
    ("picture", "meetings", "sentence"),
    [
        ("xxxx xxxx xxxx", [], ""),
        ("..xx xx.. xxxx", [2, 2], ""),
        ("xxxx xxxx ....", [2, 2], "Too little time is left: 3 periods for 4 periods of teaching."),
        (
            ".x.x ...x xx..",
            [2, 2, 1],
            "Too little unbroken time is left: it holds 1 of the 2 classes lasting 2 periods or more.",
        ),
    ],
)
def test_a_shortage_counts_open_periods_and_unbroken_ones(picture, meetings, sentence):
    assert describe_shortage(answer(picture), WEEK, Teaching(meetings)) == sentence


@pytest.mark.parametrize(
    ("picture", "requests", "sentences"),
    [
        (".... .... xxxx", {"wants_free_day": True, "daily_limit": 2}, []),
        (
            "..xx ..xx ..xx",
            {"wants_free_day": True},
            ["The teaching does not fit if a whole day is kept free."],
        ),
        (".... .... ....", {"daily_limit": 1}, []),
        (
            ".... .... ....",
            {"wants_free_day": True, "daily_limit": 1},
            ["The days that are left cannot hold 3 classes at 1 a day."],
        ),
        ("???? .... xxxx", {}, ["Some teaching will have to be in periods marked “Rather not”."]),
    ],
)
def test_wishes_that_cannot_be_met_are_named(picture, requests, sentences):
    assert describe_strain(answer(picture, **requests), WEEK, Teaching([2, 2, 1])) == sentences


@pytest.mark.parametrize(
    ("picture", "minutes", "sentence"),
    [
        ("..xx xxxx xxxx", [120], ""),
        ("x..x xxxx xxxx", [130], ""),
        ("..xx xxxx xxxx", [75, 50], "Too little time is left: 120 minutes for 125 minutes of teaching."),
        (
            "..x. ..x. xxxx",
            [150],
            "Too little unbroken time is left: it holds 0 of the 1 class lasting 150 minutes or more.",
        ),
    ],
)
def test_a_shortage_of_minutes_goes_by_the_clock(picture, minutes, sentence):
    assert describe_shortage(answer(picture), WEEK, Teaching(minutes, in_minutes=True)) == sentence


def test_a_usual_start_after_the_last_bell_is_time_too():
    week = replace(WEEK, usual_starts=(UsualStarts(times=(time(18),)),))
    assert describe_shortage(answer("xxx. xxxx xxxx"), week, Teaching([150], in_minutes=True)) == ""


def test_the_form_and_the_office_show_minutes_and_a_days_own_bells(department, client, office_client):
    week = replace(WEEK, day_bells=(DayBells(days=DAYS[:1], periods=WEEK.periods[2:]),))
    sections = (
        *ASKED.sections,
        Section(course="ALG", name="B", credits=3, minutes=(75, 75), lecturers=(SITI,)),
        Section(course="ALG", name="Thesis", credits=6, needs_time=False, lecturers=(SITI,)),
    )
    term = create_term(department, replace(ASKED, week=week, sections=sections))
    open_round(term)

    form = client.get(find_link(term.lecturers.get(name=SITI))).text
    office = office_client.get(f"/terms/{term.pk}/availability/")

    for words in (
        "Each week: 2 x 75 min",
        "No meetings",
        "520 minutes left, 350 to teach.",
        "Monday 10:00–10:50",
    ):
        assert words in form
    assert "350 minutes" in office.text
    assert [cells[0] and cells[0].own_start for _, cells in office.context["heat_map"]] == [
        "10:00",
        "11:00",
        None,
        None,
    ]
