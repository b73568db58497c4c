"""Passengers who choose: each has a first choice, and only some who find it full take another."""

import numpy as np

from ..case.arrays import Floats
from ..models.offers import Offers
from ..network.day import Day
from ..network.itineraries import Itineraries
from ..network.plan import Plan
from .seating import Seating, Traffic


class Choice:
    """Stated once for some itineraries, then solved for any plan with the same block times, and any demand."""

    def __init__(self, day: Day, plan: Plan, seats: Floats, trips: Itineraries) -> None:
        self._offers = Offers(day, trips)
        self.seating = Seating(day, plan, seats, self._offers.both, self._offers.uses)

    def carry_on(self, plan: Plan, seats: Floats, demand: Floats) -> Traffic:
        most, limit, wanted = self._offers.limits(plan, demand)
        own, recaptured = np.split(self.seating.fill(most, limit, seats), 2)
        return Traffic.of(self._offers.trips, own + recaptured, wanted)
