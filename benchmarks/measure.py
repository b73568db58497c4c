"""Running a command and measuring it from outside."""

import json
import subprocess
import sys
import time
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import psutil

ROOT = Path(__file__).resolve().parents[1]


@dataclass(frozen=True)
class Measured:
    """`megabytes` is the peak resident memory over all processes. `shown` is when a gain first reached the screen."""

    seconds: float
    megabytes: float
    output: str
    shown: float | None


def measure(*arguments: object, watch: Path | None = None) -> Measured:
    """Runs `python ARGUMENTS`. `watch` is a run's folder, whose progress file is what the dashboard shows."""
    began, peak, shown = time.monotonic(), 0, None
    process = psutil.Popen(
        [sys.executable, *map(str, arguments)], cwd=ROOT, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True
    )
    while process.poll() is None:
        with suppress(psutil.Error, OSError):
            peak = max(peak, sum(p.memory_info().rss for p in (process, *process.children(recursive=True))))
            if watch and shown is None and read_json(watch / "progress.json").get("value", 0) > 0.5:
                shown = time.monotonic() - began
        time.sleep(0.1)
    seconds, output = time.monotonic() - began, process.stdout.read()
    if process.returncode:
        raise SystemExit(f"{arguments} failed:\n{output}")
    return Measured(seconds, peak / 2**20, output, shown)


def hubshift(*arguments: object, out: Path) -> Measured:
    return measure("-m", "engine", *arguments, "--out", out, watch=out)


def read_json(path: Path) -> Any:
    return json.loads(path.read_bytes())
