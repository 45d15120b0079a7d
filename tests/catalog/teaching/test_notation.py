import pytest
from django.core.exceptions import ValidationError

from apps.catalog.teaching.notation import next_section_name, read_pattern, read_section_names


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("A-D", "A|B|C|D"),
        ("a to c", "a|b|c"),
        ("A – B", "A|B"),
        ("08-10", "08|09|10"),
        ("K1-K3", "K1|K2|K3"),
        ("K1..3", "K1|K2|K3"),
        ("TI-1-TI-2", "TI-1|TI-2"),
        ("Lab A to Lab B", "Lab A|Lab B"),
        ("A, C-D; A,", "A|C|D"),
        ("TI-1", "TI-1"),
        ("IF-R", "IF-R"),
        ("D-A", "D-A"),
        ("A-c", "A-c"),
    ],
)
def test_section_names(text, names):
    assert read_section_names(text) == names.split("|")


def test_a_slip_of_the_finger_does_not_make_thousands():
    with pytest.raises(ValidationError, match="at most 100 sections"):
        read_section_names("1-4000")


@pytest.mark.parametrize(
    ("names", "following"),
    [([], "A"), (["A", "B"], "C"), (["09"], "10"), (["K02", "K01"], "K03"), (["Evening"], "A")],
)
def test_next_name(names, following):
    assert next_section_name(names) == following


@pytest.mark.parametrize(
    ("text", "pattern"), [("", []), ("2+1", [2, 1]), ("1 + 2", [1, 2]), ("2, 2 1", [2, 2, 1])]
)
def test_patterns(text, pattern):
    assert read_pattern(text) == pattern


@pytest.mark.parametrize("text", ["2+", "0", "1.5", "-1", "²", "two", "1+" * 60 + "1"])
def test_what_is_no_pattern(text):
    with pytest.raises(ValidationError, match="such as 2"):
        read_pattern(text)
