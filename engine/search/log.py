"""The better plans that a search meets on its way."""

from functools import partial

import numpy as np

from ..models.profit import EarningsModel
from ..network.plan import Plan
from ..rules.check import require_legal
from ..solve.recourse import Point
from ..solve.watch import Watch
from .tails import with_legal_tails


class PlanLog:
    """Keeps the trace, and tells the watch of each better plan."""

    def __init__(self, model: EarningsModel, published_earnings: float, watch: Watch) -> None:
        self._model, self._published, self._watch = model, published_earnings, watch
        self.trace: list[tuple[float, float, int]] = []
        self.legs_changed = 0
        self.shown: Plan | None = None

    def improved(self, point: Point) -> None:
        model, gain = self._model, self._model.earnings(point.x) - self._published
        self.legs_changed = int(np.count_nonzero(model.changes[model.chosen(point.x)]))
        self.trace.append((self._watch.elapsed, gain, self.legs_changed))
        plan = partial(self._show, point)
        self._watch.report({"stage": "Searching", "value": gain, "changed": self.legs_changed, "plan": plan})

    def _show(self, point: Point) -> Plan | None:
        """None if no tails that keep maintenance are found at once."""
        model = self._model
        plan = with_legal_tails(model.day, model.rules, model.plan(point.x), quick=True)
        if plan:
            self.shown = require_legal(model.day, model.rules, plan)
        return plan
