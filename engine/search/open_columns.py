"""Which continuous columns are freed along with the legs of a neighborhood."""

import numpy as np
from scipy.sparse.csgraph import connected_components

from ..case.arrays import Flags, Floats, Ints
from ..models.choosers import ChoosersModel
from ..models.schedule import ScheduleModel
from ..network.itineraries import Itineraries
from ..solve.matrix import Matrix
from ..solve.recourse import Point
from .closeness import Random
from .neighborhoods import OpenColumns

FEW_PER_LEG, USUAL_PER_LEG, MANY_PER_LEG = 3, 8, 60
"""How many unused itineraries come along with each freed leg."""
MORE_EACH_SWEEP = 1.1
"""The factor by which that number grows each time steps have freed as many legs as the day has."""
LEANEST = 0.2
"""Swaps mostly pay without new connections, and are then quicker: they take between this share of those and all."""
OFFERS_PER_LEG = 10
"""How many connections of passengers who choose come along with each leg that may change type."""


def promising_trips(
    matrix: Matrix,
    trips: Itineraries,
    rng: Random,
    point: Point,
    retimed: Flags,
    refleeted: Flags,
    usable: Flags,
    per_leg: float = USUAL_PER_LEG,
) -> Flags:
    """The itineraries worth freeing. `usable` marks those that can be sold as the legs stand."""
    columns, nonstop = matrix.columns["carried"], trips.second < 0
    carried, margin = point.x[columns] > 1e-6, point.margin[columns]
    moves, resized = (trips.over_legs(legs.astype(float)) > 0 for legs in (retimed, refleeted))
    picked = (moves | resized) & (carried | nonstop)
    # Unused connections would be most of the rows, so only the best at today's seat prices come along.
    promise = (margin + 0.2 * matrix.value[columns]) * matrix.upper[columns] * rng.uniform(0.2, 1, len(columns))
    promise *= ~picked & (moves | (resized & usable))
    picked[_best(promise, int(per_leg * (retimed | refleeted).sum()))] = True
    # Then the same markets' other itineraries, and the local passengers who would give up their seats.
    picked |= np.isin(trips.market, trips.market[picked]) & usable & (carried | (nonstop & (margin > -1e-6)))
    reached = trips.on_legs(picked.astype(float), len(retimed)) > 0
    return picked | (reached[trips.first] & nonstop & (abs(margin) < 1e-6))


def passenger_columns(model: ScheduleModel, trips: Itineraries) -> OpenColumns:
    """Few itineraries make for quick early steps. The last gains need more, so each sweep of the day adds some."""
    per_leg = float(FEW_PER_LEG)

    def pick(rng: Random, point: Point, retimed: Flags, refleeted: Flags) -> Ints:
        nonlocal per_leg
        per_leg = min(per_leg * MORE_EACH_SWEEP ** float(np.mean(retimed | refleeted)), MANY_PER_LEG)
        usable = trips.connect(model.day, model.plan(point.x))
        share = LEANEST ** rng.random() if refleeted.any() else 1.0
        picked = promising_trips(model.matrix, trips, rng, point, retimed, refleeted, usable, share * per_leg)
        return model.matrix.columns["carried"][picked]

    return pick


def chooser_columns(model: ChoosersModel) -> OpenColumns:
    """Passengers who choose are on every itinerary. Only a new type moves them: new times have an estimate instead."""
    offers, columns = model.trips, model.matrix.columns["carried"]
    nonstop, fares = offers.second < 0, np.maximum(model.matrix.value[columns], 1)

    def pick(rng: Random, point: Point, retimed: Flags, refleeted: Flags) -> Ints:
        most, margin = point.matrix.upper[columns], point.margin[columns]
        on_sale = most > 1e-6
        resized = on_sale & (offers.over_legs(refleeted.astype(float)) > 0)
        picked = resized & nonstop
        # Of the connections, those come along that are large, and close to being spilled or let on.
        promise = most * (resized & ~nonstop) * np.exp(-2 * abs(margin) / fares) * rng.uniform(0.3, 1, len(columns))
        picked[_best(promise, OFFERS_PER_LEG * int(refleeted.sum()))] = True
        # Then where the same markets would be recaptured, and the local passengers who would give up their seats.
        marginal = on_sale & (abs(margin) < 1e-6)
        picked |= np.isin(offers.market, offers.market[picked]) & (marginal | (nonstop & on_sale))
        reached = offers.on_legs(picked.astype(float), len(refleeted)) > 0
        return columns[picked | (reached[offers.first] & nonstop & marginal)]

    return pick


def _best(promise: Floats, count: int) -> Ints:
    """The positions of up to `count` of the largest positive promises."""
    positive = np.flatnonzero(promise > 0)
    return positive[np.argsort(-promise[positive])[:count]]


def linked_columns(model: ScheduleModel) -> OpenColumns:
    """Every open column that rows link, however indirectly, to a re-timed leg."""
    matrix, columns = model.matrix, model.open_columns
    block = abs(matrix.A[:, columns])
    group = connected_components(block.T @ block, directed=False)[1]
    by_later = (block.T @ abs(matrix.A[:, matrix.columns["later"]])).tocsr()

    def pick(rng: Random, point: Point, retimed: Flags, refleeted: Flags) -> Ints:
        return columns[np.isin(group, group[by_later @ retimed[model.later_leg] > 0])]

    return pick
