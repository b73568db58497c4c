"""Neighborhood search: free a part of the solution, let HiGHS improve it, and repeat on every core."""

import threading
import time
from collections.abc import Callable, Sequence
from concurrent.futures import Future
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from ..case.arrays import Flags, Floats
from .highs import solve_mip
from .matrix import Matrix
from .parts import part_of
from .recourse import Point, Recourse
from .watch import Watch, in_background

# Most neighborhoods are solved at the root node, so whatever prepares for a long tree search is waste.
QUICK = {
    "mip_allow_restart": False,
    "mip_detect_symmetry": False,
    "mip_heuristic_run_feasibility_jump": False,
    "mip_heuristic_run_root_reduced_cost": False,
    "mip_find_analytic_centre": False,
    "mip_pscost_minreliable": 0,
    "mip_allow_cut_separation_at_nodes": False,
    "presolve_rule_off": sum(1 << rule for rule in (10, 14, 15, 16, 20)),  # probing and its slow kin
}
STEP_SECONDS = 1.3
SMALL = 4500
"""Up to this many integer columns, one thread also tries to prove the whole model."""

Job = Callable[[Watch], object]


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
    last_tried: float | None = None

    def learn(self, gain: float, seconds: float, allowed: float) -> None:
        """Sizes settle where a step takes half the time allowed."""
        self.gained, self.spent = self.gained / 2 + gain, self.spent / 2 + seconds
        self.size = float(np.clip(self.size * np.clip((2 * seconds / allowed + 1e-9) ** -0.3, 0.8, 1.5), 4, 2000))


def _next(neighborhoods: Sequence[Neighborhood], now: float) -> Neighborhood:
    """Each once, in order; then each about as often as it has paid per second of late."""
    chosen = next((n for n in neighborhoods if n.last_tried is None), None)
    if chosen is None:
        rates = np.array([n.gained / n.spent if n.spent else 0 for n in neighborhoods])
        waits = np.array([now - (n.last_tried or 0) for n in neighborhoods])
        shares = np.array([n.share for n in neighborhoods])
        floor = 0.2 * np.average(rates, weights=shares) + 1e-9
        chosen = neighborhoods[int(np.argmax(np.sqrt(shares) * (rates + floor * shares) ** 0.7 * waits))]
    chosen.last_tried = now
    return chosen


class Search:
    """Threads share one best solution. Each lays its own changes over whatever is best by then."""

    def __init__(self, matrix: Matrix, recourse: Recourse, start: Point, improved: Callable[[Point], None]) -> None:
        self.matrix, self.best, self.bound, self.proven = matrix, start, np.inf, False
        self._recourse, self._improved, self._start = recourse, improved, start.objective
        self._lock, self._over = threading.Lock(), threading.Event()

    def take(self, x: Floats) -> bool:
        """Makes the best solution with these choices the current one, if it is legal and no worse."""
        found = self._recourse.complete(x, self.best)
        if found is None:
            return False
        better, self.best = found.objective > self.best.objective + 1e-6, found
        if better:
            self._improved(found)
        return True

    def offer(self, x: Floats, based_on: Point | None = None, bound: float = np.inf) -> float:
        """`take` for the searching threads. Returns what x gained."""
        with self._lock:
            before = self.best
            if not self._over.is_set():
                self.bound = min(self.bound, bound)
                if based_on in (None, before) or not self.take(before.x + x - (based_on or before).x):
                    self.take(x)
            return max(self.best.objective - before.objective, 0)

    def run(
        self,
        neighborhoods: Sequence[Neighborhood],
        watch: Watch,
        seed: int,
        jobs: Sequence[Job] = (),
        enough: Callable[[], bool] = lambda: False,
    ) -> None:
        """Searches until time is up, the optimum is proven or there is `enough`. Threads do `jobs` first."""
        inner, choices = replace(watch, stop=self._over), int(self.matrix.integer.sum())
        queue = [(0.0, job) for job in jobs]
        if choices <= SMALL or not neighborhoods:
            # The proof goes faster from a good solution.
            head_start = min(choices / 1500, watch.left / 3) if choices > 300 and neighborhoods else 0
            queue.append((watch.elapsed + head_start, self._solve_whole))
        pending = [len(jobs)]

        def work(rng: np.random.Generator) -> None:
            while inner.left > 0.05:
                with self._lock:
                    due = bool(queue) and queue[0][0] <= watch.elapsed
                    job = queue.pop(0)[1] if due else None
                if job:
                    job(inner)
                    pending[0] -= job in jobs
                elif neighborhoods and not self.proven:
                    self._step(_next(neighborhoods, watch.elapsed), inner, rng)
                else:
                    return

        threads = [in_background(partial(work, np.random.default_rng([seed, n]))) for n in range(watch.threads)]
        try:
            watch.wait(
                *threads, grace=0.05, until=lambda: (not pending[0] and (self.proven or enough())) or _failed(threads)
            )
        finally:
            with self._lock:
                self._over.set()
        for thread in threads:
            if thread.done():
                thread.result()

    def _solve_whole(self, watch: Watch) -> None:
        start = self.best
        outcome = solve_mip(self.matrix, watch.keeping(0.1), start.x, mip_allow_restart=False)
        if outcome.x is not None:
            self.offer(outcome.x, bound=outcome.bound)
            self.proven = outcome.proven and self.best.objective >= self.bound - 0.01

    def _step(self, neighborhood: Neighborhood, watch: Watch, rng: np.random.Generator) -> None:
        began, start, gain = time.monotonic(), self.best, 0.0
        part, columns = part_of(self.matrix, start.x, neighborhood.free(rng, start, round(neighborhood.size)))
        # Long runs can afford larger steps, and need them.
        allowed = STEP_SECONDS * max(1.0, (watch.elapsed / 18) ** 0.5)
        good_enough = max(5e-4 * (start.objective - self._start), 1e-4)
        outcome = solve_mip(part, watch.within(allowed), start.x[columns], mip_abs_gap=good_enough, **QUICK)
        if outcome.x is not None and (outcome.x != start.x[columns])[part.integer].any():
            x = start.x.copy()
            x[columns] = outcome.x
            gain = self.offer(x, start)
        neighborhood.learn(gain, time.monotonic() - began, allowed)


def _failed(threads: Sequence[Future[None]]) -> bool:
    return any(thread.done() and thread.exception() for thread in threads)
