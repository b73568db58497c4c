"""Pyomo constraints stated many at a time, from arrays."""

import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
import pyomo.core as pyo
from pyomo.common.gc_manager import PauseGC
from pyomo.core.base.constraint import IndexedConstraint
from scipy import sparse

from ..case.arrays import Floats, Ints

_ONE_AT_A_TIME = threading.RLock()


@contextmanager
def stating() -> Iterator[None]:
    """For the time that a model is stated: no garbage is collected, which Pyomo can arrange for one thread only."""
    with _ONE_AT_A_TIME, PauseGC():
        yield


class Terms(NamedTuple):
    """For each n, row `row[n]` has the term `factor[n]` times `variable[member[n]]`. One factor may stand for all."""

    row: Ints
    factor: Floats | Ints | float
    variable: Any
    member: Ints

    @classmethod
    def of(cls, factors: sparse.csr_array, variable: Any) -> "Terms":
        """`factors` has a column for each member of the variable."""
        entries = factors.tocoo()
        return cls(entries.row, entries.data, variable, entries.col)


class Rows(IndexedConstraint):
    """Rows that add up to at most `limit`, or exactly to it.

    Building expressions is most of Pyomo's time, and our compiler reads `factors` instead: it has a column for each
    member of each of `variables`, in that order. The expressions are built when one of Pyomo's writers asks.
    """

    def __init__(self, terms: Sequence[Terms], limit: Floats | Ints, exactly: bool = False) -> None:
        super().__init__(pyo.RangeSet(0, len(limit) - 1), rule=lambda _, row: self._expression(row))
        self.variables = [part.variable for part in terms]
        self.factors = sparse.hstack([_block(part, len(limit)) for part in terms], format="csr")
        self.most = np.asarray(limit, dtype=float)
        self.least = self.most if exactly else np.full(len(limit), -np.inf)

    def construct(self, data: Any = None) -> None:
        """Put off until `values` is called."""

    def values(self, *arguments: Any, **options: Any) -> Any:
        super().construct()
        return super().values(*arguments, **options)

    @cached_property
    def _members(self) -> list[Any]:
        return [member for variable in self.variables for member in variable.members()]

    def _expression(self, row: int) -> Any:
        span = slice(self.factors.indptr[row], self.factors.indptr[row + 1])
        terms = zip(self.factors.data[span].tolist(), self.factors.indices[span].tolist(), strict=True)
        body, limit = sum(factor * self._members[column] for factor, column in terms), float(self.most[row])
        if isinstance(body, int):
            return self.Skip
        return body == limit if self.least[row] == limit else body <= limit


def _block(terms: Terms, rows: int) -> sparse.csr_array:
    factors = np.broadcast_to(terms.factor, len(terms.row))
    return sparse.csr_array((factors, (terms.row, terms.member)), shape=(rows, terms.variable.size), dtype=float)
