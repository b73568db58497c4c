"""The passenger mix optimum on a fixed plan."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np
import pyomo.core as pyo
from pyomo.common.gc_manager import PauseGC

from ..case.arrays import Floats
from ..models.passengers import PassengerMix, net_fares
from ..models.shortlist import likely_trips
from ..network.day import Day
from ..network.itineraries import Itineraries, find_itineraries
from ..network.plan import Plan
from ..solve.lp import Lp
from ..solve.matrix import compile_model

TIE_BREAK = 1e-5


@dataclass(frozen=True, eq=False)
class Traffic:
    """Passengers on each itinerary that carries any."""

    trips: Itineraries
    passengers: Floats

    def revenue(self, day: Day) -> Floats:
        return self.passengers * day.case.markets["fare"].to_numpy()[self.trips.market]


class Mix:
    """Stated once for a plan and its free seats, then solved for any demand."""

    def __init__(
        self,
        day: Day,
        plan: Plan,
        seats: Floats,
        trips: Itineraries | None = None,
        shares: Mapping[str, float] | None = None,
    ) -> None:
        """`trips` narrows what is on sale; `shares` are booking limits by segment."""
        trips = find_itineraries(day, plan) if trips is None else trips
        self.trips = trips = trips.where(net_fares(day, trips, plan.block) >= 0)
        if not len(trips):
            return
        # Among equal optima, prefer nonstops, then connections that the published day has too.
        value = net_fares(day, trips, plan.block) + TIE_BREAK * (
            1.0 + (trips.second < 0) + trips.connect(day, day.published)
        )
        with PauseGC():
            model = pyo.ConcreteModel()
            mix = PassengerMix(model, day, trips, np.full(day.case.markets.height, seats.sum()), seats)
            mix.fixed_seats(seats)
            mix.booking_limits(seats, shares or {})
            self._matrix = compile_model(model, zip(value.tolist(), mix.carried, strict=True))
        self._shared_markets = np.flatnonzero(np.bincount(trips.market) > 1)
        self._seats = seats
        self._solver: Lp | None = None

    def carry(self, demand: Floats) -> Traffic:
        if not len(self.trips):
            return Traffic(self.trips, np.zeros(0))
        matrix, limits = self._matrix, self._matrix.row_upper.copy()
        limits[matrix.rows["market_demand"]] = demand[self._shared_markets]
        self._solver = self._solver or Lp(matrix, likely_trips(self.trips, matrix.value, demand, self._seats))
        solution = self._solver.solve(
            replace(matrix, row_upper=limits, upper=np.minimum(matrix.upper, demand[self.trips.market]))
        )
        if solution is None:
            raise RuntimeError("HiGHS did not solve the passenger mix")
        passengers = solution[0]
        return Traffic(self.trips.where(passengers > 1e-7), passengers[passengers > 1e-7])
