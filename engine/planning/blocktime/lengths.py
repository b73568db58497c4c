"""From an on-time level to block times that the rules leave room for."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import polars as pl

from ...case.arrays import Flags, Floats, Ints
from ...delays.distributions import ROUNDING, Distributions
from ...delays.fitting import Fit
from ...delays.links import links
from ...delays.replay import ON_TIME
from ...models.padding import PaddingModel, Room
from ...network.day import Day
from ...network.plan import Plan
from ...rules.book import Rules
from ...rules.times import time_locked
from ...solve.highs import solve_mip
from ...solve.recourse import Recourse
from ...solve.search import Search
from ...solve.watch import Watch
from ..settings import BlocktimeSettings
from .neighborhoods import neighborhoods
from .room import room_of

SHORTEST_BLOCK = 10
ROUNDS = 3
"""Longer blocks spread the departures, so legs inherit less and need less. Later rounds change next to nothing."""
SHARE_OF_TIME = 0.2
"""Of what is left, for one round."""
LEAST_SECONDS = 3
"""The rounds share at least this, however short the limit. Without them there is no plan to show."""
POINT = 1000
LEAST_WORTH = 200
"""In minutes of moved departures: a point of one leg's punctuality, and the least that a wanted minute is worth."""
CLOSE_ENOUGH = {"mip_rel_gap": 0.02, "mip_abs_gap": LEAST_WORTH / 2}
"""Only airport limits and stands make the model hard, and the later search moves the departures anyway."""
MOST_STEPS = 2500
"""With more steps of airport limits and stands than this, neighborhoods beat HiGHS on the whole model."""
NEARLY_ALWAYS = 0.99


@dataclass(frozen=True, eq=False)
class Blocks:
    """A legal plan for each leg's on-time `level`, and the `arrivals` that its departures give."""

    plan: Plan
    level: Floats
    arrivals: Distributions
    proven: bool

    @property
    def on_time(self) -> Floats:
        return self.arrivals.chance(self.plan.block + ON_TIME)

    @property
    def short(self) -> Flags:
        return self.on_time < self.level - ROUNDING


@dataclass(frozen=True, eq=False)
class Lengths:
    day: Day
    fit: Fit
    rules: Rules
    settings: BlocktimeSettings

    @cached_property
    def room(self) -> Room:
        return room_of(self.day, self.rules)

    def blocks(self, on_time: float, watch: Watch) -> Blocks:
        watch = replace(watch, seconds=max(watch.seconds, watch.elapsed + LEAST_SECONDS))
        level, published = self._levels(on_time), self.day.published
        plan, arrivals, proven = published, self.fit.today, True
        fitted = None if any(gap.owed > gap.least for gap in self.room.gaps) else published.block
        for number in range(1, ROUNDS + 1):
            wanted = self._wanted(plan, arrivals, level)
            if proven and fitted is not None and np.array_equal(wanted, fitted):
                break
            # The last round keeps the spacing that its block times were worked out for.
            spacing = self.spacing(plan if number == ROUNDS else published)
            model = PaddingModel(self.day, self.room, wanted, self._worth(arrivals, wanted), spacing, plan)
            plan, proven = self._solved(model, plan, watch.within(watch.left * SHARE_OF_TIME))
            arrivals, fitted = self.fit.on(plan), wanted
        return Blocks(plan, level, arrivals, proven)

    def wanted_today(self, on_time: float) -> Ints:
        """The block times that the level asks for on the published departures, whether or not they fit."""
        return self._wanted(self.day.published, self.fit.today, self._levels(on_time))

    def reach_level(self, blocks: Blocks) -> bool:
        """A few legs that the rules hold back do not stop a plan, as long as the day as a whole reaches the level.

        Locked legs are the planner's own exceptions. `every_leg` allows none.
        """
        if self.settings.every_leg:
            return not blocks.short.any()
        return bool((blocks.on_time - blocks.level + ROUNDING)[~time_locked(self.day)].sum() >= 0)

    def spacing(self, plan: Plan) -> Ints:
        """Rows of (first, second, more) under which no leg inherits more delay than on this plan."""
        first, second, harmless = self._harmless
        shift = self.day.shift(plan)
        return np.c_[first, second, np.minimum(shift[second] - shift[first], harmless)]

    @cached_property
    def _harmless(self) -> tuple[Ints, Ints, Ints]:
        """The legs of each turn and crew change, and the `more` at which it absorbs nearly any delay."""
        published, seen = self.day.published, self.fit.replayed(self.day.published)
        first, second, slack = np.array(links(self.day, published) if seen else [], dtype=int).reshape(-1, 3).T
        worst = self.fit.today.minutes_for(NEARLY_ALWAYS)
        if seen:
            worst = np.fmax(worst, np.ceil(np.fmax.reduce(seen["fitted"], axis=1))).astype(int)
        return first, second, (worst - published.block)[first] - slack

    def _levels(self, level: float) -> Floats:
        """A leg's own level, else the highest that a market on its route names, else the run's."""
        case, route = self.day.case, ["origin", "destination"]
        by_route = case.markets.group_by(route).agg(of_route=pl.col("on_time_level").max())
        legs = case.schedule.join(by_route, route, "left", maintain_order="left")
        return legs.select(pl.coalesce("on_time_level", "of_route", level)).to_series().to_numpy()

    def _wanted(self, plan: Plan, arrivals: Distributions, level: Floats) -> Ints:
        """The shortest block time that reaches the level, by the fit and by a long record alike, within its limits."""
        shortest = self.day.published.block
        if self.settings.cut_blocks:
            lowest = np.minimum(shortest, np.maximum(self.fit.fastest, SHORTEST_BLOCK))
            shortest = np.where(time_locked(self.day), shortest, lowest)
        needed = np.maximum(arrivals.minutes_for(level), self.fit.own_record(plan).minutes_for(level))
        return np.clip(needed - ON_TIME, shortest, self.room.longest)

    def _worth(self, arrivals: Distributions, wanted: Ints) -> Floats:
        """Of each minute added: where not all fit, they go to the legs that gain most punctuality by them."""
        block = self.day.published.block
        points = 100 * (arrivals.chance(wanted + ON_TIME) - arrivals.chance(block + ON_TIME))
        return np.maximum(POINT * points / np.maximum(wanted - block, 1), LEAST_WORTH)

    def _solved(self, model: PaddingModel, start: Plan, watch: Watch) -> tuple[Plan, bool]:
        """The best plan found, and whether it is proven."""
        steps, x = len(model.matrix.columns["passed"]), model.vector(start)
        if steps > MOST_STEPS:
            recourse = Recourse(model.matrix, model.matrix.columns["lacking"])
            if (point := recourse.complete(x)) is None:
                raise RuntimeError("The model of block times refuses a legal plan")
            search = Search(model.matrix, recourse, point, lambda _: None)
            kinds = neighborhoods(self.day, model.plan, lambda rng, point, legs: model.columns_of(legs))
            search.run(kinds, watch, self.settings.seed)
            return model.plan(search.best.x), False
        outcome = watch.run(lambda: solve_mip(model.matrix, watch, x, **(CLOSE_ENOUGH if steps else {})), grace=1)
        if outcome is None or outcome.x is None:
            return start, False
        return model.plan(outcome.x), outcome.proven
