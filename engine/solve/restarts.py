"""A way out of a local optimum: search again from the start, and take the best of both solutions."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from time import monotonic

import numpy as np

from .neighborhood import Neighborhood
from .recourse import Point, Recourse
from .search import Search
from .watch import Watch

SEARCHING = 0.85
"""The share of a restart's time for its search; the rest is for crossing the two solutions."""


@dataclass(frozen=True, eq=False)
class Restart:
    """A job for one thread. The second search needs a `recourse` and `neighborhoods` of its own."""

    search: Search
    start: Point
    recourse: Callable[[], Recourse]
    neighborhoods: Callable[[], Sequence[Neighborhood]]
    rng: np.random.Generator

    def __call__(self, watch: Watch) -> None:
        rival = Search(self.search.matrix, self.recourse(), self.start, lambda _: None, self.search.guided)
        own = replace(watch, seconds=SEARCHING * watch.left, started=monotonic(), threads=1)
        rival.run(self.neighborhoods(), own, int(self.rng.integers(2**31)))
        best = self.search.best
        self.search.offer(rival.best.x)
        self.search.cross([best.x, rival.best.x], ~self.search.matrix.integer, watch)
