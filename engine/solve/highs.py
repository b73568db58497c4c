"""The only module that talks to HiGHS."""

from dataclasses import dataclass
from typing import Any

import highspy
import numpy as np
from scipy import sparse

from ..case.arrays import Floats, dot
from .matrix import Matrix
from .watch import Watch

Status = highspy.HighsModelStatus
EVERY_SCALING = 7
"""With less, the first-order method's prices are still useless after seconds where a fleet has many types."""


@dataclass(frozen=True, eq=False)
class Outcome:
    """`x` is None when nothing was found; `proven` then means that nothing exists."""

    x: Floats | None
    proven: bool
    bound: float = np.inf


class _Guest(highspy.Highs):
    """A solver that can share a Python thread with a caller who uses HiGHS too.

    HiGHS keeps a pool of threads for each Python thread, sized by the first solve, and refuses a solve that asks for
    another size. So the pool is dropped before our solve, and again after it for the caller's next one.
    """

    def run(self) -> highspy.HighsStatus:
        self.resetGlobalScheduler(True)
        try:
            return super().run()
        finally:
            self.resetGlobalScheduler(True)


def load(matrix: Matrix, relaxed: bool = False, **options: Any) -> Any:
    highs = _Guest()
    # One thread each: the search runs several solves side by side.
    set_options(highs, output_flag=False, threads=1, **options)
    rows, columns = matrix.A.shape
    highs.passModel(
        columns, rows, matrix.A.nnz, int(highspy.MatrixFormat.kColwise), int(highspy.ObjSense.kMinimize), 0.0,
        -matrix.value, matrix.lower, matrix.upper, matrix.row_lower, matrix.row_upper,
        matrix.A.indptr.astype(np.int32), matrix.A.indices.astype(np.int32), matrix.A.data.astype(float),
        (matrix.integer & (not relaxed)).astype(np.int32),
    )  # fmt: skip
    return highs


def set_options(highs: Any, **options: Any) -> None:
    for name, value in options.items():
        if highs.setOptionValue(name, value) != highspy.HighsStatus.kOk:
            raise ValueError(f"HiGHS refuses {name}={value}")


def solved(highs: Any) -> bool:
    return highs.getModelStatus() in (Status.kOptimal, Status.kModelEmpty)


def values(highs: Any) -> Floats:
    return np.array(highs.getSolution().col_value)


def prices(highs: Any) -> Floats:
    """What one more unit of each row is worth."""
    return -np.array(highs.getSolution().row_dual)


def solve_mip(matrix: Matrix, watch: Watch, start: Floats | None = None, **options: Any) -> Outcome:
    """Blocks until HiGHS returns; `Watch.run` puts a hard limit around it."""
    if not len(matrix.value):
        return Outcome(np.zeros(0), True, matrix.offset)
    highs = load(matrix, mip_rel_gap=0.0, mip_abs_gap=1e-4, time_limit=watch.left + 1e-3)
    set_options(highs, **options)
    if start is not None:
        solution = highspy.HighsSolution()
        solution.col_value = start.astype(float)
        highs.setSolution(solution)
    if watch.left > 2:
        highs.cbMipInterrupt.subscribe(lambda event: event.interrupt(watch.stop.is_set()))
    highs.run()
    info = highs.getInfo()
    if info.primal_solution_status != int(highspy.SolutionStatus.kSolutionStatusFeasible):
        return Outcome(None, highs.getModelStatus() == Status.kInfeasible)
    x = values(highs)
    x[matrix.integer] = x[matrix.integer].round()
    mixed = matrix.integer.any()
    bound = -info.mip_dual_bound if mixed else -info.objective_function_value if solved(highs) else np.inf
    return Outcome(x, solved(highs), bound + matrix.offset)


def solve_relaxation(matrix: Matrix, watch: Watch) -> Outcome:
    """The LP by interior point, and the bound that its prices prove even if it is cut short."""
    highs = load(matrix, True, solver="ipx", run_crossover="off", presolve="off", time_limit=watch.left + 1e-3)
    set_options(highs, ipm_optimality_tolerance=1e-7)
    highs.cbIpmInterrupt.subscribe(lambda event: event.interrupt(watch.stop.is_set()))
    return _relaxation(highs, matrix)


def estimate_relaxation(matrix: Matrix, watch: Watch) -> Outcome:
    """The LP by a first-order method, which comes close several times sooner. It cannot be stopped before its time."""
    highs = load(matrix, True, solver="hipdlp", presolve="off", time_limit=watch.left + 1e-3)
    set_options(highs, pdlp_scaling_mode=EVERY_SCALING, pdlp_optimality_tolerance=1e-6)
    return _relaxation(highs, matrix)


def _relaxation(highs: Any, matrix: Matrix) -> Outcome:
    highs.run()
    row_prices = prices(highs)
    if len(row_prices) != len(matrix.row_lower) or not np.isfinite(row_prices).all():
        return Outcome(None, False)
    return Outcome(values(highs), solved(highs), priced_bound(matrix, row_prices))


def priced_bound(matrix: Matrix, row_prices: Floats) -> float:
    """The Lagrangian bound: valid for any prices, so it does not rest on the solver's tolerances."""
    side = np.where(row_prices > 0, matrix.row_upper, matrix.row_lower)
    usable = np.isfinite(side)
    margin = matrix.value - matrix.A.T @ (row_prices * usable)
    best = np.where(margin > 0, matrix.upper, matrix.lower)
    return matrix.offset + dot(row_prices[usable], side[usable]) + dot(margin, best)


def add_columns(highs: Any, block: sparse.csc_array, value: Floats, upper: Floats | float = np.inf) -> None:
    size = len(value)
    starts, rows = block.indptr[:-1].astype(np.int32), block.indices.astype(np.int32)
    highs.addCols(size, -value, np.zeros(size), np.full(size, upper), block.nnz, starts, rows, block.data)
