"""Markets and fares estimated from the schedule alone. docs/traffic.md has the method and its accuracy."""

import numpy as np
import polars as pl

from ..case.arrays import Floats, Ints, sums
from ..case.clocks import DAY
from ..case.reference import is_airport, kilometers
from ..case.schema import TABLES
from ..network.day import Day
from ..network.itineraries import connections

PERIOD_STARTS = np.array([-2 * DAY, 600, 840, 1080])
MARKET = ["origin", "destination", "period", "max_stops"]
CONNECTING_MARKETS_PER_LEG = 4
"""The smallest beyond these would add much to the model and few passengers."""

# Fitted to the tickets of two US airlines.
CONNECTING_PULL = 23
DETOUR_POWER = 3.7
ROUTE_POWER = 0.5
USUAL_ROUTE_SEATS = 500
# Fitted to the one-way fares of three, in USD of 2022.
BASE_FARE = 137
FARE_A_KM = 0.054

BUSINESS_SHARE = 0.22
BUSINESS_FARE = 1.8
"""Times the mean fare."""
ECONOMY_FARE = (1 - BUSINESS_SHARE * BUSINESS_FARE) / (1 - BUSINESS_SHARE)
SMALLEST_BUSINESS_MARKET = 2.0
SMALLEST_MARKET = 0.05

GROUND_MINUTES = 32
KM_A_MINUTE = 13.2
BLOCK_TOLERANCE = 0.25
BALANCING_ROUNDS = 20


def gravity_markets(day: Day) -> pl.DataFrame:
    """Markets by airport pair, period of the day and segment, which together would fill every seat.

    Only trips that the published day offers get passengers. Those with no nonstop are drawn to a connection by
    the seats on both its legs and routes, and put off by a detour. All are then balanced to each leg's seats.
    """
    seats = day.seats[day.published.aircraft_type].astype(float)
    trips = _trips(day, seats)
    trips = _in_largest_markets(trips.with_columns(passengers=_balanced(trips, seats)), day.size)
    trips = trips.with_columns(passengers=_balanced(trips, seats))
    markets = trips.group_by(MARKET).agg(pl.col("passengers").sum(), pl.col("km").min()).sort(MARKET)
    return _by_segment(day, markets.with_columns(fare=mean_fare(markets["km"].to_numpy())))


def mean_fare(km: Floats) -> Floats:
    return BASE_FARE + FARE_A_KM * km


def _trips(day: Day, seats: Floats) -> pl.DataFrame:
    """Every nonstop, and every connection between airports that have none, with its pull before balancing."""
    each, route = np.arange(day.size), _pair(day, day.origin, day.destination)
    inbound, outbound = connections(day, day.published)
    needed = ~np.isin(_pair(day, day.origin[inbound], day.destination[outbound]), route)
    inbound, outbound = inbound[needed], outbound[needed]
    leg_km, direct_km = _distances(day, inbound, outbound)
    detour = np.maximum((leg_km[inbound] + leg_km[outbound]) / direct_km, 1)
    at_airport = sums(day.origin, seats, len(day.airports)) + sums(day.destination, seats, len(day.airports))
    route_number = np.unique(route, return_inverse=True)[1]
    feed = seats * (sums(route_number, seats)[route_number] / USUAL_ROUTE_SEATS) ** ROUTE_POWER
    pull = CONNECTING_PULL * feed[inbound] * feed[outbound] / np.maximum(at_airport[day.origin[outbound]], 1)
    first, last = np.concatenate([each, inbound]), np.concatenate([each, outbound])
    return pl.DataFrame(
        {
            "origin": day.origin[first],
            "destination": day.destination[last],
            "period": np.searchsorted(PERIOD_STARTS, day.original_departure[first], side="right") - 1,
            "max_stops": (first != last).astype(int),
            "first": first,
            "last": last,
            "km": np.concatenate([leg_km, direct_km]),
            "pull": np.concatenate([seats, pull / detour**DETOUR_POWER]),
        }
    )


def _pair(day: Day, origin: Ints, destination: Ints) -> Ints:
    return origin * len(day.airports) + destination


def _distances(day: Day, inbound: Ints, outbound: Ints) -> tuple[Floats, Floats]:
    """Of each leg, and between the ends of each connection.

    An invented airport may have a real one's code, so the map counts only where the block times bear it out.
    """
    block = day.published.block
    if all(map(is_airport, day.case.airports_by_traffic)):
        leg_km = _on_the_map(day, day.origin, day.destination)
        if np.median(abs((GROUND_MINUTES + leg_km / KM_A_MINUTE) / block - 1)) < BLOCK_TOLERANCE:
            return leg_km, _on_the_map(day, day.origin[inbound], day.destination[outbound])
    leg_km = np.maximum(block - GROUND_MINUTES, 1) * KM_A_MINUTE
    ends = _pair(day, day.origin[inbound], day.destination[outbound])
    ways = pl.DataFrame({"ends": ends, "km": leg_km[inbound] + leg_km[outbound]})
    return leg_km, ways.select(pl.col("km").min().over("ends")).to_series().to_numpy()


def _on_the_map(day: Day, origin: Ints, destination: Ints) -> Floats:
    pairs, number = np.unique(_pair(day, origin, destination), return_inverse=True)
    ends = (divmod(pair, len(day.airports)) for pair in pairs.tolist())
    km = np.array([kilometers(day.airports[start], day.airports[end]) for start, end in ends])
    return np.maximum(km, 1)[number]


def _balanced(trips: pl.DataFrame, seats: Floats) -> Floats:
    """Each trip's pull times a factor for each of its legs, found so that every leg is just full."""
    first, last, pull = (trips[name].to_numpy() for name in ("first", "last", "pull"))
    connects, factor = first != last, np.ones(len(seats))
    for _ in range(BALANCING_ROUNDS):
        passengers = pull * factor[first] * np.where(connects, factor[last], 1)
        load = sums(first, passengers, len(seats)) + sums(last, passengers * connects, len(seats))
        # Half a step, since a connection's other leg takes one too.
        factor *= np.sqrt(seats / np.maximum(load, 1e-9))
    return passengers


def _in_largest_markets(trips: pl.DataFrame, legs: int) -> pl.DataFrame:
    """All nonstops, and the trips of the largest connecting markets, which take over the pull of the others."""
    nonstop, connecting = trips.filter(max_stops=0), trips.filter(max_stops=1)
    sizes = connecting.group_by(MARKET).agg(pl.col("passengers").sum()).sort("passengers", *MARKET, descending=True)
    kept = connecting.join(sizes.head(CONNECTING_MARKETS_PER_LEG * legs), MARKET, "semi", maintain_order="left")
    growth = float(connecting["passengers"].sum()) / max(float(kept["passengers"].sum()), 1e-9)
    return pl.concat([nonstop, kept.with_columns(pl.col("pull") * growth)])


def _by_segment(day: Day, markets: pl.DataFrame) -> pl.DataFrame:
    starts = np.append(min(0, day.original_departure.min()), PERIOD_STARTS[1:])
    ends = np.append(PERIOD_STARTS[1:] - 1, max(DAY - 1, day.original_departure.max()))
    codes, period = day.case.airports["airport"], markets["period"].to_numpy()
    markets = markets.with_row_index("market").with_columns(
        origin=codes.gather(markets["origin"]),
        destination=codes.gather(markets["destination"]),
        earliest=starts[period],
        latest=ends[period],
    )
    is_large = pl.col("passengers") * BUSINESS_SHARE >= SMALLEST_BUSINESS_MARKET
    large, small = markets.filter(is_large), markets.filter(~is_large, pl.col("passengers") >= SMALLEST_MARKET)
    segments = [
        _segment(large, "business", BUSINESS_SHARE, BUSINESS_FARE),
        _segment(large, "economy", 1 - BUSINESS_SHARE, ECONOMY_FARE),
        _segment(small, "economy", 1, 1),
    ]
    found = pl.concat(segments).sort("market", "segment")
    return TABLES["markets"].complete(found.with_columns(market="M" + pl.int_range(1, pl.len() + 1).cast(pl.String)))


def _segment(markets: pl.DataFrame, name: str, share: float, fare_factor: float) -> pl.DataFrame:
    fare = (pl.col("fare") * fare_factor).round()
    return markets.with_columns(pl.col("passengers") * share, fare, segment=pl.lit(name))
