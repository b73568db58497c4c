"""The passenger mix optimum on a fixed plan."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pyomo.core as pyo
from pyomo.common.gc_manager import PauseGC

from ..case.arrays import Floats
from ..models.passengers import PassengerMix, net_fares
from ..network.day import Day
from ..network.itineraries import Itineraries, find_itineraries
from ..network.plan import Plan
from ..solve import highs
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
        self, day: Day, plan: Plan, seats: Floats, trips: Itineraries | None = None, shares: Mapping[str, float] | None = None
    ) -> None:
        """`trips` narrows what is on sale; `shares` are booking limits by segment."""
        trips = find_itineraries(day, plan) if trips is None else trips
        self.trips = trips = trips.where(net_fares(day, trips, plan.block) >= 0)
        if not len(trips):
            return
        # Among equal optima, prefer nonstops, then connections that the published day has too.
        published, hub, onward = day.published, day.destination[trips.first], trips.second >= 0
        gap = published.departure[trips.second] - published.arrival[trips.first]
        new = onward & ((gap < day.min_connect[hub]) | (gap > day.max_connect[hub]))
        value = net_fares(day, trips, plan.block) + TIE_BREAK * (3 - onward.astype(int) - new)
        with PauseGC():
            model = pyo.ConcreteModel()
            mix = PassengerMix(model, day, trips, np.full(day.case.markets.height, seats.sum()), seats)
            mix.fixed_seats(seats)
            mix.booking_limits(seats, shares or {})
            self._matrix = compile_model(model, zip(value.tolist(), mix.carried, strict=True))
        self._shared_markets = np.flatnonzero(np.bincount(trips.market) > 1)
        self._highs = highs.load(self._matrix)

    def carry(self, demand: Floats) -> Traffic:
        if not len(self.trips):
            return Traffic(self.trips, np.zeros(0))
        matrix, rows = self._matrix, self._matrix.rows["market_demand"].astype(np.int32)
        most = np.minimum(matrix.upper, demand[self.trips.market])
        self._highs.changeColsBounds(len(most), np.arange(len(most), dtype=np.int32), matrix.lower, most)
        self._highs.changeRowsBounds(len(rows), rows, matrix.row_lower[rows], demand[self._shared_markets])
        self._highs.run()
        if not highs.solved(self._highs):
            raise RuntimeError("HiGHS did not solve the passenger mix")
        passengers = highs.values(self._highs)
        return Traffic(self.trips.where(passengers > 1e-7), passengers[passengers > 1e-7])
