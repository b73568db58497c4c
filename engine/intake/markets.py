"""Markets that a case did not bring: only where the published day serves them, and scaled to a load factor."""

from dataclasses import replace

import numpy as np
import polars as pl

from ..case.arrays import Floats
from ..case.case import Case
from ..network.day import Day
from ..network.itineraries import find_itineraries
from ..passengers.gravity import gravity_markets
from ..passengers.mix import Mix

MOST_STEPS = 12
CLOSE_ENOUGH = 0.001


def estimate_markets(case: Case) -> pl.DataFrame:
    return at_load_factor(case, gravity_markets(Day(case))).with_columns(pl.col("passengers").round(2))


def served_markets(case: Case, markets: pl.DataFrame) -> pl.DataFrame:
    day = Day(replace(case, markets=markets))
    return markets[np.unique(find_itineraries(day, day.published).market)]


class _Cabins:
    """How full the published day flies, on any demand."""

    def __init__(self, day: Day) -> None:
        self._seats = day.seats[day.published.aircraft_type].astype(float)
        self._mix = Mix(day, day.published, self._seats)

    def load_factor(self, demand: Floats) -> float:
        traffic = self._mix.carry(demand)
        return float(traffic.trips.on_legs(traffic.passengers, len(self._seats)).sum() / max(self._seats.sum(), 1))


def load_factor(day: Day) -> float:
    return _Cabins(day).load_factor(day.case.markets["passengers"].to_numpy())


def at_load_factor(case: Case, markets: pl.DataFrame) -> pl.DataFrame:
    """The markets, scaled so that the published day flies at the case's load factor."""
    cabins, passengers = _Cabins(Day(replace(case, markets=markets))), markets["passengers"].to_numpy()
    scale = case.load_factor
    for _ in range(MOST_STEPS):
        reached = cabins.load_factor(passengers * scale)
        if abs(reached - case.load_factor) < CLOSE_ENOUGH or not reached:
            break
        scale *= case.load_factor / reached
    return markets.with_columns(passengers=passengers * scale)
