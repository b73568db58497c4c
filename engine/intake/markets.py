"""Estimated markets, scaled to a load factor."""

from dataclasses import replace

import polars as pl

from ..case.case import Case
from ..network.day import Day
from ..passengers.gravity import gravity_markets
from ..passengers.mix import Mix


def estimate_markets(case: Case) -> pl.DataFrame:
    return at_load_factor(case, gravity_markets(Day(case)))


def at_load_factor(case: Case, markets: pl.DataFrame) -> pl.DataFrame:
    """The markets, scaled so that the published day flies at the case's load factor."""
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
