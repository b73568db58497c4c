"""Markets and fares estimated from the schedule alone."""

import numpy as np
import polars as pl

from ..case.arrays import Floats, sums
from ..case.clocks import DAY
from ..case.schema import TABLES
from ..network.day import Day
from ..network.itineraries import Itineraries, connections

PERIOD_STARTS = np.array([-2 * DAY, 600, 840, 1080])
CONNECTING_SHARE = 0.33
CONNECTING_MARKETS_PER_LEG = 3.5
NEAR_MISS = 30
BUSINESS_SHARE = 0.22
SMALLEST_BUSINESS_MARKET = 2.0
FARE_FACTORS = {"business": 1.8, "economy": 0.78}


def gravity_markets(day: Day, rng: np.random.Generator | None = None) -> pl.DataFrame:
    """Markets by airport pair, period of the day and segment, which together would fill every seat.

    Demand grows with the seats at both ends and falls with the length of the trip, and is then fitted
    to each leg's seats. People also want trips that narrowly fail to connect. With `rng`, for generated
    data, markets and fares differ by chance too.
    """
    published, each = day.published, np.arange(day.size)
    seats = day.seats[published.aircraft_type].astype(float)
    inbound, outbound = connections(day, published, 0, NEAR_MISS)
    first, last = np.concatenate([each, inbound]), np.concatenate([each, outbound])
    stops = (first != last).astype(int)
    flying = published.block[first] + stops * published.block[last]
    mass = np.bincount(day.origin, seats, len(day.airports)) + np.bincount(day.destination, seats, len(day.airports))
    leaves = day.local_departure(published)[first]
    paths = pl.DataFrame(
        {
            "origin": day.origin[first],
            "destination": day.destination[last],
            "period": np.searchsorted(PERIOD_STARTS, leaves, side="right") - 1,
            "max_stops": stops,
            "first": first,
            "second": np.where(stops, last, -1),
            "flying": flying,
            "pull": np.sqrt(mass[day.origin[first]] * mass[day.destination[last]]) / np.sqrt(flying),
        }
    )
    key, pair = ["origin", "destination", "period", "max_stops"], ["origin", "destination"]
    paths = paths.with_columns(shortest=pl.col("flying").min().over(pair)).filter(
        (pl.col("max_stops") == 0) | (pl.col("flying") <= 1.5 * pl.col("shortest") + 30)
    )
    markets = paths.group_by(key).agg(pl.col("pull").max(), pl.col("shortest").first()).sort(key)
    if rng is not None:
        markets = markets.with_columns(pl.col("pull") * rng.lognormal(0, 0.7, markets.height))
    markets = _largest(markets, paths, key, round(CONNECTING_MARKETS_PER_LEG * day.size)).with_row_index("market")
    paths = paths.join(markets.select(*key, "market"), key).sort("market", "first", "second")
    trips = Itineraries(*(paths[name].to_numpy().astype(int) for name in ("market", "first", "second")))
    passengers = _fit_to_seats(trips, markets["pull"].to_numpy(), seats)
    fare = 55 + 0.62 * markets["shortest"].to_numpy()
    if rng is not None:
        passengers, fare = (passengers * rng.lognormal(0, 0.25, len(fare)), fare * rng.lognormal(0, 0.15, len(fare)))
    return _by_segment(day, markets.with_columns(passengers=passengers, fare=fare), leaves.min(), leaves.max())


def _largest(markets: pl.DataFrame, paths: pl.DataFrame, key: list[str], most: int) -> pl.DataFrame:
    """All nonstop markets, and the connecting ones that matter most to the leg they start on."""
    starts = paths.group_by(key).agg(pl.col("first").min())
    ranked = (
        markets.join(starts, key)
        .sort(key)
        .with_columns(rank=pl.col("pull").rank("ordinal", descending=True).over("first", "max_stops"))
    )
    connecting = ranked.filter(pl.col("max_stops") == 1).sort("rank", *key).head(most)
    return pl.concat([ranked.filter(pl.col("max_stops") == 0), connecting]).sort(key)


def _fit_to_seats(trips: Itineraries, pull: Floats, seats: Floats) -> Floats:
    """Connecting passengers in proportion to their pull, within the seats; local ones take the rest."""
    onward = trips.second >= 0
    flow = np.where(onward, pull[trips.market] / np.bincount(trips.market)[trips.market], 0.0)
    wanted = seats.sum() * CONNECTING_SHARE / (1 + CONNECTING_SHARE)
    for _ in range(20):
        flow *= wanted / max(flow.sum(), 1e-9)
        room = np.minimum(1, 0.7 * seats / np.maximum(trips.on_legs(flow, len(seats)), 1e-9))
        flow = np.minimum(flow * np.minimum(room[trips.first], room[trips.second]), 0.2 * seats[trips.first])
    local = (seats - trips.on_legs(flow, len(seats)))[trips.first]
    return sums(trips.market, np.where(onward, flow, local))


def _by_segment(day: Day, markets: pl.DataFrame, first_leaves: int, last_leaves: int) -> pl.DataFrame:
    starts = np.append(min(0, first_leaves), PERIOD_STARTS[1:])
    ends = np.append(PERIOD_STARTS[1:] - 1, max(DAY - 1, last_leaves))
    codes, period = day.case.airports["airport"], markets["period"].to_numpy()
    markets = markets.with_columns(
        origin=codes.gather(markets["origin"]),
        destination=codes.gather(markets["destination"]),
        earliest=starts[period],
        latest=ends[period],
    )
    business = pl.col("passengers") * BUSINESS_SHARE
    business = pl.when(business >= SMALLEST_BUSINESS_MARKET).then(business).otherwise(0)
    segments = [
        markets.with_columns(segment=pl.lit(name), passengers=size, fare=(pl.col("fare") * FARE_FACTORS[name]).round(0))
        for name, size in (("business", business), ("economy", pl.col("passengers") - business))
    ]
    found = pl.concat(segments).filter(pl.col("passengers") >= 0.1).sort("market", "segment")
    return TABLES["markets"].complete(found.with_columns(market="M" + pl.int_range(1, pl.len() + 1).cast(pl.String)))
