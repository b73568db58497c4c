"""Who gets the seats, and what they and their flights cost."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from ..case.arrays import Floats, Ints, sums
from ..network.day import Day
from ..network.itineraries import Itineraries
from ..solve.columns import Columns
from ..solve.rows import Rows, Terms
from .choices import Choices


def passenger_cost(day: Day, block: Ints) -> Floats:
    """Of one passenger on each leg."""
    return day.case.schedule["cost_per_passenger"].to_numpy() + day.case.fuel_per_passenger_hour * block / 60


def flying_cost(day: Day, block: Ints, types: Ints) -> Floats:
    fleet = day.case.fleet
    return fleet["cost_per_departure"].to_numpy()[types] + fleet["cost_per_block_hour"].to_numpy()[types] * block / 60


def net_fares(day: Day, trips: Itineraries, block: Ints) -> Floats:
    return day.case.markets["fare"].to_numpy()[trips.market] - trips.over_legs(passenger_cost(day, block))


class Carried:
    """`carried[n]` passengers take itinerary n, at most `most[n]`. Each counts `uses[n]` toward its market's `limit`.

    Only the markets in `shared` have a row: with one itinerary, `most` must say it all.
    """

    def __init__(
        self, model: Any, day: Day, trips: Itineraries, most: Floats, limit: Floats, uses: Floats | None = None
    ) -> None:
        self._model, self._day, self.trips, self.most = model, day, trips, most
        self.carried = model.carried = Columns(len(trips), 0, most)
        self.shared = np.flatnonzero(np.bincount(trips.market) > 1)
        among = np.flatnonzero(np.isin(trips.market, self.shared))
        row, factor = np.searchsorted(self.shared, trips.market[among]), 1 if uses is None else uses[among]
        model.market_demand = Rows([Terms(row, factor, model.carried, among)], limit[self.shared])

    def fixed_seats(self, seats: Floats) -> None:
        self._model.seats = Rows([self._aboard(np.arange(len(self.trips)))], seats)

    def chosen_seats(self, choices: Choices, seats: Floats) -> None:
        """`seats` has the free seats of each copy."""
        leg, least = choices.copies.leg, np.full(self._day.size, np.inf)
        np.minimum.at(least, leg, seats)
        aboard = self._aboard(np.arange(len(self.trips)))
        self._model.seats = Rows([aboard, choices.flown(leg, least[leg] - seats)], least)

    def booking_limits(self, seats: Floats, shares: Mapping[str, float]) -> None:
        """A segment may take at most its share of each leg's seats."""
        segments = self._day.case.markets["segment"].gather(self.trips.market)
        for n, (segment, share) in enumerate(shares.items()):
            aboard = self._aboard(np.flatnonzero((segments == segment).to_numpy()))
            self._model.add_component(f"booking_limit_{n}", Rows([aboard], share * seats))

    def _aboard(self, among: Ints) -> Terms:
        """These itineraries' passengers, in a row for each leg."""
        stops = among[self.trips.second[among] >= 0]
        legs = np.append(self.trips.first[among], self.trips.second[stops])
        return Terms(legs, 1, self._model.carried, np.append(among, stops))


class PassengerMix(Carried):
    """Within a market's demand, any itinerary will do."""

    def __init__(self, model: Any, day: Day, trips: Itineraries, demand: Floats, most_seats: Floats) -> None:
        onward = np.where(trips.second >= 0, most_seats[trips.second], np.inf)
        most = np.minimum(demand[trips.market], np.minimum(most_seats[trips.first], onward))
        super().__init__(model, day, trips, most, demand)

    def nonstop_seats(self, choices: Choices, seats: Floats) -> None:
        """Implied for whole aircraft. It keeps the LP from seating all nonstop demand on part of a larger one."""
        nonstops, leg, legs = np.flatnonzero(self.trips.second < 0), choices.copies.leg, self._day.size
        wanted = sums(self.trips.first[nonstops], self.most[nonstops], legs)[leg]
        in_between = (sums(leg, seats < wanted, legs) > 0) & (sums(leg, seats > wanted, legs) > 0)
        aboard = self._aboard(nonstops[in_between[self.trips.first[nonstops]]])
        seated = choices.flown(leg, -np.minimum(seats, wanted) * in_between[leg])
        self._model.nonstop_seats = Rows([aboard, seated], np.zeros(legs))

    def connection_times(self, choices: Choices) -> None:
        """A connection carries nobody unless, as planned, it lies within the airport's limits."""
        day, model, stops = self._day, self._model, np.flatnonzero(self.trips.second >= 0)
        first, second, most = self.trips.first[stops], self.trips.second[stops], self.most[stops]
        gap, hub = day.published.departure[second] - day.published.arrival[first], day.destination[first]
        too_short, too_long = day.shortest_connection(first, second) - gap, gap - day.max_connect[hub]
        model.long_enough = choices.only_with_gap(model.carried, stops, most, first, second, too_short)
        model.short_enough = choices.only_with_gap(model.carried, stops, most, second, first, too_long)
