"""The most that any plan can earn with the passenger mix, from the LP relaxation and rows that tighten it."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from ..models.profit import EarningsModel, ProfitModel
from ..models.seat_cuts import broken_seat_rows
from ..network.plan import Plan
from ..passengers.sales import Sales
from ..rules.book import Rules
from ..solve.highs import estimate_relaxation, solve_relaxation
from ..solve.matrix import Matrix
from ..solve.watch import Watch
from .formulation import model_of

SECONDS, ENTRIES, GROWTH = 7, 1e5, 1.4
"""The interior point method takes about so many seconds for so many entries, and grows with this power of them."""
ROUNDS, SHARE_OF_A_ROUND = 3, 0.2
"""Before it, so many rough solves look for rows to add. Each gets this share of its time."""
LEAST_ROUND = 0.1
"""Seconds, so that a tiny case's solver gets to start."""
ROUND_OVERRUN = 0.5
"""Seconds that a rough solve may take to load and to hand back its answer."""
LONG_RUN = 200
"""Seconds. By then the search gains little, and can spare a thread."""
SHARE_OF_LONG_RUN, SHARE_WITH_THREADS, SHARE_ALONE = 0.7, 0.1, 0.02
"""How much of the time left the bound may take: in a long run, beside other threads, or from the only one."""


def seconds_to_relax(matrix: Matrix) -> float:
    """About how long the interior point method takes."""
    return float(SECONDS * (matrix.A.nnz / ENTRIES) ** GROWTH)


class Bound:
    """No plan's earnings, change costs aside, are above `value`. It falls as the work goes on, until it is `final`."""

    def __init__(self, model: EarningsModel) -> None:
        self._model, self.value, self.final = model, np.inf, False
        value = model.matrix.value.copy()
        value[model.matrix.columns["fly"]] += model.change_cost * model.changes
        self._relaxed = replace(model.matrix, value=value)
        exact = seconds_to_relax(model.matrix)
        self._round_seconds = SHARE_OF_A_ROUND * exact
        self.seconds_needed = exact + ROUNDS * self._round_seconds

    def fits_beside_search(self, watch: Watch) -> bool:
        if watch.seconds >= LONG_RUN:
            return self.seconds_needed < SHARE_OF_LONG_RUN * watch.left
        return self.seconds_needed < (SHARE_WITH_THREADS if watch.threads > 1 else SHARE_ALONE) * watch.left

    def work_out(self, watch: Watch) -> None:
        for _ in self.rounds(watch):
            pass

    def rounds(self, watch: Watch) -> Iterator[None]:
        """Pauses after each round."""
        for _ in range(ROUNDS if isinstance(self._model, ProfitModel) else 0):
            if watch.left:
                self.estimate(watch.within(max(self._round_seconds, LEAST_ROUND)))
                yield
        outcome = watch.run(partial(solve_relaxation, self._relaxed, watch))
        if outcome and outcome.proven:
            self.value, self.final = min(self.value, outcome.bound), True
            yield

    def estimate(self, watch: Watch) -> None:
        """A rough solve in the time given. Its prices prove a bound, and its solution shows rows worth adding."""
        outcome = watch.run(partial(estimate_relaxation, self._relaxed, watch), grace=ROUND_OVERRUN)
        if outcome and outcome.x is not None:
            self.value = min(self.value, outcome.bound)
            if isinstance(self._model, ProfitModel):
                self._relaxed = self._relaxed.with_rows(broken_seat_rows(self._model, outcome.x))

    def headroom(self, earnings: float) -> float | None:
        return max(self.value - earnings, 0.0) if np.isfinite(self.value) else None


def headrooms_of(sales: Sales, rules: Rules, plan: Plan, watch: Watch) -> Iterator[tuple[float, bool]]:
    """The most that any plan can earn beyond this one, ever tighter, and whether that is final."""
    model = model_of(sales, rules, 0)
    recourse, bound = model.recourse(), Bound(model)
    point = recourse.complete(model.vector(plan))
    if point is None or not recourse.linear:
        return
    for _ in bound.rounds(watch):
        if (headroom := bound.headroom(point.objective)) is not None:
            yield headroom, bound.final
