"""A quick guess at what some changes earn. It only decides what is priced first: no figure shown comes from it."""

import numpy as np

from ...case.arrays import Floats, Ints, sums
from ...models.attraction import tastes_of
from ...models.passengers import flying_cost, net_fares
from ...network.itineraries import Itineraries
from ...passengers.pricing import Accounts
from .needs import Group


class Guesses:
    """What each change earns alone, and what each two earn on top of that by a connection between their legs."""

    def __init__(self, static: Accounts, dynamic: Accounts, seat_prices: Floats) -> None:
        """`seat_prices` are those of the published day."""
        day = static.sales.day
        legs, shift = np.flatnonzero(day.changed(dynamic.plan)), day.shift(dynamic.plan)
        position = np.cumsum(day.changed(dynamic.plan)) - 1
        alone, self._together = _from_types(static, dynamic, seat_prices), np.zeros((len(legs), len(legs)))
        trips, worth = _connections_at_stake(static, dynamic, seat_prices)
        first, second = trips.first, trips.second
        neither, only_first, only_second, both = (
            worth * _appeal(static, trips, later)
            for later in (0 * first, -shift[first], shift[second], shift[second] - shift[first])
        )
        alone += sums(first, only_first - neither, day.size) + sums(second, only_second - neither, day.size)
        two = (shift[first] != 0) & (shift[second] != 0)
        on_top = both - only_first - only_second + neither
        np.add.at(self._together, (position[first[two]], position[second[two]]), on_top[two])
        self._together += self._together.T
        self._alone = alone[legs]

    def make(self, group: Group) -> None:
        """From now on, guesses are on top of these changes."""
        self._alone = self._alone + self._together[list(group)].sum(axis=0)

    def gain(self, group: Group) -> float:
        members = list(group)
        return float(self._alone[members].sum() + self._together[np.ix_(members, members)].sum() / 2)

    def at_most(self, group: Group) -> float:
        """With its best partner."""
        return self.gain(group) + float(self._together[list(group)].max())

    def partners(self, group: Group, among: Group) -> list[int]:
        """The other changes that earn more with the group than without it, the most first."""
        on_top = self._together[list(group)].sum(axis=0)
        others = [change for change in np.flatnonzero(on_top > 0).tolist() if change in among and change not in group]
        return sorted(others, key=lambda change: -on_top[change])


def _from_types(static: Accounts, dynamic: Accounts, seat_prices: Floats) -> Floats:
    """By leg: the flying cost saved, and the passengers who gain or lose a seat."""
    day, old, new = static.sales.day, static.plan, dynamic.plan
    saving = flying_cost(day, old.block, old.aircraft_type) - flying_cost(day, new.block, new.aircraft_type)
    seats = day.seats[new.aircraft_type] - day.seats[old.aircraft_type]
    turned_away = np.maximum(static.load - day.seats[new.aircraft_type], 0)
    seated = np.clip(dynamic.load - static.load, 0, np.maximum(seats, 0))
    usual_price = np.median(seat_prices[seat_prices > 0]) if seat_prices.any() else 0
    return saving + seated * seat_prices - turned_away * np.maximum(seat_prices, usual_price)


def _connections_at_stake(static: Accounts, dynamic: Accounts, seat_prices: Floats) -> tuple[Itineraries, Floats]:
    """The connecting trips that either plan sells, and what a unit of each one's appeal is worth."""
    day, sold, earnings = static.sales.day, [], []
    for accounts in (dynamic, static):
        traffic, shift = accounts.traffic, day.shift(accounts.plan)
        stops = traffic.trips.second >= 0
        trips = traffic.trips.where(stops)
        margin = np.maximum(net_fares(day, trips, accounts.plan.block) - trips.over_legs(seat_prices), 0)
        appeal = _appeal(static, trips, shift[trips.second] - shift[trips.first])
        sold.append(np.stack([trips.market, trips.first, trips.second]))
        earnings.append(traffic.passengers[stops] * margin / np.maximum(appeal, 1e-9))
    both = np.concatenate(sold, axis=1)
    _, once = np.unique((both[0] * day.size + both[1]) * day.size + both[2], return_index=True)
    trips = Itineraries(*both[:, once])
    # Where a market has other trips, many of its passengers would fly anyway.
    return trips, np.concatenate(earnings)[once] / np.bincount(trips.market)[trips.market]


def _appeal(static: Accounts, trips: Itineraries, later: Ints) -> Floats:
    """Of each trip with its published connection so many minutes longer. In the mix, it either connects or not."""
    day = static.sales.day
    if static.sales.passengers == "choice":
        return tastes_of(day).attraction(trips, day.published, later)
    gap = day.published.departure[trips.second] - day.published.arrival[trips.first] + later
    shortest, longest = day.shortest_connection(trips.first, trips.second), day.max_connect[day.origin[trips.second]]
    return 1.0 * ((shortest <= gap) & (gap <= longest))
