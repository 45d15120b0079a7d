import pytest

from apps.catalog.searching import fold


@pytest.mark.parametrize(
    ("text", "folded"),
    [
        ("MA 101", "ma 101"),
        ("Núñez", "nunez"),
        ("Straße", "strasse"),
        ("№ 5", "no 5"),
        ("مُحَمَّد", "محمد"),
        ("कुल", "कल"),
    ],
)
def test_folding_drops_capitals_accents_and_vowel_marks(text, folded):
    assert fold(text) == folded
