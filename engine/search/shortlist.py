"""With few legs allowed to move, the LP says which deserve to. Steps among those can span most of the day."""

from functools import partial

import numpy as np

from ..case.arrays import Flags, Ints
from ..models.profit import ProfitModel
from ..solve.highs import estimate_relaxation
from ..solve.neighborhood import Neighborhood
from ..solve.recourse import Point
from ..solve.search import SMALL, Search
from ..solve.watch import Watch
from .bounds import ROUND_OVERRUN, seconds_to_relax
from .closeness import Random
from .neighborhoods import Neighborhoods, Types
from .open_columns import promising_trips

FEW_MOVES = 0.25
"""A limit on re-timed legs counts as tight up to this share of the legs."""
SHARE_OF_EXACT, SHARE_OF_RUN = 0.1, 0.5
"""The rough LP gets this share of the time of an exact one, if that is within this share of the time left."""
USED = 0.002
"""The LP's columns above this value are on the shortlist."""
LISTED_TYPES_ONLY = 0.8
"""The share of a step's legs that keep to listed types. The others may take any, to close a swap."""
TIMES_SIZE, SWAP_SIZE, SWAP_SHARE = 800, 400, 2
UNLISTED_PER_LEG = 2
"""How many unused itineraries come along with each leg, beside the listed ones."""
LONGER_STEPS_AFTER = 4
"""Seconds. Small steps run dry early when each new move must displace another, so they start to grow sooner."""


def needs_shortlist(model: ProfitModel, watch: Watch) -> bool:
    limit = model.rules.max_retimed
    tight = limit is not None and 0 < limit <= FEW_MOVES * model.day.size
    affordable = watch.threads > 1 and _seconds(model) < SHARE_OF_RUN * watch.left
    return tight and affordable and int(model.matrix.integer.sum()) > SMALL


def add_shortlisted_steps(model: ProfitModel, search: Search, watch: Watch) -> None:
    search.longer_steps_after = LONGER_STEPS_AFTER
    rough = watch.within(_seconds(model))
    outcome = rough.run(partial(estimate_relaxation, model.matrix, rough), grace=ROUND_OVERRUN)
    if outcome and outcome.x is not None:
        search.add(Shortlisted(model, outcome.x > USED).all())


def _seconds(model: ProfitModel) -> float:
    return SHARE_OF_EXACT * seconds_to_relax(model.matrix)


class Shortlisted(Neighborhoods):
    """Each leg may keep its copy, go back to its published time, or take a time or type that is `listed`."""

    def __init__(self, model: ProfitModel, listed: Flags) -> None:
        super().__init__(model, self._passengers)
        self._trips = model.trips
        self._listed_copies, self._listed_trips = (listed[model.matrix.columns[name]] for name in ("fly", "carried"))

    def all(self) -> list[Neighborhood]:
        swaps = [
            Neighborhood(partial(self._swap, family, count, 1), SWAP_SIZE, SWAP_SHARE * share)
            for family, share in self._families().items()
            for count in sorted({min(count, len(family)) for count in (2, 4)})
        ]
        return [Neighborhood(self._bank, TIMES_SIZE), *swaps] if self._movable.any() else swaps

    def _on_offer(self, rng: Random, chosen: Ints, types: Types) -> tuple[Flags, Flags]:
        copies, listed = self._model.copies, self._listed_copies.copy()
        listed[chosen] = True
        any_type = rng.random(self._day.size) > LISTED_TYPES_ONLY
        return (
            _shared_with_listed(copies.leg, copies.shift, listed) | (copies.shift == 0),
            _shared_with_listed(copies.leg, copies.aircraft_type, listed) | any_type[copies.leg],
        )

    def _passengers(self, rng: Random, point: Point, retimed: Flags, refleeted: Flags) -> Ints:
        matrix, trips = self._model.matrix, self._trips
        usable = trips.connect(self._day, self._model.plan(point.x))
        picked = promising_trips(matrix, trips, rng, point, retimed, refleeted, usable, UNLISTED_PER_LEG)
        picked |= self._listed_trips & (trips.over_legs((retimed | refleeted).astype(float)) > 0)
        return matrix.columns["carried"][picked]


def _shared_with_listed(leg: Ints, value: Ints, listed: Flags) -> Flags:
    """The copies that have the same leg and value as a listed one."""
    pair = value.astype(np.int64) * (leg.max() + 1) + leg
    return np.isin(pair, pair[listed])
