"""`solve`: from a problem to a checked timetable with an honest status."""

from dataclasses import replace

from scheduler.checking import Report, check
from scheduler.diagnosis import Diagnosis
from scheduler.problem import Problem
from scheduler.result import Options, Progress, Result, Status
from scheduler.rules.internal import letting_stay
from scheduler.timetable import Timetable
from scheduler.validation import require_valid


def solve(problem: Problem, options: Options | None = None) -> Result:
    """Raises InputError for a problem with mistakes in it."""
    # The solvers take a third of a second to load, and reading or checking needs none of them.
    from scheduler.explaining.diagnosing import diagnose
    from scheduler.solving.domains import Domains
    from scheduler.solving.model import primitives_of
    from scheduler.solving.portfolio import Portfolio
    from scheduler.solving.tracker import Interrupted, Tracker

    require_valid(problem)
    options = options or Options()
    tracker = Tracker(problem, options)
    if options.start and (report := check(Timetable(problem, options.start.meetings))).valid:
        if (wider := letting_stay(problem, options.start.meetings)) is not problem:
            found = solve(wider, reporting_for(problem, options, bounded=True))
            return replace(found, report=check(Timetable(problem, found.timetable.meetings)))
        tracker.keep_if_best(report, 0)
    fewest_unplaced, diagnosis = False, Diagnosis()
    try:
        primitives = primitives_of(problem, tracker.checkpoint)
        domains = Domains(problem, primitives, tracker.checkpoint)
    except Interrupted:
        pass
    else:
        portfolio = Portfolio(domains, primitives, tracker)
        portfolio.run()
        fewest_unplaced = portfolio.exact.fewest_unplaced
        if tracker.impossible:
            tracker.ends_at = options.time_limit
            diagnosis = diagnose(problem, tracker)
    if tracker.best.valid:
        status = Status.OPTIMAL if tracker.proved else Status.FEASIBLE
    else:
        status = Status.IMPOSSIBLE if tracker.impossible else Status.UNKNOWN
    return Result(
        status=status,
        report=tracker.best,
        bound=tracker.best.cost if tracker.proved else tracker.bound,
        seconds=tracker.seconds,
        fewest_unplaced=tracker.best.valid or fewest_unplaced,
        diagnosis=diagnosis,
    )


def reporting_for(problem: Problem, options: Options, *, bounded: bool = False) -> Options:
    """Progress is told in terms of the caller's problem, without the rules that were added to it."""
    if (tell := options.on_progress) is None:
        return options
    known: list[Report | None] = [None, None]

    def translate(progress: Progress) -> None:
        if progress.best is not known[0]:
            known[:] = (
                progress.best,
                progress.best and check(Timetable(problem, progress.best.timetable.meetings)),
            )
        tell(replace(progress, best=known[1], bound=progress.bound if bounded else None))

    return replace(options, on_progress=translate)
