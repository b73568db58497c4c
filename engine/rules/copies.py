"""Flight copies: every shift and type that each leg is allowed."""

from dataclasses import dataclass

import numpy as np

from ..case.arrays import Flags, Ints
from ..network.day import Day
from ..network.plan import Plan
from .book import Rules
from .times import allowed_shifts
from .types import allowed_types


@dataclass(frozen=True, eq=False)
class Copies:
    """Sorted by leg, then shift. `allowed[leg, k]` says whether the leg has `shifts[k]`."""

    leg: Ints
    shift: Ints
    aircraft_type: Ints
    shifts: Ints
    allowed: Flags

    @property
    def earliest(self) -> Ints:
        return self.shifts[self.allowed.argmax(axis=1)]

    @property
    def latest(self) -> Ints:
        return self.shifts[::-1][self.allowed[:, ::-1].argmax(axis=1)]

    def where(self, keep: Flags) -> "Copies":
        allowed = np.zeros_like(self.allowed)
        allowed[self.leg[keep], np.searchsorted(self.shifts, self.shift[keep])] = True
        return Copies(self.leg[keep], self.shift[keep], self.aircraft_type[keep], self.shifts, allowed)


def copies_of(day: Day, plan: Plan) -> Copies:
    """Each leg as the plan has it, and no other way."""
    shifts = np.unique(shift := day.shift(plan))
    return Copies(np.arange(day.size), shift, plan.aircraft_type, shifts, shift[:, None] == shifts)


def flight_copies(day: Day, rules: Rules) -> Copies:
    shifts = np.array(sorted({0, *rules.shifts, *(shift for shift, _ in rules.pinned.values())}))
    times = allowed_shifts(day, shifts) & np.isin(shifts, (0, *rules.shifts))
    types = allowed_types(day, rules)
    for leg, (shift, aircraft_type) in rules.pinned.items():
        times[leg], types[leg] = shifts == shift, np.arange(len(day.types)) == aircraft_type
    legs, positions, kinds = np.nonzero(times[:, :, None] & types[:, None, :])
    return Copies(legs, shifts[positions], kinds, shifts, times)
