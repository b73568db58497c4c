"""The rolling-hub sample: a flat timetable, optimized for its average day as in Jiang and Barnhart.

The search is limited by time, so a second run gives another timetable. The one that ships is the record.
"""

from dataclasses import replace

import polars as pl

from ..case.case import Case
from ..case.clocks import DAY
from ..formats.writing import save_case
from ..intake.markets import served_markets
from ..network.day import Day
from ..network.plan import Plan
from ..passengers.pricing import price
from ..passengers.sales import planning_sales
from ..planning.settings import shifts_within
from ..rules.book import rule_book
from ..search.best_plan import best_plan
from ..solve.watch import Watch
from .generator import SHIPPED, generate, on_weekday
from .specs import DEFAULT_DAY, ROLLING_HUB
from .timetable import FIRST_DEPARTURE, LAST_LANDING_AT_A_SPOKE, crew_pairings

MOST_ROUNDS = 20
ROUND_SECONDS = 25
CHANGE_COST = 25
"""Below the default of re-optimization, so that no change which would pay there is left over."""


def optimized(case: Case) -> Case:
    """Re-times and re-fleets, and starts again from the result, until a round finds nothing."""
    hours = case.airports.with_columns(
        opens=pl.lit(FIRST_DEPARTURE, pl.Int64), closes=pl.lit(LAST_LANDING_AT_A_SPOKE % DAY, pl.Int64)
    )
    case = replace(case, airports=hours).without("demand", "bookings", "crew")
    for number in range(MOST_ROUNDS):
        day = Day(case)
        plan, gain = _best_for_the_average_day(day, number)
        print(f"Round {number + 1}: {day.changed(plan).sum()} legs changed for a gain of {gain:,.0f}", flush=True)
        if not day.changed(plan).any():
            break
        case = replace(case, schedule=day.schedule_of(plan))
        case = replace(case, markets=served_markets(case, case.markets))
    return replace(case, crew=crew_pairings(Day(case)))


def _best_for_the_average_day(day: Day, seed: int) -> tuple[Plan, float]:
    sales = planning_sales(day)
    rules = rule_book(day, shifts=shifts_within(15, 5), families=day.family)
    static = price(sales, day.published).profit
    plan = best_plan(sales, rules, [day.published], CHANGE_COST, static, Watch(ROUND_SECONDS), seed).plan
    return plan, price(sales, plan).profit - static


if __name__ == "__main__":
    save_case(on_weekday(optimized(generate(ROLLING_HUB)), ROLLING_HUB, DEFAULT_DAY), SHIPPED / ROLLING_HUB.name)
