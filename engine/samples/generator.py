"""Sample cases: generating them, and opening those that ship."""

import datetime as dt
from dataclasses import replace
from pathlib import Path

import numpy as np
import polars as pl

from ..case.case import Case
from ..case.schema import TABLES
from ..formats.writing import csv_bytes, save_case
from ..intake.loading import load_case, read_case
from ..intake.markets import at_load_factor
from ..intake.options import ImportOptions
from ..network.day import Day
from ..passengers.pricing import price
from ..passengers.sales import planning_sales
from ..planning.settings import one_of
from .daily import daily_demand
from .past import generated_history
from .specs import DEFAULT_DAY, MONDAY, ROLLING_HUB, SPECS, WEEKDAY_DEMAND, Spec
from .timetable import crew_pairings, timetable
from .travelers import sample_markets

SHIPPED = Path(__file__).resolve().parents[2] / "sample_data"
MARGIN = 0.27
LOAD_FACTOR = 0.8
"""Both are for the average day; a real day's variation takes a little off each."""


def sample_case(name: str, weekday: str = DEFAULT_DAY, history: bool = True) -> Case:
    """One day of a sample's week, `mon` to `sun`, with two months of generated history."""
    one_of("sample", name, SPECS)
    one_of("day", weekday := weekday.lower()[:3], WEEKDAY_DEMAND)
    case, spec = load_case(SHIPPED / name), SPECS[name]
    case = case if weekday == DEFAULT_DAY else on_weekday(case, spec, weekday)
    return with_history(case, spec) if history else case


def week_of(case: Case) -> list[Case]:
    """Seven days on the case's own schedule and markets, which may be edited, or an earlier release's."""
    days = {weekday: MONDAY + dt.timedelta(number) for number, weekday in enumerate(WEEKDAY_DEMAND)}
    return [case if date == case.date else on_weekday(case, SPECS[case.generated], day) for day, date in days.items()]


def with_history(case: Case, spec: Spec) -> Case:
    return replace(case, history=generated_history(Day(case), MONDAY, np.random.default_rng([spec.seed, 99])))


def on_weekday(case: Case, spec: Spec, weekday: str) -> Case:
    number = list(WEEKDAY_DEMAND).index(weekday)
    tables = daily_demand(Day(case), WEEKDAY_DEMAND[weekday], np.random.default_rng([spec.seed, number]))
    demand, bookings = (TABLES[name].complete(tables[name]) for name in ("demand", "bookings"))
    return replace(case, date=MONDAY + dt.timedelta(number), demand=demand, bookings=bookings)


def generate(spec: Spec) -> Case:
    """The spec's default day, without history. Load factor and margin are calibrated; no gain is."""
    rng = np.random.default_rng(spec.seed)
    files = {f"{name}.csv": csv_bytes(frame) for name, frame in timetable(spec, MONDAY, rng).items()}
    case = read_case(files, ImportOptions(MONDAY, load_factor=LOAD_FACTOR), spec.name)
    markets = at_load_factor(case, sample_markets(case, rng)).with_columns(pl.col("passengers").round(1))
    case = replace(case, markets=markets, crew=crew_pairings(Day(case)))
    case = replace(case, currency=spec.currency, estimated=(), generated=spec.name)
    day = Day(case)
    figures = price(planning_sales(day), day.published).figures
    fares = (pl.col("fare") * figures["cost"] / (1 - MARGIN) / figures["revenue"]).round()
    return on_weekday(replace(case, markets=case.markets.with_columns(fares)), spec, DEFAULT_DAY)


if __name__ == "__main__":
    for shipped in SPECS.values():
        if shipped is not ROLLING_HUB:
            save_case(generate(shipped), SHIPPED / shipped.name)
