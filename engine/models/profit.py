"""The re-optimization model: the legal plan with the most profit."""

from collections.abc import Callable, Sequence

import numpy as np
import pyomo.core as pyo

from ..case.arrays import Floats, Ints, dot
from ..network.day import Day
from ..network.itineraries import Itineraries, find_itineraries
from ..rules.book import Rules
from ..solve.columns import Values
from ..solve.lp import Shortlist
from ..solve.matrix import Term
from ..solve.recourse import Recourse
from ..solve.rows import stating
from .passengers import Carried, PassengerMix, flying_cost, net_fares
from .schedule import ScheduleModel
from .shortlist import likely_trips

Extra = Callable[[ScheduleModel], Sequence[Term | Values]]
"""Adds continuous, bounded variables and their rows to a model, and returns their terms of the objective."""


class EarningsModel(ScheduleModel):
    """The objective is profit and any extra terms, less the change cost, less a constant that no plan can alter.

    Each passenger model adds its own passengers, and then calls `compile_earnings`.
    """

    trips: Itineraries

    def __init__(self, day: Day, rules: Rules, booked: Floats, change_cost: float) -> None:
        super().__init__(day, rules)
        self.change_cost, self.changes = change_cost, self.changes_from(day.published)
        self.free_seats = np.maximum(day.seats[self.copies.aircraft_type] - booked[self.copies.leg], 0.0)

    def compile_earnings(self, passengers: Carried, extra: Extra | None) -> None:
        day, copies, published = self.day, self.copies, self.day.published
        self.trips = passengers.trips
        passengers.chosen_seats(self.choices, self.free_seats)
        cost = flying_cost(day, published.block[copies.leg], copies.aircraft_type)
        saving = flying_cost(day, published.block, published.aircraft_type)[copies.leg] - cost
        revenue = Values(passengers.carried, net_fares(day, self.trips, published.block))
        earnings = [revenue, self.per_copy(saving - self.change_cost * self.changes), self.idle_savings]
        own_columns = sum(block.size for block in self.model.component_objects(pyo.Var))
        self.compile([*earnings, *(extra(self) if extra else ())])
        self.extra_columns: Ints = np.arange(own_columns, len(self.matrix.value))

    def paid_for_changes(self, x: Floats) -> float:
        return self.change_cost * float(self.changes[self.chosen(x)].sum())

    def earnings(self, x: Floats) -> float:
        """Profit, less the constant."""
        extras = dot(self.matrix.value[self.extra_columns], x[self.extra_columns])
        return self.matrix.objective(x) + self.paid_for_changes(x) - extras

    def recourse(self) -> Recourse:
        """The passenger LP for given choices."""
        return Recourse(self.matrix, self.open_columns)


class ProfitModel(EarningsModel):
    """With the passenger mix."""

    def __init__(
        self, day: Day, rules: Rules, demand: Floats, booked: Floats, change_cost: float, extra: Extra | None = None
    ) -> None:
        with stating():
            super().__init__(day, rules, booked, change_cost)
            self.demand, self._booked = demand, booked
            copies, most_seats = self.copies, np.zeros(day.size)
            np.maximum.at(most_seats, copies.leg, self.free_seats)
            trips = find_itineraries(day, day.published, copies.earliest, copies.latest)
            trips = trips.where((demand[trips.market] > 0) & (net_fares(day, trips, day.published.block) > 0))
            mix = PassengerMix(self.model, day, trips, demand, most_seats)
            mix.connection_times(self.choices)
            mix.nonstop_seats(self.choices, self.free_seats)
            self.compile_earnings(mix, extra)

    def recourse(self) -> Recourse:
        return Recourse(self.matrix, self.open_columns, self._shortlist())

    def _shortlist(self) -> Shortlist | None:
        day, carried = self.day, self.matrix.columns["carried"]
        fares = self.matrix.value[carried] * np.where(self.trips.connect(day, day.published), 1, -1)
        seats = np.maximum(day.seats[day.published.aircraft_type] - self._booked, 0)
        if not (likely := likely_trips(self.trips, fares, self.demand, seats)):
            return None
        first, group = np.ones(len(self.matrix.value), dtype=bool), np.zeros(len(self.matrix.value), dtype=int)
        first[carried], group[carried] = likely
        return Shortlist(first[self.open_columns], group[self.open_columns])
