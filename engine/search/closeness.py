"""Legs that are close enough in a plan to be worth changing together."""

from collections.abc import Sequence

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import dijkstra

from ..case.arrays import Flags, Ints
from ..network.day import Day
from ..network.plan import Plan
from ..network.stations import READY, plan_events
from ..rules.connections import Connection

Random = np.random.Generator
TYPICAL_TURN = 35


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


def some_turns(day: Day, rng: Random, plan: Plan) -> Ints:
    """The leg that each leg's aircraft flies before it, or itself: first in first out, or last in first out."""
    before, last_in = np.arange(day.size), rng.random() < 0.5
    for events in plan_events(day, plan).values():
        waiting = []
        for _, kind, leg in events:
            if kind == READY:
                waiting.append(leg)
            elif waiting:
                before[leg] = waiting.pop(-1 if last_in else 0)
    return before


def aircraft_of(before: Ints) -> Ints:
    """A number for each leg's aircraft: its first leg."""
    for _ in range(5):
        before = before[before]
    return before


def legs_in_the_way(
    day: Day, rng: Random, plan: Plan, moving: Flags, size: int, before: Ints, protected: Sequence[Connection]
) -> Flags:
    """The `size` legs that the moving ones would push first, through turns and protected connections."""
    each, ready = np.arange(day.size), day.ready(plan)
    inbound, outbound, minutes = np.array([tie[:3] for tie in protected], dtype=int).reshape(-1, 3).T
    first, second = np.append(before, inbound), np.append(each, outbound)
    slack = np.maximum(plan.departure[second] - np.append(ready[before], plan.arrival[inbound] + minutes), 0)
    once = np.unique(first * day.size + second, return_index=True)[1]
    length = (slack[once] + 5) * rng.uniform(0.5, 1.5, len(once))
    ties = sparse.csr_array((length, (first[once], second[once])), shape=(day.size, day.size))
    distance = dijkstra(ties, directed=False, indices=np.flatnonzero(moving), min_only=True)
    return moving | np.isin(each, np.argsort(distance)[:size])
