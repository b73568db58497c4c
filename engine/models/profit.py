"""The re-optimization model: the legal plan with the most profit."""

import numpy as np
from pyomo.common.gc_manager import PauseGC

from ..case.arrays import Floats
from ..network.day import Day
from ..network.itineraries import find_itineraries
from ..rules.book import Rules
from ..solve.lp import Shortlist
from ..solve.recourse import Recourse
from .passengers import PassengerMix, flying_cost, net_fares
from .schedule import ScheduleModel
from .shortlist import likely_trips


class ProfitModel(ScheduleModel):
    """The objective is profit, less the change cost, less a constant that no plan can alter."""

    def __init__(self, day: Day, rules: Rules, demand: Floats, booked: Floats, change_cost: float) -> None:
        with PauseGC():
            super().__init__(day, rules)
            self._demand, self._booked = demand, booked
            copies, published = self.copies, day.published
            seats = np.maximum(day.seats[copies.aircraft_type] - booked[copies.leg], 0.0)
            most_seats = np.zeros(day.size)
            np.maximum.at(most_seats, copies.leg, seats)
            trips = find_itineraries(day, published, copies.earliest, copies.latest)
            self.trips = trips.where((demand[trips.market] > 0) & (net_fares(day, trips, published.block) > 0))
            mix = PassengerMix(self.model, day, self.trips, demand, most_seats)
            mix.chosen_seats(self.choices, seats)
            mix.connection_times(self.choices)

            cost = flying_cost(day, published.block[copies.leg], copies.aircraft_type)
            saving = flying_cost(day, published.block, published.aircraft_type)[copies.leg] - cost
            self.change_cost, self.changes = change_cost, self.changes_from(published)
            revenue = zip(net_fares(day, self.trips, published.block).tolist(), mix.carried, strict=True)
            self.compile([*revenue, *self.per_copy(saving - change_cost * self.changes), *self.idle_savings])

    def recourse(self) -> Recourse:
        """The passenger LP for given choices."""
        day, matrix, idle = self.day, self.matrix, len(self.matrix.columns["idle"])
        fares = matrix.value[matrix.columns["carried"]] * np.where(self.trips.connect(day, day.published), 1, -1)
        likely = likely_trips(
            self.trips, fares, self._demand, np.maximum(day.seats[day.published.aircraft_type] - self._booked, 0)
        )
        shortlist = likely and Shortlist(np.append([True] * idle, likely.first), np.append([0] * idle, likely.group))
        return Recourse(matrix, self.open_columns, shortlist)

    def paid_for_changes(self, x: Floats) -> float:
        return self.change_cost * float(self.changes[self.chosen(x)].sum())
