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
from .highs import Outcome, solve_mip
from .matrix import Matrix
from .neighborhood import Neighborhood, next_of
from .parts import part_of
from .progress import Progress
from .recourse import TOLERANCE, Point, Recourse
from .steps import guided, thoroughly
from .watch import Watch, in_background

STEP_SECONDS = 1.0
"""A step may take so long. Its neighborhood is sized to take half of that."""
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
SECOND_LOOK = 0.005
"""A guided step that took less than this share of the search's age is followed by a thorough one."""
CENT = 0.01


class Proposal(NamedTuple):
    """What a step found, and what it expects that to gain."""

    x: Floats
    gain: float


class Proof(NamedTuple):
    """A way to solve the whole problem from a given solution. `size` counts its choices."""

    solve: Callable[[Floats, Watch], Outcome]
    size: int


class Search:
    """Threads share one best solution. Each lays its own changes over whatever is best by then.

    `guided` steps follow their LP, which suits a model whose LP is close to its optimum.
    """

    def __init__(
        self, matrix: Matrix, recourse: Recourse, start: Point, improved: Callable[[Point], None], guided: bool = False
    ) -> None:
        self.guided, self.longer_steps_after = guided, LONGER_STEPS_AFTER
        self.matrix, self.best, self.bound, self.proven = matrix, start, np.inf, False
        self.progress = Progress(start.objective)
        self._recourse, self._improved = recourse, improved
        self._neighborhoods: tuple[Neighborhood, ...] = ()
        self._lock, self._over = threading.Lock(), threading.Event()

    def run(
        self,
        neighborhoods: Sequence[Neighborhood],
        watch: Watch,
        seed: int,
        jobs: Sequence[Job] = (),
        enough: Callable[[], bool] = lambda: False,
        restart: Job | None = None,
        proof: Proof | None = None,
    ) -> None:
        """Searches until time is up, the optimum is proven or there is `enough`. Threads do `jobs` first.

        When the search stalls with time to spare, one of several threads does `restart`. `proof` is for a
        matrix that proves nothing itself.
        """
        agenda, self._neighborhoods = Agenda(jobs, restart, self.progress), tuple(neighborhoods)
        if proof := proof or self._own_proof(neighborhoods):
            head_start = min(HEAD_START * proof.size, watch.left / 3) if proof.size > TINY and neighborhoods else 0
            agenda.add(partial(self._prove, proof), not_before=watch.elapsed + head_start)
        work = partial(self._work, agenda, replace(watch, stop=self._over))
        threads = [in_background(partial(work, np.random.default_rng([seed, n]))) for n in range(watch.threads)]
        try:
            watch.wait(*threads, grace=LAST_STEP, until=partial(self._finished, agenda, enough, threads))
        finally:
            with self._lock:
                self._over.set()
        for thread in threads:
            if thread.done():
                thread.result()

    def add(self, neighborhoods: Sequence[Neighborhood]) -> None:
        """More kinds of step for a search that is running."""
        self._neighborhoods += tuple(neighborhoods)

    def _own_proof(self, neighborhoods: Sequence[Neighborhood]) -> Proof | None:
        choices = int(self.matrix.integer.sum())
        if not self._recourse.linear or (choices > SMALL and neighborhoods):
            return None
        return Proof(lambda x, watch: solve_mip(self.matrix, watch, x, mip_allow_restart=False), choices)

    def _finished(self, agenda: Agenda, enough: Callable[[], bool], threads: Sequence[Future[None]]) -> bool:
        failed = any(thread.done() and thread.exception() for thread in threads)
        return failed or (not agenda.awaited and (self.proven or enough()))

    def _work(self, agenda: Agenda, watch: Watch, rng: np.random.Generator) -> None:
        while watch.left > LAST_STEP:
            if agenda.do_next(watch, may_restart=not self.proven):
                continue
            if self.proven or not self._neighborhoods:
                return
            self.step(next_of(self._neighborhoods, watch.elapsed), watch, rng)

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
        allowed = STEP_SECONDS * max(1.0, (watch.elapsed / self.longer_steps_after) ** 0.5)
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
        found = self._solve(part, now, watch)
        if (found == now)[part.integer].all():
            return None
        x = start.x.copy()
        x[columns] = found
        return Proposal(x, part.objective(found) - part.objective(now))

    def _solve(self, part: Matrix, x: Floats, watch: Watch) -> Floats:
        began, negligible = time.monotonic(), self.progress.negligible
        if not self.guided or part.integer.sum() <= TINY:
            return thoroughly(part, x, negligible, watch)
        found, more = guided(part, x, negligible, watch)
        # The longer the search, the more it needs the gains that only a thorough look finds.
        affordable = time.monotonic() - began < SECOND_LOOK * self.progress.age
        return thoroughly(part, found, negligible, watch) if affordable and more > negligible else found

    def _prove(self, proof: Proof, watch: Watch) -> None:
        outcome = proof.solve(self.best.x, watch.keeping(2 * LAST_STEP))
        if outcome.x is not None:
            self.offer(outcome.x, bound=outcome.bound)
            self.proven = outcome.proven and self.best.objective >= self.bound - CENT
