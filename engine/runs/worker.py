"""The worker process: `python -m engine.runs.worker [CASE_FOLDER]`.

It loads the engine, and the case if one is named, and then takes jobs from standard input, one line of JSON each.
It answers each with a line on standard output. Standard input is read only between jobs: on Windows, a thread
that waits on it makes the import of NumPy hang. So a job is stopped through a file.
"""

import gc
import json
import os
import sys
import threading
import time
import traceback
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import lru_cache
from importlib import import_module
from pathlib import Path

from ..case.case import Case
from ..case.problems import HubshiftError
from ..formats.files import read_path
from ..intake.loading import read_case
from ..network.day import day_of
from ..planning.reoptimize import ever_tighter
from ..solve.watch import Watch
from .executing import execute
from .process import Job, Reply
from .store import Run

LOOK_EVERY = 0.1
SOLVERS_END_WITHIN = 0.5
"""Seconds. A worker whose solver threads overrun for longer ends, or they would slow its next job."""
BOUND_SECONDS = 3600


@lru_cache(maxsize=2)
def _case_in(files: tuple[tuple[str, bytes], ...]) -> Case:
    return read_case(dict(files))


def kept_case(folder: Path) -> Case:
    """The same object for the same files, so that what the engine has worked out for it is found again."""
    return _case_in(tuple(read_path(folder).items()))


def work(run: Run, bound_only: bool, stop: threading.Event) -> None:
    started = time.monotonic()
    if bound_only:
        for result in ever_tighter(run.result(), Watch(BOUND_SECONDS, started, stop)):
            if not stop.is_set():
                run.save_summary(result)
        return
    cases, settings = [kept_case(folder) for folder in run.case_folders()], run.settings
    # On a busy machine, reading the case could use all of a short limit and leave the search nothing.
    started = max(started, time.monotonic() - settings.time_limit / 4)
    execute(run, cases, settings, run.starts(), Watch(settings.time_limit, started, stop))


@contextmanager
def stop_signal(run: Run, answers: int) -> Iterator[threading.Event]:
    """Set at the Stop button, when the run is deleted or the dashboard dies, and when the job ends."""
    stop = threading.Event()

    def look_out() -> None:
        with suppress(OSError):
            while not stop.is_set() and run.exists and not run.stop_file.exists():
                os.write(answers, b"\n")  # fails once the dashboard is gone
                stop.wait(LOOK_EVERY)
        stop.set()

    lookout = threading.Thread(target=look_out)
    lookout.start()
    try:
        yield stop
    finally:
        stop.set()
        lookout.join()


def solvers_have_ended() -> bool:
    deadline = time.monotonic() + SOLVERS_END_WITHIN
    while any(not thread.daemon for thread in threading.enumerate() if thread is not threading.current_thread()):
        if time.monotonic() > deadline:
            return False
        time.sleep(0.01)
    return True


def carry_out(job: Job, answers: int) -> Reply:
    run = Run(Path(job.folder))
    try:
        with stop_signal(run, answers) as stop:
            work(run, job.bound_only, stop)
    except HubshiftError as error:
        return Reply(" ".join(str(error).splitlines()), solvers_have_ended())
    except MemoryError:
        return Reply("The run ran out of memory. Use fewer shifts or fewer families.")
    except Exception:
        traceback.print_exc()
        return Reply("Hubshift ran into a fault of its own. The dashboard's terminal has the details to report.")
    return Reply(reusable=solvers_have_ended())


def main() -> None:
    answers = os.dup(1)
    os.dup2(2, 1)  # what a library prints must not be taken for an answer
    gc.set_threshold(1_000_000)  # as for a command
    import_module("scipy.optimize")  # the first plan's tails would wait for it
    for folder in sys.argv[1:]:
        with suppress(HubshiftError):  # the run that needs this case will say what is wrong
            day_of(kept_case(Path(folder)))
    gc.freeze()
    with suppress(BrokenPipeError):
        for line in sys.stdin:
            reply = carry_out(Job(*json.loads(line)), answers)
            os.write(answers, json.dumps(reply).encode() + b"\n")
            if not reply.reusable:
                break
            gc.collect()
    os._exit(0)  # without waiting for a solver thread that overruns


if __name__ == "__main__":
    main()
