"""The standard booking curves."""

from typing import Any

import numpy as np
import polars as pl

from ..case.arrays import Floats

DAYS = (0, 1, 3, 7, 14, 21, 35, 49, 79, 120, 200, 360)
# The share of a segment's passengers booked so many days before departure: about half of all by 21.
CURVES = {
    "business": (1, 0.93, 0.80, 0.60, 0.40, 0.28, 0.16, 0.10, 0.04, 0.02, 0.005, 0),
    "economy": (1, 0.97, 0.92, 0.82, 0.68, 0.56, 0.40, 0.29, 0.15, 0.07, 0.02, 0),
}


def booked_share(segment: str, days_before: Any) -> Any:
    """Segments other than business book like economy."""
    return np.interp(days_before, DAYS, CURVES.get(segment, CURVES["economy"]))


def booked_shares(markets: pl.DataFrame, days_before: float) -> Floats:
    business = (markets["segment"] == "business").to_numpy()
    return np.where(business, booked_share("business", days_before), booked_share("economy", days_before))


def booking_limit(days_before: float) -> float:
    """The share of seats on sale by then; the rest is held for later, dearer demand."""
    return min(1.0, float(booked_share("economy", days_before)) + 0.2)
