"""What a plan earns, worked out from the plan alone."""

from dataclasses import dataclass
from functools import cached_property

from ..case.arrays import Floats
from ..models.passengers import flying_cost, passenger_cost
from ..network.plan import Plan
from .mix import Mix, Traffic
from .sales import Sales, as_bookings, trips_of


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
            "spill": max(0, self.demand.sum() - carried),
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


class Pricer:
    """Prices one plan on any demand."""

    def __init__(self, sales: Sales, plan: Plan) -> None:
        self._sales, self._plan = sales, plan
        self._mix = Mix(sales.day, plan, sales.seats_left(plan))

    def on(self, demand: Floats) -> Accounts:
        return Accounts(self._sales, self._plan, demand, self._mix.carry(demand))


def price(sales: Sales, plan: Plan) -> Accounts:
    """The plan on the chosen forecast."""
    return Pricer(sales, plan).on(sales.to_come)
