"""The passenger delay calculator: who is disrupted, how they are rebooked, and how late everyone arrives."""

from collections import defaultdict
from collections.abc import Mapping
from functools import cached_property

import numpy as np

from ..case.arrays import Flags, Floats, Ints, sums
from ..case.clocks import DAY
from ..network.day import Day
from ..network.plan import Plan
from .replay import Replay

FIGURES = ("misconnected", "cancelled", "rebooked", "overnight", "passenger_delay")


class Travelers:
    """The passengers of one plan, by itinerary."""

    def __init__(self, day: Day, trips: Mapping[tuple[int, ...], float], sold_on: Plan) -> None:
        self.day, self.trips = day, list(trips)
        self.passengers = np.array(list(trips.values()), dtype=float)
        self.last = np.array([legs[-1] for legs in trips], dtype=int)
        steps = [(n, leg, legs[k - 1] if k else -1) for n, legs in enumerate(trips) for k, leg in enumerate(legs)]
        self.trip, self.leg, self.before = np.array(steps, dtype=int).reshape(-1, 3).T
        sold_gap = sold_on.departure[self.leg] - sold_on.arrival[self.before]
        self.needed = np.minimum(day.min_connect[day.origin[self.leg]], sold_gap)
        # Passengers who stay on board cannot miss their flight.
        aboard = np.array([day.through.get(before) == leg for _, leg, before in steps], dtype=bool)
        self.changes = (self.before >= 0) & ~aboard

    @cached_property
    def load(self) -> Floats:
        return sums(self.leg, self.passengers[self.trip], self.day.size)

    @cached_property
    def connections(self) -> tuple[Ints, Ints, Ints, Floats]:
        """Inbound, outbound, minutes needed and passengers of each change of aircraft."""
        at = self.changes
        return self.before[at], self.leg[at], self.needed[at], self.passengers[self.trip[at]]

    def missed(self, flown: Replay) -> Flags:
        """Connection by day."""
        inbound, outbound, needed, _ = self.connections
        return flown.departure[outbound] - flown.arrival[inbound] < needed[:, None]

    def misconnected(self, flown: Replay) -> float:
        """Passengers a day, leaving cancellations aside."""
        return float(self.connections[3] @ self.missed(flown).mean(axis=1))


class Ways:
    """The ways from one airport to another, nonstop or with one stop, as first and last legs."""

    def __init__(self, day: Day) -> None:
        self._legs: dict[int, dict[int, list[int]]] = defaultdict(dict)
        for leg, (origin, destination) in enumerate(zip(day.origin.tolist(), day.destination.tolist(), strict=True)):
            self._legs[origin].setdefault(destination, []).append(leg)
        self._found: dict[tuple[int, int], tuple[Ints, Ints]] = {}

    def between(self, origin: int, destination: int) -> tuple[Ints, Ints]:
        if (origin, destination) not in self._found:
            pairs = [(leg, leg) for leg in self._legs[origin].get(destination, ())]
            for stop, firsts in self._legs[origin].items():
                pairs += [(first, last) for last in self._legs.get(stop, {}).get(destination, ()) for first in firsts]
            first, last = np.array(pairs, dtype=int).reshape(-1, 2).T
            self._found[origin, destination] = first, last
        return self._found[origin, destination]


def passenger_delays(travelers: Travelers, plan: Plan, flown: Replay) -> dict[str, Floats]:
    """Each of FIGURES for each day: passengers, and their delay in minutes."""
    ways = Ways(travelers.day)
    by_day = (array.T.copy() for array in (flown.departure, flown.arrival, flown.cancelled))
    days = [_one_day(travelers, ways, plan, *day) for day in zip(*by_day, strict=True)]
    return {name: np.array([figures[name] for figures in days]) for name in FIGURES}


def _one_day(
    who: Travelers, ways: Ways, plan: Plan, leaves: Floats, lands: Floats, cancelled: Flags
) -> dict[str, float]:
    day, figures = who.day, dict.fromkeys(FIGURES, 0.0)
    missed = who.changes & (leaves[who.leg] - lands[who.before] < who.needed)
    broken = np.flatnonzero(missed | cancelled[who.leg])
    disrupted, first_break = np.unique(who.trip[broken], return_index=True)
    steps = broken[first_break]
    unharmed = np.ones(len(who.trips), dtype=bool)
    unharmed[disrupted] = False
    figures["passenger_delay"] = float(
        who.passengers[unharmed] @ np.maximum(lands - plan.arrival, 0)[who.last[unharmed]]
    )

    stops_at = np.full(len(who.trips), len(who.leg))
    stops_at[disrupted] = steps
    aboard = np.arange(len(who.leg)) < stops_at[who.trip]
    free = day.seats[plan.aircraft_type] - np.bincount(who.leg[aboard], who.passengers[who.trip[aboard]], day.size)
    free = np.where(cancelled, 0.0, free)
    # A first leg is known to be canceled at its planned time; anything later, on landing.
    when = np.where(who.before[steps] >= 0, lands[who.before[steps]], plan.departure[who.leg[steps]])
    for step, time in sorted(zip(steps.tolist(), when.tolist(), strict=True), key=lambda item: item[1]):
        trip, at = who.trip[step], day.origin[who.leg[step]]
        waiting, due = who.passengers[trip], plan.arrival[who.last[trip]]
        figures["cancelled" if cancelled[who.leg[step]] else "misconnected"] += waiting
        first, last = ways.between(int(at), int(day.destination[who.last[trip]]))
        connects = day.min_connect[day.destination[first]]
        open_now = (leaves[first] >= time + day.min_connect[at]) & (
            (first == last) | (leaves[last] - lands[first] >= connects)
        )
        options = np.flatnonzero(open_now & (free[first] > 1e-9) & (free[last] > 1e-9))
        for option in options[np.argsort(lands[last[options]], kind="stable")].tolist():
            seated = min(waiting, free[first[option]], free[last[option]])
            free[list({first[option], last[option]})] -= seated
            waiting -= seated
            figures["rebooked"] += seated
            figures["passenger_delay"] += seated * max(lands[last[option]] - due, 0)
            if waiting <= 1e-9:
                break
        if waiting > 1e-9:
            planned = (first == last) | (plan.departure[last] - plan.arrival[first] >= connects)
            tomorrow = plan.arrival[last[planned]].min(initial=due) + DAY
            figures["overnight"] += waiting
            figures["passenger_delay"] += waiting * max(tomorrow - due, 0)
    return figures
