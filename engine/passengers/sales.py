"""Where sales stand at a DBD point: the bookings on hand and the demand to come."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
import polars as pl

from ..case.arrays import Floats, sums
from ..case.links import LegFinder
from ..network.day import Day
from ..network.itineraries import find_itineraries
from ..network.plan import Plan
from . import forecasts
from .curves import booking_limit
from .mix import Mix
from .seating import Traffic

PASSENGERS = {"mix": "Take any flight with seats", "choice": "Choose their flight"}
"""The passenger models, and what passengers do in each."""


class Booking(NamedTuple):
    legs: tuple[int, ...]
    passengers: float
    fare: float


@dataclass(frozen=True, eq=False)
class Sales:
    """`to_come` is the chosen forecast by market; `actual` is what came, where the case says.

    `passengers` is how those still to come behave: a key of PASSENGERS.
    """

    day: Day
    bookings: tuple[Booking, ...]
    to_come: Floats
    actual: Floats | None = None
    passengers: str = "mix"

    @cached_property
    def booked(self) -> Floats:
        """Passengers on each leg."""
        legs = [leg for booking in self.bookings for leg in booking.legs]
        passengers = [booking.passengers for booking in self.bookings for _ in booking.legs]
        return sums(np.array(legs, dtype=int), passengers, self.day.size)

    def seats_left(self, plan: Plan) -> Floats:
        return np.maximum(self.day.seats[plan.aircraft_type] - self.booked, 0.0)

    @property
    def trips(self) -> dict[tuple[int, ...], float]:
        return trips_of(self.bookings)


def trips_of(bookings: Iterable[Booking]) -> dict[tuple[int, ...], float]:
    """Passengers by the legs that they take."""
    trips: dict[tuple[int, ...], float] = {}
    for booking in bookings:
        trips[booking.legs] = trips.get(booking.legs, 0) + booking.passengers
    return trips


def listed_trips(day: Day) -> dict[tuple[int, ...], float] | None:
    """Every booking that the case lists, for the rule book; None if it lists none."""
    return trips_of(listed_bookings(day, 0)) if day.case.bookings.height else None


def planning_sales(day: Day, passengers: str = "mix") -> Sales:
    """Before sales open: nothing booked, the average day's whole demand to come."""
    return Sales(day, (), day.case.markets["passengers"].to_numpy(), passengers=passengers)


def operating_sales(day: Day) -> Sales:
    """Who flies: every booking that the case lists, and what was still to come after the last of them."""
    if day.case.bookings.is_empty():
        return planning_sales(day)
    sales = sales_at(day, int(day.case.bookings["days_before"].to_numpy().min()))
    # Estimated markets know nothing of the bookings, so they would count the same people twice.
    return replace(sales, to_come=sales.to_come * 0) if "markets" in day.case.estimated else sales


def estimated_inputs(day: Day) -> list[str]:
    """What `sales_at` has to estimate for this case."""
    return [name for name in ("demand", "bookings") if day.case.tables[name].is_empty()]


def sales_at(day: Day, dbd: int, forecast: str | None = None, passengers: str = "mix") -> Sales:
    case, forecast = day.case, forecasts.chosen_forecast(day.case, forecast)
    bookings = listed_bookings(day, dbd) if case.bookings.height else _assigned_bookings(day, dbd)
    actual = forecasts.listed(case, "actual", dbd) if forecasts.has_actual(case) else None
    if forecast == "updated" and case.bookings.height:
        to_come = forecasts.updated_to_come(case, dbd, _booked_by_market(day, bookings))
    elif forecast in ("updated", "average"):
        to_come = forecasts.average_to_come(case, dbd)
    else:
        to_come = forecasts.listed(case, "forecast" if forecast == "given" else "actual", dbd)
    return Sales(day, bookings, to_come, actual, passengers)


def listed_bookings(day: Day, dbd: int) -> tuple[Booking, ...]:
    finder = LegFinder(day.case.schedule)
    on_hand = day.case.bookings.filter(pl.col("days_before") >= dbd, pl.col("passengers") > 0)
    trips = on_hand.group_by("origin", "flights", "fare", maintain_order=True).agg(pl.col("passengers").sum())
    return tuple(
        Booking(tuple(finder.path(origin, flights) or ()), passengers, fare)
        for origin, flights, fare, passengers in trips.iter_rows()
    )


def as_bookings(day: Day, traffic: Traffic) -> tuple[Booking, ...]:
    trips, fares = traffic.trips, day.case.markets["fare"].to_numpy()
    columns = (trips.first, trips.second, traffic.passengers, fares[trips.market])
    return tuple(
        Booking((first,) if second < 0 else (first, second), passengers, fare)
        for first, second, passengers, fare in zip(*(column.tolist() for column in columns), strict=True)
    )


def sell(day: Day, plan: Plan, demand: Floats, booked: Floats, dbd: int) -> tuple[Booking, ...]:
    """The bookings that some demand makes under the booking limits of a DBD point."""
    on_sale = np.maximum(day.seats[plan.aircraft_type] * booking_limit(dbd) - booked, 0.0)
    return as_bookings(day, Mix(day, plan, on_sale).carry(demand))


def _assigned_bookings(day: Day, dbd: int) -> tuple[Booking, ...]:
    case = day.case
    to_come = forecasts.listed(case, "forecast", dbd) if case.demand.height else forecasts.average_to_come(case, dbd)
    so_far = np.maximum(case.markets["passengers"].to_numpy() - to_come, 0)
    return sell(day, day.published, so_far, np.zeros(day.size), dbd)


def _booked_by_market(day: Day, bookings: Iterable[Booking]) -> Floats:
    """A booking counts toward the markets that its trip serves at the nearest fare. NaN where none could."""
    trips, markets = find_itineraries(day, day.published), day.case.markets
    fares, sizes = markets["fare"].to_numpy(), markets["passengers"].to_numpy() + 1e-9
    served: dict[tuple[int, ...], list[int]] = {}
    for market, first, second in zip(trips.market.tolist(), trips.first.tolist(), trips.second.tolist(), strict=True):
        served.setdefault((first,) if second < 0 else (first, second), []).append(market)
    booked = np.full(markets.height, np.nan)
    booked[trips.market] = 0
    for booking in bookings:
        if booking.legs in served:
            candidates = np.array(served[booking.legs])
            distance = abs(fares[candidates] - booking.fare)
            nearest = candidates[distance <= distance.min() + 0.005]
            booked[nearest] += booking.passengers * sizes[nearest] / sizes[nearest].sum()
    return booked
