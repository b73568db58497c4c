"""What a plan needs to run: gates, ground teams and runway time at an airport, and aircraft."""

import math

import numpy as np

from ..case.arrays import Flags, Ints
from ..models.running_costs import TICK, Steps, tick_ends
from ..network.day import Day
from ..network.plan import Plan
from ..network.stations import Stock, aircraft_needed, plan_events

LONGEST_AT_GATE = 180
TOWED_AFTER = 45
"""An aircraft that stays longer is towed off this many minutes after it lands, and back as long before it leaves."""
TEAM_MINUTES = 20
"""A ground team works this long after each arrival, and before each departure."""


def movement_steps(day: Day, plan: Plan, airport: int) -> tuple[Steps, Steps]:
    """The arrivals so far, and the departures so far."""
    inbound, outbound = np.flatnonzero(day.destination == airport), np.flatnonzero(day.origin == airport)
    return (
        Steps(inbound, day.local_arrival(plan)[inbound], np.ones_like(inbound)),
        Steps(outbound, day.local_departure(plan)[outbound], np.ones_like(outbound)),
    )


def gate_steps(day: Day, plan: Plan, airport: int) -> Steps:
    """The aircraft at gates."""
    arrivals, departures = movement_steps(day, plan, airport)
    inbound, outbound = np.array(plan.turns(), dtype=int).reshape(-1, 2).T
    stays = plan.departure[outbound] - plan.arrival[inbound] <= LONGEST_AT_GATE
    towed_off = _only(arrivals, ~np.isin(arrivals.leg, inbound[stays]))
    towed_on = _only(departures, ~np.isin(departures.leg, outbound[stays]))
    return _joined(
        up=[arrivals, _later(towed_on, -TOWED_AFTER)],
        down=[departures, _later(towed_off, TOWED_AFTER)],
    )


def team_steps(day: Day, plan: Plan, airport: int) -> Steps:
    """The ground teams at work."""
    arrivals, departures = movement_steps(day, plan, airport)
    return _joined(
        up=[arrivals, _later(departures, -TEAM_MINUTES)],
        down=[departures, _later(arrivals, TEAM_MINUTES)],
    )


def _only(steps: Steps, keep: Flags) -> Steps:
    return Steps(*(column[keep] for column in steps))


def _later(steps: Steps, minutes: int) -> Steps:
    return steps._replace(minute=steps.minute + minutes)


def _joined(up: list[Steps], down: list[Steps]) -> Steps:
    parts = [*up, *(steps._replace(change=-steps.change) for steps in down)]
    return Steps(*(np.concatenate(columns) for columns in zip(*parts, strict=True)))


def queue_minutes(movements: Steps, per_hour: float) -> float:
    """The minutes that flights wait, in all, for a runway that serves so many an hour.

    Whatever a tick brings beyond the runway's capacity waits through the next one.
    """
    if not len(movements.leg):
        return 0.0
    time_to_clear = math.ceil(60 * len(movements.leg) / per_hour)
    ends = tick_ends(movements.minute.min(), movements.minute.max() + time_to_clear)
    surplus = movements.count_at(ends) - np.arange(len(ends)) * per_hour * TICK / 60
    # The queue is what the surplus has grown by since the runway last stood idle.
    queue = surplus - np.minimum.accumulate(surplus)
    return float(queue.sum() * TICK)


def fewest_aircraft(day: Day, plan: Plan) -> Ints:
    """Of each type, the fewest that can fly the plan; day after day, wherever it balances."""
    fewest = np.zeros(len(day.types), dtype=int)
    for station, events in plan_events(day, plan).items():
        days_around = Stock(change=aircraft_needed(events)[1], events=tuple(events)).neighbors
        fewest[station.aircraft_type] += aircraft_needed([*events, *days_around])[0]
    return fewest
