"""Running jobs on Dask. Finished jobs are saved, so an interrupted study resumes."""

import hashlib
import json
import logging
import math
import os
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import CancelledError
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import asdict
from functools import cache
from pathlib import Path
from typing import Any

import dask
from distributed import Client, KilledWorker, LocalCluster

from ..case.case import Case
from ..case.problems import InputError
from ..formats.files import write_atomic, zip_bytes
from ..formats.writing import case_files
from ..solve.watch import Watch, cores
from .design import Done, Job, Outcome

ATTEMPTS = 3
WINDING_UP = 2.5


def _order(job: Job) -> str:
    return json.dumps(
        {
            "kind": job.settings.kind,
            "settings": asdict(job.settings),
            "task": job.task,
            "extra": job.extra,
            "ranked": job.ranked,
        }
    )


@cache
def _key(job: Job) -> str:
    """The same for the same inputs, whatever time the study is given."""
    return hashlib.sha256("".join([job.case.fingerprint, _order(job), *map(_key, job.after)]).encode()).hexdigest()[:20]


def least_seconds(job: Job) -> float:
    """With less than this, a run would spend its time building the model and find nothing."""
    return (0.5 + job.case.schedule.height / 110) * max(1, len(job.extra.get("acts_at", ())))


def _remote() -> Callable[..., Outcome]:
    """A local function travels by value, so it works whether the worker has Hubshift installed or checked out."""
    homes = [f"{__package__}.tasks", "hubshift.engine.studies.tasks", "engine.studies.tasks"]

    def perform(*arguments: Any) -> Any:
        import importlib

        for home in homes:
            try:
                return importlib.import_module(home).perform(*arguments)
            except ModuleNotFoundError:
                continue
        return {"bad_input": "A Dask worker does not have Hubshift. Install the same version on every worker."}

    return perform


@contextmanager
def _client(scheduler: str | None) -> Iterator[Any]:
    with ExitStack() as stack:
        stack.enter_context(
            dask.config.set({"distributed.admin.tick.limit": "1h", "distributed.worker.profile.enabled": False})
        )
        # A command ends without tidying up, and Python's own process for that would complain on the terminal.
        os.environ.setdefault("PYTHONWARNINGS", "ignore::UserWarning:multiprocessing.resource_tracker")
        logging.getLogger("distributed").setLevel(logging.CRITICAL)
        target = scheduler or stack.enter_context(
            LocalCluster(
                n_workers=cores(), threads_per_worker=1, host="127.0.0.1", dashboard_address="127.0.0.1:0",
                scheduler_kwargs={"dashboard": False}, memory_limit=0, silence_logs=logging.CRITICAL,
            )
        )  # fmt: skip
        try:
            client = stack.enter_context(Client(target, timeout=8, set_as_default=False))
        except (OSError, ValueError) as error:
            raise InputError(
                f"No Dask scheduler answers at {scheduler}. Check the address, or leave it out."
            ) from error
        if not scheduler:
            stack.callback(_end_workers, target)
        yield client


def _end_workers(cluster: Any) -> None:
    """A local worker in the middle of a solve would hold up the shutdown."""
    for nanny in cluster.workers.values():
        nanny.status = type(nanny.status).closing_gracefully
        if nanny.process and nanny.process.process:
            cluster.sync(nanny.process.process.kill)


def run_jobs(
    jobs: Sequence[Job], scheduler: str | None, run_seconds: float | None, watch: Watch, folder: Path | None
) -> Done:
    """The jobs that finished, in their order. Without `run_seconds`, they share the watch's time."""
    outcomes: dict[Job, Outcome] = {}
    for job in jobs if folder else ():
        with suppress(OSError, ValueError):
            outcomes[job] = json.loads(Path(folder or "", f"{_key(job)}.json").read_bytes())
    if len(outcomes) < len(jobs):
        watch.report({"stage": "Starting the workers"})
        with _client(scheduler) as client:
            _drive(client, jobs, outcomes, run_seconds, watch, folder)
    return [(job, outcomes[job]) for job in jobs if job in outcomes]


def _drive(
    client: Any,
    jobs: Sequence[Job],
    outcomes: dict[Job, Outcome],
    run_seconds: float | None,
    watch: Watch,
    folder: Path | None,
) -> None:
    packed: dict[Case, bytes] = {}
    running: dict[Job, Any] = {}
    attempts, remote = dict.fromkeys(jobs, 0), _remote()
    watch = watch.keeping(-math.inf if run_seconds else WINDING_UP)
    while (
        len(outcomes) < len(jobs)
        and not watch.stop.is_set()
        and (watch.left or (running and watch.keeping(-WINDING_UP).left))
    ):
        workers = sum(client.nthreads().values())
        stage = f"{len(outcomes)} of {len(jobs)} runs finished" if workers else "Waiting for a Dask worker"
        watch.report({"stage": stage, "share": len(outcomes) / len(jobs)})
        waiting = [job for job in jobs if job not in outcomes and job not in running]
        # Chains advance side by side, so that no worker is left idle at the end.
        ready = sorted(
            (job for job in waiting if all(earlier in outcomes for earlier in job.after)), key=lambda job: job.depth
        )
        for job in ready[: max(workers - len(running), 0)] if watch.left else ():
            rounds = max(len(waiting) / workers + 0.5, max(other.depth for other in waiting) - job.depth + 1)
            seconds = run_seconds or max(0.9 * watch.left / rounds - 0.2, least_seconds(job))
            if job.case not in packed:
                packed[job.case] = zip_bytes(case_files(job.case))
            attempts[job] += 1
            running[job] = client.submit(
                remote, packed[job.case], _order(job), seconds, [outcomes[e] for e in job.after], pure=False
            )
        time.sleep(0.05)
        for job in [job for job, future in running.items() if future.done()]:
            try:
                outcome = running.pop(job).result(timeout=10)
            except (KilledWorker, CancelledError, TimeoutError):
                # Dask itself reruns the jobs of a lost worker; this is for when it has given up.
                if attempts[job] >= ATTEMPTS:
                    outcomes[job] = {"error": "Every worker that took this run was lost."}
                continue
            if "bad_input" in outcome:
                raise InputError(outcome["bad_input"])
            outcomes[job] = outcome
            if folder:
                write_atomic(folder / f"{_key(job)}.json", json.dumps(outcome))
