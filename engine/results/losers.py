"""Which markets lose by a plan, and which win."""

import numpy as np
import polars as pl

from ..passengers.pricing import Accounts

PAIR = ["origin", "destination"]


def market_table(static: Accounts, dynamic: Accounts) -> pl.DataFrame:
    """Each pair of airports whose revenue or trip time changes, the largest loss first."""
    both = _by_pair(static, "published").join(_by_pair(dynamic, "plan"), PAIR, "full", coalesce=True)
    both = both.with_columns(pl.selectors.ends_with("passengers", "revenue").fill_null(0))
    table = both.select(
        *PAIR,
        (pl.col("plan_revenue") - pl.col("published_revenue")).alias("revenue_change"),
        "published_revenue",
        "published_passengers",
        "plan_passengers",
        "published_trip_minutes",
        "plan_trip_minutes",
    )
    slower_by = pl.col("plan_trip_minutes") - pl.col("published_trip_minutes")
    changed = (pl.col("revenue_change").abs() >= 0.5) | (slower_by.abs() >= 0.5)
    return table.filter(changed).sort("revenue_change", *PAIR)


def _by_pair(accounts: Accounts, side: str) -> pl.DataFrame:
    day, plan, traffic = accounts.sales.day, accounts.plan, accounts.traffic
    trips = traffic.trips
    last = np.where(trips.second >= 0, trips.second, trips.first)
    flown = day.case.markets.select(PAIR)[trips.market].with_columns(
        passengers=traffic.passengers,
        revenue=traffic.revenue(day),
        minutes=plan.arrival[last] - plan.departure[trips.first],
    )
    passengers = pl.col("passengers")
    return flown.group_by(PAIR).agg(
        passengers.sum().alias(f"{side}_passengers"),
        pl.col("revenue").sum().alias(f"{side}_revenue"),
        ((pl.col("minutes") * passengers).sum() / passengers.sum()).alias(f"{side}_trip_minutes"),
    )
