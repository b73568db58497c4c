"""The ways to serve each market: nonstop, or with one connection."""

from dataclasses import dataclass

import numpy as np
import polars as pl

from ..case.arrays import Flags, Floats, Ints, spans, sums
from ..case.clocks import DAY
from .day import Day
from .plan import Plan


@dataclass(frozen=True, eq=False)
class Itineraries:
    """One entry per market and way to serve it. `second` is -1 on a nonstop."""

    market: Ints
    first: Ints
    second: Ints

    def __len__(self) -> int:
        return len(self.market)

    def where(self, keep: Flags | Ints) -> "Itineraries":
        return Itineraries(self.market[keep], self.first[keep], self.second[keep])

    def over_legs(self, per_leg: Floats) -> Floats:
        """The sum of a figure over each itinerary's legs."""
        return per_leg[self.first] + np.where(self.second >= 0, per_leg[self.second], 0)

    def connect(self, day: Day, plan: Plan) -> Flags:
        """Which of them can be flown on the plan."""
        gap, hub = plan.departure[self.second] - plan.arrival[self.first], day.destination[self.first]
        long_enough = gap >= day.shortest_connection(self.first, self.second)
        return (self.second < 0) | (long_enough & (gap <= day.max_connect[hub]))

    def on_legs(self, passengers: Floats, legs: int) -> Floats:
        onward = self.second >= 0
        return sums(self.first, passengers, legs) + sums(self.second[onward], passengers[onward], legs)


def connections(
    day: Day, plan: Plan, earliest: Ints | int = 0, latest: Ints | int = 0, longer: int = 0
) -> tuple[Ints, Ints]:
    """Pairs of legs on sale that connect, or could if each moved by between `earliest` and `latest`.

    `longer` lets them exceed `max_connect` by so many minutes.
    """
    early, late = (np.broadcast_to(shift, day.size) for shift in (earliest, latest))
    reach = late.max() - early.min()
    apart = 10**6  # one sorted timeline for all airports
    leaving = day.origin * apart + plan.departure
    order, landing = np.argsort(leaving, kind="stable"), day.destination * apart + plan.arrival
    low = np.minimum(day.min_connect[day.destination], day.case.connect_times["minutes"].to_numpy().min(initial=DAY))
    high = day.max_connect[day.destination] + longer
    first, position = spans(
        np.searchsorted(leaving[order], landing + low - reach),
        np.searchsorted(leaving[order], landing + high + reach, side="right"),
    )
    second = order[position]
    gap = plan.departure[second] - plan.arrival[first]
    keep = gap + late[second] - early[first] >= day.shortest_connection(first, second)
    keep &= gap + early[second] - late[first] <= high[first]
    keep &= day.destination[second] != day.origin[first]
    keep &= ~np.isin(first * day.size + second, day.stop_sell)
    return first[keep], second[keep]


def find_itineraries(
    day: Day, plan: Plan, earliest: Ints | int = 0, latest: Ints | int = 0, longer: int = 0
) -> Itineraries:
    markets, each = day.case.markets, np.arange(day.size)
    inbound, outbound = connections(day, plan, earliest, latest, longer)
    first, last = np.concatenate([each, inbound]), np.concatenate([each, outbound])
    paths = pl.DataFrame(
        {
            "origin": day.origin[first],
            "destination": day.destination[last],
            # The original time: moving a flight never moves it into another market.
            "leaves": day.original_departure[first],
            "first": first,
            "second": np.where(first == last, -1, last),
        }
    )
    wanted = markets.select("earliest", "latest", "max_stops").with_columns(
        market=pl.int_range(pl.len()),
        origin=day.airport_rows(markets["origin"]),
        destination=day.airport_rows(markets["destination"]),
    )
    serves = pl.col("leaves").is_between("earliest", "latest") & ((pl.col("second") < 0) | (pl.col("max_stops") > 0))
    found = paths.join(wanted, on=["origin", "destination"]).filter(serves).sort("market", "first", "second")
    return Itineraries(*(found[name].to_numpy() for name in ("market", "first", "second")))
