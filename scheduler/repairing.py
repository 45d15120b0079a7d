"""`repair`: from a timetable that no longer holds to one that does, by the fewest moves."""

from collections.abc import Callable, Collection
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from scheduler.checking import Report, check
from scheduler.diagnosis import Diagnosis
from scheduler.errors import Fault, InputError
from scheduler.language import gettext
from scheduler.moves import Move, moves_between
from scheduler.problem import Problem
from scheduler.result import Options, Result, Status
from scheduler.rules.internal import Pin, StaysNear, letting_stay
from scheduler.solver import reporting_for, solve
from scheduler.timetable import Meeting, Timetable
from scheduler.validation import require_valid

if TYPE_CHECKING:
    from scheduler.solving.mending import Mending


@dataclass(frozen=True, kw_only=True)
class Repair(Result):
    """A repair proves nothing about cost, so it has no bound and is never optimal.

    Impossible means: with these pins. As after a solve, the timetable is then the best partial one.
    """

    succeeded: bool  # the timetable keeps every pin, and places every section that was asked for
    moves: tuple[Move, ...]
    fewest_moves: bool  # proved that no timetable as complete as this one moves fewer meetings


def repair(base: Timetable, options: Options | None = None, *, pins: Collection[Meeting] = ()) -> Repair:
    """The fewest meetings change their time, room or lecturer. Then the fewest change their time, and
    then the cost is the least that a short search finds.

    A pin need not be in `base`. With no room or no lecturers, it leaves those free.
    """
    return _repair(base, options, pins, keep_unplaced=False)


def repair_placed(base: Timetable, options: Options | None, pins: Collection[Meeting]) -> Repair:
    """The sections with no meeting and no pin stay out. Impossible means: without them."""
    return _repair(base, options, pins, keep_unplaced=True)


def _repair(
    base: Timetable, options: Options | None, pins: Collection[Meeting], *, keep_unplaced: bool
) -> Repair:
    problem = base.problem
    rules = [Pin(meeting=_tidied(pin, problem)) for pin in dict.fromkeys(pins)]
    pinned = {pin.section for pin in pins}
    left_out = {section.key for section in base.unplaced if keep_unplaced} - pinned

    def search(mending: "Mending") -> None:
        earlier = mending.earlier
        report = check(_with_pins(earlier, rules))
        troubled = {one.section for violation in report.breaches for one in violation.meetings}
        troubled.update(pin.meeting.section for pin in rules if any(pin.violations(earlier)))
        troubled.update(section.key for section in earlier.unplaced)
        mending.mend(troubled - left_out, left_out)
        if not (mending.tracker.rank or mending.impossible or keep_unplaced):
            _search_nearby(mending)
        if mending.impossible and not keep_unplaced:
            mending.salvage()

    return _mended(base, rules, options, search, spared=len(left_out), explain=not keep_unplaced)


def _search_nearby(mending: "Mending") -> None:
    """For what the program is too large or too slow for. It proves nothing about the number of moves."""
    earlier, tracker = mending.earlier, mending.tracker
    tracker.checkpoint()
    required = (rule for rule in earlier.problem.active_rules if rule.required)
    near = StaysNear(meetings=frozenset(earlier.meetings), weight=1)

    last: Report | None = None

    def keep(report: Report | None) -> None:
        nonlocal last
        if report and report.valid and report is not last:
            last = report
            tracker.keep_found(Timetable(earlier.problem, report.timetable.meetings), earlier)

    options = replace(
        tracker.options,
        time_limit=tracker.seconds_left,
        start=None,
        on_progress=lambda progress: keep(progress.best),
        should_stop=lambda: not tracker.running(),
    )
    found = solve(replace(earlier.problem, rules=(*required, near)), options)
    keep(found.report)
    mending.impossible = found.status is Status.IMPOSSIBLE


def place_unplaced(base: Timetable, options: Options | None = None) -> Repair:
    """Moves nothing. Impossible means: without a move. Raises InputError if `base` breaks a required rule."""
    if breaches := check(base).breaches:
        advice = Fault("", gettext("This timetable breaks a required rule, so some meetings have to move."))
        raise InputError([advice, *(Fault("", violation.sentence) for violation in breaches)])

    def search(mending: "Mending") -> None:
        try:
            mending.fill()
        finally:
            mending.impossible = mending.least_incompleteness > 0

    return _mended(base, [], options, search)


def _mended(
    base: Timetable,
    pins: list[Pin],
    options: Options | None,
    search: Callable[["Mending"], None],
    *,
    spared: int = 0,
    explain: bool = False,
) -> Repair:
    # The solvers take a third of a second to load.
    from scheduler.explaining.diagnosing import diagnose
    from scheduler.solving.mending import Mending, Rank, RankTracker
    from scheduler.solving.model import primitives_of
    from scheduler.solving.tracker import Interrupted
    from scheduler.solving.trimming import trimmed

    problem = base.problem
    require_valid(problem)
    pinned = letting_stay(replace(problem, rules=(*problem.rules, *pins)), base.meetings)
    earlier = Timetable(
        pinned,
        tuple(_tidied(meeting, problem) for meeting in base.meetings if base.section_of(meeting).needs_time),
    )
    tracker, mending = RankTracker(pinned, reporting_for(problem, options or Options())), None
    report = check(earlier)
    if sound := len(report.unplaced) == spared and not report.breaches:
        tracker.best, tracker.rank = report, Rank(spared, 0, 0, report.cost)
    else:
        with suppress(Interrupted):
            mending = Mending(earlier, primitives_of(pinned, tracker.checkpoint), tracker)
            search(mending)
    impossible, diagnosis = bool(mending and mending.impossible), Diagnosis()
    if impossible and explain:
        diagnosis = diagnose(problem, tracker, pins)
    found = tracker.best if tracker.rank else trimmed(earlier, seconds=1) or tracker.best
    report = check(Timetable(problem, found.timetable.meetings))
    unproved = Status.FEASIBLE if report.valid else Status.UNKNOWN
    return Repair(
        status=Status.IMPOSSIBLE if impossible else unproved,
        report=report,
        bound=None,
        seconds=tracker.seconds,
        fewest_unplaced=report.valid
        or bool(mending and not spared and 0 < len(report.unplaced) == mending.least_incompleteness),
        diagnosis=diagnosis,
        succeeded=tracker.rank is not None and len(report.unplaced) == spared and not report.breaches,
        moves=moves_between(earlier, report.timetable),
        fewest_moves=sound or bool(mending and mending.fewest),
    )


def _tidied(meeting: Meeting, problem: Problem) -> Meeting:
    """What the term settles is no move: a section's own lecturers, and that it needs no room."""
    section = problem.section_keyed[meeting.section]
    team = set(meeting.lecturers).intersection(section.pool).union(section.lecturers)
    return replace(
        meeting.within(problem.week),
        lecturers=tuple(sorted(team)),
        room=meeting.room if problem.takes_room(section) else None,
    )


def _with_pins(timetable: Timetable, pins: list[Pin]) -> Timetable:
    """Each pin that is not kept is added as a meeting, to show what stands in its way."""
    added = []
    for pin in pins:
        section = timetable.section_of(pin.meeting)
        if not any(pin.kept_by(meeting, timetable.problem) for meeting in timetable.meetings_of(section)):
            added.append(pin.meeting)
    return Timetable(timetable.problem, (*timetable.meetings, *added))
