"""The `hubshift` command."""

import gc
import io
import os
import sys
import time

STARTED = time.monotonic()
"""Time limits cover the whole command, imports included."""


def main() -> None:
    # A command builds millions of small objects and then ends; collecting them on the way costs a second.
    gc.set_threshold(1_000_000)
    from .app import run

    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # a Windows pipe may lack our typographic signs
    status = run(sys.argv[1:], STARTED)
    sys.stdout.flush()
    sys.stderr.flush()
    os._exit(status)  # without waiting for a solver thread that overruns
