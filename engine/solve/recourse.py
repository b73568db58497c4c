"""The best values of the continuous columns (passengers, mostly) once the choices are made."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from ..case.arrays import Floats, Ints
from . import highs
from .matrix import Matrix
from .parts import tighten


@dataclass(frozen=True, eq=False)
class Point:
    """A solution. `margin` is what a unit of each column would add at the solution's prices."""

    x: Floats
    objective: float
    margin: Floats
    prices: Floats


class Recourse:
    """Keeps one LP loaded, so that each solve starts from the last basis. Not thread-safe."""

    def __init__(self, matrix: Matrix, columns: Ints) -> None:
        self._matrix, self._columns = matrix, columns
        block = matrix.A[:, columns].tocsr()
        entries = np.diff(block.indptr)
        self._shared, self._single, self._other = (np.flatnonzero(rows) for rows in (entries > 1, entries == 1, entries == 0))
        at = block.indptr[self._single]
        self._bounded, self._factor = block.indices[at], block.data[at]
        self._lp = Matrix(
            matrix.value[columns], block[self._shared].tocsc(),
            matrix.row_lower[self._shared], matrix.row_upper[self._shared],
            matrix.lower[columns], matrix.upper[columns], np.zeros(len(columns), dtype=bool),
        )  # fmt: skip
        self._highs = highs.load(self._lp, simplex_dual_edge_weight_strategy=1)

    def complete(self, x: Floats, to_match: Point | None = None) -> Point | None:
        """x with the best continuous columns; None if it breaks a row or is worse than `to_match`."""
        matrix, lp = self._matrix, self._lp
        x = x.copy()
        x[self._columns] = matrix.lower[self._columns]
        if (x < matrix.lower - 1e-6).any() or (x > matrix.upper + 1e-6).any():
            return None
        x[self._columns] = 0
        held = matrix.by_row @ x
        low, high = matrix.row_lower - held, matrix.row_upper - held
        if (low[self._other] > 1e-6).any() or (high[self._other] < -1e-6).any():
            return None
        margin, prices = np.zeros(len(x)), np.zeros(0)
        least = to_match.objective - 1e-7 - 1e-13 * abs(to_match.objective) if to_match else -np.inf
        if len(self._columns):
            lower, upper = matrix.lower[self._columns], matrix.upper[self._columns]
            tighten(lower, upper, self._bounded, self._factor, low[self._single], high[self._single])
            if (lower > upper + 1e-6).any():
                return None
            new = replace(lp, lower=lower, upper=np.maximum(lower, upper), row_lower=low[self._shared], row_upper=high[self._shared])
            # The old prices often show without a solve that x cannot match.
            if to_match and matrix.objective(x) + highs.priced_bound(new, to_match.prices) < least - 1e-4:
                return None
            self._update(self._highs.changeColsBounds, (lp.lower, lp.upper), (new.lower, new.upper))
            self._update(self._highs.changeRowsBounds, (lp.row_lower, lp.row_upper), (new.row_lower, new.row_upper))
            self._highs.run()
            if not highs.solved(self._highs):
                return None
            solution = self._highs.getSolution()
            x[self._columns] = solution.col_value
            margin[self._columns] = np.negative(solution.col_dual)
            prices = np.negative(solution.row_dual)
        return Point(x, matrix.objective(x), margin, prices) if matrix.objective(x) >= least else None

    @staticmethod
    def _update(change: Callable[..., object], old: tuple[Floats, Floats], new: tuple[Floats, Floats]) -> None:
        at = np.flatnonzero((old[0] != new[0]) | (old[1] != new[1])).astype(np.int32)
        if len(at):
            change(len(at), at, new[0][at], new[1][at])
            old[0][at], old[1][at] = new[0][at], new[1][at]
