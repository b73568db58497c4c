"""Limits on an airport's movements: in each clock interval, and in rolling windows."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from ..case.arrays import Ints
from ..case.clocks import DAY, clock_text
from ..network.day import Day
from ..network.plan import Plan
from .book import Rules
from .fault import Fault

LIMITS = "Airport limits"
MOVEMENTS = ("arrivals", "departures")


@dataclass(frozen=True, eq=False)
class Windows:
    """Spans of the local day at one airport that share a limit. A `firm` one excuses nothing."""

    airport: int
    movement: str
    starts: Ints
    minutes: Ints
    limit: int
    firm: bool = False

    @property
    def counted(self) -> str:
        return "movements" if self.movement == "total" else self.movement

    def entries(self, day: Day, legs: Ints, departure: Ints, arrival: Ints) -> tuple[Ints, Ints]:
        """Each movement of some flights that falls in a window: (window, position among the flights)."""
        landing = np.flatnonzero((day.destination[legs] == self.airport) & (self.movement != "departures"))
        leaving = np.flatnonzero((day.origin[legs] == self.airport) & (self.movement != "arrivals"))
        times = day.clocks.local(self.airport, np.append(arrival[landing], departure[leaving]))
        window, movement = np.nonzero((times - self.starts[:, None]) % DAY < self.minutes[:, None])
        return window, np.append(landing, leaving)[movement]

    def counts(self, day: Day, plan: Plan) -> Ints:
        window, _ = self.entries(day, np.arange(day.size), plan.departure, plan.arrival)
        return np.bincount(window, minlength=len(self.starts))

    def allowed(self, day: Day, excused: Plan | None) -> Ints:
        if self.firm or excused is None:
            return np.full(len(self.starts), self.limit)
        return np.maximum(self.counts(day, excused), self.limit)

    def text(self, day: Day, window: int, count: int) -> str:
        span = f"the {self.minutes[window]} minutes from {clock_text(self.starts[window] % DAY)}"
        return f"{day.airports[self.airport]} has {count} {self.counted} in {span}"


def clock_intervals(day: Day, airport: int, movement: str, limit: int, interval: int | None = None) -> Windows:
    interval = interval or day.case.airports["interval"][airport]
    starts = np.arange(0, DAY, interval)
    return Windows(airport, movement, starts, np.minimum(interval, DAY - starts), limit)


@lru_cache(maxsize=4)
def stated_windows(day: Day) -> tuple[Windows, ...]:
    """The case's own limits, from `airports` and `limits`."""
    found = [
        clock_intervals(day, airport, movement, limit)
        for movement in MOVEMENTS
        for airport, limit in enumerate(day.case.airports[f"max_{movement}"])
        if limit is not None
    ]
    return (*found, *rolling_windows(day))


def rolling_windows(day: Day) -> list[Windows]:
    """The rows of `limits`. One whose `until` is not after its `from` runs past midnight."""
    found = []
    for row in day.case.limits.iter_rows(named=True):
        if row["airport"] in day.airports:
            first, last = row["from"] or 0, DAY if row["until"] is None else row["until"]
            starts = np.arange(first, last if last > first else last + DAY, row["every"] or row["minutes"])
            minutes = np.full(len(starts), row["minutes"])
            found.append(Windows(day.airports.index(row["airport"]), row["movement"], starts, minutes, row["limit"]))
    return found


def all_windows(day: Day, rules: Rules) -> list[Windows]:
    at_hubs = (
        replace(clock_intervals(day, hub, movement, limit, rules.hub_interval), firm=True)
        for hub, limit in rules.hub_limits.items()
        for movement in MOVEMENTS
    )
    return [*stated_windows(day), *at_hubs]


def peak(day: Day, plan: Plan, hubs: Sequence[int], interval: int | None = None) -> int:
    """The most arrivals, or departures, in one interval at any of the hubs."""
    every = (clock_intervals(day, hub, movement, 0, interval) for hub in hubs for movement in MOVEMENTS)
    return max(int(windows.counts(day, plan).max()) for windows in every)


def check_limits(day: Day, rules: Rules, plan: Plan, excused: Plan | None) -> Iterator[Fault]:
    named = set()
    for windows in all_windows(day, rules):
        window, legs = windows.entries(day, np.arange(day.size), plan.departure, plan.arrival)
        counts = np.bincount(window, minlength=len(windows.starts))
        if counts.max(initial=0) <= windows.limit:
            continue
        allowed = windows.allowed(day, excused)
        for n in np.flatnonzero(counts > allowed).tolist():
            # A hub's interval may be under two limits, and is still one fault.
            if (text := windows.text(day, n, counts[n])) not in named:
                named.add(text)
                yield Fault(LIMITS, f"{text}; the limit is {allowed[n]}.", tuple(legs[window == n].tolist()))
