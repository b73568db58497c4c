"""Taking back changes until a plan's aircraft can all reach maintenance."""

from dataclasses import replace

import numpy as np

from ..case.arrays import Flags
from ..network.day import Day
from ..network.plan import Plan, differs
from ..rules.book import Rules
from ..rules.connections import Connection
from ..solve.watch import Watch
from .first_plan import nearest_times_and_types
from .tails import adds_overdue, overdue_legs, with_best_tails

GRACE = 3.0
"""Seconds that this may run over the time limit, since the alternative is to lose the whole gain."""
MOST_GIVEN_UP = 0.2
"""The share of its changes that a de-peaking takes back for maintenance."""


def maintained(day: Day, rules: Rules, found: Plan, start: Plan, watch: Watch) -> Plan:
    """`found`, which has its best tails, with no more overdue routes than the published day or `start`, a legal plan.

    Legs move so that the overdue aircraft can fly their published routes, or else changes go back to how `start` has
    them; `same_flights` tells whether any leg changed. A de-peaking that would have to give up much keeps its changes
    instead, and its checks name the routes.
    """
    watch = Watch(watch.left + GRACE)
    kept = _taken_back(day, rules, _turns_restored(day, rules, found, watch), start, watch)
    given_up = differs(kept, found).sum() > MOST_GIVEN_UP * day.changed(found).sum()
    return found if given_up and not rules.keeps_maintenance else kept


def _turns_restored(day: Day, rules: Rules, plan: Plan, watch: Watch) -> Plan:
    """The nearest plan in which ever more of the overdue aircraft make their published turns. Swaps are left alone."""
    published, restored = day.published, set[tuple[int, int]]()
    while adds_overdue(day, rules, plan, published):
        late = overdue_legs(day, rules, plan)
        theirs = np.isin(published.tail, np.array(plan.tail)[late]) | late
        turns = {turn for turn in published.turns() if theirs[turn[0]]}
        if turns <= restored or (plan.aircraft_type != published.aircraft_type)[theirs].any():
            break
        restored |= turns
        needed = (Connection(a, b, int(day.turn(a, published.aircraft_type[a]))) for a, b in sorted(restored))
        nearest, _ = nearest_times_and_types(
            day, replace(rules, connections=(*rules.connections, *needed)), plan, watch
        )
        if nearest is None:
            break
        plan = with_best_tails(day, rules, nearest)
    return plan


def _taken_back(day: Day, rules: Rules, plan: Plan, start: Plan, watch: Watch) -> Plan:
    shift = day.shift(start)
    while adds_overdue(day, rules, plan, day.published) and adds_overdue(day, rules, plan, start):
        held = np.flatnonzero(~differs(plan, start) | _culprits(day, rules, plan, start)).tolist()
        if len(held) == day.size:
            return start
        pins = {leg: (int(shift[leg]), int(start.aircraft_type[leg])) for leg in held}
        nearest, _ = nearest_times_and_types(day, replace(rules, pinned=pins), plan, watch)
        if nearest is None:
            return start
        plan = with_best_tails(day, rules, nearest)
    return plan


def same_flights(plan: Plan, other: Plan) -> bool:
    """Whether two plans differ in their tails at most."""
    return not differs(plan, other).any()


def _culprits(day: Day, rules: Rules, plan: Plan, start: Plan) -> Flags:
    """The fewest changes that are likely to blame: swaps on one overdue route, else ever more."""
    overdue, changed = overdue_legs(day, rules, plan), differs(plan, start)
    swapped = plan.aircraft_type != start.aircraft_type
    if (suspects := np.flatnonzero(overdue & swapped)).size:
        return swapped & (np.array(plan.tail) == plan.tail[suspects[0]])
    their_own = np.isin(start.tail, np.array(plan.tail)[overdue])
    types = np.unique(plan.aircraft_type[overdue])
    of_type = np.isin(plan.aircraft_type, types) | np.isin(start.aircraft_type, types)
    wider = (overdue & changed, their_own & changed, of_type & swapped, of_type & changed)
    return next((legs for legs in wider if legs.any()), changed)
