"""Pricing routes for column generation. Every route is costed on every day of history."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

import numpy as np

from ...case.arrays import Floats
from ...models.routes import Route, RouteMaster
from ...network.stations import Station

LegCost = Callable[[int, int, Floats], Floats]
"""(leg, shift, inherited delay as label by day) -> each label's expected cost for that leg."""

LABELS = 10
"""The most that a flight keeps of the routes that reach it, after those that are dominated."""
SCREENED = 150


@dataclass
class _Waiting:
    """Partial routes whose aircraft is at one station."""

    flights: list[tuple[int, ...]] = field(default_factory=list)
    figures: list[Floats] = field(default_factory=list)
    """Rows of: planned ready time, cost, reduced cost, then the actual ready time on each day."""


class RoutePricer:
    def __init__(self, master: RouteMaster, own: Floats, leg_cost: LegCost) -> None:
        day, leg = master.day, master.leg
        self._master, self._own, self._leg_cost = master, own, leg_cost
        self._leaves = day.published.departure[leg] + master.shift
        self._ready = day.ready(day.published)[leg] + master.shift
        before, types = {second: first for first, second in day.through.items()}, day.published.aircraft_type
        self._from = [Station(day.origin[n], types[n], before.get(n, -1)) for n in leg.tolist()]
        self._to = [Station(day.destination[n], types[n], n if n in day.through else -1) for n in leg.tolist()]
        self._ends = {self._to[flights[-1]] for flights in master.current}

    def cost(self, flights: Sequence[int]) -> float:
        total, ready = 0.0, np.full((1, self._own.shape[1]), -np.inf)
        for flight in flights:
            cost, ready = self._fly(flight, ready)
            total += float(cost[0])
        return total

    def _fly(self, flight: int, ready: Floats) -> tuple[Floats, Floats]:
        leg, inherited = self._master.leg[flight], np.maximum(ready - self._leaves[flight], 0)
        late = np.maximum(inherited + self._own[leg], 0)
        return self._leg_cost(leg, self._master.shift[flight], inherited), self._ready[flight] + late

    def routes(self, prices: Floats, below: float, dominance: bool = True) -> list[Route]:
        """Routes with a reduced cost below this, best first. `prices` are those of `routes_fly`."""
        master, days = self._master, self._own.shape[1]
        waiting: dict[Station, _Waiting] = {}
        found: list[tuple[float, Route]] = []
        for flight in np.argsort(self._leaves, kind="stable").tolist():
            here, leg = waiting.get(self._from[flight], _Waiting()), master.leg[flight]
            if len(here.figures) > 1:
                here.figures = [np.concatenate(here.figures)]
            table = here.figures[0] if here.figures else np.zeros((0, 3 + days))
            ready = np.flatnonzero(table[:, 0] <= self._leaves[flight])
            ready = ready[np.argsort(table[ready, 2])[:SCREENED]]
            paths, table = [here.flights[n] for n in ready], table[ready]
            if self._from[flight].through < 0 and (start := master.row.get(master.start_key(leg))) is not None:
                paths.append(())
                table = np.vstack([table, [0, 0, prices[start], *[-np.inf] * days]])
            if not paths:
                continue
            cost, actual = self._fly(flight, table[:, 3:])
            table = np.column_stack(
                [
                    np.full(len(cost), self._ready[flight]),
                    table[:, 1] + cost,
                    table[:, 2] + cost + prices[flight],
                    actual,
                ]
            )
            paths = [(*path, flight) for path in paths]
            homes = np.array([master.day.origin[master.leg[path[0]]] if master.maintained else 0 for path in paths])
            keep = _best_labels(table, homes) if dominance else np.argsort(table[:, 2])[: 3 * LABELS].tolist()
            there = waiting.setdefault(self._to[flight], _Waiting())
            there.flights += [paths[n] for n in keep]
            there.figures.append(table[keep])
            for n in keep if self._to[flight] in self._ends else ():
                span = prices[master.row[master.span_key(master.leg[paths[n][0]], leg)]] if master.maintained else 0
                if table[n, 2] + span < below:
                    found.append((table[n, 2] + span, Route(paths[n], table[n, 1])))
        return [route for _, route in sorted(found)]


def _best_labels(table: Floats, homes: np.ndarray) -> list[int]:
    """A label is dominated by a cheaper one from the same start that is no later on any day."""
    left, keep = np.argsort(table[:, 2]), list[int]()
    while len(left) and len(keep) < LABELS:
        best, left = left[0], left[1:]
        keep.append(best)
        left = left[(table[left, 3:] < table[best, 3:]).any(axis=1) | (homes[left] != homes[best])]
    return keep
