"""From service levels to block times and limits on the departures."""

from collections import defaultdict
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import polars as pl

from ...case.arrays import Floats, Ints
from ...case.clocks import DAY
from ...case.problems import NoPlanError
from ...delays.distributions import Distributions
from ...delays.replay import ON_TIME
from ...models.blocktimes import Timing
from ...network.day import Day
from ...network.itineraries import find_itineraries
from ...network.plan import Plan
from ...passengers.mix import Mix
from ...passengers.pricing import Accounts
from ...passengers.sales import planning_sales
from ...results.words import listed, money
from ...rules.connections import Connection
from ...rules.times import allowed_shifts
from ..settings import BlocktimeSettings

SHORTEST_BLOCK = 10


@dataclass(frozen=True, eq=False)
class Levels:
    day: Day
    arrivals: Distributions
    settings: BlocktimeSettings

    @cached_property
    def turns(self) -> list[Connection]:
        """Every turn, and each aircraft's night where the day repeats. None may get shorter than allowed."""
        day, plan, ready = self.day, self.day.published, self.day.ready(self.day.published)
        pairs = [(first, second, 0) for first, second in plan.turns()]
        ends, starts = defaultdict(list), defaultdict(list)
        for route in plan.rotations().values():
            starts[day.origin[route[0]], plan.aircraft_type[route[0]]].append(route[0])
            ends[day.destination[route[-1]], plan.aircraft_type[route[0]]].append(route[-1])
        for place, lasts in ends.items():
            if len(lasts) == len(starts[place]):
                pairs += [
                    (a, b, DAY) for a, b in zip(sorted(lasts, key=lambda leg: ready[leg]), starts[place], strict=True)
                ]
        return [
            Connection(a, b, int(min(ready[a] - night, plan.departure[b]) - plan.arrival[a])) for a, b, night in pairs
        ]

    def on_time_levels(self, level: float) -> Floats:
        """A leg's own level, else the highest that a market on its route names, else the run's."""
        case, route = self.day.case, ["origin", "destination"]
        by_route = case.markets.group_by(route).agg(of_route=pl.col("on_time_level").max())
        legs = case.schedule.join(by_route, route, "left", maintain_order="left")
        return legs.select(pl.coalesce("on_time_level", "of_route", level)).to_series().to_numpy()

    def block(self, on_time: float) -> Ints:
        """Longer would cost more and help nothing, so the level settles each block time."""
        return np.maximum(self.arrivals.minutes_for(self.on_time_levels(on_time)) - ON_TIME, SHORTEST_BLOCK)

    def block_cost(self, block: Ints) -> float:
        return float(
            self.day.case.fleet["cost_per_block_hour"].to_numpy()[self.day.published.aircraft_type] @ block / 60
        )

    def _room(self, block: Ints) -> tuple[Ints, Ints, Ints, list[str]]:
        """Earliest and latest shifts, the turns, and whatever leaves no room."""
        day, window = self.day, self.settings.window
        shifts = np.arange(-window, window + 1)
        allowed = allowed_shifts(day, shifts, block)
        blockers = [
            f"{day.name(leg)}, which would land outside airport hours" for leg in np.flatnonzero(~allowed.any(axis=1))
        ]
        # Of several allowed stretches, a leg uses the one nearest its published time.
        nearest, stretch = np.where(allowed, abs(shifts), DAY).argmin(axis=1), np.cumsum(~allowed, axis=1)
        allowed &= stretch == stretch[np.arange(day.size), nearest][:, None]
        earliest, latest = shifts[allowed.argmax(axis=1)], shifts[::-1][allowed[:, ::-1].argmax(axis=1)]
        first, second, minutes = np.array([turn[:3] for turn in self.turns], dtype=int).reshape(-1, 3).T
        turns = np.c_[
            first, second, block[first] + minutes - (day.published.departure[second] - day.published.departure[first])
        ]
        pushed = push_later(earliest, turns, latest)
        stuck = turns[pushed[first] + turns[:, 2] > latest[second]]
        blockers += [
            f"the turn from {day.name(a)} to {day.name(b)} ({pushed[a] + more - latest[b]} minutes short)"
            for a, b, more in stuck
        ]
        if self.settings.budget is not None and (cost := self.block_cost(block)) > self.settings.budget:
            currency = day.case.currency
            blockers.insert(
                0,
                f"the budget of {money(self.settings.budget, currency)}, as block "
                f"time would cost {money(cost, currency)}",
            )
        return pushed, -push_later(-latest, turns[:, [1, 0, 2]], -pushed), turns, blockers

    def can_meet(self, on_time: float) -> bool:
        return not self._room(self.block(on_time))[3]

    def timing(self, on_time: float, connections: float) -> Timing:
        """Raises NoPlanError, naming what blocks the on-time level and the highest that can be met."""
        day, block = self.day, self.block(on_time)
        earliest, latest, turns, blockers = self._room(block)
        if blockers:
            highest = next(
                (level / 100 for level in range(int(np.ceil(on_time * 100)) - 1, 0, -1) if self.can_meet(level / 100)),
                None,
            )
            best = f"The highest level that can be met is {highest:.0%}" if highest else "No level can be met"
            raise NoPlanError(
                f"An on-time level of {on_time:.0%} cannot be met within "
                f"±{self.settings.window} minutes. It is blocked by "
                f"{listed(blockers, 5)}. {best}; a wider window allows more."
            )
        departure = day.published.departure
        trips = find_itineraries(day, self.plan(block, 0), earliest, latest)
        trips = trips.where(day.case.markets["passengers"].to_numpy()[trips.market] > 0)
        first, hub = trips.first, day.destination[trips.first]
        own = np.fmax(
            day.case.schedule["connection_level"].to_numpy()[first],
            day.case.markets["connection_level"].to_numpy()[trips.market],
        )
        safe = np.maximum(block[first], self.arrivals[first].minutes_for(np.where(np.isnan(own), connections, own)))
        apart = departure[trips.second] - departure[first]
        least, most = (
            safe + day.shortest_connection(first, trips.second) - apart,
            block[first] + day.max_connect[hub] - apart,
        )
        keep = (trips.second < 0) | (least <= np.minimum(most, latest[trips.second] - earliest[first]))
        return Timing(block, earliest, latest, turns, trips.where(keep), least[keep], most[keep])

    def plan(self, block: Ints, shift: Ints | int) -> Plan:
        departure = self.day.published.departure + shift
        return replace(self.day.published, departure=departure, arrival=departure + block)

    def accounts(self, timing: Timing | None = None, shift: Ints | None = None) -> Accounts:
        """A plan selling only the connections that meet the level; by default, today's, selling them all."""
        day, sales, plan, trips = self.day, planning_sales(self.day), self.day.published, None
        if timing is not None and shift is not None:
            plan, trips = self.plan(timing.block, shift), timing.trips.where(timing.sellable(shift))
        mix = Mix(day, plan, sales.seats_left(plan), trips, dict(self.settings.booking_limits))
        return Accounts(sales, plan, sales.to_come, mix.carry(sales.to_come))

    def after_penalty(self, accounts: Accounts) -> float:
        return accounts.profit - self.settings.penalty * float(abs(self.day.shift(accounts.plan)).sum())


def push_later(shift: Ints, turns: Ints, latest: Ints) -> Ints:
    """The least shifts from these up that keep every turn, stopping at `latest`."""
    first, second, more = turns.T
    while True:
        pushed = shift.copy()
        np.maximum.at(pushed, second, np.minimum(shift[first] + more, latest[second]))
        if np.array_equal(pushed, shift):
            return shift
        shift = pushed


def fitted_in(timing: Timing, shift: Ints) -> Ints:
    """Legal shifts near these."""
    return push_later(np.clip(shift, timing.earliest, timing.latest), timing.turns, timing.latest)
