"""Where one leg can legally go while all others stay.

Running the whole rule check on every time and aircraft would take seconds, so this asks each rule only about what
the change touches. A test holds it to the rule check's answers. A rule broken elsewhere on the plan is no obstacle.
"""

from itertools import pairwise

import numpy as np

from ...case.arrays import Flags, Ints
from ...network.day import Day
from ...network.plan import Plan
from ...network.stations import Event, Station, Stock, aircraft_needed, plan_events, station_events
from ...rules.book import Rules
from ...rules.capacity import Capacity
from ...rules.connections import Connection
from ...rules.maintenance import check_maintenance
from ...rules.times import allowed_shifts
from ...rules.types import allowed_types
from .edits import Swap, Swaps, moved

STEP, REACH = 5, 240
"""A leg is moved by multiples of STEP minutes, up to REACH at a time."""
MOVES = np.arange(-REACH, REACH + 1, STEP)


def turn_times(day: Day, plan: Plan) -> list[Connection]:
    """Each turn of the plan, with the minutes that it needs."""
    needed = (day.ready(plan) - plan.arrival).tolist()
    return [Connection(first, second, needed[first]) for first, second in plan.turns()]


class Leeway:
    def __init__(self, day: Day, rules: Rules, plan: Plan) -> None:
        self._day, self._rules, self._plan = day, rules, plan
        self._swaps, self._events = Swaps(day, plan), plan_events(day, plan)
        self._types = allowed_types(day, rules)
        for leg, (_, aircraft_type) in rules.pinned.items():
            self._types[leg] &= np.arange(len(day.types)) == aircraft_type

    def moves(self, leg: int) -> list[int]:
        """The minutes by which the leg can move from where it is."""
        shifts = self._day.shift(self._plan)[leg] + MOVES
        allowed = allowed_shifts(self._day, shifts)[leg] & self._keeps_gaps(leg) & self._fits_airports(leg)
        if leg in self._rules.pinned:
            allowed &= shifts == self._rules.pinned[leg][0]
        return [minutes for minutes in MOVES[allowed].tolist() if self._keeps_nights(leg, minutes)]

    def swaps(self, leg: int) -> list[str]:
        """The aircraft that can take the leg."""
        offered = (self._swaps.onto(leg, tail) for tail in self._swaps.routes)
        return [swap.tail for swap in offered if swap and self._is_legal(swap)]

    def _keeps_gaps(self, leg: int) -> Flags:
        plan, kept = self._plan, np.ones(len(MOVES), dtype=bool)
        for first, second, minutes, _ in (*turn_times(self._day, plan), *self._rules.connections):
            if leg in (first, second):
                slack = plan.departure[second] - plan.arrival[first] - minutes
                kept &= slack + (MOVES if leg == second else -MOVES) >= 0
        return kept

    def _fits_airports(self, leg: int) -> Flags:
        capacity, plan = Capacity(self._day, self._rules), self._plan
        others = np.flatnonzero(self._day.changed(plan) & (np.arange(self._day.size) != leg))
        room = capacity.room - capacity.change(others, plan.departure[others], plan.arrival[others]).sum(axis=1)
        own = capacity.change(np.full(len(MOVES), leg), plan.departure[leg] + MOVES, plan.arrival[leg] + MOVES)
        # Only the rows that the leg can enter or leave, and of those only the times at which it is in them.
        rows = np.unique(own.nonzero()[0])
        added = own[rows].toarray()
        return (added <= np.maximum(room[rows], added.min(axis=1))[:, None]).all(axis=0)

    def _keeps_nights(self, leg: int, minutes: int) -> bool:
        stations = self._stations_after(moved(self._plan, leg, minutes), np.array([leg]))
        # No new time puts right a station that ends the day with the wrong aircraft.
        return all(_lasts_the_night(stock, events) for stock, events in stations if _balances(stock, events))

    def _is_legal(self, swap: Swap) -> bool:
        own_type = self._plan.aircraft_type[swap.given[0]]
        if not (self._types[swap.given, swap.aircraft_type].all() and self._types[swap.taken, own_type].all()):
            return False
        plan, legs = swap.made(self._plan), np.array(swap.given + swap.taken)
        both = self._swaps.routes[swap.tail] + self._swaps.routes[self._plan.tail[swap.given[0]]]
        if not self._can_be_flown(plan, both):
            return False
        stations = self._stations_after(plan, legs) if own_type != swap.aircraft_type else []
        if not all(_balances(stock, events) and _lasts_the_night(stock, events) for stock, events in stations):
            return False
        return swap.meets or not any(check_maintenance(self._day, self._rules, plan, self._day.published))

    def _can_be_flown(self, plan: Plan, legs: list[int]) -> bool:
        """Whether the aircraft that fly these legs make every turn, and keep every through flight."""
        day, ready = self._day, self._day.ready(plan)
        in_order = sorted(legs, key=lambda leg: (plan.tail[leg], plan.departure[leg], leg))
        turns = {(first, second) for first, second in pairwise(in_order) if plan.tail[first] == plan.tail[second]}
        return all((leg, day.through[leg]) in turns for leg in legs if leg in day.through) and all(
            day.destination[first] == day.origin[second] and ready[first] <= plan.departure[second]
            for first, second in turns
        )

    def _stations_after(self, plan: Plan, legs: Ints) -> list[tuple[Stock, list[Event]]]:
        """The published stock and the new events of each station that these changed legs use, or used."""
        day, changed = self._day, set(legs.tolist())

        def events_on(flown: Plan) -> dict[Station, list[Event]]:
            return station_events(day, legs, flown.departure[legs], day.ready(flown)[legs], flown.aircraft_type[legs])

        new = events_on(plan)
        return [
            (
                day.stock.get(station, Stock()),
                [event for event in self._events.get(station, []) if event.item not in changed] + new.get(station, []),
            )
            for station in events_on(self._plan).keys() | new.keys()
            if station.through < 0
        ]


def _balances(stock: Stock, events: list[Event]) -> bool:
    return aircraft_needed(events)[1] == stock.change


def _lasts_the_night(stock: Stock, events: list[Event]) -> bool:
    return aircraft_needed([*events, *stock.neighbors])[0] <= stock.over_three_days
