"""Finding the most profitable legal plan, for re-optimization and de-peaking alike."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import partial

import numpy as np

from ..models.profit import Extra, ProfitModel
from ..network.plan import Plan
from ..passengers.pricing import price
from ..passengers.sales import Sales
from ..rules.book import Rules
from ..solve.agenda import Job
from ..solve.restarts import Restart
from ..solve.search import Search
from ..solve.watch import Watch, in_background
from .bounds import Bound
from .formulation import neighborhoods_of
from .log import PlanLog
from .maintained import same_flights
from .problem import Problem
from .shortlist import add_shortlisted_steps, needs_shortlist
from .tidying import seconds_to_tidy, take_back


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
    return PlanSearch(sales, rules, starts, change_cost, extra).best(static_profit, watch, seed)


class PlanSearch:
    """`best_plan` in parts. The model is built in the background from the start, so the caller can price meanwhile."""

    def __init__(
        self, sales: Sales, rules: Rules, starts: Sequence[Plan], change_cost: float, extra: Extra | None = None
    ) -> None:
        self._sales, self._starts, self._has_extra = sales, starts, extra is not None
        self._building = in_background(partial(Problem, sales, rules, starts, change_cost, extra))

    def best(self, static_profit: float, watch: Watch, seed: int) -> Found:
        watch.report({"stage": "Building the model"})
        watch.wait(self._building)
        if not (self._building.done() and watch.left):
            return Found(self._best_start())
        problem = self._building.result()
        model, bound = problem.model, Bound(problem.model)
        log = PlanLog(model, problem.published_earnings(static_profit), watch)
        search = _searched(problem, bound, log, watch, seed)

        every_move_pays = None
        if model.change_cost:
            watch.report({"stage": "Taking back changes that do not pay"})
            every_move_pays = search.proven or take_back(model, search, watch)
        headroom = None if self._has_extra else _headroom(problem, search, bound, watch)
        chosen = model.plan(search.best.x)
        plan = problem.with_tails(chosen, log, watch)
        if not same_flights(plan, chosen):
            return Found(plan, trace=log.trace)  # what was known of the plan no longer holds
        return Found(plan, search.proven, headroom, every_move_pays, log.trace)

    def rough_headroom(self, plan: Plan, watch: Watch) -> float | None:
        """For a plan that `best` found with no headroom: as much of one as the time allows."""
        problem = self._building.result() if self._building.done() else None
        if problem is None or not problem.can_be_bounded:
            return None
        point, bound = problem.recourse.complete(problem.model.vector(plan)), Bound(problem.model)
        bound.estimate(watch)
        return bound.headroom(problem.model.earnings(point.x)) if point else None

    def _best_start(self) -> Plan:
        starts = self._starts
        return starts[0] if len(starts) == 1 else max(starts, key=lambda plan: price(self._sales, plan).profit)


def _searched(problem: Problem, bound: Bound, log: PlanLog, watch: Watch, seed: int) -> Search:
    model = problem.model
    log.improved(problem.best_start)
    search = Search(model.matrix, problem.recourse, problem.best_start, log.improved, guided=True)
    jobs = _side_jobs(problem, bound, search, watch)
    neighborhoods = partial(neighborhoods_of, model)
    restart = Restart(search, problem.worst_start, model.recourse, neighborhoods, np.random.default_rng(seed))
    enough = partial(_enough, problem, search, log, watch)
    search.run(neighborhoods(), watch, seed, jobs, enough, restart, problem.proof)
    if not search.progress.gain:
        search.take(problem.best_start.x)  # a plan that is only as good is not worth its changes
    return search


def _side_jobs(problem: Problem, bound: Bound, search: Search, watch: Watch) -> list[Job]:
    """The shortlist and the bound take turns on one thread, so that another finds the first gains."""
    model, jobs = problem.model, list[Job]()
    if problem.can_be_bounded and isinstance(model, ProfitModel) and needs_shortlist(model, watch):
        jobs.append(partial(add_shortlisted_steps, model, search))
    if problem.can_be_bounded and bound.fits_beside_search(watch):
        jobs.append(bound.work_out)
    return [lambda watch: [job(watch) for job in jobs]] if jobs else []


def _enough(problem: Problem, search: Search, log: PlanLog, watch: Watch) -> bool:
    """Whether the time left is needed for tidying, or a search that no proof can end has run dry."""
    if watch.left < seconds_to_tidy(problem.model, log.legs_changed, watch):
        return True
    provable = problem.recourse.linear or problem.proof is not None
    return not provable and search.progress.run_dry


def _headroom(problem: Problem, search: Search, bound: Bound, watch: Watch) -> float | None:
    model = problem.model
    # A proof that counts the change cost does not bound the gain; but it has left time for the LP.
    proof = np.inf if model.change_cost else search.best.objective if search.proven else search.bound
    wanted = search.proven and model.change_cost and problem.can_be_bounded and not bound.final
    if wanted and bound.seconds_needed < watch.left:
        bound.work_out(watch)
    bound.value = min(bound.value if bound.final else np.inf, proof)
    return bound.headroom(model.earnings(search.best.x))
