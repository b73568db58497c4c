"""Which legs a step of either block-time search frees."""

from collections.abc import Callable
from functools import partial

import numpy as np

from ...case.arrays import Flags, Floats
from ...network.day import Day
from ...network.plan import Plan
from ...search.closeness import Random, aircraft_near, legs_near
from ...solve.neighborhood import Neighborhood
from ...solve.recourse import Point

FIRST_LEGS = 40
"""The legs that a first step frees. The search then learns a better size."""


def neighborhoods(
    day: Day, plan_of: Callable[[Floats], Plan], columns_of: Callable[[Random, Point, Flags], Flags]
) -> list[Neighborhood]:
    """Legs near one moment at one airport, and the whole days of aircraft that meet. `columns_of` frees some legs."""
    every, aircraft = np.ones(day.size, dtype=bool), np.unique(day.published.tail, return_inverse=True)[1]

    def free(by_aircraft: bool, rng: Random, point: Point, size: int) -> Flags:
        plan = plan_of(point.x)
        if by_aircraft:
            return columns_of(rng, point, aircraft_near(day, rng, plan, every, size, aircraft))
        return columns_of(rng, point, np.isin(np.arange(day.size), legs_near(day, rng, plan, every)[:size]))

    return [Neighborhood(partial(free, by_aircraft), FIRST_LEGS) for by_aircraft in (False, True)]
