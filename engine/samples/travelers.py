"""Who wants to fly the sample airline: markets drawn from cities and times of day.

The draw knows how many seats a day each route has, and no departure time. The timetable then only takes
away: travelers for whom it has no flight go to a rival, however narrowly they miss one.
"""

from dataclasses import dataclass, replace
from itertools import permutations

import numpy as np
import polars as pl

from ..case.arrays import Floats, sums
from ..case.case import Case
from ..case.links import with_windows
from ..case.reference import kilometers
from ..case.schema import TABLES
from ..intake.markets import served_markets
from ..network.day import Day
from ..network.itineraries import find_itineraries

Pair = tuple[str, str]


@dataclass(frozen=True)
class Segment:
    share: float
    fare_factor: float
    smallest_market: float
    """Passengers. A pair of cities with fewer gets one such market by chance, or none."""
    by_hour: tuple[float, ...]
    """How popular each hour is to leave in, from FIRST_HOUR."""


FIRST_HOUR = 6
SEGMENTS = {
    "business": Segment(0.27, 1.8, 3, (8, 11, 9, 6, 4, 4, 4, 4, 5, 7, 9, 10, 8, 5, 3, 2)),
    "economy": Segment(0.73, 0.78, 6, (5, 7, 8, 8, 8, 7, 7, 6, 6, 6, 7, 7, 6, 5, 4, 3)),
}
MOST_MARKETS = 6
"""For one pair of cities and one segment."""
PREFERRED_STEP = 30
"""Warburg and others state preferred departures to the half hour."""

CONNECTING_SHARE = 1 / 3
CONNECTING_PER_SEAT = CONNECTING_SHARE / (1 + CONNECTING_SHARE)  # each takes two seats
LEAST_LOCAL_SHARE = 0.3
SHORTEST_CONNECTING_KM = 400
LONGEST_DETOUR = 1.7

# Standard deviations of the logarithm: how much pairs, routes, markets and fares differ by chance.
PAIR_SPREAD = 0.5
ROUTE_SPREAD = 0.08
MARKET_SPREAD = 0.2
FARE_SPREAD = 0.12
# Only their ratio matters, since fares are scaled to a margin.
BASE_FARE = 90
FARE_A_KM = 0.06


def sample_markets(case: Case, rng: np.random.Generator) -> pl.DataFrame:
    """The markets that the timetable serves, of a size that would about fill each route's seats."""
    seats = route_seats(case)
    markets = served_markets(case, drawn_markets(seats, case.hubs, rng))
    passengers = _fit_to_routes(Day(replace(case, markets=markets)), rng)
    return markets.with_columns(market="M" + pl.int_range(1, pl.len() + 1).cast(pl.String), passengers=passengers)


def route_seats(case: Case) -> dict[Pair, int]:
    legs = case.schedule.join(case.fleet, "aircraft_type")
    routes = legs.group_by("origin", "destination").agg(pl.col("seats").sum()).sort("origin", "destination")
    return {(origin, destination): seats for origin, destination, seats in routes.iter_rows()}


def drawn_markets(seats: dict[Pair, int], hubs: list[str], rng: np.random.Generator) -> pl.DataFrame:
    """Every pair's travelers, by segment and preferred time, in the windows of Warburg and others."""
    local = {pair: count * (1 - 2 * CONNECTING_PER_SEAT) for pair, count in seats.items()}
    rows = []
    for pair, travelers in (local | _connecting_travelers(seats, hubs, rng)).items():
        fare = (BASE_FARE + FARE_A_KM * kilometers(*pair)) * rng.lognormal(0, FARE_SPREAD)
        stops = 0 if pair in seats else 1
        for name, segment in SEGMENTS.items():
            for preferred, passengers in _over_the_day(travelers * segment.share, segment, rng):
                rows.append((*pair, preferred, stops, name, fare * segment.fare_factor, passengers))
    columns = ["origin", "destination", "preferred", "max_stops", "segment", "fare", "passengers"]
    markets = pl.DataFrame(rows, columns, orient="row")
    merged = markets.group_by(columns[:-1], maintain_order=True).agg(pl.col("passengers").sum())
    return with_windows(TABLES["markets"].complete(merged))


def _connecting_travelers(seats: dict[Pair, int], hubs: list[str], rng: np.random.Generator) -> dict[Pair, float]:
    """Gravity between cities with no nonstop. The airline has sized its seats to each city, so they tell its size."""
    size: dict[str, int] = {}
    for (origin, _), count in seats.items():
        size[origin] = size.get(origin, 0) + count
    pull = {}
    for origin, destination in permutations(size, 2):
        direct = kilometers(origin, destination)
        ways = [
            kilometers(origin, hub) + kilometers(hub, destination)
            for hub in hubs
            if (origin, hub) in seats and (hub, destination) in seats
        ]
        if (origin, destination) in seats or not ways or direct < SHORTEST_CONNECTING_KM:
            continue
        if (detour := min(ways) / direct) <= LONGEST_DETOUR:
            pull[origin, destination] = size[origin] * size[destination] / detour**2 * rng.lognormal(0, PAIR_SPREAD)
    total = sum(pull.values())
    return {pair: CONNECTING_PER_SEAT * sum(seats.values()) * value / total for pair, value in pull.items()}


def _over_the_day(travelers: float, segment: Segment, rng: np.random.Generator) -> list[tuple[int, float]]:
    """Preferred times and passengers: equal parts of the travelers, evenly spread over the hours' popularity."""
    count = min(MOST_MARKETS, int(travelers / segment.smallest_market + rng.random()))
    if not count:
        return []
    left_by = np.cumsum([0, *segment.by_hour]) / sum(segment.by_hour)
    minutes = 60 * (FIRST_HOUR + np.arange(len(left_by)))
    preferred = np.interp((np.arange(count) + rng.random()) / count, left_by, minutes)
    sizes = max(travelers / count, segment.smallest_market) * rng.lognormal(0, MARKET_SPREAD, count)
    steps = np.round(preferred / PREFERRED_STEP).astype(int)
    return list(zip((steps * PREFERRED_STEP).tolist(), sizes.tolist(), strict=True))


def _fit_to_routes(day: Day, rng: np.random.Generator) -> Floats:
    """A third of the passengers connect; on each route, local ones take about the seats that are left that day."""
    markets, trips = day.case.markets, find_itineraries(day, day.published)
    connects = markets["max_stops"].to_numpy() == 1
    local, connecting = (markets["passengers"].to_numpy() * kind for kind in (~connects, connects))
    seats = day.seats[day.published.aircraft_type]
    connecting = connecting * CONNECTING_PER_SEAT * seats.sum() / max(connecting.sum(), 1)
    route = np.unique(day.origin * len(day.airports) + day.destination, return_inverse=True)[1]

    def by_route(passengers: Floats) -> Floats:
        """With each market spread evenly over its itineraries."""
        each = (passengers / np.bincount(trips.market))[trips.market]
        return sums(route, trips.on_legs(each, day.size))

    offered = sums(route, seats)
    left = np.maximum(offered - by_route(connecting), LEAST_LOCAL_SHARE * offered)
    factor = left * rng.lognormal(0, ROUTE_SPREAD, len(left)) / np.maximum(by_route(local), 1)
    route_of_market = np.zeros(markets.height, dtype=int)
    route_of_market[trips.market] = route[trips.first]
    return connecting + local * factor[route_of_market]
