"""Generated history: two months of delays that spread along the published rotations."""

import datetime as dt

import numpy as np
import polars as pl

from ..case.schema import TABLES
from ..delays.replay import replay
from ..delays.scenarios import Scenarios
from ..network.day import Day

DAYS = 61
BAD_DAYS = 0.1


def generated_history(day: Day, before: dt.date, rng: np.random.Generator) -> pl.DataFrame:
    published, shape = day.published, (day.size, DAYS)
    dates = [before - dt.timedelta(days) for days in range(DAYS, 0, -1)]
    weather = (rng.random((len(day.airports), DAYS)) < BAD_DAYS) * rng.uniform(0.4, 1, (len(day.airports), DAYS))
    hour = day.local_departure(published)[:, None] / 60
    proneness = rng.lognormal(0, 0.45, (day.size, 1)) * (0.5 + hour / 26)
    held_up = rng.random(shape) < 0.16 * proneness + 0.45 * weather[day.origin]
    departure = np.where(held_up, rng.lognormal(3.2, 0.8, shape).clip(0, 360), rng.normal(-1, 3, shape)).round()
    en_route = rng.normal(rng.normal(-4, 3, (day.size, 1)), 4 + published.block[:, None] / 40, shape)
    arrival = (departure + en_route + weather[day.destination] * rng.exponential(18, shape)).round()
    cancelled = rng.random(shape) < 0.006 + 0.05 * np.maximum(weather[day.origin], weather[day.destination])
    flown = replay(
        day, published, Scenarios(dates, np.where(cancelled, -1e4, arrival), departure, cancelled, cancelled)
    )
    legs = day.schedule_of(published).select(
        "flight", "origin", "destination", "tail", scheduled_departure="departure", scheduled_arrival="arrival"
    )
    history = (
        pl.DataFrame({"date": dates})
        .join(legs, how="cross", maintain_order="left_right")
        .with_columns(
            departure_delay=(flown.inherited + departure).T.ravel(),
            arrival_delay=flown.late.T.ravel(),
            cancelled=cancelled.T.ravel(),
        )
    )
    delays = pl.when(~pl.col("cancelled")).then(pl.col("departure_delay", "arrival_delay")).name.keep()
    return TABLES["history"].complete(history.with_columns(delays))
