"""The table of checks: every rule, held against the airline's original schedule."""

from collections.abc import Callable, Iterable
from functools import partial

import numpy as np
import polars as pl

from ..network.day import Day
from ..network.plan import Plan
from ..rules.airports import LIMITS, all_windows
from ..rules.book import Rules
from ..rules.check import CHECKS
from ..rules.connections import BOOKED, CREW, Connection, no_worse_than, short_connections
from ..rules.fault import Fault
from ..rules.maintenance import MAINTENANCE, has_stations
from ..rules.stands import STANDS, stated_stands
from ..rules.times import HOURS, SHIFTS
from ..rules.types import SEATS, TYPES, lacking_seats

HOLDS, BROKEN, NOT_CHECKED = "holds", "broken", "not checked"
COLUMNS = {"rule": str, "status": str, "original": int, "plan": int, "note": str}
Finder = Callable[[Plan, Plan | None], Iterable[Fault]]


def check_tables(day: Day, rules: Rules, plan: Plan) -> dict[str, pl.DataFrame]:
    """`checks` counts each rule's faults, and `faults` lists those that the original does not excuse."""
    rows: list[tuple[str, str, int | None, int | None, str]] = []
    listed: list[tuple[str, str]] = []
    missing = _not_given(day, rules)
    for rule, find in _finders(day, rules).items():
        if rule in missing:
            rows.append((rule, NOT_CHECKED, None, None, missing[rule]))
            continue
        had, has = _original_faults(day, rule, find), len(list(find(plan, None)))
        new = list(find(plan, day.original)) if has else []
        rows.append((rule, BROKEN if new else HOLDS, had, has, _note(rules, rule, len(new), has)))
        listed += [(rule, fault.text) for fault in new]
    return {
        "checks": pl.DataFrame(rows, COLUMNS, orient="row"),
        "faults": pl.DataFrame(listed, {"rule": str, "fault": str}, orient="row"),
    }


def _finders(day: Day, rules: Rules) -> dict[str, Finder]:
    promises = rules.promises

    def seats(plan: Plan, excused: Plan | None) -> Iterable[Fault]:
        booked = np.zeros(day.size) if promises.booked is None else promises.booked
        return lacking_seats(day, np.minimum(booked, day.seats[excused.aircraft_type]) if excused else booked, plan)

    def gaps(connections: tuple[Connection, ...], plan: Plan, excused: Plan | None) -> Iterable[Fault]:
        return short_connections(day, no_worse_than(excused, connections) if excused else connections, plan)

    finders: dict[str, Finder] = {rule: partial(check, day, rules) for rule, check in CHECKS.items()}
    return finders | {SEATS: seats, BOOKED: partial(gaps, promises.passengers), CREW: partial(gaps, promises.crews)}


def _original_faults(day: Day, rule: str, find: Finder) -> int:
    """Shifts, locks and families measure a change from the published day, which the original cannot be guilty of."""
    if rule == SHIFTS:
        return 0
    if rule == TYPES:
        return int((day.original.block > day.max_block[day.original.aircraft_type]).sum())
    return len(list(find(day.original, None)))


def _not_given(day: Day, rules: Rules) -> dict[str, str]:
    """The rules that the case gives nothing to check against, and what it lacks."""
    airports = day.case.airports
    has_hours = airports["opens"].is_not_null().any() or airports["closes"].is_not_null().any()
    given = {
        HOURS: (has_hours, "airport hours"),
        LIMITS: (bool(all_windows(day, rules)), "limits"),
        STANDS: (bool(stated_stands(day)), "stands"),
        MAINTENANCE: (has_stations(day), "maintenance stations"),
        SEATS: (rules.promises.booked is not None, "bookings"),
        BOOKED: (rules.promises.booked is not None, "bookings"),
        CREW: (day.case.crew.height > 0, "crews"),
    }
    return {rule: f"The case gives no {what}." for rule, (has, what) in given.items() if not has}


def _note(rules: Rules, rule: str, new: int, faults: int) -> str:
    promises = rules.promises
    protected = {CREW: promises.protect_crew, BOOKED: promises.protect_bookings, SEATS: promises.protect_bookings}
    if not new:
        return "None is worse than in the original." if faults else ""
    if not protected.get(rule, True):
        return "This run did not protect them."
    return "The case already had these, and this run could not mend them."
