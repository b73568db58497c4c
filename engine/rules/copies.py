"""Flight copies: every shift and type that each leg is allowed."""

from dataclasses import dataclass

import numpy as np

from ..case.arrays import Flags, Ints
from ..network.day import Day
from .book import Rules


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
    types = _allowed_types(day, rules)
    for leg, (shift, aircraft_type) in rules.pinned.items():
        times[leg], types[leg] = shifts == shift, np.arange(len(day.types)) == aircraft_type
    legs, positions, kinds = np.nonzero(times[:, :, None] & types[:, None, :])
    return Copies(legs, shifts[positions], kinds, shifts, times)


def allowed_shifts(day: Day, shifts: Ints, block: Ints | None = None) -> Flags:
    """Leg by shift: whether locks, the leg's own window and airport hours allow it."""
    schedule, published = day.case.schedule, day.published
    locked = schedule["locked"].is_in(["time", "both"]).fill_null(False).to_numpy()
    allowed = ~locked[:, None] | (shifts == 0)
    allowed &= shifts >= schedule["earliest_shift"].fill_null(shifts[0]).to_numpy()[:, None]
    allowed &= shifts <= schedule["latest_shift"].fill_null(shifts[-1]).to_numpy()[:, None]
    arrival = published.arrival if block is None else published.departure + block
    ends = ((day.origin, published.departure, published.departure), (day.destination, published.arrival, arrival))
    for airport, before, time in ends:
        outside = day.curfew_minutes(airport[:, None], time[:, None] + shifts)
        allowed &= outside <= day.curfew_minutes(airport, before)[:, None]
    return allowed


def _allowed_types(day: Day, rules: Rules) -> Flags:
    published, family = day.published, np.array(day.family, dtype=object)
    own = published.aircraft_type[:, None] == np.arange(len(day.types))
    locked = day.case.schedule["locked"].is_in(["type", "both"]).fill_null(False).to_numpy()
    free = np.array([name in rules.families for name in day.family])[published.aircraft_type] & ~locked
    related = (family[:, None] == family)[published.aircraft_type]
    allowed = own | (free[:, None] & related & (published.block[:, None] <= day.max_block))
    return allowed if rules.seats_needed is None else allowed & (day.seats >= rules.seats_needed[:, None] - 1e-6)
