"""What a search's threads do in place of a step: side jobs, the proof, and a restart."""

import threading
from collections.abc import Callable, Sequence

from .progress import Progress
from .watch import Watch

RESTART_TIME = 1.3
"""Times what the search took to stall. In that, one thread gets about as far as two did in the first half."""

Job = Callable[[Watch], object]


class Agenda:
    """`jobs` come first, and the search waits for them. `restart` is done whenever it stalls with time to spare."""

    def __init__(self, jobs: Sequence[Job], restart: Job | None, progress: Progress) -> None:
        self._restart, self._progress, self._lock = restart, progress, threading.Lock()
        self._queue, self._awaited = [(0.0, job) for job in jobs], list(jobs)
        self._running, self._time_to_stall = 0, 0.0

    def add(self, job: Job, not_before: float) -> None:
        """A job that the search does not wait for."""
        self._queue.append((not_before, job))

    @property
    def awaited(self) -> bool:
        return bool(self._awaited)

    def do_next(self, watch: Watch, may_restart: bool) -> bool:
        """Does the job that is due. False if none is."""
        with self._lock:
            job = self._queued(watch) if self._queue else self._restart_due(watch) if may_restart else None
            self._running += job is not None
        if job is None:
            return False
        job(watch)
        with self._lock:
            self._running -= 1
            if job in self._awaited:
                self._awaited.remove(job)
        return True

    def _queued(self, watch: Watch) -> Job | None:
        not_before, _ = self._queue[0]
        return self._queue.pop(0)[1] if not_before <= watch.elapsed else None

    def _restart_due(self, watch: Watch) -> Job | None:
        if not self._progress.stalled:
            self._time_to_stall = 0.0
            return None
        self._time_to_stall = self._time_to_stall or self._progress.age
        restart, needed = self._restart, RESTART_TIME * self._time_to_stall
        if restart is None or self._running or watch.threads == 1 or needed >= watch.left:
            return None
        return lambda rest: restart(rest.within(needed))
