"""The LP that gives out a plan's free seats, under either passenger model."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np
import pyomo.core as pyo

from ..case.arrays import Floats
from ..models.passengers import Carried, net_fares
from ..network.day import Day
from ..network.itineraries import Itineraries
from ..network.plan import Plan
from ..solve.columns import Values
from ..solve.lp import Lp, Shortlist
from ..solve.matrix import compile_model

TIE_BREAK = 1e-5
"""Too little to outweigh a cent of fare, and enough for the solver to see."""
NOBODY = 1e-7
"""Fewer passengers than this are the solver's rounding."""


@dataclass(frozen=True, eq=False)
class Traffic:
    """Passengers on each itinerary that carries any. `wanted` is, by market, how many would fly if there were seats."""

    trips: Itineraries
    passengers: Floats
    wanted: Floats

    @classmethod
    def of(cls, trips: Itineraries, passengers: Floats, wanted: Floats) -> "Traffic":
        return cls(trips.where(passengers > NOBODY), passengers[passengers > NOBODY], wanted)

    def revenue(self, day: Day) -> Floats:
        return self.passengers * day.case.markets["fare"].to_numpy()[self.trips.market]


class Seating:
    """Stated once for some itineraries, then solved for any limits, each time from the last basis. Not thread-safe."""

    def __init__(
        self,
        day: Day,
        plan: Plan,
        seats: Floats,
        trips: Itineraries,
        uses: Floats | None = None,
        shares: Mapping[str, float] | None = None,
    ) -> None:
        """`uses` is as in `Carried`; `shares` are booking limits by segment."""
        # Among equal optima, prefer nonstops, then connections that the published day has too.
        liking = 1.0 + (trips.second < 0) + trips.connect(day, day.published)
        self.value = net_fares(day, trips, plan.block) + TIE_BREAK * liking
        model = pyo.ConcreteModel()
        block = Carried(model, day, trips, np.zeros(len(trips)), np.zeros(day.case.markets.height), uses)
        block.fixed_seats(seats)
        block.booking_limits(seats, shares or {})
        self._matrix = compile_model(model, [Values(block.carried, self.value)])
        self._shared = block.shared
        self._solver: Lp | None = None
        self.seat_prices: Floats = np.zeros(day.size)

    @property
    def loaded(self) -> bool:
        return self._solver is not None

    def fill(self, most: Floats, limit: Floats, seats: Floats, shortlist: Shortlist | None = None) -> Floats:
        """The best passengers for each itinerary, given the `most` of each and each market's `limit`.

        `shortlist` speeds up the first solve.
        """
        if not len(most):
            return np.zeros(0)
        rows, sides = self._matrix.rows, self._matrix.row_upper.copy()
        sides[rows["market_demand"]], sides[rows["seats"]] = limit[self._shared], seats
        bounded = replace(self._matrix, row_upper=sides, upper=most)
        self._solver = self._solver or Lp(bounded, shortlist)
        solution = self._solver.solve(bounded)
        if solution is None:
            raise RuntimeError("HiGHS did not solve the seating of passengers")
        passengers, prices = solution
        self.seat_prices = prices[rows["seats"]]
        return passengers
