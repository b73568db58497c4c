"""What is on offer to passengers who choose, and how many may take each offer."""

from typing import NamedTuple

import numpy as np

from ..case.arrays import Floats, sums
from ..network.day import Day
from ..network.itineraries import Itineraries, find_itineraries
from ..network.plan import Plan
from ..rules.copies import Copies
from .attraction import FADE, per_attraction, tastes_of


class Limits(NamedTuple):
    """The `most` passengers on each offer; and by market, their `limit` and how many `wanted` one of the trips."""

    most: Floats
    limit: Floats
    wanted: Floats


class Offers:
    """Each of `trips` is on offer twice in `both`: first to its own passengers, then to those recaptured from others.

    That the recaptured are at most `share` of those turned away is, in each market,
    share * own + recaptured <= share * first choices: `uses` has the factors on the left.
    """

    def __init__(self, day: Day, trips: Itineraries) -> None:
        self.tastes, self.trips = tastes_of(day), trips
        self.both = trips.where(np.tile(np.arange(len(trips)), 2))
        self.uses = np.append(self.tastes.share[trips.market], np.ones(len(trips)))

    def limits(self, plan: Plan, demand: Floats) -> Limits:
        market, share = self.trips.market, self.tastes.share
        attraction = self.tastes.attraction(self.trips, plan)
        first_choice = attraction * per_attraction(demand, share, sums(market, attraction, len(demand)))[market]
        alone = attraction * per_attraction(demand[market], share[market], attraction)
        wanted = sums(market, first_choice, len(demand))
        return Limits(np.append(first_choice, np.maximum(alone - first_choice, 0)), share * wanted, wanted)


def possible_offers(day: Day, copies: Copies, demand: Floats) -> Offers:
    """All that any choice of the copies puts on offer in a market with demand."""
    trips = find_itineraries(day, day.published, copies.earliest, copies.latest, longer=FADE)
    return Offers(day, trips.where(demand[trips.market] > 0))
