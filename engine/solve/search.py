"""Neighborhood search: free a part of the solution, let HiGHS improve it, and repeat on every core."""

import threading
import time
from collections.abc import Callable, Sequence
from concurrent.futures import Future
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from ..case.arrays import Flags, Floats
from .agenda import Agenda, Job
from .highs import solve_mip
from .matrix import Matrix
from .neighborhood import Neighborhood, next_of
from .parts import part_of
from .progress import Progress
from .recourse import TOLERANCE, Point, Recourse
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
LONGER_STEPS_AFTER = 12
"""Seconds. From then on a step's time grows with the root of the time spent: long runs need larger steps."""
LAST_STEP = 0.05
"""With fewer seconds left, no step would finish."""
SMALL = 4500
"""Up to this many integer columns, one thread also tries to prove the whole model."""
TINY = 300
"""Up to this many, it starts at once. A larger proof goes faster from a good solution, so steps get a head start."""
HEAD_START = 1 / 1500
"""Seconds for each integer column."""
CENT = 0.01


class Proposal(NamedTuple):
    """What a step found, and what it expects that to gain."""

    x: Floats
    gain: float


class Search:
    """Threads share one best solution. Each lays its own changes over whatever is best by then."""

    def __init__(self, matrix: Matrix, recourse: Recourse, start: Point, improved: Callable[[Point], None]) -> None:
        self.matrix, self.best, self.bound, self.proven = matrix, start, np.inf, False
        self.progress = Progress(start.objective)
        self._recourse, self._improved = recourse, improved
        self._lock, self._over = threading.Lock(), threading.Event()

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
        agenda, choices = Agenda(jobs, restart, self.progress), int(self.matrix.integer.sum())
        if self._recourse.linear and (choices <= SMALL or not neighborhoods):
            head_start = min(HEAD_START * choices, watch.left / 3) if choices > TINY and neighborhoods else 0
            agenda.add(self._solve_whole, not_before=watch.elapsed + head_start)
        work = partial(self._work, agenda, neighborhoods, replace(watch, stop=self._over))
        threads = [in_background(partial(work, np.random.default_rng([seed, n]))) for n in range(watch.threads)]
        try:
            watch.wait(*threads, grace=LAST_STEP, until=partial(self._finished, agenda, enough, threads))
        finally:
            with self._lock:
                self._over.set()
        for thread in threads:
            if thread.done():
                thread.result()

    def _finished(self, agenda: Agenda, enough: Callable[[], bool], threads: Sequence[Future[None]]) -> bool:
        failed = any(thread.done() and thread.exception() for thread in threads)
        return failed or (not agenda.awaited and (self.proven or enough()))

    def _work(
        self, agenda: Agenda, neighborhoods: Sequence[Neighborhood], watch: Watch, rng: np.random.Generator
    ) -> None:
        while watch.left > LAST_STEP:
            if agenda.do_next(watch, may_restart=not self.proven):
                continue
            if self.proven or not neighborhoods:
                return
            self.step(next_of(neighborhoods, watch.elapsed), watch, rng)

    def take(self, x: Floats) -> bool:
        """Makes the best solution with these choices the current one, if it is legal and no worse."""
        found = self._recourse.complete(x, self.best)
        if found is None:
            return False
        better, self.best = found.objective > self.best.objective + TOLERANCE, found
        if better:
            self.progress.record(found.objective)
            self._improved(found)
        return True

    def offer(self, x: Floats, based_on: Point | None = None, bound: float = np.inf) -> float:
        """`take` for the searching threads. Returns what x gained."""
        with self._lock:
            before = self.best
            if not self._over.is_set():
                self.bound = min(self.bound, bound)
                overtaken = based_on is not None and based_on is not before
                if not (overtaken and self.take(before.x + x - (based_on or before).x)):
                    self.take(x)
            return max(self.best.objective - before.objective, 0)

    def step(self, neighborhood: Neighborhood, watch: Watch, rng: np.random.Generator) -> None:
        began, start, gain = time.monotonic(), self.best, 0.0
        free = neighborhood.free(rng, start, round(neighborhood.size))
        allowed = STEP_SECONDS * max(1.0, (watch.elapsed / LONGER_STEPS_AFTER) ** 0.5)
        proposal = self._improve(start, free, watch.within(allowed))
        seconds, latest = time.monotonic() - began, self.best
        self.progress.count_step()
        if proposal:
            gain = self.offer(proposal.x, start)
            if latest is not start and proposal.gain - gain > max(gain / 4, 2 * self.progress.negligible):
                # Another thread has changed the same legs. Most of both gains can still be had.
                gain += self.cross([proposal.x, latest.x], free | (latest.x != start.x), watch.within(allowed / 2))
        neighborhood.learn(gain, seconds, allowed)

    def cross(self, others: Sequence[Floats], free: Flags, watch: Watch) -> float:
        """Offers the best mix of the choices in these solutions and the best. `free` continuous columns move too."""
        best = self.best
        disputed = np.any([best.x != x for x in others], axis=0)
        mixed = self._improve(best, np.where(self.matrix.integer, disputed, free), watch)
        return self.offer(mixed.x, best) if mixed else 0.0

    def _improve(self, start: Point, free: Flags, watch: Watch) -> Proposal | None:
        """The best solution found that differs only in the free columns, if it makes other choices."""
        step = self._recourse.step(start, free)
        part, columns = part_of(*step)
        now = step.x[columns]
        outcome = solve_mip(part, watch, now, mip_abs_gap=self.progress.negligible, **QUICK)
        if outcome.x is None or (outcome.x == now)[part.integer].all():
            return None
        x = start.x.copy()
        x[columns] = outcome.x
        return Proposal(x, part.objective(outcome.x) - part.objective(now))

    def _solve_whole(self, watch: Watch) -> None:
        outcome = solve_mip(self.matrix, watch.keeping(2 * LAST_STEP), self.best.x, mip_allow_restart=False)
        if outcome.x is not None:
            self.offer(outcome.x, bound=outcome.bound)
            self.proven = outcome.proven and self.best.objective >= self.bound - CENT
