"""Re-routing and re-timing in turn. A step counts only if the replay of the fitted days confirms it."""

from dataclasses import replace
from functools import partial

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
from .objectives import Delay, Stranded
from .reroute import aircraft_groups, reroute

JOINT_COPIES = 800
GROUP_SECONDS = 12


class RouteSearch:
    def __init__(
        self, objective: Delay | Stranded, rules: Rules, maintenance_days: int, watch: Watch, seed: int
    ) -> None:
        self._objective, self._day, self._rules = objective, objective.day, rules
        self._maintenance_days, self._watch, self._rng = maintenance_days, watch, np.random.default_rng(seed)
        self.plan, self.proven, self._rounds = self._day.published, False, -1
        self._score = self._scored(self.plan)
        self._published = self._score[1]

    def _scored(self, plan: Plan) -> tuple[int, float]:
        """Maintenance comes before the objective."""
        return len(overdue_routes(self._day, plan, self._maintenance_days)), round(self._objective.value(plan), 6)

    def offer(self, plan: Plan | None) -> bool:
        if plan is None or (score := self._scored(plan)) >= self._score:
            return False
        self.plan, self._score = plan, score
        legal_plan = partial(require_legal, self._day, self._rules, plan)
        self._watch.report({"stage": "Searching", "value": self._published - score[1], "plan": legal_plan})
        return True

    def run(self) -> None:
        objective, watch, retime = self._objective, self._watch, any(self._rules.shifts)
        if isinstance(objective, Stranded):
            self.proven = self._retime(watch) if retime else True
            return
        fruitless = 0
        while watch.left > 0.3 and fruitless < 2:
            before, self._rounds = self._score, self._rounds + 1
            self._reroute_all(objective, watch.within(watch.left * (0.45 if retime else 1)))
            if retime:
                self._retime(watch.within(max(watch.left * 0.4, min(watch.left, 8))))
            small = self._day.size * len(self._rules.shifts) <= JOINT_COPIES
            if retime and small and self._score == before and fruitless < objective.views:
                tails = list(self.plan.rotations())
                self.offer(
                    watch.run(partial(self._reroute, objective, self.plan, tails, watch.keeping(0.3), self._rules))
                )
            fruitless = fruitless + 1 if self._score == before else 0

    def _reroute(
        self, objective: Delay, plan: Plan, tails: list[str], watch: Watch, rules: Rules | None = None
    ) -> Plan:
        cost = objective.leg_cost(plan, self._rounds % 2 == 1)
        return reroute(self._day, plan, tails, objective.days.arrival, cost, self._maintenance_days, watch, rules)

    def _reroute_all(self, objective: Delay, watch: Watch) -> None:
        groups = [tails for tails in aircraft_groups(self._day, self.plan, self._rng) if len(tails) > 1]
        while groups and watch.left > 0.2:
            turn = watch.within(min(GROUP_SECONDS, watch.left / -(-len(groups) // watch.threads)))
            batch, groups = groups[: watch.threads], groups[watch.threads :]
            jobs = [in_background(partial(self._reroute, objective, self.plan, tails, turn)) for tails in batch]
            turn.wait(*jobs, grace=0.3)
            for job, tails in zip(jobs, batch, strict=True):
                if job.done():
                    new = zip(self.plan.tail, job.result().tail, strict=True)
                    self.offer(replace(self.plan, tail=tuple(after if now in tails else now for now, after in new)))

    def _retime(self, watch: Watch) -> bool:
        """With the routes as they are. Returns whether the model's optimum was proven."""
        day, plan = self._day, self.plan
        turns = (
            Connection(first, second, int(day.turn(first, plan.aircraft_type[first]))) for first, second in plan.turns()
        )
        rules = replace(self._rules, connections=(*self._rules.connections, *turns))
        model = watch.run(partial(self._objective.retiming, plan, rules), grace=0)
        if model is None:
            return False
        recourse = Recourse(model.matrix, model.open_columns)
        start = recourse.complete(model.vector(plan))
        if start is None:
            raise RuntimeError("The re-timing model refuses a legal plan")
        search = Search(model.matrix, recourse, start, lambda point: None)
        search.run(Neighborhoods(model, linked_columns(model)).all(), watch, int(self._rng.integers(2**31)))
        self.offer(replace(model.plan(search.best.x), tail=plan.tail))
        return search.proven
