import pytest
from django.core.exceptions import ValidationError

from apps.catalog.teaching.notation import next_section_name, read_section_names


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
