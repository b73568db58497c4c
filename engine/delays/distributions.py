"""The distribution of each leg's time from scheduled departure to actual arrival."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.special import log_ndtr, ndtr, ndtri

from ..case.arrays import Floats, Ints

FAMILIES = ("truncated normal", "log-normal", "log-Laplace")
NORMAL, LOG_NORMAL, LOG_LAPLACE = range(3)
FLOOR_MARGINS = (5, 12, 30, 90)


@dataclass(frozen=True, eq=False)
class Distributions:
    """One for each leg. None goes below `floor`; `center` and `scale` describe the time above it."""

    family: Ints
    floor: Floats
    center: Floats
    scale: Floats

    def __getitem__(self, legs: Any) -> "Distributions":
        return Distributions(self.family[legs], self.floor[legs], self.center[legs], self.scale[legs])

    def chance(self, minutes: Any) -> Floats:
        """Of arriving within so many minutes."""
        above = np.maximum(minutes - self.floor, 1e-9)
        z = (np.where(self.family == NORMAL, above, np.log(above)) - self.center) / self.scale
        cut = np.where(self.family == NORMAL, ndtr(-self.center / self.scale), 0)
        laplace = np.where(z < 0, 0.5 * np.exp(-abs(z)), 1 - 0.5 * np.exp(-abs(z)))
        return np.where(self.family == LOG_LAPLACE, laplace, (ndtr(z) - cut) / (1 - cut))

    def quantile(self, level: Any) -> Floats:
        level = np.clip(level, 1e-9, 1 - 1e-9)
        cut = np.where(self.family == NORMAL, ndtr(-self.center / self.scale), 0)
        laplace = np.where(level < 0.5, np.log(2 * level), -np.log(2 - 2 * level))
        value = self.center + self.scale * np.where(self.family == LOG_LAPLACE, laplace, ndtri(cut + level * (1 - cut)))
        return self.floor + np.where(self.family == NORMAL, value, np.exp(np.minimum(value, 20)))

    def minutes_for(self, level: Any) -> Ints:
        """The fewest whole minutes that reach the level."""
        return np.ceil(self.quantile(level) - 1e-9).astype(int)


def best_fit(sample: Floats) -> tuple[int, float, float, float]:
    """Family, floor, center and scale of the highest likelihood. All three have as many parameters."""
    fits = []
    for margin in FLOOR_MARGINS:
        floor = sample.min() - margin
        logs, least = np.log(sample - floor), 1 / margin
        center, scale = logs.mean(), max(logs.std(), least / 2)
        fits.append(
            (
                -np.mean(logs + np.log(scale * np.sqrt(2 * np.pi)) + (logs - center) ** 2 / (2 * scale**2)),
                LOG_NORMAL,
                floor,
                center,
                scale,
            )
        )
        center = np.median(logs)
        scale = max(abs(logs - center).mean(), least / 2)
        fits.append(
            (-np.mean(logs + np.log(2 * scale) + abs(logs - center) / scale), LOG_LAPLACE, floor, center, scale)
        )
    floor = sample.min() - FLOOR_MARGINS[0]
    mean, deviation = (sample - floor).mean(), max(sample.std(), 1.0)
    centers, scales = np.meshgrid(mean - deviation * np.linspace(0, 3, 31), deviation * np.linspace(1, 2.2, 25))
    likelihood = (
        -(sample.var() + (mean - centers) ** 2) / (2 * scales**2)
        - np.log(scales * np.sqrt(2 * np.pi))
        - log_ndtr(centers / scales)
    )
    best = likelihood.argmax()
    fits.append((likelihood.flat[best], NORMAL, floor, centers.flat[best], scales.flat[best]))
    return max(fits)[1:]


def stated(block: Ints, spread: float) -> Distributions:
    """Without history: log-normal, with the published block time as its mean and this standard deviation."""
    above = np.minimum(2 * spread, 0.9 * block)
    scale = np.sqrt(np.log1p((spread / above) ** 2))
    return Distributions(np.full(len(block), LOG_NORMAL), block - above, np.log(above) - scale**2 / 2, scale)
