"""The two things that a planner does to a plan by hand: move a leg, and give it to another aircraft."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...network.day import Day
from ...network.plan import Plan
from ...network.stations import Station


def moved(plan: Plan, leg: int, minutes: int) -> Plan:
    step = np.where(np.arange(len(plan.tail)) == leg, minutes, 0)
    return replace(plan, departure=plan.departure + step, arrival=plan.arrival + step)


class Swap(NamedTuple):
    """The aircraft `tail`, of `aircraft_type`, flies the legs `given`; their own aircraft flies those `taken`."""

    tail: str
    aircraft_type: int
    given: list[int]
    taken: list[int]
    meets: bool
    """Whether both get back to their own routes. If not, each ends the day where the other would have."""

    def made(self, plan: Plan) -> Plan:
        types, tails, first = plan.aircraft_type.copy(), list(plan.tail), self.given[0]
        for leg in self.given:
            types[leg], tails[leg] = self.aircraft_type, self.tail
        for leg in self.taken:
            types[leg], tails[leg] = plan.aircraft_type[first], plan.tail[first]
        return replace(plan, aircraft_type=types, tail=tuple(tails))


class Swaps:
    """The swaps that a plan offers. Two aircraft trade places at an airport until they next meet, or all day."""

    def __init__(self, day: Day, plan: Plan) -> None:
        self._day, self._plan = day, plan
        self._ready = day.ready(plan)
        published = day.published.rotations()
        # An aircraft that has given all its legs away waits where its published day starts.
        self.routes = {tail: list[int]() for tail in published} | plan.rotations()
        self._starts = {
            tail: Station(int(day.origin[route[0]]), int(flown.aircraft_type[route[0]]))
            for flown, routes in ((day.published, published), (plan, plan.rotations()))
            for tail, route in routes.items()
        }

    def onto(self, leg: int, tail: str) -> Swap | None:
        """During the stay of that aircraft at the leg's origin that fits best. None if it is never there."""
        if tail not in self.routes or tail == self._plan.tail[leg]:
            return None
        day, route = self._day, self.routes[tail]
        places = [self._starts[tail].airport, *day.destination[route]]
        stays = [stop for stop, place in enumerate(places) if place == day.origin[leg]]
        if not stays:
            return None
        return self._from(leg, tail, min(stays, key=lambda stop: self._minutes_outside(leg, route, stop)))

    def between(self, first: int, second: int) -> Swap:
        tail = self._plan.tail[second]
        return self._from(first, tail, self.routes[tail].index(second))

    def _minutes_outside(self, leg: int, route: list[int], stop: int) -> int:
        """How far the leg's departure lies outside an aircraft's stay on the ground before `route[stop]`."""
        leaves = self._plan.departure[leg]
        early = self._ready[route[stop - 1]] - leaves if stop else 0
        late = leaves - self._plan.departure[route[stop]] if stop < len(route) else 0
        return max(early, late, 0)

    def _from(self, leg: int, tail: str, stop: int) -> Swap:
        day, own, other = self._day, self.routes[self._plan.tail[leg]], self.routes[tail]
        mine, theirs = own[own.index(leg) :], other[stop:]
        # Where the leg's own aircraft is after flying none of their legs, one, two and so on.
        places = [day.origin[leg], *day.destination[theirs]]
        meetings = (
            (given, taken)
            for given in range(1, len(mine) + 1)
            for taken in range(len(theirs) + 1)
            if day.destination[mine[given - 1]] == places[taken]
            and self._can_hand_back(mine[:given], theirs[taken:])
            and self._can_hand_back(theirs[:taken], mine[given:])
        )
        meeting = min(meetings, key=sum, default=None)
        given, taken = meeting or (len(mine), len(theirs))
        return Swap(tail, self._starts[tail].aircraft_type, mine[:given], theirs[:taken], meeting is not None)

    def _can_hand_back(self, flown: list[int], onward: list[int]) -> bool:
        """Whether an aircraft that has flown these legs is in time for those, with no through flight cut."""
        if not flown:
            return True
        return flown[-1] not in self._day.through and (
            not onward or self._ready[flown[-1]] <= self._plan.departure[onward[0]]
        )
