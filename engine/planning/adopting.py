"""Carrying a plan from one place to another: into a new case, or onto an edited one."""

from dataclasses import replace

import polars as pl

from ..case.case import Case
from ..case.problems import InputError, Problem
from ..formats.writing import case_files
from ..intake.loading import read_case
from ..network.day import Day
from ..network.plan import Plan
from .result import Result


def as_case(result: Result) -> Case:
    """A new case whose published schedule is the result's plan. A de-peaking limit becomes the hubs' limit."""
    case, airports = result.case, result.case.airports
    if "limit" in result.summary:
        at_hub = pl.col("airport").is_in(result.summary["hubs"])
        limits = (
            pl.when(at_hub).then(result.summary["limit"]).otherwise(name).alias(name)
            for name in ("max_arrivals", "max_departures")
        )
        airports = airports.with_columns(limits)
    suffix = {"reoptimize": "re-optimized", "depeak": "de-peaked", "route": "re-routed", "blocktime": "new block times"}
    name = f"{case.name}, {suffix.get(result.kind, 'copy')}"
    return read_case(case_files(replace(case, name=name, schedule=result.schedule, airports=airports)))


def plan_from_schedule(day: Day, schedule: bytes, file: str = "schedule.csv") -> Plan:
    """The plan in a schedule file that has exactly this day's legs, in any order."""
    case = day.case
    bare = case.without("markets", "demand", "bookings", "crew", "history")
    given = read_case(case_files(bare) | {"schedule.csv": schedule}).schedule
    key = ["flight", "origin", "destination"]
    for rows, others, fault in ((case.schedule, given, "lacks"), (given, case.schedule, "has the unknown leg")):
        for flight, origin, _ in rows.join(others, key, "anti").select(key).head(1).iter_rows():
            raise InputError(
                [Problem(file, f"The plan {fault} {flight} from {origin}.", "Use a plan made for this schedule.")]
            )
    plan = day.read_plan(case.schedule.select(key).join(given, key, maintain_order="left"))
    return plan if all(plan.tail) else day.with_tails(plan, plan)
