"""Load, spill and profit by leg and by route, and the markets that spill most."""

from itertools import chain

import numpy as np
import polars as pl

from ..case.arrays import Flags, Floats
from ..models.passengers import flying_cost, passenger_cost
from ..network.itineraries import find_itineraries
from ..passengers.pricing import Accounts
from ..passengers.sales import as_bookings
from .changes import clocks

HALF_A_PASSENGER = 0.5
"""Less than this rounds to nobody: a leg with fewer seats free is full."""


def leg_profit(accounts: Accounts) -> pl.DataFrame:
    """One row per leg, in the schedule's order. The profits add up to the plan's."""
    day, plan = accounts.sales.day, accounts.plan
    legs = day.case.schedule.select("flight", "origin", "destination").with_columns(
        departure=clocks(day.local_departure(plan)),
        aircraft_type=day.case.fleet["aircraft_type"].gather(plan.aircraft_type),
        seats=day.seats[plan.aircraft_type],
        booked=accounts.sales.booked,
        passengers=accounts.load,
        spill=_leg_spill(accounts),
        revenue=_leg_revenue(accounts),
        cost=_leg_cost(accounts),
    )
    return _with_load_and_profit(legs)


def route_profit(accounts: Accounts) -> pl.DataFrame:
    """One row per pair of airports, both ways together, the most profitable first. The busier airport is `from`."""
    rank = pl.Enum(accounts.sales.day.case.airports_by_traffic)
    origin, destination = pl.col("origin"), pl.col("destination")
    outward = origin.cast(rank) <= destination.cast(rank)
    routes = leg_profit(accounts).group_by(
        pl.when(outward).then(origin).otherwise(destination).alias("from"),
        pl.when(outward).then(destination).otherwise(origin).alias("to"),
    )
    totals = routes.agg(
        pl.len().alias("legs"), pl.col("seats", "booked", "passengers", "spill", "revenue", "cost").sum()
    )
    return _with_load_and_profit(totals).sort("profit", "from", "to", descending=[True, False, False])


def largest_spills(accounts: Accounts) -> pl.DataFrame:
    """Unserved demand by pair of airports and cause, the most revenue first."""
    day, trips = accounts.sales.day, find_itineraries(accounts.sales.day, accounts.plan)
    each = np.arange(day.case.markets.height)
    offered = np.isin(each, trips.market)
    blocked = np.isin(each, trips.market[trips.over_legs(1.0 * _full(accounts)) > 0])
    markets = day.case.markets.select("origin", "destination", "fare").with_columns(
        cause=np.select([~offered, blocked], ["No itinerary", "Flights are full"], "The fare is below the cost"),
        spill=accounts.spill,
    )
    pairs = markets.group_by("origin", "destination", "cause").agg(
        pl.col("spill").sum(), lost_revenue=(pl.col("spill") * pl.col("fare")).sum()
    )
    return pairs.filter(pl.col("spill") >= HALF_A_PASSENGER).sort(
        "lost_revenue", "origin", "destination", descending=[True, False, False]
    )


def _with_load_and_profit(table: pl.DataFrame) -> pl.DataFrame:
    return table.with_columns(
        load_share=pl.col("passengers") / pl.col("seats").clip(1), profit=pl.col("revenue") - pl.col("cost")
    )


def _full(accounts: Accounts) -> Flags:
    return accounts.sales.day.seats[accounts.plan.aircraft_type] - accounts.load < HALF_A_PASSENGER


def _leg_spill(accounts: Accounts) -> Floats:
    """A market's unserved demand is split evenly over its itineraries, and counts on their full legs."""
    day = accounts.sales.day
    trips = find_itineraries(day, accounts.plan)
    turned_away = accounts.spill[trips.market] / np.bincount(trips.market)[trips.market]
    return trips.on_legs(turned_away, day.size) * _full(accounts)


def _leg_revenue(accounts: Accounts) -> Floats:
    """A connecting fare is shared between its legs by block time."""
    day, block = accounts.sales.day, accounts.plan.block.tolist()
    revenue = [0.0] * day.size
    for legs, passengers, fare in chain(accounts.sales.bookings, as_bookings(day, accounts.traffic)):
        minutes = sum(block[leg] for leg in legs)
        for leg in legs:
            revenue[leg] += passengers * fare * block[leg] / minutes
    return np.array(revenue)


def _leg_cost(accounts: Accounts) -> Floats:
    """An aircraft's cost per day is shared between its legs by block time."""
    day, plan = accounts.sales.day, accounts.plan
    block, daily = plan.block, day.case.fleet["cost_per_day"].to_numpy()
    cost = flying_cost(day, block, plan.aircraft_type) + accounts.load * passenger_cost(day, block)
    for route in plan.rotations().values():
        cost[route] += daily[plan.aircraft_type[route[0]]] * block[route] / block[route].sum()
    return cost
