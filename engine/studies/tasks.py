"""What a Dask worker does with a job. Only bytes and plain data travel, so no file system is shared."""

import json
from dataclasses import replace
from functools import lru_cache
from typing import Any

import numpy as np
import polars as pl

from ..case.case import Case
from ..case.problems import InputError, NoPlanError
from ..intake.loading import read_case
from ..network.day import day_of
from ..network.plan import Plan
from ..passengers import forecasts
from ..passengers.pricing import Pricer, price
from ..passengers.sales import Sales, sales_at, sell
from ..planning.questions import ANSWERS
from ..planning.reoptimize import rules_of
from ..planning.settings import MOST_SHIFTS, ReoptimizeSettings, Settings, settings_from
from ..rules.check import broken_rules
from ..search.best_plan import best_plan
from ..solve.watch import Watch
from .design import Outcome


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


def _sequence(
    case: Case, settings: ReoptimizeSettings, starts: list[Plan], watch: Watch, points: list[int], acts_at: list[int]
) -> Outcome:
    """Sells from point to point, re-optimizing at some. The static case sells the same way, without."""
    day, profits = day_of(case), []
    outlook = [sales_at(day, dbd, settings.forecast) for dbd in points]
    to_come = [sales.to_come if sales.actual is None else sales.actual for sales in outlook]
    plan = day.published
    for acts in ([], acts_at):
        bookings = outlook[0].bookings
        for n, dbd in enumerate(points):
            sales = Sales(day, bookings, outlook[n].to_come)
            if dbd in acts:
                share = watch.within(watch.left * 0.85 / sum(later <= dbd for later in acts))
                plan = best_plan(
                    sales, rules_of(sales, settings, plan), [plan], settings.change_cost, 0, share, settings.seed
                ).plan
            if n + 1 < len(points):
                bookings += sell(day, plan, np.maximum(to_come[n] - to_come[n + 1], 0), sales.booked, points[n + 1])
        profits.append(price(Sales(day, bookings, to_come[-1]), plan).profit)
    changes = {
        "retimed": int(np.count_nonzero(day.shift(plan))),
        "refleeted": int((plan.aircraft_type != day.published.aircraft_type).sum()),
    }
    return changes | {"realized_gain" if forecasts.has_actual(case) else "gain": profits[1] - profits[0]}


def _draws(case: Case, settings: ReoptimizeSettings, starts: list[Plan], watch: Watch, numbers: list[int]) -> Outcome:
    """The plan's gain on draws of demand: gamma, with the forecast's mean and spread."""
    day = day_of(case)
    sales = sales_at(day, settings.dbd, settings.forecast)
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
    sales, given = sales_at(day, settings.dbd, settings.forecast), Plan.from_lists(plan)
    free = replace(settings, shifts=tuple(set(day.shift(given).tolist()))[:MOST_SHIFTS], protect_crew=False)
    if faults := broken_rules(day, rules_of(sales, free), given):
        raise InputError(f"The plan is not legal at {settings.dbd} days. {faults[0].text} Use the plan's own DBD.")
    return {"gain": price(sales, given).profit - price(sales, day.published).profit, "plan": plan}


TASKS: dict[str, Any] = {"solve": _solve, "sequence": _sequence, "draws": _draws, "given": _given}
