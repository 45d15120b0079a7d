"""What a reader has to say about a file, and what it has been told."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from scheduler.errors import Fault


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

    def _say(self, faults: list[Fault], fault: Fault) -> None:
        if fault not in self._said:
            self._said.add(fault)
            faults.append(fault)
