"""One day's demand: what came, what was forecast on the way, and what was booked."""

import numpy as np
import polars as pl

from ..case.arrays import Floats, Ints
from ..network.day import Day
from ..network.itineraries import find_itineraries
from ..passengers.curves import booked_shares, booking_limit
from ..passengers.forecasts import DAILY_VARIATION

LISTED_DAYS = (79, 49, 35, 21, 14, 7, 3, 1)


def daily_demand(day: Day, level: float, rng: np.random.Generator) -> dict[str, pl.DataFrame]:
    """`demand` and `bookings` for a day with `level` times the average demand."""
    markets, shape = day.case.markets, 1 / DAILY_VARIATION**2
    average = markets["passengers"].to_numpy() * level
    strength = rng.gamma(shape, 1 / shape, len(average))
    shares = np.array([0 * average, *(booked_shares(markets, days) for days in (*LISTED_DAYS, 0))])
    requests = rng.poisson(average * strength * np.diff(shares, axis=0))
    listings = []
    for n, days in enumerate(LISTED_DAYS):
        # The forecaster knows the weekday and has seen the requests so far, so forecasts improve.
        seen, due = requests[: n + 1].sum(axis=0), average * shares[n + 1]
        forecast = (average - due) * (shape + seen) / (shape + due)
        spread = np.sqrt(forecast + forecast**2 / (shape + seen))
        columns = {"forecast": forecast.round(2), "spread": spread.round(1), "actual": requests[n + 1 :].sum(axis=0)}
        listings.append(markets.select("market", days_before=days).with_columns(**columns))
    return {"demand": pl.concat(listings), "bookings": _book(day, requests, rng)}


def _book(day: Day, requests: Ints, rng: np.random.Generator) -> pl.DataFrame:
    """First come, first served, under booking limits, on the itinerary that has most room."""
    trips, fares = find_itineraries(day, day.published), day.case.markets["fare"].to_list()
    options: dict[int, list[tuple[int, ...]]] = {}
    for market, first, second in zip(trips.market.tolist(), trips.first.tolist(), trips.second.tolist(), strict=True):
        options.setdefault(market, []).append((first,) if second < 0 else (first, second))
    seats, sold, rows = day.seats[day.published.aircraft_type], np.zeros(day.size), []
    for days, asked in zip(LISTED_DAYS, requests, strict=False):
        room: Floats = np.floor(seats * booking_limit(days)) - sold
        left = room.astype(int).tolist()
        for market in rng.permutation(np.flatnonzero(asked)).tolist():
            waiting = int(asked[market])
            for legs in sorted(options.get(market, ()), key=lambda legs: (len(legs), -min(left[leg] for leg in legs))):
                if taken := min(waiting, *(left[leg] for leg in legs)):
                    waiting -= taken
                    for leg in legs:
                        left[leg] -= taken
                    rows.append(
                        (
                            day.airports[day.origin[legs[0]]],
                            " ".join(day.flight[leg] for leg in legs),
                            taken,
                            fares[market],
                            days,
                        )
                    )
        sold += room - left
    return pl.DataFrame(rows, ["origin", "flights", "passengers", "fare", "days_before"], orient="row").sort(pl.all())
