"""What a Dask worker does with a job. Only bytes and plain data travel, so no file system is shared."""

import json
from dataclasses import replace
from functools import lru_cache
from typing import Any

import numpy as np
import polars as pl

from ..case.arrays import Floats
from ..case.case import Case
from ..case.problems import InputError, NoPlanError
from ..intake.loading import read_case
from ..models.attraction import weights
from ..network.day import Day, day_of
from ..network.plan import Plan
from ..passengers import forecasts
from ..passengers.curves import booking_limit
from ..passengers.pricing import Pricer, price
from ..passengers.sales import Booking, Sales, as_bookings, planning_sales, sales_at
from ..planning.questions import ANSWERS
from ..planning.reoptimize import rules_of
from ..planning.settings import MOST_SHIFTS, ReoptimizeSettings, Settings, settings_from
from ..rules.check import broken_rules
from ..search.best_plan import best_plan
from ..solve.watch import Watch
from .design import Outcome
from .limits import solve_limit

SEARCH_SHARE = 0.85
"""The rest of a run's time is for pricing."""


@lru_cache(maxsize=8)
def _case(packed: bytes) -> Case:
    return read_case({"case.zip": packed})


def perform(packed: bytes, order: str, seconds: float, before: list[Outcome]) -> Outcome:
    watch, job = Watch(seconds, threads=1), json.loads(order)
    settings = settings_from(job["kind"], job["settings"])
    starts = [Plan.from_lists(outcome["plan"]) for outcome in before if outcome.get("plan")]
    try:
        case = _case(packed)
        # However long the case took to read, the search gets a fair part of its time.
        watch = replace(watch, seconds=max(seconds, watch.elapsed + seconds / 2))
        outcome = TASKS[job["task"]](case, settings, starts, watch, **job["extra"])
    except NoPlanError as error:
        return {"error": str(error)}
    except InputError as error:
        return {"bad_input": str(error)}
    if job["ranked"]:
        # The change cost steers the search, so a freer run could otherwise report a little less.
        better = (earlier for earlier in before if earlier.get("gain", -np.inf) > outcome.get("gain", np.inf))
        return max(better, key=lambda earlier: earlier["gain"], default=outcome)
    return outcome


def _solve(case: Case, settings: Settings, starts: list[Plan], watch: Watch, window_factor: float = 1) -> Outcome:
    if window_factor != 1:
        extra = ((pl.col("latest") - pl.col("earliest")) * (window_factor - 1) / 2).round().cast(pl.Int64)
        case = replace(
            case,
            markets=case.markets.with_columns(earliest=pl.col("earliest") - extra, latest=pl.col("latest") + extra),
        )
    result = ANSWERS[settings.kind](case, settings, starts, watch)
    return result.summary | {"plan": result.flown.to_lists()}


def _sales(day: Day, settings: ReoptimizeSettings, dbd: int | None = None) -> Sales:
    return sales_at(day, settings.dbd if dbd is None else dbd, settings.forecast, settings.passengers)


def _gain(sales: Sales, plan: Plan) -> float:
    return price(sales, plan).profit - price(sales, sales.day.published).profit


def _changes(day: Day, plan: Plan) -> Outcome:
    return {
        "retimed": int(np.count_nonzero(day.shift(plan))),
        "refleeted": int((plan.aircraft_type != day.published.aircraft_type).sum()),
    }


def _priced(sales: Sales, plan: Plan) -> Outcome:
    realized = None if sales.actual is None else _gain(replace(sales, to_come=sales.actual), plan)
    return _changes(sales.day, plan) | {"gain": _gain(sales, plan), "realized_gain": realized, "plan": plan.to_lists()}


def _average(case: Case, settings: ReoptimizeSettings, starts: list[Plan], watch: Watch) -> Outcome:
    """The plan for the average day's whole demand, priced on this day. It keeps this day's bookings, so it can fly."""
    day = day_of(case)
    sales, average = _sales(day, settings), planning_sales(day, settings.passengers)
    rules, searching = rules_of(sales, settings), watch.within(watch.left * SEARCH_SHARE)
    plan = best_plan(average, rules, [day.published], settings.change_cost, 0, searching, settings.seed).plan
    return _priced(sales, plan)


def _assuming(
    case: Case, settings: ReoptimizeSettings, starts: list[Plan], watch: Watch, column: str, factor: float
) -> Outcome:
    """A run with one assumption of the choice model scaled, and what its start gains under that assumption."""
    scaled = pl.col(column) * factor
    if column == "share":
        case = replace(case, markets=case.markets.with_columns(scaled.clip(0, 1)))
    else:
        case = replace(case, choice=weights(case).with_columns(scaled))
    start = _priced(_sales(day_of(case), settings), starts[0])
    afresh = _solve(case, settings, starts, watch)
    return max(afresh, start, key=lambda outcome: outcome["gain"]) | {"start_gain": start["gain"]}


def _sequence(
    case: Case, settings: ReoptimizeSettings, starts: list[Plan], watch: Watch, points: list[int], acts_at: list[int]
) -> Outcome:
    """Sells from point to point, re-optimizing at some. The static case sells the same way, without."""
    day, profits = day_of(case), []
    outlook = [_sales(day, settings, dbd) for dbd in points]
    to_come = [sales.to_come if sales.actual is None else sales.actual for sales in outlook]
    plan = day.published
    for acts in ([], acts_at):
        bookings = outlook[0].bookings
        for n, dbd in enumerate(points):
            sales = replace(outlook[n], bookings=bookings)
            if dbd in acts:
                share = watch.within(watch.left * SEARCH_SHARE / sum(later <= dbd for later in acts))
                plan = best_plan(
                    sales, rules_of(sales, settings, plan), [plan], settings.change_cost, 0, share, settings.seed
                ).plan
            if n + 1 < len(points):
                bookings += _sold(sales, plan, np.maximum(to_come[n] - to_come[n + 1], 0), points[n + 1])
        profits.append(price(replace(outlook[-1], bookings=bookings, to_come=to_come[-1]), plan).profit)
    return _changes(day, plan) | {"realized_gain" if forecasts.has_actual(case) else "gain": profits[1] - profits[0]}


def _sold(sales: Sales, plan: Plan, demand: Floats, dbd: int) -> tuple[Booking, ...]:
    """What the demand books by a DBD point. Seats beyond its booking limit count as taken."""
    held_back = sales.day.seats[plan.aircraft_type] * (1 - booking_limit(dbd))
    held = tuple(Booking((leg,), seats, 0) for leg, seats in enumerate(held_back.tolist()))
    return as_bookings(sales.day, Pricer(replace(sales, bookings=sales.bookings + held), plan).on(demand).traffic)


def _draws(case: Case, settings: ReoptimizeSettings, starts: list[Plan], watch: Watch, numbers: list[int]) -> Outcome:
    """The plan's gain on draws of demand: gamma, with the forecast's mean and spread."""
    day = day_of(case)
    sales = _sales(day, settings)
    mean = np.maximum(sales.to_come, 1e-9)
    variance = np.maximum(forecasts.spread(case, settings.dbd, sales.to_come), 1e-6) ** 2
    static, dynamic, gains = Pricer(sales, day.published), Pricer(sales, starts[0]), []
    for number in numbers:
        demand = np.random.default_rng([settings.seed, number]).gamma(mean**2 / variance, variance / mean)
        gains.append(dynamic.on(demand).profit - static.on(demand).profit)
        if not watch.left:
            break
    return {"gains": gains}


def _given(case: Case, settings: ReoptimizeSettings, starts: list[Plan], watch: Watch, plan: dict[str, Any]) -> Outcome:
    day = day_of(case)
    sales, given = _sales(day, settings), Plan.from_lists(plan)
    free = replace(settings, shifts=tuple(set(day.shift(given).tolist()))[:MOST_SHIFTS], protect_crew=False)
    if faults := broken_rules(day, rules_of(sales, free), given):
        raise InputError(f"The plan is not legal at {settings.dbd} days. {faults[0].text} Use the plan's own DBD.")
    return _priced(sales, given)


TASKS: dict[str, Any] = {
    "solve": _solve,
    "average": _average,
    "assuming": _assuming,
    "sequence": _sequence,
    "draws": _draws,
    "given": _given,
    "limit": solve_limit,
}
