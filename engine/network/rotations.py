"""Putting legs on aircraft, changing as few turns as possible."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import count
from typing import NamedTuple

import numpy as np

from ..case.arrays import Ints
from ..case.clocks import DAY
from .legs import Legs
from .plan import Plan
from .stations import LEAVES, READY, Event, Station, Stock, aircraft_needed, plan_events

IMPOSSIBLE = 1e7
Parked = list[tuple[str, int]]
"""The tails that start the day at a station, each with the leg that it would like to fly first."""


class Groups(NamedTuple):
    """Aircraft that keep to their own legs: each leg's group, and how many of each group start at some stations.

    Group -1 has the other legs and aircraft.
    """

    of_leg: Ints
    starting: Mapping[Station, list[int]]

    def split(self, station: Station, events: list[Event], parked: Parked) -> Iterator[tuple[list[Event], Parked]]:
        left = list(parked)
        for group, aircraft in [*enumerate(self.starting.get(station, [])), (-1, len(parked))]:
            suited = [starter for starter in left if self.of_leg[starter[1]] == group]
            left = suited + [starter for starter in left if starter not in suited]
            yield [event for event in events if self.of_leg[event.item] == group], left[:aircraft]
            left = left[aircraft:]


def assign_tails(
    legs: Legs, stock: Mapping[Station, Stock], plan: Plan, like: Plan, groups: Groups | None = None
) -> Plan:
    """The plan with a tail on every leg, keeping the turns of `like` where it can.

    A station that is short of aircraft gets more, which the rule check then reports.
    """
    onward = dict(like.turns())
    starters = defaultdict(list)
    for tail, route in like.rotations().items():
        starters[Station(int(legs.origin[route[0]]), int(like.aircraft_type[route[0]]))].append((tail, route[0]))
    daily_cost = legs.case.fleet["cost_per_day"].to_numpy()
    fresh = {kind: _fresh_tails(name, set(like.tail)) for kind, name in enumerate(legs.types)}
    following, firsts = dict[int, int](), dict[int, str]()
    for station, events in sorted(plan_events(legs, plan).items()):
        waiting = max(stock.get(station, Stock()).aircraft, aircraft_needed(events)[0])
        parked = (starters[station] + [("", -1)] * waiting)[:waiting]
        # Published tails stay as given; a plan saves an aircraft where that saves money.
        thrifty = daily_cost[station.aircraft_type] > 0 and plan is not like
        parts = groups.split(station, events, parked) if groups else [(events, parked)]
        for source, leg in (pair for part in parts for pair in _match(*part, onward, thrifty)):
            if isinstance(source, str):
                firsts[leg] = source or next(fresh[station.aircraft_type])
            else:
                following[source] = leg
    tails = [""] * legs.size
    for leg, tail in firsts.items():
        while leg >= 0:
            tails[leg], leg = tail, following.get(leg, -1)
    return replace(plan, tail=tuple(tails))


def _fresh_tails(aircraft_type: str, taken: set[str]) -> Iterator[str]:
    return (tail for number in count(1) if (tail := f"{aircraft_type}-{number}") not in taken)


def _match(
    events: list[Event], parked: Parked, onward: Mapping[int, int], thrifty: bool
) -> list[tuple[int | str, int]]:
    """For each departure, the inbound leg or the parked tail that flies it."""
    inbound = [event for event in events if event.kind == READY]
    leaves = {event.item: event.time for event in events if event.kind == LEAVES}
    sources: list[int | str] = [*(event.item for event in inbound), *(tail for tail, _ in parked)]
    wanted = [onward.get(event.item, -1) for event in inbound] + [first for _, first in parked]
    ready = np.array([event.time for event in inbound] + [-9 * DAY] * len(parked))
    kept = [
        (s, leg) for s, leg, time in zip(sources, wanted, ready, strict=True) if leaves.get(leg, -IMPOSSIBLE) >= time
    ]
    if len(kept) == len(leaves) and not (thrifty and leaves):
        return kept
    from scipy.optimize import linear_sum_assignment  # slow to import, and most published days never get here

    outbound = np.array(list(leaves))
    wait = np.array(list(leaves.values())) - ready[:, None]
    # The square makes it first in, first out, which spreads the slack.
    cost = np.where(np.array(wanted)[:, None] == outbound, 0, 1 + np.minimum(wait / DAY, 2) ** 2 / 10)
    cost[len(inbound) :] += 1e4 * thrifty
    rows, columns = linear_sum_assignment(np.where(wait < 0, IMPOSSIBLE, cost))
    return [(sources[row], int(outbound[column])) for row, column in zip(rows, columns, strict=True)]
