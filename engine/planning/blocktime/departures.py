"""Most profit for given service levels: choosing the departures."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from ...case.arrays import Flags, Floats, Ints
from ...models.blocktimes import BlocktimeModel, Timing
from ...models.shortlist import likely_trips
from ...network.day import Day
from ...search.closeness import Random, aircraft_near, legs_near
from ...search.open_columns import promising_trips
from ...solve.highs import solve_relaxation
from ...solve.neighborhood import Neighborhood
from ...solve.recourse import Point, Recourse
from ...solve.search import Search
from ...solve.watch import Watch
from .levels import Levels, fitted_in


@dataclass(frozen=True, eq=False)
class Departures:
    """`bound` is on profit less the penalty."""

    shift: Ints
    bound: float = np.inf
    proven: bool = False


class _Passengers(Recourse):
    """Whatever a step did with `sold`, every connection that its shifts allow goes on sale."""

    def __init__(self, model: BlocktimeModel, day: Day, shift: Ints) -> None:
        columns, seats = model.matrix.columns["carried"], day.seats[day.published.aircraft_type] * 1.0
        fares = model.matrix.value[columns] * np.where(model.timing.sellable(shift), 1, -1)
        super().__init__(
            model.matrix,
            columns,
            likely_trips(model.timing.trips, fares, day.case.markets["passengers"].to_numpy(), seats),
        )
        self._model = model

    def complete(self, x: Floats, to_match: Point | None = None) -> Point | None:
        return super().complete(self._model.vector(self._model.shift(x)), to_match)


def best_departures(
    levels: Levels,
    timing: Timing,
    near: Ints,
    watch: Watch,
    gap: float | None,
    improved: Callable[[Ints, float], None] = lambda *_: None,
) -> Departures:
    """Searches from `near` until the time is up, or the result is proven within `gap`, if one is given."""
    settings, start = levels.settings, fitted_in(timing, near)

    def build() -> tuple[BlocktimeModel, Recourse, Point | None]:
        model = BlocktimeModel(levels.day, timing, settings.penalty, dict(settings.booking_limits))
        recourse = _Passengers(model, levels.day, start)
        return model, recourse, recourse.complete(model.vector(start))

    built = watch.run(build, grace=0)
    if built is None:
        return Departures(start)
    model, recourse, point = built
    if point is None:
        raise RuntimeError("The block-time model refuses a legal plan")
    search = Search(model.matrix, recourse, point, lambda best: improved(model.shift(best.x), best.objective))

    def bound(inner: Watch) -> None:
        outcome = solve_relaxation(model.matrix, inner)
        if outcome.proven and outcome.x is not None:
            search.offer(model.vector(fitted_in(timing, model.shift(outcome.x))), bound=outcome.bound)

    def close_enough() -> bool:
        # A small model is better proven outright.
        large = model.matrix.integer.sum() > 600
        return bool(large and gap and search.bound - search.best.objective <= gap * abs(search.best.objective))

    kinds = [Neighborhood(partial(_free, levels, model, by_aircraft), 40) for by_aircraft in (False, True)]
    search.run(kinds, watch, settings.seed, [bound] if gap is not None and watch.threads > 1 else [], close_enough)
    return Departures(model.shift(search.best.x), search.bound, search.proven)


def _free(levels: Levels, model: BlocktimeModel, by_aircraft: bool, rng: Random, point: Point, size: int) -> Flags:
    day, timing, columns, shift = levels.day, model.timing, model.matrix.columns, model.shift(point.x)
    plan, every = levels.plan(timing.block, shift), np.ones(day.size, dtype=bool)
    if by_aircraft:
        legs = aircraft_near(day, rng, plan, every, size, np.unique(plan.tail, return_inverse=True)[1])
    else:
        legs = np.isin(np.arange(day.size), legs_near(day, rng, plan, every)[:size])
    free = np.zeros(len(point.x), dtype=bool)
    free[columns["late"]] = free[columns["early"]] = legs
    free[columns["sold"]] = legs[model.connections[:, 0]] | legs[model.connections[:, 1]]
    free[columns["carried"]] = promising_trips(
        model.matrix, timing.trips, rng, point, legs, ~every, timing.sellable(shift)
    )
    return free
