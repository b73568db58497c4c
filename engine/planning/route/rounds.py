"""Re-routing and re-timing in turn. A step counts only if the replay confirms it."""

from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from ...network.plan import Plan
from ...rules.book import Rules
from ...rules.check import require_legal
from ...rules.connections import Connection
from ...rules.maintenance import overdue_routes
from ...search.neighborhoods import Neighborhoods
from ...search.open_columns import linked_columns
from ...solve.recourse import Recourse
from ...solve.search import Search
from ...solve.watch import Watch, in_background
from .labels import RouteCosts
from .objectives import Delay
from .reroute import aircraft_groups, reroute

JOINT_COPIES = 800
"""Up to this many flight copies, routes and times are also chosen together."""
GROUP_SECONDS, RETIME_SECONDS, LEAST_SECONDS = 12, 8, 0.3
"""The most for one group of aircraft; what re-timing gets however little is left; too little for any step."""
REROUTE_SHARE, RETIME_SHARE = 0.45, 0.4
"""Of the time left. Neither takes all, as each gives the other new chances."""
WORTH_REPEATING = 0.005
"""Re-routing that saves more than this share is done again at once, as other groups of aircraft have other swaps."""


class Score(NamedTuple):
    """Maintenance comes before the objective."""

    overdue: int
    charged: float
    """The objective over the whole outlook, and the charges for changes."""
    replayed: float
    """The objective on the past days alone."""


class RouteSearch:
    def __init__(self, objective: Delay, rules: Rules, start: Plan, watch: Watch, seed: int) -> None:
        self._objective, self._day, self._rules = objective, objective.day, rules
        self._watch, self._rng = watch, np.random.default_rng(seed)
        self.plan, self._view = start, 0
        self._score = self._start = self._scored(start)

    def _scored(self, plan: Plan) -> Score:
        objective, outlook = self._objective, self._objective.outlook
        daily = objective.daily(plan)
        return Score(
            len(overdue_routes(self._day, plan, self._rules.maintenance_days)),
            round(float(daily @ outlook.weight) + objective.charges.for_plan(plan), 6),
            round(float(daily[: len(outlook.days.dates) or None].mean()), 6),
        )

    def offer(self, plan: Plan | None) -> bool:
        """Takes a plan that scores better, provided that the past days do not get worse than at the start."""
        if plan is None or _same(plan, self.plan):
            return False
        score, start = self._scored(plan), self._start
        if score >= self._score or (score.overdue == start.overdue and score.replayed > start.replayed):
            return False
        self.plan, self._score = plan, score
        legal_plan = partial(require_legal, self._day, self._rules, plan)
        self._watch.report({"stage": "Searching", "value": start.replayed - score.replayed, "plan": legal_plan})
        return True

    def run(self) -> None:
        """Until time is up, or rounds bring nothing more."""
        objective, fruitless = self._objective, 0
        while self._watch.left > LEAST_SECONDS and fruitless < (2 if objective.reroutes else 1):
            before = self._score
            self._round()
            if self._score == before and fruitless < objective.views:
                self._route_and_time_together()
            fruitless = fruitless + 1 if self._score == before else 0
            self._view = (self._view + 1) % objective.views

    def _round(self) -> None:
        watch, retimes = self._watch, any(self._rules.shifts)
        rerouting = watch.within(watch.left * (REROUTE_SHARE if retimes else 1))
        while self._objective.reroutes and rerouting.left > LEAST_SECONDS:
            before = self._score.charged
            self._reroute_groups(rerouting)
            if before - self._score.charged <= WORTH_REPEATING * before:
                break
        if retimes:
            self._retime(watch.within(max(watch.left * RETIME_SHARE, RETIME_SECONDS)))

    def _route_and_time_together(self) -> None:
        rules, watch = self._rules, self._watch
        if self._objective.reroutes and any(rules.shifts) and self._day.size * len(rules.shifts) <= JOINT_COPIES:
            tails, costs = list(self.plan.rotations()), self._objective.route_costs(self.plan, self._view)
            turn = watch.keeping(LEAST_SECONDS)
            self.offer(watch.run(partial(reroute, self._day, self.plan, tails, costs, rules, turn, retime=True)))

    def _reroute_groups(self, watch: Watch) -> None:
        groups = [tails for tails in aircraft_groups(self._day, self.plan, self._rng) if len(tails) > 1]
        while groups and watch.left > LEAST_SECONDS:
            batches_left = -(-len(groups) // watch.threads)
            batch, groups = groups[: watch.threads], groups[watch.threads :]
            costs = self._objective.route_costs(self.plan, self._view)
            self._reroute_batch(batch, costs, watch.within(min(GROUP_SECONDS, watch.left / batches_left)))

    def _reroute_batch(self, batch: list[list[str]], costs: RouteCosts, watch: Watch) -> None:
        """A group on each thread. They share no leg, so each one's routes can be laid over the others'."""
        jobs = [
            in_background(partial(reroute, self._day, self.plan, tails, costs, self._rules, watch)) for tails in batch
        ]
        watch.wait(*jobs, grace=LEAST_SECONDS)
        for job, tails in zip(jobs, batch, strict=True):
            if job.done():
                new = zip(self.plan.tail, job.result().tail, strict=True)
                self.offer(replace(self.plan, tail=tuple(after if now in tails else now for now, after in new)))

    def _retime(self, watch: Watch) -> None:
        """With the routes as they are."""
        day, plan = self._day, self.plan
        turns = (
            Connection(first, second, int(day.turn(first, plan.aircraft_type[first]))) for first, second in plan.turns()
        )
        rules = replace(self._rules, connections=(*self._rules.connections, *turns))
        model = watch.run(partial(self._objective.retiming, plan, rules), grace=0)
        if model is None:
            return
        recourse = Recourse(model.matrix, model.open_columns)
        start = recourse.complete(model.vector(plan))
        if start is None:
            raise RuntimeError("The re-timing model refuses a legal plan")
        search = Search(model.matrix, recourse, start, lambda point: None)
        search.run(Neighborhoods(model, linked_columns(model)).all(), watch, int(self._rng.integers(2**31)))
        self.offer(replace(model.plan(search.best.x), tail=plan.tail))


def _same(plan: Plan, other: Plan) -> bool:
    return plan.tail == other.tail and np.array_equal(plan.departure, other.departure)
