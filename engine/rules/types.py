"""Which types may fly a leg: its family, locks, range, the allowed types, and seats for those booked."""

from collections.abc import Iterator
from functools import lru_cache

import numpy as np
import polars as pl

from ..case.arrays import Flags, Floats, Ints
from ..case.links import type_names
from ..network.day import Day
from ..network.plan import Plan
from .book import Rules
from .fault import Fault

TYPES, SEATS = "Aircraft types", "Seats for booked passengers"
ROUNDING = 1e-6


@lru_cache(maxsize=4)
def type_locked(day: Day) -> Flags:
    return day.case.schedule["locked"].is_in(["type", "both"]).fill_null(False).to_numpy()


def longest_block(day: Day) -> Ints:
    """The longest block time that each leg may have on its published type."""
    return np.maximum(day.max_block[day.published.aircraft_type], day.published.block)


@lru_cache(maxsize=4)
def listed_types(day: Day) -> Flags:
    """Leg by type: whether the leg and both its airports allow it. The original type is always allowed."""

    def allowed_by(table: pl.DataFrame) -> Flags:
        allowed = np.ones((table.height, len(day.types)), dtype=bool)
        for row, text in enumerate(table["allowed_types"]):
            if text and (names := type_names(text, day.types)):
                allowed[row] = np.isin(day.types, names)
        return allowed

    at_airport = allowed_by(day.case.airports)
    allowed = allowed_by(day.case.schedule) & at_airport[day.origin] & at_airport[day.destination]
    allowed[np.arange(day.size), day.original.aircraft_type] = True
    return allowed


def allowed_types(day: Day, rules: Rules) -> Flags:
    """Leg by type: whether the leg may fly it."""
    published, family = day.published, np.array(day.family, dtype=object)
    own = published.aircraft_type[:, None] == np.arange(len(day.types))
    free = np.array([name in rules.families for name in day.family])[published.aircraft_type] & ~type_locked(day)
    related = (family[:, None] == family)[published.aircraft_type]
    in_range = published.block[:, None] <= day.max_block
    allowed = own | (free[:, None] & related & in_range & listed_types(day))
    return allowed if rules.seats_needed is None else allowed & (day.seats >= rules.seats_needed[:, None] - ROUNDING)


def check_types(day: Day, rules: Rules, plan: Plan, excused: Plan | None) -> Iterator[Fault]:
    def fault(leg: int, text: str) -> Fault:
        return Fault(TYPES, f"{day.name(leg)} flies a {day.types[plan.aircraft_type[leg]]}, {text}.", (leg,), leg)

    published, locked = day.published.aircraft_type, type_locked(day)
    for leg in np.flatnonzero(plan.aircraft_type != published).tolist():
        family = day.family[published[leg]]
        if day.family[plan.aircraft_type[leg]] != family:
            yield fault(leg, f"outside its family {family}")
        elif locked[leg] or (family not in rules.families and leg not in rules.pinned):
            yield fault(leg, "but its type may not change")

    too_far = plan.block > day.max_block[plan.aircraft_type]
    unlisted = ~listed_types(day)[np.arange(day.size), plan.aircraft_type]
    if excused:
        other_type = plan.aircraft_type != excused.aircraft_type
        too_far &= other_type | (plan.block > excused.block)
        unlisted &= other_type
    yield from (fault(leg, "which lacks the range") for leg in np.flatnonzero(too_far).tolist())
    yield from (fault(leg, "which is not allowed there") for leg in np.flatnonzero(unlisted).tolist())


def lacking_seats(day: Day, needed: Floats, plan: Plan) -> Iterator[Fault]:
    seats = day.seats[plan.aircraft_type]
    for leg in np.flatnonzero(seats < needed - ROUNDING).tolist():
        yield Fault(SEATS, f"{day.name(leg)} has {seats[leg]} seats for {needed[leg]:.0f} booked.", (leg,), leg)
