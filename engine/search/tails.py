"""Giving a plan's times and types their tails, without adding a route that is overdue for maintenance."""

import random
from dataclasses import replace

import numpy as np

from ..case.arrays import Flags
from ..network.day import Day
from ..network.plan import Plan
from ..rules.book import Rules
from ..rules.maintenance import has_stations, overdue_routes
from .trades import Fleet

QUICK, THOROUGH, LAST_TRY = 20, 60, 200
"""Steps for each aircraft that ends elsewhere. Beyond THOROUGH few more come home, but maintenance can still gain."""


def with_best_tails(day: Day, rules: Rules, plan: Plan, quick: bool = False) -> Plan:
    """The plan with a tail on every leg: as few routes overdue as were found, then few aircraft ending elsewhere.

    `quick` is for a plan shown while the search goes on, and sees to maintenance alone.
    """
    plan = day.with_tails(plan)
    if quick and not has_stations(day):
        return plan
    plan = _traded(day, rules, plan, QUICK if quick else THOROUGH)
    for steps in (QUICK, THOROUGH) if quick else (QUICK, THOROUGH, LAST_TRY):
        if not adds_overdue(day, rules, plan, day.published):
            break
        plan = _traded(day, rules, plan, steps, for_maintenance=True)
    return plan


def with_legal_tails(day: Day, rules: Rules, plan: Plan, quick: bool = False) -> Plan | None:
    """`with_best_tails`, or None if that adds an overdue route which the rules do not allow."""
    plan = with_best_tails(day, rules, plan, quick)
    return None if rules.keeps_maintenance and adds_overdue(day, rules, plan, day.published) else plan


def adds_overdue(day: Day, rules: Rules, plan: Plan, to: Plan) -> bool:
    days = rules.maintenance_days
    return len(overdue_routes(day, plan, days)) > len(overdue_routes(day, to, days))


def overdue_legs(day: Day, rules: Rules, plan: Plan) -> Flags:
    return np.isin(plan.tail, overdue_routes(day, plan, rules.maintenance_days))


def _traded(day: Day, rules: Rules, plan: Plan, steps_per_tail: int, for_maintenance: bool = False) -> Plan:
    """The plan after trades within each type; `for_maintenance`, within those that have overdue routes."""
    types = plan.aircraft_type[overdue_legs(day, rules, plan)] if for_maintenance else plan.aircraft_type
    tails, rng = list(plan.tail), random.Random(steps_per_tail)
    for aircraft_type in np.unique(types).tolist():
        fleet = Fleet(day, plan, aircraft_type, rules.maintenance_days, for_maintenance)
        for tail, route in fleet.best_routes(rng, steps_per_tail).items():
            for leg in route:
                tails[leg] = tail
    return replace(plan, tail=tuple(tails))
