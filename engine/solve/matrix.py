"""A Pyomo model compiled once into a sparse matrix, which the search then slices for HiGHS."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
import pyomo.core as pyo
from pyomo.core.expr.numeric_expr import LinearExpression, MonomialTermExpression
from pyomo.repn.plugins.standard_form import LinearStandardFormCompiler, StandardFormFormat
from scipy import sparse

from ..case.arrays import Flags, Floats, Ints

TOLERANCE = 1e-5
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
        return float(self.value @ x + self.offset)

    def holds(self, x: Floats) -> bool:
        activity = self.by_row @ x
        rows = (activity >= self.row_lower - TOLERANCE * 10) & (activity <= self.row_upper + TOLERANCE * 10)
        return bool(rows.all() and (x >= self.lower - TOLERANCE).all() and (x <= self.upper + TOLERANCE).all())


def variables(model: Any, name: str, size: int, lower: Any = 0, upper: Any = 1, integer: bool = False) -> list[Any]:
    """Adds `size` variables. Finite bounds let any set of prices prove a bound on the objective."""
    lows, highs = (np.broadcast_to(bound, size).tolist() for bound in (lower, upper))
    component = pyo.Var(range(size), domain=pyo.Integers if integer else pyo.Reals)
    model.add_component(name, component)
    members = list(component.values())
    for member, low, high in zip(members, lows, highs, strict=True):
        member.setlb(low)
        member.setub(high)
    return members


def constraints(model: Any, name: str, rows: Iterable[Any]) -> None:
    listed = list(rows)
    model.add_component(name, pyo.Constraint(range(len(listed)), rule=lambda _, row: listed[row]))


def total(terms: Iterable[Term]) -> Any:
    """The sum of coefficient times variable, built several times faster than with operators."""
    return LinearExpression([v if factor == 1 else MonomialTermExpression((factor, v)) for factor, v in terms])


def compile_model(model: Any, objective: Iterable[Term], offset: float = 0.0) -> Matrix:
    """Maximizes the objective. Columns keep the order of declaration, unused ones included."""
    model.objective = pyo.Objective(expr=total(objective), sense=pyo.maximize)
    members: list[Any] = []
    columns = {}
    for component in model.component_objects(pyo.Var):
        columns[component.local_name] = np.arange(len(component)) + len(members)
        members += component.values()
    form = LinearStandardFormCompiler().write(
        model, format=StandardFormFormat.MIXED_STANDARD_FORM, set_sense=None
    )
    position = {id(member): column for column, member in enumerate(members)}
    used = np.array([position[id(member)] for member in form.columns], dtype=np.int64)
    entries, value = form.A.tocoo(), np.zeros(len(members))
    value[used] = form.c.toarray()[0]
    rhs, sense = np.array(form.rhs, dtype=float), np.array([row.bound_type for row in form.rows], dtype=int)
    owners = np.array([id(row.constraint.parent_component()) for row in form.rows])
    bounds = np.array([(member.lower, member.upper) for member in members], dtype=float).reshape(-1, 2)
    integer = np.zeros(len(members), dtype=bool)
    for span in columns.values():
        integer[span] = len(span) and members[span[0]].is_integer()
    return Matrix(
        value,
        sparse.csc_array((entries.data, (entries.row, used[entries.col])), shape=(len(rhs), len(members))),
        np.where(sense <= 0, rhs, -np.inf),
        np.where(sense >= 0, rhs, np.inf),
        bounds[:, 0].copy(),
        bounds[:, 1].copy(),
        integer,
        offset,
        columns,
        {c.local_name: np.flatnonzero(owners == id(c)) for c in model.component_objects(pyo.Constraint)},
    )
