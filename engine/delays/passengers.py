"""Who flies, which connections they make, and the other ways to where they are going."""

from collections import defaultdict
from collections.abc import Mapping
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..case.arrays import Flags, Floats, Ints, sums
from ..network.day import Day
from ..network.plan import Plan
from .replay import Replay

NONSTOP = -(10**6)


class Ways(NamedTuple):
    """From one airport to another: first and last legs, and the minutes needed between them (NONSTOP if none)."""

    first: Ints
    last: Ints
    connects: Ints


class Travelers:
    """The passengers of one plan, by itinerary. A step is one leg of one itinerary."""

    def __init__(self, day: Day, trips: Mapping[tuple[int, ...], float], sold_on: Plan) -> None:
        self.day, self.trips = day, list(trips)
        self.passengers = np.array(list(trips.values()), dtype=float)
        self.last = np.array([legs[-1] for legs in trips], dtype=int)
        steps = [(n, leg, legs[k - 1] if k else -1) for n, legs in enumerate(trips) for k, leg in enumerate(legs)]
        self.trip, self.leg, self.before = np.array(steps, dtype=int).reshape(-1, 3).T
        # A connection that the airline itself sold short is taken to work in that time; one cut short by a plan is not.
        shortest = day.shortest_connection(self.before, self.leg)
        sold, original = (plan.departure[self.leg] - plan.arrival[self.before] for plan in (sold_on, day.original))
        self.needed = np.where(sold < shortest, np.minimum(shortest, original), shortest)
        # Passengers who stay on board cannot miss their flight.
        aboard = np.array([day.through.get(before) == leg for _, leg, before in steps], dtype=bool)
        self.changes = (self.before >= 0) & ~aboard
        self._ways: dict[tuple[int, int], Ways] = {}
        self._to_board: dict[int, Ints] = {}

    @cached_property
    def load(self) -> Floats:
        return sums(self.leg, self.passengers[self.trip], self.day.size)

    @cached_property
    def connections(self) -> tuple[Ints, Ints, Ints, Floats]:
        """Inbound, outbound, minutes needed and passengers of each change of aircraft."""
        at = self.changes
        return self.before[at], self.leg[at], self.needed[at], self.passengers[self.trip[at]]

    @cached_property
    def kinds(self) -> dict[str, Flags]:
        """The itineraries of one leg, those that stay on board at a stop, and those that change aircraft."""
        local = np.bincount(self.trip, minlength=len(self.trips)) == 1
        connecting = sums(self.trip, self.changes, len(self.trips)) > 0
        return {"local": local, "through": ~local & ~connecting, "connecting": connecting}

    def room(self, flown: Replay) -> Floats:
        """Connection by day: the minutes to spare. Below zero it is missed."""
        inbound, outbound, needed, _ = self.connections
        return flown.departure[outbound] - flown.arrival[inbound] - needed[:, None]

    def changing(self, flown: Replay) -> Floats:
        """Connection by day: the passengers who try to make it, which is none if either leg is canceled."""
        inbound, outbound, _, passengers = self.connections
        return passengers[:, None] * ~(flown.cancelled[inbound] | flown.cancelled[outbound])

    @cached_property
    def _nonstops(self) -> dict[int, dict[int, list[int]]]:
        legs: dict[int, dict[int, list[int]]] = defaultdict(dict)
        for leg, (origin, destination) in enumerate(zip(self.day.origin, self.day.destination, strict=True)):
            legs[origin].setdefault(destination, []).append(leg)
        return legs

    def ways_on(self, step: int) -> Ways:
        """From where this step leaves to where its itinerary ends, nonstop or with one stop."""
        day, nonstops = self.day, self._nonstops
        key = origin, end = day.origin[self.leg[step]], day.destination[self.last[self.trip[step]]]
        if key not in self._ways:
            pairs = [(leg, leg) for leg in nonstops[origin].get(end, ())]
            for stop, firsts in nonstops[origin].items():
                pairs += [(first, last) for last in nonstops.get(stop, {}).get(end, ()) for first in firsts]
            first, last = np.array(pairs, dtype=int).reshape(-1, 2).T
            self._ways[key] = Ways(first, last, np.where(first == last, NONSTOP, day.shortest_connection(first, last)))
        return self._ways[key]

    def minutes_to_board(self, step: int) -> Ints:
        """What passengers whose trip breaks at this step need to reach each of `ways_on`."""
        if step not in self._to_board:
            first, inbound = self.ways_on(step).first, self.before[step]
            self._to_board[step] = (
                self.day.shortest_connection(np.full(len(first), inbound), first)
                if inbound >= 0
                else self.day.min_connect[self.day.origin[first]]
            )
        return self._to_board[step]
