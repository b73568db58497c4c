"""When a leg may fly: the allowed shifts, locks, its own limits and the airports' hours."""

from collections.abc import Iterator
from functools import lru_cache

import numpy as np

from ..case.arrays import Flags, Ints
from ..network.day import Day
from ..network.legs import NO_LIMIT
from ..network.plan import Plan
from .book import Rules
from .fault import Fault, own_faults
from .types import longest_block

SHIFTS, HOURS = "Shifts and locks", "Airport hours"


@lru_cache(maxsize=4)
def time_locked(day: Day) -> Flags:
    return day.case.schedule["locked"].is_in(["time", "both"]).fill_null(False).to_numpy()


@lru_cache(maxsize=4)
def own_window(day: Day, excused: Plan | None) -> tuple[Ints, Ints]:
    """Each leg's earliest and latest departure. Its own limits count from the original, however many runs follow."""
    schedule, original = day.case.schedule, day.original.departure
    earliest = original + schedule["earliest_shift"].fill_null(-NO_LIMIT).to_numpy()
    latest = original + schedule["latest_shift"].fill_null(NO_LIMIT).to_numpy()
    if excused is None:
        return earliest, latest
    return np.minimum(earliest, excused.departure), np.maximum(latest, excused.departure)


def allowed_shifts(day: Day, shifts: Ints, block: Ints | None = None) -> Flags:
    """Leg by shift: whether locks, the leg's own limits, airport hours and range allow it, with this block time."""
    published = day.published
    block = published.block if block is None else block
    departure = published.departure[:, None] + shifts
    earliest, latest = own_window(day, published)
    allowed = (departure >= earliest[:, None]) & (departure <= latest[:, None])
    allowed &= ~time_locked(day)[:, None] | ((shifts == 0) & (block == published.block)[:, None])
    allowed &= (block <= longest_block(day))[:, None]
    ends = (
        (day.origin, published.departure, departure),
        (day.destination, published.arrival, departure + block[:, None]),
    )
    for airport, before, time in ends:
        allowed &= day.curfew_minutes(airport[:, None], time) <= day.curfew_minutes(airport, before)[:, None]
    return allowed


def check_shifts(day: Day, rules: Rules, plan: Plan, excused: Plan | None) -> Iterator[Fault]:
    shift, new_block = day.shift(plan), plan.block != day.published.block
    pinned = np.isin(np.arange(day.size), list(rules.pinned))
    earliest, latest = own_window(day, excused)
    tests = {
        "is not at an allowed shift": ~np.isin(shift, (0, *rules.shifts)) & ~pinned,
        "has its time locked": ((shift != 0) | new_block) & time_locked(day),
        "moves earlier than its own limit": plan.departure < earliest,
        "moves later than its own limit": plan.departure > latest,
        "has another block time": new_block & (not rules.new_block_times),
    }
    for text, wrong in tests.items():
        yield from own_faults(day, SHIFTS, wrong, text)
    for leg, held in rules.pinned.items():
        if (shift[leg], plan.aircraft_type[leg]) != held:
            yield Fault(SHIFTS, f"{day.name(leg)} is not where it was locked.", (leg,), leg)
    if rules.max_retimed is not None and (retimed := np.count_nonzero(shift)) > rules.max_retimed:
        yield Fault(SHIFTS, f"{retimed} legs are re-timed; the limit is {rules.max_retimed}.")


def check_hours(day: Day, rules: Rules, plan: Plan, excused: Plan | None) -> Iterator[Fault]:
    for verb, airport, end in (("leaves", day.origin, "departure"), ("lands", day.destination, "arrival")):
        allowed = day.curfew_minutes(airport, getattr(excused, end)) if excused else 0
        outside = day.curfew_minutes(airport, getattr(plan, end)) > allowed
        yield from own_faults(day, HOURS, outside, f"{verb} outside the airport's hours")
