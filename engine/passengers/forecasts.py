"""Demand still to come at a DBD point, by each kind of forecast."""

import numpy as np
import polars as pl

from ..case.arrays import Floats
from ..case.case import Case
from ..case.problems import InputError
from .curves import booked_shares

FORECASTS = {
    "given": "the forecast in the demand table",
    "updated": "the average day, corrected by the bookings so far",
    "average": "the average day",
    "perfect": "demand as it turned out",
}
DAILY_VARIATION = 0.3
"""How much a market varies from day to day, as a share of its average."""


def has_actual(case: Case) -> bool:
    return case.demand.height > 0 and case.demand["actual"].null_count() == 0


def available_forecasts(case: Case) -> list[str]:
    """The default comes first."""
    missing = {"given": case.demand.is_empty(), "perfect": not has_actual(case)}
    return [name for name in FORECASTS if not missing.get(name)]


def chosen_forecast(case: Case, forecast: str | None) -> str:
    available = available_forecasts(case)
    if forecast is not None and forecast not in available:
        column = "actual" if forecast == "perfect" else "forecast"
        raise InputError(
            f"The {forecast} forecast needs a demand table with the column {column} filled in. "
            f"Add it, or choose {' or '.join(available)}."
        )
    return forecast or available[0]


def listed(case: Case, column: str, dbd: int) -> Floats:
    """A column of `demand` by market: interpolated between listed days, and down to zero on day 0."""
    days = sorted(set(case.demand["days_before"]))

    def on(day: int) -> Floats:
        rows = case.demand.filter(pl.col("days_before") == day)
        return (
            case.markets.select("market")
            .join(rows, "market", "left", maintain_order="left")[column]
            .fill_null(0)
            .to_numpy()
        )

    if dbd in days:
        return on(dbd)
    if dbd > days[-1]:
        # Further out than the table goes, the standard curve says how much more is to come.
        growth = booked_shares(case.markets, days[-1]) - booked_shares(case.markets, dbd)
        return on(days[-1]) + (0 if column == "spread" else growth * case.markets["passengers"].to_numpy())
    after, before = max((day for day in days if day < dbd), default=0), min(day for day in days if day > dbd)
    weight = (dbd - after) / (before - after)
    return weight * on(before) + (1 - weight) * on(after)


def average_to_come(case: Case, dbd: int) -> Floats:
    return case.markets["passengers"].to_numpy() * (1 - booked_shares(case.markets, dbd))


def updated_to_come(case: Case, dbd: int, booked: Floats) -> Floats:
    """A market that books ahead of its curve is having a good day: the gamma-Poisson estimate of how good."""
    to_come, prior = average_to_come(case, dbd), 1 / DAILY_VARIATION**2
    expected = case.markets["passengers"].to_numpy() - to_come
    return to_come * (prior + np.where(np.isnan(booked), expected, booked)) / (prior + expected)


def spread(case: Case, dbd: int, forecast: Floats) -> Floats:
    """The forecast's standard deviation: as listed, else daily variation plus chance."""
    if case.demand.height and case.demand["spread"].null_count() == 0:
        return listed(case, "spread", dbd)
    return np.sqrt(forecast + (DAILY_VARIATION * forecast) ** 2)
