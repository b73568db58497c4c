"""Flight copies: every shift and type that each leg is allowed."""

from dataclasses import dataclass

import numpy as np

from ..case.arrays import Flags, Ints
from ..network.day import Day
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


def flight_copies(day: Day, rules: Rules) -> Copies:
    shifts = np.array(sorted({0, *rules.shifts, *(shift for shift, _ in rules.pinned.values())}))
    times = allowed_shifts(day, shifts) & np.isin(shifts, (0, *rules.shifts))
    types = allowed_types(day, rules)
    for leg, (shift, aircraft_type) in rules.pinned.items():
        times[leg], types[leg] = shifts == shift, np.arange(len(day.types)) == aircraft_type
    legs, positions, kinds = np.nonzero(times[:, :, None] & types[:, None, :])
    return Copies(legs, shifts[positions], kinds, shifts, times)
