"""Model 1's re-timing: the least propagated delay over every day of history, on fixed routes."""

from typing import Any

import numpy as np
from pyomo.common.gc_manager import PauseGC

from ..case.arrays import Floats
from ..network.day import Day
from ..network.plan import Plan
from ..rules.book import Rules
from ..solve.matrix import Term, constraints, total, variables
from .gaps import move_costs
from .schedule import ScheduleModel


def propagation_model(day: Day, rules: Rules, routes: Plan, own: Floats) -> ScheduleModel:
    """`own` is each leg's independent delay by day. The rules must protect the turns of `routes`."""
    with PauseGC():
        model = ScheduleModel(day, rules)
        copies, choices, ready = model.copies, model.choices, day.ready(day.published)
        earliest, latest = copies.earliest, copies.latest
        shift = variables(model.model, "shift", day.size, earliest, latest)
        steps: list[list[Term]] = [[(-1, v)] for v in shift]
        below = earliest.copy()
        for leg, reached, later in zip(
            choices.later_leg.tolist(), choices.later_shift.tolist(), choices.later, strict=True
        ):
            steps[leg].append((int(reached - below[leg]), later))
            below[leg] = reached
        constraints(
            model.model, "shift_is", (total(terms) == -int(least) for terms, least in zip(steps, earliest, strict=True))
        )

        # Most turns pass nothing on, on most days, even at their tightest; those get no variable.
        most, cells = np.zeros_like(own), []
        for first, second in routes.turns():
            slack = day.published.departure[second] - ready[first]
            tightest = max(slack + earliest[second] - latest[first], 0)
            most[second] = np.maximum(most[first] + own[first] - tightest, 0)
            cells += [(first, second, n, own[first, n] - slack) for n in np.flatnonzero(most[second]).tolist()]
        inherits = variables(model.model, "inherited", len(cells), 0, [most[leg, n] for _, leg, n, _ in cells])
        inherited = {(leg, n): v for (_, leg, n, _), v in zip(cells, inherits, strict=True)}
        rows: list[Any] = []
        for first, second, n, excess in cells:
            passed_on: list[Term] = [(-1, inherited[first, n])] if (first, n) in inherited else []
            rows.append(
                total([(1, inherited[second, n]), (1, shift[second]), (-1, shift[first]), *passed_on]) >= excess
            )
        constraints(model.model, "propagation", rows)
        model.compile([*((-1 / own.shape[1], v) for v in inherits), *move_costs(model)])
    return model
