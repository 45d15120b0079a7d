import pytest

from apps.availability.answers import Answer
from apps.availability.teaching import Teaching, describe_shortage, describe_strain
from scheduler.week import Slot
from tests.availability.terms import DAYS, WEEK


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
