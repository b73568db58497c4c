"""Pyomo variables, and their objective, stated many at a time from arrays."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import pyomo.core as pyo
from pyomo.core.base.objective import IndexedObjective
from pyomo.core.base.var import IndexedVar

from ..case.arrays import Floats


class Columns(IndexedVar):
    """`size` variables. Finite bounds let any set of prices prove a bound on the objective.

    Pyomo makes an object for a member only when it is asked for: our compiler reads `least` and `most` instead.
    """

    def __init__(self, size: int, lower: Any = 0, upper: Any = 1, integer: bool = False) -> None:
        self.size, self.integer = size, integer
        self.least, self.most = (np.broadcast_to(bound, size).astype(float) for bound in (lower, upper))
        super().__init__(
            pyo.RangeSet(0, size - 1),
            domain=pyo.Integers if integer else pyo.Reals,
            bounds=lambda _, member: (float(self.least[member]), float(self.most[member])),
            dense=False,
        )

    def members(self) -> list[Any]:
        return [self[member] for member in range(self.size)]

    def made(self) -> dict[int, Any]:
        """The members that have been asked for."""
        return self._data

    def keys(self, *arguments: Any, **options: Any) -> Any:
        """Pyomo's writers number a variable's members when they first meet one, so all must be there by then."""
        self.members()
        return super().keys(*arguments, **options)


class Values(NamedTuple):
    """Terms of the objective: `value[n]` times member n of `variable`."""

    variable: Columns
    value: Floats


class Objective(IndexedObjective):
    """Maximizes the `values` of all its parts. The expression is built when one of Pyomo's writers asks."""

    def __init__(self, parts: Sequence[Values]) -> None:
        super().__init__([0], rule=lambda *_: _expression(parts), sense=pyo.maximize)

    def construct(self, data: Any = None) -> None:
        """Put off until `values` is called."""

    def values(self, *arguments: Any, **options: Any) -> Any:
        super().construct()
        return super().values(*arguments, **options)


def _expression(parts: Sequence[Values]) -> Any:
    return sum(float(value[n]) * variable[n] for variable, value in parts for n in np.flatnonzero(value).tolist())
