"""An estimate of what re-timing some legs would earn from passengers who choose."""

import numpy as np

from ..case.arrays import Flags, Floats, Ints, sums
from ..network.day import Day
from ..network.itineraries import Itineraries
from ..network.plan import Plan
from ..rules.copies import Copies
from .worth import Worth

MOST_NEAR_MISSES = 300
"""So many get a variable in one step. Each adds several rows, and the least valuable matter little."""


class NearMisses:
    """The pairs of legs that the shifts can make long enough to connect, and too short.

    Pair n connects if `second[n]` moves `more[n]` beyond `first[n]`. `of_trip` is each trip's pair, or -1.
    """

    def __init__(self, day: Day, copies: Copies, trips: Itineraries) -> None:
        self.day, first, second = day, trips.first, trips.second
        more = day.shortest_connection(first, second) - (day.published.departure[second] - day.published.arrival[first])
        may_open = copies.latest[second] - copies.earliest[first] >= more
        may_close = copies.earliest[second] - copies.latest[first] < more
        near = np.flatnonzero((second >= 0) & may_open & may_close)
        _, example, pair = np.unique((first * day.size + second)[near], return_index=True, return_inverse=True)
        self.first, self.second, self.more = first[near[example]], second[near[example]], more[near[example]]
        self.of_trip = np.full(len(trips), -1)
        self.of_trip[near] = pair

    def short_by(self, plan: Plan) -> Ints:
        """The minutes that each pair lacks on the plan."""
        shift = self.day.shift(plan)
        return self.more - (shift[self.second] - shift[self.first])

    def long_enough(self, plan: Plan) -> Flags:
        return self.short_by(plan) <= 0


def retiming_values(worth: Worth, near: NearMisses, plan: Plan, shifts: Ints, moving: Flags) -> tuple[Floats, Floats]:
    """What each moving leg adds at each shift if the others stay (legs by shifts), and each near miss if it connects.

    A near miss between two moving legs hangs on both, so its value is given apart, and left out of the legs'.
    """
    trips, shift = worth.trips, near.day.shift(plan)
    by_near_miss, jump, short_by = _jumps(worth, near, plan, moving)
    by_shift = np.zeros((len(shift), len(shifts)))
    for leg, sign in ((trips.first, -1), (trips.second, 1)):
        among = np.flatnonzero((trips.second >= 0) & moving[leg])
        # Row k: the minutes that each connection gains if the leg takes shift k. The last row: none.
        longer = sign * np.vstack([shifts[:, None] - shift[leg[among]], np.zeros(len(among), dtype=int)])
        earns = worth.if_longer(among, longer) - jump[among] * (longer >= short_by[among])
        for k in range(len(shifts)):
            by_shift[:, k] += sums(leg[among], earns[k] - earns[-1], len(shift))
    return by_shift, by_near_miss


def _jumps(worth: Worth, near: NearMisses, plan: Plan, moving: Flags) -> tuple[Floats, Floats, Ints]:
    """What just connecting adds: by near miss, for the best between moving legs; and by trip, with what it lacks."""
    jump, short_by = np.zeros(len(worth.trips)), np.zeros(len(worth.trips), dtype=int)
    among = np.flatnonzero(np.isin(near.of_trip, np.flatnonzero(moving[near.first] & moving[near.second])))
    pair = near.of_trip[among]
    lacks = short_by[among] = near.short_by(plan)[pair]
    adds = worth.if_longer(among, lacks) - worth.if_longer(among, lacks - 1)
    by_near_miss = np.maximum(sums(pair, adds, len(near.first)), 0)
    by_near_miss[np.argsort(-by_near_miss)[MOST_NEAR_MISSES:]] = 0
    jump[among] = adds * (by_near_miss[pair] > 0)
    return by_near_miss, jump, short_by
