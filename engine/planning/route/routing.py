"""The routing question, from settings to result."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import polars as pl

from ...case.case import Case
from ...delays.history import span_text, split_days
from ...delays.links import crews_of
from ...delays.outlook import as_flown, assumed_days, with_typical_days
from ...delays.scenarios import Scenarios, scenarios_of
from ...network.day import Day, day_of
from ...network.plan import Plan
from ...passengers.pricing import price
from ...passengers.sales import listed_trips, operating_sales
from ...results.changes import change_table, passenger_notices
from ...results.checks import check_tables
from ...results.measures import profit_table
from ...results.replays import Daily, borrowing, crew_figures, crew_tables, daily_figures, replay_tables
from ...rules.book import Rules, rule_book
from ...rules.check import broken_rules, require_legal
from ...search.mending import mend
from ...solve.watch import Watch
from ..result import Result, base_summary, status_of
from ..settings import RouteSettings
from ..simulate import kept_travelers
from .cycles import OVERDUE, rotation_table
from .figures import headline
from .objectives import MODELS, Delay
from .recovery import without_recovery
from .rounds import RouteSearch

WRITING_SECONDS = 0.4
REPORT_TIME = 2.5
"""Times what pricing and replaying the published day took: kept back to do as much for the plan, and for its tables."""


def route(
    case: Case, settings: RouteSettings | None = None, starts: Sequence[Plan] = (), watch: Watch | None = None
) -> Result:
    """Re-routes and re-times against the earlier days of history, and reports on the later ones too."""
    settings = settings or RouteSettings()
    watch, day = watch or Watch(settings.time_limit), day_of(case)
    watch.report({"stage": "Reading the history"})
    assumed = case.history.is_empty() and settings.objective == "recovery"
    days = assumed_days(day, settings.seed) if assumed else scenarios_of(day, settings.seed)
    fitted, held_out = ([], []) if assumed else split_days(days.dates, settings.hold_out)
    outlook = as_flown(days) if assumed else with_typical_days(day, days.on(fitted), settings.seed)

    began = watch.elapsed
    static = price(operating_sales(day), day.published)
    travelers = kept_travelers(static)
    before = daily_figures(travelers, day.published, days)
    objective = MODELS[settings.objective](travelers, outlook, settings.charge(len(fitted)), not settings.rebuild_crew)
    searching = watch.keeping(WRITING_SECONDS + REPORT_TIME * (watch.elapsed - began))
    rules = _rules(day, settings, dict.fromkeys(travelers.trips, 0.0) | static.trips)
    plan = _best_plan(objective, rules, starts, searching, settings.seed)

    watch.report({"stage": "Replaying the plan"})
    dynamic, after = price(static.sales, plan), daily_figures(travelers, plan, days)
    tables = {
        "routes": _route_table(day, plan),
        "changes": change_table(day, plan),
        "profit": profit_table(static, dynamic, "expected"),
        "rotations": rotation_table(day, plan, rules.maintenance_days),
        "no_recovery": without_recovery(travelers, plan),
        "passenger_notices": passenger_notices(day, plan, static.sales.bookings),
        **crew_tables(day, plan),
        # The search keeps every expected trip; the checks speak of real bookings only.
        **check_tables(day, _rules(day, settings, listed_trips(day)), plan),
    }
    summary = base_summary(day, plan, settings, watch, status_of(watch, False), *["delays"] * assumed) | {
        "objective": settings.objective,
        "turns_changed": len(set(plan.turns()) - set(day.published.turns())),
        "overdue_routes": tables["rotations"].filter(pl.col("night") == OVERDUE)["route"].to_list(),
        "static_profit": static.profit,
        "plan_profit": dynamic.profit,
        "gain": dynamic.profit - static.profit,
        "fitted_days": span_text(fitted),
        "held_out_days": span_text(held_out),
        "change_cost": objective.change_cost,
        **crew_figures(day, plan),
        **_values(objective, plan, days, len(held_out), before, after),
    }
    if not assumed:
        tables |= replay_tables(
            days, before, after, {"fitted": slice(len(fitted)), "held out": slice(len(fitted), None)}
        )
        summary |= {"typical_share": outlook.typical_share, **borrowing(days)}
    if held_out:
        summary["held_out_borrowed_share"] = float(days.on(held_out).borrowed.mean())
    summary |= {"headline": headline(summary, settings), "seconds": round(watch.elapsed, 2)}
    return Result(case, settings, plan, summary, tables)


def _rules(day: Day, settings: RouteSettings, trips: dict[tuple[int, ...], float] | None) -> Rules:
    return rule_book(
        day,
        shifts=settings.shifts,
        trips=trips,
        protect_bookings=settings.protect_bookings,
        protect_crew=settings.protect_crew and not settings.rebuild_crew,
        maintenance_days=settings.maintenance_days,
    )


def _best_plan(objective: Delay, rules: Rules, starts: Sequence[Plan], watch: Watch, seed: int) -> Plan:
    day = objective.day
    rules, mended = mend(day, rules, watch)
    search = RouteSearch(objective, rules, mended[0] if mended else day.published, watch, seed)
    for start in starts:
        if not broken_rules(day, rules, start) and (objective.reroutes or start.tail == day.published.tail):
            search.offer(start)
    search.run()
    return require_legal(day, rules, search.plan)


def _values(objective: Delay, plan: Plan, days: Scenarios, held: int, before: Daily, after: Daily) -> dict[str, Any]:
    """The objective's means, of which the last `held` days have their own; and the same with pairings rebuilt."""
    day = objective.day
    daily = {"published": before[objective.measure], "plan": after[objective.measure]}
    if crews_of(day) and objective.reroutes:
        rebuilt = replace(objective, outlook=as_flown(days), crews=False)
        daily |= {"rebuilt_published": rebuilt.daily(day.published), "rebuilt_plan": rebuilt.daily(plan)}
    parts = {"": slice(-held), "held_out_": slice(-held, None)} if held else {"": slice(None)}
    return {
        f"{prefix}{side}_value": float(values[part].mean())
        for prefix, part in parts.items()
        for side, values in daily.items()
    }


def _route_table(day: Day, plan: Plan) -> pl.DataFrame:
    def text(route: list[int]) -> str:
        return " ".join(
            [
                day.airports[day.origin[route[0]]],
                *(f"{day.flight[n]} {day.airports[day.destination[n]]}" for n in route),
            ]
        )

    new = plan.rotations()
    rows = [
        (
            tail,
            day.types[plan.aircraft_type[old[0]]],
            old != new.get(tail),
            text(old),
            text(new[tail]) if tail in new else "",
        )
        for tail, old in day.published.rotations().items()
    ]
    return pl.DataFrame(rows, ["tail", "aircraft_type", "changed", "published_route", "plan_route"], orient="row").sort(
        "tail"
    )
