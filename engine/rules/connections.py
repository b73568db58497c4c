"""Booked passengers and crews have the time that they need to connect."""

from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ..case.links import LegFinder
from ..network.day import Day
from ..network.plan import Plan
from .fault import Fault

BOOKED, CREW = "Booked connections", "Crew connections"


class Connection(NamedTuple):
    """`second` leaves at least `minutes` after `first` arrives. `pairing` names the crew, if it is one."""

    first: int
    second: int
    minutes: int
    pairing: str = ""


def connection_time(plan: Plan, connection: Connection) -> int:
    return int(plan.departure[connection.second] - plan.arrival[connection.first])


def no_worse_than(plan: Plan, connections: Iterable[Connection]) -> tuple[Connection, ...]:
    """A connection that is short on the plan may stay as short as it is."""
    leaves, lands = plan.departure.tolist(), plan.arrival.tolist()
    return tuple(
        Connection(first, second, min(minutes, leaves[second] - lands[first]), pairing)
        for first, second, minutes, pairing in connections
    )


def booked_connections(day: Day, trips: Iterable[tuple[int, ...]]) -> tuple[Connection, ...]:
    """Each connection on some trips, with the full time that it needs."""
    pairs = sorted({pair for legs in trips for pair in pairwise(legs)})
    first, second = np.array(pairs, dtype=int).reshape(-1, 2).T
    needed = day.shortest_connection(first, second).tolist()
    return tuple(Connection(*pair, minutes) for pair, minutes in zip(pairs, needed, strict=True))


def crew_needs(day: Day) -> tuple[Connection, ...]:
    """Each crew's connections, with the full time that they need."""
    if day.case.crew.is_empty():
        return ()
    finder, duties = LegFinder(day.case.schedule), dict[str, list[tuple[int, int | None]]]()
    for pairing, flight, origin, minutes in day.case.crew.select("pairing", "flight", "origin", "min_connect").rows():
        duties.setdefault(pairing, []).extend((leg, minutes) for leg in (finder.path(origin, flight) or [])[:1])
    connections = []
    for pairing, duty in duties.items():
        duty.sort(key=lambda step: day.original.departure[step[0]])
        for (first, _), (second, minutes) in pairwise(duty):
            needed = day.shortest_connection(first, second) if minutes is None else minutes
            connections.append(Connection(first, second, int(needed), pairing))
    return tuple(connections)


def crew_connections(day: Day) -> tuple[Connection, ...]:
    """What crews are owed: their full time, or what the original schedule gave them if that is less."""
    return no_worse_than(day.original, crew_needs(day))


def short_connections(day: Day, connections: Iterable[Connection], plan: Plan) -> Iterator[Fault]:
    leaves, lands = plan.departure.tolist(), plan.arrival.tolist()
    for first, second, minutes, pairing in connections:
        if (gap := leaves[second] - lands[first]) < minutes:
            who = f"Crew {pairing} has" if pairing else "Booked passengers have"
            text = f"{who} {gap} minutes from {day.name(first)} to {day.name(second)}; {minutes} are needed."
            yield Fault(CREW if pairing else BOOKED, text, (first, second))
