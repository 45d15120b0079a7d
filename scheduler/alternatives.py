"""Several timetables that really differ, and are about equally good."""

from collections.abc import Iterator
from dataclasses import replace
from math import ceil
from time import monotonic

from scheduler.checking import check
from scheduler.problem import Problem
from scheduler.result import Options, Progress, Result, Status
from scheduler.rules.internal import DiffersFrom
from scheduler.solver import solve
from scheduler.timetable import Timetable

# The share of the meetings that is at other times than in each earlier timetable. The first is the aim, and
# the others are tried when that costs too much.
_DIFFERENCES = (0.2, 0.1, 0.05)


def alternatives(
    problem: Problem, options: Options | None = None, *, count: int, slack_percent: float = 5
) -> Iterator[Result]:
    """The best timetable found, and then up to `count - 1` others that cost at most the slack more.

    They share the time limit. Progress goes on showing the first timetable while the others are sought.
    """
    options, began = options or Options(), monotonic()
    first = solve(problem, replace(options, time_limit=options.time_limit * max(0.4, 1 / count)))
    yield first
    if not first.report.valid or not problem.timetabled:
        return

    def tell(_: Progress) -> None:
        if options.on_progress:
            options.on_progress(Progress(seconds=monotonic() - began, best=first.report, bound=first.bound))

    found, shares = [first.timetable], list(_DIFFERENCES)
    slack = slack_of(first.cost, slack_percent)
    while len(found) < count and shares and not (options.should_stop and options.should_stop()):
        if (left := options.time_limit - (monotonic() - began)) < options.time_limit / 20:
            return
        # Weighted and not required, so that the search ends with the most difference that is cheap.
        unlike = [_unlike(timetable, shares[0], slack + 1) for timetable in found]
        further = replace(
            options,
            time_limit=left / (count - len(found)),
            seed=options.seed + len(found),
            start=None,
            on_progress=tell,
        )
        other = solve(replace(problem, rules=(*problem.rules, *unlike)), further)
        report = check(Timetable(problem, other.timetable.meetings))
        repeats = any(too_alike(report.timetable, earlier) for earlier in found)
        if not report.valid or report.cost > first.cost + slack or repeats:
            shares.pop(0)
            continue
        found.append(report.timetable)
        yield Result(
            status=Status.OPTIMAL if report.cost == (first.bound or 0) else Status.FEASIBLE,
            report=report,
            bound=report.cost if report.cost == 0 else first.bound,
            seconds=monotonic() - began,
            fewest_unplaced=True,
        )


def slack_of(cost: int, percent: float) -> int:
    return int(cost * percent / 100)


def too_alike(timetable: Timetable, earlier: Timetable) -> bool:
    return any(_unlike(earlier, _DIFFERENCES[-1], 1).violations(timetable))


def _unlike(timetable: Timetable, share: float, weight: int) -> DiffersFrom:
    count = len(timetable.meetings)
    return DiffersFrom(
        meetings=frozenset(timetable.meetings), most=count - ceil(count * share), weight=weight
    )
