"""The model with passengers who choose, at any size: exact in the types, and an estimate in the times.

Attraction is not linear in the times. So each step of the search gets the passenger LP of the plan that it starts
from, and an estimate of what moving each leg would add. Every plan that a step proposes is then priced exactly.
"""

import numpy as np

from ..case.arrays import Flags, Floats
from ..network.day import Day
from ..rules.book import Rules
from ..solve.matrix import Matrix
from ..solve.recourse import Point, Recourse, Step
from ..solve.rows import stating
from .gaps import gaps_held
from .offers import possible_offers
from .passengers import Carried
from .profit import EarningsModel, Extra
from .retiming import NearMisses, retiming_values
from .worth import Worth

LATEST_PRICES = 0.2
"""The weight of the latest LP in the running average of seat prices."""


class ChoosersModel(EarningsModel):
    """`held[n]` can be 1 only if near miss n is long enough. It is zero in a solution; only steps give it a value."""

    def __init__(
        self, day: Day, rules: Rules, demand: Floats, booked: Floats, change_cost: float, extra: Extra | None = None
    ) -> None:
        with stating():
            super().__init__(day, rules, booked, change_cost)
            self.demand, self.offers = demand, possible_offers(day, self.copies, demand)
            self.times_are_fixed = not len(self.later_leg)
            self.near_misses = near = NearMisses(day, self.copies, self.offers.trips)
            gaps_held(self, near.first, near.second, near.more)
            most, limit, _ = self.offers.limits(day.moved(self.copies.earliest), demand)
            carried = Carried(self.model, day, self.offers.both, most, limit, self.offers.uses)
            self.shared_markets = carried.shared
            self.compile_earnings(carried, extra)

    def recourse(self) -> Recourse:
        return _ChoosersRecourse(self)


class _ChoosersRecourse(Recourse):
    def __init__(self, model: ChoosersModel) -> None:
        super().__init__(model.matrix, np.setdiff1d(model.open_columns, model.matrix.columns["held"]))
        self._model, self.linear = model, model.times_are_fixed
        self._usual_prices: Floats | None = None

    def complete(self, x: Floats, to_match: Point | None = None) -> Point | None:
        if len(self._model.chosen(x)) != self._model.day.size:
            return None
        x = x.copy()
        x[self._model.matrix.columns["held"]] = 0
        return super().complete(x, to_match)

    def _bounded(self, x: Floats) -> Matrix:
        model, matrix = self._model, self._model.matrix
        most, limit, _ = model.offers.limits(model.plan(x), model.demand)
        upper, sides = matrix.upper.copy(), matrix.row_upper.copy()
        upper[matrix.columns["carried"]], sides[matrix.rows["market_demand"]] = most, limit[model.shared_markets]
        return matrix.restated(upper=upper, row_upper=sides)

    def _solved(self, prices: Floats) -> None:
        usual = prices if self._usual_prices is None else self._usual_prices
        self._usual_prices = usual + LATEST_PRICES * (prices - usual)

    def step(self, start: Point, free: Flags) -> Step:
        model, columns, copies = self._model, self._model.matrix.columns, self._model.copies
        moving = np.isin(np.arange(model.day.size), model.later_leg[free[columns["later"]]])
        if not moving.any():
            return super().step(start, free)
        plan = model.plan(start.x)
        by_shift, by_near_miss = retiming_values(self._worth(start), model.near_misses, plan, copies.shifts, moving)
        value, x, free = start.matrix.value.copy(), start.x.copy(), free.copy()
        value[columns["fly"]] += by_shift[copies.leg, np.searchsorted(copies.shifts, copies.shift)]
        value[columns["held"]], free[columns["held"]] = by_near_miss, by_near_miss > 0
        x[columns["held"]] = (by_near_miss > 0) & model.near_misses.long_enough(plan)
        return Step(start.matrix.restated(value=value), x, free)

    def _worth(self, start: Point) -> Worth:
        model, matrix, trips = self._model, self._model.matrix, self._model.offers.trips
        # A leg's price jumps as it fills. The average, which also remembers rejected plans, foresees the jump.
        steady = start.prices if self._usual_prices is None else (start.prices + self._usual_prices) / 2
        margin = matrix.value[matrix.columns["carried"]][: len(trips)] - trips.over_legs(steady[matrix.rows["seats"]])
        recapture_price = np.zeros(len(model.demand))
        recapture_price[model.shared_markets] = start.prices[matrix.rows["market_demand"]]
        return Worth(model.offers, model.plan(start.x), model.demand, margin, recapture_price)
