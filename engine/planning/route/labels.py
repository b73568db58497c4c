"""Pricing routes for column generation. Every route is costed on every fitted day."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from ...case.arrays import Floats, Ints
from ...models.routes import Route, RouteMaster
from ...network.stations import Station
from .charges import FIRST_OF_DAY, Charges

LegCost = Callable[[int, int, Floats], Floats]
"""(leg, shift, inherited delay as label by day) -> each label's expected cost for that leg."""

LABELS = 10
"""The most that a flight keeps of the routes that reach it, after those that are dominated."""
SCREENED = 150
"""The most that a flight looks at of the routes waiting for it."""

# A label is a row: its last leg, when its aircraft is planned to be ready, its cost, its reduced cost,
# and then when the aircraft is really ready on each day.
LAST_LEG, PLANNED, COST, REDUCED, ACTUAL = 0, 1, 2, 3, slice(4, None)


@dataclass(frozen=True, eq=False)
class RouteCosts:
    """What pricing knows of the days, and of the rest of the plan."""

    own: Floats
    """Leg by day: independent delay."""
    leg_cost: LegCost
    crews_ready: Mapping[int, Sequence[tuple[int, Floats]]]
    """For a leg, each leg that its crews come from, and when they are ready on each day as the plan stands."""
    charges: Charges


@dataclass
class _Waiting:
    """Partial routes whose aircraft is at one station."""

    flights: list[tuple[int, ...]] = field(default_factory=list)
    labels: list[Floats] = field(default_factory=list)


class RoutePricer:
    def __init__(self, master: RouteMaster, costs: RouteCosts) -> None:
        day, leg = master.day, master.leg
        self._master, self._costs = master, costs
        self._leaves = day.published.departure[leg] + master.shift
        self._ready = day.ready(day.published)[leg] + master.shift
        before, types = {second: first for first, second in day.through.items()}, day.published.aircraft_type
        self._from = [Station(day.origin[n], types[n], before.get(n, -1)) for n in leg.tolist()]
        self._to = [Station(day.destination[n], types[n], n if n in day.through else -1) for n in leg.tolist()]
        self._ends = {self._to[flights[-1]] for flights in master.current}
        self._parked = np.array([[FIRST_OF_DAY, 0, 0, 0, *[-np.inf] * costs.own.shape[1]]])

    def cost(self, flights: Sequence[int]) -> float:
        label = self._parked
        for flight in flights:
            label = self._fly(flight, label)
        return float(label[0, COST])

    def _fly(self, flight: int, labels: Floats, price: float = 0.0) -> Floats:
        """The labels after one more flight."""
        costs, leg, shift = self._costs, int(self._master.leg[flight]), int(self._master.shift[flight])
        before, ready = labels[:, LAST_LEG], labels[:, ACTUAL]
        for crew_from, crew_ready in costs.crews_ready.get(leg, ()):
            ready = np.where((before == crew_from)[:, None], ready, np.maximum(ready, crew_ready))
        inherited = np.maximum(ready - self._leaves[flight], 0)
        cost = costs.leg_cost(leg, shift, inherited) + costs.charges.for_turns(before, leg)
        cost += costs.charges.cost * (shift != 0)
        after = np.empty_like(labels)
        after[:, LAST_LEG], after[:, PLANNED] = leg, self._ready[flight]
        after[:, COST], after[:, REDUCED] = labels[:, COST] + cost, labels[:, REDUCED] + cost + price
        after[:, ACTUAL] = self._ready[flight] + np.maximum(inherited + costs.own[leg], 0)
        return after

    def _able_to_fly(self, flight: int, here: _Waiting, prices: Floats) -> tuple[list[tuple[int, ...]], Floats]:
        """The partial routes that are ready for a flight, and an aircraft that has not flown yet if one is there."""
        master, leg = self._master, self._master.leg[flight]
        if len(here.labels) > 1:
            here.labels = [np.concatenate(here.labels)]
        labels = here.labels[0] if here.labels else self._parked[:0]
        ready = np.flatnonzero(labels[:, PLANNED] <= self._leaves[flight])
        if len(ready) > SCREENED:
            reduced = labels[ready, REDUCED] + self._costs.charges.for_turns(labels[ready, LAST_LEG], leg)
            ready = ready[np.argsort(reduced)[:SCREENED]]
        paths, labels = [here.flights[n] for n in ready], labels[ready]
        if self._from[flight].through < 0 and (start := master.row.get(master.start_key(leg))) is not None:
            paths.append(())
            labels = np.vstack([labels, self._parked])
            labels[-1, REDUCED] = prices[start]
        return paths, labels

    def routes(self, prices: Floats, below: float, dominance: bool = True) -> list[Route]:
        """Routes with a reduced cost below this, best first. `prices` are those of `routes_fly`."""
        master = self._master
        waiting: dict[Station, _Waiting] = {}
        found: list[tuple[float, Route]] = []
        for flight in np.argsort(self._leaves, kind="stable").tolist():
            paths, labels = self._able_to_fly(flight, waiting.get(self._from[flight], _Waiting()), prices)
            if not paths:
                continue
            paths, labels = [(*path, flight) for path in paths], self._fly(flight, labels, prices[flight])
            homes = np.array([master.day.origin[master.leg[path[0]]] if master.maintained else 0 for path in paths])
            keep = _best_labels(labels, homes) if dominance else np.argsort(labels[:, REDUCED])[: 3 * LABELS].tolist()
            there = waiting.setdefault(self._to[flight], _Waiting())
            there.flights += [paths[n] for n in keep]
            there.labels.append(labels[keep])
            for n in keep if self._to[flight] in self._ends else ():
                first, last = master.leg[paths[n][0]], master.leg[flight]
                overnight = prices[master.row[master.span_key(first, last)]] if master.maintained else 0
                if (reduced := labels[n, REDUCED] + overnight) < below:
                    found.append((reduced, Route(paths[n], labels[n, COST])))
        return [route for _, route in sorted(found)]


def _best_labels(labels: Floats, homes: Ints) -> list[int]:
    """A label is dominated by a cheaper one from the same start that is no later on any day."""
    left, keep = np.argsort(labels[:, REDUCED]), list[int]()
    while len(left) and len(keep) < LABELS:
        best, left = left[0], left[1:]
        keep.append(best)
        left = left[(labels[left, ACTUAL] < labels[best, ACTUAL]).any(axis=1) | (homes[left] != homes[best])]
    return keep
