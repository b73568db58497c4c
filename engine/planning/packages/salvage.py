"""What can be kept of an earlier plan under rules that it no longer meets, without a solver."""

import numpy as np

from ...case.arrays import Flags
from ...network.day import Day
from ...network.plan import Plan
from ...rules.book import Rules
from ...rules.check import broken_rules
from ...rules.maintenance import MAINTENANCE
from ...search.tails import with_legal_tails
from .ledger import partly_made
from .needs import NOTHING
from .rows import needs_of


def part_that_fits(day: Day, rules: Rules, plan: Plan) -> Plan | None:
    """The plan without the changes at fault and those that need them. None if no legal change is left."""
    plan = day.with_tails(day.moved(day.shift(plan), plan.aircraft_type))
    changed, needs = np.flatnonzero(day.changed(plan)), needs_of(day, rules, plan)
    if not needs.allow(NOTHING):
        return None
    at_fault = frozenset(np.flatnonzero(_at_fault(day, rules, plan)[changed]).tolist())
    kept = np.delete(changed, list(needs.backwards().completed(at_fault)))
    part = with_legal_tails(day, rules, partly_made(day, plan, kept), quick=True) if len(kept) else None
    return part if part and not broken_rules(day, rules, part) else None


def _at_fault(day: Day, rules: Rules, plan: Plan) -> Flags:
    wrong = np.zeros(day.size, dtype=bool)
    for fault in broken_rules(day, rules, plan):
        if fault.rule != MAINTENANCE:  # the tails are yet to be chosen
            wrong[list(fault.legs)] = True
    if rules.max_retimed is not None:
        wrong[np.flatnonzero((day.shift(plan) != 0) & ~wrong)[rules.max_retimed :]] = True
    return wrong
