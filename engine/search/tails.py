"""Giving a plan's times and types their tails, without adding a route that is overdue for maintenance."""

import random
from dataclasses import replace

import numpy as np

from ..network.day import Day
from ..network.plan import Plan
from ..rules.book import Rules
from ..rules.copies import copies_of
from ..rules.maintenance import adds_overdue, has_stations
from ..solve.watch import Watch
from .ageing import with_fewest_overdue
from .trades import Fleet

QUICK, THOROUGH = 10, 60
"""Steps for each aircraft that ends elsewhere. Beyond THOROUGH few more come home."""
MOST_SECONDS = 10
"""For the model that sees to maintenance. It usually takes a few tenths of a second."""


def with_best_tails(day: Day, rules: Rules, plan: Plan, quick: bool = False) -> Plan:
    """The plan with a tail on every leg: as few routes overdue as can be, then few aircraft ending elsewhere.

    `quick` is for a plan shown while the search goes on, and sees to maintenance alone.
    """
    plan = day.with_tails(plan)
    if quick and not (has_stations(day) and adds_overdue(day, rules, plan)):
        return plan
    plan = _traded(day, rules, plan, QUICK if quick else THOROUGH)
    return with_fewest_overdue(day, rules, plan, copies_of(day, plan), Watch(MOST_SECONDS))


def with_legal_tails(day: Day, rules: Rules, plan: Plan, quick: bool = False) -> Plan | None:
    """`with_best_tails`, or None if that adds an overdue route which the rules do not allow."""
    plan = with_best_tails(day, rules, plan, quick)
    return None if rules.keeps_maintenance and adds_overdue(day, rules, plan) else plan


def _traded(day: Day, rules: Rules, plan: Plan, steps_per_tail: int) -> Plan:
    """The plan after trades within each type."""
    tails, rng = list(plan.tail), random.Random(steps_per_tail)
    for aircraft_type in np.unique(plan.aircraft_type).tolist():
        fleet = Fleet(day, plan, aircraft_type, rules.maintenance_days)
        for tail, route in fleet.best_routes(rng, steps_per_tail).items():
            for leg in route:
                tails[leg] = tail
    return replace(plan, tail=tuple(tails))
