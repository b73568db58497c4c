"""The three objectives: how each is measured, what a route costs under it, and its re-timing model."""

from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar

import numpy as np

from ...case.arrays import Floats, Ints, sums
from ...delays.passengers import Travelers
from ...delays.replay import replay
from ...delays.scenarios import Scenarios
from ...models.gaps import gap_model, recovery_model
from ...models.propagation import propagation_model
from ...models.schedule import ScheduleModel
from ...network.day import Day
from ...network.plan import Plan
from ...rules.book import Rules
from .labels import LegCost
from .recovery import Recovery

EARLIEST, LATEST = 40, 200


def _column(minutes: Floats, most: int = LATEST) -> Ints:
    return np.clip(np.ceil(minutes), -EARLIEST, most).astype(int) + EARLIEST


@dataclass(frozen=True, eq=False)
class Delay:
    """Model 1: expected propagated delay, in minutes a day."""

    day: Day
    travelers: Travelers
    days: Scenarios
    views: ClassVar[int] = 1
    """How many different route costs `leg_cost` has to offer."""

    def value(self, plan: Plan) -> float:
        return replay(self.day, plan, self.days).propagated_delay

    def leg_cost(self, plan: Plan, boarding: bool) -> LegCost:
        return lambda leg, shift, inherited: inherited.mean(axis=1)

    def retiming(self, plan: Plan, rules: Rules) -> ScheduleModel:
        return propagation_model(self.day, rules, plan, self.days.arrival)


class Misconnects(Delay):
    """Model 2: expected misconnected passengers a day. Each step holds the other legs' delays as they are."""

    views = 2

    def value(self, plan: Plan) -> float:
        return self.travelers.misconnected(replay(self.day, plan, self.days))

    def _missing(self, plan: Plan, boarding: bool) -> Floats:
        """Leg by day by `_column` of minutes behind its plan: the passengers off it who miss their connection.

        With `boarding`, less those who catch it only because it is that late.
        """
        inbound, outbound, needed, passengers = self.travelers.connections
        flown, each = replay(self.day, plan, self.days), np.arange(len(self.days.dates))
        room = flown.departure[outbound] - flown.arrival[inbound] - needed[:, None]
        table = np.zeros((self.day.size, len(each), EARLIEST + LATEST + 2), dtype=np.float32)
        fatal = _column(np.floor(room + flown.inherited[inbound]) + 1, LATEST + 1)
        np.add.at(table, (inbound[:, None], each, fatal), passengers[:, None])
        if boarding:
            np.add.at(
                table,
                (outbound[:, None], each, _column(flown.inherited[outbound] - room, LATEST + 1)),
                -passengers[:, None],
            )
        return table.cumsum(axis=2)

    def leg_cost(self, plan: Plan, boarding: bool) -> LegCost:
        table, each, now = (self._missing(plan, boarding), np.arange(len(self.days.dates)), self.day.shift(plan))

        def cost(leg: int, shift: int, inherited: Floats) -> Floats:
            minutes = _column(inherited + shift - now[leg])
            # The trace of delay breaks ties toward routes that also hold up on other days.
            return table[leg][each, minutes].mean(axis=1, dtype=float) + 1e-3 * inherited.mean(axis=1)

        return cost

    def retiming(self, plan: Plan, rules: Rules) -> ScheduleModel:
        day, shift, flown = self.day, self.day.shift(plan), replay(self.day, plan, self.days)
        allowed = np.array(sorted({0, *rules.shifts}))
        steps = np.unique(allowed[:, None] - allowed)
        inbound, outbound, needed, passengers = self.travelers.connections
        room = flown.departure[outbound] - flown.arrival[inbound] - (needed + shift[outbound] - shift[inbound])[:, None]
        missing = [passengers * (room + step < 0).mean(axis=1) for step in steps]
        before, after = np.array(plan.turns(), dtype=int).reshape(-1, 2).T
        excess = flown.late[before] - (day.published.departure[after] - day.ready(day.published)[before])[:, None]
        table, each = self._missing(plan, False), np.arange(len(self.days.dates))
        passed_on = [table[after[:, None], each, _column(np.maximum(excess - step, 0))].mean(axis=1) for step in steps]
        first, second = np.concatenate([inbound, before]), np.concatenate([outbound, after])
        worth = -np.diff(np.hstack([np.array(missing), np.array(passed_on)]), axis=0)
        step, pair = np.nonzero(worth > 1e-6)
        gaps, merged = np.unique(np.c_[first[pair], second[pair], steps[step + 1]], axis=0, return_inverse=True)
        return gap_model(
            day, rules, gaps[:, 0], gaps[:, 1], gaps[:, 2], sums(merged.ravel(), worth[step, pair], len(gaps))
        )


@dataclass(frozen=True, eq=False)
class Stranded:
    """Model 3: connecting passengers who would have no way on that day if they missed their flight."""

    day: Day
    travelers: Travelers

    @cached_property
    def recovery(self) -> Recovery:
        return Recovery(self.travelers)

    def value(self, plan: Plan) -> float:
        return float(self.recovery.lacking(plan)["passengers"].sum())

    def retiming(self, plan: Plan, rules: Rules) -> ScheduleModel:
        return recovery_model(self.day, rules, self.recovery.open_needs(max(0, *rules.shifts) - min(0, *rules.shifts)))
