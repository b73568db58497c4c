"""The profit model for given service levels. Each chance constraint is a quantile, so the model is linear."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pyomo.core as pyo
from pyomo.common.gc_manager import PauseGC

from ..case.arrays import Flags, Floats, Ints
from ..network.day import Day
from ..network.itineraries import Itineraries
from ..solve.matrix import Term, compile_model, constraints, total, variables
from .passengers import PassengerMix, flying_cost, net_fares


@dataclass(frozen=True, eq=False)
class Timing:
    """What some service levels ask of the departures, as limits on shifts.

    A turn is (first, second, more): `second` must move at least `more` minutes beyond `first`.
    A connecting trip can be sold while that difference lies from its `least` to its `most`.
    """

    block: Ints
    earliest: Ints
    latest: Ints
    turns: Ints
    trips: Itineraries
    least: Ints
    most: Ints

    def sellable(self, shift: Ints) -> Flags:
        apart = shift[self.trips.second] - shift[self.trips.first]
        return (self.trips.second < 0) | ((apart >= self.least) & (apart <= self.most))


class BlocktimeModel:
    """The objective is profit less the deviation penalty. A leg's shift is `late` minus `early`."""

    def __init__(self, day: Day, timing: Timing, penalty: float, booking_limits: Mapping[str, float]) -> None:
        self.timing, trips, low, high = timing, timing.trips, timing.earliest, timing.latest
        types, model = day.published.aircraft_type, pyo.ConcreteModel()
        with PauseGC():
            self._late = variables(model, "late", day.size, np.maximum(low, 0), np.maximum(high, 0), integer=True)
            self._early = variables(model, "early", day.size, np.maximum(-high, 0), np.maximum(-low, 0), integer=True)
            constraints(
                model, "turn", (total(self._apart(a, b)) >= more for a, b, more in timing.turns.tolist() if a != b)
            )

            first, second = trips.first, trips.second
            at_risk = (second >= 0) & (
                (low[second] - high[first] < timing.least) | (high[second] - low[first] > timing.most)
            )
            risky = np.flatnonzero(at_risk)
            keys = np.c_[first, second, timing.least, timing.most][risky]
            self.connections, example, which = np.unique(keys, axis=0, return_index=True, return_inverse=True)
            self._example = risky[example]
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
            revenue = zip(net_fares(day, trips, timing.block).tolist(), mix.carried, strict=True)
            deviation = ((-penalty, v) for v in self._late + self._early)
            aircraft = day.case.fleet["cost_per_day"].to_numpy()[
                [types[r[0]] for r in day.published.rotations().values()]
            ]
            self.matrix = compile_model(
                model, [*revenue, *deviation], -flying_cost(day, timing.block, types).sum() - aircraft.sum()
            )

    def _apart(self, first: int, second: int) -> list[Term]:
        return [(1, self._late[second]), (-1, self._early[second]), (-1, self._late[first]), (1, self._early[first])]

    def _connection_rows(self, sold: list[Any]) -> Iterator[Any]:
        low, high = self.timing.earliest.tolist(), self.timing.latest.tolist()
        for v, (inbound, outbound, least, most) in zip(sold, self.connections.tolist(), strict=True):
            for first, second, more in ((inbound, outbound, least), (outbound, inbound, -most)):
                worst = low[second] - high[first]
                if worst < more:
                    yield total([*self._apart(first, second), (worst - more, v)]) >= worst
                if worst < more and more > 0:
                    # Implied for whole numbers; it makes the LP pay the penalty for what it opens.
                    yield total([(1, self._late[second]), (1, self._early[first]), (-more, v)]) >= 0

    def shift(self, x: Floats) -> Ints:
        return (x[self.matrix.columns["late"]] - x[self.matrix.columns["early"]]).round().astype(int)

    def vector(self, shift: Ints) -> Floats:
        """The shifts, with every connection on sale that they allow; passengers are zero."""
        x, columns = np.zeros(len(self.matrix.value)), self.matrix.columns
        x[columns["late"]], x[columns["early"]] = np.maximum(shift, 0), np.maximum(-shift, 0)
        x[columns["sold"]] = self.timing.sellable(shift)[self._example]
        return x
