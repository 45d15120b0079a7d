"""The reference cases, as ordinary term files. Each file's description gives its credit."""

from importlib.resources import files

from scheduler.formats.term_file import read_term
from scheduler.problem import Problem

EXAMPLES = ("itb", "gorontalo", "itera", "itera-weighted", "itera-strict", "syiah-kuala", "its")
WORKBOOK_NAME = "teknik-mesin.xlsx"


def load_example(name: str) -> Problem:
    if name not in EXAMPLES:
        raise KeyError(name)
    return read_term(files(__name__).joinpath(f"{name}.json").read_bytes())


def example_workbook() -> bytes:
    """The hand-made timetable of an invented department, as its office would keep it."""
    return files(__name__).joinpath(WORKBOOK_NAME).read_bytes()
