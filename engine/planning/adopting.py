"""Carrying a plan from one place to another: into a new case, or onto an edited one."""

from dataclasses import replace

import polars as pl

from ..case.case import Case
from ..case.problems import InputError, Problem
from ..case.schema import TABLES
from ..formats.writing import case_files
from ..intake.loading import read_case
from ..network.day import Day, day_of
from ..network.plan import Plan
from ..rules.airports import MOVEMENTS
from .result import Result

SUFFIXES = {"reoptimize": "re-optimized", "depeak": "de-peaked", "route": "re-routed", "blocktime": "new block times"}


def as_case(result: Result, published: bool = False) -> Case:
    """A new case whose schedule is the result's plan. It remembers the original, unless the plan is `published`.

    A de-peaking limit becomes the hubs' limit, and block times' stop-sell list the case's.
    """
    case = replace(
        result.case,
        name=f"{result.case.name}, {SUFFIXES.get(result.kind, 'copy')}",
        schedule=result.schedule,
        original=_original(result.day),
        maintenance_days=getattr(result.settings, "maintenance_days", None) or result.case.maintenance_days,
    )
    if "limit" in result.summary:
        case = _with_hub_limit(case, result.summary["hubs"], result.summary["limit"], result.summary.get("interval"))
    if "stop_sell" in result.tables:
        case = replace(case, stop_sell=result.tables["stop_sell"].select(case.stop_sell.columns))
    return declared_published(case) if published else read_case(case_files(case))


def declared_published(case: Case) -> Case:
    """The case with its schedule as the airline's own from now on. History keeps the times it was flown against."""
    return read_case(case_files(replace(case, original=case.original.clear(), history=_dated_history(day_of(case)))))


def _original(day: Day) -> pl.DataFrame:
    return day.schedule_of(day.original).select(
        "flight",
        "origin",
        original_departure="departure",
        original_arrival="arrival",
        original_type="aircraft_type",
        original_tail="tail",
    )


def _dated_history(day: Day) -> pl.DataFrame:
    """History in which the original's times and tails are written out wherever they were taken for granted."""
    history = day.case.history
    if day.original is day.published or history.is_empty():
        return history
    rows = history.join(_original(day), ["flight", "origin"], "left", maintain_order="left")
    has_tails = history["tail"].is_not_null().any()
    return rows.with_columns(
        pl.col("scheduled_departure").fill_null(pl.col("original_departure")),
        pl.col("scheduled_arrival").fill_null(pl.col("original_arrival")),
        tail=pl.col("tail" if has_tails else "original_tail"),
    ).select(history.columns)


def _with_hub_limit(case: Case, hubs: list[str], limit: int, interval: int | None) -> Case:
    """A limit that a hub already had is never raised. One for another interval than its own goes into `limits`."""
    at_hub = pl.col("airport").is_in(hubs)
    own_interval = pl.lit(interval is None) | (pl.col("interval") == (interval or 0))
    airports = case.airports.with_columns(
        pl.when(at_hub & own_interval).then(pl.min_horizontal(name, limit)).otherwise(name).alias(name)
        for name in ("max_arrivals", "max_departures")
    )
    others = case.airports.filter(at_hub & ~own_interval).select("airport")
    rows = others.join(pl.DataFrame({"movement": MOVEMENTS, "minutes": interval, "limit": limit}), how="cross")
    return replace(case, airports=airports, limits=pl.concat([case.limits, TABLES["limits"].complete(rows)]))


def plan_from_schedule(day: Day, schedule: bytes, file: str = "schedule.csv") -> Plan:
    """The plan in a schedule file that has exactly this day's legs, in any order."""
    case = day.case
    bare = case.without("markets", "demand", "bookings", "crew", "history", "stop_sell", "original")
    given = read_case(case_files(bare) | {"schedule.csv": schedule}).schedule
    key = ["flight", "origin", "destination"]
    for rows, others, fault in ((case.schedule, given, "lacks"), (given, case.schedule, "has the unknown leg")):
        for flight, origin, _ in rows.join(others, key, "anti").select(key).head(1).iter_rows():
            raise InputError(
                [Problem(file, f"The plan {fault} {flight} from {origin}.", "Use a plan made for this schedule.")]
            )
    plan = day.read_plan(case.schedule.select(key).join(given, key, maintain_order="left"))
    return plan if all(plan.tail) else day.with_tails(plan, plan)
