"""Replay: the published day, and a plan beside it, flown through past days."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import polars as pl

from ..case.case import Case
from ..case.problems import InputError
from ..delays.history import span_text
from ..delays.passengers import Travelers
from ..delays.scenarios import scenarios_of
from ..network.day import Day, day_of
from ..network.plan import Plan
from ..passengers.pricing import Accounts, price
from ..passengers.sales import listed_trips, operating_sales, planning_sales, sales_at
from ..results.checks import check_tables
from ..results.replays import (
    REPLAY_MEASURES,
    BorrowingFigures,
    CrewFigures,
    Daily,
    borrowing,
    crew_figures,
    crew_tables,
    daily_figures,
    replay_tables,
)
from ..results.words import counted
from ..rules.aircraft import AIRCRAFT, TURNS
from ..rules.book import Rules, rule_book
from ..rules.check import broken_rules
from ..solve.watch import Watch
from .result import PlanFigures, Result, base_summary, replay_settings
from .settings import SimulateSettings


class ReplayFigures(PlanFigures, BorrowingFigures, CrewFigures):
    """Means over the days. Without a plan, the plan's figures are the published day's."""

    days: str
    has_plan: bool
    published_on_time: float
    plan_on_time: float
    published_propagated_delay: float
    plan_propagated_delay: float
    published_misconnected: float
    plan_misconnected: float
    published_cancelled: float
    plan_cancelled: float
    published_rebooked: float
    plan_rebooked: float
    published_overnight: float
    plan_overnight: float
    published_passenger_delay: float
    plan_passenger_delay: float


def simulate(
    case: Case, settings: SimulateSettings | None = None, starts: Sequence[Plan] = (), watch: Watch | None = None
) -> Result:
    """Replays the published day and the first of `starts` over every day of the case's history."""
    settings = settings or SimulateSettings()
    watch, day = watch or Watch(settings.time_limit), day_of(case)
    plan, days = starts[0] if starts else day.published, scenarios_of(day, settings.seed)
    rules = _rules_of_replay(day, plan)
    if settings.passengers == "resold":
        travelers = _resold(day, day.published, settings.dbd)
        on_plan = _resold(_not_selling(day, settings.stop_sell), plan, settings.dbd) if starts else travelers
    else:
        travelers = on_plan = kept_travelers(price(operating_sales(day), day.published))
    before = daily_figures(travelers, day.published, days)
    after = daily_figures(on_plan, plan, days) if starts else before

    tables = replay_tables(days, before, after, {"replayed": slice(None)})
    tables |= crew_tables(day, plan) | check_tables(day, rules, plan)
    headline = f"Over {counted(len(days.dates), 'past day')} the published day is {_told(before)}"
    summary = base_summary(day, plan, settings, watch, "replayed") | {
        "days": span_text(days.dates),
        "has_plan": bool(starts),
        "headline": headline + (f"; the plan is {_told(after)}." if starts else "."),
        **borrowing(days),
        **crew_figures(day, plan),
    }
    for name in REPLAY_MEASURES:
        summary |= {f"published_{name}": float(before[name].mean()), f"plan_{name}": float(after[name].mean())}
    return Result(case, settings, plan, summary, tables)


def settings_for_plan(result: Result) -> SimulateSettings:
    """How to replay a result's plan: with the passengers that it would have, and none on its stop-sell list."""
    closed = result.tables["stop_sell"].select("origin", "flights").rows() if "stop_sell" in result.tables else []
    return replace(replay_settings(result.settings), stop_sell=tuple(closed))


def kept_travelers(published: Accounts) -> Travelers:
    """Those sold on the original schedule if the published day still carries them all; otherwise its own."""
    day = published.sales.day
    if day.original is not day.published and (day.original.aircraft_type == day.published.aircraft_type).all():
        travelers = Travelers(day, price(published.sales, day.original).trips, day.original)
        inbound, outbound, needed, _ = travelers.connections
        if (day.published.departure[outbound] - day.published.arrival[inbound] >= needed).all():
            return travelers
    return Travelers(day, published.trips, day.published)


def _resold(day: Day, plan: Plan, dbd: int | None) -> Travelers:
    sales = planning_sales(day) if dbd is None else sales_at(day, dbd)
    sales = sales if sales.actual is None else replace(sales, to_come=sales.actual)
    return Travelers(day, price(sales, plan).trips, plan)


def _not_selling(day: Day, connections: Sequence[tuple[str, str]]) -> Day:
    if not connections:
        return day
    closed = pl.DataFrame(list(connections), day.case.stop_sell.schema, orient="row")
    return Day(replace(day.case, stop_sell=pl.concat([day.case.stop_sell, closed])))


def _rules_of_replay(day: Day, plan: Plan) -> Rules:
    """A replay changes nothing, so it takes any shift, type and block time that the aircraft can fly."""
    rules = rule_book(
        day,
        shifts=np.unique(day.shift(plan)).tolist(),
        families=day.family,
        trips=listed_trips(day),
        protect_bookings=False,
        protect_crew=False,
        new_block_times=True,
    )
    for fault in broken_rules(day, rules, plan):
        if fault.rule in (AIRCRAFT, TURNS) and not fault.between_days:
            raise InputError(f"The plan cannot be flown with this case's aircraft. {fault.text} Correct the plan.")
    return rules


def _told(figures: Daily) -> str:
    text = f"{figures['on_time'].mean():.1%} on time, with {figures['propagated_delay'].mean():,.0f} minutes of "
    if not figures["connecting_passengers"].any():
        return f"{text}propagated delay a day"
    return f"{text}propagated delay and {counted(figures['misconnected'].mean(), 'misconnected passenger')} a day"
