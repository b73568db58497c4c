"""A plan: when each leg flies, with which type and which aircraft."""

from collections import defaultdict
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from ..case.arrays import Flags, Ints


@dataclass(frozen=True, eq=False)
class Plan:
    """One entry per leg, in the schedule's order. Times are UTC minutes; types are rows of `fleet`."""

    departure: Ints
    arrival: Ints
    aircraft_type: Ints
    tail: tuple[str, ...]

    @property
    def block(self) -> Ints:
        return self.arrival - self.departure

    def rotations(self) -> dict[str, list[int]]:
        """Each aircraft's legs in the order flown."""
        routes = defaultdict(list)
        for leg in np.argsort(self.departure, kind="stable").tolist():
            if self.tail[leg]:
                routes[self.tail[leg]].append(leg)
        return dict(routes)

    def turns(self) -> list[tuple[int, int]]:
        return [pair for route in self.rotations().values() for pair in pairwise(route)]

    def to_lists(self) -> dict[str, list]:
        times = {name: getattr(self, name).tolist() for name in ("departure", "arrival", "aircraft_type")}
        return times | {"tail": list(self.tail)}

    @classmethod
    def from_lists(cls, lists: dict[str, list]) -> "Plan":
        departure, arrival, types = (np.array(lists[name]) for name in ("departure", "arrival", "aircraft_type"))
        return cls(departure, arrival, types, tuple(lists["tail"]))


def differs(plan: Plan, other: Plan) -> Flags:
    """The legs with another departure, arrival or type. Tails do not count."""
    moved = (plan.departure != other.departure) | (plan.arrival != other.arrival)
    return moved | (plan.aircraft_type != other.aircraft_type)
