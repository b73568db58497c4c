"""The `hubshift` command."""

import gc
import io
import os
import sys
import time
from importlib import import_module
from types import ModuleType

STARTED = time.monotonic()
"""Time limits cover the whole command, imports included."""
UNUSED_BY_PYOMO = ("scipy.stats", "scipy.integrate", "scipy.spatial")


def _import_pyomo_alone() -> None:
    """Pyomo imports these parts of SciPy just in case, which is a quarter of a command's start.

    It gets empty stand-ins. They are removed again, so whoever needs the real ones imports them as usual.
    """
    missing = [name for name in UNUSED_BY_PYOMO if name not in sys.modules]
    sys.modules.update({name: ModuleType(name) for name in missing})
    try:
        import_module("scipy")
        import_module("pyomo.core")
    finally:
        for name in missing:
            del sys.modules[name]


def main() -> None:
    # A command builds millions of small objects and then ends; collecting them on the way costs a second.
    gc.set_threshold(1_000_000)
    _import_pyomo_alone()
    from .app import run

    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # a Windows pipe may lack our typographic signs
    status = run(sys.argv[1:], STARTED)
    sys.stdout.flush()
    sys.stderr.flush()
    os._exit(status)  # without waiting for a solver thread that overruns
