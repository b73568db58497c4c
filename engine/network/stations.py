"""Counting aircraft: how many of a type an airport needs through the day."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ..case.arrays import Ints
from ..case.clocks import DAY
from .legs import Legs
from .plan import Plan

READY, LEAVES = 0, 1  # at the same minute, an aircraft that becomes ready can leave


class Station(NamedTuple):
    """Aircraft of one type at one airport. A through flight's stop is a station of its own."""

    airport: int
    aircraft_type: int
    through: int = -1


class Event(NamedTuple):
    time: int
    kind: int
    item: int


@dataclass(frozen=True)
class Stock:
    """What the published day has at a station."""

    aircraft: int = 0
    change: int = 0
    events: tuple[Event, ...] = ()
    over_three_days: int = 0
    """The aircraft that three published days in a row have here."""

    @property
    def neighbors(self) -> list[Event]:
        """Yesterday's and tomorrow's events, where the day repeats."""
        days = (-DAY, DAY) if self.change == 0 else ()
        return [Event(time + day, kind, -1) for day in days for time, kind, _ in self.events]

    def suffices_for(self, other: "Stock") -> bool:
        """Whether another day could be flown with these aircraft, and between two of these days."""
        if other.aircraft > self.aircraft or other.change != self.change:
            return False
        return aircraft_needed([*other.events, *self.neighbors])[0] <= self.over_three_days


def station_events(legs: Legs, leg: Ints, departure: Ints, ready: Ints, types: Ints) -> dict[Station, list[Event]]:
    """The events of some flights, in order; an event's item is the flight's position in the arrays."""
    stop_before, stop_after = legs.through_stops
    stations = np.hstack([[legs.origin[leg], types, stop_before[leg]], [legs.destination[leg], types, stop_after[leg]]])
    items = np.arange(len(leg))
    events = np.hstack([[departure, np.full_like(items, LEAVES), items], [ready, np.full_like(items, READY), items]])
    # Each event is a column. They are sorted by station and then as events, and cut where the station changes.
    order = np.lexsort(np.vstack([stations, events])[::-1])
    stations, in_order = stations[:, order], list(map(Event._make, events[:, order].T.tolist()))
    firsts = np.flatnonzero(np.diff(stations, prepend=-1).any(axis=0))
    spans = pairwise([*firsts.tolist(), len(order)])
    return {Station(*at): in_order[a:b] for at, (a, b) in zip(stations[:, firsts].T.tolist(), spans, strict=True)}


def plan_events(legs: Legs, plan: Plan) -> dict[Station, list[Event]]:
    return station_events(legs, np.arange(legs.size), plan.departure, legs.ready(plan), plan.aircraft_type)


def aircraft_needed(events: Iterable[Event]) -> tuple[int, int]:
    """The fewest aircraft to start with, and the change in their number by the end."""
    needed = change = 0
    for event in sorted(events):
        change += 1 if event.kind == READY else -1
        needed = max(needed, -change)
    return needed, change


def starting_tails(legs: Legs, plan: Plan) -> Counter[Station]:
    firsts = (route[0] for route in plan.rotations().values())
    return Counter(Station(int(legs.origin[leg]), int(plan.aircraft_type[leg])) for leg in firsts)


def stock_of(legs: Legs, plan: Plan) -> dict[Station, Stock]:
    tails, stock = starting_tails(legs, plan), {}
    for station, events in plan_events(legs, plan).items():
        needed, change = aircraft_needed(events)
        aircraft = max(needed, tails[station])
        repeated = aircraft_needed([*events, *Stock(events=tuple(events)).neighbors])[0] + aircraft - needed
        stock[station] = Stock(aircraft, change, tuple(events), repeated if change == 0 else aircraft)
    return stock
