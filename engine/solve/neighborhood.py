"""A kind of step in the search, and what the search learns of it: how large to make it and how often to take it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from ..case.arrays import Flags
from .recourse import Point


@dataclass
class Neighborhood:
    """`free` picks the columns to free, about `size` legs' worth. `share` is its claim on time when nothing pays.

    The rest is what the search learns.
    """

    free: Callable[[np.random.Generator, Point, int], Flags]
    size: float
    share: float = 1.0
    gained: float = 0.0
    spent: float = 0.0
    steps: int = 0
    last_tried: float | None = None

    def learn(self, gain: float, seconds: float, allowed: float) -> None:
        """Sizes settle where a step takes half the time allowed, and do not shrink while they pay."""
        self.gained, self.spent = self.gained / 2 + gain, self.spent / 2 + seconds
        self.steps += 1
        factor = np.clip((2 * seconds / allowed + 1e-9) ** -0.3, 1.0 if gain else 0.8, 1.5)
        self.size = float(np.clip(self.size * factor, 4, 2000))


def next_of(neighborhoods: Sequence[Neighborhood], now: float) -> Neighborhood:
    """Each once, in order; then each about as often as it has paid per second of late."""
    chosen = next((n for n in neighborhoods if n.last_tried is None), None)
    if chosen is None:
        rates = np.array([n.gained / n.spent if n.spent else 0 for n in neighborhoods])
        waits = np.array([now - (n.last_tried or 0) for n in neighborhoods])
        shares = np.array([n.share for n in neighborhoods])
        floor = 0.5 * np.average(rates, weights=shares) + 1e-9
        chosen = neighborhoods[int(np.argmax(np.sqrt(shares) * (rates + floor * shares) ** 0.7 * waits))]
    chosen.last_tried = now
    return chosen
