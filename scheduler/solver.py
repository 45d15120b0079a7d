"""`solve`: from a problem to a checked timetable with an honest status."""

from scheduler.problem import Problem
from scheduler.result import Options, Result, Status
from scheduler.validation import require_valid


def solve(problem: Problem, options: Options | None = None) -> Result:
    """Raises InputError for a problem with mistakes in it."""
    # The solvers take a third of a second to load, and reading or checking needs none of them.
    from scheduler.solving.domains import Domains
    from scheduler.solving.exact import Exact
    from scheduler.solving.explanation import explain
    from scheduler.solving.model import primitives_of
    from scheduler.solving.tracker import Tracker

    require_valid(problem)
    tracker = Tracker(problem, options or Options())
    primitives = primitives_of(problem)
    domains = Domains(problem, primitives)
    exact = Exact(domains, primitives, tracker)
    exact.solve_whole()
    fewest_unplaced = tracker.best.valid or (tracker.running() and exact.solve_partly())
    if tracker.best.valid:
        status = Status.OPTIMAL if tracker.proved else Status.FEASIBLE
    else:
        status = Status.IMPOSSIBLE if tracker.impossible else Status.UNKNOWN
    return Result(
        status=status,
        report=tracker.best,
        bound=tracker.best.cost if tracker.proved else tracker.bound,
        seconds=tracker.seconds,
        fewest_unplaced=fewest_unplaced,
        explanation=explain(domains, tracker.best) if tracker.impossible else (),
    )
