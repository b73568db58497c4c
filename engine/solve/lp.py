"""An LP that is solved again and again with other bounds, each time from the last basis."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ..case.arrays import Flags, Floats, Ints
from . import highs
from .matrix import Matrix

DUAL, PRIMAL = 1, 4


class Shortlist(NamedTuple):
    """For an LP of many near-equal columns, on which the simplex stalls: which to start with.

    The others, all with a lower bound of zero, come in as they prove worth it, one of each `group` at a time.
    """

    first: Flags
    group: Ints


class Lp:
    """Not thread-safe."""

    def __init__(self, matrix: Matrix, shortlist: Shortlist | None = None) -> None:
        self._matrix, self._shortlist = matrix, shortlist
        self._loaded = np.flatnonzero(shortlist.first) if shortlist else np.arange(len(matrix.value))
        at = self._loaded
        self._bounds = matrix.lower[at], matrix.upper[at]
        self._sides = matrix.row_lower.copy(), matrix.row_upper.copy()
        part = Matrix(matrix.value[at], matrix.A[:, at], *self._sides, *self._bounds, np.zeros(len(at), dtype=bool))
        self._highs = highs.load(part, simplex_dual_edge_weight_strategy=1)

    def solve(self, bounded: Matrix) -> tuple[Floats, Floats] | None:
        """The optimum and the rows' prices for a matrix that differs only in bounds; None if infeasible."""
        solver, matrix = self._highs, self._matrix
        _update(solver.changeColsBounds, self._bounds, (bounded.lower[self._loaded], bounded.upper[self._loaded]))
        _update(solver.changeRowsBounds, self._sides, (bounded.row_lower, bounded.row_upper))
        method = DUAL
        while True:
            if not self._run(method):
                return None
            prices = highs.prices(solver) if len(self._loaded) else np.zeros(len(matrix.row_lower))
            new = self._worth_adding(prices, bounded.upper)
            if not len(new):
                x = np.zeros(len(matrix.value))
                x[self._loaded] = highs.values(solver)
                return x, prices
            highs.add_columns(solver, matrix.A[:, new], matrix.value[new], bounded.upper[new])
            self._bounds = (
                np.append(self._bounds[0], np.zeros(len(new))),
                np.append(self._bounds[1], bounded.upper[new]),
            )
            self._loaded, method = np.append(self._loaded, new), PRIMAL

    def _run(self, method: int) -> bool:
        solver = self._highs
        highs.set_options(solver, simplex_strategy=method)
        solver.run()
        if solver.getModelStatus() == highs.Status.kUnknown:
            # From an old basis, HiGHS now and then gives up over a last tiny step. It does not from scratch.
            solver.clearSolver()
            solver.run()
        return highs.solved(solver)

    def _worth_adding(self, prices: Floats, upper: Floats) -> Ints:
        if self._shortlist is None:
            return np.zeros(0, dtype=int)
        margin = (self._matrix.value - self._matrix.A.T @ prices) * (upper > 0)
        margin[self._loaded] = 0
        paying = np.flatnonzero(margin > 1e-4)
        paying = paying[np.argsort(-margin[paying], kind="stable")]
        return paying[np.unique(self._shortlist.group[paying], return_index=True)[1]]


def _update(change: Callable[..., object], old: tuple[Floats, Floats], new: tuple[Floats, Floats]) -> None:
    at = np.flatnonzero((old[0] != new[0]) | (old[1] != new[1])).astype(np.int32)
    if len(at):
        change(len(at), at, new[0][at], new[1][at])
        old[0][at], old[1][at] = new[0][at], new[1][at]
