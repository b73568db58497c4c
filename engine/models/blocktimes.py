"""The profit model for given service levels. Each chance constraint is a quantile, so the model is linear."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pyomo.core as pyo

from ..case.arrays import Flags, Floats, Ints
from ..network.day import Day
from ..network.itineraries import Itineraries
from ..solve.columns import Values
from ..solve.matrix import compile_model, constraints, total, variables
from ..solve.rows import stating
from .minutes import Shifts, Steps, fit_airports
from .passengers import PassengerMix, flying_cost, net_fares


@dataclass(frozen=True, eq=False)
class Timing:
    """What some block times and service levels ask of the departures, as limits on shifts.

    A row of `spacing` is (first, second, more): `second` must move at least `more` minutes beyond `first`.
    A connecting trip can be sold while that difference lies from its `least` to its `most`.
    `added` is each block time less the published one.
    """

    added: Ints
    earliest: Ints
    latest: Ints
    spacing: Ints
    steps: Steps
    trips: Itineraries
    least: Ints
    most: Ints

    def sellable(self, shift: Ints) -> Flags:
        apart = shift[self.trips.second] - shift[self.trips.first]
        return (self.trips.second < 0) | ((apart >= self.least) & (apart <= self.most))

    def movements(self, shift: Ints) -> Ints:
        """How far each departure moves, then each arrival."""
        return np.r_[shift, shift + self.added]


class BlocktimeModel:
    """The objective is profit less each leg's `penalty` for every minute that its departure moves."""

    def __init__(self, day: Day, timing: Timing, penalty: Floats, booking_limits: Mapping[str, float]) -> None:
        self.timing, trips, model = timing, timing.trips, pyo.ConcreteModel()
        types, block = day.published.aircraft_type, day.published.block + timing.added
        risky = self._at_risk()
        keys = np.c_[trips.first, trips.second, timing.least, timing.most][risky]
        self.connections, example, which = np.unique(keys, axis=0, return_index=True, return_inverse=True)
        self._example = risky[example]
        with stating():
            self._shifts = shifts = Shifts(model, timing.earliest, timing.latest)
            constraints(model, "spacing", (total(shifts.apart(a, b)) >= more for a, b, more in timing.spacing.tolist()))
            unshifted = timing.movements(np.zeros(day.size, dtype=int))
            fit_airports(model, timing.steps, lambda movement: shifts.of(movement % day.size), unshifted)
            sold = variables(model, "sold", len(self.connections), integer=True)
            constraints(model, "service_level", self._connection_rows(sold))

            seats = day.seats[types].astype(float)
            mix = PassengerMix(model, day, trips, day.case.markets["passengers"].to_numpy(), seats)
            mix.fixed_seats(seats)
            mix.booking_limits(seats, booking_limits)
            rows = (
                total([(1, mix.carried[n]), (-mix.most[n], sold[c])]) <= 0
                for n, c in zip(risky, which.ravel(), strict=True)
            )
            constraints(model, "only_if_sold", rows)

            revenue = Values(mix.carried, net_fares(day, trips, block))
            first_legs = [route[0] for route in day.published.rotations().values()]
            aircraft = day.case.fleet["cost_per_day"].to_numpy()[types[first_legs]]
            costs = flying_cost(day, block, types).sum() + aircraft.sum()
            self.matrix = compile_model(model, [revenue, *shifts.moved(-penalty)], -costs)

    def _at_risk(self) -> Ints:
        """The connecting trips that some shifts would take off sale."""
        timing, first, second = self.timing, self.timing.trips.first, self.timing.trips.second
        too_short = timing.earliest[second] - timing.latest[first] < timing.least
        too_long = timing.latest[second] - timing.earliest[first] > timing.most
        return np.flatnonzero((second >= 0) & (too_short | too_long))

    def _connection_rows(self, sold: list[Any]) -> Iterator[Any]:
        shifts, low, high = self._shifts, self.timing.earliest.tolist(), self.timing.latest.tolist()
        for v, (inbound, outbound, least, most) in zip(sold, self.connections.tolist(), strict=True):
            for first, second, more in ((inbound, outbound, least), (outbound, inbound, -most)):
                worst = low[second] - high[first]
                if worst < more:
                    yield total([*shifts.apart(first, second), (worst - more, v)]) >= worst
                if worst < more and more > 0:
                    # Implied for whole numbers; it makes the LP pay the penalty for what it opens.
                    yield total([(1, shifts.late[second]), (1, shifts.early[first]), (-more, v)]) >= 0

    def shift(self, x: Floats) -> Ints:
        return (x[self.matrix.columns["late"]] - x[self.matrix.columns["early"]]).round().astype(int)

    def vector(self, shift: Ints) -> Floats:
        """The shifts, with every connection on sale that they allow; passengers are zero."""
        x, columns, timing = np.zeros(len(self.matrix.value)), self.matrix.columns, self.timing
        x[columns["late"]], x[columns["early"]] = np.maximum(shift, 0), np.maximum(-shift, 0)
        x[columns["passed"]] = timing.steps.passed(timing.movements(shift))
        x[columns["sold"]] = timing.sellable(shift)[self._example]
        return x
