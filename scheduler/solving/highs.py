"""Solves a program with HiGHS.

PuLP's own link to HiGHS reports "Optimal" after a time-out and has no warm start, so the rows are
handed over here and HiGHS's own status is read.
"""

from math import ceil, floor, inf, isfinite
from time import monotonic
from typing import Any

import highspy
import numpy as np

from scheduler.errors import SolverError
from scheduler.solving.backend import Job
from scheduler.solving.program import Values

_Status = highspy.HighsModelStatus
_NO_SOLUTION = (_Status.kInfeasible, _Status.kUnboundedOrInfeasible)
_CUT_SHORT = (_Status.kTimeLimit, _Status.kInterrupt)
_ROUNDING = 1e-6
_DIVE_SHARE = 0.6


def solve_with_highs(job: Job) -> None:
    deadline = monotonic() + job.seconds
    _dive(job)
    if not job.answer.finished and not job.cancelled.is_set():
        _branch_and_cut(job, deadline - monotonic())


def _dive(job: Job) -> None:
    """Solve the relaxation, then round one variable at a time in the cheaper direction.

    A timetable's relaxation often has the best cost already, in many ways. Rounding then finds the
    proof several times sooner than HiGHS, which first adds cuts that cannot raise the bound.
    """
    highs = _loaded(job, job.seconds * _DIVE_SHARE)
    highs.setOptionValue("solve_relaxation", True)
    lowest, highest = job.matrix.lowest.copy(), job.matrix.highest.copy()

    def relaxed() -> float:
        highs.run()
        return highs.getObjectiveValue() if highs.getModelStatus() == _Status.kOptimal else inf

    def within(column: int, limits: tuple[float, float]) -> float:
        lowest[column], highest[column] = limits
        highs.changeColBounds(column, *limits)
        return relaxed()

    cost = relaxed()
    job.proved(cost)
    while isfinite(cost) and not job.cancelled.is_set():
        solution = np.array(highs.getSolution().col_value)
        fractions = solution - np.floor(solution + _ROUNDING)
        column = int(fractions.argmax())
        if fractions[column] < _ROUNDING:
            job.found(_whole(solution))
            return
        up, down = (ceil(solution[column]), highest[column]), (lowest[column], floor(solution[column]))
        before, cost = cost, within(column, up)
        if cost > before + _ROUNDING:
            lower = within(column, down)
            cost = lower if lower <= cost else within(column, up)


def _branch_and_cut(job: Job, seconds: float) -> None:
    highs = _loaded(job, seconds)
    # The default gap of 0.01% is no proof. A gap below one is, because every cost is whole.
    highs.setOptionValue("mip_rel_gap", 0.0)
    highs.setOptionValue("mip_abs_gap", 0.5)
    if job.best is not None:
        highs.setSolution(
            len(job.best), np.arange(len(job.best), dtype=np.int32), job.best.astype(np.float64)
        )

    def ask(event: Any) -> None:
        job.proved(event.data_out.mip_dual_bound)
        event.interrupt(job.cancelled.is_set())

    highs.cbMipImprovingSolution += lambda event: job.found(_whole(event.data_out.mip_solution))
    highs.cbMipInterrupt += ask
    highs.run()

    status, info = highs.getModelStatus(), highs.getInfo()
    if status in _NO_SOLUTION:
        job.impossible = True
        return
    if status != _Status.kOptimal and status not in _CUT_SHORT:
        raise SolverError(f"HiGHS ended with: {highs.modelStatusToString(status)}")
    if info.primal_solution_status == highspy.SolutionStatus.kSolutionStatusFeasible:
        job.found(_whole(highs.getSolution().col_value))
    job.proved(info.mip_dual_bound)


def _whole(solution: Any) -> Values:
    values: Values = np.rint(solution).astype(np.int64)
    return values


def _loaded(job: Job, seconds: float) -> Any:
    matrix, lp = job.matrix, highspy.HighsLp()
    lp.num_col_, lp.num_row_ = len(matrix.costs), len(matrix.least)
    lp.col_cost_, lp.col_lower_, lp.col_upper_ = (
        matrix.costs.astype(np.float64),
        matrix.lowest,
        matrix.highest,
    )
    lp.row_lower_, lp.row_upper_ = matrix.least, matrix.most
    lp.integrality_ = [highspy.HighsVarType.kInteger] * len(matrix.costs)
    lp.a_matrix_.format_ = highspy.MatrixFormat.kRowwise
    lp.a_matrix_.start_, lp.a_matrix_.index_ = matrix.row_starts, matrix.columns
    lp.a_matrix_.value_ = matrix.coefficients
    highs = highspy.Highs()  # type: ignore[no-untyped-call]
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("time_limit", max(seconds, 0.0))
    highs.setOptionValue("random_seed", job.seed)
    # A callback at each simplex step would wait for the interpreter's lock each time.
    job.on_cancel = lambda: highs.setOptionValue("time_limit", 0.0)
    if job.cancelled.is_set():
        job.on_cancel()
    if highs.passModel(lp) == highspy.HighsStatus.kError:
        raise SolverError("HiGHS refused the model")
    return highs
