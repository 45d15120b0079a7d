"""Solves a program with HiGHS.

PuLP's own link to HiGHS reports "Optimal" after a time-out and has no warm start, so the rows are
handed over here and HiGHS's own status is read.
"""

from collections.abc import Callable
from dataclasses import dataclass
from math import ceil, floor, inf, isfinite
from time import monotonic
from typing import Any

import highspy
import numpy as np

from scheduler.errors import SolverError
from scheduler.solving.program import Matrix, Values

_Status = highspy.HighsModelStatus
_NO_SOLUTION = (_Status.kInfeasible, _Status.kUnboundedOrInfeasible)
_CUT_SHORT = (_Status.kTimeLimit, _Status.kInterrupt)
_ROUNDING = 1e-6
_DIVE_SHARE = 0.3


@dataclass(frozen=True)
class Answer:
    values: Values | None = None
    objective: int | None = None
    bound: int | None = None
    finished: bool = False  # the values are proved best, or it is proved that there are none


@dataclass(frozen=True, kw_only=True)
class Request:
    matrix: Matrix
    seconds: float
    seed: int
    on_solution: Callable[[Values], None]
    keep_going: Callable[[int | None], bool]  # is told the bound so far, many times a second
    start: Values | None = None

    def answer(self, values: Values | None, bound: int | None) -> Answer:
        if values is None:
            return Answer(bound=bound)
        self.on_solution(values)
        objective = int(self.matrix.costs.astype(np.int64) @ values)
        return Answer(values, objective, bound, finished=bound is not None and bound >= objective)


def whole_bound(bound: float) -> int | None:
    """Every objective is whole, so a bound rounds up, after allowing for rounding error."""
    return max(0, ceil(bound - min(0.4, 1e-4 + 1e-9 * abs(bound)))) if isfinite(bound) else None


def solve_with_highs(request: Request) -> Answer:
    deadline = monotonic() + request.seconds
    dived = _dive(request)
    if dived.finished or not request.keep_going(dived.bound):
        return dived
    starts = [values for values in (request.start, dived.values) if values is not None]
    start = min(starts, key=lambda values: request.matrix.costs @ values, default=None)
    return _branch_and_cut(request, start, dived.bound, deadline - monotonic())


def _dive(request: Request) -> Answer:
    """Solve the relaxation, then round one variable at a time in the cheaper direction.

    A timetable's relaxation often has the best cost already, in many ways. Rounding then finds the
    proof several times sooner than HiGHS, which first adds cuts that cannot raise the bound.
    """
    highs = _loaded(request, request.seconds * _DIVE_SHARE)
    highs.setOptionValue("solve_relaxation", True)
    highs.cbSimplexInterrupt += lambda event: event.interrupt(not request.keep_going(None))
    lowest, highest = request.matrix.lowest.copy(), request.matrix.highest.copy()

    def relaxed() -> float:
        highs.run()
        return highs.getObjectiveValue() if highs.getModelStatus() == _Status.kOptimal else inf

    def within(column: int, limits: tuple[float, float]) -> float:
        lowest[column], highest[column] = limits
        highs.changeColBounds(column, *limits)
        return relaxed()

    cost = relaxed()
    bound = whole_bound(cost)
    while isfinite(cost):
        solution = np.array(highs.getSolution().col_value)
        fractions = solution - np.floor(solution + _ROUNDING)
        column = int(fractions.argmax())
        if fractions[column] < _ROUNDING:
            return request.answer(_whole(solution), bound)
        if not request.keep_going(bound):
            break
        up, down = (ceil(solution[column]), highest[column]), (lowest[column], floor(solution[column]))
        before, cost = cost, within(column, up)
        if cost > before + _ROUNDING:
            lower = within(column, down)
            cost = lower if lower <= cost else within(column, up)
    return Answer(bound=bound)


def _branch_and_cut(request: Request, start: Values | None, known: int | None, seconds: float) -> Answer:
    highs = _loaded(request, seconds)
    # The default gap of 0.01% is no proof. A gap below one is, because every cost is whole.
    highs.setOptionValue("mip_rel_gap", 0.0)
    highs.setOptionValue("mip_abs_gap", 0.5)
    if start is not None:
        highs.setSolution(len(start), np.arange(len(start), dtype=np.int32), start.astype(np.float64))

    def ask(event: Any) -> None:
        event.interrupt(not request.keep_going(whole_bound(event.data_out.mip_dual_bound)))

    highs.cbMipImprovingSolution += lambda event: request.on_solution(_whole(event.data_out.mip_solution))
    highs.cbMipInterrupt += ask
    highs.run()

    status, info = highs.getModelStatus(), highs.getInfo()
    if status in _NO_SOLUTION:
        return Answer(finished=True)
    if status != _Status.kOptimal and status not in _CUT_SHORT:
        raise SolverError(f"HiGHS ended with: {highs.modelStatusToString(status)}")
    found = info.primal_solution_status == highspy.SolutionStatus.kSolutionStatusFeasible
    bound = whole_bound(max(info.mip_dual_bound, -inf if known is None else known))
    return request.answer(_whole(highs.getSolution().col_value) if found else start, bound)


def _whole(solution: Any) -> Values:
    values: Values = np.rint(solution).astype(np.int64)
    return values


def _loaded(request: Request, seconds: float) -> Any:
    matrix, lp = request.matrix, highspy.HighsLp()
    lp.num_col_, lp.num_row_ = len(matrix.costs), len(matrix.least)
    lp.col_cost_, lp.col_lower_, lp.col_upper_ = matrix.costs, matrix.lowest, matrix.highest
    lp.row_lower_, lp.row_upper_ = matrix.least, matrix.most
    lp.integrality_ = [highspy.HighsVarType.kInteger] * len(matrix.costs)
    lp.a_matrix_.format_ = highspy.MatrixFormat.kRowwise
    lp.a_matrix_.start_, lp.a_matrix_.index_ = matrix.row_starts, matrix.columns
    lp.a_matrix_.value_ = matrix.coefficients
    highs = highspy.Highs()  # type: ignore[no-untyped-call]
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("time_limit", max(seconds, 0.0))
    highs.setOptionValue("random_seed", request.seed % 2**31)
    if highs.passModel(lp) == highspy.HighsStatus.kError:
        raise SolverError("HiGHS refused the model")
    return highs
