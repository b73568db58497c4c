"""The time limit, the stop button and progress, as the solvers see them."""

import os
import threading
import time
from collections.abc import Callable
from concurrent.futures import Future
from dataclasses import dataclass, field, replace
from typing import Any, TypeVar

T = TypeVar("T")
POLL = 0.02


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@dataclass(frozen=True)
class Watch:
    seconds: float
    started: float = field(default_factory=time.monotonic)
    stop: threading.Event = field(default_factory=threading.Event)
    report: Callable[[dict[str, Any]], None] = lambda _: None
    """Gets `stage`, and with a better plan its `value` and a function `plan` that builds it."""
    threads: int = field(default_factory=lambda: min(cores(), 4))

    @property
    def elapsed(self) -> float:
        return time.monotonic() - self.started

    @property
    def left(self) -> float:
        return 0.0 if self.stop.is_set() else max(0.0, self.seconds - self.elapsed)

    def within(self, seconds: float) -> "Watch":
        """The same watch, ending that soon at the latest."""
        return replace(self, seconds=min(self.seconds, self.elapsed + seconds))

    def keeping(self, seconds: float) -> "Watch":
        """The same watch, ending that much earlier."""
        return replace(self, seconds=self.seconds - seconds)

    def wait(self, *jobs: Future[Any], grace: float = 0.0, until: Callable[[], bool] = lambda: False) -> None:
        """Returns when the jobs are done or time is up, however far HiGHS overruns."""
        while not all(job.done() for job in jobs):
            if self.stop.is_set() or self.elapsed > self.seconds + grace or until():
                return
            time.sleep(POLL)

    def run(self, work: Callable[[], T], grace: float = 0.2) -> T | None:
        """The work's result, or None if time runs out first."""
        job = in_background(work)
        self.wait(job, grace=grace)
        return job.result() if job.done() else None


def in_background(work: Callable[[], T]) -> Future[T]:
    """HiGHS releases the interpreter lock, so threads use every core without copying the model."""
    job: Future[T] = Future()

    def run() -> None:
        try:
            job.set_result(work())
        except BaseException as error:
            job.set_exception(error)

    threading.Thread(target=run, name="solver").start()
    return job
