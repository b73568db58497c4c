"""What a plan is charged for differing from the published day."""

import numpy as np

from ...case.arrays import Floats, Ints
from ...delays.links import crews_of
from ...network.day import Day
from ...network.plan import Plan

FIRST_OF_DAY = -1


def legs_before(plan: Plan) -> Ints:
    """For each leg, the one that its aircraft flies before it."""
    before = np.full(len(plan.tail), FIRST_OF_DAY)
    for first, second in plan.turns():
        before[second] = first
    return before


class Charges:
    """`cost` for each re-timed leg, each new turn and, with `crews`, each crew parted from its aircraft."""

    def __init__(self, day: Day, cost: float, crews: bool) -> None:
        self.cost, self._day, self._published = cost, day, legs_before(day.published)
        self._crew_stays = np.zeros(day.size, dtype=int)
        for crew in crews_of(day) if crews else ():
            self._crew_stays[crew.second] |= self._published[crew.second] == crew.first

    def for_turns(self, before: Ints | Floats, leg: Ints | int) -> Floats:
        changes = (before != FIRST_OF_DAY) + self._crew_stays[leg]
        return self.cost * changes * (before != self._published[leg])

    def for_plan(self, plan: Plan) -> float:
        turns = self.for_turns(legs_before(plan), np.arange(self._day.size)).sum()
        return float(turns + self.cost * np.count_nonzero(self._day.shift(plan)))
