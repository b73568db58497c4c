"""Which continuous columns are freed along with the legs of a neighborhood."""

import numpy as np
from scipy.sparse.csgraph import connected_components

from ..case.arrays import Flags, Ints
from ..models.schedule import ScheduleModel
from ..network.itineraries import Itineraries
from ..solve.matrix import Matrix
from ..solve.recourse import Point
from .closeness import Random
from .neighborhoods import OpenColumns

FEW_PER_LEG, MANY_PER_LEG = 8, 24
"""How many unused itineraries come along with each freed leg."""


def promising_trips(
    matrix: Matrix,
    trips: Itineraries,
    rng: Random,
    point: Point,
    retimed: Flags,
    refleeted: Flags,
    usable: Flags,
    per_leg: int = FEW_PER_LEG,
) -> Flags:
    """The itineraries worth freeing. `usable` marks those that can be sold as the legs stand."""
    columns, nonstop = matrix.columns["carried"], trips.second < 0
    carried, margin = point.x[columns] > 1e-6, point.margin[columns]
    moves, resized = (trips.over_legs(legs.astype(float)) > 0 for legs in (retimed, refleeted))
    picked = (moves | resized) & (carried | nonstop)
    # Unused connections would be most of the rows, so only the best at today's seat prices come along.
    promise = (margin + 0.2 * matrix.value[columns]) * matrix.upper[columns] * rng.uniform(0.2, 1, len(columns))
    promise *= ~picked & (moves | (resized & usable))
    best = np.argsort(-promise)[: per_leg * np.count_nonzero(retimed | refleeted)]
    picked[best[promise[best] > 0]] = True
    # Then the same markets' other itineraries, and the local passengers who would give up their seats.
    picked |= np.isin(trips.market, trips.market[picked]) & usable & (carried | (nonstop & (margin > -1e-6)))
    reached = trips.on_legs(picked.astype(float), len(retimed)) > 0
    return picked | (reached[trips.first] & nonstop & (abs(margin) < 1e-6))


def passenger_columns(model: ScheduleModel, trips: Itineraries) -> OpenColumns:
    """Few itineraries make for quick early steps. The last gains need more, so each sweep of the day adds some."""
    sweeps = 0.0

    def pick(rng: Random, point: Point, retimed: Flags, refleeted: Flags) -> Ints:
        nonlocal sweeps
        sweeps += float(np.mean(retimed | refleeted))
        usable, per_leg = trips.connect(model.day, model.plan(point.x)), min(FEW_PER_LEG + sweeps / 4, MANY_PER_LEG)
        picked = promising_trips(model.matrix, trips, rng, point, retimed, refleeted, usable, round(per_leg))
        return model.matrix.columns["carried"][picked]

    return pick


def linked_columns(model: ScheduleModel) -> OpenColumns:
    """Every open column that rows link, however indirectly, to a re-timed leg."""
    matrix, columns = model.matrix, model.open_columns
    block = abs(matrix.A[:, columns])
    group = connected_components(block.T @ block, directed=False)[1]
    by_later = (block.T @ abs(matrix.A[:, matrix.columns["later"]])).tocsr()

    def pick(rng: Random, point: Point, retimed: Flags, refleeted: Flags) -> Ints:
        return columns[np.isin(group, group[by_later @ retimed[model.later_leg] > 0])]

    return pick
