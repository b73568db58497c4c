"""The line of runs waiting for a worker process."""

import json
import os
import subprocess
import sys
import threading
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from ..formats.files import StorageError, write_atomic
from ..solve.watch import cores
from .store import Run

PATIENCE = 20
"""Seconds that a stopped worker gets to save its result before it is killed."""
CUT_SHORT = "The run was cut short: its worker was killed, or the dashboard was closed."


@dataclass(frozen=True)
class Status:
    """`state` is waiting, running, stopping, finished or failed."""

    state: str
    place: int = 0
    message: str = ""
    progress: dict[str, Any] = field(default_factory=dict)

    @property
    def active(self) -> bool:
        return self.state in ("waiting", "running", "stopping")


class Queue:
    """First come, first served. A solve uses two cores, so a small machine runs one at a time."""

    def __init__(self, workers: int | None = None) -> None:
        self._workers, self._lock = workers or max(1, cores() // 2), threading.RLock()
        self._waiting: dict[Run, tuple[str, ...]] = {}
        self._running: dict[Run, subprocess.Popen[bytes]] = {}
        self._messages: dict[Run, str] = {}

    def submit(self, run: Run, *flags: str) -> None:
        with self._lock:
            if run not in self._running:
                self._messages.pop(run, None)
                self._waiting[run] = flags
                self._advance()

    def _advance(self) -> None:
        while self._waiting and len(self._running) < self._workers:
            run = next(iter(self._waiting))
            command = [sys.executable, "-P", "-m", f"{__package__}.worker", str(run.folder), *self._waiting.pop(run)]
            root = Path(__file__).resolve().parents[len(__name__.split(".")) - 1]
            path = os.pathsep.join(filter(None, [str(root), os.environ.get("PYTHONPATH")]))
            environment = os.environ | {"PYTHONPATH": path, "PYTHONIOENCODING": "utf-8"}
            # In a session of its own, Ctrl-C on the dashboard reaches the worker as a stop, not a kill.
            self._running[run] = subprocess.Popen(
                command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, env=environment, start_new_session=True
            )
            threading.Thread(target=self._see_out, args=(run, self._running[run]), daemon=True).start()

    def _see_out(self, run: Run, process: subprocess.Popen[bytes]) -> None:
        assert process.stdout and process.stdin
        lines = process.stdout.read().decode(errors="replace").splitlines()
        code = process.wait()
        with self._lock:
            process.stdin.close()
            process.stdout.close()
            if code:
                # Kept in memory too, because the disk may be what failed.
                self._messages[run] = lines[-1] if lines and code == 1 else CUT_SHORT
                with suppress(StorageError):
                    if run.exists:
                        write_atomic(run.folder / "error.txt", self._messages[run])
            del self._running[run]
            self._advance()

    def stop(self, run: Run) -> None:
        """A waiting run leaves the line; a running one ends with its best plan."""
        with self._lock:
            if self._waiting.pop(run, None) is not None:
                self._messages[run] = "The run was taken out of the line before it started."
            if (process := self._running.get(run)) and process.stdin:
                process.stdin.close()
                timer = threading.Timer(PATIENCE, process.kill)
                timer.daemon = True
                timer.start()

    def status(self, run: Run) -> Status:
        with self._lock:
            if run in self._waiting:
                return Status("waiting", list(self._waiting).index(run) + 1)
            if process := self._running.get(run):
                return Status(
                    "stopping" if process.stdin and process.stdin.closed else "running", progress=_progress(run)
                )
            if run.finished:
                return Status("finished", message=self._messages.get(run, ""))
            error = run.folder / "error.txt"
            message = self._messages.get(run) or (error.read_text("utf-8") if error.is_file() else CUT_SHORT)
            return Status("failed", message=message, progress=_progress(run))


def _progress(run: Run) -> dict[str, Any]:
    try:
        return json.loads((run.folder / "progress.json").read_bytes())
    except (OSError, ValueError):
        return {}
