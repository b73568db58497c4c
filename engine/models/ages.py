"""Maintenance in the time-space network: aircraft of each age, in nights since a station, are a flow of their own.

The flows share out some of a plan's aircraft. Those left over are overdue.
"""

from collections.abc import Sequence

import numpy as np

from ..case.arrays import Floats, Ints
from ..network.rotations import Groups
from ..rules.maintenance import STATION, overnight_places
from ..solve.columns import Columns, Values
from ..solve.rows import Rows, Terms
from .schedule import ScheduleModel

OVERDUE = -1


class Ages:
    """Adds the flows of some types to a model. Each block of variables has its members age by age."""

    def __init__(self, schedule: ScheduleModel, types: Sequence[int]) -> None:
        model, arcs, day = schedule.model, schedule.arcs, schedule.day
        self._schedule, self._days = schedule, schedule.rules.maintenance_days
        self._nights = [night for night in arcs.nights if night.station.aircraft_type in types]
        self._copies = np.flatnonzero(np.isin(schedule.copies.aircraft_type, types))
        self._nodes = np.concatenate([night.nodes for night in self._nights])
        self._first, self._last = (
            np.searchsorted(self._nodes, [night.nodes[end] for night in self._nights]) for end in (0, -1)
        )
        place = overnight_places(day)
        self._away = np.array([place[night.station.airport] != STATION for night in self._nights])

        # A morning at a station is age 0, and no other morning is. The oldest may only end the day at a station.
        aircraft, fresh = np.array([night.starts for night in self._nights]), np.arange(self._days)[:, None] == 0
        most_waiting = np.tile(model.waiting.most[self._nodes], (self._days, 1))
        most_waiting[-1, self._last[self._away]] = 0
        model.aged_start = Columns(self._days * len(aircraft), 0, (aircraft * (fresh != self._away)).ravel(), True)
        model.aged_fly = Columns(self._days * len(self._copies), integer=True)
        model.aged_waiting = Columns(most_waiting.size, 0, most_waiting.ravel())
        self._balance()
        self._share_out(aircraft)
        self._grow_older()

    def _each_age(self, variable: Columns, members: Ints, rows: Ints, rows_an_age: int, factor: float = 1) -> Terms:
        """The members' terms in the rows, repeated for each age. With no `rows_an_age`, the ages add up."""
        age, block = np.arange(self._days)[:, None], variable.size // self._days
        return Terms((rows + age * rows_an_age).ravel(), factor, variable, (members + age * block).ravel())

    def _balance(self) -> None:
        model, arcs, size = self._schedule.model, self._schedule.arcs, len(self._nodes)
        leaves, reaches = (np.searchsorted(self._nodes, ends[self._copies]) for ends in (arcs.leaves, arcs.reaches))
        copies, nodes = np.arange(len(self._copies)), np.arange(size)
        goes_on = np.setdiff1d(nodes, self._last)
        terms = [
            self._each_age(model.aged_start, np.arange(len(self._first)), self._first, size),
            self._each_age(model.aged_fly, copies, reaches, size),
            self._each_age(model.aged_waiting, goes_on, goes_on + 1, size),
            self._each_age(model.aged_fly, copies, leaves, size, -1),
            self._each_age(model.aged_waiting, nodes, nodes, size, -1),
        ]
        model.aged_balance = Rows(terms, np.zeros(self._days * size), exactly=True)

    def _share_out(self, aircraft: Ints) -> None:
        model, nights = self._schedule.model, np.arange(len(aircraft))
        model.aged_start_within = Rows([self._each_age(model.aged_start, nights, nights, 0)], aircraft)
        for name, members in (("fly", self._copies), ("waiting", self._nodes)):
            each = np.arange(len(members))
            by_age, whole = model.component(f"aged_{name}"), model.component(name)
            terms = [self._each_age(by_age, each, each, 0), Terms(each, -1, whole, members)]
            model.add_component(f"aged_{name}_within", Rows(terms, np.zeros(len(each))))

    def _grow_older(self) -> None:
        """Away from the stations, the aircraft that end the day at one age start it at the next.

        Where the day does not balance, extra starters come from a station, and extra enders go on to one.
        """
        model, nights = self._schedule.model, len(self._nights)
        age, night = (grid.ravel() for grid in np.meshgrid(np.arange(1, self._days), np.flatnonzero(self._away)))
        more_enders, row = np.array([each.ends - each.starts for each in self._nights]), np.arange(len(age))
        least, most = np.minimum(more_enders[night], 0) * (age == 1), np.maximum(more_enders[night], 0)
        model.aged_surplus = Columns(len(row), least, most)
        terms = [
            Terms(row, 1, model.aged_waiting, (age - 1) * len(self._nodes) + self._last[night]),
            Terms(row, -1, model.aged_start, age * nights + night),
            Terms(row, -1, model.aged_surplus, row),
        ]
        model.aged_overnight = Rows(terms, np.zeros(len(row)), exactly=True)
        model.aged_surplus_within = Rows([Terms(night, 1, model.aged_surplus, row)], np.maximum(more_enders, 0))

    def per_aircraft_maintained(self, value: float) -> Values:
        starts = self._schedule.model.aged_start
        return Values(starts, np.full(starts.size, value))

    def per_leg_at(self, age: Ints, value: float) -> Values:
        """For each leg that is flown at the age given for it."""
        wanted = age[self._schedule.copies.leg[self._copies]] == np.arange(self._days)[:, None]
        return Values(self._schedule.model.aged_fly, value * wanted.ravel())

    def groups(self, x: Floats) -> Groups:
        """The age of each leg's aircraft in a solution, and how many of each age start at each station."""
        schedule = self._schedule
        flown, starts = (
            x[schedule.matrix.columns[name]].reshape(self._days, -1) for name in ("aged_fly", "aged_start")
        )
        of_leg, (age, copy) = np.full(schedule.day.size, OVERDUE), np.nonzero(flown > 0.5)
        of_leg[schedule.copies.leg[self._copies[copy]]] = age
        by_station = zip(self._nights, starts.T.round().astype(int).tolist(), strict=True)
        return Groups(of_leg, {night.station: counts for night, counts in by_station})
