"""A first guess at the itineraries that will carry passengers, for networks too large to solve whole."""

import numpy as np

from ..case.arrays import Floats
from ..network.itineraries import Itineraries
from ..solve.lp import Shortlist

LARGE = 25_000
ROUNDS = 80


def likely_trips(trips: Itineraries, fares: Floats, demand: Floats, seats: Floats) -> Shortlist | None:
    """Passengers spread over their market's itineraries by price, and full legs raise theirs, until they fit.

    The LP still finds the exact optimum; the guess only decides how fast.
    """
    if len(trips) <= LARGE:
        return None
    _, starts, group = np.unique(trips.market, return_index=True, return_inverse=True)
    wanted, softness, prices = demand[trips.market], 0.05 * np.median(abs(fares)) + 1e-9, np.zeros(len(seats))
    for _ in range(ROUNDS):
        appeal = (fares - trips.over_legs(prices)) / softness
        top = np.maximum(np.maximum.reduceat(appeal, starts), 0)
        weight = np.exp(appeal - top[group])
        share = weight / (np.add.reduceat(weight, starts) + np.exp(-top))[group]
        crowding = (trips.on_legs(wanted * share, len(seats)) + 1e-3) / (seats + 1e-3)
        prices = np.maximum(prices + 0.8 * softness * np.clip(np.log(crowding), -2, 2), 0)
    # Each market draws one itinerary by its share, so that equal ones are not all given to the same leg.
    drawn = appeal + np.random.default_rng(0).gumbel(size=len(appeal))
    return Shortlist((share > 0.25) | (drawn == np.maximum.reduceat(drawn, starts)[group]), group)
