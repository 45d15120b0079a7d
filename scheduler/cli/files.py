"""The files named on the command line."""

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from scheduler.errors import Fault, InputError
from scheduler.examples import EXAMPLES, load_example
from scheduler.formats import saving
from scheduler.formats.sources import OwnTimetables, Source, read_source
from scheduler.formats.spreadsheets import Findings
from scheduler.formats.text import read_bytes
from scheduler.formats.timetable_file import read_timetable, write_csv, write_json
from scheduler.language import any_of
from scheduler.timetable import Timetable

SOURCE_HELP = f"a term file, a .fet or .ctt file, or one of the examples: {', '.join(EXAMPLES)}"
_WRITERS: dict[str, Callable[[Timetable], str]] = {".csv": write_csv, ".json": write_json}
_NEEDS_SOURCE = {".sol": ".ctt", ".fet": ".fet"}


@contextmanager
def naming(path: object) -> Iterator[None]:
    """Put the file's name in front of every fault."""
    try:
        yield
    except InputError as error:
        raise InputError(Fault(str(path), str(fault)) for fault in error.faults) from None


def open_source(source: str) -> Source:
    if source in EXAMPLES and not os.path.isfile(source):  # noqa: PTH113 - Path raises on long names
        return Source(load_example(source))
    with naming(source):
        if not os.path.exists(source):  # noqa: PTH110
            raise InputError.at("", f"is neither a file nor an example ({any_of(EXAMPLES)})")
        return read_source(source, read_bytes(Path(source)))


def _own_format(path: Path, source: Source) -> OwnTimetables | None:
    suffix = path.suffix.lower()
    if source.timetables and source.timetables.suffix == suffix:
        return source.timetables
    if suffix in _NEEDS_SOURCE:
        cause = f"a {suffix} timetable goes only with a {_NEEDS_SOURCE[suffix]} source. Use .csv or .json"
        raise InputError.at("", cause)
    return None


def open_timetable(path: Path, source: Source, findings: Findings | None = None) -> Timetable:
    with naming(path):
        own = _own_format(path, source)
        content = read_bytes(path)
        return own.read(content) if own else read_timetable(source.problem, content, path.name, findings)


def _save(path: Path, content: bytes) -> None:
    """A full disk leaves an earlier file as it was, wherever a new one may be made beside it."""
    if path.exists() and not (path.is_file() and os.access(path.parent, os.W_OK)):
        path.write_bytes(content)
        return
    with saving.replacing(path, path.stat().st_mode & 0o777 if path.exists() else 0o666) as file:
        file.write(content)


def timetable_saver(path: Path, source: Source, *source_names: str) -> Callable[[Timetable], None]:
    """Refuses a path that cannot work now, and not after a long solve."""
    with naming(path):
        own = _own_format(path, source)
        if (write := own.write if own else _WRITERS.get(path.suffix.lower())) is None:
            suffixes = [*_WRITERS, *([source.timetables.suffix] if source.timetables else [])]
            raise InputError.at("", f"the output file must end in {any_of(suffixes)}")
        try:
            writable = not path.is_dir() and os.access(path if path.exists() else path.parent, os.W_OK)
        except OSError as error:
            raise InputError.at("", f"cannot be written: {error.strerror}") from None
        if not writable:
            raise InputError.at("", "cannot be written: check that its folder exists and is writable")
        if path.exists() and any(Path(name).exists() and path.samefile(name) for name in source_names):
            raise InputError.at("", "is the source file itself. Choose another name for the timetable")

    def save(timetable: Timetable) -> None:
        try:
            _save(path.resolve(), write(timetable).encode())
        except OSError as error:
            raise InputError.at(str(path), f"cannot be written: {error.strerror}") from None

    return save
