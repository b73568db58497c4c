"""A broken rule."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..case.arrays import Flags
from ..network.day import Day


class Fault(NamedTuple):
    rule: str
    text: str
    legs: tuple[int, ...] = ()
    """The legs involved."""
    leg: int | None = None
    """The leg whose own time or type is at fault, whatever the others do."""
    between_days: bool = False
    """The day itself can be flown, but not between two published days."""


def own_faults(day: Day, rule: str, wrong: Flags, text: str) -> Iterator[Fault]:
    """A fault for each leg that is wrong by itself."""
    for leg in np.flatnonzero(wrong).tolist():
        yield Fault(rule, f"{day.name(leg)} {text}.", (leg,), leg)
