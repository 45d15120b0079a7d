import pytest
from django.core.exceptions import ValidationError
from django.utils.translation import override

from apps.catalog.lengths import NO_MEETINGS, Lengths, read_lengths


@pytest.mark.parametrize(
    ("text", "pattern"),
    [("", ()), ("2+1", (2, 1)), ("1 + 2", (1, 2)), ("2, 2 1", (2, 2, 1)), ("48", (48,)), ("2 x 2", (2, 2))],
)
def test_small_numbers_are_periods(text, pattern):
    assert read_lengths(text) == Lengths(pattern)


@pytest.mark.parametrize(
    ("text", "minutes"),
    [
        ("100 min", (100,)),
        ("100", (100,)),
        ("45 Minutes", (45,)),
        ("3 x 50", (50, 50, 50)),
        ("2x75 min", (75, 75)),
        ("2 \N{MULTIPLICATION SIGN} 45", (45, 45)),
        ("100+50 menit", (100, 50)),
        ("2 x 50' + 170 min.", (50, 50, 170)),
    ],
)
def test_minutes(text, minutes):
    assert read_lengths(text) == Lengths(minutes=minutes)


@pytest.mark.parametrize(
    "text", ["2+", "0", "1.5", "-1", "²", "two", "1+" * 60 + "1", "0 x 50", "99 x 50", "min", "100+1", "2 h"]
)
def test_what_is_no_length(text):
    with pytest.raises(ValidationError, match="such as 2"):
        read_lengths(text)


def test_no_meeting_is_longer_than_a_day():
    with pytest.raises(ValidationError, match="longer than a day"):
        read_lengths("1440 min")


@pytest.mark.parametrize("language", ["en", "id"])
@pytest.mark.parametrize(
    "lengths",
    [Lengths(), Lengths((2, 1)), Lengths(minutes=(5, 5)), Lengths(minutes=(50, 100)), NO_MEETINGS],
)
def test_what_is_shown_in_any_language_reads_back(language, lengths):
    with override(language):
        shown = str(lengths)
    assert read_lengths(shown) == lengths
