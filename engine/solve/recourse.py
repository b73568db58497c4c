"""The best values of the continuous columns (passengers, mostly) once the choices are made."""

from dataclasses import dataclass, replace

import numpy as np

from ..case.arrays import Floats, Ints
from . import highs
from .lp import Lp, Shortlist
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

    def __init__(self, matrix: Matrix, columns: Ints, shortlist: Shortlist | None = None) -> None:
        self._matrix, self._columns = matrix, columns
        block = matrix.A[:, columns].tocsr()
        entries = np.diff(block.indptr)
        self._shared, self._single, self._other = (
            np.flatnonzero(rows) for rows in (entries > 1, entries == 1, entries == 0)
        )
        at = block.indptr[self._single]
        self._bounded, self._factor = block.indices[at], block.data[at]
        self._lp = Matrix(
            matrix.value[columns], block[self._shared].tocsc(),
            matrix.row_lower[self._shared], matrix.row_upper[self._shared],
            matrix.lower[columns], matrix.upper[columns], np.zeros(len(columns), dtype=bool),
        )  # fmt: skip
        self._solver = Lp(self._lp, shortlist)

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
        margin = np.zeros(len(x))
        prices: Floats = np.zeros(0)
        least = to_match.objective - 1e-7 - 1e-13 * abs(to_match.objective) if to_match else -np.inf
        if len(self._columns):
            lower, upper = matrix.lower[self._columns], matrix.upper[self._columns]
            tighten(lower, upper, self._bounded, self._factor, low[self._single], high[self._single])
            if (lower > upper + 1e-6).any():
                return None
            new = replace(
                lp,
                lower=lower,
                upper=np.maximum(lower, upper),
                row_lower=low[self._shared],
                row_upper=high[self._shared],
            )
            # The old prices often show without a solve that x cannot match.
            if to_match and matrix.objective(x) + highs.priced_bound(new, to_match.prices) < least - 1e-4:
                return None
            solution = self._solver.solve(new)
            if solution is None:
                return None
            x[self._columns], prices = solution
            margin[self._columns] = lp.value - lp.A.T @ prices
        return Point(x, matrix.objective(x), margin, prices) if matrix.objective(x) >= least else None
