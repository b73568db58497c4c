"""Neighborhood search: free a part of the solution, let HiGHS improve it, and repeat on every core."""

import threading
import time
from collections.abc import Callable, Sequence
from concurrent.futures import Future
from dataclasses import replace
from functools import partial

import numpy as np

from ..case.arrays import Flags, Floats
from .highs import solve_mip
from .matrix import Matrix
from .neighborhood import Neighborhood, next_of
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
STEP_SECONDS = 1.0
STALLED = 0.03
"""The share of the gain below which a doubling of the time counts as a stall."""
STEPS_TO_JUDGE = 100
RESTART_TIME = 1.3
"""Times what the search took to stall. In that, one thread gets about as far as two did in the first half."""
SMALL = 4500
"""Up to this many integer columns, one thread also tries to prove the whole model."""

Job = Callable[[Watch], object]


class Search:
    """Threads share one best solution. Each lays its own changes over whatever is best by then."""

    def __init__(self, matrix: Matrix, recourse: Recourse, start: Point, improved: Callable[[Point], None]) -> None:
        self.matrix, self.best, self.bound, self.proven = matrix, start, np.inf, False
        self._recourse, self._improved, self._start = recourse, improved, start.objective
        self._lock, self._over = threading.Lock(), threading.Event()
        self._history, self._to_stall = [(time.monotonic(), start.objective)], 0.0

    def take(self, x: Floats) -> bool:
        """Makes the best solution with these choices the current one, if it is legal and no worse."""
        found = self._recourse.complete(x, self.best)
        if found is None:
            return False
        better, self.best = found.objective > self.best.objective + 1e-6, found
        if better:
            self._history.append((time.monotonic(), found.objective))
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

    @property
    def _age(self) -> float:
        return time.monotonic() - self._history[0][0]

    def _stalled(self, neighborhoods: Sequence[Neighborhood]) -> bool:
        """Whether the second half of the time has added next to nothing, over too many steps for bad luck."""
        if sum(n.steps for n in neighborhoods) < STEPS_TO_JUDGE + len(neighborhoods):
            return False
        since = time.monotonic() - self._age / 2
        then = next(objective for at, objective in reversed(self._history) if at <= since)
        now = self.best.objective
        return now - then <= STALLED * (now - self._start)

    def run(
        self,
        neighborhoods: Sequence[Neighborhood],
        watch: Watch,
        seed: int,
        jobs: Sequence[Job] = (),
        enough: Callable[[], bool] = lambda: False,
        restart: Job | None = None,
    ) -> None:
        """Searches until time is up, the optimum is proven or there is `enough`. Threads do `jobs` first.

        When the search stalls with time to spare, one of several threads does `restart`.
        """
        inner, choices = replace(watch, stop=self._over), int(self.matrix.integer.sum())
        queue = [(0.0, job) for job in jobs]
        if choices <= SMALL or not neighborhoods:
            # The proof goes faster from a good solution.
            head_start = min(choices / 1500, watch.left / 3) if choices > 300 and neighborhoods else 0
            queue.append((watch.elapsed + head_start, self._solve_whole))
        pending, busy = list(jobs), list[Job]()

        def next_job() -> Job | None:
            if queue:
                return queue.pop(0)[1] if queue[0][0] <= watch.elapsed else None
            self._to_stall = (self._to_stall or self._age) if self._stalled(neighborhoods) else 0.0
            needed = RESTART_TIME * self._to_stall
            if restart and watch.threads > 1 and not (busy or self.proven) and 0 < needed < watch.left:
                return lambda rest: restart(rest.within(needed))
            return None

        def work(rng: np.random.Generator) -> None:
            while inner.left > 0.05:
                with self._lock:
                    if job := next_job():
                        busy.append(job)
                if job:
                    job(inner)
                    busy.remove(job)
                    if job in pending:
                        pending.remove(job)
                elif neighborhoods and not self.proven:
                    self.step(next_of(neighborhoods, watch.elapsed), inner, rng)
                else:
                    return

        threads = [in_background(partial(work, np.random.default_rng([seed, n]))) for n in range(watch.threads)]
        try:
            watch.wait(
                *threads, grace=0.05, until=lambda: (not pending and (self.proven or enough())) or _failed(threads)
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

    def step(self, neighborhood: Neighborhood, watch: Watch, rng: np.random.Generator) -> None:
        began, start, gain = time.monotonic(), self.best, 0.0
        free = neighborhood.free(rng, start, round(neighborhood.size))
        # Long runs can afford larger steps, and need them.
        allowed = STEP_SECONDS * max(1.0, (watch.elapsed / 12) ** 0.5)
        x = self._improve(start, free, watch.within(allowed))
        seconds, latest = time.monotonic() - began, self.best
        if x is not None:
            gain = self.offer(x, start)
            lost = self.matrix.objective(x) - start.objective - gain
            if latest is not start and lost > max(gain / 4, 2 * self._negligible):
                # Another thread has changed the same legs. Most of both gains can still be had.
                gain += self.cross([x, latest.x], free | (latest.x != start.x), watch.within(allowed / 2))
        neighborhood.learn(gain, seconds, allowed)

    def cross(self, others: Sequence[Floats], free: Flags, watch: Watch) -> float:
        """Offers the best mix of the choices in these solutions and the best. `free` continuous columns move too."""
        best = self.best
        disputed = np.any([best.x != x for x in others], axis=0)
        mixed = self._improve(best, np.where(self.matrix.integer, disputed, free), watch)
        return 0.0 if mixed is None else self.offer(mixed, best)

    @property
    def _negligible(self) -> float:
        """A step need not prove that it missed nothing smaller than this. Later on, smaller gains matter."""
        share = np.clip(0.04 / max(self._age, 1), 3e-4, 2e-3)
        return max(float(share) * (self.best.objective - self._start), 1e-4)

    def _improve(self, start: Point, free: Flags, watch: Watch) -> Floats | None:
        """The best solution found that differs only in the free columns, if it makes other choices."""
        part, columns = part_of(self.matrix, start.x, free)
        outcome = solve_mip(part, watch, start.x[columns], mip_abs_gap=self._negligible, **QUICK)
        if outcome.x is None or (outcome.x == start.x[columns])[part.integer].all():
            return None
        x = start.x.copy()
        x[columns] = outcome.x
        return x


def _failed(threads: Sequence[Future[None]]) -> bool:
    return any(thread.done() and thread.exception() for thread in threads)
