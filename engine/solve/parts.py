"""Cutting a small problem out of a large one."""

import numpy as np

from ..case.arrays import Flags, Floats, Ints, dot
from .matrix import Matrix

SLACK = 1e-7
PASSES = 4


def part_of(matrix: Matrix, x: Floats, free: Flags) -> tuple[Matrix, Ints]:
    """The problem in the free columns with all others held at x, and the columns that it kept.

    Columns that cannot move and rows that cannot bind are dropped here, several times faster than
    HiGHS's presolve would. x must be feasible.
    """
    columns = np.flatnonzero(free)
    block = matrix.A[:, columns].tocsr()
    rows = np.flatnonzero(np.diff(block.indptr))
    block, activity = block[rows], (matrix.by_row @ x)[rows]
    # Bounds and rows are kept as room to move from x, so rounding in x cannot make the part infeasible.
    down, up = (np.minimum(matrix.lower[columns] - x[columns], 0), np.maximum(matrix.upper[columns] - x[columns], 0))
    below, above = (np.minimum(matrix.row_lower[rows] - activity, 0), np.maximum(matrix.row_upper[rows] - activity, 0))
    for last in [False] * PASSES + [True]:
        moves = up - down > SLACK
        columns, down, up, block = columns[moves], down[moves], up[moves], block[:, np.flatnonzero(moves)]
        entries, factor, column = np.diff(block.indptr), block.data, block.indices
        row = np.repeat(np.arange(len(entries)), entries)
        least = factor * np.where(factor > 0, down[column], up[column])
        most = factor * np.where(factor > 0, up[column], down[column])
        row_least, row_most = np.bincount(row, least, len(entries)), np.bincount(row, most, len(entries))
        binds = (row_most > above + SLACK) | (row_least < below - SLACK)
        if not last:
            low, high = (below - row_most)[row] + most, (above - row_least)[row] + least
            # Implied bounds that neither fix a column nor replace a row would only slow the simplex.
            tight = binds[row] & ((entries[row] == 1) | (high - least < SLACK) | (most - low < SLACK))
            tighten(down, up, column[tight], factor[tight], low[tight], high[tight])
            whole = matrix.integer[columns]
            down[whole], up[whole] = np.ceil(down[whole] - 1e-6), np.floor(up[whole] + 1e-6)
            binds &= entries > 1
        block, below, above = block[np.flatnonzero(binds)], below[binds], above[binds]
    now, value = x[columns], matrix.value[columns]
    held = block @ now
    bounds = (_tidy(bound) for bound in (below + held, above + held, down + now, up + now))
    row_lower, row_upper, lower, upper = bounds
    offset = matrix.objective(x) - dot(value, now)
    return Matrix(value, block.tocsc(), row_lower, row_upper, lower, upper, matrix.integer[columns], offset), columns


def _tidy(bounds: Floats) -> Floats:
    return np.where(abs(bounds) < 1e-9, 0.0, bounds)


def tighten(lower: Floats, upper: Floats, column: Ints, factor: Floats, low: Floats, high: Floats) -> None:
    """Applies low <= factor * x[column] <= high to the bounds, in place."""
    np.maximum.at(lower, column, np.where(factor > 0, low, high) / factor)
    np.minimum.at(upper, column, np.where(factor > 0, high, low) / factor)
