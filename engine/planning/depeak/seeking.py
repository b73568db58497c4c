"""Making the search seek the savings that have a rate."""

from collections.abc import Sequence
from dataclasses import replace

import polars as pl

from ...models.running_costs import peak_cost, queue_cost
from ...models.schedule import ScheduleModel
from ...network.day import day_of
from ...network.plan import Plan
from ...passengers.sales import Sales
from ...results.resources import gate_steps, movement_steps, team_steps
from ...solve.matrix import Term
from ..settings import DepeakSettings
from .savings import GATES, TEAMS, rates_of, runway_capacities


def hub_costs(settings: DepeakSettings, hubs: Sequence[int], start: Plan, schedule: ScheduleModel) -> list[Term]:
    """Objective terms for gates, ground teams and queues.

    The model knows no tails, so it takes from `start` which aircraft are towed off their gates.
    """
    day, model, choices = schedule.day, schedule.model, schedule.choices
    rates, terms = rates_of(settings), list[Term]()
    for hub in hubs:
        for name, steps_of in ((GATES, gate_steps), (TEAMS, team_steps)):
            if rates[name].daily:
                steps = steps_of(day, start, hub).moved(-day.shift(start))
                terms += peak_cost(model, f"{name} at {hub}", choices, steps, rates[name].daily)
        for name, capacity in runway_capacities(settings).items():
            for runway, steps in enumerate(movement_steps(day, day.published, hub)):
                if rates[name].daily and len(steps.leg):
                    terms += queue_cost(
                        model, f"{name} at {hub}, {runway}", choices, steps, capacity, rates[name].daily
                    )
    return terms


def with_aircraft_cost(sales: Sales, cost: float | None) -> Sales:
    """The same sales on a fleet in which every type has a daily cost, so that the search leaves aircraft idle."""
    if not cost:
        return sales
    case = sales.day.case
    fleet = case.fleet.with_columns(pl.col("cost_per_day").replace(0, cost))
    return replace(sales, day=day_of(replace(case, fleet=fleet)))
