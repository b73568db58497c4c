"""What a traffic file's numbers count: over what period, all passengers or a sample, one direction or both."""

from dataclasses import dataclass

import polars as pl

from ..case.problems import ChoiceNeeded, InputError
from ..formats.traffic import TrafficFile, period_in_name
from .options import ImportOptions

PERIOD_DAYS = {"day": 1, "week": 7, "month": 30.4, "quarter": 91.3, "year": 365}
DIRECTIONS = {"one": "one direction a row", "both": "both directions in one row"}
SAMPLES = {100: "all passengers", 10: "a 10% sample"}
LEAST_SAMPLED_DAYS = 89
"""The 10% sample is DB1B's, which comes by the quarter."""
PLAUSIBLE_LOAD = (0.3, 1.6)
"""Passengers per seat. A file may lack connecting trips or small routes, or include partners' flights."""
ENOUGH_ROUTES = 10
"""With so many routes flown both ways and never listed both ways, it is no accident."""


@dataclass(frozen=True)
class Reading:
    days: float
    percent: int

    @property
    def to_daily(self) -> float:
        return 100 / self.percent / self.days


def counts_both_directions(file: str, pairs: pl.DataFrame, routes: set[tuple[str, str]], stated: str | None) -> bool:
    if stated is not None:
        if stated not in DIRECTIONS:
            raise InputError(f'The traffic directions are "{stated}". Choose one or both.')
        return stated == "both"
    listed = set(pairs.select("origin", "destination").iter_rows())
    returns = [(destination, origin) for origin, destination in listed & routes if (destination, origin) in routes]
    if not returns or any(pair in listed for pair in returns):
        return False
    if len(returns) < ENOUGH_ROUTES:
        message = "No pair is listed in both directions, so a row may count one of them, or both."
        raise ChoiceNeeded(file, "traffic-directions", DIRECTIONS, message)
    return True


def reading_of(traffic: TrafficFile, per_seat: float, options: ImportOptions) -> Reading:
    """What the user or the file says; else the only reading that suits the seats. `per_seat` is as the file stands."""
    readings = _possible(traffic, options)
    if len(readings) == 1:
        return readings[0]
    low, high = PLAUSIBLE_LOAD
    fitting = [reading for reading in readings if low <= per_seat * reading.to_daily <= high]
    hinted = [reading for reading in fitting if reading.days == _hinted_days(traffic)]
    if len(hinted or fitting) == 1:
        return (hinted or fitting)[0]
    if len({reading.days for reading in readings}) > 1:
        message = "The file does not say what period it covers, and the schedule's seats do not settle it."
        raise ChoiceNeeded(traffic.name, "traffic-period", PERIOD_DAYS, message)
    message = (
        "The file does not say what percentage of passengers it counts, and the schedule's seats do not settle it."
    )
    raise ChoiceNeeded(traffic.name, "traffic-sample", SAMPLES, message)


def _possible(traffic: TrafficFile, options: ImportOptions) -> list[Reading]:
    period, percent = options.traffic_period, options.traffic_sample
    if period is not None and period not in PERIOD_DAYS:
        raise InputError(f'The traffic period is "{period}". Choose from: {", ".join(PERIOD_DAYS)}.')
    if percent is not None and not 1 <= percent <= 100:
        raise InputError(f"The traffic sample is {percent}. Give a percentage from 1 to 100.")
    if period:
        periods = [PERIOD_DAYS[period]]
    elif traffic.days:
        periods = [traffic.days]
    elif traffic.tickets:
        periods = [PERIOD_DAYS["quarter"], PERIOD_DAYS["year"]]
    else:
        periods = list(dict.fromkeys([*PERIOD_DAYS.values(), _hinted_days(traffic) or 1]))
    if percent or traffic.tickets:
        return [Reading(days, percent or 10) for days in periods]
    sampled = [Reading(days, 10) for days in periods if days >= LEAST_SAMPLED_DAYS]
    return [Reading(days, 100) for days in periods] + sampled


def _hinted_days(traffic: TrafficFile) -> float | None:
    named = "quarter" if traffic.tickets else period_in_name(traffic.name)
    if traffic.years and named in (None, "year"):
        return traffic.years * PERIOD_DAYS["year"]
    return PERIOD_DAYS[named] if named else None
