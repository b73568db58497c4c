"""Pyomo constraints stated many at a time, from arrays."""

import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any, NamedTuple

import numpy as np
from pyomo.common.gc_manager import PauseGC
from pyomo.core.base.matrix_constraint import MatrixConstraint
from scipy import sparse

from ..case.arrays import Floats, Ints

_ONE_AT_A_TIME = threading.RLock()


@contextmanager
def stating() -> Iterator[None]:
    """For the time that a model is stated: no garbage is collected, which Pyomo can arrange for one thread only."""
    with _ONE_AT_A_TIME, PauseGC():
        yield


class Terms(NamedTuple):
    """For each n, row `row[n]` has the term `factor[n]` times `variable[index[n]]`. One factor may stand for all."""

    row: Ints
    factor: Floats | Ints | float
    variable: Any
    index: Ints


class Rows(MatrixConstraint):
    """Rows that add up to at most `limit`, or exactly to it. They build no expressions, which is most of Pyomo's time.

    `factors` has a column for each member of each of `variables`, in that order.
    """

    def __init__(self, terms: Sequence[Terms], limit: Floats | Ints, exactly: bool = False) -> None:
        self.variables = [part.variable for part in terms]
        blocks = [_block(part, len(limit)) for part in terms]
        self.factors = sparse.hstack(blocks, format="csr")
        self.most = np.asarray(limit, dtype=float)
        self.least = self.most if exactly else np.full(len(limit), -np.inf)
        members = [member for variable in self.variables for member in variable.values()]
        super().__init__(self.factors.data, self.factors.indices, self.factors.indptr, self.least, self.most, members)

    def construct(self, data: Any = None) -> None:
        with stating():
            super().construct(data)


def _block(terms: Terms, rows: int) -> sparse.csr_array:
    factors = np.broadcast_to(terms.factor, len(terms.row))
    return sparse.csr_array((factors, (terms.row, terms.index)), shape=(rows, len(terms.variable)), dtype=float)
