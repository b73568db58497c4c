"""Fitting wanted block times into the day: as much of them as the rules allow, moving as little as possible."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np
import pyomo.core as pyo

from ..case.arrays import Flags, Floats, Ints
from ..network.day import Day
from ..network.plan import Plan
from ..rules.capacity import Capacity
from ..solve.matrix import Term, compile_model, constraints, total, variables
from ..solve.rows import stating
from .minutes import Shifts, fit_airports, negated, steps_within

# The objective counts in minutes that departures move.
EXTRA_MINUTE = 5
"""A block minute that no level asks for is a last resort, to land where an airport has room."""
MOST_EXTRA = 10
MENDED_MINUTE = 10_000
"""A protected connection that an earlier plan broke comes before any punctuality."""


class Gap(NamedTuple):
    """`second` leaves at least `least` minutes after `first` arrives, and is `owed` as many or more."""

    first: int
    second: int
    least: int
    owed: int
    what: str


@dataclass(frozen=True, eq=False)
class Room:
    """What the rules leave free. `leaves` and `lands` are each leg's least and most minutes against published."""

    leaves: tuple[Ints, Ints]
    lands: tuple[Ints, Ints]
    longest: Ints
    gaps: list[Gap]
    capacity: Capacity


class PaddingModel:
    """A leg's block time is the one `wanted`, less what it falls `short`, plus `extra`. `start` is a legal plan.

    `worth` is what a minute short costs. A row of `spacing` is (first, second, more): `second` must move at least
    `more` minutes beyond `first`.
    """

    def __init__(self, day: Day, room: Room, wanted: Ints, worth: Floats, spacing: Ints, start: Plan) -> None:
        self._day, self._room, self._wanted, published = day, room, wanted, day.published
        self._added = wanted - published.block
        shortest = np.minimum.reduce([wanted, published.block, start.block])
        for_airports = MOST_EXTRA if len(room.capacity.room) else 0
        longest = np.maximum.reduce([np.minimum(wanted + for_airports, room.longest), published.block, start.block])
        first_landing = np.maximum(room.lands[0], room.leaves[0] + shortest - published.block)
        last_landing = np.minimum(room.lands[1], room.leaves[1] + longest - published.block)
        low, high = np.r_[room.leaves[0], first_landing], np.r_[room.leaves[1], last_landing]
        self._steps, model = steps_within(day, room.capacity, low, high), pyo.ConcreteModel()
        with stating():
            self._shifts = Shifts(model, *room.leaves)
            self._short = variables(model, "short", day.size, 0, wanted - shortest, integer=True)
            self._extra = variables(model, "extra", day.size, 0, longest - wanted, integer=True)
            lacking = variables(model, "lacking", len(room.gaps), 0, [gap.owed - gap.least for gap in room.gaps])
            constraints(model, "gap", self._gap_rows(lacking))
            constraints(model, "landing", self._landing_rows(first_landing, last_landing))
            constraints(model, "spacing", (total(self._shifts.apart(a, b)) >= more for a, b, more in spacing.tolist()))
            fit_airports(model, self._steps, self._movement, np.r_[np.zeros(day.size, dtype=int), self._added])
            costs = [
                *self._shifts.moved(1),
                *zip(worth.tolist(), self._short, strict=True),
                *((EXTRA_MINUTE, minutes) for minutes in self._extra),
                *((MENDED_MINUTE, minutes) for minutes in lacking),
            ]
            self.matrix = compile_model(model, negated(costs))

    def _landing(self, leg: int) -> list[Term]:
        """The minutes that the arrival moves, less those that the wanted block time adds."""
        return [*self._shifts.of(leg), (-1, self._short[leg]), (1, self._extra[leg])]

    def _movement(self, movement: int) -> list[Term]:
        size = self._day.size
        return self._shifts.of(movement) if movement < size else self._landing(movement - size)

    def _gap_rows(self, lacking: list[Any]) -> Iterator[Any]:
        published = self._day.published
        for (first, second, _, owed, _), minutes in zip(self._room.gaps, lacking, strict=True):
            unmoved = published.departure[second] - published.departure[first] - self._wanted[first]
            yield total([*self._shifts.of(second), *negated(self._landing(first)), (1, minutes)]) >= int(owed - unmoved)

    def _landing_rows(self, first: Ints, last: Ints) -> Iterator[Any]:
        for leg, (low, high) in enumerate(
            zip((first - self._added).tolist(), (last - self._added).tolist(), strict=True)
        ):
            yield low, total(self._landing(leg)), high

    def columns_of(self, legs: Flags) -> Flags:
        """What can change if only these legs do."""
        free, columns = np.zeros(len(self.matrix.value), dtype=bool), self.matrix.columns
        for name in ("late", "early", "short", "extra"):
            free[columns[name]] = legs
        free[columns["passed"]] = legs[self._steps.movement % self._day.size]
        free[columns["lacking"]] = True
        return free

    def plan(self, x: Floats) -> Plan:
        late, early, short, extra = (
            x[self.matrix.columns[name]].round().astype(int) for name in ("late", "early", "short", "extra")
        )
        departure = self._day.published.departure + late - early
        return replace(self._day.published, departure=departure, arrival=departure + self._wanted - short + extra)

    def vector(self, plan: Plan) -> Floats:
        x, columns, shift = np.zeros(len(self.matrix.value)), self.matrix.columns, self._day.shift(plan)
        x[columns["late"]], x[columns["early"]] = np.maximum(shift, 0), np.maximum(-shift, 0)
        x[columns["short"]] = np.maximum(self._wanted - plan.block, 0)
        x[columns["extra"]] = np.maximum(plan.block - self._wanted, 0)
        x[columns["lacking"]] = [
            max(gap.owed - plan.departure[gap.second] + plan.arrival[gap.first], 0) for gap in self._room.gaps
        ]
        x[columns["passed"]] = self._steps.passed(np.r_[shift, plan.arrival - self._day.published.arrival])
        return x
