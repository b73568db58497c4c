"""A worker process, as the dashboard sees it."""

import json
import os
import subprocess
import sys
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

CUT_SHORT = "The run was cut short: its worker was killed, or the dashboard was closed."
LOWEST_PRIORITY = 19


class Job(NamedTuple):
    folder: str
    bound_only: bool = False


class Reply(NamedTuple):
    """`failure` is the message for the user. A worker that is not `reusable` has ended."""

    failure: str = ""
    reusable: bool = False


def _own_group(background: bool) -> dict[str, Any]:
    """In a process group of its own, a worker survives Ctrl-C on the dashboard for long enough to save its plan."""
    if sys.platform == "win32":
        return {"creationflags": subprocess.CREATE_NEW_PROCESS_GROUP | subprocess.IDLE_PRIORITY_CLASS * background}
    # Linux weighs priorities only within a session, so a background worker stays in the dashboard's.
    return {"process_group": 0} if background else {"start_new_session": True}


class Worker:
    """It starts at once, and loads `case_folder` while it has no job. A `background` worker has the lowest priority."""

    def __init__(self, case_folder: Path | None = None, background: bool = False) -> None:
        root = Path(__file__).resolve().parents[len(__name__.split(".")) - 1]
        path = os.pathsep.join(filter(None, [str(root), os.environ.get("PYTHONPATH")]))
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-m", f"{__package__}.worker", *([str(case_folder)] if case_folder else [])],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=os.environ | {"PYTHONPATH": path},
            **_own_group(background),
        )
        if background and sys.platform != "win32":
            with suppress(OSError):
                os.setpriority(os.PRIO_PGRP, self._process.pid, LOWEST_PRIORITY)

    @property
    def alive(self) -> bool:
        return self._process.poll() is None

    def do(self, job: Job) -> Reply:
        """Blocks until the job has ended, in whatever way."""
        jobs, answers = self._process.stdin, self._process.stdout
        assert jobs and answers
        with suppress(OSError, ValueError):
            jobs.write(json.dumps(job).encode() + b"\n")
            jobs.flush()
            for line in answers:
                if line.strip():  # empty lines are how the worker learns that we are still here
                    return Reply(*json.loads(line))
        return Reply(CUT_SHORT)

    def kill(self) -> None:
        self._process.kill()

    def close(self) -> None:
        """Ends a worker that has no job."""
        with suppress(OSError), self._process:
            self.kill()
