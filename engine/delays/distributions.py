"""The distribution of each leg's time from scheduled departure to actual arrival."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from scipy.special import log_ndtr, ndtr

from ..case.arrays import Floats, Ints

LATENESS = np.arange(-120, 601)
"""The minutes, against a leg's original block time, at which its chance of having arrived is tabulated."""
FLOOR_MARGINS = (5, 12, 30, 90)
"""How far below the quickest flight a fitted family may start. Each is tried."""
ROUNDING = 1e-9


@dataclass(frozen=True, eq=False)
class Distributions:
    """`arrived[leg, n]` is the chance of arriving within `block[leg] + LATENESS[n]` minutes of departure time."""

    block: Ints
    arrived: Floats

    def chance(self, minutes: Any, legs: Any = slice(None)) -> Floats:
        """Of arriving within so many whole minutes."""
        rows = np.arange(len(self.block))[legs]
        column = np.clip(minutes - self.block[rows] - LATENESS[0], 0, len(LATENESS) - 1)
        return self.arrived[rows, column.astype(int)]

    def minutes_for(self, level: Any) -> Ints:
        """The fewest whole minutes in which each leg reaches its level."""
        too_soon = self.arrived < np.reshape(level, (-1, 1)) - ROUNDING
        return self.block + LATENESS[0] + too_soon.sum(axis=1)


class Curve(NamedTuple):
    """A family fitted to a sample: its mean log-likelihood, and its chance of at most each of LATENESS."""

    family: str
    likelihood: float
    arrived: Floats


def best_curve(late: Floats) -> Curve:
    """The family with the highest likelihood. All three have as many parameters."""
    curves = [_truncated_normal(late), *(curve for margin in FLOOR_MARGINS for curve in _log_curves(late, margin))]
    return max(curves, key=lambda curve: curve.likelihood)


def _above(floor: Any) -> Floats:
    """Each of LATENESS over a floor. Half a minute is added, since delays are recorded to the nearest minute."""
    return np.maximum(LATENESS + 0.5 - floor, ROUNDING)


def _log_curves(late: Floats, margin: int) -> Iterator[Curve]:
    floor = late.min() - margin
    logs, tabulated = np.log(late - floor), np.log(_above(floor))
    least_scale = 0.5 / margin  # half a minute, so that a sample of equal values still has a spread

    center, scale = logs.mean(), max(logs.std(), least_scale)
    likelihood = -np.mean(logs + np.log(scale * np.sqrt(2 * np.pi)) + (logs - center) ** 2 / (2 * scale**2))
    yield Curve("log-normal", likelihood, ndtr((tabulated - center) / scale))

    center = np.median(logs)
    scale = max(abs(logs - center).mean(), least_scale)
    likelihood = -np.mean(logs + np.log(2 * scale) + abs(logs - center) / scale)
    tail = 0.5 * np.exp(-abs(tabulated - center) / scale)
    yield Curve("log-Laplace", likelihood, np.where(tabulated < center, tail, 1 - tail))


def _truncated_normal(late: Floats) -> Curve:
    """Truncation raises the mean and narrows the spread, so the grid holds lower centers and wider scales."""
    floor = late.min() - FLOOR_MARGINS[0]
    mean, deviation = (late - floor).mean(), max(late.std(), 1.0)
    centers, scales = np.meshgrid(mean - deviation * np.linspace(0, 3, 31), deviation * np.linspace(1, 2.2, 25))
    squares = (late.var() + (mean - centers) ** 2) / (2 * scales**2)
    likelihood = -squares - np.log(scales * np.sqrt(2 * np.pi)) - log_ndtr(centers / scales)
    best = likelihood.argmax()
    center, scale = centers.flat[best], scales.flat[best]
    cut = ndtr(-center / scale)
    return Curve("truncated normal", likelihood.flat[best], (ndtr((_above(floor) - center) / scale) - cut) / (1 - cut))


def stated_floor(block: Ints, spread: float) -> Floats:
    """Without history, how much quicker than its block time a leg can be: two standard deviations, or nearly all."""
    return np.minimum(2 * spread, 0.9 * block)


def stated(block: Ints, spread: float) -> Distributions:
    """Without history: log-normal above a floor, with the block time as its mean and this standard deviation."""
    gain = stated_floor(block, spread)[:, None]
    scale = np.sqrt(np.log1p((spread / gain) ** 2))
    center = np.log(gain) - scale**2 / 2
    return Distributions(block, ndtr((np.log(np.maximum(LATENESS + gain, ROUNDING)) - center) / scale))
