"""Solves a program with CP-SAT, which proves bounds where the relaxation says little."""

from math import isfinite

import numpy as np
from ortools.sat.python import cp_model

from scheduler.errors import SolverError
from scheduler.solving.backend import Job


class _Listener(cp_model.CpSolverSolutionCallback):
    def __init__(self, job: Job) -> None:
        super().__init__()
        self._job = job

    def on_solution_callback(self) -> None:
        self._job.found(np.array(list(self.response_proto.solution), np.int64))


def solve_with_cpsat(job: Job, *, workers: int, for_bound: bool) -> None:
    """With `for_bound` it works upwards through unsatisfiable cores, and finds few timetables on the way."""
    model, solver = _loaded(job), cp_model.CpSolver()
    settings = solver.parameters
    settings.max_time_in_seconds, settings.random_seed = max(job.seconds, 0.0), job.seed
    settings.num_workers, settings.catch_sigint_signal = workers, False
    if for_bound and workers == 1:
        settings.optimize_with_core, settings.linearization_level = True, 0

    def on_bound(bound: float) -> None:
        job.proved(bound)
        if job.cancelled.is_set():
            solver.stop_search()

    solver.best_bound_callback, job.on_cancel = on_bound, solver.stop_search
    if job.cancelled.is_set():
        return
    status = solver.solve(model, _Listener(job))
    if status == cp_model.MODEL_INVALID:
        raise SolverError(f"CP-SAT refused the model: {solver.solution_info()}")
    job.impossible = status == cp_model.INFEASIBLE
    if status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        job.found(np.array(list(solver.response_proto.solution), np.int64))
        job.proved(solver.best_objective_bound)


def _loaded(job: Job) -> cp_model.CpModel:
    matrix, model = job.matrix, cp_model.CpModel()
    proto = model.proto
    for limits in zip(matrix.lowest.astype(int).tolist(), matrix.highest.astype(int).tolist(), strict=True):
        proto.variables.add().domain.extend(limits)
    starts, columns = matrix.row_starts.tolist(), matrix.columns.tolist()
    coefficients = matrix.coefficients.astype(np.int64).tolist()
    for row, (least, most) in enumerate(zip(matrix.least.tolist(), matrix.most.tolist(), strict=True)):
        linear = proto.constraints.add().linear
        linear.vars.extend(columns[starts[row] : starts[row + 1]])
        linear.coeffs.extend(coefficients[starts[row] : starts[row + 1]])
        linear.domain.extend([int(least) if isfinite(least) else cp_model.INT_MIN, int(most)])
    charged = np.flatnonzero(matrix.costs)
    proto.objective.vars.extend(charged.tolist())
    proto.objective.coeffs.extend(matrix.costs[charged].tolist())
    if job.best is not None:
        proto.solution_hint.vars.extend(range(len(job.best)))
        proto.solution_hint.values.extend(job.best.tolist())
    return model
