"""What a plan may change and what it must keep."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ..case.arrays import Floats, Ints
from ..case.links import LegFinder
from ..network.day import Day
from ..network.plan import Plan


class Connection(NamedTuple):
    """`second` leaves at least `minutes` after `first` arrives. `pairing` names the crew, if it is one."""

    first: int
    second: int
    minutes: int
    pairing: str = ""


class Slot(NamedTuple):
    """One clock interval of an airport's arrivals or departures."""

    airport: int
    movement: str
    interval: int


@dataclass(frozen=True, eq=False)
class Rules:
    shifts: tuple[int, ...] = (0,)
    families: frozenset[str] = frozenset()
    """The families whose types may swap."""
    seats_needed: Floats | None = None
    connections: tuple[Connection, ...] = ()
    max_retimed: int | None = None
    hub_limits: Mapping[int, int] = field(default_factory=dict)
    """Limits per interval that hold even where the published day exceeds them."""
    pinned: Mapping[int, tuple[int, int]] = field(default_factory=dict)
    """Legs that the planner holds at a shift and a type."""
    new_block_times: bool = False
    """Block times are free. Each night is then a protected turn, and airport limits are only reported."""


def protect(day: Day, first: int, second: int, sold_on: Plan, minutes: int | None = None) -> Connection:
    """A connection that is already short may stay as short as it is."""
    needed = day.min_connect[day.destination[first]] if minutes is None else minutes
    return Connection(first, second, int(min(needed, sold_on.departure[second] - sold_on.arrival[first])))


def crew_connections(day: Day) -> list[Connection]:
    finder, connections = LegFinder(day.case.schedule), []
    for (pairing,), rows in day.case.crew.group_by("pairing", maintain_order=True):
        duty = [
            (leg, minutes)
            for flight, origin, minutes in rows.select("flight", "origin", "min_connect").iter_rows()
            for leg in (finder.path(origin, flight) or [])[:1]
        ]
        duty.sort(key=lambda step: day.published.departure[step[0]])
        for (first, _), (second, minutes) in pairwise(duty):
            connections.append(protect(day, first, second, day.published, minutes)._replace(pairing=pairing))
    return connections


def slots(day: Day, leg: Ints, departure: Ints, arrival: Ints) -> dict[str, list[Slot]]:
    """The slot that each of some flights takes at either end."""
    ends = {"departures": (day.origin[leg], departure), "arrivals": (day.destination[leg], arrival)}
    return {
        movement: [
            Slot(code, movement, interval)
            for code, interval in zip(airport.tolist(), day.interval(airport, time).tolist(), strict=True)
        ]
        for movement, (airport, time) in ends.items()
    }


def movements(day: Day, plan: Plan) -> Counter[Slot]:
    taken = slots(day, np.arange(day.size), plan.departure, plan.arrival)
    return Counter(taken["departures"] + taken["arrivals"])


class SlotLimits:
    """The most movements that a plan may have in a slot, or None."""

    def __init__(self, day: Day, rules: Rules) -> None:
        self._published, self._hard = movements(day, day.published), rules.hub_limits
        self._stated = {name: day.case.airports[f"max_{name}"].to_list() for name in ("arrivals", "departures")}

    def stated(self, slot: Slot) -> int | None:
        return self._stated[slot.movement][slot.airport]

    def __call__(self, slot: Slot) -> int | None:
        stated, hard = self.stated(slot), self._hard.get(slot.airport)
        usual = None if stated is None else max(stated, self._published[slot])
        return min((limit for limit in (usual, hard) if limit is not None), default=None)
