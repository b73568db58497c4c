"""Most profit for given service levels: choosing the departures."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from ...case.arrays import Flags, Floats, Ints
from ...models.blocktimes import BlocktimeModel, Timing
from ...models.shortlist import likely_trips
from ...network.day import Day
from ...search.closeness import Random
from ...search.open_columns import promising_trips
from ...solve.highs import solve_relaxation
from ...solve.recourse import Point, Recourse
from ...solve.search import Search
from ...solve.watch import Watch
from .levels import Levels, fitted_in
from .neighborhoods import neighborhoods

PROVABLE = 600
"""Up to this many integer columns, a model is better proven outright than left within the gap."""


@dataclass(frozen=True, eq=False)
class Departures:
    """`bound` is on profit less the penalty. A search has `converged` if it is proven, or within the gap."""

    shift: Ints
    bound: float = np.inf
    proven: bool = False
    converged: bool = False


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
    starts: Sequence[Ints],
    watch: Watch,
    gap: float | None,
    improved: Callable[[Ints, float], None] = lambda *_: None,
) -> Departures:
    """Searches from the best of some legal `starts` until time is up, or the result is proven within any `gap`."""
    settings, start = levels.settings, starts[0]

    def build() -> tuple[BlocktimeModel, Recourse, Point | None]:
        model = BlocktimeModel(levels.day, timing, levels.penalty, dict(settings.booking_limits))
        recourse = _Passengers(model, levels.day, start)
        return model, recourse, recourse.complete(model.vector(start))

    built = watch.run(build, grace=0)
    if built is None:
        return Departures(start)
    model, recourse, point = built
    if point is None:
        raise RuntimeError("The block-time model refuses a legal plan")
    search = Search(model.matrix, recourse, point, lambda best: improved(model.shift(best.x), best.objective))

    for other in starts[1:]:
        search.offer(model.vector(other))

    def bound(inner: Watch) -> None:
        outcome = solve_relaxation(model.matrix, inner)
        if outcome.proven and outcome.x is not None:
            search.offer(model.vector(fitted_in(timing, model.shift(outcome.x), start)), bound=outcome.bound)

    def within_gap() -> bool:
        return bool(gap and search.bound - search.best.objective <= gap * abs(search.best.objective))

    def close_enough() -> bool:
        return model.matrix.integer.sum() > PROVABLE and within_gap()

    kinds = neighborhoods(levels.day, lambda x: levels.plan(timing.added, model.shift(x)), partial(_free, model))
    search.run(kinds, watch, settings.seed, [bound] if gap is not None and watch.threads > 1 else [], close_enough)
    return Departures(model.shift(search.best.x), search.bound, search.proven, search.proven or within_gap())


def _free(model: BlocktimeModel, rng: Random, point: Point, legs: Flags) -> Flags:
    timing, columns, free = model.timing, model.matrix.columns, np.zeros(len(point.x), dtype=bool)
    free[columns["late"]] = free[columns["early"]] = legs
    free[columns["passed"]] = legs[timing.steps.movement % len(legs)]
    free[columns["sold"]] = legs[model.connections[:, 0]] | legs[model.connections[:, 1]]
    on_sale = timing.sellable(model.shift(point.x))
    free[columns["carried"]] = promising_trips(
        model.matrix, timing.trips, rng, point, legs, np.zeros_like(legs), on_sale
    )
    return free
