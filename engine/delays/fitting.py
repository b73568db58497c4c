"""Fitting every leg's distribution from history, pooling legs with little data."""

import datetime as dt
from dataclasses import dataclass, field
from functools import lru_cache

import numpy as np
import polars as pl

from ..network.day import Day
from .distributions import Distributions, best_fit, stated
from .history import past_flights, split_days

ENOUGH = 20
POOLS = {"own": ["leg"], "route": ["origin", "destination"], "airport": ["origin"], "network": ["everyone"]}
OBSERVED = {"leg": pl.Int64, "minutes": pl.Float64, "days": pl.String}


@dataclass(frozen=True, eq=False)
class Fit:
    """`observed` has each leg's minutes on the `fitted` and `held out` days; `pool` says what it was fitted on."""

    distributions: Distributions
    pool: list[str]
    observed: pl.DataFrame
    fitted: list[dt.date] = field(default_factory=list)
    held_out: list[dt.date] = field(default_factory=list)
    left_out: int = 0


@lru_cache(maxsize=8)
def fit_legs(day: Day, hold_out: float, spread: float) -> Fit:
    block = day.published.block
    flights = past_flights(day) if day.case.history.height else None
    if flights is None or not flights["flown"].any():
        return Fit(stated(block, spread), ["stated spread"] * day.size, pl.DataFrame(schema=OBSERVED))
    flown = flights.filter("flown").with_columns(late=pl.coalesce("arrival_delay", "independent_delay"), everyone=0)
    fitted, held_out = split_days(flown["date"].unique().sort().to_list(), hold_out)
    # Legs of one route share their flying time; wider pools share only how late they run.
    flown = flown.with_columns(
        minutes=pl.col("block") + pl.col("late"),
        days=pl.when(pl.col("date") <= fitted[-1]).then(pl.lit("fitted")).otherwise(pl.lit("held out")),
    )
    training = flown.filter(pl.col("days") == "fitted")
    legs = day.case.schedule.select("origin", "destination").with_columns(leg=pl.int_range(pl.len()), everyone=0)
    fits, pools = np.zeros((day.size, 4)), [""] * day.size
    for name, key in POOLS.items():
        column = "minutes" if name in ("own", "route") else "late"
        samples = {row[:-1]: row[-1] for row in training.group_by(key).agg(pl.col(column).drop_nulls()).iter_rows()}
        enough, known = 1 if name == "network" else ENOUGH, {}
        for leg, group in enumerate(legs.select(key).iter_rows()):
            if not pools[leg] and len(sample := samples.get(group, [])) >= enough:
                if group not in known:
                    known[group] = best_fit(np.array(sample))
                fits[leg], pools[leg] = known[group], name
                fits[leg, 1] += block[leg] if column == "late" else 0
    observed = flown.drop_nulls(["leg", "minutes"]).select(*OBSERVED).cast(pl.Schema(OBSERVED))
    distributions = Distributions(fits[:, 0].astype(int), fits[:, 1], fits[:, 2], fits[:, 3])
    return Fit(distributions, pools, observed, fitted, held_out, flights.height - flown.height)
