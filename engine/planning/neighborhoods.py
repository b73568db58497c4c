"""Which legs to free together: the neighborhoods of the schedule models."""

from collections.abc import Callable
from functools import partial
from itertools import combinations

import numpy as np

from ..case.arrays import Flags, Ints
from ..models.schedule import ScheduleModel
from ..network.day import Day
from ..network.plan import Plan
from ..network.stations import READY, plan_events
from ..solve.recourse import Point
from ..solve.search import Neighborhood

Random = np.random.Generator
OpenColumns = Callable[[Random, Point, Flags, Flags], Ints]
TYPICAL_TURN = 35
SPARE_MOVES = 40


def legs_near(day: Day, rng: Random, plan: Plan, among: Flags) -> Ints:
    """Legs by how near they come to one moment at one airport; busy ones are picked most often."""
    leg, traffic = rng.choice(np.flatnonzero(among)), np.bincount(day.origin, minlength=len(day.airports))
    here, there, ready = traffic[day.origin[leg]], traffic[day.destination[leg]], plan.arrival + TYPICAL_TURN
    leaves = rng.random() * (here + there) < here
    airport, time = (day.origin[leg], plan.departure[leg]) if leaves else (day.destination[leg], ready[leg])
    distance = abs(plan.departure - time) + np.where(day.origin == airport, 0, 2000)
    distance = np.where(day.destination == airport, abs(ready - time), distance)
    order = np.argsort(distance * rng.uniform(1, 2, day.size) + rng.uniform(0, 20, day.size))
    return order[among[order]]


def aircraft_near(day: Day, rng: Random, plan: Plan, among: Flags, size: int, aircraft: Ints) -> Flags:
    """About `size` legs: the whole days of aircraft that meet. `aircraft` numbers each leg's."""
    near = aircraft[legs_near(day, rng, plan, among)]
    met = near[np.sort(np.unique(near, return_index=True)[1])]
    count = np.searchsorted(np.cumsum(np.bincount(aircraft)[met]), size) + 1
    return np.isin(aircraft, met[: max(count, 2)])


def _some_routing(day: Day, rng: Random, plan: Plan) -> Ints:
    """A number for each leg's aircraft, first in first out or last in first out."""
    before, last_in = np.arange(day.size), rng.random() < 0.5
    for events in plan_events(day, plan).values():
        waiting = []
        for _, kind, leg in events:
            if kind == READY:
                waiting.append(leg)
            elif waiting:
                before[leg] = waiting.pop(-1 if last_in else 0)
    for _ in range(5):
        before = before[before]
    return before


class Neighborhoods:
    """`open_columns(rng, point, retimed, refleeted)` says which other columns go with the freed legs."""

    def __init__(self, model: ScheduleModel, open_columns: OpenColumns) -> None:
        self._model, self._day, self._open_columns = model, model.day, open_columns
        times = model.copies.allowed.sum(axis=1)
        self._movable, self._swappable = times > 1, np.bincount(model.copies.leg) > times
        self._family = np.unique(model.day.family, return_inverse=True)[1]
        self._flown = np.bincount(model.day.published.aircraft_type[self._swappable], minlength=len(self._family))

    def all(self) -> list[Neighborhood]:
        """Two types alone are close to a network flow, so each pair can take hundreds of legs at a time."""
        retime, flown, family = bool(self._movable.any()), self._flown, self._family
        pairs = [pair for pair in combinations(np.flatnonzero(flown).tolist(), 2) if family[pair[0]] == family[pair[1]]]
        pairs.sort(key=lambda pair: -flown[pair[0]] * flown[pair[1]])
        kinds = [Neighborhood(self._bank, 200), Neighborhood(self._rotation_times, 200)] if retime else []
        kinds += [Neighborhood(partial(self._swap, pair, retime), 160, min(1, 2 / len(pairs))) for pair in pairs]
        if not pairs:
            return kinds
        # Once no pair can trade, aircraft still can in rings of three or more types.
        largest = int(np.bincount(family[flown > 0]).max())
        fixed = sorted({min(count, largest) for count in (3, 4, 6)})
        moving = sorted({min(count, largest) for count in (3, 5)}) if retime else []
        return [
            *(Neighborhood(partial(self._some_types, count, False), 100 * max(count, 2)) for count in fixed),
            *kinds,
            *(Neighborhood(partial(self._some_types, count, True), 120) for count in moving),
        ]

    def _bank(self, rng: Random, point: Point, size: int) -> Flags:
        near = legs_near(self._day, rng, self._model.plan(point.x), self._movable)
        return self._columns(rng, point, np.isin(np.arange(self._day.size), near[:size]))

    def _rotation_times(self, rng: Random, point: Point, size: int) -> Flags:
        day, plan = self._day, self._model.plan(point.x)
        return self._columns(
            rng, point, aircraft_near(day, rng, plan, self._movable, size, _some_routing(day, rng, plan))
        )

    def _some_types(self, count: int, retime: bool, rng: Random, point: Point, size: int) -> Flags:
        own = rng.choice(len(self._flown), p=self._flown / self._flown.sum())
        weight = np.sqrt(self._flown) * (self._family == self._family[own])
        types = rng.choice(
            len(weight), min(count, int(np.count_nonzero(weight))), replace=False, p=weight / weight.sum()
        )
        return self._swap(tuple(types), retime, rng, point, size)

    def _swap(self, types: tuple[int, ...], retime: bool, rng: Random, point: Point, size: int) -> Flags:
        day, plan = self._day, self._model.plan(point.x)
        legs = np.isin(plan.aircraft_type, types)
        if legs.any():
            legs = aircraft_near(day, rng, plan, legs, size, _some_routing(day, rng, plan))
        return self._columns(rng, point, legs & retime, legs, types)

    def _columns(
        self, rng: Random, point: Point, retimed: Flags, refleeted: Flags | None = None, types: tuple[int, ...] = ()
    ) -> Flags:
        model, copies, columns = self._model, self._model.copies, self._model.matrix.columns
        moved = copies.shift[model.chosen(point.x)] != 0
        if retimed.any() and model.rules.max_retimed is not None and moved.sum() >= model.rules.max_retimed:
            # At the limit, a leg can move only if another goes back, and the cheapest may be anywhere.
            retimed = retimed | (moved & (rng.random(len(moved)) < SPARE_MOVES / max(moved.sum(), 1)))
        retimed = retimed & self._movable
        refleeted = self._swappable & (False if refleeted is None else refleeted)
        chosen, times = model.chosen(point.x)[copies.leg], retimed[copies.leg]
        if types and rng.random() < 0.8:
            # A swap needs room, which the furthest shifts give; leaving the others out halves the model.
            ends = (copies.shift == copies.earliest[copies.leg]) | (copies.shift == copies.latest[copies.leg])
            times &= ends | (copies.shift == 0)
        fly = (retimed | refleeted)[copies.leg] & (times | (copies.shift == copies.shift[chosen]))
        own_type = copies.aircraft_type == copies.aircraft_type[chosen]
        fly &= own_type | (refleeted[copies.leg] & np.isin(copies.aircraft_type, types))
        free = np.zeros(len(point.x), dtype=bool)
        free[columns["fly"]] = fly
        free[columns["later"]] = retimed[model.later_leg]
        free[columns["waiting"]] = model.waiting_touched(fly)
        free[columns["idle"]] = True
        free[self._open_columns(rng, point, retimed, refleeted)] = True
        return free
