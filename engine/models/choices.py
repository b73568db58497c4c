"""Leg choices: one copy of each leg flies."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from ..case.arrays import Ints
from ..rules.copies import Copies
from ..solve.matrix import Term, constraints, total, variables

NEVER, ALWAYS = -1, -2


class Choices:
    """`fly[c]` picks copy c. `later[n]` is 1 when `later_leg[n]` moves by `later_shift[n]` or more."""

    def __init__(self, model: Any, copies: Copies) -> None:
        self.copies = copies
        self.fly = variables(model, "fly", len(copies.leg), integer=True)
        legs, steps = copies.allowed.shape
        self._starts = np.searchsorted(copies.leg, np.arange(legs + 1)).tolist()
        constraints(model, "fly_once", (total((1, v) for v in self.of_leg(leg)[1]) == 1 for leg in range(legs)))

        counted = copies.allowed & (copies.shifts > copies.earliest[:, None])
        self.later_leg, step = np.nonzero(counted)
        self.later_shift = copies.shifts[step]
        self.later = variables(model, "later", len(step))
        # For each leg and step: the `later` that says "this step or more", or a constant.
        self._at_least = np.full((legs, steps + 1), NEVER)
        self._at_least[self.later_leg, step] = np.arange(len(step))
        for k in range(steps - 1, -1, -1):
            own = np.where(counted[:, k], self._at_least[:, k], self._at_least[:, k + 1])
            self._at_least[:, k] = np.where(copies.shifts[k] <= copies.earliest, ALWAYS, own)
        constraints(model, "later_is", self._running_sums(step))

    def of_leg(self, leg: int) -> tuple[slice, list[Any]]:
        span = slice(self._starts[leg], self._starts[leg + 1])
        return span, self.fly[span]

    def _running_sums(self, step: Ints) -> Iterator[Any]:
        copies, steps = self.copies, len(self.copies.shifts)
        place = copies.leg * steps + np.searchsorted(copies.shifts, copies.shift)
        wanted = self.later_leg * steps + step
        starts, stops = np.searchsorted(place, wanted), np.searchsorted(place, wanted, side="right")
        beyond = self._at_least[self.later_leg, step + 1]
        for later, start, stop, more in zip(self.later, starts, stops, beyond, strict=True):
            terms: list[Term] = [(-1, later), *((1, v) for v in self.fly[start:stop])]
            yield total(terms if more == NEVER else [*terms, (1, self.later[more])]) == 0

    def at_least(self, leg: Ints, shift: Ints) -> Ints:
        return self._at_least[leg, np.searchsorted(self.copies.shifts, shift)]

    def difference(self, plus: int, minus: int, factor: float = 1) -> tuple[list[Term], float]:
        """factor * (later[plus] - later[minus]) as terms and a constant."""
        terms: list[Term] = [(factor, self.later[plus])] if plus >= 0 else []
        if minus >= 0:
            terms.append((-factor, self.later[minus]))
        return terms, factor * ((plus == ALWAYS) - (minus == ALWAYS))

    def shift_terms(self, leg: int, factor: float = 1) -> list[Term]:
        span, fly = self.of_leg(leg)
        return [(factor * shift, v) for shift, v in zip(self.copies.shift[span].tolist(), fly, strict=True) if shift]

    def gap_breaks(self, first: Ints, second: Ints, more: Ints) -> Iterator[tuple[int, int, int]]:
        """Ways for `second` to move less than `more` minutes beyond `first`: (pair, a, b).

        The gap holds exactly when later[a] <= later[b] for each of its entries.
        """
        shifts = self.copies.shifts
        left = self.at_least(first[:, None], shifts[None, :])
        right = self.at_least(second[:, None], shifts + more[:, None])
        needed = (left != NEVER) & (right != ALWAYS)
        # Of rows with the same right side, the first implies the others.
        needed[:, 1:] &= right[:, 1:] != right[:, :-1]
        needed &= shifts <= self.copies.latest[first][:, None]
        return zip(np.nonzero(needed)[0].tolist(), left[needed].tolist(), right[needed].tolist(), strict=True)
