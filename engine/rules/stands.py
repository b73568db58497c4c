"""No more aircraft on the ground than an airport has stands."""

from collections.abc import Iterator
from functools import lru_cache

import numpy as np

from ..case.arrays import Ints
from ..case.clocks import DAY, clock_text
from ..network.day import Day
from ..network.plan import Plan
from .book import Rules
from .fault import Fault

STANDS = "Stands"


@lru_cache(maxsize=4)
def stated_stands(day: Day) -> dict[int, int]:
    return {airport: stands for airport, stands in enumerate(day.case.airports["stands"]) if stands is not None}


def minutes_watched(day: Day) -> Ints:
    """Every UTC minute in which a plan's aircraft can come or go."""
    return np.arange(day.published.departure.min() - DAY, day.published.arrival.max() + DAY)


def on_stands(day: Day, plan: Plan, airport: int, minutes: Ints) -> Ints:
    """Aircraft on the ground: from the minute of arrival up to, not including, that of departure."""
    parked = sum(stock.aircraft for station, stock in day.stock.items() if station.airport == airport)
    landed = np.searchsorted(np.sort(plan.arrival[day.destination == airport]), minutes, side="right")
    left = np.searchsorted(np.sort(plan.departure[day.origin == airport]), minutes, side="right")
    return parked + landed - left


def check_stands(day: Day, rules: Rules, plan: Plan, excused: Plan | None) -> Iterator[Fault]:
    """One fault for each unbroken stretch of minutes with too many aircraft."""
    for airport, stands in stated_stands(day).items():
        minutes = minutes_watched(day)
        counts = on_stands(day, plan, airport, minutes)
        allowed = np.maximum(on_stands(day, excused, airport, minutes), stands) if excused else stands
        edges = np.flatnonzero(np.diff(counts > allowed, prepend=False, append=False))
        for start, end in edges.reshape(-1, 2).tolist():
            worst = start + int(counts[start:end].argmax())
            when = clock_text(int(day.clocks.local(airport, minutes[worst]))) if worst else "the start of the day"
            text = f"{day.airports[airport]} has {counts[worst]} aircraft on {stands} stands at {when}."
            yield Fault(STANDS, text, _staying_longer(day, plan, airport, minutes[worst]))


def _staying_longer(day: Day, plan: Plan, airport: int, minute: int) -> tuple[int, ...]:
    """The legs that have landed by then, or not yet left, unlike on the published day."""
    early = (day.destination == airport) & (plan.arrival <= minute) & (day.published.arrival > minute)
    late = (day.origin == airport) & (plan.departure > minute) & (day.published.departure <= minute)
    return tuple(np.flatnonzero(early | late).tolist())
