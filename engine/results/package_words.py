"""One sentence for a package: what to do, what for, and at what price."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from ..case.arrays import Floats, Ints, sums
from ..network.day import Day
from ..network.itineraries import Itineraries
from ..passengers.pricing import Accounts
from .earnings import HALF_A_PASSENGER
from .words import counted, listed, money, numbered

MOST_NAMED = 4
"""A sentence names so many re-timed legs, and so many for each new type. It counts any more."""


def sentence(legs: Ints, before: Accounts, after: Accounts, obligatory: bool, makes_room_for: list[int]) -> str:
    day, traffic = after.sales.day, _Traffic(before, after)
    actions = ", and ".join([*_retimings(after, legs), *_new_types(after, legs)])
    had, has = (day.seats[accounts.plan.aircraft_type] for accounts in (before, after))
    seated = np.maximum(after.load - had, 0)[has > had].sum()
    unseated = np.maximum(before.load - has, 0)[has < had].sum()

    purposes = ["keep what you locked, or mend what the earlier plan broke"] * obligatory
    purposes += [*traffic.opened(), *traffic.shortened()]
    purposes += [f"fill {counted(seated, 'more seat')}"] * bool(seated >= HALF_A_PASSENGER)
    purposes += _costs_saved(before, after)
    purposes += [f"make room for {numbered('package', makes_room_for)}"] * bool(makes_room_for)
    losses = [*traffic.closed()]
    losses += [f"the smaller aircraft seat {counted(unseated, 'passenger')} fewer"] * bool(unseated >= HALF_A_PASSENGER)

    if purposes:
        why = f"to {listed(purposes)}"
    else:
        why = "to sell the same seats better" if round(after.profit - before.profit) > 0 else "which adds no profit"
    price = f", though {listed(losses)}" if losses else ""
    return f"{actions[0].upper()}{actions[1:]}, {why}{price}."


def _retimings(after: Accounts, legs: Ints) -> Iterator[str]:
    day = after.sales.day
    shift = day.shift(after.plan)
    legs = legs[shift[legs] != 0]
    moves = [f"{day.name(leg)} {abs(shift[leg])} min {'later' if shift[leg] > 0 else 'earlier'}" for leg in legs]
    if len(legs) > MOST_NAMED:
        yield f"move {_some(day, legs.tolist())} by up to {abs(shift[legs]).max()} min"
    elif moves:
        yield f"move {listed(moves)}"


def _new_types(after: Accounts, legs: Ints) -> Iterator[str]:
    day, types, by_type = after.sales.day, after.plan.aircraft_type, defaultdict(list)
    for leg in legs[types[legs] != day.published.aircraft_type[legs]].tolist():
        by_type[types[leg]].append(leg)
    largest_first = sorted(by_type, key=lambda kind: -day.seats[kind])
    if by_type:
        yield "put " + ", and ".join(f"the {day.types[kind]} on {_some(day, by_type[kind])}" for kind in largest_first)


def _some(day: Day, legs: list[int]) -> str:
    names = [day.name(leg) for leg in legs]
    return listed(names) if len(names) <= MOST_NAMED else f"{names[0]} and {len(names) - 1} other legs"


def _costs_saved(before: Accounts, after: Accounts) -> Iterator[str]:
    for figure, name in (("flying_cost", "flying cost"), ("aircraft_cost", "aircraft cost")):
        if round(saving := before.figures[figure] - after.figures[figure]) > 0:
            yield f"save {money(saving, after.sales.day.case.currency)} of {name}"


class _Traffic:
    """The connections whose time a package changes, and who is on them before and after."""

    def __init__(self, before: Accounts, after: Accounts) -> None:
        self._day = day = after.sales.day
        self._chooses = after.sales.passengers == "choice"
        old, new = before.plan, after.plan
        shift, keys, passengers = new.departure - old.departure, [], []
        for accounts in (before, after):
            trips = accounts.traffic.trips
            changed = (trips.second >= 0) & (shift[trips.first] != shift[trips.second])
            keys.append(trips.first[changed] * day.size + trips.second[changed])
            passengers.append(accounts.traffic.passengers[changed])
        pairs = np.union1d(*keys)
        self._had, self._has = (
            sums(np.searchsorted(pairs, key), count, len(pairs)) for key, count in zip(keys, passengers, strict=True)
        )
        self._pairs = Itineraries(pairs, *np.divmod(pairs, day.size))
        self._worked, self._works = self._pairs.connect(day, old), self._pairs.connect(day, new)
        self._shorter = shift[self._pairs.second] < shift[self._pairs.first]

    def opened(self) -> Iterator[str]:
        for which, passengers in self._named((self._has - self._had) * (self._works & ~self._worked)):
            yield f"open {which} for {counted(passengers, 'passenger')}"

    def shortened(self) -> Iterator[str]:
        """Only passengers who choose care."""
        shortened = self._chooses & self._shorter & (self._works == self._worked)
        for which, passengers in self._named((self._has - self._had) * shortened):
            yield f"shorten {which} for {counted(passengers, 'more passenger')}"

    def closed(self) -> Iterator[str]:
        lost = (self._had - self._has) * (self._worked & ~self._works)
        if lost.sum() >= HALF_A_PASSENGER:
            connections = counted((lost > 0).sum(), "connection")
            yield f"it closes {connections} with {counted(lost.sum(), 'passenger')}"

    def _named(self, passengers: Floats) -> Iterator[tuple[str, float]]:
        """The connections that gain passengers, by the name of the one that gains most, and how many in all."""
        day, gaining = self._day, passengers > 0
        if passengers[gaining].sum() >= HALF_A_PASSENGER:
            first, second = self._pairs.first[passengers.argmax()], self._pairs.second[passengers.argmax()]
            trip = "-".join(day.airports[at] for at in (day.origin[first], day.origin[second], day.destination[second]))
            others = f" and {counted(gaining.sum() - 1, 'other')}" if gaining.sum() > 1 else ""
            yield f"the connection {trip}{others}", passengers[gaining].sum()
