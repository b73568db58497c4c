"""The rule book: what a plan may change and what it must keep. Every question gets its rules here."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace

import numpy as np

from ..case.arrays import Floats
from ..network.day import Day
from ..network.plan import Plan
from .connections import Connection, booked_connections, crew_needs, no_worse_than


@dataclass(frozen=True, eq=False)
class Promises:
    """What passengers and crews need in full, and which of it the run protects. What it does not is still checked."""

    booked: Floats | None
    """Passengers on each leg; None where no bookings are known."""
    passengers: tuple[Connection, ...]
    crews: tuple[Connection, ...]
    protect_bookings: bool
    protect_crew: bool

    @property
    def protected(self) -> tuple[Connection, ...]:
        return (*(self.passengers if self.protect_bookings else ()), *(self.crews if self.protect_crew else ()))


@dataclass(frozen=True, eq=False)
class Rules:
    """What the run adds to the case's own rules: its locks, hours, types, limits and stands always hold."""

    shifts: tuple[int, ...]
    families: frozenset[str]
    """The families whose types may swap."""
    promises: Promises
    max_retimed: int | None
    hub_limits: Mapping[int, int]
    """Limits per interval that hold even where the published day exceeds them."""
    hub_interval: int | None
    """The minutes in which `hub_limits` count, if not the airport's own interval."""
    pinned: Mapping[int, tuple[int, int]]
    """Legs that the planner holds at a shift and a type."""
    new_block_times: bool
    maintenance_days: int
    seats_needed: Floats | None = None
    connections: tuple[Connection, ...] = ()
    """The seats and the gaps that no plan may go below."""

    @property
    def keeps_maintenance(self) -> bool:
        """A limit at a hub comes first: a de-peaking that cannot keep maintenance too names the routes."""
        return not self.hub_limits


def rule_book(
    day: Day,
    *,
    shifts: Iterable[int] = (0,),
    families: Iterable[str] = (),
    trips: Mapping[tuple[int, ...], float] | None = None,
    protect_bookings: bool = True,
    protect_crew: bool = True,
    max_retimed: int | None = None,
    hub_limits: Mapping[int, int] | None = None,
    hub_interval: int | None = None,
    pinned: Mapping[int, tuple[int, int]] | None = None,
    new_block_times: bool = False,
    maintenance_days: int | None = None,
    sold_on: Plan | None = None,
) -> Rules:
    """`trips` gives the booked passengers by the legs that they take, as sold on the published day or on `sold_on`.

    What that day already breaks may stay and may not get worse, so it is always a legal start, apart from
    `hub_limits` and `pinned`. A result's checks then say whether the original broke it too.
    """
    promises = Promises(
        None if trips is None else _passengers_on_legs(day, trips),
        booked_connections(day, trips or ()),
        crew_needs(day),
        protect_bookings,
        protect_crew,
    )
    rules = Rules(
        tuple(shifts),
        frozenset(families),
        promises,
        max_retimed,
        hub_limits or {},
        hub_interval,
        pinned or {},
        new_block_times,
        maintenance_days or day.case.maintenance_days,
    )
    return held_to(day, rules, sold_on or day.published)


def held_to(day: Day, rules: Rules, plan: Plan) -> Rules:
    """The rules under which no protected seat or connection gets worse than it is on this plan."""
    promises, seats = rules.promises, None
    if promises.protect_bookings and promises.booked is not None:
        seats = np.minimum(promises.booked, day.seats[plan.aircraft_type])
    return replace(rules, seats_needed=seats, connections=no_worse_than(plan, promises.protected))


def _passengers_on_legs(day: Day, trips: Mapping[tuple[int, ...], float]) -> Floats:
    legs = np.array([leg for trip in trips for leg in trip], dtype=int)
    return np.bincount(legs, [passengers for trip, passengers in trips.items() for _ in trip], day.size).astype(float)
