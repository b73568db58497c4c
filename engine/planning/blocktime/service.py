"""The service levels that a plan promises, and those it achieves on observed days."""

import numpy as np
import polars as pl

from ...case.arrays import Floats
from ...delays.distributions import FAMILIES, Distributions
from ...delays.fitting import Fit
from ...delays.replay import ON_TIME
from ...passengers.pricing import Accounts
from ...results.changes import clocks, leg_columns
from ...results.connections import connecting_traffic

SERVICE_MEASURES = {
    "lowest_on_time": ("On time, lowest leg", "%"),
    "mean_on_time": ("On time, mean", "%"),
    "lowest_connections": ("Connections made, lowest leg", "%"),
    "mean_connections": ("Connections made, mean", "%"),
}


def connection_room(accounts: Accounts) -> Floats:
    """For each leg, the minutes from departure within which its tightest sold connection is made; NaN if none."""
    day, plan, sold = accounts.sales.day, accounts.plan, connecting_traffic(accounts)
    first, second = sold["first"].to_numpy(), sold["second"].to_numpy()
    room = np.full(day.size, np.nan)
    np.fmin.at(room, first, plan.departure[second] - plan.departure[first] - day.shortest_connection(first, second))
    return room


def promised(arrivals: Distributions, accounts: Accounts) -> tuple[Floats, Floats]:
    """Each leg's flight service level and network service level."""
    return arrivals.chance(accounts.plan.block + ON_TIME), arrivals.chance(connection_room(accounts))


def service_figures(arrivals: Distributions, accounts: Accounts) -> dict[str, float]:
    on_time, made = promised(arrivals, accounts)
    made = made[~np.isnan(made)] if not np.isnan(made).all() else np.ones(1)
    return dict(
        zip(SERVICE_MEASURES, map(float, (on_time.min(), on_time.mean(), made.min(), made.mean())), strict=True)
    )


def punctuality_table(fit: Fit, sides: dict[str, Accounts]) -> pl.DataFrame:
    """Promised against achieved, over the same observed flights."""
    rows = []
    for (days,), observed in fit.observed.sort("days").group_by("days", maintain_order=True):
        legs, minutes = observed["leg"].to_numpy(), observed["minutes"].to_numpy()
        for side, accounts in sides.items():
            limits = {"On time": accounts.plan.block + float(ON_TIME), "Connections made": connection_room(accounts)}
            for measure, limit in limits.items():
                if (counted := ~np.isnan(limit[legs])).any():
                    promise = fit.distributions.chance(limit)[legs][counted].mean()
                    rows.append(
                        (days, side, measure, int(counted.sum()), promise, (minutes <= limit[legs])[counted].mean())
                    )
    schema = {
        "days": str,
        "schedule": str,
        "measure": str,
        "flights": int,
        "promised_share": float,
        "achieved_share": float,
    }
    return pl.DataFrame(rows, schema, orient="row")


def block_table(fit: Fit, before: Accounts, after: Accounts) -> pl.DataFrame:
    day, old, new = before.sales.day, before.plan, after.plan
    (was_on_time, was_made), (on_time, made) = (promised(fit.distributions, accounts) for accounts in (before, after))
    return leg_columns(day, np.arange(day.size)).with_columns(
        published_departure=clocks(day.local_departure(old)),
        plan_departure=clocks(day.local_departure(new)),
        plan_arrival=clocks(day.local_arrival(new)),
        shift_minutes=day.shift(new),
        published_block_minutes=old.block,
        plan_block_minutes=new.block,
        published_on_time_share=was_on_time,
        plan_on_time_share=on_time,
        published_connections_share=pl.Series(was_made).fill_nan(None),
        plan_connections_share=pl.Series(made).fill_nan(None),
        distribution=pl.Series([FAMILIES[family] for family in fit.distributions.family]),
        fitted_on=pl.Series(fit.pool),
    )


def given_up(before: Accounts, sellable: set[tuple[int, int]]) -> pl.DataFrame:
    """Today's connections that the plan no longer sells."""
    day = before.sales.day
    rows = [
        (day.name(first), day.name(second), passengers, revenue)
        for first, second, passengers, revenue in connecting_traffic(before).iter_rows()
        if (first, second) not in sellable
    ]
    table = pl.DataFrame(rows, {"inbound": str, "outbound": str, "passengers": float, "revenue": float}, orient="row")
    return table.sort("revenue", "inbound", "outbound", descending=True)
