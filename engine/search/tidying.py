"""Taking back the re-timings that do not pay their change cost."""

import numpy as np

from ..models.profit import EarningsModel
from ..solve.search import Search
from ..solve.watch import Watch

SECONDS_PER_ENTRY = 4e-8
"""Trying one leg takes about so long for each entry of the model's matrix."""
MOST_OF_THE_TIME = 0.2
"""The share of the time limit that the search gives up for this, at most."""
OVERTIME = 0.05
"""The share of the time limit by which it may run over."""


def seconds_to_tidy(model: EarningsModel, legs_changed: int, watch: Watch) -> float:
    if not model.change_cost:
        return 0.0
    return min(SECONDS_PER_ENTRY * model.matrix.A.nnz * legs_changed, MOST_OF_THE_TIME * watch.seconds)


def take_back(model: EarningsModel, search: Search, watch: Watch) -> bool:
    """Returns legs to their published time until each that is left pays its change cost. False if time ran out."""
    day, again, watch = model.day, True, watch.keeping(-OVERTIME * watch.seconds)
    may_return = model.copies.allowed[:, np.searchsorted(model.copies.shifts, 0)]
    while again:
        again = False
        for leg in np.flatnonzero(may_return & (day.shift(model.plan(search.best.x)) != 0)):
            if not watch.left:
                return False
            plan = model.plan(search.best.x)
            shift = np.where(np.arange(day.size) == leg, 0, day.shift(plan))
            again |= search.take(model.vector(day.moved(shift, plan.aircraft_type)))
    return True
