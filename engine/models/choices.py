"""Leg choices: one copy of each leg flies."""

from typing import Any

import numpy as np

from ..case.arrays import Floats, Ints
from ..rules.copies import Copies
from ..solve.columns import Columns
from ..solve.rows import Rows, Terms

NEVER, ALWAYS = -1, -2


class Choices:
    """`fly[c]` picks copy c. `later[n]` is 1 when `later_leg[n]` moves by `later_shift[n]` or more."""

    def __init__(self, model: Any, copies: Copies) -> None:
        self.copies = copies
        self.fly = model.fly = Columns(len(copies.leg), integer=True)
        legs, steps = copies.allowed.shape
        model.fly_once = Rows([self.flown(copies.leg)], np.ones(legs), exactly=True)

        counted = copies.allowed & (copies.shifts > copies.earliest[:, None])
        self.later_leg, step = np.nonzero(counted)
        self.later_shift = copies.shifts[step]
        self.later = model.later = Columns(len(step))
        # For each leg and step: the `later` that says "this step or more", or a constant.
        self._at_least = np.full((legs, steps + 1), NEVER)
        self._at_least[self.later_leg, step] = np.arange(len(step))
        for k in range(steps - 1, -1, -1):
            own = np.where(counted[:, k], self._at_least[:, k], self._at_least[:, k + 1])
            self._at_least[:, k] = np.where(copies.shifts[k] <= copies.earliest, ALWAYS, own)
        model.later_is = self._running_sums(step)

    def flown(self, row: Ints, factor: Floats | Ints | float = 1) -> Terms:
        """Each copy's `fly`, in the given row."""
        return Terms(row, factor, self.fly, np.arange(self.fly.size))

    def _running_sums(self, step: Ints) -> Rows:
        """Each `later` is the copies at its own shift, plus the next `later` of its leg."""
        copies, later = self.copies, self.later
        own, beyond = self.at_least(copies.leg, copies.shift), self._at_least[self.later_leg, step + 1]
        each, counted, followed = np.arange(len(step)), np.flatnonzero(own >= 0), np.flatnonzero(beyond >= 0)
        terms = [
            Terms(each, -1, later, each),
            Terms(own[counted], 1, self.fly, counted),
            Terms(followed, 1, later, beyond[followed]),
        ]
        return Rows(terms, np.zeros(len(step)), exactly=True)

    def at_least(self, leg: Ints, shift: Ints) -> Ints:
        return self._at_least[leg, np.searchsorted(self.copies.shifts, shift)]

    def only_with_gap(self, variable: Any, index: Ints, most: Floats, first: Ints, second: Ints, more: Ints) -> Rows:
        """`variable[index[n]]`, at most `most[n]`, is zero unless `second[n]` moves `more[n]` beyond `first[n]`."""
        pair, a, b = self.gap_breaks(first, second, more)
        row, size, later = np.arange(len(pair)), most[pair], self.later
        terms = [
            Terms(row, 1, variable, index[pair]),
            Terms(row[a >= 0], size[a >= 0], later, a[a >= 0]),
            Terms(row[b >= 0], -size[b >= 0], later, b[b >= 0]),
        ]
        return Rows(terms, size * (a != ALWAYS))

    def gap_breaks(self, first: Ints, second: Ints, more: Ints) -> tuple[Ints, Ints, Ints]:
        """Ways for `second` to move less than `more` minutes beyond `first`: pair, a and b.

        A pair's gap holds exactly when later[a] <= later[b] for each of its ways. a may be ALWAYS, and b NEVER.
        """
        shifts = self.copies.shifts
        left = self.at_least(first[:, None], shifts[None, :])
        right = self.at_least(second[:, None], shifts + more[:, None])
        needed = (left != NEVER) & (right != ALWAYS)
        # Of rows with the same right side, the first implies the others.
        needed[:, 1:] &= right[:, 1:] != right[:, :-1]
        needed &= shifts <= self.copies.latest[first][:, None]
        return np.nonzero(needed)[0], left[needed], right[needed]
