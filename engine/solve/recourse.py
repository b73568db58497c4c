"""The best values of the continuous columns (passengers, mostly) once the choices are made."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from ..case.arrays import Flags, Floats, Ints
from . import highs
from .lp import Lp, Shortlist
from .matrix import Matrix
from .parts import tighten

TOLERANCE = 1e-6


@dataclass(frozen=True, eq=False)
class Point:
    """A solution of `matrix`, with the `prices` of its rows. `margin` is what a unit of each column would add."""

    x: Floats
    objective: float
    margin: Floats
    prices: Floats
    matrix: Matrix


class Step(NamedTuple):
    """A problem for one step of the search: the `free` columns of `matrix` may move from x."""

    matrix: Matrix
    x: Floats
    free: Flags


class Recourse:
    """Keeps one LP loaded, so that each solve starts from the last basis. Only `step` is thread-safe.

    A subclass whose bounds depend on the choices is not `linear`: its matrix then proves nothing.
    """

    linear = True

    def __init__(self, matrix: Matrix, columns: Ints, shortlist: Shortlist | None = None) -> None:
        self._matrix, self._columns = matrix, columns
        block = matrix.A[:, columns].tocsr()
        entries = np.diff(block.indptr)
        # A row with one of these columns is only a bound on it, and a row with none is only to be checked.
        self._shared, self._single, self._other = (
            np.flatnonzero(rows) for rows in (entries > 1, entries == 1, entries == 0)
        )
        at = block.indptr[self._single]
        self._limited, self._factor = block.indices[at], block.data[at]
        self._lp = Matrix(
            matrix.value[columns], block[self._shared].tocsc(),
            matrix.row_lower[self._shared], matrix.row_upper[self._shared],
            matrix.lower[columns], matrix.upper[columns], np.zeros(len(columns), dtype=bool),
        )  # fmt: skip
        self._solver = Lp(self._lp, shortlist)

    def complete(self, x: Floats, to_match: Point | None = None) -> Point | None:
        """x with the best continuous columns; None if it breaks a row or is worse than `to_match`."""
        matrix, x = self._bounded(x), x.copy()
        x[self._columns] = 0
        if (lp := self._what_is_left(matrix, x)) is None:
            return None
        least = to_match.objective - 1e-7 - 1e-13 * abs(to_match.objective) if to_match else -np.inf
        margin, prices = np.zeros(len(x)), np.zeros(len(matrix.row_upper))
        if len(self._columns):
            # The old prices often show without a solve that x cannot match.
            if to_match and matrix.objective(x) + highs.priced_bound(lp, to_match.prices[self._shared]) < least - 1e-4:
                return None
            if (solution := self._solver.solve(lp)) is None:
                return None
            x[self._columns], prices[self._shared] = solution
            margin[self._columns] = lp.value - lp.A.T @ prices[self._shared]
            self._solved(prices)
        objective = matrix.objective(x)
        return Point(x, objective, margin, prices, matrix) if objective >= least else None

    def step(self, start: Point, free: Flags) -> Step:
        return Step(start.matrix, start.x, free)

    def _bounded(self, x: Floats) -> Matrix:
        """The matrix with the bounds that hold for these choices."""
        return self._matrix

    def _solved(self, prices: Floats) -> None:
        """Hears the prices of every LP that is solved."""

    def _what_is_left(self, matrix: Matrix, choices: Floats) -> Matrix | None:
        """The LP in the continuous columns; None if the choices alone break a row or a bound."""
        outside = (choices < matrix.lower - TOLERANCE) | (choices > matrix.upper + TOLERANCE)
        outside[self._columns] = False
        held = matrix.by_row @ choices
        low, high = matrix.row_lower - held, matrix.row_upper - held
        if outside.any() or (low[self._other] > TOLERANCE).any() or (high[self._other] < -TOLERANCE).any():
            return None
        lower, upper = matrix.lower[self._columns], matrix.upper[self._columns]
        tighten(lower, upper, self._limited, self._factor, low[self._single], high[self._single])
        if (lower > upper + TOLERANCE).any():
            return None
        upper = np.maximum(lower, upper)
        return replace(self._lp, lower=lower, upper=upper, row_lower=low[self._shared], row_upper=high[self._shared])
