"""Giving a plan's times and types their tails."""

from ..network.day import Day
from ..network.plan import Plan
from ..rules.book import Rules


def with_legal_tails(day: Day, rules: Rules, plan: Plan) -> Plan | None:
    """The plan with a tail on every leg, or None if every way found adds an overdue route."""
    return day.with_tails(plan)
