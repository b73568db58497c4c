"""What a leg waits for: its aircraft, and a crew that comes off another one."""

from functools import lru_cache
from typing import NamedTuple

from ..network.day import Day
from ..network.plan import Plan
from ..rules.connections import Connection, crew_connections


class Link(NamedTuple):
    """`second` inherits whatever `first` is late by beyond the `slack`, which is negative if a crew lacks time."""

    first: int
    second: int
    slack: int


@lru_cache(maxsize=16)
def crews_of(day: Day) -> tuple[Connection, ...]:
    """Each pair of legs that a crew flies in a row. Of crews that share a pair, the one that needs longest."""
    by_need = sorted(crew_connections(day), key=lambda crew: crew.minutes)
    return tuple({(crew.first, crew.second): crew for crew in by_need}.values())


def aircraft_changes(day: Day, plan: Plan) -> list[Connection]:
    """The crew connections on which the crew does not stay with its aircraft."""
    turns = set(plan.turns())
    return [crew for crew in crews_of(day) if (crew.first, crew.second) not in turns]


def links(day: Day, plan: Plan, crews: bool = True) -> list[Link]:
    """In the order in which the waiting legs leave, so that one pass carries delay through the day."""
    leaves, lands, ready = plan.departure.tolist(), plan.arrival.tolist(), day.ready(plan).tolist()
    found = [Link(first, second, max(leaves[second] - ready[first], 0)) for first, second in plan.turns()]
    for crew in aircraft_changes(day, plan) if crews else ():
        found.append(Link(crew.first, crew.second, leaves[crew.second] - lands[crew.first] - crew.minutes))
    return sorted(found, key=lambda link: leaves[link.second])
