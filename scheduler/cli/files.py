"""The files named on the command line."""

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from scheduler.errors import Fault, InputError
from scheduler.examples import EXAMPLES, load_example
from scheduler.formats.term_file import read_term
from scheduler.formats.text import read_bytes
from scheduler.formats.timetable_file import write_csv, write_json
from scheduler.language import any_of
from scheduler.problem import Problem
from scheduler.timetable import Timetable

SOURCE_HELP = f"a term file, or one of the examples: {', '.join(EXAMPLES)}"
_WRITERS: dict[str, Callable[[Timetable], str]] = {".csv": write_csv, ".json": write_json}


@contextmanager
def naming(path: object) -> Iterator[None]:
    """Put the file's name in front of every fault."""
    try:
        yield
    except InputError as error:
        raise InputError(Fault(str(path), str(fault)) for fault in error.faults) from None


def read_source(source: str) -> Problem:
    if source in EXAMPLES and not os.path.isfile(source):  # noqa: PTH113 - Path raises on long names
        return load_example(source)
    with naming(source):
        if not os.path.exists(source):  # noqa: PTH110
            raise InputError.at("", f"is neither a file nor an example ({any_of(EXAMPLES)})")
        return read_term(read_bytes(Path(source)))


def timetable_saver(path: Path, source: str) -> Callable[[Timetable], None]:
    """Refuses a path that cannot work now, and not after a long solve."""
    with naming(path):
        if path.suffix.lower() not in _WRITERS:
            raise InputError.at("", f"the output file must end in {any_of(_WRITERS)}")
        if path.is_dir() or not os.access(path if path.exists() else path.parent, os.W_OK):
            raise InputError.at("", "cannot be written: check that its folder exists and is writable")
        if path.exists() and Path(source).exists() and path.samefile(source):
            raise InputError.at("", "is the term file itself. Choose another name for the timetable")

    def save(timetable: Timetable) -> None:
        try:
            path.write_text(_WRITERS[path.suffix.lower()](timetable), encoding="utf-8", newline="")
        except OSError as error:
            raise InputError.at(str(path), f"cannot be written: {error.strerror}") from None

    return save
