"""Finding the most profitable legal plan, for re-optimization and de-peaking alike."""

from collections import deque
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import partial

import numpy as np

from ..models.profit import EarningsModel, Extra
from ..network.plan import Plan
from ..passengers.pricing import price
from ..passengers.sales import Sales
from ..rules.book import Rules
from ..rules.check import require_legal
from ..solve.recourse import Point
from ..solve.restarts import Restart
from ..solve.search import Search
from ..solve.watch import Watch
from .bounds import Bound
from .formulation import choice_proof, model_of, neighborhoods_of
from .maintained import maintained, same_flights
from .tails import with_legal_tails
from .tidying import seconds_to_tidy, take_back

PLANS_KEPT = 10
"""The latest improvements, to fall back on if the best has no tails that keep maintenance."""


@dataclass
class Found:
    """`headroom` is the most that any plan can earn beyond this one. `trace`: seconds, gain, legs changed."""

    plan: Plan
    proven: bool = False
    headroom: float | None = None
    every_move_pays: bool | None = None
    trace: list[tuple[float, float, int]] = field(default_factory=list)


def best_plan(
    sales: Sales,
    rules: Rules,
    starts: Sequence[Plan],
    change_cost: float,
    static_profit: float,
    watch: Watch,
    seed: int,
    extra: Extra | None = None,
) -> Found:
    """At least as good as the best of `starts`, which are legal, counting the change cost and the `extra` terms."""
    watch.report({"stage": "Building the model"})
    problem = watch.run(partial(_Problem, sales, rules, starts, change_cost, extra), grace=0)
    if problem is None:
        return Found(starts[0] if len(starts) == 1 else max(starts, key=lambda plan: price(sales, plan).profit))
    model, bound = problem.model, Bound(problem.model)
    log = _Log(model, problem.published_earnings(static_profit), watch)
    log.improved(problem.best_start)

    search = Search(model.matrix, problem.recourse, problem.best_start, log.improved, guided=True)
    jobs = [bound.work_out] if problem.recourse.linear and extra is None and bound.fits_beside_search(watch) else []
    stopping = _Stopping(problem, search, log, watch)
    neighborhoods = partial(neighborhoods_of, model)
    restart = Restart(search, problem.worst_start, model.recourse, neighborhoods, np.random.default_rng(seed))
    search.run(neighborhoods(), watch, seed, jobs, stopping.enough, restart, problem.proof)

    if not search.progress.gain:
        search.take(problem.best_start.x)  # a plan that is only as good is not worth its changes
    every_move_pays = None
    if change_cost:
        watch.report({"stage": "Taking back changes that do not pay"})
        every_move_pays = search.proven or take_back(model, search, watch)
    headroom = _headroom(problem, search, bound, watch) if extra is None else None
    found = Found(model.plan(search.best.x), search.proven, headroom, every_move_pays, log.trace)
    return problem.with_tails(found, log, watch)


class _Problem:
    """The model, its passenger LP, and each start as a solution."""

    def __init__(
        self, sales: Sales, rules: Rules, starts: Sequence[Plan], change_cost: float, extra: Extra | None
    ) -> None:
        self._sales, self.model = sales, model_of(sales, rules, change_cost, extra)
        self.recourse, self.proof = self.model.recourse(), choice_proof(self.model, sales, extra)
        self._points = {plan: point for plan in starts if (point := self.recourse.complete(self.model.vector(plan)))}
        self._start = max(self._points, key=lambda plan: self._points[plan].objective)
        self.best_start = self._points[self._start]
        self.worst_start = min(self._points.values(), key=lambda point: point.objective)

    def published_earnings(self, static_profit: float) -> float:
        """The published day's profit, in the model's terms."""
        model, published = self.model, self.model.day.published
        if published in self._points and not len(model.matrix.columns["idle"]):
            return model.earnings(self._points[published].x)
        gain = price(self._sales, self._start).profit - static_profit
        return model.earnings(self.best_start.x) - gain

    def with_tails(self, found: Found, log: "_Log", watch: Watch) -> Found:
        """Rarely, maintenance takes back a swap, and what was known of the plan then no longer holds."""
        day, rules = self.model.day, self.model.rules
        if same_flights(found.plan, self._start) and not len(self.model.matrix.columns["idle"]):
            return replace(found, plan=self._start)
        plan = with_legal_tails(day, rules, found.plan) if rules.keeps_maintenance else None
        if plan is None:
            # Going back to a recent plan gives up far less than going back to the start.
            recent = log.latest_with_tails() if rules.keeps_maintenance else None
            plan = maintained(day, rules, found.plan, recent or self._start, watch)
        require_legal(day, rules, plan)
        return replace(found, plan=plan) if same_flights(plan, found.plan) else Found(plan, trace=found.trace)


class _Log:
    """Keeps the trace, and tells the watch of each better plan."""

    def __init__(self, model: EarningsModel, published_earnings: float, watch: Watch) -> None:
        self._model, self._published, self._watch = model, published_earnings, watch
        self.trace: list[tuple[float, float, int]] = []
        self.legs_changed = 0
        self._latest: deque[Point] = deque(maxlen=PLANS_KEPT)
        self._shown: Plan | None = None

    def improved(self, point: Point) -> None:
        model, gain = self._model, self._model.earnings(point.x) - self._published
        self.legs_changed = int(np.count_nonzero(model.changes[model.chosen(point.x)]))
        self.trace.append((self._watch.elapsed, gain, self.legs_changed))
        self._latest.append(point)
        plan = partial(self._show, point)
        self._watch.report({"stage": "Searching", "value": gain, "changed": self.legs_changed, "plan": plan})

    def _show(self, point: Point) -> Plan | None:
        """None if no tails that keep maintenance are found at once."""
        model = self._model
        plan = with_legal_tails(model.day, model.rules, model.plan(point.x), quick=True)
        if plan:
            self._shown = require_legal(model.day, model.rules, plan)
        return plan

    def latest_with_tails(self) -> Plan | None:
        return next(filter(None, map(self._show, reversed(self._latest))), self._shown)


@dataclass(frozen=True)
class _Stopping:
    problem: _Problem
    search: Search
    log: _Log
    watch: Watch

    def enough(self) -> bool:
        """Whether the time left is needed for tidying, or a search that no proof can end has run dry."""
        if self.watch.left < seconds_to_tidy(self.problem.model, self.log.legs_changed, self.watch):
            return True
        provable = self.problem.recourse.linear or self.problem.proof is not None
        return not provable and self.search.progress.run_dry


def _headroom(problem: _Problem, search: Search, bound: Bound, watch: Watch) -> float | None:
    model, time_for_it = problem.model, problem.recourse.linear and bound.seconds_needed < watch.left
    if not model.change_cost:
        bound.value = search.best.objective if search.proven else min(bound.value, search.bound)
    elif search.proven and np.isinf(bound.value) and time_for_it:
        # The proof counts the change cost, so it does not bound the gain; but it has left time for the LP.
        watch.run(partial(bound.work_out, watch), grace=0)
    return bound.headroom(model.earnings(search.best.x))
