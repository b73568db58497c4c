"""A search's statistics: how its objective has grown, and what follows from that."""

import time

STALLED = 0.03
"""The share of the gain below which a doubling of the time counts as a stall."""
STEPS_TO_JUDGE = 100
"""Fewer fruitless steps than this may be bad luck."""
NEGLIGIBLE_AT_FIRST, NEGLIGIBLE_AT_LAST = 2e-3, 3e-4
"""Shares of the gain so far. Early steps hurry on to larger gains; later, small ones are all that is left."""
HURRIED_SECONDS = 20
"""The first share holds so long, and then falls in step with the time."""
ROUNDING = 1e-4


class Progress:
    def __init__(self, objective: float) -> None:
        self._history = [(time.monotonic(), objective)]
        self.steps = self.fruitless_steps = 0

    def record(self, objective: float) -> None:
        """A better objective."""
        self._history.append((time.monotonic(), objective))
        self.fruitless_steps = 0

    def count_step(self) -> None:
        self.steps += 1
        self.fruitless_steps += 1

    @property
    def age(self) -> float:
        return time.monotonic() - self._history[0][0]

    @property
    def gain(self) -> float:
        return self._history[-1][1] - self._history[0][1]

    @property
    def stalled(self) -> bool:
        """Whether the second half of the time has added next to nothing."""
        if self.steps < STEPS_TO_JUDGE:
            return False
        halfway = time.monotonic() - self.age / 2
        then = next(objective for at, objective in reversed(self._history) if at <= halfway)
        return self._history[-1][1] - then <= STALLED * self.gain

    @property
    def run_dry(self) -> bool:
        """Whether the second half of the steps has added nothing at all."""
        return self.fruitless_steps > max(STEPS_TO_JUDGE, self.steps / 2)

    @property
    def negligible(self) -> float:
        """A step need not prove that it missed nothing smaller than this."""
        share = NEGLIGIBLE_AT_FIRST * HURRIED_SECONDS / max(self.age, HURRIED_SECONDS)
        return max(max(share, NEGLIGIBLE_AT_LAST) * self.gain, ROUNDING)
