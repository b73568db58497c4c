"""A plan's gain under each passenger model, and how much of it rests on markets that are not served today."""

import time
from dataclasses import replace
from functools import lru_cache
from typing import NotRequired, TypedDict

from ..models.attraction import tastes_of
from ..network.plan import Plan
from ..solve.watch import in_background
from .pricing import Accounts, Repricer
from .sales import Sales


class PassengerFigures(TypedDict):
    """`passengers` names the model that `gain` is on."""

    passengers: NotRequired[str]
    mix_gain: NotRequired[float]
    choice_gain: NotRequired[float]
    new_market_gain: NotRequired[float]


class BothWays:
    """Prices the published day now, and stays loaded for plans whose legs move up to `window` minutes.

    The other passenger model is loaded in the background, on the core that is idle while a model is stated.
    """

    def __init__(self, sales: Sales, window: int = 0) -> None:
        self.sales, began = sales, time.monotonic()
        self.repricer = Repricer(sales, window)
        self.price = lru_cache(maxsize=4)(self.repricer.price)
        self.static: Accounts = self.repricer.price(sales.day.published)
        # From the last basis, all of a plan's pricings together take about as long as this first one.
        self.seconds_needed = time.monotonic() - began
        self._other = in_background(lambda: self._load_other(window))
        self._static_on_others = in_background(self._price_on_others)

    def _load_other(self, window: int) -> tuple[Repricer, Accounts]:
        other = Repricer(
            replace(self.sales, passengers="mix" if self.sales.passengers == "choice" else "choice"), window
        )
        return other, other.price(self.sales.day.published)

    def _price_on_others(self) -> tuple[Accounts, Accounts | None]:
        """The published day on the demand of served markets alone, and on the actual demand."""
        actual, published = self.sales.actual, self.sales.day.published
        return self._served_only(self.static), None if actual is None else self.repricer.price(published, actual)

    def _served_only(self, accounts: Accounts) -> Accounts:
        served = tastes_of(self.sales.day).served
        if served[accounts.traffic.trips.market].all():
            return accounts
        return self.repricer.price(accounts.plan, accounts.demand * served)

    def figures(self, plan: Plan) -> PassengerFigures:
        other, static = self._other.result()
        other_gain = in_background(lambda: other.price(plan).profit - static.profit)
        dynamic = self.price(plan)
        gain = dynamic.profit - self.static.profit
        served_gain = self._served_only(dynamic).profit - self._static_on_others.result()[0].profit
        gains = {self.sales.passengers: gain, other.sales.passengers: other_gain.result()}
        return PassengerFigures(
            passengers=self.sales.passengers,
            mix_gain=gains["mix"],
            choice_gain=gains["choice"],
            new_market_gain=gain - served_gain,
        )

    def realized(self, plan: Plan) -> tuple[Accounts, Accounts] | None:
        """The published day and the plan on the actual demand, where the case has it."""
        static = self._static_on_others.result()[1]
        return None if static is None else (static, self.repricer.price(plan, static.demand))
