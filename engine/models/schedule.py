"""The blocks that every question shares, and the way between a plan and a solution vector."""

from collections.abc import Iterable
from functools import cached_property
from typing import Any

import numpy as np
import pyomo.core as pyo
from scipy.sparse.linalg import splu

from ..case.arrays import Flags, Floats, Ints
from ..network.day import Day
from ..network.plan import Plan
from ..rules.book import Rules
from ..rules.copies import Copies, flight_copies
from ..solve.columns import Values
from ..solve.matrix import Matrix, Term, compile_model
from .aircraft import aircraft_flow, arcs_of
from .choices import Choices
from .limits import airport_limits, protected_connections, retimed_limit


class ScheduleModel:
    """A model whose solutions are exactly the legal plans. Add an objective, then compile."""

    matrix: Matrix

    def __init__(self, day: Day, rules: Rules, copies: Copies | None = None) -> None:
        """`copies` are some of those that the rules allow, in place of all."""
        self.day, self.rules, self.copies = day, rules, copies or flight_copies(day, rules)
        self.arcs = arcs_of(day, self.copies)
        self.model: Any = pyo.ConcreteModel()
        self.choices = Choices(self.model, self.copies)
        self.later_leg, self.later_shift = self.choices.later_leg, self.choices.later_shift
        self.idle_savings = aircraft_flow(self.model, day, self.choices, self.arcs)
        airport_limits(self.model, day, rules, self.choices)
        protected_connections(self.model, day, rules.connections, self.choices)
        retimed_limit(self.model, rules, self.choices)

    def compile(self, objective: Iterable[Term | Values], offset: float = 0.0) -> Matrix:
        self.matrix = compile_model(self.model, objective, offset)
        del self.model, self.choices, self.idle_savings
        return self.matrix

    def per_copy(self, values: Floats) -> Values:
        return Values(self.choices.fly, values)

    def changes_from(self, plan: Plan) -> Ints:
        """For each copy: 1 for another time than the plan's, and 1 for another type."""
        copies = self.copies
        retimed = copies.shift != self.day.shift(plan)[copies.leg]
        return retimed.astype(int) + (copies.aircraft_type != plan.aircraft_type[copies.leg])

    @cached_property
    def open_columns(self) -> Ints:
        """The columns that the choices limit but do not define."""
        spans = [span for name, span in self.matrix.columns.items() if name not in ("fly", "later", "waiting")]
        return np.concatenate(spans)

    @cached_property
    def _definitions(self) -> tuple[Ints, Any, Floats, Any]:
        matrix = self.matrix
        columns = np.concatenate([matrix.columns["later"], matrix.columns["waiting"]])
        rows = np.concatenate([matrix.rows["later_is"], matrix.rows["aircraft_balance"]])
        block = matrix.by_row[rows]
        return columns, block, matrix.row_upper[rows], splu(block[:, columns].tocsc())

    def vector(self, plan: Plan) -> Floats:
        """The plan's choices and all that they define; the open columns are zero."""
        columns, block, rhs, factors = self._definitions
        x = np.zeros(len(self.matrix.value))
        x[self.matrix.columns["fly"]] = self.changes_from(plan) == 0
        x[columns] = factors.solve(rhs - block @ x).round()
        return x

    @cached_property
    def _nodes(self) -> tuple[Ints, Ints]:
        """For each copy, the two nodes that it joins; for each node, its station."""
        arcs = self.arcs
        station = np.repeat(np.arange(len(arcs.nights)), [len(night.nodes) for night in arcs.nights])
        return np.column_stack([arcs.leaves, arcs.reaches]), station

    def waiting_touched(self, fly: Flags) -> Flags:
        """The ground arcs whose flow can change with these copies: between their nodes, station by station."""
        ends, station = self._nodes
        nodes, each = ends[fly].ravel(), np.arange(len(station))
        first, last = np.full(len(station), len(station)), np.full(len(station), -1)
        np.minimum.at(first, station[nodes], nodes)
        np.maximum.at(last, station[nodes], nodes)
        return (each >= first[station]) & (each < last[station])

    def chosen(self, x: Floats) -> Ints:
        """Each leg's copy."""
        return np.flatnonzero(x[self.matrix.columns["fly"]] > 0.5)

    def plan(self, x: Floats) -> Plan:
        """Times and types; the tails are still to be assigned."""
        chosen = self.chosen(x)
        return self.day.moved(self.copies.shift[chosen], self.copies.aircraft_type[chosen])
