"""The passenger mix: who gets the seats. Within a market, any itinerary will do."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from ..case.arrays import Floats, Ints
from ..network.day import Day
from ..network.itineraries import Itineraries
from ..solve.matrix import Term, constraints, total, variables
from .choices import Choices


def passenger_cost(day: Day, block: Ints) -> Floats:
    """Of one passenger on each leg."""
    return day.case.schedule["cost_per_passenger"].to_numpy() + day.case.fuel_per_passenger_hour * block / 60


def flying_cost(day: Day, block: Ints, types: Ints) -> Floats:
    fleet = day.case.fleet
    return fleet["cost_per_departure"].to_numpy()[types] + fleet["cost_per_block_hour"].to_numpy()[types] * block / 60


def net_fares(day: Day, trips: Itineraries, block: Ints) -> Floats:
    return day.case.markets["fare"].to_numpy()[trips.market] - trips.over_legs(passenger_cost(day, block))


class PassengerMix:
    """`carried[n]` passengers take itinerary n, within their market's demand and the seats."""

    def __init__(self, model: Any, day: Day, trips: Itineraries, demand: Floats, most_seats: Floats) -> None:
        self._model, self._day, self.trips = model, day, trips
        onward = np.where(trips.second >= 0, most_seats[trips.second], np.inf)
        self.most = np.minimum(demand[trips.market], np.minimum(most_seats[trips.first], onward))
        self.carried = variables(model, "carried", len(trips), 0, self.most)
        by_market: dict[int, list[Term]] = {}
        self.on_leg: dict[int, list[Term]] = {}
        for v, market, first, second in zip(
            self.carried, trips.market.tolist(), trips.first.tolist(), trips.second.tolist(), strict=True
        ):
            by_market.setdefault(market, []).append((1, v))
            for leg in (first, second) if second >= 0 else (first,):
                self.on_leg.setdefault(leg, []).append((1, v))
        rows = (total(terms) <= demand[market] for market, terms in by_market.items() if len(terms) > 1)
        constraints(model, "market_demand", rows)

    def fixed_seats(self, seats: Floats) -> None:
        constraints(self._model, "seats", (total(terms) <= seats[leg] for leg, terms in self.on_leg.items()))

    def booking_limits(self, seats: Floats, shares: Mapping[str, float]) -> None:
        """A segment may take at most its share of each leg's seats."""
        segments, sold = (
            self._day.case.markets["segment"].gather(self.trips.market),
            dict[tuple[int, str], list[Term]](),
        )
        for v, segment, *legs in zip(self.carried, segments, self.trips.first, self.trips.second, strict=True):
            for leg in legs if segment in shares else ():
                if leg >= 0:
                    sold.setdefault((leg, segment), []).append((1, v))
        rows = (total(terms) <= shares[segment] * seats[leg] for (leg, segment), terms in sold.items())
        constraints(self._model, "booking_limit", rows)

    def chosen_seats(self, choices: Choices, seats: Floats) -> None:
        """`seats` has the free seats of each copy."""
        rows = []
        for leg, terms in self.on_leg.items():
            span, fly = choices.of_leg(leg)
            least = seats[span].min()
            extra = [(-more, v) for more, v in zip((seats[span] - least).tolist(), fly, strict=True) if more]
            rows.append(total(terms + extra) <= least)
        constraints(self._model, "seats", rows)

    def connection_times(self, choices: Choices) -> None:
        """A connection carries nobody unless, as planned, it lies within the airport's limits."""
        constraints(self._model, "connection_time", self._connection_rows(choices))

    def _connection_rows(self, choices: Choices) -> Iterator[Any]:
        day, stops = self._day, np.flatnonzero(self.trips.second >= 0)
        first, second = self.trips.first[stops], self.trips.second[stops]
        gap, hub = day.published.departure[second] - day.published.arrival[first], day.destination[first]
        carried, most = [self.carried[n] for n in stops], self.most[stops].tolist()
        shortest = day.shortest_connection(first, second)
        for pair in ((first, second, shortest - gap), (second, first, gap - day.max_connect[hub])):
            for n, a, b in choices.gap_breaks(*pair):
                terms, fixed = choices.difference(a, b, most[n])
                yield total([(1, carried[n]), *terms]) <= most[n] - fixed
