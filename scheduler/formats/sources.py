"""A term read from a file of any format, with the timetable files that go with that format."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import partial
from pathlib import PurePath

from scheduler.formats.itc import read_ctt, read_sol, write_sol
from scheduler.formats.term_file import read_term
from scheduler.problem import Problem
from scheduler.timetable import Timetable


@dataclass(frozen=True)
class OwnTimetables:
    """Another program's timetable files, which make sense only beside its own input."""

    suffix: str
    read: Callable[[bytes], Timetable]
    write: Callable[[Timetable], str]


@dataclass(frozen=True)
class Source:
    problem: Problem
    not_carried_over: Mapping[str, int] = field(default_factory=dict)  # counts by the file's own kinds
    timetables: OwnTimetables | None = None


def read_source(name: str, data: bytes) -> Source:
    """The end of the file's name tells its format. Any other than .ctt and .fet is a term file."""
    match PurePath(name).suffix.lower():
        case ".ctt":
            problem = read_ctt(data)
            return Source(problem, {}, OwnTimetables(".sol", partial(read_sol, problem), write_sol))
        case _:
            return Source(read_term(data))
