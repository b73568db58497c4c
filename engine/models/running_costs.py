"""What a hub costs to run, as a plan's choices decide it: the peak of a count, and the queue for a runway."""

from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

from ..case.arrays import Ints
from ..solve.matrix import Term, variables
from ..solve.rows import Rows, Terms
from .choices import NEVER, Choices

TICK = 5
"""Minutes between two looks at a count or a queue."""
STEPS_PER_BUSY_TICK = 200
"""A hub of 1,000 movements has its 10 busiest ticks charged for; one of under 200 only its busiest."""


class Steps(NamedTuple):
    """A count through the day. At each local `minute` it changes by `change`; each step moves with its `leg`."""

    leg: Ints
    minute: Ints
    change: Ints

    def count_at(self, minutes: Ints) -> Ints:
        """The count once the steps of each of these minutes are taken."""
        order = np.argsort(self.minute)
        running = np.append(0, self.change[order].cumsum())
        return running[np.searchsorted(self.minute[order], minutes, "right")]

    @property
    def peak(self) -> int:
        return int(self.count_at(self.minute).max(initial=0))

    def moved(self, shift: Ints) -> "Steps":
        return self._replace(minute=self.minute + shift[self.leg])


def tick_ends(first: int, last: int) -> Ints:
    """The last minute of each clock-aligned tick, from before `first` until `last` is covered."""
    return np.arange(first // TICK, last // TICK + 2) * TICK - 1


def peak_cost(model: Any, name: str, choices: Choices, steps: Steps, rate: float) -> list[Term]:
    """Objective terms that charge `rate` for each unit of the count's peak. `steps` are at the published times.

    A search that frees one bank at a time cannot lower a peak that several banks reach. So half the rate is
    charged on the peak, and half on the mean of the busiest ticks, which every bank can help to lower.
    """
    fixed, varying = _counts(choices, steps)
    most, busy_ticks, each = len(steps.leg), max(1, len(steps.leg) // STEPS_PER_BUSY_TICK), np.arange(len(fixed))
    # The busiest ticks are those above a level, which the model chooses too.
    peak, level, *above = variables(model, name, 2 + len(fixed), 0, most)
    own = model.component(name)
    at_peak, at_level, at_tick = np.zeros_like(each), np.ones_like(each), 2 + each
    within = [Terms.of(varying, choices.later), Terms(each, -1, own, at_level), Terms(each, -1, own, at_tick)]
    under_peak = [Terms(each, 1, own, at_level), Terms(each, 1, own, at_tick), Terms(each, -1, own, at_peak)]
    model.add_component(f"{name}, counted", Rows(within, -fixed))
    model.add_component(f"{name}, under the peak", Rows(under_peak, np.zeros(len(each))))
    return [(-rate / 2, peak), (-rate / 2, level), *((-rate / 2 / busy_ticks, excess) for excess in above)]


def queue_cost(model: Any, name: str, choices: Choices, steps: Steps, per_hour: float, rate: float) -> list[Term]:
    """Objective terms that charge `rate` for each minute that a flight waits for a runway."""
    fixed, varying = _counts(choices, steps)
    queue = variables(model, name, len(fixed), 0, len(steps.leg))
    own, each = model.component(name), np.arange(len(fixed) - 1)
    # The queue after a tick is at least the queue before it, plus those who join, less those who are served.
    joining = Terms.of(varying[1:] - varying[:-1], choices.later)
    grows = [Terms(each, 1, own, each), joining, Terms(each, -1, own, each + 1)]
    model.add_component(f"{name}, growing", Rows(grows, per_hour * TICK / 60 - np.diff(fixed)))
    return [(-rate * TICK, waiting) for waiting in queue]


def _counts(choices: Choices, steps: Steps) -> tuple[Ints, sparse.csr_array]:
    """The count at the end of each tick: a constant, plus a row of factors on the `later` variables."""
    shifts = choices.copies.shifts
    ends = tick_ends(steps.minute.min() + shifts[0], steps.minute.max() + shifts[-1])
    # A step is taken by the end of a tick unless its leg moves beyond it.
    beyond = choices.at_least(steps.leg[None, :], ends[:, None] - steps.minute + 1)
    tick, step = np.nonzero(beyond >= 0)
    varying = sparse.csr_array((-steps.change[step], (tick, beyond[tick, step])), (len(ends), choices.later.size))
    return ((beyond >= 0) | (beyond == NEVER)) @ steps.change, varying
