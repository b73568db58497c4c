"""A Pyomo model compiled once into a sparse matrix, which the search then slices for HiGHS."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
import pyomo.core as pyo
from pyomo.core.expr.numeric_expr import LinearExpression, MonomialTermExpression
from scipy import sparse

from ..case.arrays import Flags, Floats, Ints, dot
from .columns import Columns, Objective, Values
from .rows import Rows

Term = tuple[float, Any]
"""A factor, and one member of a variable."""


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

    def with_rows(self, rows: sparse.csr_array) -> "Matrix":
        """With more rows, each at most zero."""
        lower = np.append(self.row_lower, np.full(rows.shape[0], -np.inf))
        upper = np.append(self.row_upper, np.zeros(rows.shape[0]))
        return replace(self, A=sparse.vstack([self.A, rows], format="csc"), row_lower=lower, row_upper=upper)


def variables(model: Any, name: str, size: int, lower: Any = 0, upper: Any = 1, integer: bool = False) -> list[Any]:
    """Adds `Columns` whose members are all needed, for rows that are stated one by one."""
    columns = Columns(size, lower, upper, integer)
    model.add_component(name, columns)
    return columns.members()


def constraints(model: Any, name: str, rows: Iterable[Any]) -> None:
    listed = list(rows)
    model.add_component(name, pyo.Constraint(range(len(listed)), rule=lambda _, row: listed[row]))


def total(terms: Iterable[Term]) -> Any:
    """The sum of coefficient times variable, built several times faster than with operators."""
    return LinearExpression([v if factor == 1 else MonomialTermExpression((factor, v)) for factor, v in terms])


def compile_model(model: Any, objective: Iterable[Term | Values], offset: float = 0.0) -> Matrix:
    """Maximizes the objective. Columns and rows keep the order of declaration.

    Every constraint is `Rows`, or a `total` against a number, so its terms are read off directly: several times
    faster than Pyomo's general compiler, against which a test compares it.
    """
    declared, stated = (list(model.component_objects(kind)) for kind in (pyo.Var, pyo.Constraint))
    columns, width = _spans(declared, (block.size for block in declared)), sum(block.size for block in declared)
    position = {id(v): int(columns[block.local_name][n]) for block in declared for n, v in block.made().items()}
    value = _read_objective(objective, columns, position, width)
    model.objective = Objective([Values(block, value[columns[block.local_name]]) for block in declared])
    blocks = [
        _read_arrays(rows, columns, width) if isinstance(rows, Rows) else _read_sums(rows, position, width)
        for rows in stated
    ]
    factors = sparse.vstack([sparse.csr_array((0, width)), *(block.factors for block in blocks)], format="csr")
    factors.sum_duplicates()
    factors.eliminate_zeros()
    return Matrix(
        value,
        factors.tocsc(),
        np.concatenate([[], *(block.least for block in blocks)]),
        np.concatenate([[], *(block.most for block in blocks)]),
        np.concatenate([[], *(block.least for block in declared)]),
        np.concatenate([[], *(block.most for block in declared)]),
        np.repeat(np.array([block.integer for block in declared], dtype=bool), [block.size for block in declared]),
        offset,
        columns,
        _spans(stated, (len(block.most) for block in blocks)),
    )


def _read_objective(
    objective: Iterable[Term | Values], columns: dict[str, Ints], position: dict[int, int], width: int
) -> Floats:
    value = np.zeros(width)
    for term in objective:
        if isinstance(term, Values):
            value[columns[term.variable.local_name]] += term.value
        else:
            factor, member = term
            value[position[id(member)]] += factor
    return value


class _Block(NamedTuple):
    factors: sparse.csr_array
    least: Floats
    most: Floats


def _read_arrays(rows: Rows, columns: dict[str, Ints], width: int) -> _Block:
    column = np.concatenate([columns[variable.local_name] for variable in rows.variables])
    entries = (rows.factors.data, column[rows.factors.indices], rows.factors.indptr)
    return _Block(sparse.csr_array(entries, shape=(len(rows.most), width)), rows.least, rows.most)


def _read_sums(rows: Any, position: dict[int, int], width: int) -> _Block:
    stated = [row.to_bounded_expression() for row in rows.values()]
    bodies = [body.args for _, body, _ in stated]
    terms = [(1, term) if id(term) in position else term.args for body in bodies for term in body]
    entries = ([factor for factor, _ in terms], [position[id(v)] for _, v in terms], np.cumsum([0, *map(len, bodies)]))
    return _Block(
        sparse.csr_array(entries, shape=(len(stated), width), dtype=float),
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
