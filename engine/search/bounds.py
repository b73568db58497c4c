"""The most that any plan can earn with the passenger mix, from the LP relaxation."""

from dataclasses import replace
from functools import partial

import numpy as np

from ..models.profit import EarningsModel
from ..network.plan import Plan
from ..passengers.sales import Sales
from ..rules.book import Rules
from ..solve.highs import solve_relaxation
from ..solve.watch import Watch
from .formulation import model_of

SECONDS, ENTRIES, GROWTH = 7, 1e5, 1.4
"""The interior point method takes about so many seconds for so many entries, and grows with this power of them."""
LONG_RUN = 200
"""Seconds. By then the search gains little, and can spare a thread."""
SHARE_OF_LONG_RUN, SHARE_WITH_THREADS, SHARE_ALONE = 0.7, 0.1, 0.02
"""How much of the time left the bound may take: in a long run, beside other threads, or from the only one."""


class Bound:
    """No plan's earnings, change costs aside, are above `value`. It is infinite until the LP has finished."""

    def __init__(self, model: EarningsModel) -> None:
        self._model, self.value = model, np.inf
        self.seconds_needed = SECONDS * (model.matrix.A.nnz / ENTRIES) ** GROWTH

    def fits_beside_search(self, watch: Watch) -> bool:
        if watch.seconds >= LONG_RUN:
            return self.seconds_needed < SHARE_OF_LONG_RUN * watch.left
        return self.seconds_needed < (SHARE_WITH_THREADS if watch.threads > 1 else SHARE_ALONE) * watch.left

    def work_out(self, watch: Watch) -> None:
        model = self._model
        value = model.matrix.value.copy()
        value[model.matrix.columns["fly"]] += model.change_cost * model.changes
        outcome = solve_relaxation(replace(model.matrix, value=value), watch)
        if outcome.proven:
            self.value = outcome.bound

    def headroom(self, earnings: float) -> float | None:
        return max(self.value - earnings, 0.0) if np.isfinite(self.value) else None


def headroom_of(sales: Sales, rules: Rules, plan: Plan, watch: Watch) -> float | None:
    """The most that any plan can earn beyond this one, for a run that ended without a bound. None if unknown."""
    model = model_of(sales, rules, 0)
    recourse, bound = model.recourse(), Bound(model)
    point = recourse.complete(model.vector(plan))
    if point is None or not recourse.linear:
        return None
    watch.run(partial(bound.work_out, watch))
    return bound.headroom(point.objective)
