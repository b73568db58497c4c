"""The routing question, from settings to result."""

from collections.abc import Sequence

import polars as pl

from ...case.case import Case
from ...delays.history import span_text, split_days
from ...delays.passengers import Travelers
from ...delays.scenarios import Scenarios, scenarios_of
from ...network.day import Day, day_of
from ...network.plan import Plan
from ...passengers.pricing import price
from ...passengers.sales import operating_sales
from ...results.changes import change_table, passenger_notices
from ...results.checks import check_tables
from ...results.measures import profit_table
from ...results.words import counted, listed
from ...rules.book import rule_book
from ...rules.check import broken_rules, require_legal
from ...solve.watch import Watch
from ..result import Result, base_summary, status_of
from ..settings import OBJECTIVES, RouteSettings
from ..simulate import borrowing, daily_figures, days_table, replay_table
from .cycles import OVERDUE, rotation_table
from .objectives import Delay, Misconnects, Stranded
from .rounds import RouteSearch

UNITS = {"delay": "minutes a day", "misconnects": "a day", "recovery": "passengers"}


def route(
    case: Case, settings: RouteSettings | None = None, starts: Sequence[Plan] = (), watch: Watch | None = None
) -> Result:
    """Re-routes and re-times against the earlier days of history, and reports on the later ones too."""
    settings = settings or RouteSettings()
    watch, day = watch or Watch(settings.time_limit), day_of(case)
    watch.report({"stage": "Reading the history"})
    days = scenarios_of(day, settings.seed) if case.history.height or settings.objective != "recovery" else None
    fitted, held_out = split_days(days.dates, settings.hold_out) if days else ([], [])
    began = watch.elapsed
    static = price(operating_sales(day), day.published)
    travelers = Travelers(day, static.trips, day.published)
    before = daily_figures(day, day.published, travelers, days) if days else {}
    searching = watch.keeping(0.4 + 1.5 * (watch.elapsed - began))

    rules = rule_book(
        day,
        shifts=settings.shifts,
        trips=static.trips,
        protect_bookings=settings.protect_bookings,
        protect_crew=settings.protect_crew,
        maintenance_days=settings.maintenance_days,
    )
    objective = _objective(settings.objective, travelers, days.on(fitted) if days else None)
    search = RouteSearch(objective, rules, settings.maintenance_days, searching, settings.seed)
    for start in starts:
        if not broken_rules(day, rules, start) and (
            start.tail == day.published.tail or settings.objective != "recovery"
        ):
            search.offer(start)
    search.run()
    watch.report({"stage": "Replaying the plan"})
    plan = require_legal(day, rules, search.plan)

    dynamic = price(static.sales, plan)
    tables = {
        "routes": _route_table(day, plan),
        "changes": change_table(day, plan),
        "profit": profit_table(static, dynamic, "expected"),
        "rotations": rotation_table(day, plan, settings.maintenance_days),
        "no_recovery": Stranded(day, travelers).recovery.lacking(plan),
        **check_tables(day, rules, plan),
        "passenger_notices": passenger_notices(day, plan, static.sales.bookings),
    }
    summary = base_summary(day, plan, settings, watch, status_of(watch, search.proven)) | {
        "objective": settings.objective,
        "published_value": objective.value(day.published),
        "plan_value": objective.value(plan),
        "turns_changed": len(set(plan.turns()) - set(day.published.turns())),
        "overdue_routes": tables["rotations"].filter(pl.col("night") == OVERDUE)["route"].to_list(),
        "static_profit": static.profit,
        "plan_profit": dynamic.profit,
        "gain": dynamic.profit - static.profit,
        "fitted_days": span_text(fitted),
        "held_out_days": span_text(held_out),
    }
    if days:
        after, parts = (
            daily_figures(day, plan, travelers, days),
            {"fitted": slice(len(fitted)), "held out": slice(len(fitted), None)},
        )
        tables["replay"] = pl.concat(
            replay_table(before, after, label, part) for label, part in parts.items() if days.dates[part]
        )
        tables["days"] = days_table(days, before, after, ["fitted"] * len(fitted) + ["held out"] * len(held_out))
        summary |= borrowing(days)
    if days and held_out and settings.objective != "recovery":
        unseen = _objective(settings.objective, travelers, days.on(held_out))
        summary |= {"held_out_published_value": unseen.value(day.published), "held_out_plan_value": unseen.value(plan)}
    return Result(
        case, settings, plan, summary | {"headline": _headline(summary), "seconds": round(watch.elapsed, 2)}, tables
    )


def _objective(name: str, travelers: Travelers, days: Scenarios | None) -> Delay | Stranded:
    if name == "recovery" or days is None:
        return Stranded(travelers.day, travelers)
    return (Delay if name == "delay" else Misconnects)(travelers.day, travelers, days)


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


def _headline(summary: dict) -> str:
    objective = summary["objective"]

    def change(prefix: str) -> str:
        before, after = summary[f"{prefix}published_value"], summary[f"{prefix}plan_value"]
        return f"from {before:,.1f} to {after:,.1f} {UNITS[objective]}" + (
            f" ({after / before - 1:+.0%})" if before else ""
        )

    steps = [f"changing {counted(summary['turns_changed'], 'turn')}"] * bool(summary["turns_changed"])
    steps += [f"re-timing {counted(summary['retimed'], 'leg')}"] * bool(summary["retimed"])
    text = f"{listed(steps).capitalize()} takes {OBJECTIVES[objective]} {change('')}"
    if not steps:
        text = f"No change was found that lowers {OBJECTIVES[objective]}"
    elif objective != "recovery":
        text += " on the fitted days"
        text += (
            f", and {change('held_out_')} on later days that the fit never saw"
            if "held_out_plan_value" in summary
            else ""
        )
    overdue = summary["overdue_routes"]
    return text + (
        f". No routing was found that reaches maintenance in time for {listed(overdue)}." if overdue else "."
    )
