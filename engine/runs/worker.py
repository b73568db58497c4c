"""The worker process: `python -m engine.runs.worker RUN_FOLDER [bound]`.

It stops, keeping its best plan, when its standard input closes: at the Stop button, or when the
dashboard dies. Its last line of output is the message for the user if it fails.
"""

import gc
import os
import sys
import threading
import time
import traceback
from pathlib import Path


def work(folder: Path, bound_only: bool, started: float, stop: threading.Event) -> None:
    from ..planning.reoptimize import with_bound
    from ..solve.watch import Watch
    from .executing import execute
    from .store import Run

    run = Run(folder)
    if bound_only:
        run.save_result(with_bound(run.result(), Watch(3600, started, stop)))
    else:
        # On a busy machine, starting up could use all of a short limit and leave the search nothing.
        limit = run.settings.time_limit
        watch = Watch(limit, max(started, time.monotonic() - limit / 4), stop)
        execute(run, run.cases(), run.settings, run.starts(), watch)


def main() -> None:
    from ..case.problems import HubshiftError

    gc.set_threshold(1_000_000)  # as for a command
    started, stop, status = time.monotonic(), threading.Event(), 1

    def stop_at_end_of_input() -> None:
        while os.read(0, 1):
            pass
        stop.set()

    threading.Thread(target=stop_at_end_of_input, daemon=True).start()
    try:
        work(Path(sys.argv[1]), "bound" in sys.argv[2:], started, stop)
        status = 0
    except HubshiftError as error:
        print(" ".join(str(error).splitlines()), flush=True)
    except MemoryError:
        print("The run ran out of memory. Use fewer shifts or fewer families.", flush=True)
    except Exception:
        traceback.print_exc()
        print("Hubshift ran into a fault of its own. The dashboard's terminal has the details to report.", flush=True)
    finally:
        os._exit(status)  # without waiting for a solver thread that overruns


if __name__ == "__main__":
    main()
