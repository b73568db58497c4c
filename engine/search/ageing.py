"""The nearest plan whose aircraft can all reach maintenance, by a model of the types that cannot."""

from collections.abc import Sequence

import numpy as np

from ..case.arrays import Ints
from ..models.ages import OVERDUE, Ages
from ..models.limits import Impossible
from ..models.schedule import ScheduleModel
from ..network.day import Day
from ..network.plan import Plan
from ..network.rotations import assign_tails
from ..rules.book import Rules
from ..rules.copies import Copies
from ..rules.maintenance import adds_overdue, overdue_routes, route_ages
from ..solve.highs import solve_mip
from ..solve.rows import stating
from ..solve.steps import QUICK
from ..solve.watch import Watch

MAINTAINED, CHANGE, SAME_AGE = 1000.0, 1.0, 0.01
"""What counts: each aircraft that reaches maintenance, then each change, then each leg that keeps its route's age."""
CLOSE_ENOUGH = 4 * CHANGE
"""Proving that no plan is a few changes nearer would take most of the time."""


def with_fewest_overdue(day: Day, rules: Rules, plan: Plan, copies: Copies, watch: Watch) -> Plan:
    """The nearest plan among the `copies` with fewer overdue routes, if any. `plan` is among them, and has tails.

    Only the types with overdue routes are modeled. A change may upset another type, which then joins them.
    """
    types, latest = set[int](), plan
    while watch.left and adds_overdue(day, rules, latest):
        overdue = np.isin(latest.tail, overdue_routes(day, latest, rules.maintenance_days))
        if (troubled := set(latest.aircraft_type[overdue].tolist())) <= types:
            break
        types |= troubled
        latest = _nearest(day, rules, plan, sorted(types), copies, watch) or latest
    return min(plan, latest, key=lambda each: len(overdue_routes(day, each, rules.maintenance_days)))


def _nearest(day: Day, rules: Rules, plan: Plan, types: Sequence[int], copies: Copies, watch: Watch) -> Plan | None:
    with stating():
        try:
            model = ScheduleModel(day, rules, copies)
        except Impossible:
            return None
        ages = Ages(model, types)
        changes = model.per_copy(-CHANGE * model.changes_from(plan))
        same_ages = ages.per_leg_at(_leg_ages(day, rules, plan), SAME_AGE)
        matrix = model.compile([ages.per_aircraft_maintained(MAINTAINED), changes, same_ages])
    outcome = watch.run(lambda: solve_mip(matrix, watch, None, mip_abs_gap=CLOSE_ENOUGH, **QUICK))
    if outcome is None or outcome.x is None:
        return None
    return assign_tails(day, day.stock, model.plan(outcome.x), plan, ages.groups(outcome.x))


def _leg_ages(day: Day, rules: Rules, plan: Plan) -> Ints:
    ages = route_ages(day, plan, rules.maintenance_days)
    return np.array([OVERDUE if ages[tail] is None else ages[tail] for tail in plan.tail])
