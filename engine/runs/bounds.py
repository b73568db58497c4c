"""Working out the bounds of finished re-optimizations, in time that no run wants."""

import threading

from ..case.problems import HubshiftError
from .process import Job, Worker
from .store import Run


def lacks_bound(run: Run) -> bool:
    """Whether this is a re-optimization that can have a bound and has none yet, or only a rough one."""
    try:
        about, summary = run.about, run.summary
        wanted = summary.get("gain_bound") is None or bool(summary.get("bound_is_rough"))
        by_mix = about["settings"].get("passengers", "mix") == "mix"
        return about["kind"] == "reoptimize" and by_mix and wanted
    except HubshiftError:
        return False


class Bounds:
    """One at a time, newest first, in a process of the lowest priority.

    A pause kills that process, which frees its memory as well as its core. Its bound starts afresh later.
    """

    def __init__(self) -> None:
        self._lock = threading.RLock()
        self._wanted: list[Run] = []
        self._failures: dict[Run, str] = {}
        self._worker: Worker | None = None
        self._paused = False

    def __contains__(self, run: Run) -> bool:
        return run in self._wanted

    def failure(self, run: Run) -> str:
        return self._failures.get(run, "")

    def add(self, run: Run) -> None:
        with self._lock:
            if run not in self._wanted:
                self._failures.pop(run, None)
                self._wanted.append(run)
            self._advance()

    def pause(self) -> None:
        with self._lock:
            self._paused = True
            if self._worker:
                self._worker.kill()
                self._worker = None

    def resume(self) -> None:
        with self._lock:
            self._paused = False
            self._advance()

    def _advance(self) -> None:
        if self._wanted and not self._paused and not self._worker:
            self._worker = Worker(background=True)
            threading.Thread(target=self._see_out, args=(self._wanted[-1], self._worker), daemon=True).start()

    def _see_out(self, run: Run, worker: Worker) -> None:
        reply = worker.do(Job(str(run.folder), bound_only=True))
        worker.close()
        with self._lock:
            if worker is self._worker:  # otherwise it was paused
                self._worker = None
                self._wanted.remove(run)
                if reply.failure:
                    self._failures[run] = f"The plan stands, but its bound could not be worked out. {reply.failure}"
                self._advance()
