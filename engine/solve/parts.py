"""Cutting a small problem out of a large one."""

import numpy as np

from ..case.arrays import Flags, Floats
from .matrix import TOLERANCE, Matrix


def part_of(matrix: Matrix, x: Floats, free: Flags) -> Matrix:
    """The problem in the free columns with all others held at x, without rows that cannot bind."""
    block = matrix.A[:, np.flatnonzero(free)].tocsr()
    touched = np.flatnonzero(np.diff(block.indptr))
    block = block[touched]
    held = (matrix.by_row @ np.where(free, 0, x))[touched]
    # x itself must stay inside, whatever rounding it has gathered.
    now = block @ x[free]
    row_lower, row_upper = matrix.row_lower[touched] - held, matrix.row_upper[touched] - held
    loose = row_lower < row_upper
    row_lower = np.where(loose & (now > row_lower - TOLERANCE), np.minimum(row_lower, now), row_lower)
    row_upper = np.where(loose & (now < row_upper + TOLERANCE), np.maximum(row_upper, now), row_upper)
    lower, upper = matrix.lower[free], matrix.upper[free]
    single = np.diff(block.indptr) == 1
    at = block.indptr[:-1][single]
    tighten(lower, upper, block.indices[at], block.data[at], row_lower[single], row_upper[single])
    positive, negative = block.maximum(0), block.minimum(0)
    can_bind = (positive @ upper + negative @ lower > row_upper + 1e-9) | (
        positive @ lower + negative @ upper < row_lower - 1e-9
    )
    keep = np.flatnonzero(can_bind & ~single)
    offset = matrix.objective(np.where(free, 0, x))
    return Matrix(
        matrix.value[free], block[keep].tocsc(), row_lower[keep], row_upper[keep],
        lower, np.maximum(upper, lower), matrix.integer[free], offset,
    )  # fmt: skip


def tighten(lower: Floats, upper: Floats, column: np.ndarray, factor: Floats, low: Floats, high: Floats) -> None:
    """Turns rows of one entry into bounds, in place."""
    np.maximum.at(lower, column, np.where(factor > 0, low, high) / factor)
    np.minimum.at(upper, column, np.where(factor > 0, high, low) / factor)
