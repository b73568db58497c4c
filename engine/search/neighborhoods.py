"""Which legs to free together: the neighborhoods of the schedule models."""

from collections.abc import Callable, Iterable
from functools import partial
from itertools import combinations

import numpy as np

from ..case.arrays import Flags, Ints
from ..models.schedule import ScheduleModel
from ..solve.neighborhood import Neighborhood
from ..solve.recourse import Point
from .closeness import Random, aircraft_near, aircraft_of, legs_in_the_way, legs_near, some_turns

OpenColumns = Callable[[Random, Point, Flags, Flags], Ints]
Types = tuple[int, ...]
TIMES_SIZE, PAIR_SIZE, RING_SIZE, WIDE_RING_SIZE, MOST_TYPES_ONLY = 200, 240, 130, 320, 330
"""The legs that each kind starts with: as many as take a few tenths of a second."""
MAIN_PAIRS = 12
"""A fleet of many types has dozens of pairs. Only so many, those with most legs, are tried before the rings."""
SOME_TIMES = 0.3
"""A wide ring frees the times of this share of its legs: most swaps need only one or two to move."""
SPARE_MOVES = 40
"""At the limit on re-timed legs, so many others that have moved may go back."""
FURTHEST_ONLY = 0.8
"""The share of swaps in which legs may take only their furthest shifts."""


class Neighborhoods:
    """`open_columns(rng, point, retimed, refleeted)` says which other columns go with the freed legs."""

    def __init__(self, model: ScheduleModel, open_columns: OpenColumns) -> None:
        self._model, self._day, self._open_columns = model, model.day, open_columns
        times = model.copies.allowed.sum(axis=1)
        self._movable, self._swappable = times > 1, np.bincount(model.copies.leg) > times
        self._flown = np.bincount(model.day.published.aircraft_type[self._swappable], minlength=len(model.day.types))

    def all(self) -> list[Neighborhood]:
        """In the order in which to try them first."""
        families = self._families()
        types_only = [
            Neighborhood(partial(self._swap, family, count, 0), min(100 * count, MOST_TYPES_ONLY), share)
            for family, share in families.items()
            for count in sorted({min(count, len(family)) for count in (3, 4, 6)})
        ]
        if not self._movable.any():
            return [*types_only, *self._pairs(families)]
        times = [Neighborhood(self._rotation_times, TIMES_SIZE), Neighborhood(self._bank, TIMES_SIZE)]
        rings = [ring for family, share in families.items() for ring in self._rings(family, share)]
        pairs = self._pairs(families)
        return [*types_only, *times, *pairs[:MAIN_PAIRS], *rings, *pairs[MAIN_PAIRS:]]

    def _pairs(self, families: Iterable[Types]) -> list[Neighborhood]:
        """Two types alone are close to a network flow, so each pair can take hundreds of legs at a time."""
        pairs = [pair for family in families for pair in combinations(family, 2)]
        pairs.sort(key=lambda pair: -self._flown[pair[0]] * self._flown[pair[1]])
        return [Neighborhood(partial(self._swap, pair, 2, 1), PAIR_SIZE, min(1, 2 / len(pairs))) for pair in pairs]

    def _rings(self, family: Types, share: float) -> list[Neighborhood]:
        """Once no pair can trade, aircraft still can in rings of three or more types."""
        counts = sorted({min(count, len(family)) for count in (3, 5)})
        return [
            *(Neighborhood(partial(self._swap, family, count, 1), RING_SIZE, share) for count in counts),
            Neighborhood(partial(self._swap, family, 4, SOME_TIMES), WIDE_RING_SIZE, share),
            Neighborhood(partial(self._swap_with_room, family), TIMES_SIZE, max(share, 0.5)),
        ]

    def _families(self) -> dict[Types, float]:
        """The types that can swap with each other, and their legs against the largest family's."""
        names, flown = np.array(self._day.family), self._flown
        families = {tuple(np.flatnonzero((names == name) & (flown > 0)).tolist()) for name in self._day.family}
        legs = {family: int(flown[list(family)].sum()) for family in sorted(families) if len(family) > 1}
        return {family: legs[family] / max(legs.values()) for family in sorted(legs, key=lambda f: -legs[f])}

    def _bank(self, rng: Random, point: Point, size: int) -> Flags:
        near = legs_near(self._day, rng, self._model.plan(point.x), self._movable)
        return self._columns(rng, point, np.isin(np.arange(self._day.size), near[:size]))

    def _rotation_times(self, rng: Random, point: Point, size: int) -> Flags:
        day, plan = self._day, self._model.plan(point.x)
        aircraft = aircraft_of(some_turns(day, rng, plan))
        return self._columns(rng, point, aircraft_near(day, rng, plan, self._movable, size, aircraft))

    def _swap(self, family: Types, count: int, retimed: float, rng: Random, point: Point, size: int) -> Flags:
        """The types of some aircraft, and the times of the share `retimed` of their legs."""
        types, legs, _ = self._some_aircraft(family, count, rng, point, size)
        return self._columns(rng, point, legs & (rng.random(len(legs)) < retimed), legs, types)

    def _swap_with_room(self, family: Types, rng: Random, point: Point, size: int) -> Flags:
        """A swap may need a shift that turns and booked connections pass on to legs of any other family."""
        types, legs, before = self._some_aircraft(family, 3, rng, point, size // 4)
        plan, protected = self._model.plan(point.x), self._model.rules.connections
        pushed = legs_in_the_way(self._day, rng, plan, legs, size, before, protected)
        return self._columns(rng, point, pushed, legs, types)

    def _some_aircraft(
        self, family: Types, count: int, rng: Random, point: Point, size: int
    ) -> tuple[Types, Flags, Ints]:
        """Up to `count` of the family's types, about `size` legs of theirs, and the turns that join all legs."""
        day, plan, weight = self._day, self._model.plan(point.x), np.sqrt(self._flown[list(family)])
        types = tuple(rng.choice(family, min(count, len(family)), replace=False, p=weight / weight.sum()))
        legs, before = np.isin(plan.aircraft_type, types), some_turns(day, rng, plan)
        if legs.any():
            legs = aircraft_near(day, rng, plan, legs, size, aircraft_of(before))
        return types, legs, before

    def _on_offer(self, rng: Random, chosen: Ints, types: Types) -> tuple[Flags, Flags]:
        """The copies whose time a freed leg may take in this step, and those whose type it may take."""
        copies = self._model.copies
        every = np.ones(len(copies.leg), dtype=bool)
        if types and rng.random() < FURTHEST_ONLY:
            # A swap needs room, which the furthest shifts give; leaving the others out halves the model.
            ends = (copies.shift == copies.earliest[copies.leg]) | (copies.shift == copies.latest[copies.leg])
            return ends | (copies.shift == 0), every
        return every, every

    def _columns(
        self, rng: Random, point: Point, retimed: Flags, refleeted: Flags | None = None, types: Types = ()
    ) -> Flags:
        model, copies, columns = self._model, self._model.copies, self._model.matrix.columns
        current = model.chosen(point.x)
        moved = copies.shift[current] != 0
        if retimed.any() and model.rules.max_retimed is not None and moved.sum() >= model.rules.max_retimed:
            # At the limit, a leg can move only if another goes back, and the cheapest may be anywhere.
            retimed = retimed | (moved & (rng.random(len(moved)) < SPARE_MOVES / max(moved.sum(), 1)))
        times, offered_types = self._on_offer(rng, current, types)
        has_other_time = np.bincount(copies.leg, times & (copies.shift != 0)) > 0
        retimed = retimed & self._movable & (moved | has_other_time)
        refleeted = self._swappable & (False if refleeted is None else refleeted)
        chosen = current[copies.leg]
        own_time, own_type = copies.shift == copies.shift[chosen], copies.aircraft_type == copies.aircraft_type[chosen]
        fly = (retimed | refleeted)[copies.leg] & (own_time | (retimed[copies.leg] & times))
        fly &= own_type | (refleeted[copies.leg] & offered_types & np.isin(copies.aircraft_type, types))
        free = np.zeros(len(point.x), dtype=bool)
        free[columns["fly"]] = fly
        free[columns["later"]] = retimed[model.later_leg]
        free[columns["waiting"]] = model.waiting_touched(fly)
        free[columns["idle"]] = True
        free[self._open_columns(rng, point, retimed, refleeted)] = True
        return free
