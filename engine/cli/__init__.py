"""The `hubshift` command."""

import os
import sys
import time

STARTED = time.monotonic()
"""Time limits cover the whole command, imports included."""


def main() -> None:
    from .app import run

    status = run(sys.argv[1:], STARTED)
    sys.stdout.flush()
    sys.stderr.flush()
    os._exit(status)  # without waiting for a solver thread that overruns
