"""The rule check. It uses no solver and nothing of the models.

Each rule's check takes a plan that is `excused`: what that plan breaks may stay, and may not get worse.
"""

from collections.abc import Callable, Iterator

from ..network.day import Day
from ..network.plan import Plan
from .aircraft import AIRCRAFT, TURNS, check_aircraft, check_turns
from .airports import LIMITS, check_limits
from .book import Rules
from .connections import short_connections
from .fault import Fault
from .maintenance import MAINTENANCE, check_maintenance
from .stands import STANDS, check_stands
from .times import HOURS, SHIFTS, check_hours, check_shifts
from .types import TYPES, check_types, lacking_seats

Check = Callable[[Day, Rules, Plan, Plan | None], Iterator[Fault]]
CHECKS: dict[str, Check] = {
    SHIFTS: check_shifts,
    HOURS: check_hours,
    TYPES: check_types,
    AIRCRAFT: check_aircraft,
    TURNS: check_turns,
    LIMITS: check_limits,
    STANDS: check_stands,
    MAINTENANCE: check_maintenance,
}


def broken_rules(day: Day, rules: Rules, plan: Plan) -> list[Fault]:
    checks = (check for rule, check in CHECKS.items() if rule != MAINTENANCE or rules.keeps_maintenance)
    faults = [fault for check in checks for fault in check(day, rules, plan, day.published)]
    if rules.seats_needed is not None:
        faults += lacking_seats(day, rules.seats_needed, plan)
    return [*faults, *short_connections(day, rules.connections, plan)]


def require_legal(day: Day, rules: Rules, plan: Plan) -> Plan:
    """The gate that every solved plan passes before anyone sees it."""
    if faults := broken_rules(day, rules, plan):
        raise RuntimeError(f"A solved plan breaks {len(faults)} rules, such as: {faults[0].text}")
    return plan
