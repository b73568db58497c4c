"""The published day: its legs, its aircraft and its rotations."""

from dataclasses import replace
from functools import lru_cache

from ..case.arrays import Flags, Ints
from ..case.case import Case
from .legs import Legs
from .plan import Plan
from .rotations import assign_tails
from .stations import published_stock


class Day(Legs):
    def __init__(self, case: Case) -> None:
        super().__init__(case)
        self.stock = published_stock(self)
        self.published = assign_tails(self, self.stock, self.as_given, self.as_given)

    def shift(self, plan: Plan) -> Ints:
        return plan.departure - self.published.departure

    def changed(self, plan: Plan) -> Flags:
        """The legs with another departure, arrival or type than published."""
        published = self.published
        moved = (plan.departure != published.departure) | (plan.arrival != published.arrival)
        return moved | (plan.aircraft_type != published.aircraft_type)

    def moved(self, shift: Ints, types: Ints | None = None) -> Plan:
        """The published day with these shifts and types. Its tails are still the published ones."""
        published = self.published
        return replace(
            published,
            departure=published.departure + shift,
            arrival=published.arrival + shift,
            aircraft_type=published.aircraft_type if types is None else types,
        )

    def with_tails(self, plan: Plan, like: Plan | None = None) -> Plan:
        return assign_tails(self, self.stock, replace(plan), like or self.published)


@lru_cache(maxsize=16)
def day_of(case: Case) -> Day:
    return Day(case)
