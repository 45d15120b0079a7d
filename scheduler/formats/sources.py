"""A term read from a file of any format, with the timetable files that go with that format."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import partial
from pathlib import PurePath

from scheduler.formats.fet import read_fet, read_locked, write_locked
from scheduler.formats.itc import read_ctt, read_sol, write_sol
from scheduler.formats.term_file import read_term
from scheduler.language import ngettext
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
    imported: Timetable | None = None  # the timetable that a spreadsheet came with

    @property
    def warning(self) -> list[str]:
        """A sentence and then a line for each kind that was not carried over, if any."""
        if not (count := sum(self.not_carried_over.values())):
            return []
        sentence = ngettext(
            "%(count)d constraint of the file was not carried over, so a timetable may break it:",
            "%(count)d constraints of the file were not carried over, so a timetable may break them:",
            count,
        )
        return [sentence % {"count": count}, *(f"{kind}: {n}" for kind, n in self.not_carried_over.items())]


def read_source(name: str, data: bytes) -> Source:
    """The end of the file's name tells its format. Any other than .ctt and .fet is a term file."""
    match PurePath(name).suffix.lower():
        case ".ctt":
            problem = read_ctt(data)
            return Source(problem, {}, OwnTimetables(".sol", partial(read_sol, problem), write_sol))
        case ".fet":
            term = read_fet(data)
            locked = OwnTimetables(".fet", partial(read_locked, term), partial(write_locked, term))
            return Source(term.problem, term.not_carried_over, locked)
        case _:
            return Source(read_term(data))
