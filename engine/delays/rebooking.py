"""The passenger delay calculator: who is disrupted, how they are rebooked, and how late everyone arrives."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..case.arrays import Floats, Ints, sums
from ..case.clocks import DAY
from ..network.plan import Plan
from .passengers import Travelers
from .replay import Replay

NOBODY = 1e-9
KINDS = {
    "all": "All passengers",
    "local": "On one leg",
    "through": "Staying on board at a stop",
    "connecting": "Changing aircraft",
    "undisrupted": "Not disrupted",
    "rebooked": "Disrupted, rebooked the same day",
    "overnight": "Disrupted, staying overnight",
}


class Disruption(NamedTuple):
    """An itinerary that broke at `step`. The arrays go with `Travelers.ways_on(step)`."""

    step: int
    to_board: Floats
    """Minutes to spare for each way's first leg; below zero it is gone."""
    to_connect: Floats
    seated: dict[int, float]
    overnight: float


@dataclass(frozen=True, eq=False)
class Rebooking:
    """One day, after everyone has been looked after."""

    disruptions: list[Disruption]
    free: Floats
    """The seats left on each leg."""
    figures: dict[str, float]
    """Passengers by what happened to them; and for each of KINDS, `X_passengers` and their `X_minutes` of delay."""


def rebookings(travelers: Travelers, plan: Plan, flown: Replay) -> list[Rebooking]:
    return [_Desk(travelers, plan, flown, n).rebook_all() for n in range(flown.arrival.shape[1])]


def passenger_delays(travelers: Travelers, plan: Plan, flown: Replay) -> dict[str, Floats]:
    """Each figure of a `Rebooking` for each day."""
    days = rebookings(travelers, plan, flown)
    return {name: np.array([day.figures[name] for day in days]) for name in days[0].figures}


class _Desk:
    """Rebooks one day's passengers, first come first served, onto the free seats that arrive earliest."""

    def __init__(self, who: Travelers, plan: Plan, flown: Replay, n: int) -> None:
        self._who, self._plan = who, plan
        self._leaves, self._lands = flown.departure[:, n].copy(), flown.arrival[:, n].copy()
        self._cancelled = flown.cancelled[:, n]
        self._steps = self._first_breaks()
        self._free = self._free_seats()

    def _first_breaks(self) -> Ints:
        who = self._who
        missed = who.changes & (self._leaves[who.leg] - self._lands[who.before] < who.needed)
        broken = np.flatnonzero(missed | self._cancelled[who.leg])
        return broken[np.unique(who.trip[broken], return_index=True)[1]]

    def _free_seats(self) -> Floats:
        """Disrupted passengers give up their seats from the step at which their trip breaks."""
        who, day = self._who, self._who.day
        stops_at = np.full(len(who.trips), len(who.leg))
        stops_at[who.trip[self._steps]] = self._steps
        aboard = np.arange(len(who.leg)) < stops_at[who.trip]
        taken = sums(who.leg[aboard], who.passengers[who.trip[aboard]], day.size)
        return np.where(self._cancelled, 0.0, np.maximum(day.seats[self._plan.aircraft_type] - taken, 0))

    def rebook_all(self) -> Rebooking:
        who, steps = self._who, self._steps
        # A first leg is known to be canceled at its planned time; anything later, on landing.
        known = np.where(who.before[steps] >= 0, self._lands[who.before[steps]], self._plan.departure[who.leg[steps]])
        disruptions = [self._rebook(int(steps[k]), known[k]) for k in np.argsort(known, kind="stable").tolist()]
        return Rebooking(disruptions, self._free, self._figures(disruptions))

    def _rebook(self, step: int, known: float) -> Disruption:
        who, free = self._who, self._free
        first, last, connects = who.ways_on(step)
        to_board = self._leaves[first] - known - who.minutes_to_board(step)
        to_connect = self._leaves[last] - self._lands[first] - connects
        usable = np.flatnonzero(
            (np.minimum(to_board, to_connect) >= 0) & (np.minimum(free[first], free[last]) > NOBODY)
        )
        waiting, seated = float(who.passengers[who.trip[step]]), {}
        for way in sorted(usable.tolist(), key=lambda way: self._lands[last[way]]):
            seated[way] = min(waiting, free[first[way]], free[last[way]])
            for leg in {first[way], last[way]}:
                free[leg] -= seated[way]
            waiting -= seated[way]
            if waiting <= NOBODY:
                return Disruption(step, to_board, to_connect, seated, 0.0)
        return Disruption(step, to_board, to_connect, seated, waiting)

    def _minutes_late(self, disruption: Disruption) -> tuple[float, float]:
        """In all: of those rebooked today, and of those who take the first way tomorrow."""
        who, plan = self._who, self._plan
        first, last, connects = who.ways_on(disruption.step)
        due = plan.arrival[who.last[who.trip[disruption.step]]]
        today = sum(count * max(self._lands[last[way]] - due, 0) for way, count in disruption.seated.items())
        if not disruption.overnight:
            return today, 0.0
        planned = plan.departure[last] - plan.arrival[first] >= connects
        tomorrow = plan.arrival[last[planned]].min(initial=due) + DAY
        return today, disruption.overnight * max(tomorrow - due, 0)

    def _figures(self, disruptions: list[Disruption]) -> dict[str, float]:
        who, steps = self._who, np.array([disruption.step for disruption in disruptions], dtype=int)
        trips, everyone = who.trip[steps], who.passengers
        today, tomorrow = np.array([self._minutes_late(disruption) for disruption in disruptions]).reshape(-1, 2).T
        minutes = everyone * np.maximum(self._lands - self._plan.arrival, 0)[who.last]
        minutes[trips] = today + tomorrow
        disrupted, overnight = everyone[trips].sum(), sum(disruption.overnight for disruption in disruptions)
        lost_a_leg = self._cancelled[who.leg[steps]]
        figures = {
            "misconnected": everyone[trips[~lost_a_leg]].sum(),
            "cancelled": everyone[trips[lost_a_leg]].sum(),
            "rebooked": disrupted - overnight,
            "overnight": overnight,
            "passenger_delay": minutes.sum(),
        }
        kinds = {kind: (everyone[these].sum(), minutes[these].sum()) for kind, these in who.kinds.items()} | {
            "all": (everyone.sum(), minutes.sum()),
            "undisrupted": (everyone.sum() - disrupted, minutes.sum() - minutes[trips].sum()),
            "rebooked": (disrupted - overnight, today.sum()),
            "overnight": (overnight, tomorrow.sum()),
        }
        for kind, (passengers, late) in kinds.items():
            figures |= {f"{kind}_passengers": passengers, f"{kind}_minutes": late}
        return {name: float(value) for name, value in figures.items()}
