"""A Pyomo model compiled once into a sparse matrix, which the search then slices for HiGHS."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
import pyomo.core as pyo
from pyomo.core.expr.numeric_expr import LinearExpression, MonomialTermExpression
from scipy import sparse

from ..case.arrays import Flags, Floats, Ints, dot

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

    Every row is a `total` against a number, so its terms are read off directly: three times faster
    than Pyomo's general compiler, against which a test compares it.
    """
    model.objective = pyo.Objective(expr=total(objective), sense=pyo.maximize)
    members, columns = _listed(model, pyo.Var)
    listed, rows = _listed(model, pyo.Constraint)
    position = {id(member): column for column, member in enumerate(members)}
    stated = [row.to_bounded_expression() for row in listed]
    sums = [body.args for _, body, _ in stated] + [model.objective.expr.args]
    terms = [(1, term) if id(term) in position else term.args for row in sums for term in row]
    entries = ([factor for factor, _ in terms], [position[id(v)] for _, v in terms], np.cumsum([0, *map(len, sums)]))
    stacked = sparse.csr_array(entries, shape=(len(sums), len(members)), dtype=float)
    stacked.sum_duplicates()
    stacked.eliminate_zeros()
    sides = np.array([(low, high) for low, _, high in stated], dtype=float).reshape(-1, 2)
    bounds = np.array([member.bounds for member in members], dtype=float).reshape(-1, 2)
    integer = np.zeros(len(members), dtype=bool)
    for span in columns.values():
        integer[span] = len(span) and members[span[0]].is_integer()
    return Matrix(
        stacked[[-1]].toarray()[0],
        stacked[:-1].tocsc(),
        np.where(np.isnan(sides[:, 0]), -np.inf, sides[:, 0]),
        np.where(np.isnan(sides[:, 1]), np.inf, sides[:, 1]),
        bounds[:, 0].copy(),
        bounds[:, 1].copy(),
        integer,
        offset,
        columns,
        rows,
    )


def _listed(model: Any, kind: Any) -> tuple[list[Any], dict[str, Ints]]:
    members: list[Any] = []
    spans: dict[str, Ints] = {}
    for component in model.component_objects(kind):
        spans[component.local_name] = np.arange(len(component)) + len(members)
        members += component.values()
    return members, spans
