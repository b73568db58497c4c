"""The line of runs waiting for a worker process."""

import json
import threading
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from ..formats.files import StorageError, write_atomic
from ..solve.watch import cores
from .bounds import Bounds, lacks_bound
from .process import CUT_SHORT, Job, Worker
from .store import Run

PATIENCE = 20
"""Seconds that a stopped worker gets to save its result before it is killed."""


@dataclass(frozen=True)
class Status:
    """`state` is waiting, running, stopping, finished or failed. `bounding`: its bound is still to come."""

    state: str
    place: int = 0
    message: str = ""
    progress: dict[str, Any] = field(default_factory=dict)
    bounding: bool = False

    @property
    def active(self) -> bool:
        return self.state in ("waiting", "running", "stopping")


class Queue:
    """First come, first served. A solve uses two cores, so a small machine runs one at a time.

    One worker is kept between runs, with the engine and the last case loaded.
    """

    def __init__(self, workers: int | None = None) -> None:
        self._workers, self._lock = workers or max(1, cores() // 2), threading.RLock()
        self._waiting: list[Run] = []
        self._running: dict[Run, Worker] = {}
        self._stopping: dict[Run, threading.Timer] = {}
        self._messages: dict[Run, str] = {}
        self._spare: Worker | None = None
        self._bounds = Bounds()

    def warm_up(self, case_folder: Path | None) -> None:
        """Starts a worker ahead of the next run, unless there is one already."""
        with self._lock:
            if not self._running and not (self._spare and self._spare.alive):
                self._keep(Worker(case_folder))

    def submit(self, run: Run) -> None:
        with self._lock:
            if run not in self._running and run not in self._waiting:
                self._messages.pop(run, None)
                self._waiting.append(run)
                self._advance()

    def work_out_bound(self, run: Run) -> None:
        """For a finished run. A run that ends here gets its bound without asking."""
        self._bounds.add(run)

    def stop(self, run: Run) -> None:
        """A waiting run leaves the line; a running one ends with its best plan."""
        with self._lock:
            if run in self._waiting:
                self._waiting.remove(run)
                self._messages[run] = "The run was taken out of the line before it started."
            elif run in self._running and run not in self._stopping:
                with suppress(OSError):  # the timer then ends it
                    run.stop_file.touch()
                timer = self._stopping[run] = threading.Timer(PATIENCE, self._running[run].kill)
                timer.daemon = True
                timer.start()

    def status(self, run: Run) -> Status:
        with self._lock:
            if run in self._waiting:
                return Status("waiting", self._waiting.index(run) + 1)
            if run in self._running:
                return Status("stopping" if run in self._stopping else "running", progress=_progress(run))
            if run.finished:
                message = self._messages.get(run) or self._bounds.failure(run)
                return Status("finished", message=message, bounding=run in self._bounds)
            error = run.folder / "error.txt"
            message = self._messages.get(run) or (error.read_text("utf-8") if error.is_file() else CUT_SHORT)
            return Status("failed", message=message, progress=_progress(run))

    def close(self) -> None:
        """Ends the workers that no run is waiting for. They also end by themselves when this process does."""
        with self._lock:
            self._bounds.pause()
            self._keep(None)

    def _keep(self, worker: Worker | None) -> None:
        if self._spare:
            self._spare.close()
        self._spare = worker

    def _take_worker(self) -> Worker:
        if self._spare and self._spare.alive:
            worker, self._spare = self._spare, None
            return worker
        return Worker()

    def _advance(self) -> None:
        while self._waiting and len(self._running) < self._workers:
            run = self._waiting.pop(0)
            _forget_stop(run)
            self._running[run] = self._take_worker()
            threading.Thread(target=self._see_out, args=(run, self._running[run]), daemon=True).start()
        if len(self._running) < self._workers:
            self._bounds.resume()
        else:
            self._bounds.pause()

    def _see_out(self, run: Run, worker: Worker) -> None:
        reply = worker.do(Job(str(run.folder)))
        with self._lock:
            del self._running[run]
            if timer := self._stopping.pop(run, None):
                timer.cancel()
            _forget_stop(run)
            if reply.failure:
                self._fail(run, reply.failure)
            elif lacks_bound(run):
                self._bounds.add(run)
            if reply.reusable:
                self._keep(worker)
            else:
                worker.close()
            if not reply.failure:
                self.warm_up(run.case_folders()[0])
            self._advance()

    def _fail(self, run: Run, message: str) -> None:
        self._messages[run] = message  # in memory too, because the disk may be what failed
        with suppress(StorageError):
            if run.exists:
                write_atomic(run.folder / "error.txt", message)


def _forget_stop(run: Run) -> None:
    with suppress(OSError):
        run.stop_file.unlink()


def _progress(run: Run) -> dict[str, Any]:
    try:
        return json.loads((run.folder / "progress.json").read_bytes())
    except (OSError, ValueError):
        return {}
