"""A plan that the planner has tried, with its gain and the rules that it breaks."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from ...case.problems import InputError
from ...network.plan import Plan
from ...passengers.both_ways import BothWays
from ...passengers.pricing import Accounts, Repricer, price
from ...passengers.sales import Sales
from ...results.words import counted
from ...rules.book import Rules
from ...rules.check import broken_rules
from ...rules.fault import Fault
from ...search.best_plan import Found
from ...solve.watch import Watch
from ..packages import with_packages
from ..reoptimize import result_of, rules_of
from ..result import Result
from ..settings import ReoptimizeSettings
from .edits import Swap, Swaps, moved

USUAL_MOVE = 60
"""Minutes. The pricer stays loaded for legs moved this far; loading it for further would slow every opening."""

Pins = Mapping[int, tuple[int, int]]
"""The shift and the type at which each locked leg is held."""


@dataclass(frozen=True, eq=False)
class Trial:
    accounts: Accounts
    rules: Rules
    gain: float
    faults: list[Fault]
    what: str

    @property
    def plan(self) -> Plan:
        return self.accounts.plan


class WhatIf:
    """Keeps what does not change between trials: the sales, and the published day's profit."""

    def __init__(self, sales: Sales, settings: ReoptimizeSettings) -> None:
        self.day, self._sales = sales.day, sales
        self.first_pins = rules_of(sales, settings).pinned if settings.pinned else {}
        # The planner may try any shift and any swap; the other rules still hold.
        self._settings = replace(settings, retime=True, refleet=True, families=None, max_retimed=None, pinned=())
        self._rules, self._repricer = rules_of(sales, self._settings), Repricer(sales, USUAL_MOVE)
        self._published = self._repricer.price(self.day.published)

    def trial(self, plan: Plan, what: str, pinned: Pins | None = None) -> Trial:
        accounts = self._priced(plan)
        rules = replace(self._rules, shifts=tuple(np.unique(self.day.shift(plan)).tolist()), pinned=pinned or {})
        gain = accounts.profit - self._published.profit
        return Trial(accounts, rules, gain, broken_rules(self.day, rules, plan), what)

    def _priced(self, plan: Plan) -> Accounts:
        if plan is self.day.published:
            return self._published
        is_usual = abs(self.day.shift(plan)).max() <= USUAL_MOVE
        return self._repricer.price(plan) if is_usual else price(self._sales, plan)

    def move(self, plan: Plan, leg: int, minutes: int, pinned: Pins | None = None) -> Trial:
        what = f"{self.day.name(leg)} {counted(abs(minutes), 'minute')} {'later' if minutes > 0 else 'earlier'}"
        return self.trial(moved(plan, leg, minutes), what, pinned)

    def swap(self, plan: Plan, first: int, second: int) -> Trial:
        """The aircraft of two legs trade places, from those legs on."""
        if plan.tail[first] == plan.tail[second]:
            raise InputError(f"Both legs are flown by {plan.tail[first]}. Pick legs of two aircraft.")
        return self.swapped(plan, Swaps(self.day, plan).between(first, second))

    def swapped(self, plan: Plan, swap: Swap, pinned: Pins | None = None) -> Trial:
        leg, legs = swap.given[0], counted(len(swap.given) + len(swap.taken), "leg")
        what = f"Swapped {plan.tail[leg]} and {swap.tail} on {legs}, from {self.day.name(leg)}"
        return self.trial(swap.made(plan), what, pinned)

    def result(self, trial: Trial) -> Result:
        """A legal trial as a result that can be saved, compared and exported like any other."""
        if trial.faults:
            raise InputError(f"This plan breaks a rule. {trial.faults[0].text} Undo or repair it first.")
        settings = replace(self._settings, pinned=self._saved_pins(trial))
        both, no_search = BothWays(self._sales, USUAL_MOVE), Watch(0)
        result = result_of(both, settings, Found(trial.plan), no_search)
        result = with_packages(result, both, rules_of(self._sales, settings), no_search)
        return replace(result, summary=result.summary | {"status": "manual"})

    def _saved_pins(self, trial: Trial) -> tuple[tuple[str, str, int, str], ...]:
        """The locked legs; and those outside the run's shifts, which a search from this plan could not keep."""
        day, shift, types = self.day, self.day.shift(trial.plan), trial.plan.aircraft_type
        outside = np.flatnonzero(~np.isin(shift, (0, *self._settings.shifts))).tolist()
        return tuple(
            (day.flight[leg], day.airports[day.origin[leg]], int(shift[leg]), day.types[types[leg]])
            for leg in sorted({*trial.rules.pinned, *outside})
        )
