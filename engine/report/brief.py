"""Wide tables made to fit a page: published and plan share a column."""

import polars as pl

LEG = pl.format("{} {}-{}", "flight", "origin", "destination").alias("leg")


def _arrow(name: str, percent: bool = False) -> pl.Expr:
    before, after = (pl.col(f"{side}_{name}") for side in ("published", "plan"))
    if percent:
        before, after = (
            pl.format("{}%", (side * 100).round().cast(pl.Int64)).fill_null("none") for side in (before, after)
        )
    return pl.when(before == after).then(before.cast(pl.String)).otherwise(pl.format("{} → {}", before, after))


def brief_changes(table: pl.DataFrame) -> pl.DataFrame:
    times_and_types = _arrow("departure").alias("departure"), _arrow("type").alias("type")
    return _by_package(table).select(pl.col("^package$"), LEG, *times_and_types, pl.col("^reason$"))


def _by_package(table: pl.DataFrame) -> pl.DataFrame:
    return table.sort("package", maintain_order=True) if "package" in table.columns else table


def brief_connections(table: pl.DataFrame) -> pl.DataFrame:
    """Those on which nobody is left after rounding are only in the download."""
    whole = table.with_columns(pl.selectors.ends_with("passengers").round().cast(pl.Int64))
    return whole.filter(pl.col("published_passengers") + pl.col("plan_passengers") > 0).select(
        "group",
        "type",
        trip=pl.format("{} {} {} {} {}", "from", "inbound", "via", "outbound", "to"),
        minutes=_arrow("minutes"),
        passengers=_arrow("passengers"),
        published_revenue="published_revenue",
        plan_revenue="plan_revenue",
    )


def brief_gains(table: pl.DataFrame, name: str) -> pl.DataFrame:
    """Of routes or markets, those whose profit changes."""
    whole = table.with_columns(pl.selectors.ends_with("passengers").round().cast(pl.Int64))
    return whole.filter(pl.col("gain").round() != 0).select(
        pl.format("{}–{}", "from", "to").alias(name),
        _arrow("passengers").alias("passengers"),
        "published_profit",
        "plan_profit",
        "gain",
    )


def brief_notices(table: pl.DataFrame) -> pl.DataFrame:
    times = {name: _arrow(name) for name in ("departure", "arrival")}
    return table.select("origin", "destination", "flights", "passengers", **times, change="change")


def brief_block_times(table: pl.DataFrame) -> pl.DataFrame:
    return table.select(
        LEG,
        departure=_arrow("departure"),
        block_minutes=_arrow("block_minutes"),
        on_time=_arrow("on_time_share", percent=True),
        connections_made=_arrow("connections_share", percent=True),
        distribution="distribution",
        fitted_on="fitted_on",
    )
