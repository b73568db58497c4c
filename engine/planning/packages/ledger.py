"""The packages made so far, and what any further changes would really earn on top of them."""

from collections.abc import Iterable

import numpy as np

from ...case.arrays import Ints
from ...network.day import Day
from ...network.plan import Plan
from ...passengers.pricing import Accounts, Repricer
from ...results.packages import Package
from ...rules.book import Rules
from ...rules.maintenance import adds_overdue, has_stations
from ...search.tails import with_legal_tails
from .needs import NOTHING, Group
from .rows import needs_of


class Ledger:
    """Starts at the published day, and reaches the `final` plan when no change is `open`."""

    def __init__(self, repricer: Repricer, rules: Rules, static: Accounts, final: Accounts) -> None:
        day = static.sales.day
        self._day, self._repricer, self._rules, self._final = day, repricer, rules, final
        self._legs = np.flatnonzero(day.changed(final.plan))
        self.needs = needs_of(day, rules, final.plan)
        self._groups: list[Group] = []
        self._accounts = [static]
        self._tails_cost_money = bool(day.case.fleet["cost_per_day"].sum())
        self._last_with_tails = day.published
        self._priced: dict[Group, Accounts] = {}
        self._maintained: dict[Group, Plan | None] = {}

    @property
    def open(self) -> Group:
        return self.needs.open

    def gain(self, group: Group) -> float:
        """What a legal group adds to the packages so far."""
        return self._price(group).profit - self._accounts[-1].profit

    def is_priced(self, group: Group) -> bool:
        return group in self._priced

    def keeps_maintenance(self, group: Group) -> bool:
        if group == self.open or not has_stations(self._day):
            return True
        if group not in self._maintained:
            self._maintained[group] = maintained_after(self._day, self._rules, self._plan(group), self._last_with_tails)
        return self._maintained[group] is not None

    def make(self, group: Group) -> None:
        """The next package: a legal group that keeps maintenance."""
        self._groups.append(group)
        self._accounts.append(self._price(group))
        self._last_with_tails = self._maintained.get(group) or self._last_with_tails
        self.needs.make(group)
        self._priced, self._maintained = {}, {}

    def make_known(self, packages: Iterable[Ints]) -> None:
        """Packages given by their legs. One that is not legal at its turn joins the next."""
        waiting = NOTHING
        for legs in packages:
            waiting |= frozenset(np.searchsorted(self._legs, legs).tolist())
            if self.needs.allow(waiting) and self.keeps_maintenance(waiting):
                self.make(waiting)
                waiting = NOTHING

    def packages(self) -> list[Package]:
        between, found = self.needs.between(self._groups), []
        for number, group in enumerate(self._groups):
            needed = between.completed(frozenset([number]), frozenset(range(number))) - {number}
            before, after = self._accounts[number : number + 2]
            obligatory = number == 0 and not between.allow(NOTHING)
            found.append(Package(self._legs[sorted(group)], before, after, sorted(n + 1 for n in needed), obligatory))
        return found

    def _plan(self, group: Group) -> Plan:
        return partly_made(self._day, self._final.plan, np.delete(self._legs, list(self.open - group)))

    def _price(self, group: Group) -> Accounts:
        if group == self.open:
            return self._final
        if group not in self._priced:
            plan = self._plan(group)
            self._priced[group] = self._repricer.price(self._day.with_tails(plan) if self._tails_cost_money else plan)
        return self._priced[group]


def partly_made(day: Day, plan: Plan, legs: Ints) -> Plan:
    """The published day with the plan's changes to these legs. Its tails are still the published ones."""
    made = np.isin(np.arange(day.size), legs)
    return day.moved(day.shift(plan) * made, np.where(made, plan.aircraft_type, day.published.aircraft_type))


def maintained_after(day: Day, rules: Rules, plan: Plan, earlier: Plan) -> Plan | None:
    """Tails that keep maintenance, or None. Those of the plan one package earlier are the quickest to try."""
    plan = day.with_tails(plan, earlier)
    return with_legal_tails(day, rules, plan, quick=True) if adds_overdue(day, rules, plan) else plan
