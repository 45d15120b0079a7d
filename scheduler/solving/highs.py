"""Solves a program with HiGHS.

PuLP's own link to HiGHS reports "Optimal" after a time-out and has no warm start, so the rows are
handed over here and HiGHS's own status is read.
"""

from collections.abc import Callable
from dataclasses import dataclass
from math import ceil, isfinite
from typing import Any

import highspy
import numpy as np

from scheduler.errors import SolverError
from scheduler.solving.program import Program, Values

_Status = highspy.HighsModelStatus
_NO_SOLUTION = (_Status.kInfeasible, _Status.kUnboundedOrInfeasible)
_CUT_SHORT = (_Status.kTimeLimit, _Status.kInterrupt)


@dataclass(frozen=True)
class Answer:
    values: Values | None
    objective: int | None
    bound: int | None
    finished: bool  # the values are proved best, or it is proved that there are none


def whole_bound(bound: float) -> int | None:
    """Every objective is whole, so a bound rounds up, after allowing for rounding error."""
    return max(0, ceil(bound - 1e-4 - 1e-9 * abs(bound))) if isfinite(bound) else None


def solve_with_highs(
    program: Program,
    *,
    seconds: float,
    seed: int,
    on_solution: Callable[[Values], None],
    keep_going: Callable[[int | None], bool],
    start: Values | None = None,
) -> Answer:
    """`keep_going` is told the bound so far, many times a second."""
    costs = program.costs()
    highs = _loaded(program, costs)
    highs.setOptionValue("time_limit", max(seconds, 0.0))
    highs.setOptionValue("random_seed", seed % 2**31)
    # The default gap of 0.01% is no proof. A gap below one is, because every cost is whole.
    highs.setOptionValue("mip_rel_gap", 0.0)
    highs.setOptionValue("mip_abs_gap", 0.5)
    if start is not None:
        highs.setSolution(len(start), np.arange(len(start), dtype=np.int32), start.astype(np.float64))

    def ask(event: Any) -> None:
        event.interrupt(not keep_going(whole_bound(event.data_out.mip_dual_bound)))

    highs.cbMipImprovingSolution += lambda event: on_solution(_whole(event.data_out.mip_solution))
    highs.cbMipInterrupt += ask
    highs.run()

    status, info = highs.getModelStatus(), highs.getInfo()
    if status in _NO_SOLUTION:
        return Answer(None, None, None, finished=True)
    if status != _Status.kOptimal and status not in _CUT_SHORT:
        raise SolverError(f"HiGHS ended with: {highs.modelStatusToString(status)}")
    if info.primal_solution_status != highspy.SolutionStatus.kSolutionStatusFeasible:
        return Answer(None, None, whole_bound(info.mip_dual_bound), finished=False)
    values = _whole(highs.getSolution().col_value)
    on_solution(values)
    objective = int(costs.astype(np.int64) @ values)
    bound = whole_bound(info.mip_dual_bound)
    return Answer(values, objective, bound, finished=bound is not None and bound >= objective)


def _whole(solution: Any) -> Values:
    values: Values = np.rint(solution).astype(np.int64)
    return values


def _loaded(program: Program, costs: Any) -> Any:
    matrix, lp = program.matrix(), highspy.HighsLp()
    lp.num_col_, lp.num_row_ = len(costs), len(matrix.least)
    lp.col_cost_, lp.col_lower_, lp.col_upper_ = costs, matrix.lowest, matrix.highest
    lp.row_lower_, lp.row_upper_ = matrix.least, matrix.most
    lp.integrality_ = [highspy.HighsVarType.kInteger] * len(costs)
    lp.a_matrix_.format_ = highspy.MatrixFormat.kRowwise
    lp.a_matrix_.start_, lp.a_matrix_.index_ = matrix.row_starts, matrix.columns
    lp.a_matrix_.value_ = matrix.coefficients
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    if highs.passModel(lp) == highspy.HighsStatus.kError:
        raise SolverError("HiGHS refused the model")
    return highs
