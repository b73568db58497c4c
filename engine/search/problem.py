"""What a search for profit works on: the model, its passenger LP, and each start as a solution."""

from collections.abc import Sequence

from ..models.profit import Extra
from ..network.plan import Plan
from ..passengers.pricing import price
from ..passengers.sales import Sales
from ..rules.book import Rules
from ..rules.check import require_legal
from ..rules.maintenance import adds_overdue
from ..solve.watch import Watch
from .formulation import choice_proof, model_of
from .log import PlanLog
from .maintained import maintained, same_flights
from .tails import with_best_tails


class Problem:
    def __init__(
        self, sales: Sales, rules: Rules, starts: Sequence[Plan], change_cost: float, extra: Extra | None
    ) -> None:
        self._sales, self.model = sales, model_of(sales, rules, change_cost, extra)
        self.recourse, self.proof = self.model.recourse(), choice_proof(self.model, sales, extra)
        self.can_be_bounded = self.recourse.linear and extra is None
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

    def with_tails(self, plan: Plan, log: PlanLog, watch: Watch) -> Plan:
        """Maintenance may take back a few changes. If even that fails, the plan last shown stands."""
        day, rules = self.model.day, self.model.rules
        if same_flights(plan, self._start) and not len(self.model.matrix.columns["idle"]):
            return self._start
        plan = with_best_tails(day, rules, plan)
        if adds_overdue(day, rules, plan):
            plan = maintained(day, rules, plan, self._start, watch) or log.shown or self._start
        return require_legal(day, rules, plan)
