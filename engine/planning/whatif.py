"""Manual what-ifs: a planner's own moves, priced and checked at once."""

from dataclasses import dataclass, replace

import numpy as np

from ..case.problems import InputError
from ..network.plan import Plan
from ..passengers.pricing import price
from ..passengers.sales import Sales
from ..rules.check import broken_rules
from ..rules.fault import Fault
from ..search.best_plan import Found
from ..solve.watch import Watch
from .reoptimize import describe, priced, rules_of
from .result import Result
from .settings import ReoptimizeSettings


@dataclass(frozen=True, eq=False)
class Trial:
    plan: Plan
    gain: float
    faults: list[Fault]
    what: str


class WhatIf:
    """Keeps what does not change between trials: the sales, and the published day's profit."""

    def __init__(self, sales: Sales, settings: ReoptimizeSettings) -> None:
        self.day, self._sales = sales.day, sales
        # The planner may try any shift and any swap; the other rules still hold.
        self._settings = replace(settings, retime=True, refleet=True, families=None, max_retimed=None, pinned=())
        self._rules, self._static = rules_of(sales, self._settings), priced(sales, sales.day.published)

    def trial(self, plan: Plan, what: str) -> Trial:
        rules = replace(self._rules, shifts=tuple(np.unique(self.day.shift(plan)).tolist()))
        gain = 0.0 if plan is self.day.published else price(self._sales, plan).profit - self._static["expected"].profit
        return Trial(plan, gain, broken_rules(self.day, rules, plan), what)

    def move(self, plan: Plan, leg: int, minutes: int) -> Trial:
        step = np.where(np.arange(self.day.size) == leg, minutes, 0)
        moved = replace(plan, departure=plan.departure + step, arrival=plan.arrival + step)
        return self.trial(moved, f"Moved {self.day.name(leg)} by {minutes:+d} minutes")

    def swap(self, plan: Plan, first: int, second: int) -> Trial:
        """The aircraft of two legs trade places, from those legs until they next leave from one airport, or all day."""
        day, routes = self.day, plan.rotations()
        if plan.tail[first] == plan.tail[second]:
            raise InputError(f"Both legs are flown by {plan.tail[first]}. Pick legs of two aircraft.")
        mine, theirs = (route[route.index(leg) :] for leg in (first, second) for route in [routes[plan.tail[leg]]])
        ready, types, tails = day.ready(plan), plan.aircraft_type.copy(), list(plan.tail)

        def can_take_over(inbound: int, onward: list[int]) -> bool:
            return not onward or ready[inbound] <= plan.departure[onward[0]]

        meetings = (
            (a, b)
            for a in range(1, len(mine) + 1)
            for b in range(1, len(theirs) + 1)
            if day.destination[mine[a - 1]] == day.destination[theirs[b - 1]]
            and can_take_over(mine[a - 1], theirs[b:])
            and can_take_over(theirs[b - 1], mine[a:])
        )
        a, b = min(meetings, key=sum, default=(len(mine), len(theirs)))
        for legs, other in ((mine[:a], second), (theirs[:b], first)):
            for leg in legs:
                types[leg], tails[leg] = plan.aircraft_type[other], plan.tail[other]
        what = (
            f"Swapped {plan.tail[first]} and {plan.tail[second]} on {a + b} legs, from "
            f"{day.name(first)} and {day.name(second)}"
        )
        return self.trial(replace(plan, aircraft_type=types, tail=tuple(tails)), what)

    def result(self, trial: Trial) -> Result:
        """A legal trial as a result that can be saved, compared and exported like any other."""
        if trial.faults:
            raise InputError(f"This plan breaks a rule. {trial.faults[0].text} Undo or mend it first.")
        shifts = tuple(sorted({*self._settings.shifts, *self.day.shift(trial.plan).tolist()}))
        result = describe(
            self._sales, replace(self._settings, shifts=shifts), Found(trial.plan), self._static, Watch(0)
        )
        return replace(result, summary=result.summary | {"status": "manual"})
