"""What a plan sells, and the service levels that it promises."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...case.arrays import Flags, Floats
from ...delays.distributions import Distributions
from ...delays.fitting import Fit
from ...delays.replay import ON_TIME
from ...network.day import Day
from ...network.itineraries import Itineraries
from ...network.plan import Plan
from ...passengers.pricing import Accounts

SERVICE_MEASURES = {
    "lowest_on_time": ("On time, lowest leg", "%"),
    "mean_on_time": ("On time, mean", "%"),
    "lowest_connections": ("Connections made, lowest leg", "%"),
    "mean_connections": ("Connections made, mean", "%"),
}


def hourly_cost(day: Day) -> Floats:
    """Of each leg's block time."""
    return day.case.fleet["cost_per_block_hour"].to_numpy()[day.published.aircraft_type]


def at_risk(day: Day, trips: Itineraries) -> Flags:
    """The trips with a connection to miss. Passengers on a through flight stay on board."""
    goes_on = np.full(day.size, -1)
    goes_on[list(day.through)] = list(day.through.values())
    return (trips.second >= 0) & (trips.second != goes_on[trips.first])


@dataclass(frozen=True, eq=False)
class Offer:
    """A plan's `accounts` with these `trips` on sale."""

    fit: Fit
    trips: Itineraries
    accounts: Accounts

    @property
    def plan(self) -> Plan:
        return self.accounts.plan

    @cached_property
    def arrivals(self) -> Distributions:
        return self.fit.on(self.plan)

    @cached_property
    def connection_room(self) -> Floats:
        """For each leg, the minutes from departure within which its tightest connection on sale is made; or NaN."""
        day, departure = self.fit.day, self.plan.departure
        trips = self.trips.where(at_risk(day, self.trips))
        minutes = departure[trips.second] - departure[trips.first] - day.shortest_connection(trips.first, trips.second)
        room = np.full(day.size, np.nan)
        np.fmin.at(room, trips.first, minutes)
        return room

    @property
    def connects(self) -> Flags:
        return ~np.isnan(self.connection_room)

    @cached_property
    def on_time(self) -> Floats:
        """Each leg's flight service level."""
        return self.arrivals.chance(self.plan.block + ON_TIME)

    @cached_property
    def connections_made(self) -> Floats:
        """Each leg's network service level; NaN without a connection."""
        return np.where(self.connects, self.arrivals.chance(np.nan_to_num(self.connection_room)), np.nan)

    @cached_property
    def figures(self) -> dict[str, float]:
        """Each of SERVICE_MEASURES."""
        made = self.connections_made[self.connects] if self.connects.any() else np.ones(1)
        values = self.on_time.min(), self.on_time.mean(), made.min(), made.mean()
        return dict(zip(SERVICE_MEASURES, map(float, values), strict=True))

    @cached_property
    def paper_saving(self) -> float:
        """What the accounts save on block minutes that are cut below the usual time, and so will still be flown."""
        day, plan = self.fit.day, self.plan
        still_flown = np.maximum(np.minimum(day.published.block, self.fit.usual) - plan.block, 0)
        return float(still_flown @ (hourly_cost(day) + day.case.fuel_per_passenger_hour * self.accounts.load) / 60)

    @property
    def cash_profit(self) -> float:
        return self.accounts.profit - self.paper_saving
