"""Names for the NumPy arrays used throughout."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.integer[Any]]
Floats = NDArray[np.floating[Any]]
Flags = NDArray[np.bool_]


def sums(groups: Ints, weights: Any, size: int = 0) -> Floats:
    """The total weight of each group."""
    return np.bincount(groups, weights, size).astype(float)


def spans(starts: Ints, stops: Ints) -> tuple[Ints, Ints]:
    """Every position of every range(start, stop), and the range it belongs to: (range, position)."""
    sizes = np.maximum(stops - starts, 0)
    owner = np.repeat(np.arange(len(sizes)), sizes)
    return owner, np.arange(sizes.sum()) - np.repeat(np.cumsum(sizes) - sizes - starts, sizes)


def dot(a: Floats, b: Floats) -> float:
    """For long vectors. With `@`, BLAS would wake a thread that then spins on a core that a solver needs."""
    return float(np.einsum("i,i", a, b))
