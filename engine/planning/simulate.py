"""Replay: the published day, and a plan beside it, flown through past days."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import polars as pl

from ..case.arrays import Floats
from ..case.case import Case
from ..case.problems import InputError
from ..delays.history import span_text
from ..delays.passengers import Travelers, passenger_delays
from ..delays.replay import replay
from ..delays.scenarios import Scenarios, scenarios_of
from ..network.day import Day, day_of
from ..network.plan import Plan
from ..passengers.pricing import price
from ..passengers.sales import Sales, listed_trips, operating_sales, planning_sales, sales_at
from ..results.checks import check_tables
from ..results.measures import side_by_side
from ..results.words import counted
from ..rules.book import rule_book
from ..rules.check import broken_rules
from ..solve.watch import Watch
from .result import Result, base_summary
from .settings import SimulateSettings

REPLAY_MEASURES = {
    "on_time": ("On time", "%"),
    "propagated_delay": ("Propagated delay", "minutes a day"),
    "misconnected": ("Misconnected passengers", "a day"),
    "cancelled": ("Passengers on canceled legs", "a day"),
    "rebooked": ("Rebooked the same day", "a day"),
    "overnight": ("Overnight stays", "a day"),
    "passenger_delay": ("Passenger delay", "minutes a day"),
}


def simulate(
    case: Case, settings: SimulateSettings | None = None, starts: Sequence[Plan] = (), watch: Watch | None = None
) -> Result:
    """Replays the published day and the first of `starts` over every day of the case's history."""
    settings = settings or SimulateSettings()
    watch, day = watch or Watch(settings.time_limit), day_of(case)
    plan, days = starts[0] if starts else day.published, scenarios_of(day, settings.seed)
    # A replay changes nothing, so it takes any shift, type and block time, and lists what else the plan breaks.
    rules = rule_book(
        day,
        shifts=np.unique(day.shift(plan)).tolist(),
        families=day.family,
        trips=listed_trips(day),
        protect_bookings=False,
        protect_crew=False,
        new_block_times=True,
    )
    faults = [
        f for f in broken_rules(day, rules, plan) if f.rule in ("Aircraft", "Turns") and "overnight" not in f.text
    ]
    if faults:
        raise InputError(f"The plan cannot be flown with this case's aircraft. {faults[0].text} Correct the plan.")
    resold = settings.passengers == "resold"
    sales = _resold_from(day, settings.dbd) if resold else operating_sales(day)
    travelers = Travelers(day, price(sales, day.published).trips, day.published)
    before = daily_figures(day, day.published, travelers, days)
    travelers = Travelers(day, price(sales, plan).trips, plan) if resold else travelers
    after = daily_figures(day, plan, travelers, days) if starts else before
    tables = {
        "replay": replay_table(before, after, "replayed"),
        "days": days_table(days, before, after, ["replayed"] * len(days.dates)),
        **check_tables(day, rules, plan),
    }
    summary = (
        base_summary(day, plan, settings, watch, "replayed")
        | borrowing(days)
        | {"days": span_text(days.dates), "has_plan": bool(starts)}
    )
    for name in REPLAY_MEASURES:
        summary |= {f"published_{name}": float(before[name].mean()), f"plan_{name}": float(after[name].mean())}

    def told(figures: dict[str, Floats]) -> str:
        return (
            f"{figures['on_time'].mean():.1%} on time, with {figures['propagated_delay'].mean():,.0f} minutes "
            f"of propagated delay and {counted(figures['misconnected'].mean(), 'misconnected passenger')} a day"
        )

    headline = f"Over {counted(len(days.dates), 'past day')} the published day is {told(before)}"
    headline += f"; the plan is {told(after)}." if starts else "."
    return Result(case, settings, plan, summary | {"headline": headline}, tables)


def _resold_from(day: Day, dbd: int | None) -> Sales:
    sales = planning_sales(day) if dbd is None else sales_at(day, dbd)
    return sales if sales.actual is None else replace(sales, to_come=sales.actual)


def daily_figures(day: Day, plan: Plan, travelers: Travelers, days: Scenarios) -> dict[str, Floats]:
    """Each of REPLAY_MEASURES on each day."""
    flown = replay(day, plan, days)
    figures = {"on_time": flown.on_time, "propagated_delay": flown.inherited.sum(axis=0)}
    return figures | passenger_delays(travelers, plan, flown)


def replay_table(
    before: dict[str, Floats], after: dict[str, Floats], label: str, days: slice = slice(None)
) -> pl.DataFrame:
    published, plan = (
        {name: float(np.mean(values[days])) for name, values in figures.items()} for figures in (before, after)
    )
    return side_by_side(REPLAY_MEASURES, published, plan, days=label)


def days_table(days: Scenarios, before: dict[str, Floats], after: dict[str, Floats], labels: list[str]) -> pl.DataFrame:
    columns = {
        f"{side}_{name}": figures[name]
        for name in REPLAY_MEASURES
        for side, figures in (("published", before), ("plan", after))
    }
    return pl.DataFrame({"date": days.dates, "days": labels} | columns)


def borrowing(days: Scenarios) -> dict[str, int]:
    return {"legs_borrowing": int(days.borrowed.any(axis=1).sum()), "legs_with_little_history": days.thin_legs}
