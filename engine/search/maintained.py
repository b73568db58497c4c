"""Taking back changes until a plan's aircraft can all reach maintenance."""

from dataclasses import replace

import numpy as np

from ..case.arrays import Flags
from ..network.day import Day
from ..network.plan import Plan, differs
from ..rules.book import Rules
from ..solve.watch import Watch
from .first_plan import nearest_times_and_types
from .tails import adds_overdue, overdue_legs, with_best_tails

GRACE = 3.0
"""Seconds that this may run over the time limit, since the alternative is to lose the whole gain."""


def maintained(day: Day, rules: Rules, plan: Plan, start: Plan, watch: Watch) -> Plan:
    """The plan with tails, and no more overdue routes than the published day or `start`, a legal plan, has.

    Trading routes is nearly always enough. Otherwise changes on the overdue routes go back to how `start` has them,
    with whatever other changes rest on them. `same_flights` tells whether any did.
    """
    watch = Watch(watch.left + GRACE)
    while True:
        plan = with_best_tails(day, rules, plan)
        if not (adds_overdue(day, rules, plan, day.published) and adds_overdue(day, rules, plan, start)):
            return plan
        held = ~differs(plan, start) | _culprits(day, rules, plan, start)
        pins = {
            leg: (int(day.shift(start)[leg]), int(start.aircraft_type[leg])) for leg in np.flatnonzero(held).tolist()
        }
        nearest = None if held.all() else nearest_times_and_types(day, replace(rules, pinned=pins), plan, watch)[0]
        if nearest is None:
            return start
        plan = nearest


def same_flights(plan: Plan, other: Plan) -> bool:
    """Whether two plans differ in their tails at most."""
    return not differs(plan, other).any()


def _culprits(day: Day, rules: Rules, plan: Plan, start: Plan) -> Flags:
    """The fewest changes that are likely to blame: swaps on one overdue route, else ever more."""
    overdue, changed = overdue_legs(day, rules, plan), differs(plan, start)
    swapped = plan.aircraft_type != start.aircraft_type
    if (suspects := np.flatnonzero(overdue & swapped)).size:
        return swapped & (np.array(plan.tail) == plan.tail[suspects[0]])
    types = np.unique(plan.aircraft_type[overdue])
    of_type = np.isin(plan.aircraft_type, types) | np.isin(start.aircraft_type, types)
    return next((legs for legs in (overdue & changed, of_type & swapped, of_type & changed) if legs.any()), changed)
