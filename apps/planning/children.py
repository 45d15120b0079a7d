"""What the child processes that solve have in common. Nothing here imports Django."""

import gettext
import os
import sys
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any, TextIO

from scheduler import language
from scheduler.formats.timetable_file import timetable_from_rows
from scheduler.moves import Move
from scheduler.problem import Problem
from scheduler.timetable import Meeting


@dataclass(frozen=True)
class Languages:
    """Each language's locale under its code, and the one that the run was asked for in."""

    folder: str
    locales: dict[str, str]
    own: str

    def speak(self, code: str) -> None:
        words = gettext.translation("django", self.folder, [self.locales.get(code, code)], fallback=True)
        language.install(words.gettext, words.ngettext)

    def in_others(self, say: Callable[[], Any]) -> dict[str, Any]:
        said = {}
        for code in self.locales.keys() - {self.own}:
            self.speak(code)
            said[code] = say()
        self.speak(self.own)
        return said


def claim_output() -> TextIO:
    """Standard output, for messages alone. Whatever a library prints goes to standard error."""
    output = os.fdopen(os.dup(sys.stdout.fileno()), "w")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
    return output


def moves_from_rows(problem: Problem, data: Iterable[dict[str, Any]]) -> list[Move]:
    """Each side is a row of a timetable file, or None."""

    def read(row: dict[str, Any] | None) -> Meeting | None:
        return timetable_from_rows(problem, [row]).meetings[0] if row else None

    return [Move(read(move["before"]), read(move["after"])) for move in data]
