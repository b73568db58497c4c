"""A Pyomo model compiled once into a sparse matrix, which the search then slices for HiGHS."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
import pyomo.core as pyo
from pyomo.core.expr.numeric_expr import LinearExpression, MonomialTermExpression
from scipy import sparse

from ..case.arrays import Flags, Floats, Ints, dot, sums
from .rows import Rows

Term = tuple[float, Any]


@dataclass(frozen=True, eq=False)
class Matrix:
    """Maximize value @ x + offset with row_lower <= A @ x <= row_upper and lower <= x <= upper."""

    value: Floats
    A: sparse.csc_array
    row_lower: Floats
    row_upper: Floats
    lower: Floats
    upper: Floats
    integer: Flags
    offset: float = 0.0
    columns: dict[str, Ints] = field(default_factory=dict)
    rows: dict[str, Ints] = field(default_factory=dict)

    @cached_property
    def by_row(self) -> sparse.csr_array:
        return self.A.tocsr()

    def objective(self, x: Floats) -> float:
        return dot(self.value, x) + self.offset

    def restated(self, **changes: Any) -> "Matrix":
        """The same rows, already indexed, with other values or bounds."""
        other = replace(self, **changes)
        vars(other)["by_row"] = self.by_row
        return other


def variables(model: Any, name: str, size: int, lower: Any = 0, upper: Any = 1, integer: bool = False) -> list[Any]:
    """Adds `size` variables. Finite bounds let any set of prices prove a bound on the objective."""
    lows, highs = (np.broadcast_to(bound, size).tolist() for bound in (lower, upper))
    domain = pyo.Integers if integer else pyo.Reals
    component = pyo.Var(range(size), domain=domain, bounds=(lows[0], highs[0]) if size else None)
    model.add_component(name, component)
    members = list(component.values())
    for member, low, high in zip(members, lows, highs, strict=True):
        if low != lows[0]:
            member.setlb(low)
        if high != highs[0]:
            member.setub(high)
    return members


def constraints(model: Any, name: str, rows: Iterable[Any]) -> None:
    listed = list(rows)
    model.add_component(name, pyo.Constraint(range(len(listed)), rule=lambda _, row: listed[row]))


def total(terms: Iterable[Term]) -> Any:
    """The sum of coefficient times variable, built several times faster than with operators."""
    return LinearExpression([v if factor == 1 else MonomialTermExpression((factor, v)) for factor, v in terms])


def compile_model(model: Any, objective: Iterable[Term], offset: float = 0.0) -> Matrix:
    """Maximizes the objective. Columns and rows keep the order of declaration.

    Every constraint is `Rows`, or a `total` against a number, so its terms are read off directly: several times
    faster than Pyomo's general compiler, against which a test compares it.
    """
    terms = list(objective)
    model.objective = pyo.Objective(expr=total(terms), sense=pyo.maximize)
    declared, stated = (list(model.component_objects(kind)) for kind in (pyo.Var, pyo.Constraint))
    members = [member for component in declared for member in component.values()]
    columns, position = (
        _spans(declared, map(len, declared)),
        {id(member): column for column, member in enumerate(members)},
    )
    blocks = [
        _read_arrays(rows, columns, len(members)) if isinstance(rows, Rows) else _read_sums(rows, position)
        for rows in stated
    ]
    factors = sparse.vstack([sparse.csr_array((0, len(members))), *(block.factors for block in blocks)], format="csr")
    factors.sum_duplicates()
    factors.eliminate_zeros()
    bounds = np.array([member.bounds for member in members], dtype=float).reshape(-1, 2)
    integer = np.zeros(len(members), dtype=bool)
    for span in columns.values():
        integer[span] = len(span) and members[span[0]].is_integer()
    valued = np.array([position[id(v)] for _, v in terms], dtype=int)
    return Matrix(
        sums(valued, [factor for factor, _ in terms], len(members)),
        factors.tocsc(),
        np.concatenate([[], *(block.least for block in blocks)]),
        np.concatenate([[], *(block.most for block in blocks)]),
        bounds[:, 0].copy(),
        bounds[:, 1].copy(),
        integer,
        offset,
        columns,
        _spans(stated, (len(block.most) for block in blocks)),
    )


class _Block(NamedTuple):
    factors: sparse.csr_array
    least: Floats
    most: Floats


def _read_arrays(rows: Rows, columns: dict[str, Ints], width: int) -> _Block:
    column = np.concatenate([columns[variable.local_name] for variable in rows.variables])
    entries = (rows.factors.data, column[rows.factors.indices], rows.factors.indptr)
    return _Block(sparse.csr_array(entries, shape=(len(rows.most), width)), rows.least, rows.most)


def _read_sums(rows: Any, position: dict[int, int]) -> _Block:
    stated = [row.to_bounded_expression() for row in rows.values()]
    bodies = [body.args for _, body, _ in stated]
    terms = [(1, term) if id(term) in position else term.args for body in bodies for term in body]
    entries = ([factor for factor, _ in terms], [position[id(v)] for _, v in terms], np.cumsum([0, *map(len, bodies)]))
    return _Block(
        sparse.csr_array(entries, shape=(len(stated), len(position)), dtype=float),
        np.array([-np.inf if low is None else low for low, _, _ in stated], dtype=float),
        np.array([np.inf if high is None else high for _, _, high in stated], dtype=float),
    )


def _spans(components: list[Any], sizes: Iterable[int]) -> dict[str, Ints]:
    """The positions of each component's members, one component after another."""
    spans, start = dict[str, Ints](), 0
    for component, size in zip(components, sizes, strict=True):
        spans[component.local_name] = np.arange(start, start + size)
        start += size
    return spans
