"""What a longer or shorter connection is worth among passengers who choose, when seats have prices."""

import numpy as np

from ..case.arrays import Floats, Ints, sums
from ..network.plan import Plan
from .attraction import per_attraction
from .offers import Offers


class Worth:
    """With seats at fixed prices each market stands alone, and a price on recapture gives its optimum in closed form.

    Every such price gives an upper bound, so the lowest over a few likely prices is taken.
    """

    def __init__(self, offers: Offers, plan: Plan, demand: Floats, margin: Floats, recapture_price: Floats) -> None:
        """`margin` is each trip's fare less its seat prices; `recapture_price` is the LP's, by market."""
        self._offers, self._plan, self._demand = offers, plan, demand
        self.trips = offers.trips
        self._margin, market = margin, offers.trips.market
        self._attraction = offers.tastes.attraction(offers.trips, plan)
        self._offered = sums(market, self._attraction, len(demand))
        best_now, best_ever = np.zeros(len(demand)), np.zeros(len(demand))
        np.maximum.at(best_now, market, margin * (self._attraction > 0))
        np.maximum.at(best_ever, market, margin)
        self._parts = [self._at(price) for price in (recapture_price, best_now, best_ever)]

    def _at(self, price: Floats) -> tuple[Floats, Floats, Floats, Floats]:
        """What each trip earns per first choice and per passenger that it would have alone; and both by market."""
        market, size = self.trips.market, len(self._demand)
        share, attraction = self._offers.tastes.share[market], self._attraction
        per_alone = np.maximum(self._margin - price[market], 0)
        per_first = np.maximum(self._margin, share * price[market]) - per_alone
        alone = attraction * per_attraction(self._demand[market], share, attraction)
        return per_first, per_alone, sums(market, per_first * attraction, size), sums(market, per_alone * alone, size)

    def if_longer(self, among: Ints, minutes: Ints) -> Floats:
        """What each of these trips' market earns if that trip alone gets so much longer. `minutes` may have rows."""
        attraction = self._offers.tastes.attraction(self.trips.where(among), self._plan, minutes)
        market, was = self.trips.market[among], self._attraction[among]
        demand, share, more = self._demand[market], self._offers.tastes.share[market], attraction - was
        drawn = per_attraction(demand, share, self._offered[market] + more)
        more_alone = attraction * per_attraction(demand, share, attraction) - was * per_attraction(demand, share, was)
        bounds = [
            drawn * (by_first[market] + per_first[among] * more) + by_alone[market] + per_alone[among] * more_alone
            for per_first, per_alone, by_first, by_alone in self._parts
        ]
        return np.min(bounds, axis=0)
