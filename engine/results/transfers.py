"""Every arrival at a hub against every departure: which connect, which just miss, and which a plan changes."""

from collections.abc import Mapping
from itertools import pairwise

import numpy as np
import polars as pl

from ..case.arrays import Ints
from ..network.day import Day
from ..network.itineraries import connections, find_itineraries
from ..network.plan import Plan
from ..passengers.pricing import Accounts
from .changes import clocks
from .earnings import HALF_A_PASSENGER

NEAR = 15
"""A pair is a near miss if moving one leg by this many minutes, the usual window, would make it connect."""
MOST_IN_BANK = 40
"""More arrivals than this cannot be read as the rows of one chart."""
CONNECTS, TOO_SHORT, TOO_LONG = "Connects", "Near miss: too short", "Near miss: too long"
TYPE_I, TYPE_II, LOST = "New, Type I", "New, Type II", "Lost"

Pairs = Mapping[tuple[int, int], float]
"""Passengers by arriving and departing leg."""


def transfers(day: Day, plan: Plan, hub: int) -> pl.DataFrame:
    """`first`, `second`, `minutes` and `state` of each pair that connects, nearly does, or did as published."""
    nearly, published = connections(day, plan, 0, NEAR), connections(day, day.published)
    first, second = np.unique(np.concatenate([nearly, published], axis=1), axis=1)
    here = day.destination[first] == hub
    first, second = first[here], second[here]
    before, now = (flown.departure[second] - flown.arrival[first] for flown in (day.published, plan))
    shortest, longest = day.shortest_connection(first, second), day.max_connect[hub]
    worked, works = ((shortest <= minutes) & (minutes <= longest) for minutes in (before, now))
    states = {
        CONNECTS: works & worked,
        TYPE_I: works & (before < shortest),
        TYPE_II: works,
        LOST: worked,
        TOO_SHORT: now < shortest,
    }
    state = np.select(list(states.values()), list(states), TOO_LONG)
    return pl.DataFrame({"first": first, "second": second, "minutes": now, "state": state})


def arrival_banks(day: Day, plan: Plan, hub: int) -> list[Ints]:
    """The arriving legs in order of time, cut at the longest lulls into groups that fit a chart."""
    legs = np.flatnonzero(day.destination == hub)
    return _cut_at_lulls(legs[np.argsort(plan.arrival[legs], kind="stable")], plan.arrival) if len(legs) else []


def _cut_at_lulls(legs: Ints, arrival: Ints) -> list[Ints]:
    if len(legs) <= MOST_IN_BANK:
        return [legs]
    # Cutting within the middle half keeps a stray early or late arrival from becoming a bank.
    margin = len(legs) // 4
    cut = margin + 1 + int(np.diff(arrival[legs[margin:-margin]]).argmax())
    return _cut_at_lulls(legs[:cut], arrival) + _cut_at_lulls(legs[cut:], arrival)


def connecting_passengers(accounts: Accounts) -> dict[tuple[int, int], float]:
    """Booked and expected, on each connection that has any."""
    passengers: dict[tuple[int, int], float] = {}
    for legs, count in accounts.trips.items():
        for pair in pairwise(legs):
            passengers[pair] = passengers.get(pair, 0) + count
    return passengers


def missed_demand(accounts: Accounts) -> pl.DataFrame:
    """For each near miss, the unserved demand of the markets that it would serve, the most revenue first."""
    day, plan = accounts.sales.day, accounts.plan
    trips = find_itineraries(day, plan, 0, NEAR)
    trips = trips.where(~trips.connect(day, plan))
    demand = accounts.spill[trips.market]
    revenue = demand * day.case.markets["fare"].to_numpy()[trips.market]
    pairs = pl.DataFrame({"first": trips.first, "second": trips.second, "demand": demand, "revenue": revenue})
    wanted = pairs.group_by("first", "second").sum().filter(pl.col("demand") >= HALF_A_PASSENGER)
    return wanted.sort("revenue", "first", "second", descending=[True, False, False])


def near_misses(accounts: Accounts, hub: int) -> pl.DataFrame:
    """The hub's near misses that someone would take, as a planner reads them."""
    day, plan = accounts.sales.day, accounts.plan
    missed = missed_demand(accounts).join(transfers(day, plan, hub), ["first", "second"], maintain_order="left")
    first, second, minutes = (missed[name].to_numpy() for name in ("first", "second", "minutes"))
    short_by, long_by = day.shortest_connection(first, second) - minutes, minutes - day.max_connect[hub]
    misses = [
        f"{short} min too short" if short > 0 else f"{long} min too long"
        for short, long in zip(short_by, long_by, strict=True)
    ]
    return pl.DataFrame(
        {
            "inbound": pl.Series([day.name(leg) for leg in first], dtype=pl.String),
            "arrives": clocks(day.local_arrival(plan)[first]),
            "outbound": pl.Series([day.name(leg) for leg in second], dtype=pl.String),
            "leaves": clocks(day.local_departure(plan)[second]),
            "connection": pl.Series(misses, dtype=pl.String),
            "unserved_passengers": missed["demand"],
            "their_revenue": missed["revenue"],
        }
    )
