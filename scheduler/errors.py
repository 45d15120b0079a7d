"""The two ways in which the engine refuses to answer."""

from collections.abc import Iterable
from dataclasses import dataclass


@dataclass(frozen=True)
class Fault:
    """One mistake in the input: where it is and what is wrong."""

    place: str
    cause: str

    def __str__(self) -> str:
        return f"{self.place}: {self.cause}" if self.place else self.cause


class InputError(ValueError):
    """The input cannot be used. `faults` lists every mistake that was found."""

    def __init__(self, faults: Iterable[Fault]) -> None:
        self.faults = tuple(faults)
        super().__init__(self.faults)

    def __str__(self) -> str:
        return "\n".join(map(str, self.faults))

    @classmethod
    def at(cls, place: str, cause: str) -> "InputError":
        return cls([Fault(place, cause)])


class SolverError(RuntimeError):
    """The solver failed, or the direct checks refused its answer. Never the user's fault."""
