"""The savings of de-peaking: what a plan needs of each resource, and what needing less is worth."""

import math
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import polars as pl

from ...network.day import Day
from ...network.plan import Plan
from ...results.resources import fewest_aircraft, gate_steps, movement_steps, queue_minutes, team_steps
from ...rules.airports import peak
from ..settings import DepeakSettings

GATES, TEAMS, AIRCRAFT = "Gates", "Ground teams", "Aircraft"
QUEUE, BAD_QUEUE = "Queue minutes", "Queue minutes, bad weather"
SAME_RATE = {BAD_QUEUE: QUEUE}
ROUNDING = 1e-6
EXAMPLE_COSTS = {
    "gate_cost": 3000,  # about a million a year
    "team_cost": 4000,  # seven people through a 16-hour day
    "aircraft_cost": 10_000,
    "queue_cost": 50,
}

Needs = Mapping[str, float]
"""How much a plan needs of each resource."""


class Rate(NamedTuple):
    """What one unit of a resource costs, if that is known, and on what share of days."""

    cost: float | None
    share_of_days: float = 1.0

    @property
    def daily(self) -> float:
        return (self.cost or 0.0) * self.share_of_days


def example_rates(day: Day, hubs: Sequence[int]) -> dict[str, Any]:
    """Settings to try the method with. They are round, invented figures, and no airline's own.

    The runway just keeps up with the published day's busiest half hour, and takes two thirds of that in bad weather.
    """
    capacity = 2 * peak(day, day.published, hubs, 30)
    return {
        **EXAMPLE_COSTS,
        "runway_capacity": capacity,
        "bad_weather_capacity": math.ceil(capacity * 2 / 3),
        "bad_weather_share": 0.1,
    }


def runway_capacities(settings: DepeakSettings) -> dict[str, float]:
    """Arrivals, and departures, an hour, for each queue that can be measured."""
    stated = {QUEUE: settings.runway_capacity, BAD_QUEUE: settings.bad_weather_capacity}
    return {name: capacity for name, capacity in stated.items() if capacity}


def rates_of(settings: DepeakSettings) -> dict[str, Rate]:
    bad_days = settings.bad_weather_share or 0.0
    days = {QUEUE: 1 - bad_days, BAD_QUEUE: bad_days}
    return {
        GATES: Rate(settings.gate_cost),
        TEAMS: Rate(settings.team_cost),
        AIRCRAFT: Rate(settings.aircraft_cost),
        **{name: Rate(settings.queue_cost, days[name]) for name in runway_capacities(settings)},
    }


def needs_of(day: Day, plan: Plan, hubs: Sequence[int], capacities: Mapping[str, float]) -> Needs:
    # A type with a daily cost of its own is charged for in the profit, and would be saved twice.
    unpaid = day.case.fleet["cost_per_day"].to_numpy() == 0
    needs: dict[str, float] = {
        GATES: sum(gate_steps(day, plan, hub).peak for hub in hubs),
        TEAMS: sum(team_steps(day, plan, hub).peak for hub in hubs),
        AIRCRAFT: int(fewest_aircraft(day, plan)[unpaid].sum()),
    }
    runways = [movements for hub in hubs for movements in movement_steps(day, plan, hub)]
    for name, capacity in capacities.items():
        needs[name] = sum(queue_minutes(movements, capacity) for movements in runways)
    return needs


def worth(needs: Needs, rates: Mapping[str, Rate]) -> float:
    """What so much of each resource costs a day, as far as it has a rate."""
    return sum(needs[name] * rate.daily for name, rate in rates.items())


class Outlook(NamedTuple):
    """What a schedule is expected to earn before its running costs, and what it needs."""

    profit: float
    needs: Needs


class Comparison(NamedTuple):
    """A plan within the limit, against the two things that the airline could do instead."""

    published: Outlook
    free: Outlook
    plan: Outlook
    rates: Mapping[str, Rate]

    @property
    def limit_cost(self) -> float:
        return self.free.profit - self.plan.profit

    @property
    def savings(self) -> float | None:
        """Against the plan with no new limit, as the cost is. None where nothing has a rate."""
        priced = any(rate.cost is not None for rate in self.rates.values())
        return worth(self.free.needs, self.rates) - worth(self.plan.needs, self.rates) if priced else None

    def figures(self) -> dict[str, float | None]:
        priced = self.savings is not None
        return {
            "limit_cost": self.limit_cost,
            "savings": self.savings,
            "net": self._ahead_of(self.free) if priced else None,
            "net_against_published": self._ahead_of(self.published) if priced else None,
        }

    def _ahead_of(self, other: Outlook) -> float:
        return self.plan.profit - other.profit + worth(other.needs, self.rates) - worth(self.plan.needs, self.rates)

    def break_even(self, name: str) -> float | None:
        """The rate above which the plan beats both, with the other rates as they are.

        None if it beats them even with this resource free of charge, or at no rate at all.
        """
        # A minute of queueing has one rate, whatever the weather.
        shares = {each: rate.share_of_days for each, rate in self.rates.items() if SAME_RATE.get(each, each) == name}
        races = []
        for other in (self.free, self.published):
            saved = sum((other.needs[each] - self.plan.needs[each]) * share for each, share in shares.items())
            behind_without = saved * (self.rates[name].cost or 0) - self._ahead_of(other)
            races.append((behind_without, saved))
        needed = max((behind / saved for behind, saved in races if saved > 0), default=0.0)
        catches_up = all(needed * saved >= behind - ROUNDING for behind, saved in races)
        return needed if needed > ROUNDING and catches_up else None

    def with_profits(self, *profits: float) -> "Comparison":
        """Those of the published day, the plan with no new limit and the plan."""
        published, free, plan = map(Outlook, profits, (self.published.needs, self.free.needs, self.plan.needs))
        return Comparison(published, free, plan, self.rates)

    def with_needs(self, *needs: Needs) -> "Comparison":
        published, free, plan = map(Outlook, (self.published.profit, self.free.profit, self.plan.profit), needs)
        return Comparison(published, free, plan, self.rates)

    def with_rates_times(self, factor: float) -> "Comparison":
        rates = {name: rate._replace(cost=rate.cost and rate.cost * factor) for name, rate in self.rates.items()}
        return self._replace(rates=rates)

    def table(self) -> pl.DataFrame:
        """A row for each resource."""
        rows = []
        for name, rate in self.rates.items():
            saved = self.free.needs[name] - self.plan.needs[name]
            rows.append(
                {
                    "resource": name,
                    "published": self.published.needs[name],
                    "no_new_limit": self.free.needs[name],
                    "plan": self.plan.needs[name],
                    "saved": saved,
                    "unit_cost": rate.cost,
                    "days_share": rate.share_of_days,
                    "savings": None if rate.cost is None else saved * rate.daily,
                    "break_even_cost": self.break_even(name),
                }
            )
        return pl.DataFrame(rows, {name: pl.String if name == "resource" else pl.Float64 for name in rows[0]})
