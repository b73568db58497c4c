"""How attractive each itinerary is to passengers who choose, against what their market has today."""

from functools import lru_cache

import numpy as np
import polars as pl

from ..case.arrays import Flags, Floats, Ints
from ..case.case import Case
from ..network.day import Day
from ..network.itineraries import Itineraries, find_itineraries
from ..network.plan import Plan

DEFAULT_WEIGHTS = {"business": (0.006, 2.7)}
OTHER_WEIGHTS = (0.004, 2.0)
"""Per minute and per stop. These and the business weights are the example values of the PassengerSim project."""
FADE = 60
"""The minutes beyond `max_connect` over which a connection loses its last passenger."""
RIVALS_CONNECTION = 60
"""Where the airline does not serve a market, its rivals are taken to, with one stop of so many minutes."""
MOST_UTILITY = 30
"""An itinerary this far ahead has its market to itself; more would only overflow."""


def weights(case: Case) -> pl.DataFrame:
    """Each segment's `per_minute` and `per_stop`: the case's own, or else the defaults."""
    own = {row[0]: row[1:] for row in case.tables["choice"].select("segment", "per_minute", "per_stop").rows()}
    segments = case.markets["segment"].unique(maintain_order=True)
    rows = [(name, *own.get(name, DEFAULT_WEIGHTS.get(name, OTHER_WEIGHTS))) for name in segments]
    return pl.DataFrame(rows, {"segment": str, "per_minute": float, "per_stop": float}, orient="row")


class Tastes:
    """By market: the weights, the airline's `share`, and whether the original day `served` it."""

    def __init__(self, day: Day) -> None:
        markets = day.case.markets.join(weights(day.case), "segment", "left", maintain_order="left")
        self._day, self.share = day, markets["share"].to_numpy()
        self._per_minute, self._per_stop = markets["per_minute"].to_numpy(), markets["per_stop"].to_numpy()
        trips = find_itineraries(day, day.original, longer=FADE)
        self.served: Flags = np.bincount(trips.market[trips.connect(day, day.original)], minlength=len(markets)) > 0
        self._today = self._log_attraction_today(trips)

    def attraction(self, trips: Itineraries, plan: Plan, later: Ints | int = 0) -> Floats:
        """Of each trip, as a share of its market's `R`; `later` lengthens each connection by so many minutes."""
        fade, utility = self._appeal(trips, plan, later)
        return fade * np.exp(np.minimum(utility - self._today[trips.market], MOST_UTILITY))

    def _appeal(self, trips: Itineraries, plan: Plan, later: Ints | int = 0) -> tuple[Floats, Floats]:
        """Each trip's fade and utility: its attraction is the one times the exponential of the other."""
        day, first, second, stops = self._day, trips.first, trips.second, trips.second >= 0
        gap = plan.departure[second] - plan.arrival[first] + later
        fade = np.clip(1 - (gap - day.max_connect[day.destination[first]]) / FADE, 0, 1)
        fade = np.where(stops, fade * (gap >= day.shortest_connection(first, second)), 1)
        minutes = plan.block[first] + stops * (gap + plan.block[second])
        return fade, -self._per_minute[trips.market] * minutes - self._per_stop[trips.market] * stops

    def _log_attraction_today(self, trips: Itineraries) -> Floats:
        """The logarithm of each market's `R`, which steep weights would otherwise round to zero."""
        fade, utility = self._appeal(trips, self._day.original)
        today, offered = np.full(len(self.share), -np.inf), fade > 0
        np.logaddexp.at(today, trips.market[offered], np.log(fade[offered]) + utility[offered])
        rivals = -self._per_minute * (_least_flying(self._day) + RIVALS_CONNECTION) - self._per_stop
        return np.where(self.served, today, np.maximum(today, rivals))


@lru_cache(maxsize=2)
def tastes_of(day: Day) -> Tastes:
    return Tastes(day)


def _least_flying(day: Day) -> Floats:
    """By market: the fewest minutes in which any two legs link its airports. Zero where none do."""
    legs = day.case.schedule.select("origin", "destination", minutes=day.original.block)
    quickest = legs.group_by("origin", "destination").min()
    linked = quickest.join(quickest, left_on="destination", right_on="origin", suffix="_onward")
    linked = linked.group_by("origin", destination="destination_onward").agg(
        (pl.col("minutes") + pl.col("minutes_onward")).min()
    )
    markets = day.case.markets.select("origin", "destination")
    return (
        markets.join(linked, ["origin", "destination"], "left", maintain_order="left")["minutes"]
        .fill_null(0)
        .to_numpy()
    )


def per_attraction(demand: Floats, share: Floats, offered: Floats) -> Floats:
    """The first-choice passengers that a unit of attraction draws, when the airline offers so much in all."""
    return demand / np.maximum(1 - share + share * offered, np.exp(-MOST_UTILITY))
