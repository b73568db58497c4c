"""Recovery options: other ways on, with free seats, for passengers who miss a connection or lose a leg."""

from collections.abc import Iterator, Sequence

import numpy as np
import polars as pl

from ...case.arrays import Floats
from ...delays.passengers import Travelers
from ...delays.rebooking import NOBODY, Disruption, Rebooking
from ...delays.replay import Replay
from ...network.plan import Plan
from ...results.changes import clocks
from .margins import GapWorth

MISSED_BY = 10
"""Minutes. A flight that leaves sooner than this after a missed one is missed with it."""

Saving = tuple[int, int, float, float]
"""Two legs, the minutes to spare between them, and the passengers who get on that day if those reach zero."""


def seats_later(travelers: Travelers, leaves: Floats, lands: Floats, free: Floats) -> Floats:
    """Connection by day: the free seats on the ways on that leave after its outbound leg. Inputs are leg by day."""
    steps = np.flatnonzero(travelers.changes)
    outbound, ends = travelers.leg[steps], travelers.day.destination[travelers.last[travelers.trip[steps]]]
    _, examples, same_as = np.unique(np.c_[outbound, ends], axis=0, return_index=True, return_inverse=True)
    seats = np.zeros((len(examples), free.shape[1]))
    for row, example in enumerate(examples.tolist()):
        first, last, connects = travelers.ways_on(steps[example])
        catches = leaves[first] >= leaves[outbound[example]] + MISSED_BY
        catches &= leaves[last] - lands[first] >= connects[:, None]
        seats[row] = (np.minimum(free[first], free[last]) * catches).sum(axis=0)
    return seats[same_as.ravel()]


def stranded_if_missed(travelers: Travelers, flown: Replay, days: Sequence[Rebooking]) -> Floats:
    """Connection by day: who stayed overnight where it was missed, and elsewhere who would have found no seat."""
    changing, free = travelers.changing(flown), np.column_stack([day.free for day in days])
    stranded = np.maximum(changing - seats_later(travelers, flown.departure, flown.arrival, free), 0)
    connection = np.cumsum(travelers.changes) - 1
    for n, day in enumerate(days):
        for disruption in day.disruptions:
            if travelers.changes[disruption.step]:
                row = connection[disruption.step]
                stranded[row, n] = min(disruption.overnight, changing[row, n])
    return stranded


def add_options(worth: GapWorth, travelers: Travelers, days: Sequence[Rebooking]) -> None:
    """The ways on that a few minutes would have opened to stranded passengers, or closed to rebooked ones."""
    for day, weight in zip(days, worth.weight, strict=True):
        unclaimed, savings = day.free.copy(), list[Saving]()
        for disruption in day.disruptions:
            savings += _relied_on(travelers, disruption, day.free, worth.reach)
            savings += _nearly_caught(travelers, disruption, unclaimed, worth.reach)
        first, second, to_spare, passengers = np.array(savings).reshape(-1, 4).T
        worth.add(first.astype(int), second.astype(int), to_spare, passengers * weight)


def _gaps_of(travelers: Travelers, disruption: Disruption, way: int) -> list[tuple[int, int, float]]:
    """A way is boarded from the leg that brought the passengers, or from the canceled one where they start."""
    step, ways = disruption.step, travelers.ways_on(disruption.step)
    start = travelers.before[step] if travelers.before[step] >= 0 else travelers.leg[step]
    first, last = ways.first[way], ways.last[way]
    return [(start, first, disruption.to_board[way]), (first, last, disruption.to_connect[way])]


def _relied_on(travelers: Travelers, disruption: Disruption, free: Floats, reach: int) -> Iterator[Saving]:
    """Rebooked passengers who only just caught their way, as far as no other had seats for them."""
    for way, seated in disruption.seated.items():
        if tight := [gap for gap in _gaps_of(travelers, disruption, way) if gap[2] < reach]:
            first, last, _ = travelers.ways_on(disruption.step)
            others = (np.minimum(disruption.to_board, disruption.to_connect) >= 0) & (first != first[way])
            spare = np.minimum(free[first], free[last]) @ others
            yield from ((*gap, seated - spare) for gap in tight)


def _nearly_caught(travelers: Travelers, disruption: Disruption, unclaimed: Floats, reach: int) -> Iterator[Saving]:
    """Stranded passengers claim the seats of the ways that they missed by least, so that no seat counts twice."""
    waiting = disruption.overnight
    if not waiting:
        return
    first, last, _ = travelers.ways_on(disruption.step)
    lacking = -np.minimum(disruption.to_board, disruption.to_connect)
    one_gap_short = (disruption.to_board < 0) != (disruption.to_connect < 0)
    near = np.flatnonzero(one_gap_short & (lacking <= reach) & (first != travelers.leg[disruption.step]))
    for way in near[np.argsort(lacking[near], kind="stable")].tolist():
        if (seats := min(waiting, unclaimed[first[way]], unclaimed[last[way]])) > NOBODY:
            unclaimed[list({first[way], last[way]})] -= seats
            waiting -= seats
            yield from ((*gap, seats) for gap in _gaps_of(travelers, disruption, way) if gap[2] < 0)


def without_recovery(travelers: Travelers, plan: Plan) -> pl.DataFrame:
    """The connections with more passengers than the plan's later ways have free seats."""
    day, (inbound, outbound, _, passengers) = travelers.day, travelers.connections
    free = np.maximum(day.seats[plan.aircraft_type] - travelers.load, 0)
    one_day = np.array([plan.departure, plan.arrival, free])[:, :, None]
    seats = seats_later(travelers, *one_day)[:, 0]
    short = passengers > seats + NOBODY
    ends = day.destination[travelers.last[travelers.trip[travelers.changes]]]
    table = pl.DataFrame(
        {
            "inbound": pl.Series([day.name(leg) for leg in inbound[short]], dtype=pl.String),
            "outbound": pl.Series([day.name(leg) for leg in outbound[short]], dtype=pl.String),
            "destination": pl.Series([day.airports[end] for end in ends[short]], dtype=pl.String),
            "passengers": passengers[short],
            "outbound_leaves": clocks(day.local_departure(plan)[outbound[short]]),
            "free_seats_later": seats[short],
        }
    )
    return table.sort(pl.col("passengers") - pl.col("free_seats_later"), "inbound", descending=True)
