"""What a plan earns, worked out from the plan alone."""

import threading
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..case.arrays import Floats, sums
from ..models.attraction import FADE
from ..models.passengers import flying_cost, passenger_cost
from ..network.itineraries import find_itineraries
from ..network.plan import Plan
from .choice import Choice
from .mix import Mix
from .sales import Sales, as_bookings, trips_of
from .seating import Traffic


@dataclass(frozen=True, eq=False)
class Accounts:
    """A plan with the bookings on hand and some demand assigned to the seats left."""

    sales: Sales
    plan: Plan
    demand: Floats
    traffic: Traffic

    @cached_property
    def load(self) -> Floats:
        """Passengers on each leg."""
        return self.sales.booked + self.traffic.trips.on_legs(self.traffic.passengers, self.sales.day.size)

    @cached_property
    def spill(self) -> Floats:
        """By market: passengers who wanted to fly with the airline, and do not."""
        traffic = self.traffic
        return np.maximum(traffic.wanted - sums(traffic.trips.market, traffic.passengers, len(self.demand)), 0)

    @cached_property
    def figures(self) -> dict[str, float]:
        day, plan, bookings = self.sales.day, self.plan, self.sales.bookings
        daily = day.case.fleet["cost_per_day"].to_numpy()
        booked_revenue = sum(booking.passengers * booking.fare for booking in bookings)
        revenue = booked_revenue + self.traffic.revenue(day).sum()
        costs = {
            "flying_cost": flying_cost(day, plan.block, plan.aircraft_type).sum(),
            "aircraft_cost": sum(daily[plan.aircraft_type[route[0]]] for route in plan.rotations().values()),
            "passenger_cost": self.load @ passenger_cost(day, plan.block),
        }
        seats, carried = day.seats[plan.aircraft_type], self.traffic.passengers.sum()
        figures = {
            "revenue": revenue,
            "booked_revenue": booked_revenue,
            **costs,
            "cost": sum(costs.values()),
            "profit": revenue - sum(costs.values()),
            "passengers": carried + sum(booking.passengers for booking in bookings),
            "spill": self.spill.sum(),
            "load_factor": self.load.sum() / max(seats.sum(), 1),
        }
        return {name: float(value) for name, value in figures.items()}

    @property
    def trips(self) -> dict[tuple[int, ...], float]:
        """Everyone who flies, by the legs that they take."""
        return trips_of((*self.sales.bookings, *as_bookings(self.sales.day, self.traffic)))

    @property
    def profit(self) -> float:
        return self.figures["profit"]


class Repricer:
    """Stays loaded, and prices one plan after another from the last basis. Thread-safe.

    It is ready for legs that move up to `window` minutes from the plan that it is `around` (the published day,
    unless given). A plan that goes further, or has other block times, makes it load again.
    """

    def __init__(self, sales: Sales, window: int = 0, around: Plan | None = None) -> None:
        self.sales, self._window, self._lock = sales, window, threading.Lock()
        self._load(around or sales.day.published)

    def _load(self, around: Plan) -> None:
        day, window, chooses = self.sales.day, self._window, self.sales.passengers == "choice"
        trips = find_itineraries(day, around, -window, window, longer=FADE if chooses else 0)
        model = Choice if chooses else Mix
        self._around, self._model = around, model(day, around, self.sales.seats_left(around), trips)

    def price(self, plan: Plan, demand: Floats | None = None) -> Accounts:
        """On the chosen forecast, unless given another demand."""
        demand = self.sales.to_come if demand is None else demand
        with self._lock:
            too_far = abs(plan.departure - self._around.departure) > self._window
            if too_far.any() or (plan.block != self._around.block).any():
                self._load(plan)
            traffic = self._model.carry_on(plan, self.sales.seats_left(plan), demand)
        return Accounts(self.sales, plan, demand, traffic)

    @property
    def seat_prices(self) -> Floats:
        """What one more seat on each leg would earn, in the plan last priced."""
        return self._model.seating.seat_prices


class Pricer:
    """Prices one plan on any demand."""

    def __init__(self, sales: Sales, plan: Plan) -> None:
        self._plan, self._repricer = plan, Repricer(sales, around=plan)

    def on(self, demand: Floats) -> Accounts:
        return self._repricer.price(self._plan, demand)


def price(sales: Sales, plan: Plan) -> Accounts:
    """The plan on the chosen forecast."""
    return Pricer(sales, plan).on(sales.to_come)
