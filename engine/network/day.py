"""The published day: its legs, its aircraft and its rotations."""

from dataclasses import replace
from functools import cached_property, lru_cache

from ..case.arrays import Flags, Ints
from ..case.case import Case
from .legs import Legs
from .plan import Plan, differs
from .rotations import assign_tails
from .stations import Station, Stock, stock_of


class Day(Legs):
    """`published` is the case's schedule. `original` is the airline's own: the same, unless a plan became the case."""

    def __init__(self, case: Case) -> None:
        super().__init__(case)
        self.stock = stock_of(self, self.as_given)
        self.published = self.original = assign_tails(self, self.stock, self.as_given, self.as_given)
        if self.as_original is not self.as_given:
            had = stock_of(self, self.as_original)
            self.original = assign_tails(self, had, self.as_original, self.as_original)
            # Only an edited schedule needs other aircraft than the original, and it then keeps its own.
            if _suffices(had, self.stock):
                self.stock = had

    @cached_property
    def original_departure(self) -> Ints:
        """In local minutes."""
        if self.original is self.published:
            return self.case.schedule["departure"].to_numpy()
        return self.local_departure(self.original)

    def shift(self, plan: Plan) -> Ints:
        return plan.departure - self.published.departure

    def changed(self, plan: Plan) -> Flags:
        """The legs with another departure, arrival or type than published."""
        return differs(plan, self.published)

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


def _suffices(had: dict[Station, Stock], needs: dict[Station, Stock]) -> bool:
    return all(had.get(at, Stock()).suffices_for(needs.get(at, Stock())) for at in had.keys() | needs.keys())


@lru_cache(maxsize=16)
def day_of(case: Case) -> Day:
    return Day(case)
