"""The three objectives: how each is measured, what a route costs under it, and its re-timing model."""

from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar

import numpy as np

from ...case.arrays import Floats
from ...delays.links import aircraft_changes, crews_of, links
from ...delays.outlook import Outlook
from ...delays.passengers import Travelers
from ...delays.rebooking import passenger_delays, rebookings
from ...delays.replay import Replay, replay
from ...models.gaps import gap_model
from ...models.propagation import propagation_model
from ...models.schedule import ScheduleModel
from ...network.day import Day
from ...network.plan import Plan
from ...rules.book import Rules
from .charges import Charges
from .labels import LegCost, RouteCosts
from .margins import GapWorth, Losses
from .recovery import add_options, stranded_if_missed

TRACE_OF_DELAY = 1e-3
"""Passengers a minute. It breaks ties toward routes that also hold up on other days."""


@dataclass(frozen=True, eq=False)
class Delay:
    """Model 1: propagated delay, in minutes a day. Without `crews`, they are taken to stay with their aircraft."""

    travelers: Travelers
    outlook: Outlook
    change_cost: float = 0.0
    crews: bool = True
    measure: ClassVar[str] = "propagated_delay"
    """Its name among the figures of a replay."""
    reroutes: ClassVar[bool] = True
    views: ClassVar[int] = 1
    """How many different route costs `route_costs` has to offer."""

    @property
    def day(self) -> Day:
        return self.travelers.day

    @cached_property
    def charges(self) -> Charges:
        return Charges(self.day, self.change_cost, self.crews)

    def flown(self, plan: Plan) -> Replay:
        return replay(self.day, plan, self.outlook.days, self.crews)

    def daily(self, plan: Plan) -> Floats:
        """The measure on each day of the outlook."""
        return self.flown(plan).inherited.sum(axis=0)

    def route_costs(self, plan: Plan, view: int) -> RouteCosts:
        flown, crews_ready = self.flown(plan), defaultdict(list)
        for crew in crews_of(self.day) if self.crews else ():
            landed = plan.arrival[crew.first] + np.maximum(flown.late[crew.first], 0)
            crews_ready[crew.second].append((crew.first, landed + crew.minutes))
        return RouteCosts(self.outlook.days.arrival, self._leg_cost(plan, flown, view), crews_ready, self.charges)

    def _leg_cost(self, plan: Plan, flown: Replay, view: int) -> LegCost:
        """What the leg inherits, and what its crews then carry to other aircraft."""
        own, weight, now = self.outlook.days.arrival, self.outlook.weight, self.day.shift(plan)
        crew_slacks = defaultdict(list)
        for crew in aircraft_changes(self.day, plan) if self.crews else ():
            crew_slacks[crew.first].append(plan.departure[crew.second] - plan.arrival[crew.first] - crew.minutes)

        def cost(leg: int, shift: int, inherited: Floats) -> Floats:
            minutes = inherited
            for slack in crew_slacks.get(leg, ()):
                # Only the leg's lateness that routing causes counts here; the next leg counts the rest.
                late = shift - now[leg] + own[leg] - slack
                minutes = minutes + np.maximum(late + inherited, 0) - np.maximum(late + flown.inherited[leg], 0)
            return minutes @ weight

        return cost

    def retiming(self, plan: Plan, rules: Rules) -> ScheduleModel:
        day, outlook, shift = self.day, self.outlook, self.day.shift(plan).tolist()
        as_published = [(a, b, slack + shift[a] - shift[b]) for a, b, slack in links(day, plan, self.crews)]
        return propagation_model(day, rules, as_published, outlook.days.arrival, outlook.weight, self.change_cost)


class Misconnects(Delay):
    """Model 2: misconnected passengers a day. Each step holds the other legs' delays as they are."""

    measure, views = "misconnected", 2

    def daily(self, plan: Plan) -> Floats:
        flown = self.flown(plan)
        return (self.travelers.changing(flown) * (self.travelers.room(flown) < 0)).sum(axis=0)

    def _leg_cost(self, plan: Plan, flown: Replay, view: int) -> LegCost:
        """The second view also credits a late leg with the passengers who catch it only for that."""
        losses = Losses(self.travelers, flown, self.travelers.changing(flown), boarding=view == 1)
        now = self.day.shift(plan)

        def cost(leg: int, shift: int, inherited: Floats) -> Floats:
            return (losses.at(leg, inherited + shift - now[leg]) + TRACE_OF_DELAY * inherited) @ self.outlook.weight

        return cost

    def _gap_worth(self, plan: Plan, rules: Rules, flown: Replay, at_stake: Floats) -> GapWorth:
        worth = GapWorth(self.day.shift(plan), rules.shifts, self.outlook.weight)
        worth.add_connections(self.travelers, flown, at_stake)
        worth.add_links(links(self.day, plan, self.crews), flown, Losses(self.travelers, flown, at_stake))
        return worth

    def retiming(self, plan: Plan, rules: Rules) -> ScheduleModel:
        flown = self.flown(plan)
        worth = self._gap_worth(plan, rules, flown, self.travelers.changing(flown))
        return gap_model(self.day, rules, worth.gaps(), self.change_cost)


class Stranded(Misconnects):
    """Model 3: overnight stays a day, of passengers who miss a connection or lose a leg and find no seat."""

    measure, reroutes = "overnight", False

    def daily(self, plan: Plan) -> Floats:
        return passenger_delays(self.travelers, plan, self.flown(plan))["overnight"]

    def retiming(self, plan: Plan, rules: Rules) -> ScheduleModel:
        flown = self.flown(plan)
        days = rebookings(self.travelers, plan, flown)
        worth = self._gap_worth(plan, rules, flown, stranded_if_missed(self.travelers, flown, days))
        add_options(worth, self.travelers, days)
        return gap_model(self.day, rules, worth.gaps(), self.change_cost)


MODELS: dict[str, type[Delay]] = {"delay": Delay, "misconnects": Misconnects, "recovery": Stranded}
