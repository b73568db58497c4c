"""The passenger mix optimum: within a market, passengers take whichever itinerary suits the airline."""

from collections.abc import Mapping

from ..case.arrays import Flags, Floats
from ..models.passengers import net_fares
from ..models.shortlist import likely_trips
from ..network.day import Day
from ..network.itineraries import Itineraries, find_itineraries
from ..network.plan import Plan
from .seating import Seating, Traffic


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
        """`trips` are on sale in place of the plan's own; `shares` are booking limits by segment."""
        trips = find_itineraries(day, plan) if trips is None else trips
        self._day, self._seats = day, seats
        self.trips = trips.where(net_fares(day, trips, plan.block) >= 0)
        self.seating = Seating(day, plan, seats, self.trips, shares=shares)

    def carry(self, demand: Floats) -> Traffic:
        return self._carry(demand, self._seats, True)

    def carry_on(self, plan: Plan, seats: Floats, demand: Floats) -> Traffic:
        """On those of the trips that another plan, with the same block times, connects."""
        return self._carry(demand, seats, self.trips.connect(self._day, plan))

    def _carry(self, demand: Floats, seats: Floats, on_sale: Flags | bool) -> Traffic:
        trips, seating = self.trips, self.seating
        likely = None if seating.loaded else likely_trips(trips, seating.value * on_sale, demand, seats)
        return Traffic.of(trips, seating.fill(demand[trips.market] * on_sale, demand, seats, likely), demand)
