"""What `solve` takes besides the problem, and what it gives back."""

from collections.abc import Callable
from dataclasses import dataclass, field
from enum import StrEnum

from scheduler.checking import Report
from scheduler.diagnosis import Diagnosis
from scheduler.language import all_of, gettext
from scheduler.records import Section
from scheduler.timetable import Timetable
from scheduler.verdict.caveats import proof_scope


class Status(StrEnum):
    OPTIMAL = "optimal"  # complete, and proved best
    FEASIBLE = "feasible"  # complete, not proved best
    IMPOSSIBLE = "impossible"  # proved that no complete timetable exists
    UNKNOWN = "unknown"  # time ran out before a complete timetable or a proof


@dataclass(frozen=True, kw_only=True)
class Progress:
    seconds: float
    best: Report | None  # the best checked timetable so far, which may be partial
    bound: int | None


@dataclass(frozen=True, kw_only=True)
class Options:
    time_limit: float = 60
    seed: int = 0
    # A timetable of the same problem to go on from. It is passed over unless it is complete and valid.
    start: Timetable | None = None
    # Called at each better timetable, and otherwise about once a second.
    on_progress: Callable[[Progress], None] | None = None
    # Asked several times a second. Stopping keeps the best timetable so far.
    should_stop: Callable[[], bool] | None = None


@dataclass(frozen=True, kw_only=True)
class Result:
    status: Status
    report: Report
    bound: int | None  # no complete timetable costs less
    seconds: float
    fewest_unplaced: bool = False  # proved that no timetable leaves fewer sections unplaced
    diagnosis: Diagnosis = field(default_factory=Diagnosis)  # when impossible: why, and what would help

    @property
    def timetable(self) -> Timetable:
        return self.report.timetable

    @property
    def explanation(self) -> tuple[str, ...]:
        """When impossible: the diagnosis in sentences, and then what the partial timetable lacks."""
        if self.status is not Status.IMPOSSIBLE:
            return ()
        sentences = self.diagnosis.sentences or [
            gettext("The required rules cannot all hold with every section placed.")
        ]
        sentences += filter(None, [proof_scope(self.timetable.problem)])
        if self.unplaced:
            names = all_of(section.label for section in self.unplaced)
            sentences.append(gettext("Left unplaced: %(sections)s.") % {"sections": names})
        return (*sentences, *(violation.sentence for violation in self.report.broken))

    @property
    def cost(self) -> int:
        return self.report.cost

    @property
    def unplaced(self) -> tuple[Section, ...]:
        return self.report.unplaced
