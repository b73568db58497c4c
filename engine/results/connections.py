"""Connections won, lost and kept, and where a gain comes from."""

import numpy as np
import polars as pl

from ..models.attraction import FADE
from ..network.itineraries import connections
from ..passengers.pricing import Accounts

PAIR = ["first", "second"]
GROUPS = {"A": "A: new", "B": "B: lost", "C": "C: kept"}


def connecting_traffic(accounts: Accounts) -> pl.DataFrame:
    """Passengers still to come, and their revenue, on each connection."""
    traffic = accounts.traffic
    flows = {"first": traffic.trips.first, "second": traffic.trips.second, "passengers": traffic.passengers}
    frame = pl.DataFrame(flows | {"revenue": traffic.revenue(accounts.sales.day)})
    return frame.filter(pl.col("second") >= 0).group_by(PAIR).sum()


def _offered(accounts: Accounts) -> pl.DataFrame:
    """Some of the passengers who choose still take a connection that is somewhat too long."""
    pairs = connections(accounts.sales.day, accounts.plan, longer=FADE if accounts.sales.passengers == "choice" else 0)
    return pl.DataFrame(dict(zip(PAIR, pairs, strict=True))).with_columns(offered=True)


def connection_table(static: Accounts, dynamic: Accounts) -> pl.DataFrame:
    """Each connection that carries someone in either plan, with its group and, if new, its type."""
    day, plan = static.sales.day, dynamic.plan
    pairs = connecting_traffic(static).join(connecting_traffic(dynamic), PAIR, "full", coalesce=True, suffix="_plan")
    pairs = pairs.join(_offered(static), PAIR, "left").join(_offered(dynamic), PAIR, "left", suffix="_plan")
    pairs = pairs.sort(PAIR).with_columns(pl.selectors.float().fill_null(0))
    first, second = (pairs[name].to_numpy() for name in PAIR)
    before, after = (p.departure[second] - p.arrival[first] for p in (day.published, plan))
    new, lost = pairs["offered"].is_null().to_numpy(), pairs["offered_plan"].is_null().to_numpy()
    longest = day.max_connect[day.destination[first]]
    new = new | (~lost & (before > longest) & (after <= longest))
    short = before < day.shortest_connection(first, second)
    schedule = day.case.schedule
    return pl.DataFrame(
        {
            "group": np.select([new, lost], [GROUPS["A"], GROUPS["B"]], GROUPS["C"]),
            "type": np.select([new & short, new], ["Type I", "Type II"], ""),
            "from": schedule["origin"].gather(first),
            "inbound": schedule["flight"].gather(first),
            "via": schedule["origin"].gather(second),
            "outbound": schedule["flight"].gather(second),
            "to": schedule["destination"].gather(second),
            "published_minutes": before,
            "plan_minutes": after,
            "published_passengers": pairs["passengers"],
            "plan_passengers": pairs["passengers_plan"],
            "published_revenue": pairs["revenue"],
            "plan_revenue": pairs["revenue_plan"],
        }
    ).sort("group", "plan_revenue", "published_revenue", descending=[False, True, True])


def new_connection_summary(table: pl.DataFrame) -> pl.DataFrame:
    rows, passengers = [], pl.col("plan_passengers")
    everyone = table.filter(pl.col("type") != "")["plan_passengers"].sum()
    for kind in ("Type I", "Type II"):
        rows.append(
            table.filter(pl.col("type") == kind).select(
                type=pl.lit(kind),
                connections=pl.len(),
                passengers=passengers.sum(),
                share=passengers.sum() / (everyone or 1),
                mean_connection_minutes=((pl.col("plan_minutes") * passengers).sum() / passengers.sum()).fill_nan(None),
                revenue=pl.col("plan_revenue").sum(),
            )
        )
    return pl.concat(rows)


def group_summary(table: pl.DataFrame) -> pl.DataFrame:
    sums = pl.col("published_passengers", "plan_passengers", "published_revenue", "plan_revenue").sum()
    rows = (
        table.filter(pl.col("group") == g).select(pl.lit(g).alias("group"), pl.len().alias("connections"), sums)
        for g in GROUPS.values()
    )
    return pl.concat(rows)


def gain_sources(table: pl.DataFrame, static: Accounts, dynamic: Accounts) -> pl.DataFrame:
    """Parts that add up to the gain."""

    def revenue(rows: pl.Expr) -> float:
        return float(table.filter(rows).select((pl.col("plan_revenue") - pl.col("published_revenue")).sum()).item())

    change = {name: dynamic.figures[name] - static.figures[name] for name in static.figures}
    parts = {
        "Type I connections": revenue(pl.col("type") == "Type I"),
        "Type II connections": revenue(pl.col("type") == "Type II"),
        "Connections lost": revenue(pl.col("group") == GROUPS["B"]),
        "Connections kept": revenue(pl.col("group") == GROUPS["C"]),
        "Nonstop passengers": change["revenue"] - revenue(pl.lit(True)),
        "Flying cost": -change["flying_cost"],
        "Other costs": change["flying_cost"] - change["cost"],
    }
    return pl.DataFrame({"source": list(parts), "gain": list(parts.values())})


def connection_tables(static: Accounts, dynamic: Accounts) -> dict[str, pl.DataFrame]:
    table = connection_table(static, dynamic)
    return {
        "connections": table,
        "new_connections": new_connection_summary(table),
        "connection_groups": group_summary(table),
        "gain_sources": gain_sources(table, static, dynamic),
    }
