"""Rows that every whole plan keeps, and that the LP relaxation of the passenger mix breaks.

Half a small and half a large aircraft seat the best 75 passengers of a leg, where a whole one seats 50 or 75. So for
any set of markets, a leg carries at most the mean, over its copies, of the lesser of their seats and that demand.
"""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np
from scipy import sparse

from ..case.arrays import Floats, Ints
from .profit import ProfitModel

FLOWN = 1e-3
"""A smaller part of a copy is the solver's rounding."""
LEAST_EXCESS = 0.1
"""Passengers. A row that is broken by fewer would tighten nothing."""


def broken_seat_rows(model: ProfitModel, x: Floats) -> sparse.csr_array:
    """Rows over the model's columns that are at most zero for every plan, and above it for the relaxed solution x."""
    rows = [row for leg in _legs(model) for row in _broken_on(model, x, *leg)]
    columns, factors = ([row[part] for row in rows] for part in (0, 1))
    entries = np.concatenate([[], *factors]), np.concatenate([[], *columns]), np.cumsum([0, *map(len, columns)])
    return sparse.csr_array(entries, shape=(len(rows), len(x)))


def _legs(model: ProfitModel) -> Iterator[tuple[Ints, Ints]]:
    """Each leg's copies, and the trips that take it."""
    trips, legs = model.trips, np.arange(model.day.size + 1)
    stops = np.flatnonzero(trips.second >= 0)
    trip, leg = np.append(np.arange(len(trips)), stops), np.append(trips.first, trips.second[stops])
    order = np.argsort(leg, kind="stable")
    aboard = np.split(trip[order], np.searchsorted(leg[order], legs[1:-1]))
    copies = (np.arange(first, last) for first, last in pairwise(np.searchsorted(model.copies.leg, legs)))
    return zip(copies, aboard, strict=True)


def _broken_on(model: ProfitModel, x: Floats, copies: Ints, aboard: Ints) -> Iterator[tuple[Ints, Floats]]:
    """A row's columns and factors, for each size of aircraft that flies part of the leg, but the largest."""
    fly, carried = model.matrix.columns["fly"][copies], model.matrix.columns["carried"][aboard]
    seats = model.free_seats[copies]
    for size in np.unique(seats[x[fly] > FLOWN])[:-1]:
        markets, market = np.unique(model.trips.market[aboard], return_inverse=True)
        demand, passengers = model.demand[markets], np.bincount(market, x[carried], len(markets))
        # The row is most broken for the markets that get more of their demand seated than larger aircraft fly.
        favored = passengers > demand * x[fly][seats > size].sum() + FLOWN
        room = np.minimum(seats, demand[favored].sum())
        if passengers[favored].sum() > (room * x[fly]).sum() + LEAST_EXCESS:
            counted = carried[favored[market]]
            yield np.append(counted, fly), np.append(np.ones(len(counted)), -room)
