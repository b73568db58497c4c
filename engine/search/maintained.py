"""Changing a plan as little as it takes for its aircraft to reach maintenance."""

from collections.abc import Iterator

from ..case.arrays import Flags
from ..network.day import Day
from ..network.plan import Plan, differs
from ..rules.book import Rules
from ..rules.copies import Copies, flight_copies
from ..rules.maintenance import adds_overdue, has_stations
from ..solve.watch import Watch
from .ageing import with_fewest_overdue

SECONDS_A_LEG = 5e-4
"""About what finding tails takes where there are maintenance stations."""
MOST_OF_THE_TIME = 0.15
"""The share of the time limit that the search gives up for it, at most."""
GRACE = 3.0
"""Seconds that this may run over the time limit, since the alternative is to lose most of the gain."""
MOST_GIVEN_UP = 0.2
"""The share of its changes that a de-peaking takes back for maintenance."""


def seconds_to_maintain(day: Day, watch: Watch) -> float:
    return min(SECONDS_A_LEG * day.size, MOST_OF_THE_TIME * watch.seconds) if has_stations(day) else 0.0


def maintained(day: Day, rules: Rules, found: Plan, start: Plan, watch: Watch) -> Plan | None:
    """`found`, whose best tails leave routes overdue, with no more than the published day has. `start` is a legal plan.

    Changes go back to how `start` has them; if that is not enough, legs take other times too. None if that fails in
    the time. A de-peaking then keeps its changes, as it does if it would have to give up much.
    """
    plan, watch = found, Watch(watch.left + GRACE)
    for copies in _ever_more_copies(day, rules, found, start):
        plan = with_fewest_overdue(day, rules, plan, copies, watch)
        if not adds_overdue(day, rules, plan):
            too_much = differs(plan, found).sum() > MOST_GIVEN_UP * day.changed(found).sum()
            return found if too_much and not rules.keeps_maintenance else plan
    return None if rules.keeps_maintenance else found


def _ever_more_copies(day: Day, rules: Rules, found: Plan, start: Plan) -> Iterator[Copies]:
    copies = flight_copies(day, rules)

    def as_in(plan: Plan) -> tuple[Flags, Flags]:
        return copies.shift == day.shift(plan)[copies.leg], copies.aircraft_type == plan.aircraft_type[copies.leg]

    (own_time, own_type), (start_time, start_type) = as_in(found), as_in(start)
    yield copies.where((own_time & own_type) | (start_time & start_type))
    yield copies.where(own_type | start_type)


def same_flights(plan: Plan, other: Plan) -> bool:
    """Whether two plans differ in their tails at most."""
    return not differs(plan, other).any()
