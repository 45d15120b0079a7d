"""What a reader has to say about a file, and what it has been told."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from typing import NamedTuple

from scheduler.errors import Fault
from scheduler.language import gettext

SKIP = "skip"  # the answer that leaves out a sheet or a row
MOST_CELLS = 12  # shown behind one inference


@dataclass(frozen=True)
class Choices:
    """What a person has decided about a file."""

    answers: Mapping[str, str] = field(default_factory=dict)  # under each question's key
    columns: Mapping[str, str] = field(default_factory=dict)  # meanings, under a column's key or letter


@dataclass(frozen=True)
class Question:
    key: str
    text: str
    options: Mapping[str, str]  # each answer and its label
    assumed: str | None  # what the reading goes by until it is answered
    answer: str | None
    required: bool  # nothing may be imported on the assumption alone

    @property
    def value(self) -> str | None:
        return self.assumed if self.answer is None else self.answer

    @property
    def blocks(self) -> bool:
        return self.required and self.answer is None


class Topic(StrEnum):
    TIME = "time"
    STUDENTS = "students"
    SECTIONS = "sections"
    ROOMS = "rooms"

    @property
    def label(self) -> str:
        return {
            Topic.TIME: gettext("Days and hours"),
            Topic.STUDENTS: gettext("Who attends what"),
            Topic.SECTIONS: gettext("Sections"),
            Topic.ROOMS: gettext("Rooms"),
        }[self]


class Cell(NamedTuple):
    place: str
    text: str


@dataclass(frozen=True)
class Inference:
    """Something that the file shows about the department. It holds unless it is corrected."""

    key: str
    topic: Topic
    sentence: str
    cells: tuple[Cell, ...]  # some of those that show it
    options: Mapping[str, str]  # each answer and its label
    assumed: str
    answer: str | None = None
    more_cells: int = 0

    @property
    def value(self) -> str:
        return self.assumed if self.answer is None else self.answer


class Skipped(NamedTuple):
    place: str
    text: str
    reason: str


@dataclass
class Findings:
    choices: Choices = field(default_factory=Choices)
    errors: list[Fault] = field(default_factory=list)
    warnings: list[Fault] = field(default_factory=list)
    questions: dict[str, Question] = field(default_factory=dict)
    inferences: dict[str, Inference] = field(default_factory=dict)
    left_out: dict[str, Cell] = field(default_factory=dict)  # by an answer, under each row's key
    spellings: dict[str, str] = field(default_factory=dict)  # another spelling, and the name that is kept
    _said: set[Fault] = field(default_factory=set, repr=False)
    _skipped: list[Skipped] = field(default_factory=list)

    @property
    def skipped(self) -> list[Skipped]:
        """By sheet and row."""
        return sorted(self._skipped, key=lambda one: re.sub(r"\d+", lambda n: n[0].zfill(9), one.place))

    def error(self, place: str, cause: str) -> None:
        self._say(self.errors, Fault(place, cause))

    def warn(self, place: str, cause: str) -> None:
        self._say(self.warnings, Fault(place, cause))

    def skip(self, place: str, text: str, reason: str) -> None:
        self._skipped.append(Skipped(place, text, reason))

    def ask(
        self, key: str, text: str, options: Mapping[str, str], assumed: str | None, *, required: bool = False
    ) -> str | None:
        """Returns the answer, or what is assumed without one. A key is asked only once."""
        if key not in self.questions:
            answer = self.choices.answers.get(key)
            answer = answer if answer in options else None
            self.questions[key] = Question(key, text, options, assumed, answer, required or assumed is None)
        return self.questions[key].value

    def infer(
        self,
        key: str,
        topic: Topic,
        sentence: str,
        options: Mapping[str, str],
        assumed: str,
        cells: Iterable[Cell] = (),
    ) -> str:
        """Returns the correction, or what is assumed without one."""
        answer, behind = self.choices.answers.get(key), tuple(dict.fromkeys(cells))
        shown, more = behind[:MOST_CELLS], max(0, len(behind) - MOST_CELLS)
        answer = answer if answer in options else None
        self.inferences[key] = Inference(key, topic, sentence, shown, options, assumed, answer, more)
        return self.inferences[key].value

    def sort_inferences(self) -> None:
        order = list(Topic)
        self.inferences = dict(sorted(self.inferences.items(), key=lambda item: order.index(item[1].topic)))

    def _say(self, faults: list[Fault], fault: Fault) -> None:
        if fault not in self._said:
            self._said.add(fault)
            faults.append(fault)
