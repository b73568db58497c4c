"""A plan flown through past days: algorithm 3 of the thesis."""

from dataclasses import dataclass

import numpy as np

from ..case.arrays import Flags, Floats
from ..network.day import Day
from ..network.plan import Plan
from .links import links
from .scenarios import Scenarios

ON_TIME = 15


@dataclass(frozen=True, eq=False)
class Replay:
    """Leg by day: the delay inherited, how late each leg arrives, and its actual times in UTC minutes."""

    inherited: Floats
    late: Floats
    departure: Floats
    arrival: Floats
    cancelled: Flags

    @property
    def on_time(self) -> Floats:
        """The share of legs on each day. A canceled leg is not on time."""
        return ((self.late <= ON_TIME) & ~self.cancelled).mean(axis=0)

    @property
    def propagated_delay(self) -> float:
        """Minutes a day."""
        return float(self.inherited.sum(axis=0).mean())


def replay(day: Day, plan: Plan, days: Scenarios, crews: bool = True) -> Replay:
    """Without `crews`, delay passes through aircraft only, as if every crew stayed with its aircraft."""
    own = days.arrival - (plan.block - day.published.block)[:, None]
    inherited = np.zeros_like(own)
    for first, second, slack in links(day, plan, crews):
        brought = np.maximum(inherited[first] + own[first], 0) - slack
        inherited[second] = np.maximum(inherited[second], brought)
    late = inherited + own
    departure = plan.departure[:, None] + inherited + days.departure
    return Replay(inherited, late, departure, plan.arrival[:, None] + late, days.cancelled)
