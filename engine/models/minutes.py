"""Times chosen to the minute, and the airport limits and stands that they must fit."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np
from scipy import sparse

from ..case.arrays import Flags, Ints, spans
from ..network.day import Day
from ..rules.capacity import Capacity
from ..solve.matrix import Term, constraints, total, variables


class Shifts:
    """Each leg's shift, as `late` minus `early`, so that their sum is the minutes moved."""

    def __init__(self, model: Any, earliest: Ints, latest: Ints) -> None:
        size = len(earliest)
        self.late = variables(model, "late", size, np.maximum(earliest, 0), np.maximum(latest, 0), integer=True)
        self.early = variables(model, "early", size, np.maximum(-latest, 0), np.maximum(-earliest, 0), integer=True)

    def of(self, leg: int) -> list[Term]:
        return [(1, self.late[leg]), (-1, self.early[leg])]

    def apart(self, first: int, second: int) -> list[Term]:
        """How much further `second` moves than `first`."""
        return [*self.of(second), *negated(self.of(first))]

    def moved(self, per_minute: Any) -> list[Term]:
        rates = np.broadcast_to(per_minute, len(self.late)).tolist()
        return [*zip(rates, self.late, strict=True), *zip(rates, self.early, strict=True)]


def negated(terms: list[Term]) -> list[Term]:
    return [(-factor, variable) for factor, variable in terms]


@dataclass(frozen=True, eq=False)
class Steps:
    """The minutes at which a movement enters or leaves a window, or a minute on a stand, that could overflow.

    Movements are all departures, then all arrivals. Each moves from `low` to `high` minutes against its published
    time. Once `movement[n]` has moved by `at[n]` or more, it adds column n of `adds`, and the sum must fit the `room`.
    """

    low: Ints
    high: Ints
    movement: Ints
    at: Ints
    adds: sparse.csr_array
    room: Ints

    def passed(self, moved: Ints) -> Flags:
        return moved[self.movement] >= self.at

    def fit(self, moved: Ints) -> bool:
        return bool((self.adds @ self.passed(moved).astype(int) <= self.room).all())


def steps_within(day: Day, capacity: Capacity, low: Ints, high: Ints) -> Steps:
    if not len(capacity.room):
        nothing = np.zeros(0, dtype=int)
        return Steps(low, high, nothing, nothing, sparse.csr_array((0, 0), dtype=int), nothing)
    movement, moved = spans(low, high + 1)
    leg, lands, published = movement % day.size, movement >= day.size, day.published
    departure, arrival = published.departure[leg] + moved * ~lands, published.arrival[leg] + moved * lands
    change = capacity.change(leg, departure, arrival).tocsc()
    at_low, later = np.flatnonzero(moved == low[movement]), np.flatnonzero(moved > low[movement])
    room = capacity.room - change[:, at_low].sum(axis=1)
    adds = (change[:, later] - change[:, later - 1]).tocsr()
    at_risk = np.flatnonzero(adds.maximum(0).sum(axis=1) > room)
    matter = np.flatnonzero(abs(adds[at_risk]).sum(axis=0))
    return Steps(low, high, movement[later[matter]], moved[later[matter]], adds[at_risk][:, matter], room[at_risk])


def fit_airports(model: Any, steps: Steps, terms_of: Callable[[int], list[Term]], fixed: Ints) -> None:
    """A movement moves by its terms plus its `fixed` minutes. `passed` says which steps that takes it past."""
    passed = variables(model, "passed", len(steps.at), integer=True)

    def timing_rows() -> Iterator[Any]:
        for movement in np.unique(steps.movement).tolist():
            own = range(*np.searchsorted(steps.movement, [movement, movement + 1]))
            edges = np.r_[steps.low[movement], steps.at[own], steps.high[movement] + 1] - fixed[movement]
            widths, flags = np.diff(edges).tolist(), [passed[n] for n in own]
            # It lies from the last step that it has passed up to, not including, the next.
            from_last = negated(list(zip(widths[:-1], flags, strict=True)))
            up_to_next = negated(list(zip(widths[1:], flags, strict=True)))
            yield total([*terms_of(movement), *from_last]) >= int(edges[0])
            yield total([*terms_of(movement), *up_to_next]) <= int(edges[1]) - 1
            yield from (total([(1, sooner), (-1, later)]) >= 0 for sooner, later in pairwise(flags))

    def room_rows() -> Iterator[Any]:
        counts, columns = steps.adds.data.tolist(), steps.adds.indices.tolist()
        for (start, stop), room in zip(pairwise(steps.adds.indptr.tolist()), steps.room.tolist(), strict=True):
            yield total((counts[n], passed[columns[n]]) for n in range(start, stop)) <= room

    constraints(model, "step", timing_rows())
    constraints(model, "airport_room", room_rows())
