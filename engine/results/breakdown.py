"""A plan's profit against the published day's, by route and by market."""

import polars as pl

from ..models.passengers import net_fares
from ..passengers.pricing import Accounts
from .earnings import route_profit


def breakdown_tables(static: Accounts, dynamic: Accounts) -> dict[str, pl.DataFrame]:
    """The routes' gains add up to the plan's. So do the markets', with the change in flying and aircraft cost."""
    routes = (route_profit(accounts).select("from", "to", "passengers", "profit") for accounts in (static, dynamic))
    markets = (_market_profit(accounts) for accounts in (static, dynamic))
    return {"route_gains": _side_by_side(*routes), "market_gains": _side_by_side(*markets)}


def _market_profit(accounts: Accounts) -> pl.DataFrame:
    """Of the passengers still to come between two airports: their fares, less what carrying them costs."""
    day, traffic = accounts.sales.day, accounts.traffic
    ends = day.case.markets.select(pl.col("origin").alias("from"), pl.col("destination").alias("to"))
    profit = traffic.passengers * net_fares(day, traffic.trips, accounts.plan.block)
    sold = ends[traffic.trips.market].with_columns(passengers=traffic.passengers, profit=profit)
    return sold.group_by("from", "to").sum()


def _side_by_side(published: pl.DataFrame, plan: pl.DataFrame) -> pl.DataFrame:
    both = published.join(plan, ["from", "to"], "full", coalesce=True, suffix="_plan").fill_null(0)
    return both.select(
        "from",
        "to",
        published_passengers="passengers",
        plan_passengers="passengers_plan",
        published_profit="profit",
        plan_profit="profit_plan",
        gain=pl.col("profit_plan") - pl.col("profit"),
    ).sort("gain", "from", "to", descending=[True, False, False])
