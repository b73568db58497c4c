"""Every leg's time to arrival, fitted on a replay of past days, so that inherited delay is part of it."""

import datetime as dt
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache

import numpy as np
import polars as pl

from ..case.arrays import Floats, Ints
from ..case.clocks import DAY
from ..network.day import Day
from ..network.plan import Plan
from .distributions import LATENESS, Distributions, stated, stated_floor
from .history import past_flights, split_days
from .replay import replay
from .scenarios import Scenarios, scenarios_of
from .shrinking import Records, Shrinking, learn

PART_OF_DAY = 180
"""Minutes. Delay builds up through the day, so legs that leave in the same part of it are alike."""


@dataclass(frozen=True, eq=False)
class Fit:
    """Without history: each leg varies by the stated spread, whatever the plan."""

    day: Day
    spread: float
    fitted: list[dt.date] = field(default_factory=list)
    held_out: list[dt.date] = field(default_factory=list)
    left_out: int = 0
    """Canceled and diverted flights."""

    def on(self, plan: Plan) -> Distributions:
        return self._stated

    def own_record(self, plan: Plan) -> Distributions:
        """Each leg's own flights alone, where it has enough of them to go by. Any other leg has always arrived."""
        return Distributions(self.day.original.block, np.ones((self.day.size, len(LATENESS))))

    @cached_property
    def _stated(self) -> Distributions:
        return stated(self.day.original.block, self.spread)

    @cached_property
    def today(self) -> Distributions:
        return self.on(self.day.published)

    def replayed(self, plan: Plan) -> dict[str, Floats]:
        """For the `fitted` and `held out` days, leg by day: minutes from scheduled departure to arrival, or NaN."""
        return {}

    @property
    def fastest(self) -> Ints:
        """The least minutes from gate to gate."""
        block = self.day.original.block
        return np.ceil(block - stated_floor(block, self.spread)).astype(int)

    @property
    def usual(self) -> Floats:
        """The mean minutes from gate to gate."""
        return self.day.original.block.astype(float)

    @property
    def family(self) -> list[str]:
        return ["log-normal"] * self.day.size

    @property
    def own_weight(self) -> Floats:
        """How much of each leg's distribution is its own record."""
        return np.zeros(self.day.size)


@dataclass(frozen=True, eq=False, kw_only=True)
class HistoryFit(Fit):
    """With history: a plan's departures decide how much delay each leg inherits. Its block times do not."""

    days: Scenarios
    shrinking: Shrinking
    routes: pl.DataFrame
    """For each leg, the `fastest` and `usual` minutes on its route; null where none was flown."""

    def on(self, plan: Plan) -> Distributions:
        return Distributions(self.day.original.block, self.shrinking.arrived(self._late(plan)))

    def own_record(self, plan: Plan) -> Distributions:
        return Distributions(self.day.original.block, self.shrinking.records.of_own(self._late(plan)))

    def _late(self, plan: Plan) -> Floats:
        return _lateness(self.day, plan, self.days.on(self.fitted))

    def replayed(self, plan: Plan) -> dict[str, Floats]:
        fitted, held_out = np.split(_minutes_to_arrival(self.day, plan, self.days), [len(self.fitted)], axis=1)
        return {"fitted": fitted} | ({"held out": held_out} if self.held_out else {})

    @property
    def fastest(self) -> Ints:
        return np.ceil(self._or_block("fastest")).astype(int)

    @property
    def usual(self) -> Floats:
        return self._or_block("usual")

    def _or_block(self, column: str) -> Floats:
        minutes = self.routes[column].cast(pl.Float64).to_numpy()
        return np.where(np.isnan(minutes), self.day.original.block, minutes)

    @property
    def family(self) -> list[str]:
        return self.shrinking.family

    @property
    def own_weight(self) -> Floats:
        return self.shrinking.own_weight


@lru_cache(maxsize=4)
def fit_legs(day: Day, hold_out: float, spread: float) -> Fit:
    flights = past_flights(day) if day.case.history.height else None
    if flights is None or not flights["flown"].any():
        return Fit(day, spread)
    days, flown = scenarios_of(day), flights.filter("flown")
    fitted, held_out = split_days(days.dates, hold_out)
    seen = days.on(fitted)
    # Learned on the original schedule, so that a case made from a plan is judged as that plan was.
    late = _lateness(day, day.original, seen)
    records = Records(~seen.borrowed & ~seen.cancelled, ~seen.cancelled, _groups(day))
    return HistoryFit(
        day,
        spread,
        fitted,
        held_out,
        left_out=flights.height - flown.height,
        days=days,
        shrinking=learn(records, late),
        routes=_gate_to_gate(day, flown.filter(pl.col("date") <= fitted[-1])),
    )


def _minutes_to_arrival(day: Day, plan: Plan, days: Scenarios) -> Floats:
    minutes = replay(day, plan, days).arrival - plan.departure[:, None]
    return np.where(days.cancelled, np.nan, minutes)


def _lateness(day: Day, plan: Plan, days: Scenarios) -> Floats:
    """Against the original block times, on the plan's departures alone: no timetable makes a flight land later."""
    return _minutes_to_arrival(day, replace(plan, arrival=plan.departure), days) - day.original.block[:, None]


def _groups(day: Day) -> tuple[Ints, Ints]:
    """Each leg's part of the day, and its route."""
    route = np.unique(day.origin * len(day.airports) + day.destination, return_inverse=True)[1]
    return day.local_departure(day.original) % DAY // PART_OF_DAY, route


def _gate_to_gate(day: Day, flown: pl.DataFrame) -> pl.DataFrame:
    """Where history has no departure delay, a flight's own delay is taken to have arisen between the gates."""
    over_block = pl.coalesce(pl.col("arrival_delay") - pl.col("departure_delay"), "own")
    minutes, route = pl.col("block") + over_block, ["origin", "destination"]
    routes = flown.filter(minutes > 0).group_by(route).agg(fastest=minutes.min(), usual=minutes.mean())
    return day.case.schedule.select(route).join(routes, route, "left", maintain_order="left")
