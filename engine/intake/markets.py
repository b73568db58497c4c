"""Estimated markets, scaled to a load factor."""

from dataclasses import replace

import numpy as np
import polars as pl

from ..case.case import Case
from ..network.day import Day
from ..passengers.gravity import gravity_markets
from ..passengers.mix import Mix


def estimate_markets(case: Case, rng: np.random.Generator | None = None) -> pl.DataFrame:
    """Gravity markets of the size at which the published day flies at the case's load factor."""
    markets = gravity_markets(Day(case), rng)
    day = Day(replace(case, markets=markets))
    seats = day.seats[day.published.aircraft_type].astype(float)
    mix, passengers, scale = (Mix(day, day.published, seats), markets["passengers"].to_numpy(), case.load_factor)
    for _ in range(12):
        traffic = mix.carry(passengers * scale)
        reached = traffic.trips.on_legs(traffic.passengers, day.size).sum() / max(seats.sum(), 1)
        if abs(reached - case.load_factor) < 0.001 or not reached:
            break
        scale *= case.load_factor / reached
    return markets.with_columns(passengers=(passengers * scale).round(1))
