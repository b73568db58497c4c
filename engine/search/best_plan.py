"""Finding the most profitable legal plan, for re-optimization and de-peaking alike."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import partial

import numpy as np

from ..models.profit import ProfitModel
from ..network.plan import Plan
from ..passengers.pricing import price
from ..passengers.sales import Sales
from ..rules.book import Rules
from ..rules.check import require_legal
from ..solve.highs import solve_relaxation
from ..solve.matrix import Matrix
from ..solve.neighborhood import Neighborhood
from ..solve.recourse import Point, Recourse
from ..solve.restarts import Restart
from ..solve.search import Search
from ..solve.watch import Watch
from .neighborhoods import Neighborhoods
from .open_columns import passenger_columns

LONG_RUN = 200
OVERTIME = 0.05
"""The share of the time limit that taking back idle changes may run over."""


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
) -> Found:
    """At least as good as the best of `starts`, which are legal."""
    day = sales.day
    watch.report({"stage": "Building the model"})
    built = watch.run(partial(_build, sales, rules, starts, change_cost), grace=0)
    if built is None:
        return Found(starts[0] if len(starts) == 1 else max(starts, key=lambda plan: price(sales, plan).profit))
    model, recourse, points = built
    plainest, start = (pick(points.values(), key=lambda point: point.objective) for pick in (min, max))
    found = Found(day.with_tails(model.plan(start.x)))
    if day.published in points and not len(model.matrix.columns["idle"]):
        published = points[day.published].objective
    else:
        published = _earns(model, start) - (price(sales, found.plan).profit - static_profit)

    def improved(point: Point) -> None:
        changed = int(np.count_nonzero(model.changes[model.chosen(point.x)]))
        found.trace.append((watch.elapsed, _earns(model, point) - published, changed))
        legal_plan = partial(_legal_plan, model, point)
        watch.report({"stage": "Searching", "value": found.trace[-1][1], "changed": changed, "plan": legal_plan})

    improved(start)
    search, bounds = Search(model.matrix, recourse, start, improved), list[float]()
    expected = _bound_seconds(model.matrix)
    affordable = expected < watch.left * (0.7 if watch.seconds >= LONG_RUN else 0.1 if watch.threads > 1 else 0.02)
    jobs = [lambda inner: bounds.append(earnings_bound(model, inner))] if affordable else []
    per_leg = 4e-8 * model.matrix.A.nnz if change_cost else 0

    def time_to_tidy() -> bool:
        return watch.left < min(per_leg * found.trace[-1][2], 0.2 * watch.seconds)

    restart = Restart(search, plainest, model.recourse, partial(_neighborhoods, model), np.random.default_rng(seed))
    search.run(_neighborhoods(model), watch, seed, jobs, time_to_tidy, restart)
    if change_cost:
        watch.report({"stage": "Taking back changes that do not pay"})
        found.every_move_pays = search.proven or _take_back(model, search, watch.keeping(-OVERTIME * watch.seconds))
    if change_cost and search.proven and not bounds and expected < watch.left:
        # The proof counts the change cost, so it does not bound the gain; but it has left time for the LP.
        bounds.append(watch.run(partial(earnings_bound, model, watch), grace=0) or np.inf)
    bound = min([*bounds, np.inf if change_cost else search.bound])
    headroom = 0.0 if search.proven and not change_cost else max(bound - _earns(model, search.best), 0.0)
    return replace(
        found,
        plan=_legal_plan(model, search.best),
        proven=search.proven,
        headroom=headroom if np.isfinite(headroom) else None,
    )


def _build(
    sales: Sales, rules: Rules, starts: Sequence[Plan], change_cost: float
) -> tuple[ProfitModel, Recourse, dict[Plan, Point]]:
    model = ProfitModel(sales.day, rules, sales.to_come, sales.booked, change_cost)
    recourse = model.recourse()
    return model, recourse, {plan: point for plan in starts if (point := recourse.complete(model.vector(plan)))}


def _neighborhoods(model: ProfitModel) -> list[Neighborhood]:
    return Neighborhoods(model, passenger_columns(model, model.trips)).all()


def _earns(model: ProfitModel, point: Point) -> float:
    return point.objective + model.paid_for_changes(point.x)


def _legal_plan(model: ProfitModel, point: Point) -> Plan:
    return require_legal(model.day, model.rules, model.day.with_tails(model.plan(point.x)))


def _take_back(model: ProfitModel, search: Search, watch: Watch) -> bool:
    """Returns legs to their published time until each that is left pays its change cost. False if time ran out."""
    day, again = model.day, True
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


def _bound_seconds(matrix: Matrix) -> float:
    """About how long the interior point method takes."""
    return 7 * (matrix.A.nnz / 1e5) ** 1.4


def earnings_bound(model: ProfitModel, watch: Watch) -> float:
    """No plan's objective, change costs aside, is above this. Infinite if the LP did not finish."""
    value = model.matrix.value.copy()
    value[model.matrix.columns["fly"]] += model.change_cost * model.changes
    outcome = solve_relaxation(replace(model.matrix, value=value), watch)
    return outcome.bound if outcome.proven else np.inf


def headroom_of(sales: Sales, rules: Rules, plan: Plan, watch: Watch) -> float | None:
    """The most that any plan can earn beyond this one, for a run that ended without a bound."""
    model, _, points = _build(sales, rules, [plan], 0)
    bound = watch.run(partial(earnings_bound, model, watch))
    return max(bound - points[plan].objective, 0.0) if bound is not None and np.isfinite(bound) else None
